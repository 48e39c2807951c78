//! Parameter expansions: `$name[subscript]` and `${(flags)name[subscript]operation}`.

use std::sync::Arc;

use super::Parser;
use crate::error::{Error, ErrorKind, Result, Span};
use crate::script::ast::Arithmetic;
use crate::script::word::{
    Extent, Fallback, Flags, Measure, Operation, Padding, Parameter, PartKind, Subject, Subscript,
    Word,
};
use crate::store::Scalar;
use crate::syntax::escape::{Style, unescape};
use crate::text;
use crate::vm::split_flags;

/// The modifiers that work, and those that zsh has besides.
const MODIFIERS: &[u8] = b"htreul";
const OTHER_MODIFIERS: &[u8] = b"aAcPqQs&";

impl Parser<'_> {
    /// zsh finds a bad substitution only when it is expanded, so scripts may keep bash's forms
    /// in a branch that zsh does not take.
    pub(super) fn parameter_or_invalid(&mut self, quoted: bool) -> Result<Option<PartKind>> {
        let (start, rest) = (self.at, self.rest());
        self.parameter(quoted).or_else(|error| {
            let inside = rest.strip_prefix('{').filter(|_| error.kind() == ErrorKind::Syntax);
            let Some(length) = inside.and_then(|inside| text::closing_bracket(inside, b'{', b'}'))
            else {
                return Err(error);
            };
            self.at = start + length + 2;
            Ok(Some(PartKind::Invalid(Arc::new(error.to_string()))))
        })
    }

    /// Reads what follows a `$`, if it is a parameter.
    fn parameter(&mut self, quoted: bool) -> Result<Option<PartKind>> {
        let start = self.at - 1;
        let braced = self.eat("{");
        let mut parameter = Parameter { is_braced: braced, ..Parameter::default() };
        if braced && self.eat("(") {
            parameter.flags = Some(Box::new(self.flags(start)?));
        }
        self.prefixes(&mut parameter, braced);
        parameter.subject = self.subject(braced, quoted)?;
        if !braced && matches!(parameter.subject, Subject::Nothing) {
            return Ok(None);
        }
        // Without braces, zsh takes no subscript after `$1`.
        while self.peek() == Some(b'[')
            && (braced || !matches!(parameter.subject, Subject::Positional(_)))
        {
            parameter.subscripts.push(self.subscript()?);
            if !braced {
                break;
            }
        }
        if braced {
            parameter.operation = self.operation(quoted, start)?;
            if !self.eat("}") {
                return Err(self.bad_substitution(start));
            }
        } else {
            parameter.operation = self.modifiers()?;
        }
        Ok(Some(match parameter {
            Parameter {
                flags: None,
                measure: None,
                operation: None,
                ref subscripts,
                ref subject,
                ..
            } if subscripts.is_empty() => match *subject {
                Subject::Variable(slot) => PartKind::Variable(slot),
                Subject::Positional(position @ 1..) => PartKind::Positional(position),
                _ => PartKind::Parameter(Arc::new(parameter)),
            },
            _ => PartKind::Parameter(Arc::new(parameter)),
        }))
    }

    fn bad_substitution(&self, start: usize) -> Error {
        if self.peek().is_none() {
            return self.unclosed("}", start);
        }
        Error::new(ErrorKind::Syntax, "bad substitution").at(start..self.at + 1)
    }

    /// `=`, `~`, `^`, `#` and `+` before the name.
    fn prefixes(&mut self, parameter: &mut Parameter, braced: bool) {
        while let Some(prefix @ (b'=' | b'~' | b'^' | b'#' | b'+')) = self.peek() {
            let after = &self.rest()[1..];
            let starts_subject = after.starts_with(text::is_name_char)
                || after.starts_with(['@', '*'])
                || prefix == b'#' && !braced && after.starts_with(['-', '?'])
                || braced
                    && (after.starts_with(['$', '"', '=', '^', '~', '#', '?'])
                        || after.starts_with(":-"))
                || after.starts_with(['=', '^']) && after[1..].starts_with(text::is_name_char);
            match prefix {
                _ if !starts_subject => return,
                b'#' | b'+' if parameter.measure.is_some() => return,
                b'#' => parameter.measure = Some(Measure::Length),
                b'+' => parameter.measure = Some(Measure::IsSet),
                _ => parameter.flags.get_or_insert_default().letters.push(prefix.into()),
            }
            self.at += 1;
        }
    }

    fn subject(&mut self, braced: bool, quoted: bool) -> Result<Subject> {
        let (start, rest) = (self.at, self.rest());
        let length = match rest.as_bytes() {
            [b'"', ..] if braced => return self.nested(true),
            [b'$', b'{' | b'(' | b'[', ..] if braced => return self.nested(quoted),
            [b'0'..=b'9', ..] => rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()),
            [b'@' | b'*' | b'#' | b'?' | b'$' | b'-', ..] => 1,
            [b'!', next, ..] if braced && *next != b'}' => {
                return Err(Error::syntax(
                    "bad substitution: zsh writes ${(P)name} and ${(k)array}",
                )
                .at(start..start + 1));
            }
            [b'!', ..] => {
                return Err(self.refuse("the parameter $!", 1));
            }
            _ => text::name_length(rest),
        };
        let name = &rest[..length];
        if matches!(name, "funcstack" | "functions" | "pipestatus" | "epochtime") {
            return Err(self.refuse(&format!("the parameter ${name}"), length));
        }
        self.at += length;
        self.status_readers += usize::from(matches!(name, "?" | "status"));
        Ok(match name {
            "" => Subject::Nothing,
            "@" | "*" => Subject::Arguments { separate: name == "@" },
            "-" => Subject::OptionLetters,
            "LINENO" => {
                let line = self.line().saturating_sub(self.function_line);
                Subject::Nested(Word::text(line.into(), Span::new(start, self.at)))
            }
            _ if name.starts_with(|c: char| c.is_ascii_digit()) => {
                Subject::Positional(name.parse().unwrap_or(usize::MAX))
            }
            _ => Subject::Variable(self.store.slot(name)),
        })
    }

    /// `${${inner}...}`, with the inner expansion perhaps in double quotes of its own.
    fn nested(&mut self, quoted: bool) -> Result<Subject> {
        let start = self.at;
        let has_quotes = self.eat("\"");
        let part = if self.peek() == Some(b'$') { self.expansion(quoted)? } else { None };
        match part {
            Some(part) if !has_quotes || self.eat("\"") => {
                Ok(Subject::Nested(Word { span: part.span, parts: Box::new([part]) }))
            }
            _ => Err(self.bad_substitution(start)),
        }
    }

    pub(super) fn subscript(&mut self) -> Result<Subscript> {
        let start = self.at;
        self.at += 1;
        let flags = split_flags(self.rest()).map(|(flags, _)| flags);
        let subscript = if self.rest().starts_with("@]") || self.rest().starts_with("*]") {
            self.at += 1;
            Subscript::All { separate: self.text[..self.at].ends_with('@') }
        } else if let Some(flags) = flags {
            if !flags.chars().all(|flag| "iIrRe".contains(flag)) {
                return Err(self.refuse(&format!("the subscript flags ({flags})"), flags.len() + 2));
            }
            self.at += flags.len() + 2;
            Subscript::Search { flags: flags.into(), pattern: self.unquoted_until(b",]")?.into() }
        } else {
            let first = self.arithmetic_until(b",]")?.into();
            Subscript::Range(
                first,
                if self.eat(",") { Some(self.arithmetic_until(b"]")?.into()) } else { None },
            )
        };
        let has_flags =
            |last: &Arithmetic| split_flags(&self.text[last.word.span.range()]).is_some();
        if self.peek() == Some(b',')
            || matches!(&subscript, Subscript::Range(_, Some(last)) if has_flags(last))
        {
            return Err(Error::unsupported("subscript flags in a range").at(start..self.at));
        }
        self.expect("]", start).map(|()| subscript)
    }

    fn operation(&mut self, quoted: bool, start: usize) -> Result<Option<Operation>> {
        const FALLBACKS: [(&str, Fallback); 4] = [
            ("-", Fallback::Use),
            ("+", Fallback::Alternative),
            ("=", Fallback::Assign),
            ("?", Fallback::Fail),
        ];
        if let Some(modifiers) = self.modifiers()? {
            return Ok(Some(modifiers));
        }
        let colon = self.eat(":");
        let always = (colon && self.eat(":=")).then_some(Fallback::AssignAlways);
        let fallback = always.or_else(|| {
            FALLBACKS.into_iter().find(|(sign, _)| self.eat(sign)).map(|(_, kind)| kind)
        });
        Ok(Some(if let Some(kind) = fallback {
            Operation::Default { kind, or_empty: colon, word: self.default_word(quoted)? }
        } else if self.eat("/") {
            self.replacement(colon, quoted)?
        } else if colon && self.eat("#") {
            Operation::Filter(self.unquoted_until(b"}")?.into())
        } else if colon {
            self.slice(start)?
        } else if let Some(sign) = ["##", "#", "%%", "%"].into_iter().find(|sign| self.eat(sign)) {
            let pattern = self.unquoted_until(b"}")?.into();
            Operation::Trim { from_end: sign.starts_with('%'), longest: sign.len() == 2, pattern }
        } else {
            return Ok(None);
        }))
    }

    fn replacement(&mut self, whole: bool, quoted: bool) -> Result<Operation> {
        let every = self.eat("/");
        let extent = match (self.eat("#"), self.eat("%")) {
            _ if whole => Extent::Whole,
            (true, true) => Extent::Whole,
            (true, false) => Extent::Start,
            (false, true) => Extent::End,
            (false, false) if every => Extent::Every,
            (false, false) => Extent::First,
        };
        let pattern = self.unquoted_until(b"/}")?.into();
        let with = if self.eat("/") { self.operand_until(b"}", quoted)? } else { Word::default() };
        Ok(Operation::Replace { extent, pattern, with })
    }

    fn slice(&mut self, start: usize) -> Result<Operation> {
        if self.rest().starts_with(['|', '*', '^']) {
            return Err(self.refuse(&format!("the operator :{}", &self.rest()[..1]), 1));
        }
        let offset = self.slice_number(b":}", start)?.into();
        let length =
            if self.eat(":") { Some(self.slice_number(b"}", start)?.into()) } else { None };
        Ok(Operation::Slice { offset, length })
    }

    /// zsh would take a letter here for a modifier, so bash's `${s:i:1}` is an error there.
    fn slice_number(&mut self, stops: &[u8], start: usize) -> Result<Word> {
        match self.peek() {
            Some(letter) if letter.is_ascii_alphabetic() => {
                let message = format!(
                    "unrecognized modifier `{}': put $ before a variable's name",
                    char::from(letter)
                );
                Err(Error::syntax(message).at(self.at..self.at + 1))
            }
            Some(b'}') => Err(self.bad_substitution(start)),
            _ => self.arithmetic_until(stops),
        }
    }

    /// `:t:r` and the like.
    fn modifiers(&mut self) -> Result<Option<Operation>> {
        let mut letters = Vec::new();
        while let [b':', letter, rest @ ..] = self.rest().as_bytes() {
            if OTHER_MODIFIERS.contains(letter) || *letter == b'g' && rest.starts_with(b"s") {
                let error = self.refuse(&format!("the modifier :{}", char::from(*letter)), 2);
                return Err(
                    error.with_help("if the colon is only text, put braces around the name")
                );
            } else if !MODIFIERS.contains(letter) {
                break;
            }
            letters.push(*letter);
            self.at += 2;
        }
        Ok((!letters.is_empty()).then(|| Operation::Modifiers(letters.into())))
    }

    fn flags(&mut self, start: usize) -> Result<Flags> {
        let mut flags = Flags::default();
        while !self.eat(")") {
            let Some(letter) = self.rest().chars().next() else {
                return Err(self.unclosed(")", start));
            };
            if !"@#-aCfFijklLMnoOpPqrstuUv".contains(letter)
                || letter == 'q' && flags.letters.contains('q')
            {
                return Err(
                    self.refuse(&format!("the expansion flag ({letter})"), letter.len_utf8())
                );
            }
            self.at += 1;
            let escapes = flags.letters.contains('p');
            match letter {
                'f' => flags.split = Some("\n".into()),
                'F' => flags.join = Some("\n".into()),
                'j' => flags.join = Some(self.flag_text(escapes, start)?),
                's' => flags.split = Some(self.flag_text(escapes, start)?),
                'l' => flags.left = Some(self.padding(escapes, start)?),
                'r' => flags.right = Some(self.padding(escapes, start)?),
                _ => {}
            }
            flags.letters.push(letter);
        }
        if flags.left.is_some() && flags.right.is_some() {
            return Err(
                Error::unsupported("the expansion flags (l) and (r) together").at(start..self.at)
            );
        }
        Ok(flags)
    }

    /// Moves past a flag's argument, which any character delimits, and returns where it is.
    fn flag_argument(&mut self, start: usize) -> Result<Span> {
        let open = self.rest().chars().next().unwrap_or_default();
        let close = "([{<".find(open).map_or(open, |kind| char::from(b")]}>"[kind]));
        let inside = self.rest().get(open.len_utf8()..).unwrap_or_default();
        let length =
            inside.find(close).ok_or_else(|| Error::syntax("error in flags").at(start..self.at))?;
        let span = Span::new(self.at + open.len_utf8(), self.at + open.len_utf8() + length);
        self.at = span.end() + close.len_utf8();
        Ok(span)
    }

    fn flag_text(&mut self, escapes: bool, start: usize) -> Result<Scalar> {
        let span = self.flag_argument(start)?;
        let written = &self.text[span.range()];
        if !escapes {
            return Ok(written.into());
        } else if written.strip_prefix('$').is_some_and(text::is_name) {
            return Err(Error::unsupported("a variable as a flag's argument").at(span));
        }
        let mut text = String::new();
        unescape(&mut text, written, Style::Print);
        Ok(text.into())
    }

    fn padding(&mut self, escapes: bool, start: usize) -> Result<Padding> {
        let delimiter = self.peek();
        let span = self.flag_argument(start)?;
        let after = std::mem::replace(&mut self.at, span.start());
        let width = self.up_to(span.end(), |this| this.arithmetic_until(b""))?.into();
        self.at = after;
        let mut optional = || {
            if self.peek() == delimiter {
                self.flag_text(escapes, start)
            } else {
                Ok(Scalar::Empty)
            }
        };
        Ok(Padding { width, fill: optional()?, once: optional()? })
    }
}
