//! Traps: arithmetic that is valid, but seldom does what its author meant.
//!
//! Some show in the text (`traps`, `grouping`), given what is known of the variables and options
//! at that point of a script (`knowledge`, `script`). Others show only in a run (`explain`).

mod explain;
mod grouping;
mod knowledge;
mod outline;
mod passage;
mod script;
mod traps;

use crate::error::{Error, ErrorKind, Span};
pub(crate) use explain::explain;
pub(crate) use script::check;

/// Nobody reads more, and finding the line of each takes a pass over the text.
const MOST_REMARKS: usize = 100;

/// An error or a trap, at a place in a text.
pub(crate) struct Remark {
    pub(crate) span: Span,
    /// A trap is an error too, as far as showing it goes.
    pub(crate) error: Error,
    pub(crate) is_trap: bool,
}

/// The first remarks that were made, one for each place.
#[derive(Default)]
struct Remarks(Vec<Remark>);

impl Remarks {
    fn trap(&mut self, span: Span, message: String, fix: String) {
        let error = Error::new(ErrorKind::Domain, message).with_help(fix);
        self.add(Remark { span, error, is_trap: true });
    }

    /// Adds an error, at its own place if it has one.
    fn error(&mut self, span: Span, error: Error) {
        self.add(Remark { span: error.span().map_or(span, Span::from), error, is_trap: false });
    }

    fn add(&mut self, remark: Remark) {
        if !self.is_full() && self.0.iter().all(|other| other.span != remark.span) {
            self.0.push(remark);
        }
    }

    fn is_full(&self) -> bool {
        self.0.len() == MOST_REMARKS
    }

    fn in_order(mut self) -> Vec<Remark> {
        self.0.sort_by_key(|remark| remark.span.start());
        self.0
    }

    // These three are found both in a text and in a run.

    fn cut_fraction(&mut self, span: Span, name: &str) {
        let message = format!("{name} is an integer, so the fraction is dropped");
        self.trap(span, message, format!("declare `float {name}` first, or cut it with int()"));
    }

    fn fraction_as_truth(&mut self, span: Span, fraction: &str) {
        let message = format!("&&, || and ^^ cut {fraction} to an integer, so 0.5 is false");
        self.trap(span, message, format!("write {fraction} != 0"));
    }

    fn picked_base(&mut self, span: Span, name: &str, base: u8) {
        let message = format!("{name} takes base {base} from a literal, and ${name} prints in it");
        self.trap(span, message, format!("declare `typeset -i10 {name}`, or -i{base} if meant"));
    }
}
