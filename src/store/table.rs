//! Associative arrays.

use super::Scalar;
use super::key_order::{capacity, listing_order};
use crate::hash::Map;

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    entries: Map<Scalar, Entry>,
    insertions: u64,
    /// The ages of the keys whose insertion would have made zsh's table grow.
    growths: Vec<u64>,
    text_size: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    value: Scalar,
    /// When the key was inserted. Removal disturbs the map's own order, to stay quick.
    age: u64,
}

/// An entry with its hash and its share of the index, in a map that is half empty.
const BYTES_PER_ENTRY: usize = 2 * (size_of::<(Scalar, Entry)>() + 16);

impl Table {
    /// Roughly the memory that so many entries take.
    pub(crate) fn size_for(entries: usize) -> usize {
        entries * BYTES_PER_ENTRY
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub(crate) fn get(&self, key: &Scalar) -> Option<&Scalar> {
        self.entries.get(key).map(|entry| &entry.value)
    }

    /// The keys and values, in the order zsh lists them.
    pub(crate) fn listed(&self) -> Vec<(&Scalar, &Scalar)> {
        let mut entries: Vec<_> = self.entries.iter().collect();
        entries.sort_by_key(|(_, entry)| entry.age);
        let keys: Vec<_> = entries.iter().map(|(key, _)| key.text()).collect();
        let older = |&growth| entries.partition_point(|(_, entry)| entry.age <= growth);
        let grown_at: Vec<usize> = self.growths.iter().map(older).collect();
        listing_order(&keys, &grown_at)
            .into_iter()
            .map(|at| (entries[at].0, &entries[at].1.value))
            .collect()
    }

    /// Sets or removes a key, and returns what undoes that.
    #[inline]
    pub(super) fn set(&mut self, key: &Scalar, value: Option<Scalar>) -> Option<Entry> {
        self.insertions += 1;
        let age = self.insertions;
        if let (Some(entry), Some(value)) = (self.entries.get_mut(key), &value) {
            self.text_size = self.text_size + value.heap_size() - entry.value.heap_size();
            return Some(std::mem::replace(entry, Entry { value: value.clone(), age: entry.age }));
        }
        if value.is_some() && self.len() + 1 >= capacity(self.growths.len()) {
            self.growths.push(age);
        }
        self.exchange(key, value.map(|value| Entry { value, age }))
    }

    /// Takes back a change.
    pub(super) fn restore(&mut self, key: &Scalar, entry: Option<Entry>) {
        let was_inserted = entry.is_none();
        let undone = self.exchange(key, entry);
        self.growths.pop_if(|age| was_inserted && undone.is_some_and(|undone| undone.age == *age));
    }

    fn exchange(&mut self, key: &Scalar, entry: Option<Entry>) -> Option<Entry> {
        let size = |entry: &Option<Entry>| {
            entry.as_ref().map_or(0, |entry| key.heap_size() + entry.value.heap_size())
        };
        self.text_size += size(&entry);
        let old = match entry {
            Some(entry) => self.entries.insert(key.clone(), entry),
            None => self.entries.swap_remove(key),
        };
        self.text_size -= size(&old);
        old
    }

    pub(super) fn size(&self) -> usize {
        self.entries.len() * BYTES_PER_ENTRY + self.text_size
    }
}

impl FromIterator<(Scalar, Scalar)> for Table {
    fn from_iter<I: IntoIterator<Item = (Scalar, Scalar)>>(pairs: I) -> Table {
        let mut table = Table::default();
        for (key, value) in pairs {
            table.set(&key, Some(value));
        }
        table
    }
}
