//! Keeps errors and panics from reaching the shell, and state from outliving a panic.

use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, PoisonError};

use zlet::HostError;

/// Runs `work`, and turns its error or panic into a message.
pub fn contain<T>(work: impl FnOnce() -> Result<T, HostError>) -> Result<T, String> {
    // All that lasts beyond the call is in a `Kept`, which drops what a panic leaves half changed.
    match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(value)) => Ok(value),
        Ok(Err(error)) => match error.downcast_ref::<zlet::Error>() {
            Some(error) => Err(error.render()),
            None => Err(error.to_string()),
        },
        Err(_) => Err("internal error".into()),
    }
}

/// What is kept from one call of the builtin to the next.
pub struct Kept<T>(Mutex<Option<Box<T>>>);

impl<T: Default> Kept<T> {
    pub const fn empty() -> Kept<T> {
        Kept(Mutex::new(None))
    }

    /// Lends the state to `work`. No lock is held meanwhile, so the shell may fork or call again.
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        let mut state = self.replace(None).unwrap_or_default();
        let result = work(&mut state);
        self.replace(Some(state));
        result
    }

    pub fn clear(&self) {
        self.replace(None);
    }

    fn replace(&self, new: Option<Box<T>>) -> Option<Box<T>> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), new)
    }
}
