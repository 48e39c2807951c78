//! Source text to tree.

pub(crate) mod escape;
pub(crate) mod pratt;
