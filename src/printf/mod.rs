//! The formats of `printf`.
//!
//! ```text
//! directive = "%%" | "%" [ n "$" ] { flag } [ count ] [ "." [ count ] ] [ "h" | "l" | "L" ] letter
//! count     = digits | "*" [ n "$" ]
//! ```

use std::fmt::Write;
use std::iter::repeat_n;

use crate::error::{Error, Result, shorten};
use crate::limits::Limits;
use crate::number::{Number, digits, float};
use crate::quote::write_backslashed;
use crate::syntax::escape::{self, Style, Unit};
use crate::text;

/// The words after the format. No index given is ever out of range.
pub(crate) trait Arguments {
    fn len(&self) -> usize;
    /// Appends an argument's text.
    fn text(&mut self, index: usize, out: &mut String);
    /// An argument's value as arithmetic.
    fn number(&mut self, index: usize) -> Number;
    /// An argument's value for `%e`, `%f` and `%g`. zsh reads it as a C float before it tries
    /// arithmetic, which keeps the sign of `-0`.
    fn float(&mut self, index: usize) -> f64 {
        self.number(index).to_f64()
    }
}

/// A parsed format. Its faults are reported when output reaches them, as in zsh.
#[derive(Debug)]
pub(crate) struct Template {
    /// Each directive, with the text before it.
    pieces: Vec<(String, Directive)>,
    tail: String,
    ending: Ending,
}

#[derive(Debug)]
enum Ending {
    /// The format is used again while arguments remain.
    Repeat,
    /// `\c`
    Stop,
    Invalid(String),
    /// `%n`, which assigns to a variable.
    Unsupported,
}

#[derive(Clone, Copy, Debug)]
struct Directive {
    /// The `n` of `%n$`.
    position: Option<usize>,
    flags: Flags,
    width: Option<Count>,
    precision: Option<Count>,
    letter: u8,
}

#[derive(Clone, Copy, Debug, Default)]
struct Flags {
    left: bool,
    zeros: bool,
    plus: bool,
    space: bool,
    alternate: bool,
}

#[derive(Clone, Copy, Debug)]
enum Count {
    Fixed(usize),
    /// `*`, or with a position, `*n$`.
    Argument(Option<usize>),
}

impl Template {
    pub(crate) fn parse(format: &str) -> Template {
        let (format, mut ending) = unescape_format(format);
        let (mut rest, mut pieces, mut tail) = (format.as_str(), Vec::new(), String::new());
        while let Some((literal, after)) = rest.split_once('%') {
            tail.push_str(literal);
            rest = after;
            if eat(&mut rest, '%') {
                tail.push('%');
                continue;
            }
            match Directive::parse(&mut rest) {
                Some(Directive { letter: b'n', .. }) => ending = Ending::Unsupported,
                Some(directive) => {
                    pieces.push((std::mem::take(&mut tail), directive));
                    continue;
                }
                None => {
                    let end = after.ceil_char_boundary(after.len() - rest.len() + 1);
                    ending = Ending::Invalid(shorten(&after[..end]).into_owned());
                }
            }
            rest = "";
        }
        tail.push_str(rest);
        Template { pieces, tail, ending }
    }

    /// Appends one pass of the format, which takes arguments from index `next` on.
    /// Returns where the next pass starts, if there is to be one.
    pub(crate) fn write(
        &self,
        out: &mut String,
        arguments: &mut dyn Arguments,
        next: usize,
        limits: &Limits,
    ) -> Result<Option<usize>> {
        let mut pass = Pass { arguments, first: next, next, end: next };
        for (literal, directive) in &self.pieces {
            out.push_str(literal);
            let (field, index) = pass.resolve(directive)?;
            limits.check_text(out.len().saturating_add(field.least_length()))?;
            if !field.write(out, pass.arguments, index) {
                return Ok(None);
            }
        }
        out.push_str(&self.tail);
        match &self.ending {
            Ending::Repeat => {
                let end = pass.end.max(pass.next);
                Ok((next < end && end < pass.arguments.len()).then_some(end))
            }
            Ending::Stop => Ok(None),
            Ending::Invalid(text) => Err(Error::argument(format!("%{text}: invalid directive"))),
            Ending::Unsupported => Err(Error::unsupported("%n in a printf format")),
        }
    }
}

