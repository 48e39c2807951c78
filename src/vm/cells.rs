//! The store's cells as the fast loop sees them. Each method does its whole job or does nothing.

use super::op::{Immediate, Test, Three, Truth};
use crate::number::{Binary, Number, Unary};
use crate::store::{Accept, Cell, Level, Slot};

pub(super) struct Cells<'a> {
    cells: &'a mut [Cell],
    level: Level,
}

impl<'a> Cells<'a> {
    #[inline(always)]
    pub(super) fn new(cells: &'a mut [Cell], level: Level) -> Cells<'a> {
        Cells { cells, level }
    }

    /// A copy for a function that is not inlined, so that the loop's own need not be in memory.
    #[inline(always)]
    pub(super) fn reborrow(&mut self) -> Cells<'_> {
        Cells::new(self.cells, self.level)
    }

    #[inline(always)]
    pub(super) fn all(&mut self) -> &mut [Cell] {
        self.cells
    }

    #[inline(always)]
    pub(super) fn level(&self) -> Level {
        self.level
    }

    #[inline(always)]
    pub(super) fn set_level(&mut self, level: Level) {
        self.level = level;
    }

    #[inline(always)]
    pub(super) fn cell(&self, slot: Slot) -> Option<&Cell> {
        self.cells.get(slot.index())
    }

    #[inline(always)]
    pub(super) fn number(&self, slot: Slot) -> Option<Number> {
        self.cell(slot)?.number()
    }

    #[inline(always)]
    pub(super) fn set(&mut self, slot: Slot, number: Number) -> Option<()> {
        self.cells.get_mut(slot.index())?.try_set(number, self.level)
    }

    #[inline(always)]
    pub(super) fn assign(&mut self, slot: Slot, number: Number) -> Option<Number> {
        self.cells.get_mut(slot.index())?.try_assign(number, self.level)
    }

    // Here and below, the cases are spelt out so that each compiles to straight code for its types.
    #[inline(always)]
    pub(super) fn copy(&mut self, to: Slot, a: Slot) -> Option<Number> {
        let a = self.cell(a)?;
        match a.integer() {
            Some(n) => self.assign(to, n.into()),
            None => self.assign(to, a.float()?.into()),
        }
    }

    #[inline(always)]
    pub(super) fn assign_and_keep(
        &mut self,
        based: bool,
        to: Slot,
        variable: Slot,
        a: Slot,
    ) -> Option<()> {
        (!based || self.cell(variable)?.takes_more(self.level)).then_some(())?;
        let assigned = self.copy(variable, a)?;
        self.set(to, assigned)
    }

    #[inline(always)]
    pub(super) fn binary(&mut self, operator: Binary, three: &Three) -> Option<()> {
        let (a, b) = (self.cell(three.a)?, self.cell(three.b)?);
        if let Some((a, b)) = a.integers(b) {
            return self.set(three.to, operator.on_integers(a, b).ok()?);
        }
        let (a, b) = a.floats(b).or_else(|| a.as_float().zip(b.as_float()))?;
        self.set(three.to, operator.on_floats(a, b).ok()?)
    }

    #[inline(always)]
    pub(super) fn immediate(
        &mut self,
        operator: Binary,
        &Immediate { to, a, b }: &Immediate,
    ) -> Option<()> {
        let a = self.cell(a)?;
        match a.integer() {
            Some(a) => self.set(to, operator.on_integers(a, b.get().into()).ok()?),
            // That takes a call, which would cost the other ops their registers.
            None if operator == Binary::Remainder => None,
            None => self.set(to, operator.on_floats(a.float()?, b.get().into()).ok()?),
        }
    }

    #[inline(always)]
    pub(super) fn on_integers(&mut self, operator: Binary, three: &Three) -> Option<()> {
        let (a, b) = self.cell(three.a)?.integers(self.cell(three.b)?)?;
        self.set(three.to, operator.on_integers(a, b).ok()?)
    }

    #[inline(always)]
    pub(super) fn unary(&mut self, operator: Unary, to: Slot, a: Slot) -> Option<()> {
        let a = self.cell(a)?;
        match a.integer() {
            Some(n) => self.set(to, operator.apply(n.into())),
            None => self.set(to, operator.apply(a.float()?.into())),
        }
    }

    #[inline(always)]
    pub(super) fn truth(&self, truth: Truth, a: Slot) -> Option<bool> {
        let a = self.cell(a)?;
        Some(if let Some(n) = a.integer() { n != 0 } else { truth.of(a.float()?.into()) })
    }

    #[inline(never)]
    pub(super) fn any_binary(mut self, operator: Binary, three: &Three) -> Option<()> {
        self.set(three.to, operator.apply(self.number(three.a)?, self.number(three.b)?).ok()?)
    }

    #[inline(always)]
    pub(super) fn compare(&self, operator: Binary, test: &Test) -> Option<bool> {
        let (a, b) = (self.cell(test.a)?, self.cell(test.b)?);
        let truth = match a.integers(b) {
            Some((a, b)) => operator.on_integers(a, b),
            _ => operator.on_floats(a.as_float()?, b.as_float()?),
        };
        Some(truth.ok()?.is_true())
    }

    #[inline(always)]
    pub(super) fn admits(&self, accept: Accept, variable: Slot) -> bool {
        self.cell(variable).is_some_and(|cell| cell.is(accept))
    }

    #[inline(always)]
    pub(super) fn paste(
        &mut self,
        to: Slot,
        number: Option<Number>,
        accept: Accept,
    ) -> Option<Number> {
        match number? {
            Number::Integer(n) => self.assign(to, n.into()),
            Number::Float(x) => self.assign(to, (accept != Accept::Integer).then_some(x)?.into()),
        }
    }
}
