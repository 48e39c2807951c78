//! What the fast loop needs besides ops and cells. It is kept apart, and the longer ops with it, so
//! that those two stay in the processor's registers.

use super::calls::Calls;
use super::captures::Captures;
use super::cells::Cells;
use super::code::Code;
use super::op::Op;
use crate::functions::Registry;
use crate::number::Number;
use crate::store::{Accept, Array, Cell, FROZEN, Level, LocalKind, Slot, Variable};

/// What the loop may assume about the run that it is part of.
pub(super) struct Terms<F> {
    pub(super) level: Level,
    /// How many more calls may be open at once.
    pub(super) calls_left: usize,
    /// The code of a script's function, if it can be entered as it stands.
    pub(super) routine: F,
}

pub(super) struct Rest<'a, 'c, F> {
    pub(super) root: &'c Code,
    pub(super) code: &'c Code,
    pub(super) variables: &'a mut [Variable],
    pub(super) functions: &'a Registry,
    pub(super) calls: &'a mut Calls,
    pub(super) captures: &'a mut Captures,
    /// The subscript of an array's first element.
    pub(super) origin: i64,
    pub(super) fuel: u32,
    pub(super) terms: Terms<F>,
}

impl<'c, F: Fn(Slot) -> Option<&'c Code>> Rest<'_, 'c, F> {
    #[inline(always)]
    pub(super) fn array(&self, slot: Slot) -> Option<&Array> {
        self.variables.get(slot.index())?.array()
    }

    /// A position from the start. A negative subscript comes out beyond any array's end.
    #[inline(always)]
    fn position(&self, cells: &Cells<'_>, index: Slot) -> Option<usize> {
        usize::try_from(cells.cell(index)?.integer()?.wrapping_sub(self.origin) as u64).ok()
    }

    #[inline(always)]
    pub(super) fn element(&self, cells: &Cells<'_>, array: Slot, index: Slot) -> Option<Number> {
        self.array(array)?.number(self.position(cells, index)?)
    }

    #[inline(always)]
    pub(super) fn set_element(
        &mut self,
        cells: &Cells<'_>,
        array: Slot,
        index: Slot,
        a: Slot,
    ) -> Option<()> {
        let (position, value) = (self.position(cells, index)?, cells.cell(a)?);
        cells.cell(array)?.takes_more(cells.level()).then_some(())?;
        self.variables.get_mut(array.index())?.array_mut()?.try_set(position, value)
    }

    #[inline(always)]
    pub(super) fn argument(&self, index: usize) -> Option<Number> {
        match self.calls.arguments() {
            Some(all) => all.get(index)?.number(),
            None => self.array(Slot::ARGUMENTS)?.number(index),
        }
    }

    /// Under `ksh_arrays`, `$#array` is the length of the first element, which is left to the shell.
    #[inline(never)]
    pub(super) fn length(&self, array: Slot) -> Option<i64> {
        let light = self.calls.arguments().filter(|_| array == Slot::ARGUMENTS).map(<[Cell]>::len);
        light
            .or_else(|| self.array(array).map(Array::len))
            .filter(|_| self.origin == 1)
            .map(|length| length as i64)
    }

    #[inline(never)]
    pub(super) fn local(
        &mut self,
        mut cells: Cells<'_>,
        kind: LocalKind,
        variable: Slot,
        a: Slot,
    ) -> Option<()> {
        self.variables.get(variable.index()).filter(|old| old.is_hidden_by_cell())?;
        let (value, level) = (*cells.cell(a)?, cells.level());
        self.calls.declare(variable, kind, value, cells.all().get_mut(variable.index())?, level)
    }

