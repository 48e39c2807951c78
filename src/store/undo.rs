//! Changes that are taken back: local variables when their scope ends, and everything a subshell
//! did when it ends. Both cost only as much as what was changed.

use std::ops::Range;

use super::change::{cell_for, empty};
use super::special::Sources;
use super::table::Entry;
use super::{
    Array, Cell, Content, Declaration, FROZEN, Level, Scalar, Slot, Special, Store, Type, Value,
    Variable,
};
use crate::error::Result;
use crate::limits::Limit;
use crate::number::Number;
use crate::syntax::literal;

/// A variable that was moved aside. Its memory is still counted.
pub(crate) struct Saved {
    slot: Slot,
    cell: Cell,
    variable: Variable,
}

/// How to take back one change made in a subshell.
pub(super) enum Record {
    Whole(Saved),
    /// Put `old` in place of `range`.
    Elements {
        slot: Slot,
        range: Range<usize>,
        old: Vec<Scalar>,
    },
    Key {
        slot: Slot,
        key: Scalar,
        old: Option<Entry>,
    },
}

/// Where a subshell began.
struct Checkpoint {
    records: usize,
    locals: usize,
    scopes: usize,
    sources: Sources,
    /// Roughly the bytes in its records of elements and keys.
    recorded: usize,
}

#[derive(Default)]
pub(super) struct Undo {
    locals: Vec<Saved>,
    /// For each open scope, how many locals there were before it.
    scopes: Vec<usize>,
    records: Vec<Record>,
    checkpoints: Vec<Checkpoint>,
    #[allow(clippy::vec_box, reason = "the boxes are what is being saved for reuse")]
    spare_arrays: Vec<Box<Array>>,
}

impl Store {
    #[inline]
    pub(crate) fn level(&self) -> Level {
        self.undo.checkpoints.len() as Level + 1
    }

    /// How many scopes are open.
    #[inline]
    pub(crate) fn scope(&self) -> u32 {
        self.undo.scopes.len() as u32
    }

    /// How many scopes were open when the variable was made local; 0 for a global.
    #[inline]
    pub(crate) fn scope_of(&self, slot: Slot) -> u32 {
        self.variables[slot.index()].scope
    }

    #[inline]
    pub(crate) fn open_scope(&mut self) {
        self.undo.scopes.push(self.undo.locals.len());
    }

    /// Ends the innermost scope, if one was opened since the last checkpoint.
    #[inline]
    pub(crate) fn close_scope(&mut self) {
        if self.undo.scopes.len() > self.undo.checkpoints.last().map_or(0, |last| last.scopes)
            && let Some(locals) = self.undo.scopes.pop()
        {
            self.restore_locals(locals);
        }
    }

    #[inline]
    fn restore_locals(&mut self, kept: usize) {
        while self.undo.locals.len() > kept
            && let Some(saved) = self.undo.locals.pop()
        {
            self.restore(saved);
        }
    }

    /// `local name=number` for a variable with no attributes, where that is a matter of moving
    /// the old one aside or of assigning. Says whether it was.
    #[inline]
    pub(crate) fn try_local(
        &mut self,
        slot: Slot,
        declared: Declaration,
        number: Option<Number>,
    ) -> bool {
        let (level, scope) = (self.level(), self.scope());
        let old = &mut self.variables[slot.index()];
        if old.scope == scope {
            let is_same = old.declared == declared && !matches!(old.content, Content::Unset);
            return is_same && number.is_some_and(|number| self.try_set(slot, number));
        }
        let is_special = matches!(old.content, Content::Special(_)) || slot == Slot::ARGUMENTS;
        if is_special || self.undo.locals.len() == self.undo.locals.capacity() {
            return false;
        }

        let number = match declared.ty {
            Type::Scalar => number,
            ty => Some(ty.convert(number.unwrap_or(Number::ZERO))),
        };
        let local = Variable { content: Content::InCell, declared, saved_at: level, scope };
        let variable = std::mem::replace(old, local);
        let cell = Cell::plain(declared.ty, number, level);
        let cell = std::mem::replace(&mut self.cells[slot.index()], cell);
        self.undo.locals.push(Saved { slot, cell, variable });
        true
    }

