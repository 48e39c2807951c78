//! The flags of `${(flags)name}`, and `${#name}`, in the order in which zsh applies them.

use std::cmp::Ordering;

use super::{Expanded, Many, Wanted};
use crate::error::Result;
use crate::hash::Map;
use crate::options::ZshOption;
use crate::quote;
use crate::script::Interpreter;
use crate::script::word::{Flags, Measure, Padding, Parameter};
use crate::store::Scalar;
use crate::text;

impl Interpreter<'_> {
    #[inline]
    pub(super) fn transform(
        &mut self,
        parameter: &Parameter,
        mut value: Expanded,
        quoted: bool,
        wanted: Wanted,
    ) -> Result<Expanded> {
        if parameter.has('#') {
            value = self.each(value, |this, text| {
                let code = this.evaluate_word(&text.into())?.number.to_i64();
                Ok(match u32::try_from(code).ok().and_then(char::from_u32) {
                    Some(c) => text::decode(c.to_string().as_bytes()).into_owned().into(),
                    None => text::from_byte(code as u8).to_string().into(),
                })
            })?;
        }
        if parameter.measure == Some(Measure::Length) {
            value = Expanded::One(match value {
                Expanded::One(value) => value.text().chars().count().into(),
                Expanded::Many(many) => many.items.len().into(),
            });
        }
        let by_option = !quoted && self.core.options.has(ZshOption::ShWordSplit);
        if wanted == Wanted::Fields
            && (by_option || parameter.has('='))
            && !parameter.has('s')
            && !parameter.has('f')
        {
            if let Expanded::One(whole) = self.joined_if(true, value, parameter)? {
                value = match self.split_fields(&whole)? {
                    Many { ref items, detached: [false, false], .. } if items.len() <= 1 => {
                        Expanded::One(whole)
                    }
                    many => Expanded::Many(many),
                };
            } else {
                return Ok(Expanded::One(Scalar::Empty));
            }
        }
        match &parameter.flags {
            Some(flags) => self.apply_flags(parameter, flags, value, quoted, wanted),
            None => Ok(value),
        }
    }

    fn apply_flags(
        &mut self,
        parameter: &Parameter,
        flags: &Flags,
        value: Expanded,
        quoted: bool,
        wanted: Wanted,
    ) -> Result<Expanded> {
        let has = |letter| parameter.has(letter);
        let joins =
            flags.join.is_some() && !has('=') || flags.split.is_some() || wanted == Wanted::Scalar;
        let mut value = self.joined_if(joins, value, parameter)?;
        if let (Some(separator), Expanded::One(whole), Wanted::Fields) =
            (&flags.split, &value, wanted)
        {
            value = self.split_at(&whole.text(), &separator.text(), quoted && has('@'))?;
        }
        if has('U') || has('L') || has('C') {
            let change = if has('U') {
                text::to_upper
            } else if has('L') {
                text::to_lower
            } else {
                capitalize
            };
            value = self.each(value, |_, text| Ok(change(text).into()))?;
        }
        if has('q') {
            value = self.each(value, |_, text| {
                let mut quoted = String::new();
                quote::write_backslashed(&mut quoted, text);
                Ok(quoted.into())
            })?;
        }
        if let Expanded::Many(many) = &mut value {
            many.distributes = has('^');
            self.arrange(&mut many.items, parameter)?;
        }
        if let Some(padding) = flags.left.as_ref().or(flags.right.as_ref()) {
            let width =
                usize::try_from(self.integer(&padding.width)?.unsigned_abs()).unwrap_or(usize::MAX);
            self.core.limits().check_text(width)?;
            value = self.each(value, |_, text| {
                Ok(pad(text, width, padding, flags.left.is_some()).into())
            })?;
        }
        Ok(value)
    }

    /// `(s:separator:)`. Empty fields go, except at the ends, unless `"${(@s::)x}"` keeps them.
    fn split_at(&mut self, text: &str, separator: &str, keeps_all: bool) -> Result<Expanded> {
        let mut items = match separator {
            "" => self.collect(text.split_inclusive(|_| true))?,
            _ => self.collect(text.split(separator))?,
        };
        if items.len() <= 1 {
            return Ok(Expanded::One(items.pop().unwrap_or_default()));
        }
        let (last, mut at) = (items.len(), 0);
        items.retain(|item| {
            at += 1;
            keeps_all || !item.is_empty() || at == 1 || at == last
        });
        Ok(Expanded::Many(items.into()))
    }

    /// `(u)`, and the sorting of `(o)`, `(O)`, `(n)`, `(-)`, `(i)` and `(a)`.
    fn arrange(&mut self, items: &mut Vec<Scalar>, parameter: &Parameter) -> Result<()> {
        let has = |letter| parameter.has(letter);
        if has('u') {
            self.borrow(items.len() * 4 * size_of::<Scalar>())?;
            *items =
                items.drain(..).map(|item| (item, ())).collect::<Map<_, _>>().into_keys().collect();
        }
        let (signed, numeric) = (has('-'), has('-') || has('n'));
        let integer = |item: &Scalar| match *item {
            Scalar::Integer(n) if signed || n >= 0 => Some(n),
            _ => None,
        };
        if numeric && items.iter().all(|item| integer(item).is_some()) {
            items.sort_unstable_by_key(integer);
        } else if (has('o') || has('O') || numeric || has('i')) && !has('a') {
            self.borrow(items.iter().map(|item| 6 * size_of::<Scalar>() + item.heap_size()).sum())?;
            let key = |item: &Scalar| {
                if has('i') { text::to_lower(&item.text()) } else { item.text().into_owned() }
            };
            let mut keyed: Vec<_> = items.drain(..).map(|item| (key(&item), item)).collect();
            keyed.sort_by(|(a, _), (b, _)| {
                if numeric {
                    compare_numerically(a.as_bytes(), b.as_bytes(), signed)
                } else {
                    a.cmp(b)
                }
            });
            items.extend(keyed.into_iter().map(|(_, item)| item));
        }
        if has('O') {
            items.reverse();
        }
        Ok(())
    }
}