/// zsh replaces escapes before it looks for directives, but an escaped `%` starts none.
fn unescape_format(mut format: &str) -> (String, Ending) {
    let mut bytes = Vec::with_capacity(format.len());
    let ending = loop {
        let is_escape = format.starts_with('\\');
        match escape::read(&mut format, Style::Format) {
            Some(Unit::Byte(b'%')) if is_escape => bytes.extend(b"%%"),
            Some(Unit::Byte(byte)) => bytes.push(byte),
            Some(Unit::Char(c)) => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            Some(Unit::Stop) => break Ending::Stop,
            None => break Ending::Repeat,
        }
    };
    (text::decode(&bytes).into_owned(), ending)
}

impl Directive {
    /// Reads what follows a `%`. On failure, `rest` starts with the character at fault.
    fn parse(rest: &mut &str) -> Option<Directive> {
        let position = if rest.starts_with('0') { None } else { take_position(rest) };
        let mut flags = Flags::default();
        loop {
            match rest.bytes().next()? {
                b'-' => flags.left = true,
                b'0' => flags.zeros = true,
                b'+' => flags.plus = true,
                b' ' => flags.space = true,
                b'#' => flags.alternate = true,
                // Groups thousands, for which the C locale has no separator.
                b'\'' => {}
                _ => break,
            }
            *rest = &rest[1..];
        }
        let width = take_count(rest);
        let precision = eat(rest, '.').then(|| take_count(rest).unwrap_or(Count::Fixed(0)));
        *rest = rest.strip_prefix(['h', 'l', 'L']).unwrap_or(rest);
        let letter = rest.bytes().next().filter(|letter| b"diouxXeEfgGcsbqn".contains(letter))?;
        *rest = &rest[1..];
        Some(Directive { position, flags, width, precision, letter })
    }
}

fn take_count(rest: &mut &str) -> Option<Count> {
    if eat(rest, '*') {
        return Some(Count::Argument(take_position(rest)));
    }
    take_number(rest).map(Count::Fixed)
}

fn take_position(rest: &mut &str) -> Option<usize> {
    let mut ahead = *rest;
    let position = take_number(&mut ahead)?;
    *rest = ahead.strip_prefix('$')?;
    Some(position)
}

fn take_number(rest: &mut &str) -> Option<usize> {
    let (number, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    *rest = after;
    (!number.is_empty()).then(|| number.parse().unwrap_or(usize::MAX))
}

fn eat(rest: &mut &str, c: char) -> bool {
    rest.strip_prefix(c).map(|after| *rest = after).is_some()
}

/// Hands out the arguments during one pass of the format.
struct Pass<'a> {
    arguments: &'a mut dyn Arguments,
    /// The argument that `%1$` names.
    first: usize,
    next: usize,
    /// Just past the last argument used since one was first named by its position.
    end: usize,
}

impl Pass<'_> {
    /// The layout that a directive asks for, and its argument unless they have run out.
    fn resolve(&mut self, directive: &Directive) -> Result<(Field, Option<usize>)> {
        let named = directive.position.map(|position| self.locate(position)).transpose()?;
        let width = self.count(directive.width)?.unwrap_or(0);
        let precision = self.count(directive.precision)?.and_then(|n| usize::try_from(n).ok());
        let flags = Flags { left: directive.flags.left || width < 0, ..directive.flags };
        let field =
            Field { flags, width: width.unsigned_abs(), precision, letter: directive.letter };
        let index = named.or_else(|| self.take());
        if self.end > self.first {
            self.end = self.end.max(self.next);
        }
        Ok((field, index))
    }

    fn count(&mut self, count: Option<Count>) -> Result<Option<isize>> {
        match count {
            None => Ok(None),
            Some(Count::Fixed(n)) => Ok(Some(n.try_into().unwrap_or(isize::MAX))),
            Some(Count::Argument(position)) => {
                // Unlike `%n$`, `*n$` also moves the place where plain directives go on.
                if let Some(position) = position {
                    self.next = self.locate(position)?;
                }
                // zsh keeps a count in a C `int`.
                Ok(self.take().map(|index| self.arguments.number(index).to_i64() as i32 as isize))
            }
        }
    }

    fn locate(&mut self, position: usize) -> Result<usize> {
        if position == 0 || position > self.arguments.len().saturating_sub(self.first) {
            return Err(Error::argument(format!("{position}: argument specifier out of range")));
        }
        self.end = self.end.max(self.first + position);
        Ok(self.first + position - 1)
    }

    fn take(&mut self) -> Option<usize> {
        (self.next < self.arguments.len()).then(|| {
            self.next += 1;
            self.next - 1
        })
    }
}

