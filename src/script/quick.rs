//! The quick cases of the shell's actions, in one loop with those of the VM's ops.
//!
//! As there, a quick case does its whole job or nothing, and what it declines is performed in full.

use super::program::{Instruction, Orderings, Outcome, Program};
use crate::number::Number;
use crate::options::ZshOption;
use crate::store::{Accept, Cell, Level, Slot};
use crate::vm::{Attempt, Core, Label, Quick, Truth};

/// Runs from address `pc`, and returns the address of the first instruction that is declined.
/// `has_builtins` says that no function hides one.
#[inline(always)]
pub(super) fn run(
    program: &Program,
    pc: usize,
    core: &mut Core,
    level: Level,
    has_builtins: bool,
) -> usize {
    let run = if core.watch.wants_mishaps() { run_as::<true> } else { run_as::<false> };
    run(program, pc, core, level, has_builtins)
}

#[inline(never)]
fn run_as<const WARY: bool>(
    program: &Program,
    pc: usize,
    core: &mut Core,
    level: Level,
    has_builtins: bool,
) -> usize {
    let all = program.instructions.as_slice();
    let mut quick = Quick::<WARY>::new(core, level);
    // Knowing this spares each use of the fixed slots a check.
    if quick.cells.len() <= Slot::OPTION_INDEX.index() {
        return pc;
    }

    let mut rest = all[pc..].iter();
    while let Some(instruction) = rest.next() {
        let attempt = match instruction {
            Instruction::Arithmetic(op) => quick.attempt(op, &program.code),
            Instruction::Compare { a, b, holds, accept } => {
                let Some(holds) = quick.test(*a, *b, *holds, *accept) else { break };
                if !holds {
                    rest.next();
                }
                continue;
            }
            _ => quick.attempt_action(instruction, has_builtins),
        };
        match attempt {
            Attempt::Done => {}
            Attempt::Jump(label) if quick.burn_fuel() => rest = all[label.address()..].iter(),
            _ => break,
        }
    }
    all.len() - rest.len() - 1
}

