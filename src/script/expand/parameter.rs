//! `${...}`: finding the value, and the order of what is then done to it.

use super::{Expanded, Many, Wanted};
use crate::error::{Error, ErrorKind, Result, shorten};
use crate::options::{Options, ZshOption};
use crate::script::Interpreter;
use crate::script::word::{
    Fallback, Measure, Operation, Parameter, PartKind, PatternWord, Subject, Subscript,
};
use crate::store::{Array, Index, Scalar, Slot, Table, View};
use crate::text;
use crate::vm::Selector;

/// Where the subscripts start from.
enum Origin {
    Variable(Slot),
    Value(Option<Expanded>),
}

impl Interpreter<'_> {
    pub(super) fn parameter(
        &mut self,
        parameter: &Parameter,
        mut quoted: bool,
        wanted: Wanted,
    ) -> Result<Expanded> {
        let mut subscripts = &*parameter.subscripts;
        if let (false, true, [Subscript::Range(first, last)]) =
            (parameter.is_braced, self.counts_from_zero(), subscripts)
        {
            // Under `ksh_arrays`, `$a[1]` is `$a` and then text.
            let Origin::Variable(slot) = self.origin(parameter)? else {
                return Ok(Expanded::One(Scalar::Empty));
            };
            let pieces = [
                self.whole(slot, true)?.unwrap_or_default(),
                "[".into(),
                self.key(first, last.as_ref())?,
                "]".into(),
            ];
            return self.join(pieces.into_iter(), "").map(Expanded::One);
        }
        let mut origin = self.origin(parameter)?;
        if parameter.has('P') {
            let name =
                self.look_up(origin, std::mem::take(&mut subscripts), &Parameter::default())?;
            origin = self.origin_named(name)?;
        }
        if let Some(length) = self.length_of_collection(&origin, subscripts, parameter) {
            return Ok(Expanded::One(length.into()));
        }
        // In quotes an array is joined, before any operation but a slice.
        let joins = quoted && !parameter.is_separate() && parameter.measure.is_none();
        let variable = if let Origin::Variable(slot) = origin { Some(slot) } else { None };
        let value = match variable {
            Some(slot) if parameter.has('t') => {
                self.core.store.describe(slot).map(|text| Expanded::One(text.into()))
            }
            Some(slot)
                if let Some(Operation::Slice { offset, length }) = &parameter.operation
                    && self.is_whole_array(slot, subscripts, parameter) =>
            {
                let value = self.slice_of_array(slot, offset, length.as_ref())?;
                let value = self.joined_if(joins, value, parameter)?;
                return self.transform(parameter, value, quoted, wanted);
            }
            _ => self.look_up(origin, subscripts, parameter)?,
        };
        if parameter.measure == Some(Measure::IsSet) {
            return Ok(Expanded::One(usize::from(value.is_some()).into()));
        }
        let has_default = matches!(parameter.operation, Some(Operation::Default { .. }));
        if value.is_none()
            && !has_default
            && !parameter.has('t')
            && self.core.options.has(ZshOption::NoUnset)
        {
            return Err(self.unset_parameter(parameter, "parameter not set"));
        }

        let value = match &parameter.operation {
            None => value.unwrap_or(Expanded::One(Scalar::Empty)),
            Some(Operation::Default { kind, or_empty, word }) => {
                let value =
                    value.map(|value| self.joined_if(joins, value, parameter)).transpose()?;
                let present = value.filter(|value| match value {
                    Expanded::One(value) => !(*or_empty && value.is_empty()),
                    Expanded::Many(many) => !(*or_empty && many.items.is_empty()),
                });
                // Its own quotes keep the word whole under `sh_word_split`.
                quoted |= word.parts.iter().all(|part| part.quoted)
                    && matches!(
                        (kind, &present),
                        (Fallback::Use, None) | (Fallback::Alternative, Some(_))
                    );
                self.fall_back(parameter, variable, present, (*kind, word), wanted)?
            }
            Some(Operation::Slice { offset, length }) => {
                self.slice(parameter, value, offset, length.as_ref())?
            }
            Some(operation) => {
                let value = self.joined_if(
                    joins,
                    value.unwrap_or(Expanded::One(Scalar::Empty)),
                    parameter,
                )?;
                self.operate(operation, value, parameter.has('M'))?
            }
        };
        let value = self.joined_if(joins && !has_default, value, parameter)?;
        self.transform(parameter, value, quoted, wanted)
    }

    #[inline]
    pub(super) fn joined_if(
        &self,
        joins: bool,
        value: Expanded,
        parameter: &Parameter,
    ) -> Result<Expanded> {
        let Expanded::Many(many) = value else { return Ok(value) };
        match parameter.flags.as_ref().and_then(|flags| flags.join.as_ref()) {
            _ if !joins => Ok(Expanded::Many(many)),
            Some(separator) => {
                self.join(many.items.into_iter(), &separator.text()).map(Expanded::One)
            }
            None => self.join_fields(many.items).map(Expanded::One),
        }
    }

    pub(super) fn unset_parameter(&self, parameter: &Parameter, message: &str) -> Error {
        let name = match parameter.subject {
            Subject::Variable(slot) => self.core.store.name(slot).to_owned(),
            Subject::Positional(position) => position.to_string(),
            _ => "@".to_owned(),
        };
        Error::new(ErrorKind::Unset, format!("{}: {}", shorten(&name), message))
    }

    fn counts_from_zero(&self) -> bool {
        self.core.options.has(ZshOption::KshArrays)
    }

    #[inline]
    fn origin(&mut self, parameter: &Parameter) -> Result<Origin> {
        Ok(Origin::Value(match &parameter.subject {
            Subject::Variable(slot) => return Ok(Origin::Variable(*slot)),
            Subject::Arguments { .. } if self.core.store.is_set(Slot::ARGUMENTS) => {
                return Ok(Origin::Variable(Slot::ARGUMENTS));
            }
            Subject::Arguments { .. } => Some(Expanded::Many(Many::default())),
            Subject::Nothing if parameter.operation.is_some() => None,
            Subject::Nothing => Some(Expanded::One(Scalar::Empty)),
            Subject::OptionLetters => Some(Expanded::One(self.option_letters())),
            Subject::Positional(0) => Some(Expanded::One(self.command_name())),
            Subject::Positional(position) => self.core.store.argument(*position).map(Expanded::One),
            Subject::Nested(word) => {
                let part = &word.parts[0];
                // `${${(P)name}[key]}` reaches into the variable that `name` names.
                if let PartKind::Parameter(inner) = &part.kind
                    && inner.is_only_indirect()
                {
                    let origin = self.deeper(|this| this.origin(inner))?;
                    let name = self.look_up(origin, &[], &Parameter::default())?;
                    return self.origin_named(name);
                }
                let mut value = self.expand_part(part, Wanted::Fields)?;
                if let Expanded::Many(many) = &mut value {
                    many.items.retain(|item| part.quoted || many.keeps_empty || !item.is_empty());
                    *many = std::mem::take(&mut many.items).into();
                }
                Some(match (&part.kind, value) {
                    // Out of quotes, zsh splits `$(( ))` as it does `$( )`, into a list of one.
                    (PartKind::Arithmetic(_), Expanded::One(only)) if !part.quoted => {
                        Expanded::Many(vec![only].into())
                    }
                    (_, value) => value,
                })
            }
        }))
    }

    /// `$-`, which starts with the letters of the options that `zsh -f` has.
    fn option_letters(&self) -> Scalar {
        let letter = |option, letter| if self.core.options.has(option) { letter } else { "" };
        let [e, u, y] = [
            letter(ZshOption::ErrExit, "e"),
            letter(ZshOption::NoUnset, "u"),
            letter(ZshOption::ShWordSplit, "y"),
        ];
        format!("569X{e}f{u}{y}").into()
    }

    /// `$0`
    pub(super) fn command_name(&self) -> Scalar {
        match self.outside.state.running {
            Some(Some(function)) => self.core.store.name(function).into(),
            Some(None) => "(anon)".into(),
            None => self.outside.state.name.as_str().into(),
        }
    }

    /// For `(P)`: what a name, with or without a subscript, refers to.
    fn origin_named(&mut self, name: Option<Expanded>) -> Result<Origin> {
        let name = match name {
            Some(Expanded::One(name)) => name,
            Some(Expanded::Many(many)) => many.items.into_iter().next().unwrap_or_default(),
            None => Scalar::Empty,
        };
        Ok(match &*name.text() {
            "" => Origin::Value(None),
            "#" => Origin::Variable(self.core.store.slot("#")),
            "@" | "*" => Origin::Variable(Slot::ARGUMENTS),
            name if !self.is_set(name)? && name.contains('[') => Origin::Value(None),
            name => match self.reference(name)? {
                (slot, None) => Origin::Variable(slot),
                (slot, Some(selector)) => Origin::Value(self.selected(slot, &selector)?),
            },
        })
    }

    fn is_whole_array(&self, slot: Slot, subscripts: &[Subscript], parameter: &Parameter) -> bool {
        let is_plain =
            matches!(parameter.subject, Subject::Variable(_)) && parameter.measure.is_none();
        is_plain && self.core.store.array(slot).is_some() && self.selects_all(subscripts)
    }

    fn selects_all(&self, subscripts: &[Subscript]) -> bool {
        matches!(subscripts, [Subscript::All { .. }])
            || subscripts.is_empty() && !self.counts_from_zero()
    }

    /// `${#array}`, without copying the array.
    #[inline]
    fn length_of_collection(
        &self,
        origin: &Origin,
        subscripts: &[Subscript],
        parameter: &Parameter,
    ) -> Option<usize> {
        let (Origin::Variable(slot), Some(Measure::Length), None) =
            (origin, parameter.measure, &parameter.operation)
        else {
            return None;
        };
        let is_whole = self.selects_all(subscripts);
        match self.core.store.view_collection(*slot).filter(|_| is_whole && !parameter.has('t'))? {
            View::Array(array) => Some(array.len()),
            View::Table(table) if !(parameter.has('k') && parameter.has('v')) => Some(table.len()),
            _ => None,
        }
    }

    /// The value after the subscripts, or none if it is unset.
    #[inline]
    fn look_up(
        &mut self,
        origin: Origin,
        subscripts: &[Subscript],
        parameter: &Parameter,
    ) -> Result<Option<Expanded>> {
        let (mut value, rest) = match origin {
            Origin::Value(value) => (value, subscripts),
            Origin::Variable(slot) if self.core.store.view_collection(slot).is_some() => (
                self.in_collection(slot, subscripts.first(), parameter)?,
                subscripts.get(1..).unwrap_or_default(),
            ),
            Origin::Variable(slot) => {
                (self.core.store.expansion(slot, self.core.options).map(Expanded::One), subscripts)
            }
        };
        for subscript in rest {
            value = match value {
                Some(value) => self.in_value(value, subscript)?,
                None => None,
            };
        }
        Ok(value)
    }

    /// Applies the first subscript to an array or a table where it lies.
    fn in_collection(
        &mut self,
        slot: Slot,
        subscript: Option<&Subscript>,
        parameter: &Parameter,
    ) -> Result<Option<Expanded>> {
        let is_table = self.is_associative(slot);
        let wants_keys = parameter.has('k') && !parameter.has('v');
        match subscript {
            None if self.counts_from_zero()
                && !is_table
                && !matches!(parameter.subject, Subject::Arguments { .. }) =>
            {
                self.selected(slot, &Selector::Index(Index::new(1, None, Options::default())))
            }
            None | Some(Subscript::All { .. }) if is_table => {
                Ok(Some(Expanded::Many(listed(self.entries(slot)?, parameter, false))))
            }
            None | Some(Subscript::All { .. }) => {
                Ok(Some(Expanded::Many(self.elements_of(slot)?.into())))
            }
            Some(Subscript::Search { flags, pattern }) if is_table && &**flags != "e" => {
                let by_key = flags.contains(['i', 'I']);
                let mut found = Vec::new();
                for (key, value) in self.entries(slot)? {
                    if self.is_wanted(flags, pattern, if by_key { &key } else { &value })? {
                        found.push((key, value));
                    }
                }
                found.truncate(if flags.contains(['I', 'R']) { usize::MAX } else { 1 });
                Ok((!found.is_empty()).then(|| Expanded::Many(listed(found, parameter, by_key))))
            }
            Some(Subscript::Search { flags, pattern }) if !is_table => {
                let items = self.elements_of(slot)?;
                let wants_index = wants_keys || flags.contains(['i', 'I']) && !parameter.has('v');
                self.found_in_list(items, flags, pattern, wants_index)
            }
            Some(subscript) => {
                let selector = self.selector_for(slot, subscript)?;
                Ok(self.selected(slot, &selector)?.map(|value| match selector {
                    Selector::Key(key) if wants_keys => Expanded::One(key),
                    Selector::Index(index) if wants_keys && !index.is_range() => {
                        let length = self.core.store.array(slot).map_or(0, Array::len);
                        Expanded::One(self.as_index(index.elements(length).end))
                    }
                    _ => value,
                }))
            }
        }
    }

    fn entries(&mut self, slot: Slot) -> Result<Vec<(Scalar, Scalar)>> {
        let View::Table(table) = self.core.store.view(slot) else { return Ok(Vec::new()) };
        let entries =
            table.listed().into_iter().map(|(key, value)| (key.clone(), value.clone())).collect();
        self.borrow(Table::size_for(table.len()) / 2).map(|()| entries)
    }

    fn selected(&mut self, slot: Slot, selector: &Selector) -> Result<Option<Expanded>> {
        Ok(match (self.core.store.view(slot), selector) {
            (View::Table(table), Selector::Key(key)) => table.get(key).cloned().map(Expanded::One),
            (View::Array(array), Selector::Index(index)) if index.is_range() => {
                Some(Expanded::Many(self.copied(slot, index.elements(array.len()))?.into()))
            }
            (View::Array(array), Selector::Index(index)) => {
                index.elements(array.len()).next().and_then(|at| array.get(at)).map(Expanded::One)
            }
            _ => self.element(slot, selector)?.map(Expanded::One),
        })
    }

    /// Applies a subscript to a value that is already in hand.
    fn in_value(&mut self, value: Expanded, subscript: &Subscript) -> Result<Option<Expanded>> {
        Ok(match (subscript, value) {
            (Subscript::All { .. } | Subscript::Other(_), value) => Some(value),
            (Subscript::Range(first, last), Expanded::One(value)) => {
                let (index, text) = (self.index_of(first, last.as_ref())?, value.text());
                Some(Expanded::One(text[index.characters(&text)].into()))
            }
            (Subscript::Range(first, last), Expanded::Many(Many { mut items, .. })) => {
                let index = self.index_of(first, last.as_ref())?;
                let mut chosen = items.drain(index.elements(items.len()));
                if index.is_range() {
                    Some(Expanded::Many(chosen.collect::<Vec<_>>().into()))
                } else {
                    chosen.next().map(Expanded::One)
                }
            }
            (Subscript::Search { flags, pattern }, Expanded::Many(many)) => {
                self.found_in_list(many.items, flags, pattern, flags.contains(['i', 'I']))?
            }
            (Subscript::Search { flags, pattern }, Expanded::One(value)) => {
                Some(Expanded::One(self.found_in_text(&value.text(), flags, pattern)?))
            }
        })
    }

    fn is_wanted(&mut self, flags: &str, pattern: &PatternWord, item: &Scalar) -> Result<bool> {
        if flags.contains('e') {
            Ok(self.expand_scalar(&pattern.word)? == *item)
        } else {
            self.matches(pattern, item)
        }
    }

    /// The position, from 1, of the first match or the last. If there is none, it is one past
    /// the end for a search forward, and 0 for a search backward.
    pub(in crate::script) fn search_list(
        &mut self,
        items: &[Scalar],
        flags: &str,
        pattern: &PatternWord,
    ) -> Result<usize> {
        let backward = flags.contains(['I', 'R']);
        for step in 0..items.len() {
            let at = if backward { items.len() - 1 - step } else { step };
            if self.is_wanted(flags, pattern, &items[at])? {
                return Ok(at + 1);
            }
        }
        Ok(if backward { 0 } else { items.len() + 1 })
    }

    fn found_in_list(
        &mut self,
        items: Vec<Scalar>,
        flags: &str,
        pattern: &PatternWord,
        wants_index: bool,
    ) -> Result<Option<Expanded>> {
        let position = self.search_list(&items, flags, pattern)?;
        if wants_index {
            return Ok(Some(Expanded::One(self.as_index(position))));
        }
        Ok(position.checked_sub(1).and_then(|at| items.into_iter().nth(at)).map(Expanded::One))
    }

    fn found_in_text(&mut self, text: &str, flags: &str, pattern: &PatternWord) -> Result<Scalar> {
        let backward = flags.contains(['I', 'R']);
        let start = if flags.contains('e') || pattern.is_plain {
            let needle = self.expand_scalar(&pattern.word)?;
            if backward { text.rfind(&*needle.text()) } else { text.find(&*needle.text()) }
        } else {
            let pattern = self.pattern(pattern)?;
            let mut last = pattern.find(text, 0)?.map(|found| found.start);
            while let Some(from) = last
                .map(|at| text.ceil_char_boundary(at + 1))
                .filter(|&from| backward && from < text.len())
                && let Some(found) = pattern.find(text, from)?
            {
                self.core.tick()?;
                last = Some(found.start);
            }
            last
        };
        Ok(match start {
            _ if flags.contains(['r', 'R']) => {
                start.map_or("", |at| &text[at..][text::byte_range(&text[at..], 0..1)]).into()
            }
            None if backward => self.as_index(0),
            _ => self.as_index(text[..start.unwrap_or(text.len())].chars().count() + 1),
        })
    }

    fn as_index(&self, position: usize) -> Scalar {
        position.saturating_sub(self.counts_from_zero().into()).into()
    }
}

/// A table's values, or its keys or both as the flags `(k)` and `(v)` ask.
fn listed(entries: Vec<(Scalar, Scalar)>, parameter: &Parameter, keys_by_default: bool) -> Many {
    let keys = parameter.has('k') || keys_by_default && !parameter.has('v');
    let values = parameter.has('v') || !keys;
    let items =
        entries.into_iter().flat_map(|(key, value)| [keys.then_some(key), values.then_some(value)]);
    items.flatten().collect::<Vec<_>>().into()
}
