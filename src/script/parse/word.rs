//! Words: quoting, braces, and the expansions that start with `$` or a backtick.

use std::sync::Arc;

use super::{BYTES_PER_NODE, Parser, ends_word};
use crate::error::{Error, Result, Span};
use crate::script::ast::{Arithmetic, List, Role};
use crate::script::source::Source;
use crate::script::word::{Part, PartKind, Word};
use crate::syntax::escape::{Style, unescape};
use crate::vm::command_in_data;

/// Roughly what a character of arithmetic becomes in code.
const BYTES_PER_CHARACTER: usize = 32;

/// Where in a command a word stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    CommandName,
    /// Where braces expand.
    Argument,
    Scalar,
    /// Where it may start with `(` or `<->`.
    Pattern,
    /// Inside `${ }`, where braces expand but blanks and operators are text.
    Default,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Quoting {
    None,
    /// Inside `" "`, or in `${ }` inside them, where more double quotes nest.
    Double,
    /// As `Double`, but `"` is an ordinary character: arithmetic and subscripts.
    Verbatim,
    Document {
        strips_tabs: bool,
    },
}

/// How to read a run of text.
#[derive(Clone, Copy)]
struct Scan<'s> {
    quoting: Quoting,
    /// The characters that end it, outside brackets that it has opened itself.
    stops: &'s [u8],
    /// For a whole word, which blanks and operators end too.
    place: Option<Place>,
}

/// Collects parts, joining neighbouring text that is quoted alike.
#[derive(Default)]
struct Parts {
    parts: Vec<Part>,
    text: Option<(String, bool, Span)>,
}

impl Parts {
    fn text(&mut self, more: &str, quoted: bool, span: Span) {
        match &mut self.text {
            Some((text, same, so_far)) if *same == quoted => {
                text.push_str(more);
                *so_far = so_far.to(span);
            }
            _ => {
                self.flush();
                self.text = Some((more.to_owned(), quoted, span));
            }
        }
    }

    fn flush(&mut self) {
        if let Some((text, quoted, span)) = self.text.take() {
            self.parts.push(Part { kind: PartKind::Text(text.into()), quoted, span });
        }
    }

    fn push(&mut self, part: Part) {
        self.flush();
        self.parts.push(part);
    }

    fn extend(&mut self, word: &Word) {
        for part in &word.parts {
            match &part.kind {
                PartKind::Text(text) => self.text(&text.text(), part.quoted, part.span),
                _ => self.push(part.clone()),
            }
        }
    }

    fn into_word(mut self, span: Span) -> Word {
        self.flush();
        Word { parts: self.parts.into(), span }
    }
}