    #[inline]
    fn has_room_for_locals(&self) -> Result<()> {
        self.check_room(2 * size_of_val(self.undo.locals.as_slice()))
    }

    /// Hides the variable behind a new, empty one until the innermost scope ends.
    #[inline]
    pub(crate) fn make_local(&mut self, slot: Slot, declared: Declaration) -> Result<()> {
        self.has_room_for_locals()?;
        let (content, number) = match self.variables[slot.index()].content {
            // Each call has its own already.
            Content::Special(Special::OptionIndex) => {
                self.set_register(Slot::OPTION_INDEX, Number::ZERO);
                return Ok(());
            }
            _ if slot == Slot::ARGUMENTS => return self.set_array(slot, Vec::new()),
            Content::Special(special) if declared.ty.is_numeric() => {
                (Content::Special(special), None)
            }
            _ => empty(declared.ty),
        };
        let variable = Variable { content, declared, saved_at: self.level(), scope: self.scope() };
        let saved = self.exchange(slot, variable, number);
        self.undo.locals.push(saved);
        Ok(())
    }

    /// Moves a variable aside, leaving it unset until it is [restored](Self::restore).
    pub(crate) fn set_aside(&mut self, slot: Slot) -> Saved {
        let variable =
            Variable { saved_at: self.level(), scope: self.scope_of(slot), ..Variable::default() };
        self.exchange(slot, variable, None)
    }

    /// Puts a host's variable in place of the store's, as a global that has been there since `level`.
    pub(crate) fn import(
        &mut self,
        slot: Slot,
        declared: Option<Declaration>,
        value: Option<Value>,
        level: Level,
    ) -> Result<Saved> {
        let mut declared = declared.unwrap_or_default();
        let saved_at = if value.is_some() { level } else { 0 };
        let (content, number) = match value {
            None => (Content::Unset, None),
            Some(Value::Array(items)) => {
                declared.ty = Type::Array;
                let array = Array::new(items.into_iter().map(Value::into_scalar).collect());
                (Content::Array(Box::new(array)), None)
            }
            Some(Value::Association(pairs)) => {
                declared.ty = Type::Association;
                let pairs = pairs.into_iter().map(|(key, value)| (key.into(), value.into_scalar()));
                (Content::Table(Box::new(pairs.collect())), None)
            }
            Some(scalar) => {
                let scalar = scalar.into_scalar();
                let number =
                    scalar.number().or_else(|| Some(literal::alone(&scalar.text())?.value));
                match (declared.ty, number, scalar) {
                    (ty, Some(number), _) if ty.is_numeric() => {
                        (Content::InCell, Some(ty.convert(number)))
                    }
                    (ty, _, Scalar::Empty) => empty(ty),
                    (_, _, scalar) => {
                        declared.ty = Type::Scalar;
                        let number = scalar.number();
                        (
                            if let Scalar::Text(text) = scalar {
                                Content::Text(text)
                            } else {
                                Content::InCell
                            },
                            number,
                        )
                    }
                }
            }
        };
        self.check_room(content.size())?;
        Ok(self.exchange(slot, Variable { content, declared, saved_at, scope: 0 }, number))
    }

    /// Makes `items` the positional parameters, until they are [taken back](Self::end_arguments).
    #[inline]
    pub(crate) fn begin_arguments(&mut self, items: Vec<Scalar>) -> Result<Saved> {
        let mut array = self.undo.spare_arrays.pop().unwrap_or_default();
        *array = Array::mixed(items);
        let content = Content::Array(array);
        self.check_room(content.size())?;
        let declared = Declaration::new(Type::Array);
        let variable = Variable { content, declared, saved_at: self.level(), scope: 0 };
        Ok(self.exchange(Slot::ARGUMENTS, variable, None))
    }

    /// Restores the caller's positional parameters, and returns a vector to use again.
    #[inline]
    pub(crate) fn end_arguments(&mut self, saved: Saved) -> Vec<Scalar> {
        let Content::Array(mut array) = self.swap_back(saved).content else { return Vec::new() };
        let items = array.take_buffer();
        self.undo.spare_arrays.push(array);
        items
    }

