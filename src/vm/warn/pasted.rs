//! Text that an expansion has put into arithmetic, where it need not be an operand of its own.

use super::shape::{Shape, is_plain_number};
use crate::error::Result;
use crate::text;
use crate::vm::{Context, Machine};

/// What an expansion has put into arithmetic, between the text on each side.
#[derive(Clone, Copy)]
pub(crate) struct Pasted<'t> {
    pub(crate) before: &'t str,
    pub(crate) text: &'t str,
    pub(crate) after: &'t str,
}

impl Pasted<'_> {
    /// Whether it makes a number with what it touches, as in `16#$digits` or `$whole.$cents`.
    fn completes_a_number(self) -> bool {
        let is_outside = |c: char| !text::is_name_char(c) && !matches!(c, '.' | '#');
        let start = self.before.rsplit(is_outside).next().unwrap_or_default();
        let end = self.after.split(is_outside).next().unwrap_or_default();
        let whole = [start, self.text, end].concat();
        !self.text.is_empty() && is_plain_number(&whole) && Shape::of(&whole).is_none()
    }

    /// Whether it is all the arguments of a call, between which commas belong.
    fn is_argument_list(self) -> bool {
        let callee = self.before.trim_end().strip_suffix('(');
        callee.is_some_and(|it| it.ends_with(text::is_name_char))
            && self.after.trim_start().starts_with(')')
    }

    /// If it is in a subscript, the array's name and the subscript so far.
    fn subscript_of(&self) -> Option<(&str, &str)> {
        const FARTHEST: usize = 1024;
        let start = self.before.floor_char_boundary(self.before.len().saturating_sub(FARTHEST));
        let (before, mut depth) = (&self.before[start..], 0);
        let open = before.rfind(|c| {
            depth += i32::from(c == ']') - i32::from(c == '[');
            depth < 0
        })?;
        let name = before[..open].rsplit(|c| !text::is_name_char(c)).next()?;
        Some((name, &before[open + 1..]))
    }
}

impl<'a, C: Context<'a>> Machine<'a, C> {
    /// As [`check_text`](Self::check_text), for each of the numbers that pasted text stands for.
    pub(crate) fn check_pasted(
        &mut self,
        pasted: Pasted<'_>,
        mut separators: &[char],
        subject: impl Fn(&Self) -> String,
    ) -> Result<()> {
        if pasted.completes_a_number() {
            return Ok(());
        }
        if let Some((name, so_far)) = pasted.subscript_of() {
            let is_key = self.core.store.find(name).is_some_and(|it| self.is_associative(it));
            if is_key || so_far.starts_with('(') {
                return Ok(());
            }
            separators = &[','];
        } else if pasted.is_argument_list() {
            separators = &[','];
        }
        pasted
            .text
            .split(separators)
            .try_for_each(|text| self.check_text(text, |this| subject(this)))
    }
}