impl Parser<'_> {
    /// The next word, unless an operator or the end of the command comes first.
    pub(super) fn word(&mut self, place: Place) -> Result<Option<Word>> {
        let start = self.at;
        let word = self.scan(Scan { quoting: Quoting::None, stops: b"", place: Some(place) })?;
        Ok((self.at > start).then_some(word))
    }

    pub(super) fn required_word(&mut self, place: Place) -> Result<Word> {
        self.word(place)?.ok_or_else(|| self.unexpected())
    }

    pub(super) fn unquoted_until(&mut self, stops: &[u8]) -> Result<Word> {
        self.operand_until(stops, false)
    }

    /// The word after an operator in `${ }`.
    pub(super) fn operand_until(&mut self, stops: &[u8], quoted: bool) -> Result<Word> {
        self.scan(Scan {
            quoting: if quoted { Quoting::Double } else { Quoting::None },
            stops,
            place: None,
        })
    }

    /// The word in `${name:-word}`. Out of quotes, braces expand in it.
    pub(super) fn default_word(&mut self, quoted: bool) -> Result<Word> {
        if quoted {
            self.operand_until(b"}", true)
        } else {
            self.scan(Scan { quoting: Quoting::None, stops: b"}", place: Some(Place::Default) })
        }
    }

    pub(super) fn arithmetic_until(&mut self, stops: &[u8]) -> Result<Word> {
        let word = self.scan(Scan { quoting: Quoting::Verbatim, stops, place: None })?;
        let (mut questions, mut colons) = (0, 0);
        for part in &word.parts {
            if let PartKind::Text(text) = &part.kind {
                let text = text.text();
                questions += text.matches('?').count() + text.matches("status").count();
                colons += text.matches(':').count();
                self.size += BYTES_PER_CHARACTER * text.len();
            }
        }
        // A `?` that is not half of `? :` is the status.
        self.status_readers += usize::from(questions > colons);
        Ok(word)
    }

    pub(super) fn document_text(&mut self, expands: bool, strips_tabs: bool) -> Result<Word> {
        if expands {
            return self.scan(Scan {
                quoting: Quoting::Document { strips_tabs },
                stops: b"",
                place: None,
            });
        }
        let span = Span::new(self.at, self.text.len());
        let mut parts = Parts::default();
        for line in self.rest().split_inclusive('\n') {
            parts.text(if strips_tabs { line.trim_start_matches('\t') } else { line }, true, span);
        }
        Ok(parts.into_word(span))
    }

    /// `(( ))`, unless the parentheses turn out to close apart, as those of two subshells.
    pub(super) fn double_parentheses(&mut self) -> Result<Option<Arithmetic>> {
        let start = self.at;
        if !self.rest().starts_with("((") {
            return Ok(None);
        }
        self.guess(|this| {
            this.at += 2;
            let word = this.arithmetic_until(b")")?;
            if this.peek().is_none() {
                return Err(this.unclosed("))", start));
            }
            Ok(this.eat("))").then(|| word.into()))
        })
    }

    fn scan(&mut self, scan: Scan<'_>) -> Result<Word> {
        let start = self.at;
        let mut parts = Parts::default();
        self.deeper(|this| this.scan_into(&mut parts, scan))?;
        Ok(parts.into_word(Span::new(start, self.at)))
    }

    fn scan_into(&mut self, parts: &mut Parts, scan: Scan<'_>) -> Result<()> {
        let (start, quoted) = (self.at, scan.quoting != Quoting::None);
        let mut open = Brackets::default();
        while let Some(byte) = self.peek() {
            let here = self.at;
            match byte {
                _ if open.is_outside(scan.stops) && scan.stops.contains(&byte) => break,
                b'<' if scan.place.is_some()
                    && let Some(length) = number_range(self.rest(), scan.place) =>
                {
                    self.take_text(parts, length, false);
                }
                _ if scan
                    .place
                    .is_some_and(|place| self.ends_word(place, &open, here == start)) =>
                {
                    break;
                }
                b'\\' => self.backslash(parts, scan),
                b'$' => self.dollar(parts, quoted)?,
                b'`' => parts.push(self.backticks(quoted)?),
                b'\'' if !quoted => {
                    let Some(length) = self.rest()[1..].find('\'') else {
                        return Err(self.unterminated("'", here));
                    };
                    self.at += 1;
                    self.take_text(parts, length, true);
                    self.at += 1;
                }
                b'"' if matches!(scan.quoting, Quoting::None | Quoting::Double) => {
                    self.double_quotes(parts)?
                }
                b'{' if matches!(scan.place, Some(Place::Argument | Place::Default)) => {
                    self.braces(parts, scan.place)?
                }
                b'\t'
                    if scan.quoting == (Quoting::Document { strips_tabs: true })
                        && (here == start || self.text[..here].ends_with('\n')) =>
                {
                    self.at = self.text.len() - self.rest().trim_start_matches('\t').len();
                }
                _ => {
                    self.store
                        .limits
                        .check_nesting(open.count(byte))
                        .map_err(|error| error.at(here..here + 1))?;
                    let ordinary = |c: char| {
                        c.is_ascii_alphanumeric() || !c.is_ascii() || "+-*=_.".contains(c)
                    };
                    let rest = self.rest();
                    let length = if scan.stops.contains(&byte) {
                        0
                    } else {
                        rest.find(|c| !ordinary(c)).unwrap_or(rest.len())
                    };
                    self.take_text(parts, length.max(1), quoted);
                }
            }
        }
        self.size += BYTES_PER_NODE * parts.parts.len();
        Ok(())
    }

    fn take_text(&mut self, parts: &mut Parts, length: usize, quoted: bool) {
        parts.text(&self.rest()[..length], quoted, Span::new(self.at, self.at + length));
        self.at += length;
    }

    fn unterminated(&mut self, closer: &str, opener: usize) -> Error {
        self.at = self.text.len();
        self.unclosed(closer, opener)
    }

    /// Parentheses that a word opens are part of it. In zsh, a `}` at its end is not.
    fn ends_word(&self, place: Place, open: &Brackets, at_start: bool) -> bool {
        match self.rest().as_bytes() {
            _ if place == Place::Default => false,
            [b'(', b')', ..] | [b'(', b' ', b')', ..] if open.round == 0 => true,
            [b'(', ..] => place == Place::CommandName || at_start && place != Place::Pattern,
            [b'\n' | b';', ..] => true,
            _ if open.round > 0 => false,
            [b'}', rest @ ..] => {
                open.curly == 0 && rest.first().is_none_or(|&next| ends_word(next))
            }
            [byte, ..] => ends_word(*byte),
            [] => true,
        }
    }

    fn backslash(&mut self, parts: &mut Parts, scan: Scan<'_>) {
        let Some(next) = self.rest()[1..].chars().next() else {
            return self.take_text(parts, 1, true);
        };
        let escapes = match scan.quoting {
            Quoting::None => true,
            Quoting::Document { .. } => "$`\\".contains(next),
            Quoting::Verbatim if scan.stops.contains(&b']') => "$`\\[](){}".contains(next),
            Quoting::Verbatim => "$`\\".contains(next),
            Quoting::Double => {
                "$`\\\"".contains(next)
                    || u8::try_from(next).is_ok_and(|next| scan.stops.contains(&next))
            }
        };
        if next == '\n' {
            self.at += 2;
        } else if escapes {
            self.at += 1;
            self.take_text(parts, next.len_utf8(), true);
        } else {
            self.take_text(parts, 1 + next.len_utf8(), true);
        }
    }

    fn double_quotes(&mut self, parts: &mut Parts) -> Result<()> {
        let start = self.at;
        self.at += 1;
        if self.peek() == Some(b'"') {
            self.take_text(parts, 0, true);
        }
        self.deeper(|this| {
            this.scan_into(parts, Scan { quoting: Quoting::Double, stops: b"\"", place: None })
        })?;
        self.expect("\"", start)
    }

    /// `{a,b}` or `{1..9}`. Braces that do not close within the word are text.
    fn braces(&mut self, parts: &mut Parts, place: Option<Place>) -> Result<()> {
        let start = self.at;
        let mut alternatives = Vec::new();
        loop {
            self.at += 1;
            alternatives.push(self.scan(Scan { quoting: Quoting::None, stops: b",}", place })?);
            if self.peek() != Some(b',') {
                break;
            }
        }
        if self.eat("}") {
            parts.push(Part {
                kind: PartKind::Braces(alternatives.into()),
                quoted: false,
                span: Span::new(start, self.at),
            });
            return Ok(());
        }
        for (at, word) in alternatives.iter().enumerate() {
            parts.text(if at == 0 { "{" } else { "," }, false, word.span);
            parts.extend(word);
        }
        Ok(())
    }

    fn dollar(&mut self, parts: &mut Parts, quoted: bool) -> Result<()> {
        let start = self.at;
        if !quoted && self.eat("$'") {
            return self.ansi_quotes(parts, start);
        }
        match self.expansion(quoted)? {
            Some(part) => parts.push(part),
            None => self.take_text(parts, 1, quoted),
        }
        Ok(())
    }

    /// What starts at a `$`, unless that is an ordinary character here.
    pub(super) fn expansion(&mut self, quoted: bool) -> Result<Option<Part>> {
        let start = self.at;
        self.at += 1;
        let kind = if let Some(arithmetic) = self.double_parentheses()? {
            PartKind::Arithmetic(Arc::new(arithmetic))
        } else if self.eat("(") {
            self.begin_substitution(start)?;
            let list = self.list()?;
            self.expect(")", start)?;
            PartKind::Command(Arc::new(self.block(list, Role::Subshell)))
        } else if self.eat("[") {
            let word = self.arithmetic_until(b"]")?;
            self.expect("]", start)?;
            PartKind::Arithmetic(Arc::new(word.into()))
        } else if let Some(kind) = self.deeper(|this| this.parameter_or_invalid(quoted))? {
            kind
        } else {
            self.at = start;
            return Ok(None);
        };
        Ok(Some(Part { kind, quoted, span: Span::new(start, self.at) }))
    }

    fn begin_substitution(&mut self, start: usize) -> Result<()> {
        self.substitutions += 1;
        if self.runs_commands { Ok(()) } else { Err(command_in_data().at(start..start + 1)) }
    }

    fn ansi_quotes(&mut self, parts: &mut Parts, start: usize) -> Result<()> {
        let Some(length) = unescaped_position(self.rest(), b'\'') else {
            return Err(self.unterminated("'", start));
        };
        let mut text = String::new();
        unescape(&mut text, &self.rest()[..length], Style::Quoted);
        self.at += length + 1;
        parts.text(&text, true, Span::new(start, self.at));
        Ok(())
    }

    fn backticks(&mut self, quoted: bool) -> Result<Part> {
        let start = self.at;
        self.begin_substitution(start)?;
        self.at += 1;
        let Some(length) = unescaped_position(self.rest(), b'`') else {
            return Err(self.unterminated("`", start));
        };
        let (inside, span) = (&self.rest()[..length], Span::new(start, self.at + length + 1));
        let mut list = List::default();
        let block = if inside.contains('\\') {
            let source = Source::within(self.source, span, without_backslashes(inside, quoted));
            let mut parser =
                Parser { depth: self.depth, size: self.size, ..Parser::new(&source, self.store) };
            parser
                .lines(&mut list, usize::MAX)
                .map_err(|error| source.locate(error.into_complete()))?;
            let block = parser.block(list, Role::Subshell);
            self.size = parser.size + length;
            self.status_readers += 1;
            block
        } else {
            self.up_to(self.at + length, |this| this.lines(&mut list, usize::MAX))?;
            self.block(list, Role::Subshell)
        };
        self.at = span.end();
        Ok(Part { kind: PartKind::Command(Arc::new(block)), quoted, span })
    }
}

