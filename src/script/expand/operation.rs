//! The operators of `${name...}`: defaults, trimming, replacing, slicing and modifiers.

use std::ops::Range;

use super::{Expanded, Many, Wanted};
use crate::error::{Error, Reach, Result};
use crate::options::Options;
use crate::pattern::Pattern;
use crate::script::Interpreter;
use crate::script::ast::Arithmetic;
use crate::script::word::{Extent, Fallback, Operation, Parameter, Subject, Word};
use crate::store::{Array, Index, Scalar, Slot};
use crate::text;
use crate::vm::Selector;

impl Interpreter<'_> {
    /// `${name:-word}` and its kin.
    pub(super) fn fall_back(
        &mut self,
        parameter: &Parameter,
        variable: Option<Slot>,
        present: Option<Expanded>,
        (kind, word): (Fallback, &Word),
        wanted: Wanted,
    ) -> Result<Expanded> {
        match (kind, present) {
            (Fallback::Alternative, None) => Ok(Expanded::One(Scalar::Empty)),
            (Fallback::Use | Fallback::Assign | Fallback::Fail, Some(value)) => Ok(value),
            (Fallback::Use | Fallback::Alternative, _) if wanted == Wanted::Scalar => {
                self.expand_scalar(word).map(Expanded::One)
            }
            (Fallback::Use | Fallback::Alternative, _) => {
                let mut items = self.expand_words(std::slice::from_ref(word))?;
                Ok(match items.as_slice() {
                    [Scalar::Empty] | [_, _, ..] => {
                        Expanded::Many(Many { keeps_empty: true, ..items.into() })
                    }
                    _ => Expanded::One(items.pop().unwrap_or_default()),
                })
            }
            (Fallback::Assign | Fallback::AssignAlways, _) => {
                self.assign_default(parameter, variable, word).map(Expanded::One)
            }
            (Fallback::Fail, None) => {
                let message = self.expand_scalar(word)?;
                let message =
                    if message.is_empty() { "parameter not set".into() } else { message.text() };
                Err(self.unset_parameter(parameter, &message).reaching(Reach::Subshell))
            }
        }
    }

    fn assign_default(
        &mut self,
        parameter: &Parameter,
        variable: Option<Slot>,
        word: &Word,
    ) -> Result<Scalar> {
        let value = self.expand_scalar(word)?;
        let (slot, selector) = match (variable, &parameter.subject, parameter.subscripts.first()) {
            (Some(slot), _, None) => {
                self.assign(slot, value)?;
                return Ok(self.core.store.expansion(slot, self.core.options).unwrap_or_default());
            }
            (Some(slot), _, Some(subscript)) => (slot, self.selector_for(slot, subscript)?),
            (None, &Subject::Positional(position), None) => (
                Slot::ARGUMENTS,
                Selector::Index(Index::new(position as i64, None, Options::default())),
            ),
            _ => return Err(Error::syntax("not an identifier")),
        };
        self.assign_element(slot, &selector, value.clone()).map(|()| value)
    }

    /// `${name:offset:length}`, which counts from 0 whatever the options.
    pub(super) fn slice(
        &mut self,
        parameter: &Parameter,
        value: Option<Expanded>,
        offset: &Arithmetic,
        length: Option<&Arithmetic>,
    ) -> Result<Expanded> {
        let offset = self.integer(offset)?;
        let length = length.map(|length| self.integer(length)).transpose()?;
        Ok(match value.unwrap_or(Expanded::One(Scalar::Empty)) {
            Expanded::One(value) => {
                let text = value.text();
                let counted = offset < 0 || length.is_some_and(|length| length < 0);
                let range = slice_of(
                    if counted { text.chars().count() } else { text.len() },
                    offset,
                    length,
                )?;
                Expanded::One(text[text::byte_range(&text, range)].into())
            }
            Expanded::Many(Many { mut items, .. }) => {
                if offset >= 0 && matches!(parameter.subject, Subject::Arguments { .. }) {
                    items.insert(0, self.command_name());
                }
                Expanded::Many(
                    items.drain(slice_of(items.len(), offset, length)?).collect::<Vec<_>>().into(),
                )
            }
        })
    }

    /// As [`slice`](Self::slice), copying only the elements that are wanted.
    pub(super) fn slice_of_array(
        &mut self,
        slot: Slot,
        offset: &Arithmetic,
        length: Option<&Arithmetic>,
    ) -> Result<Expanded> {
        let (offset, length) =
            (self.integer(offset)?, length.map(|length| self.integer(length)).transpose()?);
        let range = slice_of(self.core.store.array(slot).map_or(0, Array::len), offset, length)?;
        Ok(Expanded::Many(self.copied(slot, range)?.into()))
    }

    /// The operations that work on each element alone. `(M)` keeps what matches instead of the rest.
    pub(super) fn operate(
        &mut self,
        operation: &Operation,
        value: Expanded,
        keeps_match: bool,
    ) -> Result<Expanded> {
        match operation {
            Operation::Trim { from_end, longest, pattern } => {
                let pattern = self.pattern(pattern)?;
                self.each(value, |_, text| {
                    let cut = if *from_end {
                        pattern.suffix(text, *longest)?
                    } else {
                        pattern.prefix(text, *longest)?
                    };
                    let (before, after) =
                        text.split_at(cut.unwrap_or(if *from_end { text.len() } else { 0 }));
                    Ok(if *from_end != keeps_match { before } else { after }.into())
                })
            }
            Operation::Filter(pattern) => {
                let pattern = self.pattern(pattern)?;
                let stays = |item: &Scalar| {
                    pattern.matches(&item.text()).map(|matches| matches == keeps_match)
                };
                Ok(match value {
                    Expanded::One(item) => {
                        Expanded::One(if stays(&item)? { item } else { Scalar::Empty })
                    }
                    Expanded::Many(many) => {
                        let kept = many.items.into_iter().filter_map(|item| {
                            stays(&item).map(|stays| stays.then_some(item)).transpose()
                        });
                        Expanded::Many(kept.collect::<Result<Vec<_>>>()?.into())
                    }
                })
            }
            Operation::Replace { extent, pattern, with } => {
                let (pattern, with) = (self.pattern(pattern)?, self.expand_scalar(with)?);
                self.each(value, |this, text| this.replace(text, &pattern, *extent, &with.text()))
            }
            Operation::Modifiers(letters) => self.each(value, |_, text| {
                Ok(letters
                    .iter()
                    .fold(text.to_owned(), |text, &letter| modify(&text, letter))
                    .into())
            }),
            Operation::Default { .. } | Operation::Slice { .. } | Operation::Other(_) => Ok(value),
        }
    }

    /// Applies `change` to the value, or to each of its elements.
    #[inline]
    pub(super) fn each(
        &mut self,
        mut value: Expanded,
        mut change: impl FnMut(&mut Self, &str) -> Result<Scalar>,
    ) -> Result<Expanded> {
        let items = match &mut value {
            Expanded::One(item) => std::slice::from_mut(item),
            Expanded::Many(many) => &mut many.items,
        };
        for item in items {
            *item = change(self, &item.text())?;
            self.borrow(item.heap_size())?;
        }
        Ok(value)
    }

    fn replace(
        &mut self,
        text: &str,
        pattern: &Pattern,
        extent: Extent,
        with: &str,
    ) -> Result<Scalar> {
        let (mut result, mut copied) = (String::new(), 0);
        let mut found = match extent {
            Extent::First | Extent::Every => pattern.find(text, 0)?,
            Extent::Start => pattern.prefix(text, true)?.map(|end| 0..end),
            Extent::End => pattern.suffix(text, true)?.map(|start| start..text.len()),
            Extent::Whole => pattern.matches(text)?.then_some(0..text.len()),
        };
        while let Some(Range { start, end }) = found {
            result.extend([&text[copied..start], with]);
            self.core.limits().check_text(result.len())?;
            self.core.tick()?;
            copied = end;
            let from = if start == end { text.ceil_char_boundary(end + 1) } else { end };
            found = if extent == Extent::Every && from < text.len() {
                pattern.find(text, from)?
            } else {
                None
            };
        }
        Ok((result + &text[copied..]).into())
    }
}

