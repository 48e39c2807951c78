//! Local variables and the arguments of calls. A local moves the variable of its name aside, and
//! the end of the scope moves it back, so that scope costs no look-up.

use super::change::{cell_for, empty};
use super::{Cell, Content, Declaration, Level, Slot, Sources, Special, Store, Variable};
use crate::error::Result;

#[derive(Default)]
pub(crate) struct Scopes {
    /// For each open scope, how many variables were hidden before it.
    starts: Vec<u32>,
    hidden: Vec<Hidden>,
    /// The contents of those that were more than a cell.
    contents: Vec<Content>,
    /// For each local `SECONDS`, the clock that it hides.
    clocks: Vec<Sources>,
    /// By depth of call. Those beyond `calls` are kept for their arrays.
    #[cfg(feature = "script")]
    pub(super) callers: Vec<super::call::Caller>,
    #[cfg(feature = "script")]
    pub(super) calls: usize,
}

/// A variable that a local hides. It is plain data, which is quick to move.
#[derive(Clone, Copy)]
struct Hidden {
    cell: Cell,
    slot: Slot,
    scope: u32,
    declared: Declaration,
    saved_at: Level,
    content: Kept,
}

#[derive(Clone, Copy)]
enum Kept {
    Unset,
    InCell,
    InContents,
    Clock,
}

impl Scopes {
    #[inline(always)]
    pub(super) fn depth(&self) -> u32 {
        self.starts.len() as u32
    }

    /// Moves a variable aside, leaving an empty scalar for the caller to declare.
    #[inline(always)]
    fn hide(&mut self, slot: Slot, cell: Cell, variable: &mut Variable) {
        let content = match variable.content {
            Content::InCell => Kept::InCell,
            _ => self.hide_content(&mut variable.content),
        };
        let Variable { scope, declared, saved_at, .. } = *variable;
        self.hidden.push(Hidden { cell, slot, scope, declared, saved_at, content });
        variable.scope = self.depth();
    }

    #[inline(never)]
    fn hide_content(&mut self, content: &mut Content) -> Kept {
        match std::mem::replace(content, Content::InCell) {
            Content::Special(Special::Seconds) => Kept::Clock,
            Content::Unset => Kept::Unset,
            content => {
                self.contents.push(content);
                Kept::InContents
            }
        }
    }

    /// `local name=value`, where that is a matter of moving the old variable aside or of assigning
    /// a number. The declaration has no attributes, and `value` may be empty.
    #[cfg(feature = "script")]
    #[inline(always)]
    pub(crate) fn try_local(
        &mut self,
        (slot, cell, variable): (Slot, &mut Cell, &mut Variable),
        declared: Declaration,
        value: Cell,
        level: Level,
    ) -> Option<()> {
        let (local, has_value) = (Cell::local(declared.ty, value, level), value.has_number());
        if variable.scope == self.depth() {
            let is_same =
                variable.declared == declared && matches!(variable.content, Content::InCell);
            return if is_same && has_value { cell.try_set(local.number()?, level) } else { None };
        }
        if matches!(variable.content, Content::Special(_))
            || self.hidden.len() == self.hidden.capacity()
        {
            return None;
        }
        self.hide(slot, *cell, variable);
        (*cell, variable.declared, variable.saved_at) = (local, declared, level);
        Some(())
    }
}

impl Store {
    /// How many scopes are open.
    #[inline]
    pub(crate) fn scope(&self) -> u32 {
        self.scopes.depth()
    }

    /// How many scopes were open when the variable was made local; 0 for a global.
    #[inline]
    pub(crate) fn scope_of(&self, slot: Slot) -> u32 {
        self.variables[slot.index()].scope
    }

    #[inline(always)]
    pub(crate) fn open_scope(&mut self) {
        self.scopes.starts.push(self.scopes.hidden.len() as u32);
    }

    /// Ends the innermost scope, if one was opened since the last checkpoint.
    pub(crate) fn close_own_scope(&mut self) {
        if self.scope() > self.undo.scopes_at_checkpoint() {
            self.close_scope();
        }
    }

    #[inline(always)]
    pub(super) fn close_scope(&mut self) {
        if let Some(start) = self.scopes.starts.pop() {
            self.restore_locals(start as usize);
        }
    }

    /// How many locals there are, in all scopes.
    pub(super) fn locals(&self) -> usize {
        self.scopes.hidden.len()
    }

    /// Goes back to when so many scopes were open, with so many locals.
    #[inline]
    pub(super) fn restore_scopes(&mut self, scopes: u32, locals: usize) {
        self.scopes.starts.truncate(scopes as usize);
        self.restore_locals(locals);
    }

    #[inline(always)]
    fn restore_locals(&mut self, kept: usize) {
        while self.scopes.hidden.len() > kept
            && let Some(Hidden { cell, slot, scope, declared, saved_at, content }) =
                self.scopes.hidden.pop()
        {
            self.cells[slot.index()] = cell;
            let variable = &mut self.variables[slot.index()];
            (variable.scope, variable.declared, variable.saved_at) = (scope, declared, saved_at);
            if !matches!((content, &variable.content), (Kept::InCell, Content::InCell)) {
                self.restore_content(slot, content);
            }
        }
    }

    #[inline(never)]
    fn restore_content(&mut self, slot: Slot, kept: Kept) {
        let content = match kept {
            Kept::Unset => Content::Unset,
            Kept::InCell => Content::InCell,
            Kept::InContents => self.scopes.contents.pop().unwrap_or_default(),
            Kept::Clock => {
                if let Some(clock) = self.scopes.clocks.pop() {
                    self.sources.get_mut().restore_clock(clock);
                }
                Content::Special(Special::Seconds)
            }
        };
        let local = std::mem::replace(&mut self.variables[slot.index()].content, content);
        self.release(local.size());
    }

    /// Hides the variable behind a new, empty one until the innermost scope ends.
    pub(crate) fn make_local(&mut self, slot: Slot, declared: Declaration) -> Result<()> {
        self.check_room(4 * size_of_val(self.scopes.hidden.as_slice()))?;
        let level = self.level();
        let variable = &mut self.variables[slot.index()];
        let (content, number) = match variable.content {
            // Each call has its own of these two already.
            #[cfg(feature = "script")]
            Content::Special(Special::OptionIndex) => {
                self.set_register(Slot::OPTION_INDEX, 0.into());
                return Ok(());
            }
            _ if slot == Slot::ARGUMENTS => return self.set_array(slot, Vec::new()),
            Content::Special(special) if declared.ty.is_numeric() => {
                (Content::Special(special), None)
            }
            _ => empty(declared.ty),
        };

        if matches!(variable.content, Content::Special(Special::Seconds)) {
            self.scopes.clocks.push(self.sources.get());
        }
        self.scopes.hide(slot, self.cells[slot.index()], variable);
        self.used += content.size();
        (variable.content, variable.declared, variable.saved_at) = (content, declared, level);
        self.cells[slot.index()] = cell_for(variable, number);
        Ok(())
    }
}
