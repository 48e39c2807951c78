//! `$(function numbers...)`, as the fast loop tries it by itself.
//!
//! Such a capture is a bet that the function will assign only numbers, echo one and succeed. It
//! runs one subshell level up, where it can write only its locals and cells that are kept for it,
//! so it leaves no trace. If the loop meets anything it cannot do, the capture is dropped and the
//! shell makes it.

use crate::number::Number;
use crate::store::{Cell, Slot};

/// A function that has lost the bet this many times in a row is left to the shell.
const MOST_LOSSES: u8 = 4;

#[derive(Clone, Copy)]
pub(super) struct Capture {
    function: Slot,
    /// The address to go on from if the bet is lost.
    pub(super) retreat: usize,
    /// How many calls were open, and how many cells kept, before it.
    pub(super) calls: usize,
    kept: usize,
    pub(super) output: Option<Number>,
}

#[derive(Default)]
pub(super) struct Captures {
    pub(super) open: Vec<Capture>,
    /// Cells to put back: variables, and the temporaries of the commands that are waiting.
    kept: Vec<(Slot, Cell)>,
    /// By the slot of the function's name.
    losses: Vec<u8>,
}

impl Captures {
    /// Opens a capture, unless it is a bad bet.
    #[inline(always)]
    pub(super) fn begin(
        &mut self,
        function: Slot,
        retreat: usize,
        calls: usize,
        keep: &[Slot],
        cells: &[Cell],
    ) -> Option<()> {
        (self.losses.get(function.index()) != Some(&MOST_LOSSES)).then_some(())?;
        self.open.push(Capture { function, retreat, calls, kept: self.kept.len(), output: None });
        for &slot in keep {
            self.keep(slot, cells[slot.index()]);
        }
        Some(())
    }

    /// Has the innermost capture put a cell back when it ends.
    #[inline(always)]
    pub(super) fn keep(&mut self, slot: Slot, cell: Cell) {
        self.kept.push((slot, cell));
    }

    /// Closes the innermost capture.
    #[inline(always)]
    pub(super) fn end(&mut self, cells: &mut [Cell]) -> Option<Capture> {
        let capture = self.open.pop()?;
        for &(slot, cell) in &self.kept[capture.kept..] {
            cells[slot.index()] = cell;
        }
        self.kept.truncate(capture.kept);
        Some(capture)
    }

    /// Notes how a closed capture's bet went. One inside another shares the other's fate.
    #[inline(always)]
    pub(super) fn settle(&mut self, capture: &Capture, won: bool) {
        if self.open.is_empty() {
            let at = capture.function.index();
            if self.losses.len() <= at {
                self.losses.resize(at + 1, 0);
            }
            self.losses[at] = if won { 0 } else { self.losses[at] + 1 };
        }
    }
}