/// A directive whose counts are known.
struct Field {
    flags: Flags,
    width: usize,
    precision: Option<usize>,
    letter: u8,
}

impl Field {
    /// The room needed whatever the argument is. The precision of a text only cuts it.
    fn least_length(&self) -> usize {
        let precision = self.precision.filter(|_| !b"csbq".contains(&self.letter));
        self.width.max(precision.unwrap_or(0))
    }

    /// Returns false if a `\c` in the argument ends all output.
    fn write(&self, out: &mut String, arguments: &mut dyn Arguments, index: Option<usize>) -> bool {
        match self.letter {
            b'c' | b's' | b'b' | b'q' => return self.write_text(out, arguments, index),
            b'e' | b'E' | b'f' | b'g' | b'G' => {
                self.write_float(out, index.map_or(0.0, |index| arguments.float(index)))
            }
            _ => self.write_integer(out, index.map_or(0, |index| arguments.number(index).to_i64())),
        }
        true
    }

    fn write_text(
        &self,
        out: &mut String,
        arguments: &mut dyn Arguments,
        index: Option<usize>,
    ) -> bool {
        let start = out.len();
        if let Some(index) = index {
            arguments.text(index, out);
        }
        let mut complete = true;
        match self.letter {
            b'b' if out[start..].contains('\\') => {
                let argument = out.split_off(start);
                complete = escape::unescape(out, &argument, Style::Echo);
            }
            b'q' if index.is_some() => {
                let argument = out.split_off(start);
                write_backslashed(out, &argument);
                // zsh measures quoted text in bytes, so make each byte a character for now.
                if (self.width > 0 || self.precision.is_some()) && !out[start..].is_ascii() {
                    let quoted = out.split_off(start);
                    out.extend(text::encode(&quoted).iter().copied().map(text::from_byte));
                }
            }
            // Not the first character, but the first byte.
            b'c' => {
                let byte = text::encode(&out[start..]).first().copied().unwrap_or(0);
                out.truncate(start);
                out.push(text::from_byte(byte));
            }
            _ => {}
        }
        if let Some(precision) = self.precision.filter(|_| self.letter != b'c')
            && let Some((cut, _)) = out[start..].char_indices().nth(precision)
        {
            out.truncate(start + cut);
        }
        self.pad(out, start, None);
        if self.letter == b'q' && !out[start..].is_ascii() {
            let field = out.split_off(start);
            out.push_str(&text::decode(&text::encode(&field)));
        }
        complete
    }

    fn write_integer(&self, out: &mut String, n: i64) {
        let start = out.len();
        let signed = matches!(self.letter, b'd' | b'i');
        let magnitude = if signed { n.unsigned_abs() } else { n as u64 };
        if signed {
            self.write_sign(out, n < 0);
        } else if self.flags.alternate && n != 0 && matches!(self.letter, b'x' | b'X') {
            out.extend(['0', self.letter.into()]);
        }
        let body = out.len();
        match self.letter {
            _ if n == 0 && self.precision == Some(0) => {}
            b'o' => digits::write(out, magnitude, 8),
            b'x' => _ = write!(out, "{magnitude:x}"),
            b'X' => digits::write(out, magnitude, 16),
            _ => digits::write(out, magnitude, 10),
        }
        insert(out, body, '0', self.precision.unwrap_or(0).saturating_sub(out.len() - body));
        if self.letter == b'o' && self.flags.alternate && !out[body..].starts_with('0') {
            out.insert(body, '0');
        }
        self.pad(out, start, self.precision.is_none().then_some(body));
    }

    fn write_float(&self, out: &mut String, x: f64) {
        let start = out.len();
        if let Some(name) = float::special_name(x) {
            // zsh writes these itself, heedless of flags, width and the letter's case.
            out.push_str(name);
            return out[start..].make_ascii_lowercase();
        }
        self.write_sign(out, x.is_sign_negative());
        let body = out.len();
        let precision = self.precision.unwrap_or(6);
        match self.letter {
            b'f' => float::write_fixed(out, x.abs(), precision),
            b'e' | b'E' => float::write_scientific(out, x.abs(), precision),
            _ => float::write_general(out, x.abs(), precision, self.flags.alternate),
        }
        if self.flags.alternate && !out[body..].contains('.') {
            out.insert(out[body..].find('e').map_or(out.len(), |at| body + at), '.');
        }
        if self.letter.is_ascii_uppercase() {
            out[body..].make_ascii_uppercase();
        }
        self.pad(out, start, Some(body));
    }

