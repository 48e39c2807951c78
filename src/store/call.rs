//! What the store does for a call: a scope, with positional parameters and an `OPTIND` of its own.

use super::{Array, Cell, Content, Declaration, Level, Slot, Store, Type};

/// What a call has put aside of its caller's.
#[derive(Default)]
pub(super) struct Caller {
    /// Before the call is opened, and after it is closed, this has the call's own.
    arguments: Box<Array>,
    declared: Declaration,
    saved_at: Level,
    writable_at: Level,
    option_index: i64,
}

impl Store {
    /// The empty array that will be the next call's arguments.
    #[inline(always)]
    pub(crate) fn next_arguments(&mut self) -> (&mut Array, &[Cell]) {
        if self.scopes.calls == self.scopes.callers.len() {
            self.scopes.callers.push(Caller::default());
        }
        (&mut self.scopes.callers[self.scopes.calls].arguments, &self.cells)
    }

    /// Opens a call with [those](Self::next_arguments).
    #[inline(always)]
    pub(crate) fn open_call(&mut self) {
        self.open_scope();
        if self.array(Slot::ARGUMENTS).is_none() {
            self.make_arguments();
        }
        let level = self.level();
        let caller = &mut self.scopes.callers[self.scopes.calls];
        self.scopes.calls += 1;
        self.used += caller.arguments.size();

        let cells = &mut self.cells[..=Slot::OPTION_INDEX.index()];
        caller.option_index = cells[Slot::OPTION_INDEX.index()].replace_integer(1);
        caller.writable_at =
            std::mem::replace(&mut cells[Slot::ARGUMENTS.index()].takes_more, level);

        let variable = &mut self.variables[Slot::ARGUMENTS.index()];
        caller.declared = std::mem::replace(&mut variable.declared, Declaration::new(Type::Array));
        caller.saved_at = std::mem::replace(&mut variable.saved_at, level);
        if let Content::Array(arguments) = &mut variable.content {
            std::mem::swap(arguments, &mut caller.arguments);
        }
    }

    #[inline(always)]
    pub(crate) fn close_call(&mut self) {
        const LARGEST_KEPT: usize = 1 << 10;
        self.close_scope();
        if self.array(Slot::ARGUMENTS).is_none() {
            self.make_arguments();
        }
        self.scopes.calls -= 1;
        let caller = &mut self.scopes.callers[self.scopes.calls];

        let cells = &mut self.cells[..=Slot::OPTION_INDEX.index()];
        cells[Slot::OPTION_INDEX.index()].replace_integer(caller.option_index);
        cells[Slot::ARGUMENTS.index()].takes_more = caller.writable_at;

        let variable = &mut self.variables[Slot::ARGUMENTS.index()];
        (variable.declared, variable.saved_at) = (caller.declared, caller.saved_at);
        if let Content::Array(arguments) = &mut variable.content {
            std::mem::swap(arguments, &mut caller.arguments);
        }

        let size = caller.arguments.size();
        self.used -= size;
        if size > LARGEST_KEPT {
            *caller.arguments = Array::default();
        } else {
            caller.arguments.clear();
        }
    }

    /// `argv` is unset until something gives it a value, and can be unset again.
    #[cold]
    fn make_arguments(&mut self) {
        let array = Content::Array(Box::default());
        self.install(Slot::ARGUMENTS, Declaration::new(Type::Array), array, None);
    }
}