/// A negative offset or length counts back from the end.
fn slice_of(len: usize, offset: i64, length: Option<i64>) -> Result<Range<usize>> {
    let len = len as i64;
    let start = if offset < 0 { len.saturating_add(offset).max(0) } else { offset };
    let end = match length {
        None => len.max(start),
        Some(length @ ..0) => len.saturating_add(length),
        Some(length) => start.saturating_add(length),
    };
    if end < start {
        return Err(Error::syntax(format!("substring expression: {end} < {start}")));
    }
    Ok(start.min(len) as usize..end.min(len) as usize)
}

/// One of `:h`, `:t`, `:r`, `:e`, `:u` and `:l`.
fn modify(text: &str, letter: u8) -> String {
    let path = text.trim_end_matches('/');
    let extension = text.rsplit_once('.').filter(|(_, extension)| !extension.contains('/'));
    match (letter, path.rsplit_once('/')) {
        (b'h', Some((head, _))) if !head.trim_end_matches('/').is_empty() => {
            head.trim_end_matches('/').to_owned()
        }
        (b'h', _) => if text.starts_with('/') { "/" } else { "." }.to_owned(),
        (b't', parts) => parts.map_or(path, |(_, tail)| tail).to_owned(),
        (b'r', _) => extension.map_or(text, |(root, _)| root).to_owned(),
        (b'e', _) => extension.map_or("", |(_, extension)| extension).to_owned(),
        (b'u', _) => text::to_upper(text),
        _ => text::to_lower(text),
    }
}
