//! zsh's arithmetic as a library.

#[cfg(feature = "dialects")]
mod dialect;
mod error;
mod limits;
mod number;
mod options;
mod syntax;
mod text;

#[cfg(feature = "dialects")]
pub use dialect::{Answer, Calculator, Dialect, Setting};
pub use error::{Error, ErrorKind, HostError};
pub use limits::{Interrupt, Limit};
pub use number::Number;
pub use options::ZshOption;
