//! zlet as a loadable builtin for bash: `enable -f libzlet.so zlet`.
//!
//! This is a crate of its own, so it can reach only the public API. [`entry`] is what bash calls,
//! and [`shell`] is what calls bash, through the declarations in [`ffi`]. The rest is safe code.

#![deny(clippy::undocumented_unsafe_blocks)]

mod arguments;
mod command;
#[allow(unsafe_code)]
mod entry;
#[allow(unsafe_code)]
mod ffi;
#[allow(unsafe_code)]
mod shell;
mod variables;

#[cfg(not(panic = "unwind"))]
compile_error!("a panic must unwind to be caught; aborting would end the user's shell");
