//! Changes that are taken back: local variables when their scope ends, and everything a subshell
//! did when it ends. Both cost only as much as what was changed.

use std::ops::Range;

use super::change::{cell_for, empty};
use super::special::Sources;
use super::table::Entry;
use super::{
    Array, Cell, Content, Declaration, FROZEN, Level, LocalKind, Scalar, Slot, Store, Type,
    Variable,
};
use crate::error::Result;
use crate::limits::Limit;
use crate::number::Number;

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

    /// Opens a scope. If some of its locals exist already, `outer` is how many come before them.
    #[inline]
    pub(crate) fn open_scope(&mut self, outer: Option<usize>) {
        self.undo.scopes.push(outer.unwrap_or(self.undo.locals.len()));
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

    /// How many locals there are, in all scopes.
    #[inline]
    pub(crate) fn locals(&self) -> usize {
        self.undo.locals.len()
    }

    #[inline]
    pub(crate) fn restore_locals(&mut self, kept: usize) {
        while self.undo.locals.len() > kept
            && let Some(saved) = self.undo.locals.pop()
        {
            self.restore(saved);
        }
    }

    /// Makes a real local of one that has its cell already, in a scope that is yet to be opened.
    #[inline]
    pub(crate) fn adopt_local(
        &mut self,
        slot: Slot,
        kind: LocalKind,
        hidden: Cell,
        scopes_ahead: usize,
    ) {
        let (saved_at, scope) = (self.level(), self.scope() + scopes_ahead as u32);
        let local =
            Variable { content: Content::InCell, declared: kind.declaration(), saved_at, scope };
        let variable = std::mem::replace(&mut self.variables[slot.index()], local);
        self.undo.locals.push(Saved { slot, cell: hidden, variable });
    }

    /// `local name=value`, if that is a matter of a cell. Says whether it was.
    #[inline]
    pub(crate) fn try_local(&mut self, slot: Slot, kind: LocalKind, value: Cell) -> bool {
        let (level, old) = (self.level(), &self.variables[slot.index()]);
        if old.scope == self.scope() {
            let is_same = old.declared == kind.declaration() && self.is_set(slot);
            return is_same && value.number().is_some_and(|number| self.try_set(slot, number));
        }
        let fits =
            !matches!(old.content, Content::Special(_)) && self.has_room_for_locals().is_ok();
        if fits {
            let hidden = std::mem::replace(&mut self.cells[slot.index()], kind.cell(value, level));
            self.adopt_local(slot, kind, hidden, 0);
        }
        fits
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
        let items = if let Array::Mixed { items, .. } = std::mem::take(&mut *array) {
            items
        } else {
            Vec::new()
        };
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
    /// Once a subshell has made as many records as there are elements, a copy is cheaper.
    #[inline]
    pub(super) fn before_edit(&mut self, slot: Slot) -> Result<bool> {
        let variable = &self.variables[slot.index()];
        if !self.is_outside_subshell(variable) {
            return Ok(false);
        }
        let made =
            self.undo.records.len() - self.undo.checkpoints.last().map_or(0, |last| last.records);
        if made * size_of::<Record>() < variable.content.size() {
            return Ok(true);
        }
        self.copy_for_subshell(slot).map(|()| false)
    }

    fn copy_for_subshell(&mut self, slot: Slot) -> Result<()> {
        self.declare(slot, self.variables[slot.index()].declared)
    }

    /// What will take back the replacing of `range` with `count` elements.
    #[inline]
    pub(super) fn before_splice(
        &mut self,
        slot: Slot,
        range: &Range<usize>,
        count: usize,
    ) -> Result<Option<Record>> {
        if !self.before_edit(slot)? {
            return Ok(None);
        }
        if range.len() > 1 {
            return self.copy_for_subshell(slot).map(|()| None);
        }
        Ok(self.array(slot).map(|array| {
            let start = range.start.min(array.len());
            let old = array.slice(start..range.end.min(array.len())).collect();
            Record::Elements { slot, range: start..range.start.saturating_add(count), old }
        }))
    }

    #[inline]
    pub(super) fn record(&mut self, record: Option<Record>) {
        self.undo.records.extend(record);
    }

    pub(super) fn record_key(&mut self, slot: Slot, key: &Scalar, old: Option<Entry>) {
        self.record(Some(Record::Key { slot, key: key.clone(), old }));
    }

    /// Starts a subshell: all changes from now on are taken back by [`roll_back`](Self::roll_back).
    pub(crate) fn checkpoint(&mut self) -> Result<()> {
        if self.level() + 1 == FROZEN {
            return Err(self.limits.exceeded(Limit::Recursion));
        }
        let Undo { records, locals, scopes, checkpoints, .. } = &mut self.undo;
        let (records, locals, scopes) = (records.len(), locals.len(), scopes.len());
        checkpoints.push(Checkpoint { records, locals, scopes, sources: self.sources.get() });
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