    /// Opens a call from the op that has `ops_left` after it, and makes the function's code current.
    #[inline(never)]
    pub(super) fn enter(
        &mut self,
        mut cells: Cells<'_>,
        function: Slot,
        (first, count): (u32, u32),
        ops_left: usize,
    ) -> Option<()> {
        let frames = &self.calls.frames;
        let recurses = frames.last().is_some_and(|frame| frame.function == function);
        let callee = if recurses { self.code } else { (self.terms.routine)(function)? };
        self.fuel = self.fuel.checked_sub(1).filter(|_| frames.len() < self.terms.calls_left)?;
        self.calls.enter(
            function,
            self.code.here() - ops_left,
            self.code.list(first, count),
            cells.all(),
        );
        self.code = callee;
        if !callee.globals.is_empty() && !self.captures.open.is_empty() {
            self.lend_globals(cells);
        }
        Some(())
    }

    /// Lets the current function assign its globals until the innermost capture ends.
    #[inline(never)]
    fn lend_globals(&mut self, mut cells: Cells<'_>) {
        let level = cells.level();
        for &slot in &self.code.globals {
            let cell = &mut cells.all()[slot.index()];
            if let Some(stand_in) = cell.stand_in(self.variables[slot.index()].is_unset(), level) {
                self.captures.keep(slot, std::mem::replace(cell, stand_in));
            }
        }
    }

    /// Closes the innermost call, and returns the ops that come after it.
    #[inline(never)]
    pub(super) fn leave(&mut self, cells: &mut [Cell]) -> Option<&'c [Op]> {
        let frame = self.calls.leave(cells)?;
        match self.calls.frames.last() {
            Some(outer) if outer.function == frame.function => {}
            outer => {
                self.code = outer
                    .and_then(|outer| (self.terms.routine)(outer.function))
                    .unwrap_or(self.root)
            }
        }
        Some(&self.code.ops[frame.call as usize + 1..])
    }

    /// Opens a capture from the op that has `ops_left` after it.
    #[inline(never)]
    pub(super) fn capture(
        &mut self,
        mut cells: Cells<'_>,
        function: Slot,
        separators: Slot,
        (first, count): (u32, u32),
        ops_left: usize,
    ) -> Option<()> {
        // The shell would count both the subshell and the call as a level of recursion.
        let calls = self.calls.frames.len();
        let has_room = calls + self.captures.open.len() + 2 < self.terms.calls_left;
        let splits_numbers = cells.number(separators).is_some()
            || self.variables.get(separators.index())?.text().is_some_and(|separators| {
                separators
                    .bytes()
                    .any(|byte| matches!(byte, b'0'..=b'9' | b'+' | b'-' | b'.' | b'e'))
            });
        (has_room && !splits_numbers && cells.level() < FROZEN - 1).then_some(())?;
        let (retreat, keep) = (self.code.here() - ops_left, self.code.list(first, count));
        self.captures.begin(function, retreat, calls, keep, cells.all())
    }

    #[inline(never)]
    pub(super) fn echo(&mut self, mut cells: Cells<'_>, a: Slot) -> Option<()> {
        let capture = self.captures.open.last_mut().filter(|it| it.output.is_none())?;
        // To `print`, `-Inf` is flags.
        capture.output = Some(cells.number(a).filter(|number| number.to_f64().is_finite())?);
        cells.set(Slot::STATUS, Number::ZERO)
    }

    /// Closes the innermost capture. If its bet is lost, returns the address to go on from.
    #[inline(never)]
    pub(super) fn paste_output(
        &mut self,
        mut cells: Cells<'_>,
        accept: Accept,
        to: Slot,
    ) -> Option<usize> {
        let capture = self.captures.end(cells.all())?;
        let won = cells.number(Slot::STATUS) == Some(Number::ZERO)
            && cells.paste(to, capture.output, accept).is_some();
        self.captures.settle(&capture, won);
        (!won).then_some(capture.retreat)
    }

    /// Takes back all open captures, and returns the address to go on from.
    #[cold]
    pub(super) fn drop_captures(&mut self, cells: &mut [Cell]) -> usize {
        let mut retreat = 0;
        while let Some(&capture) = self.captures.open.last() {
            while self.calls.frames.len() > capture.calls {
                self.calls.leave(cells);
            }
            self.captures.end(cells);
            self.captures.settle(&capture, false);
            retreat = capture.retreat;
        }
        retreat
    }
}
