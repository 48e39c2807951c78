//! What checking a script or explaining an expression gives.

use std::fmt;
use std::ops::Range;

use super::Outcome;
use crate::error::{Error, ErrorKind, line_and_column};
use crate::lint::Remark;

/// An error, or a trap: code that is valid, but seldom does what was meant.
///
/// It displays as one line, with its advice. The wording and the set of traps may change.
///
/// ```
/// let findings = zlet::Engine::new().shell().name("price.zsh").check("echo $(( 3,25 ))");
/// assert_eq!(findings[0].span(), 10..11);
/// assert_eq!(findings[0].error_kind(), None);
/// assert!(findings[0].to_string().ends_with("write 3.25"));
/// assert!(findings[0].render().starts_with("price.zsh:1:11: warning: the comma"));
/// ```
#[derive(Debug)]
pub struct Finding {
    span: Range<usize>,
    line_and_column: (usize, usize),
    summary: String,
    error: Error,
    is_trap: bool,
}

impl Finding {
    pub(super) fn new(remark: Remark, name: Option<&str>, text: &str) -> Finding {
        let Remark { span, error, is_trap } = remark;
        let line_and_column = line_and_column(text, span.start());
        let summary = error.summary();
        let error = error.prefixed(if is_trap { "warning: " } else { "" });
        let error = error.at(span).locate_in(name, text);
        Finding { span: span.range(), line_and_column, summary, error, is_trap }
    }

    /// The kind of error that this is, or `None` for a trap.
    ///
    /// ```
    /// let findings = zlet::Engine::new().shell().check("ls");
    /// assert_eq!(findings[0].error_kind(), Some(zlet::ErrorKind::UnknownCommand));
    /// ```
    pub fn error_kind(&self) -> Option<ErrorKind> {
        (!self.is_trap).then(|| self.error.kind())
    }

    /// The bytes that it is about; see [`Finding`]. They are counted in a script as it is read
    /// (UTF-8, LF line ends, no byte-order mark), and in an expression once `$name` is expanded.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Where it starts, in lines and characters counted from 1.
    ///
    /// ```
    /// let findings = zlet::Engine::new().shell().check("true\n(( x = 010 ))");
    /// assert_eq!(findings[0].line_and_column(), (2, 8));
    /// ```
    pub fn line_and_column(&self) -> (usize, usize) {
        self.line_and_column
    }

    /// The message, the line with a caret and the advice, as [`Error::render`] gives them.
    /// See [`Finding`].
    pub fn render(&self) -> String {
        self.error.render()
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.summary)
    }
}

/// How an expression was evaluated. Made by [`Shell::explain`](crate::Shell::explain).
///
/// It displays as the grouping and then one line for each step, in a layout meant for people.
///
/// ```
/// let explanation = zlet::Engine::new().shell().explain("1 << 2 + 3")?;
/// assert!(explanation.to_string().contains("(1 << 2) + 3"));
/// assert_eq!(explanation.result().unwrap().to_string(), "7");
/// assert_eq!(explanation.findings().len(), 1);
/// # Ok::<(), zlet::Error>(())
/// ```
#[derive(Debug)]
pub struct Explanation {
    pub(super) text: String,
    pub(super) result: Result<Outcome, Error>,
    pub(super) findings: Vec<Finding>,
}

impl Explanation {
    /// The value, or the error at which the steps stop.
    ///
    /// ```
    /// let explanation = zlet::Engine::new().shell().explain("1 / (2 - 2)")?;
    /// assert_eq!(explanation.result().unwrap_err().to_string(), "division by zero");
    /// # Ok::<(), zlet::Error>(())
    /// ```
    pub fn result(&self) -> Result<Outcome, &Error> {
        self.result.as_ref().copied()
    }

    /// The traps, in the order of the text: at most 100.
    ///
    /// ```
    /// let explanation = zlet::Engine::new().shell().explain("7 / 2")?;
    /// assert!(explanation.findings()[0].to_string().contains("dropped the remainder 1"));
    /// # Ok::<(), zlet::Error>(())
    /// ```
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
