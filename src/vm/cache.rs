//! Code for text that comes up at run time: variables' values, and arithmetic with `$x` pasted in.

use std::sync::Arc;

use super::{Code, Core};
use crate::error::Result;
use crate::hash::Map;
use crate::options::Options;

/// When the cache passes this many bytes, it starts again from nothing.
const CAPACITY: usize = 1 << 20;

#[derive(Default)]
pub(super) struct Cache {
    entries: Map<Box<str>, (Options, Arc<Code>)>,
    size: usize,
}

impl Core {
    /// The code for `source` under the present options.
    pub(super) fn cached(&mut self, source: &str) -> Result<Arc<Code>> {
        let options = self.options.compiled_in();
        if let Some((compiled_under, code)) = self.cache.entries.get(source)
            && *compiled_under == options
        {
            return Ok(code.clone());
        }
        let mut code = Code::default();
        self.compile(source, false, &mut code)?;
        self.store.pin();
        if self.cache.size > CAPACITY {
            self.cache.entries.clear();
            self.cache.size = 0;
        }
        self.cache.size += source.len() + code.size();
        let code = Arc::new(code);
        self.cache.entries.insert(source.into(), (options, code.clone()));
        Ok(code)
    }
}
