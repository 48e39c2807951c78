//! The quick cases of actions. Those that take `next` give the address to go on from.
//!
//! Under `force_float`, `link` leaves out the ones whose words would be evaluated as floats.

use crate::number::{Binary, Number};
use crate::options::ZshOption;
use crate::script::instruction::{Edge, Ending, Instruction, LocalKind, LoopTest, Orderings, Then};
use crate::script::program::Program;
use crate::store::{Accept, Cell, Level, Scopes, Slot, Type, Variable};
use crate::vm::{Label, Quick, Test, Truth};

impl<const WARY: bool> Quick<'_, WARY> {
    #[inline(always)]
    fn set_status(&mut self, status: i64) {
        self.cells[Slot::STATUS.index()].replace_integer(status);
    }

    #[inline(always)]
    fn set_last_value(&mut self, value: Number) {
        self.cells[Slot::LAST_VALUE.index()].set(Some(value));
    }

    #[inline(always)]
    fn copy_last_value(&mut self, value: Cell) {
        self.cells[Slot::LAST_VALUE.index()].copy_number(value);
    }

    #[inline(always)]
    fn put(&mut self, register: Slot, number: Number) -> Option<()> {
        self.cells.get_mut(register.index())?.set(Some(number));
        Some(())
    }

    #[inline(always)]
    fn accepted(&self, slot: Slot, accept: Accept) -> Option<Cell> {
        self.cell(slot).filter(|cell| cell.is(accept)).copied()
    }

    #[inline(always)]
    pub(super) fn settle(
        &mut self,
        value: Option<bool>,
        status: Option<u8>,
        next: usize,
    ) -> Option<usize> {
        if let Some(value) = value {
            self.set_last_value(Number::from_truth(value));
        }
        if let Some(status) = status {
            self.set_status(status.into());
        }
        Some(next)
    }

    #[inline(always)]
    pub(super) fn succeed_if(&mut self, succeeds: bool, next: usize) -> Option<usize> {
        if succeeds {
            self.set_status(0);
        }
        Some(next)
    }

    #[inline(always)]
    pub(super) fn finish(&mut self, value: Slot, ending: Ending) -> Option<()> {
        let cell = *self.cell(value)?;
        match ending {
            Ending::Plain => {}
            Ending::Success => self.set_status(0),
            Ending::Tested | Ending::Command => {
                let is_true = self.truth(Truth::NotZero, value)?;
                if self.options.heed_failure() && ending == Ending::Command && !is_true {
                    return None;
                }
                self.set_status((!is_true).into());
            }
        }
        self.copy_last_value(cell);
        Some(())
    }

    /// Ends an expression whose last op has been done, perhaps straight into a variable.
    #[inline(always)]
    pub(super) fn end_with(
        &mut self,
        value: Slot,
        then: Then,
        next: usize,
        program: &Program,
    ) -> Option<usize> {
        let after = next + usize::from(then.skips);
        if self.finish(value, then.ending).is_some() {
            return Some(after);
        }
        // The command has failed, which is for the instruction that would have ended it.
        if let (Instruction::Finish { value: register, .. }, Some(&number)) =
            (program.instructions[after - 1], self.cell(value))
        {
            self.cells[register.index()].copy_number(number);
        }
        Some(after - 1)
    }

    #[inline(always)]
    pub(super) fn finish_and_jump(
        &mut self,
        value: Slot,
        when: bool,
        label: Label,
        next: usize,
    ) -> Option<usize> {
        let to = self.jump_if(self.truth(Truth::NotZero, value)? == when, label, next + 1)?;
        self.finish(value, Ending::Tested).and(Some(to))
    }

    #[inline(always)]
    pub(super) fn branch(
        &mut self,
        operator: Binary,
        edge: &Edge,
        test: &Test,
        next: usize,
    ) -> Option<usize> {
        if self.compare(operator, test)? == edge.when {
            let to = self.jump(test.label)?;
            let Some(value) = edge.value else { return Some(to) };
            self.settle(Some(value), edge.fails.map(u8::from), to)
        } else {
            let Some(other) = edge.value else { return Some(next) };
            self.settle(Some(!other), edge.fails.map(|_| other.into()), next + 2)
        }
    }

    #[inline(always)]
    pub(super) fn keep_status(&mut self, to: Slot) -> Option<()> {
        let status = self.cells[Slot::STATUS.index()];
        self.cells.get_mut(to.index())?.copy_number(status);
        Some(())
    }

    #[inline(always)]
    pub(super) fn load(&mut self, to: Slot, variable: Slot, accept: Accept) -> Option<()> {
        let value = self.accepted(variable, accept)?;
        self.cells.get_mut(to.index())?.copy_number(value);
        Some(())
    }

    #[inline(always)]
    pub(super) fn argument(&mut self, to: Slot, index: u32) -> Option<()> {
        match self.array(Slot::ARGUMENTS)?.number(index as usize)? {
            Number::Integer(n) => self.put(to, n.into()),
            Number::Float(x) => self.put(to, x.into()),
        }
    }

    /// Under `ksh_arrays`, `$#array` is the length of the first element.
    #[inline(always)]
    pub(super) fn length(&mut self, to: Slot, variable: Slot) -> Option<()> {
        let array = self.array(variable).filter(|_| !self.options.has(ZshOption::KshArrays))?;
        self.put(to, (array.len() as i64).into())
    }

    /// The subscript is arithmetic too, and so leaves the last value.
    #[inline(always)]
    pub(super) fn expand(&mut self, to: Slot, array: Slot, index: Slot) -> Option<()> {
        let subscript = self.accepted(index, Accept::Any)?.integer()?;
        match self.element(array, index)? {
            Number::Integer(n) => self.put(to, n.into())?,
            Number::Float(x) => self.put(to, x.into())?,
        }
        self.set_last_value(subscript.into());
        Some(())
    }

    #[inline(always)]
    pub(super) fn number(&self, register: Slot) -> Option<()> {
        self.cell(register).filter(|cell| cell.has_number()).map(drop)
    }

    #[inline(always)]
    pub(super) fn unsigned(&self, register: Slot) -> Option<()> {
        self.cell(register)?.number().filter(|number| !number.has_minus_sign()).map(drop)
    }

    /// With no text among the holes, none is pasted, so `2.50` can stand as its number.
    #[inline(always)]
    pub(super) fn paste(&mut self, to: Slot, variable: Slot, other: Slot) -> Option<()> {
        if other != to {
            self.number(other)?;
        }
        self.load(to, variable, Accept::Any)
    }

    #[inline(always)]
    pub(super) fn assign_word(&mut self, variable: Slot, value: Slot, records: bool) -> Option<()> {
        let number = self.accepted(value, Accept::Exact)?;
        let level = self.level;
        let cell = self.cells.get_mut(variable.index())?;
        let is_scalar = cell.takes_any_number(level);
        if is_scalar {
            cell.copy_number(number);
        } else {
            self.copy(variable, value)?;
        }
        if records || !is_scalar {
            self.copy_last_value(number);
        }
        Some(())
    }

    #[inline(always)]
    pub(super) fn assign_integer(&mut self, variable: Slot, value: Slot, adds: bool) -> Option<()> {
        let old = self.cell(variable).filter(|old| old.is_typed())?;
        let (old, value) = old.integers(&self.accepted(value, Accept::Any)?)?;
        self.set(variable, if adds { old.checked_add(value)? } else { value }.into())?;
        self.set_last_value(value.into());
        Some(())
    }

    #[inline(always)]
    pub(super) fn assign_element(&mut self, array: Slot, index: Slot, value: Slot) -> Option<()> {
        let subscript = self.accepted(index, Accept::Any)?.integer()?;
        self.accepted(value, Accept::Exact)?;
        self.set_element(array, index, value)?;
        self.set_last_value(subscript.into());
        Some(())
    }

    #[inline(always)]
    pub(super) fn local(
        &mut self,
        kind: LocalKind,
        variable: Slot,
        value: Option<Slot>,
    ) -> Option<()> {
        local(self.cells, self.variables, self.scopes, self.level, (kind, variable, value))
    }

    /// With `Accept::Any` the test is arithmetic, as `-lt` is; otherwise it compares texts.
    #[inline(always)]
    pub(super) fn test(&mut self, test: &Test, holds: Orderings, accept: Accept) -> Option<bool> {
        let (a, b) = self.accepted(test.a, accept)?.integers(&self.accepted(test.b, accept)?)?;
        // Leaving the last value does no harm if the jump is then declined.
        if accept == Accept::Any {
            self.set_last_value(b.into());
        }
        Some(holds.include(a, b))
    }

    /// A loop that ends has its body's status, and `while` goes on with its condition's.
    #[inline(always)]
    pub(super) fn again(&mut self, test: &LoopTest) -> Option<usize> {
        let limit = self.accepted(test.limit, Accept::Any)?.integer()?;
        let top = self.jump(test.top)?;
        let Some(step) = test.step else {
            let value = self.accepted(test.variable, Accept::Any)?.integer()?;
            return if test.holds.include(value, limit) {
                self.settle(Some(true), Some(0), top)
            } else {
                self.settle(Some(false), None, test.end.address())
            };
        };

        let (value, step) =
            self.accepted(test.variable, Accept::Any)?.integers(self.cell(step)?)?;
        let value = value.checked_add(step)?;
        self.set(test.variable, value.into())?;
        if test.holds.include(value, limit) {
            self.settle(Some(true), None, top)
        } else {
            self.settle(Some(false), None, test.end.address())
        }
    }

    #[inline(always)]
    pub(super) fn count_down(&mut self, counter: Slot, label: Label, next: usize) -> Option<usize> {
        let left @ 1.. = self.cell(counter)?.integer()? else { return Some(next) };
        let top = self.jump(label)?;
        self.put(counter, (left - 1).into()).and(Some(top))
    }

    /// A failing `return` is a failing command too.
    #[inline(always)]
    pub(super) fn leave(&mut self, status: Option<u8>, label: Label) -> Option<usize> {
        if status.is_none()
            && self.options.heed_failure()
            && self.truth(Truth::NotZero, Slot::STATUS)?
        {
            return None;
        }
        let to = self.jump(label)?;
        self.settle(None, status, to)
    }

    #[inline(always)]
    pub(super) fn return_with(&mut self, value: Slot, label: Label) -> Option<usize> {
        let status =
            self.argument_integer(value).filter(|&it| it == 0 || !self.options.heed_failure())?;
        let to = self.jump(label)?;
        self.set_last_value(status.into());
        self.set_status((status as i32).into());
        Some(to)
    }

    #[inline(always)]
    pub(super) fn bracket(
        &mut self,
        test: &Test,
        holds: Orderings,
        when: bool,
        next: usize,
    ) -> Option<usize> {
        let succeeds =
            holds.include(self.argument_integer(test.a)?, self.argument_integer(test.b)?);
        let to = self.jump_if(succeeds == when, test.label, next + 1)?;
        self.settle(None, Some((!succeeds).into()), to)
    }

    /// The integer that is exactly the argument `$slot`.
    #[inline(always)]
    fn argument_integer(&self, slot: Slot) -> Option<i64> {
        self.one_word(slot)?;
        self.accepted(slot, Accept::Integer)?.integer()
    }

    #[inline(always)]
    pub(super) fn one_word(&self, slot: Slot) -> Option<()> {
        if self.options.has(ZshOption::ShWordSplit) {
            None
        } else {
            self.accepted(slot, Accept::Any).map(drop)
        }
    }
}

/// This is not inlined, so that the loop need not keep more in memory.
#[inline(never)]
fn local(
    cells: &mut [Cell],
    variables: &mut [Variable],
    scopes: &mut Scopes,
    level: Level,
    (kind, slot, value): (LocalKind, Slot, Option<Slot>),
) -> Option<()> {
    let number = match value {
        Some(register) => *cells.get(register.index()).filter(|cell| cell.has_number())?,
        None => Cell::EMPTY,
    };
    let place = (slot, cells.get_mut(slot.index())?, variables.get_mut(slot.index())?);
    let declared = kind.declaration();
    scopes.try_local(
        place,
        declared,
        Cell::local(declared.ty, number, level),
        value.is_some(),
        level,
    )?;
    if value.is_some() && declared.ty != Type::Scalar {
        cells[Slot::LAST_VALUE.index()].copy_number(number);
    }
    Some(())
}
