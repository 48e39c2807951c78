//! Ordinary arrays, and the rules by which subscripts select from them.

use std::ops::Range;

use super::{Cell, Scalar};
use crate::error::{Error, ErrorKind, Result, shorten};
use crate::number::Number;
use crate::options::{Options, ZshOption};

/// Marks an empty element among integers. An array holding this very integer is `Mixed`.
const EMPTY: i64 = i64::MIN;

#[derive(Clone, Debug)]
#[repr(u8)]
pub(crate) enum Array {
    /// Half the size of `Mixed`, and what numeric scripts mostly have.
    Integers(Vec<i64>),
    Mixed {
        items: Vec<Scalar>,
        text_size: usize,
    },
}

impl Default for Array {
    fn default() -> Array {
        Array::Integers(Vec::new())
    }
}

fn packed(item: &Scalar) -> Option<i64> {
    match *item {
        Scalar::Empty => Some(EMPTY),
        Scalar::Integer(n) if n != EMPTY => Some(n),
        _ => None,
    }
}

fn unpacked(n: i64) -> Scalar {
    if n == EMPTY { Scalar::Empty } else { Scalar::Integer(n) }
}

impl Array {
    pub(crate) fn new(items: Vec<Scalar>) -> Array {
        match items.iter().map(packed).collect() {
            Some(integers) => Array::Integers(integers),
            None => Array::mixed(items),
        }
    }

    /// An array that keeps the vector it is given.
    #[inline]
    pub(crate) fn mixed(items: Vec<Scalar>) -> Array {
        Array::Mixed { text_size: items.iter().map(Scalar::heap_size).sum(), items }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        match self {
            Array::Integers(items) => items.len(),
            Array::Mixed { items, .. } => items.len(),
        }
    }

    #[inline]
    pub(crate) fn get(&self, at: usize) -> Option<Scalar> {
        match self {
            Array::Integers(items) => items.get(at).copied().map(unpacked),
            Array::Mixed { items, .. } => items.get(at).cloned(),
        }
    }

    pub(crate) fn slice(
        &self,
        range: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = Scalar> + ExactSizeIterator {
        range.map(|at| self.get(at).unwrap_or_default())
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = Scalar> + ExactSizeIterator {
        self.slice(0..self.len())
    }

    /// The element, if it is held as a number.
    #[inline(always)]
    pub(crate) fn number(&self, at: usize) -> Option<Number> {
        match self {
            Array::Integers(items) => items.get(at).filter(|&&n| n != EMPTY).map(|&n| n.into()),
            Array::Mixed { items, .. } => items.get(at)?.number(),
        }
    }

    /// Stores a number, if that takes no memory and frees none.
    #[inline(always)]
    pub(crate) fn try_set(&mut self, at: usize, value: &Cell) -> Option<()> {
        match (&mut *self, value.integer()) {
            (Array::Integers(items), Some(n)) if n != EMPTY && at < items.len() => items[at] = n,
            _ => return self.try_put(at, value.number()?),
        }
        Some(())
    }

    #[inline(never)]
    fn try_put(&mut self, at: usize, number: Number) -> Option<()> {
        fn put<T>(items: &mut Vec<T>, at: usize, item: T) -> Option<()> {
            if let Some(place) = items.get_mut(at) {
                *place = item;
            } else if at == items.len() && at < items.capacity() {
                items.push(item);
            } else {
                return None;
            }
            Some(())
        }
        match self {
            Array::Integers(items) => put(items, at, packed(&number.into())?),
            Array::Mixed { items, .. } if matches!(items.get(at), Some(Scalar::Text(_))) => None,
            Array::Mixed { items, .. } => put(items, at, number.into()),
        }
    }

    #[inline]
    pub(super) fn size(&self) -> usize {
        match self {
            Array::Integers(items) => items.capacity() * size_of::<i64>(),
            Array::Mixed { items, text_size } => items.capacity() * size_of::<Scalar>() + text_size,
        }
    }

    /// Replaces `range`, which may lie beyond the end, with `new`. Fails, changing nothing, if
    /// the array would grow by more than `room` bytes.
    pub(super) fn splice(
        &mut self,
        range: Range<usize>,
        new: &[Scalar],
        room: usize,
    ) -> Option<()> {
        let range = range.start..range.end.min(self.len()).max(range.start);
        let length = self.len().max(range.start).checked_add(new.len())? - range.len();
        let new_text: usize = new.iter().map(Scalar::heap_size).sum();
        let mut room = room.checked_sub(new_text)?;
        if let Array::Integers(old) = self
            && !new.iter().all(|item| packed(item).is_some())
        {
            room = room.checked_sub(old.len() * size_of::<Scalar>())?;
            *self = Array::mixed(self.iter().collect());
        }
        match self {
            Array::Integers(items) => {
                grow(items, length, range.start, EMPTY, room)?;
                items.splice(range, new.iter().map(|item| packed(item).unwrap_or(EMPTY)));
            }
            Array::Mixed { items, text_size } => {
                grow(items, length, range.start, Scalar::Empty, room)?;
                let old = items.splice(range, new.iter().cloned());
                *text_size =
                    *text_size + new_text - old.map(|item| item.heap_size()).sum::<usize>();
            }
        }
        Some(())
    }
}

/// Makes room for `length` items and pads to `padded`. Capacity doubles while `room` allows.
fn grow<T: Clone>(
    items: &mut Vec<T>,
    length: usize,
    padded: usize,
    pad: T,
    room: usize,
) -> Option<()> {
    if length > items.capacity() {
        let most = items.capacity() + room / size_of::<T>();
        let spare = most.checked_sub(length)? / 2;
        items.try_reserve_exact(length - items.len() + spare.min(items.len().max(4))).ok()?;
    }
    if padded > items.len() {
        items.resize(padded, pad);
    }
    Some(())
}

/// A numeric subscript, `[first]` or `[first,last]`, counted from 1 or back from -1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Index {
    first: i64,
    last: Option<i64>,
}

impl Index {
    #[inline]
    pub(crate) fn new(first: i64, last: Option<i64>, options: Options) -> Index {
        let from_zero = options.has(ZshOption::KshArrays);
        let from_one = |n: i64| if from_zero && n >= 0 { n.saturating_add(1) } else { n };
        Index { first: from_one(first), last: last.map(from_one) }
    }

