//! What was lately compiled from text that came up at run time.

use std::cell::Cell;
use std::sync::Arc;

use super::ast::Block;
use super::word::Word;
use crate::error::Result;
use crate::hash::Map;
use crate::pattern::{Pattern, Regex};
use crate::printf::Template;
use crate::store::Scalar;

/// A longer script is parsed again each time.
pub(super) const LONGEST_SCRIPT: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Memos {
    /// Without and with `extended_glob`.
    pub(super) patterns: [Memo<Pattern, 32, 1024>; 2],
    pub(super) regexes: Memo<Regex, 32, 1024>,
    pub(super) formats: Memo<Template, 32, 1024>,
    /// Whole scripts, and the text of `eval`.
    pub(super) scripts: Memo<Block, 256, LONGEST_SCRIPT>,
    /// Subscripts that were found in data.
    pub(super) words: Memo<Word, 64, 1024>,
}

/// At most so many `ENTRIES`, whose texts together are not much more than `BYTES` long.
pub(super) struct Memo<T, const ENTRIES: usize, const BYTES: usize> {
    /// With whether each has been asked for since room was last made.
    entries: Map<Scalar, (Arc<T>, Cell<bool>)>,
    bytes: usize,
}

impl<T, const ENTRIES: usize, const BYTES: usize> Default for Memo<T, ENTRIES, BYTES> {
    fn default() -> Self {
        Memo { entries: Map::default(), bytes: 0 }
    }
}

impl<T, const ENTRIES: usize, const BYTES: usize> Memo<T, ENTRIES, BYTES> {
    #[inline]
    pub(super) fn get(&self, text: &Scalar) -> Option<&Arc<T>> {
        let (made, is_wanted) = self.entries.get(text)?;
        is_wanted.set(true);
        Some(made)
    }

    pub(super) fn insert(&mut self, text: Scalar, made: Arc<T>) {
        let length = text.text().len();
        if length > BYTES {
            return;
        }
        if self.entries.len() == ENTRIES || self.bytes > 2 * BYTES {
            self.make_room();
        }
        self.bytes += length;
        self.entries.insert(text, (made, Cell::new(false)));
    }

    /// Keeps what is in use, so that texts which come only once do not drive it out.
    fn make_room(&mut self) {
        self.entries.retain(|_, (_, is_wanted)| is_wanted.take());
        self.bytes = self.entries.keys().map(|text| text.text().len()).sum();
        if self.entries.len() > ENTRIES * 3 / 4 || self.bytes > BYTES {
            self.entries.clear();
            self.bytes = 0;
        }
    }

    #[inline]
    pub(super) fn get_or_make(
        &mut self,
        text: &Scalar,
        make: impl FnOnce(&str) -> Result<T>,
    ) -> Result<Arc<T>> {
        if let Some(known) = self.get(text) {
            return Ok(known.clone());
        }
        let made = Arc::new(make(&text.text())?);
        self.insert(text.clone(), made.clone());
        Ok(made)
    }
}
