//! Assignments and declarations.

use std::sync::Arc;

use super::ast::{Assigned, Assignment, Declare, Declared};
use super::source::Source;
use super::word::{Subscript, Word};
use super::{Flow, Interpreter, Unwind};
use crate::error::{Error, Result, Span, shorten};
use crate::number::Binary;
use crate::options::{Options, ZshOption};
use crate::store::{Array, Declaration, Flags, Index, Scalar, Slot, Type, View};
use crate::syntax::Hints;
use crate::text;
use crate::vm::{Initial, Selector, Typeset, pairs};

/// A declaration's argument once it is expanded.
enum Prepared<'a> {
    Variable(Slot, Option<Initial>),
    /// An assignment to an element, which declares nothing.
    Element(&'a Assignment),
    Word(Scalar),
}

impl Interpreter<'_> {
    pub(super) fn run_assignment(&mut self, assignment: &Assignment) -> Result<()> {
        let result = match (assignment.plain_word(), &assignment.subscript) {
            (Some(word), None) => {
                self.expand_scalar(word).and_then(|value| self.assign(assignment.slot, value))
            }
            _ => self.assign_in_part(assignment),
        };
        result.map_err(|error| error.at(assignment.span))
    }

    /// Appending, and assigning to elements or of lists.
    fn assign_in_part(&mut self, assignment: &Assignment) -> Result<()> {
        let Assignment { slot, appends, .. } = *assignment;
        let is_table = self.is_associative(slot);
        // `a+=([2]=x)` counts from the start of the array, not from its end.
        let extends = appends
            && !is_table
            && matches!(&assignment.value, Assigned::List(all) if all.iter().any(|(key, _)| key.is_some()));
        let start = if extends { self.elements_of(slot)? } else { Vec::new() };
        let value = self.expand_assigned(&assignment.value, is_table, start)?;
        let selector = match (&assignment.subscript, assignment.position) {
            (Some(subscript), _) => Some(self.selector_for(slot, subscript)?),
            (None, Some(position)) => {
                Some(Selector::Index(Index::new(position as i64, None, Options::default())))
            }
            (None, None) => None,
        };
        match (selector, value) {
            (None, Initial::Scalar(value)) if appends => self.append(slot, value),
            (None, Initial::Scalar(value)) => self.assign(slot, value),
            (None, Initial::List(items)) if appends && !extends => self.append_list(slot, items),
            (None, Initial::List(items)) => self.assign_list(slot, items),
            (Some(selector), Initial::Scalar(value)) if appends => {
                let old = self.element(slot, &selector)?.unwrap_or_default();
                let joined = self.join([old, value].into_iter(), "")?;
                self.assign_element(slot, &selector, joined)
            }
            (Some(selector), Initial::Scalar(value)) => self.assign_element(slot, &selector, value),
            (Some(Selector::Index(index)), Initial::List(items))
                if self.core.store.type_of(slot).is_none_or(|ty| ty == Type::Array) =>
            {
                let store = &mut self.core.store;
                let range = index
                    .to_replace(store.array(slot).map_or(0, Array::len), || store.name(slot))?;
                store.splice(slot, if appends { range.end..range.end } else { range }, &items)
            }
            (Some(_), Initial::List(_)) => Err(Error::syntax(format!(
                "{}: attempt to assign array value to non-array",
                shorten(self.core.store.name(slot))
            ))),
        }
    }

    /// Expands the right side of an assignment. A list's items are added to `items`.
    #[inline]
    fn expand_assigned(
        &mut self,
        value: &Assigned,
        is_table: bool,
        mut items: Vec<Scalar>,
    ) -> Result<Initial> {
        let elements = match value {
            Assigned::Word(word) => return self.expand_scalar(word).map(Initial::Scalar),
            Assigned::List(elements) => elements,
            Assigned::Other(_) => return Err(Error::unsupported("this construct")),
        };
        // Where the next item goes, once a key has said so.
        let mut next = None;
        for (key, word) in elements {
            match (key, next) {
                (None, None) => self.expand_fields(word, &mut items)?,
                (Some(key), _) if is_table => {
                    items.extend([self.expand_scalar(key)?, self.expand_scalar(word)?])
                }
                (Some(key), _) => {
                    let (position, value) = (self.position_for(key)?, self.expand_scalar(word)?);
                    next = Some(self.put_items(&mut items, position, vec![value])?);
                }
                (None, Some(position)) => {
                    let values = self.expand_words(std::slice::from_ref(word))?;
                    next = Some(self.put_items(&mut items, position, values)?);
                }
            }
        }
        Ok(Initial::List(items))
    }

    fn position_for(&mut self, key: &Word) -> Result<usize> {
        let key = self.expand_scalar(key)?;
        let index = Index::new(self.evaluate_word(&key)?.number.to_i64(), None, self.core.options);
        let bad = || {
            Error::syntax(format!(
                "bad subscript for direct array assignment: {}",
                shorten(&key.text())
            ))
        };
        index.for_host("").ok().and_then(|position| usize::try_from(position).ok()).ok_or_else(bad)
    }

    /// Overwrites items from `position` on, and returns the position after them.
    fn put_items(
        &mut self,
        items: &mut Vec<Scalar>,
        position: usize,
        values: Vec<Scalar>,
    ) -> Result<usize> {
        let end = position.saturating_add(values.len());
        self.borrow(end.saturating_sub(items.len()).saturating_mul(size_of::<Scalar>()))?;
        items.resize(end.max(items.len()), Scalar::Empty);
        items.splice(position..end, values);
        Ok(end)
    }

    pub(super) fn selector_for(&mut self, slot: Slot, subscript: &Subscript) -> Result<Selector> {
        match subscript {
            Subscript::Range(first, last) if self.is_associative(slot) => {
                self.key(first, last.as_ref()).map(Selector::Key)
            }
            Subscript::Range(first, last) => {
                self.index_of(first, last.as_ref()).map(Selector::Index)
            }
            Subscript::Other(_) => Err(Error::unsupported("this construct")),
            Subscript::All { separate } => {
                self.select(slot, &if *separate { "@" } else { "*" }.into())
            }
            Subscript::Search { flags, pattern }
                if self.is_associative(slot) && &**flags == "e" =>
            {
                self.expand_scalar(&pattern.word).map(Selector::Key)
            }
            Subscript::Search { flags, pattern } => match self.core.store.array(slot) {
                Some(_) => {
                    let items = self.elements_of(slot)?;
                    let position = self.search_list(&items, flags, pattern)?;
                    Ok(Selector::Index(Index::new(position as i64, None, Options::default())))
                }
                None => Err(Error::unsupported("assigning through subscript flags")),
            },
        }
    }

    /// `name+=value`: numbers add, arrays grow, and text is joined.
    fn append(&mut self, slot: Slot, value: Scalar) -> Result<()> {
        // A view of a text would share it, and so keep it from growing in place.
        let ty = self.core.store.type_of(slot).filter(|&ty| ty != Type::Scalar);
        match (ty, ty.map_or(View::Unset, |_| self.core.store.view(slot))) {
            (Some(ty), View::Scalar(old)) if ty.is_numeric() => {
                let more = self.evaluate_word(&value)?;
                let sum =
                    Binary::Add.apply(old.number().unwrap_or(0.into()), ty.convert(more.number))?;
                self.assign_number(
                    slot,
                    sum,
                    Hints { literal: more.literal_radix, ..Hints::default() },
                )
                .map(drop)
            }
            (_, View::Array(array)) if self.core.options.has(ZshOption::KshArrays) => {
                let joined =
                    self.join([array.get(0).unwrap_or_default(), value].into_iter(), "")?;
                self.assign(slot, joined)
            }
            (Some(Type::Array), _) => self.append_list(slot, vec![value]),
            _ => self.core.store.append_text(slot, &value.text()),
        }
    }

    fn append_list(&mut self, slot: Slot, mut items: Vec<Scalar>) -> Result<()> {
        let store = &mut self.core.store;
        match store.spelled(slot, self.core.options) {
            View::Table(_) => pairs(&items)?
                .try_for_each(|[key, value]| store.set_key(slot, key, Some(value.clone()))),
            View::Array(array) => store.splice(slot, array.len()..array.len(), &items),
            View::Scalar(first) => {
                items.insert(0, first);
                store.set_array(slot, items)
            }
            View::Unset => store.set_array(slot, items),
        }
    }

    /// Assigns to `name` or `name[subscript]`, as builtins take them.
    pub(super) fn assign_named(&mut self, name: &Scalar, value: Scalar) -> Result<()> {
        match self.reference(&name.text())? {
            (slot, Some(selector)) => self.assign_element(slot, &selector, value),
            (slot, None) => self.assign(slot, value),
        }
    }

    /// Reads `name`, `name[subscript]` or a parameter's number out of text.
    pub(super) fn reference(&mut self, text: &str) -> Result<(Slot, Option<Selector>)> {
        if let Ok(position @ 1..) = text.parse() {
            return Ok((
                Slot::ARGUMENTS,
                Some(Selector::Index(Index::new(position, None, Options::default()))),
            ));
        }
        let (name, rest) = text.split_at(text::name_length(text));
        let subscript = rest.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        if name.is_empty() || subscript.is_none() && !rest.is_empty() {
            return Err(Error::syntax(format!("not an identifier: {}", shorten(text))));
        }
        let slot = self.core.store.checked_slot(name)?;
        let Some(subscript) = subscript else { return Ok((slot, None)) };
        let subscript = self.expand_subscript(subscript)?;
        Ok((slot, Some(self.select(slot, &subscript)?)))
    }

    /// `NAME=value command`: the variables are as before once the command is done.
    pub(super) fn with_assignments(
        &mut self,
        assignments: &[Arc<Assignment>],
        command: impl FnOnce(&mut Self) -> Flow,
    ) -> Flow {
        let mut saved = Vec::new();
        let assigned = assignments.iter().try_for_each(|assignment| {
            let Assignment {
                slot,
                subscript: None,
                position: None,
                appends: false,
                ref value,
                span,
                ..
            } = **assignment
            else {
                return Err(Error::unsupported("this kind of assignment before a command")
                    .at(assignment.span));
            };
            let value = self.expand_assigned(value, false, Vec::new())?;
            let old = self
                .assignable(slot)
                .map_err(|error| error.at(span))?
                .filter(|old| old.ty.is_numeric())
                .unwrap_or_default();
            saved.push(self.core.store.set_aside(slot));
            self.core
                .store
                .declare(slot, Declaration { flags: old.flags.with(Flags::EXPORTED), ..old })?;
            match value {
                Initial::Scalar(value) => self.assign(slot, value),
                Initial::List(items) => self.assign_list(slot, items),
            }
        });
        let flow = assigned.map_err(Unwind::Error).and_then(|()| command(self));
        saved.into_iter().rev().for_each(|saved| self.core.store.restore(saved));
        flow
    }

    pub(super) fn run_declaration(
        &mut self,
        declare: &Declare,
        source: &Arc<Source>,
        span: Span,
    ) -> Flow {
        // All values are expanded before any variable is hidden: `local x=$x` copies the outer `x`.
        let mut prepared = Vec::with_capacity(declare.items.len());
        let mut typeset = declare.typeset;
        let mut flags_read = false;
        for item in &declare.items {
            if !flags_read && !matches!(item, Declared::Word(_)) {
                flags_read = true;
                if !self.read_typeset_flags(&mut typeset, &mut prepared, source, span)? {
                    return Ok(());
                }
            }
            match item {
                Declared::Name(slot) => prepared.push(Prepared::Variable(*slot, None)),
                Declared::Assignment(
                    assignment @ Assignment {
                        subscript: None, position: None, appends: false, ..
                    },
                ) => {
                    let is_table =
                        typeset.applied_to(self.core.store.declaration(assignment.slot)).ty
                            == Type::Association;
                    let value = self.expand_assigned(&assignment.value, is_table, Vec::new())?;
                    prepared.push(Prepared::Variable(assignment.slot, Some(value)));
                }
                Declared::Assignment(Assignment { appends: true, slot, .. }) => {
                    let name = shorten(self.core.store.name(*slot));
                    return Err(Error::syntax(format!("not valid in this context: {name}+")).into());
                }
                Declared::Assignment(assignment) => prepared.push(Prepared::Element(assignment)),
                Declared::Word(word) => prepared.extend(
                    self.expand_words(std::slice::from_ref(word))?.into_iter().map(Prepared::Word),
                ),
            }
        }
        if flags_read || self.read_typeset_flags(&mut typeset, &mut prepared, source, span)? {
            self.declare_all(&typeset, prepared, source, span)?;
        }
        Ok(())
    }

    /// Declares variables whose values, if they have any, the VM has put in slots.
    pub(super) fn declare_ready(
        &mut self,
        typeset: &Typeset,
        items: &[(Slot, Slot)],
        source: &Source,
        span: Span,
    ) -> Result<()> {
        let value =
            |slot| self.core.store.cell(slot).number().map(|number| Initial::Scalar(number.into()));
        let prepared = items
            .iter()
            .map(|&(variable, slot)| Prepared::Variable(variable, value(slot)))
            .collect();
        self.declare_all(typeset, prepared, source, span)
    }

    /// `typeset` and its kin, run with ordinary words.
    pub(super) fn declare_words(
        &mut self,
        mut typeset: Typeset,
        words: &[Scalar],
        source: &Source,
        span: Span,
    ) -> Result<()> {
        let mut prepared = words.iter().cloned().map(Prepared::Word).collect();
        if self.read_typeset_flags(&mut typeset, &mut prepared, source, span)? {
            self.declare_all(&typeset, prepared, source, span)?;
        }
        Ok(())
    }

    /// Takes the flags off the front of `words`. Returns false after reporting a bad one.
    #[inline]
    fn read_typeset_flags(
        &mut self,
        typeset: &mut Typeset,
        words: &mut Vec<Prepared<'_>>,
        source: &Source,
        span: Span,
    ) -> Result<bool> {
        if words.is_empty() {
            return Ok(true);
        }
        let texts: Vec<_> = words
            .iter()
            .map_while(
                |word| if let Prepared::Word(word) = word { Some(word.text()) } else { None },
            )
            .collect();
        match typeset.read_flags(&texts) {
            Ok(taken) => drop(words.drain(..taken)),
            Err(error) => return self.complain(error, 1, source, span).map(|()| false),
        }
        Ok(true)
    }

    #[inline]
    fn declare_all(
        &mut self,
        typeset: &Typeset,
        prepared: Vec<Prepared<'_>>,
        source: &Source,
        span: Span,
    ) -> Result<()> {
        if prepared.is_empty() {
            return Err(Error::unsupported("listing all variables"));
        }
        let mut failed = false;
        for item in prepared {
            let mut out = String::new();
            let result = match item {
                Prepared::Variable(slot, value) => self.typeset(typeset, slot, value, &mut out),
                Prepared::Element(assignment) => self.run_assignment(assignment),
                Prepared::Word(word) => match word.text().split_once("]=") {
                    Some((name, value)) if !name.contains('=') => {
                        self.assign_named(&format!("{name}]").into(), value.into())
                    }
                    _ => self.typeset_word(typeset, &word.text(), &mut out),
                },
            };
            match result {
                Ok(()) if out.is_empty() => {}
                Ok(()) => self.print(1, &out)?,
                Err(error) if typeset.prints => {
                    self.complain(error, 1, source, span)?;
                    failed = true;
                }
                Err(error) => return Err(error),
            }
        }
        self.set_status(failed.into());
        Ok(())
    }
}