    fn write_sign(&self, out: &mut String, negative: bool) {
        if negative {
            out.push('-');
        } else if self.flags.plus {
            out.push('+');
        } else if self.flags.space {
            out.push(' ');
        }
    }

    /// Widens the field that starts at `start`. Zeros go at `zeros_at`, if they are allowed.
    fn pad(&self, out: &mut String, start: usize, zeros_at: Option<usize>) {
        let missing = self.width - out[start..].chars().take(self.width).count();
        match zeros_at {
            _ if self.flags.left => out.extend(repeat_n(' ', missing)),
            Some(at) if self.flags.zeros => insert(out, at, '0', missing),
            _ => insert(out, start, ' ', missing),
        }
    }
}

/// Inserts `count` spaces or zeros, without allocating for the usual few.
fn insert(out: &mut String, at: usize, filler: char, count: usize) {
    let stock = if filler == '0' { "00000000000000000000" } else { "                    " };
    match stock.get(..count) {
        Some("") => {}
        Some(few) => out.insert_str(at, few),
        None => out.insert_str(at, &stock[..1].repeat(count)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Arguments for Vec<&str> {
        fn len(&self) -> usize {
            self.as_slice().len()
        }

        fn text(&mut self, index: usize, out: &mut String) {
            out.push_str(self[index]);
        }

        fn number(&mut self, index: usize) -> Number {
            let word = self[index];
            word.parse().map_or_else(|_| Number::Float(word.parse().unwrap()), Number::Integer)
        }
    }

    /// The output, followed by the error in angle brackets.
    fn printf(format: &str, words: &str) -> String {
        let (template, mut out) = (Template::parse(format), String::new());
        let mut words: Vec<_> = words.split_whitespace().collect();
        let mut next = Some(0);
        while let Some(first) = next {
            match template.write(&mut out, &mut words, first, &Limits::default()) {
                Ok(after) => next = after,
                Err(error) => return format!("{out}<{error}>"),
            }
        }
        out
    }

    #[test]
    fn numbers() {
        assert_eq!(printf("%+05d|%-4i|%05.2d|%.d|", "3 -3 1 0"), "+0003|-3  |   01||");
        assert_eq!(printf("%#06x %#o %#X %lu", "255 8 0 -1"), "0x00ff 010 0 18446744073709551615");
        assert_eq!(printf("%08.2f %#.0E %G", "-1.005 1 1e-9"), "-0001.00 1.E+00 1E-09");
        assert_eq!(printf("%+8f %G", "inf nan"), "inf nan");
    }

    #[test]
    fn texts() {
        assert_eq!(printf("%03s|%-3.1s|%q|%b", r"é 日本 a* \0101"), r"  é|日  |a\*|A");
        assert_eq!(printf("%3s|%3q", "é é"), "  é| é");
        assert_eq!(text::encode(&printf("%c%c|%s%q%d", "é")), &b"\xC3\0|0"[..]);
    }

    #[test]
    fn escapes() {
        assert_eq!(printf(r"\045d%\x64%%", "1"), "%d1%");
        assert_eq!(printf(r"%s\cx", "1 2"), "1");
        assert_eq!(printf("%3b|", r"a\cb c"), "  a");
    }

    #[test]
    fn reuse_and_positions() {
        assert_eq!(printf("%s=%d,", "a 1 b"), "a=1,b=0,");
        assert_eq!(printf("x", "a b"), "x");
        assert_eq!(printf("%*d|%.*s", "-3 1 -1 abc"), "1  |abc");
        assert_eq!(printf("%1$s %s %s|", "a b c d"), "a a b|c c d|");
        assert_eq!(printf("%2$s|", "a b c"), "b|<2: argument specifier out of range>");
    }

    #[test]
    fn faults_come_after_the_output_before_them() {
        for bad in ["%", "%5%", "%ll", "%a", "%F", "%é"] {
            assert_eq!(printf(&format!("%s {bad}"), "a"), format!("a <{bad}: invalid directive>"));
        }
        assert!(printf("%n", "a").starts_with("<not supported"));
        assert!(printf("%.99999999999999999999f", "1").starts_with("<too much memory"));
        assert_eq!(printf("%.999999999s", "a"), "a");
    }
}
