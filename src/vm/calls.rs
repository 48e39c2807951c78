//! Calls of a script's functions that the fast loop makes by itself.
//!
//! Such a call is light: it has a place to return to, and cells for its arguments and locals, and
//! nothing else of the shell's. That is enough while the function does only what the fast loop can.
//! The moment it needs more, the shell adopts the open calls, outermost first, and makes each real.

use crate::store::{Cell, Level, LocalKind, Scalar, Slot, Store};

#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The function that was called.
    pub(super) function: Slot,
    /// The address, in the caller, of the `Yield` that would have made the call.
    pub(super) call: u32,
    /// How many locals and arguments there were before it.
    locals: u32,
    arguments: u32,
}

/// A local that has taken its variable's cell, and that the rest of the store does not know of.
#[derive(Clone, Copy)]
struct Local {
    hidden: Cell,
    slot: Slot,
    kind: LocalKind,
}

#[derive(Default)]
pub(crate) struct Calls {
    pub(super) frames: Vec<Frame>,
    locals: Vec<Local>,
    arguments: Vec<Cell>,
    /// Where the innermost function stopped, and how many calls the shell has adopted since.
    stopped_at: usize,
    adopted: usize,
}

impl Calls {
    #[inline(always)]
    pub(super) fn enter(
        &mut self,
        function: Slot,
        call: usize,
        arguments: &[Slot],
        cells: &[Cell],
    ) {
        let (locals, before) = (self.locals.len() as u32, self.arguments.len() as u32);
        self.frames.push(Frame { function, call: call as u32, locals, arguments: before });
        for argument in arguments {
            self.arguments.push(cells[argument.index()]);
        }
    }

    #[inline(always)]
    pub(super) fn leave(&mut self, cells: &mut [Cell]) -> Option<Frame> {
        let frame = self.frames.pop()?;
        for local in &self.locals[frame.locals as usize..] {
            cells[local.slot.index()] = local.hidden;
        }
        self.locals.truncate(frame.locals as usize);
        self.arguments.truncate(frame.arguments as usize);
        Some(frame)
    }

    /// The innermost call's arguments, if a call is open.
    #[inline(always)]
    pub(super) fn arguments(&self) -> Option<&[Cell]> {
        self.arguments.get(self.frames.last()?.arguments as usize..)
    }

    /// Gives the innermost call a local, or assigns the one it has of that name and kind.
    #[inline(always)]
    pub(super) fn declare(
        &mut self,
        slot: Slot,
        kind: LocalKind,
        value: Cell,
        cell: &mut Cell,
        level: Level,
    ) -> Option<()> {
        const MOST_TO_SEARCH: usize = 64;
        match self
            .locals
            .get(self.frames.last()?.locals as usize..)
            .filter(|own| own.len() < MOST_TO_SEARCH)?
            .iter()
            .find(|local| local.slot == slot)
        {
            Some(local) => _ = value.number().filter(|_| local.kind == kind)?,
            None => self.locals.push(Local { hidden: *cell, slot, kind }),
        }
        *cell = kind.cell(value, level);
        Some(())
    }

    /// Notes where the fast loop stopped, and returns where the code that it began with stands.
    /// The locals of open calls become real ones.
    #[inline(always)]
    pub(super) fn stop_at(&mut self, pc: usize, store: &mut Store) -> usize {
        let Some(outermost) = self.frames.first().map(|frame| frame.call as usize) else {
            return pc;
        };
        self.stopped_at = pc;
        self.hand_over_locals(store);
        outermost
    }

    #[inline(never)]
    fn hand_over_locals(&mut self, store: &mut Store) {
        let (outer, mut locals) = (store.locals(), self.locals.drain(..).enumerate().peekable());
        for at in 0..self.frames.len() {
            let end = self.frames.get(at + 1).map_or(usize::MAX, |next| next.locals as usize);
            while let Some((_, Local { hidden, slot, kind })) =
                locals.next_if(|&(index, _)| index < end)
            {
                store.adopt_local(slot, kind, hidden, at + 1);
            }
            self.frames[at].locals += outer as u32;
        }
    }

    /// Where the code that the shell is about to run has to go on, if it is in the middle.
    #[inline]
    pub(super) fn take_up(&mut self) -> Option<usize> {
        if self.frames.is_empty() {
            return None;
        }
        let next = self.frames.get(self.adopted).map(|frame| frame.call as usize);
        if next.is_none() {
            self.abandon();
        }
        Some(next.unwrap_or(self.stopped_at))
    }

    /// Takes over the outermost open call: gives its arguments, and how many locals precede its own.
    #[inline]
    pub(crate) fn adopt(&mut self, arguments: &mut Vec<Scalar>) -> Option<usize> {
        let frame = *self.frames.get(self.adopted)?;
        self.adopted += 1;
        let end = self
            .frames
            .get(self.adopted)
            .map_or(self.arguments.len(), |next| next.arguments as usize);
        arguments.extend(
            self.arguments[frame.arguments as usize..end]
                .iter()
                .filter_map(Cell::number)
                .map(Scalar::from),
        );
        Some(frame.locals as usize)
    }

    /// Forgets the open calls, and says how many locals precede those of the ones not adopted.
    pub(crate) fn abandon(&mut self) -> Option<usize> {
        let locals = self.frames.get(self.adopted).map(|frame| frame.locals as usize);
        self.frames.clear();
        self.arguments.clear();
        self.adopted = 0;
        locals
    }
}
