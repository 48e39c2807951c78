//! Code is compiled under the options of the moment. When they change, so does the variant in use.

use std::sync::OnceLock;

use crate::options::Options;

/// Everything that a script's compiled code takes for granted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mode {
    pub(crate) options: Options,
    pub(crate) habits: Habits,
}

/// What the script has been found to do, that most scripts do not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Habits {
    /// A math function is running, whose result is the last value of any arithmetic.
    pub(crate) records: bool,
    /// Some function has taken a builtin's name, so no builtin can be assumed.
    pub(crate) shadowed: bool,
    /// Some function looks at `$?` before it sets it, so calls must pass on the true status.
    pub(crate) passes_status: bool,
}

/// One `T` for each mode that has been met. Adding one leaves the others where they are.
pub(crate) struct Variants<T>(OnceLock<Box<(Mode, T, Variants<T>)>>);

impl<T> Default for Variants<T> {
    fn default() -> Self {
        Variants(OnceLock::new())
    }
}

impl<T> Variants<T> {
    #[inline]
    pub(crate) fn get(&self, mode: Mode) -> Option<&T> {
        let mut rest = self;
        loop {
            let (known, variant, next) = &**rest.0.get()?;
            if *known == mode {
                return Some(variant);
            }
            rest = next;
        }
    }

    #[cold]
    pub(crate) fn insert(&self, mode: Mode, variant: T) -> &T {
        let mut rest = self;
        while let Some(node) = rest.0.get() {
            rest = &node.2;
        }
        &rest.0.get_or_init(|| Box::new((mode, variant, Variants::default()))).1
    }
}
