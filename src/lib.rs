//! zsh's arithmetic as a library.

mod error;
mod limits;
mod number;
mod options;
mod syntax;
mod text;

pub use error::{Error, ErrorKind, HostError};
pub use limits::{Interrupt, Limit};
pub use number::Number;
pub use options::ZshOption;