/// Runs of digits compare as numbers. Points are only characters, and so are signs unless `signed`.
fn compare_numerically(a: &[u8], b: &[u8], signed: bool) -> Ordering {
    fn tokens(text: &[u8]) -> impl Iterator<Item = (u8, usize, &[u8])> {
        text.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(|run| {
            let digits = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
            if run[0].is_ascii_digit() { (b'0', digits.len(), digits) } else { (run[0], 0, run) }
        })
    }
    let mut negative = false;
    for (a, b) in tokens(a).zip(tokens(b)) {
        match a.cmp(&b) {
            Ordering::Equal => negative = signed && a.0 == b'-',
            order if negative && a.0 == b.0 => return order.reverse(),
            order => return order,
        }
    }
    tokens(a).count().cmp(&tokens(b).count()).then_with(|| a.cmp(b))
}

fn capitalize(text: &str) -> String {
    let words = text.split_inclusive(|c: char| !c.is_alphanumeric());
    words
        .map(|word| word.split_at(word.ceil_char_boundary(1)))
        .map(|(first, rest)| text::to_upper(first) + &text::to_lower(rest))
        .collect()
}

/// Pads or cuts to `width`. The fill repeats outward from the value.
fn pad(text: &str, width: usize, padding: &Padding, on_left: bool) -> String {
    let (fill, once) = (padding.fill.text(), padding.once.text());
    let fill = if fill.is_empty() { " " } else { &fill };
    match width {
        0 => text.to_owned(),
        _ if on_left => {
            let backward: String = text
                .chars()
                .rev()
                .chain(once.chars().rev())
                .chain(fill.chars().rev().cycle())
                .take(width)
                .collect();
            backward.chars().rev().collect()
        }
        _ => text.chars().chain(once.chars()).chain(fill.chars().cycle()).take(width).collect(),
    }
}