    #[inline]
    pub(super) fn exchange(
        &mut self,
        slot: Slot,
        variable: Variable,
        number: Option<Number>,
    ) -> Saved {
        self.used += variable.content.size();
        let cell = std::mem::replace(&mut self.cells[slot.index()], cell_for(&variable, number));
        Saved {
            slot,
            cell,
            variable: std::mem::replace(&mut self.variables[slot.index()], variable),
        }
    }

    /// Puts a variable back, in place of the one that stood in for it.
    #[inline]
    pub(crate) fn restore(&mut self, saved: Saved) {
        self.swap_back(saved);
    }

    #[inline]
    fn swap_back(&mut self, saved: Saved) -> Variable {
        self.cells[saved.slot.index()] = saved.cell;
        let stand_in = std::mem::replace(&mut self.variables[saved.slot.index()], saved.variable);
        self.release(stand_in.content.size());
        stand_in
    }

    /// Drops a value that was replaced, unless a subshell will need it back.
    #[inline]
    pub(super) fn retire(&mut self, old: Saved) {
        if self.is_outside_subshell(&old.variable) {
            self.undo.records.push(Record::Whole(old));
        } else {
            self.release(old.variable.content.size());
        }
    }

    #[inline]
    fn is_outside_subshell(&self, variable: &Variable) -> bool {
        !self.undo.checkpoints.is_empty() && variable.saved_at < self.level()
    }

    /// Readies an array or table for a change in place, and says whether that must be recorded.
    /// Once a subshell's records are as large as the variable, a copy is cheaper.
    #[inline]
    pub(super) fn before_edit(&mut self, slot: Slot) -> Result<bool> {
        let variable = &self.variables[slot.index()];
        if !self.is_outside_subshell(variable) {
            return Ok(false);
        }
        let recorded = self.undo.checkpoints.last().map_or(0, |last| last.recorded);
        if recorded < variable.content.size() {
            return Ok(true);
        }
        self.install_copy(slot, variable.declared)?;
        Ok(false)
    }

    /// Notes how to take back a change in place.
    pub(super) fn record(&mut self, record: Record) {
        let size = match &record {
            Record::Whole(_) => 0,
            Record::Elements { old, .. } => {
                old.iter().map(|item| size_of::<Scalar>() + item.heap_size()).sum()
            }
            Record::Key { key, old, .. } => {
                key.heap_size() + old.as_ref().map_or(0, Entry::heap_size)
            }
        };
        if let Some(checkpoint) = self.undo.checkpoints.last_mut() {
            checkpoint.recorded += size_of::<Record>() + size;
        }
        self.undo.records.push(record);
    }

    /// Starts a subshell: all changes from now on are taken back by [`roll_back`](Self::roll_back).
    pub(crate) fn checkpoint(&mut self) -> Result<()> {
        if self.level() + 1 == FROZEN {
            return Err(self.limits.exceeded(Limit::Recursion));
        }
        let Undo { records, locals, scopes, checkpoints, .. } = &mut self.undo;
        let (records, locals, scopes) = (records.len(), locals.len(), scopes.len());
        let sources = self.sources.get();
        checkpoints.push(Checkpoint { records, locals, scopes, sources, recorded: 0 });
        Ok(())
    }

    pub(crate) fn roll_back(&mut self) {
        let Some(checkpoint) = self.undo.checkpoints.pop() else { return };
        self.undo.scopes.truncate(checkpoint.scopes);
        self.restore_locals(checkpoint.locals);
        self.sources.set(checkpoint.sources);
        while self.undo.records.len() > checkpoint.records
            && let Some(record) = self.undo.records.pop()
        {
            match record {
                Record::Whole(saved) => self.restore(saved),
                Record::Elements { slot, range, old } => self.take_back(slot, |content| {
                    if let Content::Array(array) = content {
                        array.splice(range, &old, isize::MAX as usize);
                    }
                }),
                Record::Key { slot, key, old } => self.take_back(slot, |content| {
                    if let Content::Table(table) = content {
                        table.restore(&key, old);
                    }
                }),
            }
        }
    }

    fn take_back(&mut self, slot: Slot, edit: impl FnOnce(&mut Content)) {
        let content = &mut self.variables[slot.index()].content;
        self.used -= content.size();
        edit(content);
        self.used += content.size();
    }
}