    pub(crate) fn is_range(self) -> bool {
        self.last.is_some()
    }

    /// The positions that this names among `len`; they may lie beyond the end.
    #[inline]
    fn positions(self, len: usize) -> Range<usize> {
        let count = |n: i64| if n < 0 { n.saturating_add(len as i64 + 1) } else { n };
        let start = count(self.first).saturating_sub(1).max(0);
        start as usize..count(self.last.unwrap_or(self.first)).max(start) as usize
    }

    /// The elements to read from an array. A range that starts before the array is empty.
    #[inline]
    pub(crate) fn elements(self, len: usize) -> Range<usize> {
        if self.first < -(len as i64) { 0..0 } else { self.within(len) }
    }

    /// The characters to read from a text, as a range of bytes.
    pub(crate) fn characters(self, text: &str) -> Range<usize> {
        let length = if self.first < 0 || self.last.is_some_and(|last| last < 0) {
            text.chars().count()
        } else {
            text.len()
        };
        crate::text::byte_range(text, self.within(length))
    }

    #[inline]
    fn within(self, len: usize) -> Range<usize> {
        let range = self.positions(len);
        range.start.min(len)..range.end.min(len)
    }

    /// What an assignment to `name` replaces. Before the start, it replaces nothing and prepends.
    #[inline]
    pub(crate) fn to_replace<'a>(
        self,
        len: usize,
        name: impl FnOnce() -> &'a str,
    ) -> Result<Range<usize>> {
        if self.first == 0 && self.last.unwrap_or(0) == 0 {
            return Err(before_the_start(name(), "assignment to invalid subscript range"));
        }
        Ok(self.positions(len))
    }

    /// The position as a host counts: from 0, or back from -1.
    pub(crate) fn for_host(self, name: &str) -> Result<i64> {
        match self.first {
            _ if self.is_range() => Err(Error::unsupported("a range of the host's array")),
            0 => Err(before_the_start(name, "invalid subscript")),
            i64::MAX => Err(Error::new(
                ErrorKind::Subscript,
                format!("{}: subscript too big", shorten(name)),
            )),
            first => Ok(first - i64::from(first > 0)),
        }
    }
}

fn before_the_start(name: &str, what: &str) -> Error {
    Error::new(ErrorKind::Subscript, format!("{}: {what}", shorten(name)))
        .with_help("arrays start at 1, or at 0 with the option ksh_arrays")
}