impl<const WARY: bool> Quick<'_, WARY> {
    /// A jump is declined if there is no fuel, so an action that does more looks at that first.
    #[inline(always)]
    fn attempt_action(&mut self, instruction: &Instruction, has_builtins: bool) -> Attempt {
        use Instruction::*;
        match instruction {
            Load { to, variable } => Attempt::of(self.load(*to, *variable, Accept::Exact)),
            Argument { to, index } => Attempt::of(self.argument(*to, *index)),
            Length { to, variable } => Attempt::of(self.length(*to, *variable)),
            BareElement { .. } | IfArray { is_braced: false, .. }
                if self.options.has(ZshOption::KshArrays) =>
            {
                Attempt::Declined
            }
            Element { to, array, index } | BareElement { to, array, index } => {
                Attempt::of(self.expand_element(*to, *array, *index))
            }
            IfArray { array, .. } => Attempt::of(self.array(*array)),

            Paste(holes) => Attempt::when(holes.iter().all(|&hole| self.is_number(hole))),
            PasteUnsigned(hole) => {
                let number = self.cell(*hole).and_then(Cell::number);
                Attempt::when(number.is_some_and(|number| !number.has_minus_sign()))
            }
            PasteVariable { to, variable, other } => {
                let is_ready = other == to || self.is_number(*other);
                Attempt::when(is_ready && self.load(*to, *variable, Accept::Any).is_some())
            }

            Record(value) => Attempt::of(self.record(*value)),
            Conclude { value, tested } => Attempt::of(self.conclude(*value, *tested)),
            Set(outcome) => {
                self.set_outcome(*outcome);
                Attempt::Done
            }
            SetAndJump(outcome, label) if self.has_fuel() => {
                self.set_outcome(*outcome);
                Attempt::Jump(*label)
            }
            Excuse if !self.stops_on_failure() => Attempt::Done,
            Fail if !self.stops_on_failure() => {
                self.set_status(1);
                Attempt::Done
            }

            Assign { variable, value, records, succeeds } => {
                Attempt::of(self.assign_word(*variable, *value, *records, *succeeds))
            }
            AssignElement { array, index, value } => {
                Attempt::of(self.assign_element(*array, *index, *value))
            }
            Countdown { counter, label } if self.has_fuel() => self.count_down(*counter, *label),

            Leave { status: None, .. } if self.stops_on_failure() && !self.has_succeeded() => {
                Attempt::Declined
            }
            Leave { status, label } if has_builtins && self.has_fuel() => {
                self.set_outcome(Outcome { value: None, status: *status });
                Attempt::Jump(*label)
            }
            Return { value, label } if has_builtins && self.has_fuel() => {
                let status =
                    self.plain_integer(*value).filter(|&it| it == 0 || !self.stops_on_failure());
                let Some(status) = status else { return Attempt::Declined };
                self.set_last_value(status.into());
                self.set_status((status as i32).into());
                Attempt::Jump(*label)
            }
            Bracket { a, b, holds } if has_builtins => {
                let (Some(a), Some(b)) = (self.plain_integer(*a), self.plain_integer(*b)) else {
                    return Attempt::Declined;
                };
                self.set_status((!holds.include(a, b)).into());
                Attempt::Done
            }
            Let { a, b, label } if has_builtins && self.is_one_word(*a) && self.is_one_word(*b) => {
                Attempt::Jump(*label)
            }
            _ => Attempt::Declined,
        }
    }

    #[inline(always)]
    fn is_number(&self, register: Slot) -> bool {
        self.cell(register).is_some_and(|cell| cell.is(Accept::Any))
    }

    #[inline(always)]
    fn is_one_word(&self, slot: Slot) -> bool {
        self.is_number(slot) && !self.options.has(ZshOption::ShWordSplit)
    }

    /// The integer that is exactly the argument `$slot`, and that arithmetic would leave as it is.
    #[inline(always)]
    fn plain_integer(&self, slot: Slot) -> Option<i64> {
        let cell = self.cell(slot)?;
        let is_changed = self.options.has(ZshOption::ShWordSplit) || self.forces_float();
        if cell.is(Accept::Integer) && !is_changed { cell.integer() } else { None }
    }

    #[inline(always)]
    fn forces_float(&self) -> bool {
        self.options.has(ZshOption::ForceFloat)
    }

    #[inline(always)]
    fn stops_on_failure(&self) -> bool {
        self.options.has(ZshOption::ErrExit) || self.options.has(ZshOption::ErrReturn)
    }

    #[inline(always)]
    fn has_succeeded(&self) -> bool {
        self.cells[Slot::STATUS.index()].integer() == Some(0)
    }

    #[inline(always)]
    fn set_status(&mut self, status: i64) {
        self.cells[Slot::STATUS.index()].set(Some(status.into()));
    }

    #[inline(always)]
    fn set_last_value(&mut self, value: Number) {
        self.cells[Slot::LAST_VALUE.index()].set(Some(value));
    }

    #[inline(always)]
    fn set_outcome(&mut self, outcome: Outcome) {
        if let Some(value) = outcome.value {
            self.set_last_value(Number::from_truth(value));
        }
        if let Some(status) = outcome.status {
            self.set_status(status.into());
        }
    }

    #[inline(always)]
    fn put(&mut self, register: Slot, number: Number) -> Option<()> {
        self.cells.get_mut(register.index())?.set(Some(number));
        Some(())
    }

    #[inline(always)]
    fn load(&mut self, to: Slot, variable: Slot, accept: Accept) -> Option<()> {
        let value = *self.cell(variable).filter(|cell| cell.is(accept))?;
        self.cells.get_mut(to.index())?.copy_number(value);
        Some(())
    }

    #[inline(always)]
    fn argument(&mut self, to: Slot, index: u32) -> Option<()> {
        let value = self.array(Slot::ARGUMENTS)?.number(index as usize)?;
        self.put(to, value)
    }

    /// Under `ksh_arrays`, `$#array` is the length of the first element.
    #[inline(always)]
    fn length(&mut self, to: Slot, variable: Slot) -> Option<()> {
        let array = self.array(variable).filter(|_| !self.options.has(ZshOption::KshArrays))?;
        self.put(to, (array.len() as i64).into())
    }

    /// The subscript is arithmetic too, and so leaves the last value.
    #[inline(always)]
    fn index(&self, index: Slot) -> Option<Cell> {
        self.cell(index).filter(|cell| cell.is(Accept::Any) && !self.forces_float()).copied()
    }

    #[inline(always)]
    fn expand_element(&mut self, to: Slot, array: Slot, index: Slot) -> Option<()> {
        let subscript = self.index(index)?;
        self.put(to, self.element(array, index)?)?;
        self.cells[Slot::LAST_VALUE.index()].copy_number(subscript);
        Some(())
    }

    #[inline(always)]
    fn record(&mut self, value: Slot) -> Option<()> {
        let value = *self.cell(value)?;
        self.cells[Slot::LAST_VALUE.index()].copy_number(value);
        Some(())
    }

    #[inline(always)]
    fn conclude(&mut self, value: Slot, tested: bool) -> Option<()> {
        let is_true = self.truth(Truth::NotZero, value)?;
        if self.stops_on_failure() && !tested && !is_true {
            return None;
        }
        self.set_status((!is_true).into());
        self.record(value)
    }

    #[inline(always)]
    fn assign_word(
        &mut self,
        variable: Slot,
        value: Slot,
        records: bool,
        succeeds: bool,
    ) -> Option<()> {
        let number = *self.cell(value).filter(|cell| cell.is(Accept::Exact))?;
        let is_arithmetic = records || self.cell(variable)?.is_typed();
        if is_arithmetic && self.forces_float() && number.float().is_none() {
            return None;
        }
        self.copy(variable, value)?;
        if is_arithmetic {
            self.cells[Slot::LAST_VALUE.index()].copy_number(number);
        }
        if succeeds {
            self.set_status(0);
        }
        Some(())
    }

    #[inline(always)]
    fn assign_element(&mut self, array: Slot, index: Slot, value: Slot) -> Option<()> {
        let subscript = self.index(index)?;
        if !self.cell(value)?.is(Accept::Exact) {
            return None;
        }
        self.set_element(array, index, value)?;
        self.cells[Slot::LAST_VALUE.index()].copy_number(subscript);
        self.set_status(0);
        Some(())
    }

    /// With `Accept::Any` the test is arithmetic, as `-lt` is; otherwise it compares texts.
    #[inline(always)]
    fn test(&mut self, a: Slot, b: Slot, holds: Orderings, accept: Accept) -> Option<bool> {
        let (a, b) = (self.cell(a)?, self.cell(b)?);
        if !(a.is(accept) && b.is(accept)) || self.forces_float() {
            return None;
        }
        let (a, b) = a.integers(b)?;
        if accept == Accept::Any {
            self.set_last_value(b.into());
        }
        Some(holds.include(a, b))
    }

    #[inline(always)]
    fn count_down(&mut self, counter: Slot, label: Label) -> Attempt {
        match self.cell(counter).and_then(Cell::integer) {
            Some(left @ 1..) => {
                self.put(counter, (left - 1).into());
                Attempt::Jump(label)
            }
            _ => Attempt::Done,
        }
    }
}