/// How many brackets of each kind a run of text has open.
#[derive(Default)]
struct Brackets {
    round: usize,
    square: usize,
    curly: usize,
}

impl Brackets {
    /// Takes note of `byte`, and returns how deeply its kind of bracket is then nested.
    fn count(&mut self, byte: u8) -> usize {
        let depth = match byte {
            b'(' | b')' => &mut self.round,
            b'[' | b']' => &mut self.square,
            b'{' | b'}' => &mut self.curly,
            _ => return 0,
        };
        *depth = if b"([{".contains(&byte) { *depth + 1 } else { depth.saturating_sub(1) };
        *depth
    }

    /// Whether the kinds of bracket that `stops` cares for are all closed. A comma or a colon
    /// separates only outside parentheses.
    fn is_outside(&self, stops: &[u8]) -> bool {
        stops.iter().all(|stop| match stop {
            b')' | b',' | b':' => self.round == 0,
            b']' => self.square == 0,
            b'}' => self.curly == 0,
            _ => true,
        })
    }
}

/// The length of `<1-9>` or `<->` at the start of `text`, where a pattern may stand.
fn number_range(text: &str, place: Option<Place>) -> Option<usize> {
    let after = text[1..].trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix('-')?;
    let after = after.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix('>')?;
    (place == Some(Place::Pattern)).then_some(text.len() - after.len())
}

fn unescaped_position(text: &str, wanted: u8) -> Option<usize> {
    let mut escaped = false;
    text.bytes().position(|byte| {
        let found = byte == wanted && !escaped;
        escaped = byte == b'\\' && !escaped;
        found
    })
}

/// The command that text between backticks stands for.
fn without_backslashes(text: &str, quoted: bool) -> String {
    let mut command = String::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        let escaped =
            chars.next_if(|&next| c == '\\' && ("$`\\".contains(next) || quoted && next == '"'));
        command.push(escaped.unwrap_or(c));
    }
    command
}
