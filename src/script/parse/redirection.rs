//! The redirections that need no file, and the refusal of all others.

use std::sync::{Arc, OnceLock};

use super::word::Place;
use super::{Mark, Parser};
use crate::error::{Error, Result, Span};
use crate::script::ast::{Command, CommandKind, List, Redirection};
use crate::script::word::Word;

/// A here-document whose text starts after the next newline.
pub(super) struct PendingDocument {
    delimiter: String,
    expands: bool,
    strips_tabs: bool,
    text: Arc<OnceLock<Word>>,
}

/// Longest first, so that the first to match is the right one.
const OPERATORS: [&str; 13] =
    ["<<<", "<<-", "&>>", ">>&", "<<", "<&", "<>", "&>", ">>", ">&", ">|", "<", ">"];

impl Parser<'_> {
    pub(super) fn redirected(
        &self,
        mark: Mark,
        command: Command,
        redirections: Vec<Redirection>,
    ) -> Command {
        if redirections.is_empty() {
            return command;
        }
        self.command_since(mark, CommandKind::Redirected(redirections.into(), List(vec![command])))
    }

    /// Skips blanks, and reads a redirection if one comes next.
    pub(super) fn redirection(&mut self, redirections: &mut Vec<Redirection>) -> Result<bool> {
        self.skip_blanks();
        let start = self.at;
        let descriptor =
            self.peek().filter(u8::is_ascii_digit).map(|digit| usize::from(digit - b'0'));
        let rest = &self.rest()[usize::from(descriptor.is_some())..];
        if !rest.starts_with(['<', '>', '&']) {
            return Ok(false);
        }
        let Some(operator) = OPERATORS.into_iter().find(|&operator| rest.starts_with(operator))
        else {
            return Ok(false);
        };
        self.at = self.text.len() - rest.len() + operator.len();
        if self.peek() == Some(b'(') {
            return Err(Error::unsupported("process substitution").at(start..self.at + 1));
        }
        self.skip_blanks();
        if self.rest().starts_with("<(") {
            return Err(self.refuse("process substitution", 2));
        }
        let word = self.required_word(Place::Scalar)?;
        let span = Span::new(start, self.at);
        let target = word.literal().map(|target| target.text().into_owned());
        match (operator, descriptor, target.as_deref()) {
            ("<<<", None | Some(0), _) => redirections.push(Redirection::HereString(word)),
            ("<<" | "<<-", None | Some(0), _) => {
                redirections.push(self.here_document(&word, operator == "<<-"))
            }
            ("<", None | Some(0), Some("/dev/null")) => {
                redirections.push(Redirection::HereDocument(Arc::default()))
            }
            ("<", None | Some(0), Some("/dev/stdin")) | ("<&", None | Some(0), Some("0")) => {}
            (_, None | Some(1 | 2), Some(target)) if !operator.starts_with('<') => {
                let (to, is_descriptor) = match (operator, target) {
                    (">&", "1") => (Some(1), true),
                    (">&", "2") => (Some(2), true),
                    (">&", "-") => (None, true),
                    (_, "/dev/stdout") => (Some(1), false),
                    (_, "/dev/stderr") => (Some(2), false),
                    (_, "/dev/null") => (None, false),
                    _ => return Err(refusal(span)),
                };
                redirections.push(Redirection::Output { from: descriptor.unwrap_or(1), to });
                if operator.contains('&') && !is_descriptor {
                    redirections.push(Redirection::Output { from: 2, to });
                }
            }
            _ => return Err(refusal(span)),
        }
        Ok(true)
    }

    fn here_document(&mut self, word: &Word, strips_tabs: bool) -> Redirection {
        let written = &self.text[word.span.range()];
        let delimiter =
            word.literal().map_or_else(|| written.to_owned(), |text| text.text().into_owned());
        let text = Arc::<OnceLock<Word>>::default();
        let expands = delimiter == written;
        self.documents.push(PendingDocument {
            delimiter,
            expands,
            strips_tabs,
            text: text.clone(),
        });
        Redirection::HereDocument(text)
    }

    /// Reads the here-documents that the line just ended has announced.
    pub(super) fn read_documents(&mut self) -> Result<()> {
        for document in std::mem::take(&mut self.documents) {
            let (mut end, mut next) = (self.at, self.text.len());
            for line in self.rest().split_inclusive('\n') {
                let bare = line.strip_suffix('\n').unwrap_or(line);
                if document.delimiter
                    == if document.strips_tabs { bare.trim_start_matches('\t') } else { bare }
                {
                    next = end + line.len();
                    break;
                }
                end += line.len();
            }
            let word =
                self.up_to(end, |this| this.document_text(document.expands, document.strips_tabs))?;
            document.text.get_or_init(|| word);
            self.at = next;
        }
        Ok(())
    }
}

fn refusal(span: Span) -> Error {
    Error::unsupported("redirection to or from a file")
        .with_help("only /dev/null, >&2, 2>&1, <<< and << work; redirect zlet itself instead")
        .at(span)
}
