//! A script's text, kept so that errors can say where they happened.

use std::sync::Arc;

use crate::error::{Error, Span};
use crate::text;

pub(crate) struct Source {
    pub(crate) text: String,
    origin: Origin,
}

enum Origin {
    Named(String),
    /// Text that a script made, such as the argument of `eval`, and where it did so.
    Within(Arc<Source>, Span),
    /// An expression or a subscript, which has no lines worth counting.
    Unnamed,
}

impl Source {
    /// A script as it was saved, less its byte-order mark and the carriage returns of CRLF.
    pub(crate) fn named(name: &str, bytes: &[u8]) -> Arc<Source> {
        let text = text::decode(bytes);
        let text = text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
        Arc::new(Source { text, origin: Origin::Named(name.to_owned()) })
    }

    pub(crate) fn unnamed(text: &str) -> Arc<Source> {
        Arc::new(Source { text: text.to_owned(), origin: Origin::Unnamed })
    }

    /// Text made at `span` of `outer`. However deep that goes, errors name the place in the file.
    pub(crate) fn within(outer: &Arc<Source>, span: Span, text: String) -> Arc<Source> {
        let origin = match &outer.origin {
            Origin::Within(root, span) => Origin::Within(root.clone(), *span),
            _ => Origin::Within(outer.clone(), span),
        };
        Arc::new(Source { text, origin })
    }

    /// The memory that a function keeps alive by being defined in text that a script made.
    pub(crate) fn size_if_made(&self) -> usize {
        if matches!(self.origin, Origin::Within(..)) { self.text.len() } else { 0 }
    }

    /// Gives an error whose span lies in this text its file, line and column.
    pub(crate) fn locate(&self, error: Error) -> Error {
        match &self.origin {
            _ if error.is_in_script() => error,
            Origin::Named(name) => error.locate_in(Some(name), &self.text),
            Origin::Unnamed => error.locate(&self.text),
            Origin::Within(root, span) => {
                root.locate(error.locate(&self.text).inside(|| "the text it runs".into()).at(*span))
            }
        }
    }
}
