//! The loop over quick cases, those of the VM's ops and those of the shell's actions alike.
//!
//! As in the VM, a quick case does its whole job or nothing, and what it declines is done in full.

mod calls;
mod cases;

use super::Interpreter;
use super::functions::Functions;
use super::instruction::Instruction;
use super::program::Program;
use crate::number::Binary;
use crate::options::ZshOption;
use crate::store::{Accept, Level, Slot};
use crate::vm::{Attempt, Core, Label, Quick};
use calls::Calls;

/// Runs from address `pc` of the innermost call, or of `root` if no more than `base` are open.
/// Returns the address of the first instruction that is declined, in the call that is then innermost.
#[inline(always)]
pub(super) fn run(
    interpreter: &mut Interpreter<'_>,
    root: &Program,
    base: usize,
    pc: usize,
) -> usize {
    let is_at_root = interpreter.context.frames.depth() == base;
    if is_at_root && matches!(root.instructions[pc], Instruction::Act | Instruction::End) {
        return pc;
    }
    match (interpreter.format.is_plain(), interpreter.core.watch.wants_mishaps()) {
        (true, false) => run_calls::<false>(interpreter, root, base, pc),
        (true, true) => run_calls::<true>(interpreter, root, base, pc),
        (false, _) => pc,
    }
}

#[inline(never)]
fn run_calls<const WARY: bool>(
    interpreter: &mut Interpreter<'_>,
    root: &Program,
    base: usize,
    mut pc: usize,
) -> usize {
    let level = interpreter.level();
    let (mut calls, core) = Calls::new(interpreter, root, base);
    let Some(mut program) = calls.running() else { return pc };

    while program.options == core.options.compiled_in() {
        let instruction;
        (pc, instruction) = run_within::<WARY>(program, pc, core, level, calls.functions);
        let next = match instruction {
            Some(Instruction::Call(call)) => calls.enter(core, &program.calls[*call as usize], pc),
            Some(Instruction::End) => calls.leave(core),
            _ => None,
        };
        let Some(next) = next else { break };
        (program, pc) = next;
    }
    pc
}

/// Runs until an instruction is declined, or is a call or the end, and gives that and its address.
#[inline(always)]
fn run_within<'p, const WARY: bool>(
    program: &'p Program,
    mut pc: usize,
    core: &mut Core,
    level: Level,
    functions: &Functions,
) -> (usize, Option<&'p Instruction>) {
    let instructions = program.instructions.as_slice();
    let mut quick = Quick::<WARY>::new(core, level);
    // Knowing these spares each instruction, and each use of the fixed slots, a check.
    if instructions.is_empty() || quick.cells.len() <= Slot::OPTION_INDEX.index() {
        return (pc, None);
    }
    loop {
        let instruction = &instructions[pc & (instructions.len() - 1)];
        match quick.instruction(instruction, pc, program, functions) {
            Some(next) => pc = next,
            None => return (pc, Some(instruction)),
        }
    }
}

impl<const WARY: bool> Quick<'_, WARY> {
    /// Gives the address of the next instruction, unless this one is declined.
    #[inline(always)]
    #[rustfmt::skip]
    fn instruction(
        &mut self,
        instruction: &Instruction,
        pc: usize,
        program: &Program,
        functions: &Functions,
    ) -> Option<usize> {
        use Instruction::*;
        let next = pc + 1;
        // An op that makes a value, and then what follows it.
        macro_rules! make {
            ($op:expr, $value:expr, $then:expr) => {{
                $op?;
                if $then.skips == 0 { Some(next) } else { self.end_with($value, *$then, next, program) }
            }};
        }
        match instruction {
            Act | End | Call(_) => None,

            Op => match self.attempt(program.code.op(pc)?, &program.code) {
                Attempt::Done => Some(next),
                Attempt::Jump(label) => self.jump(label),
                Attempt::Declined => None,
            },
            Move { then, to, a } => make!(self.copy(*to, *a), *to, then),
            PostStep { then, by, to, variable } => make!(self.post_step(*by, *to, *variable), *to, then),
            Add(then, it) => make!(self.binary(Binary::Add, it), it.to, then),
            Subtract(then, it) => make!(self.binary(Binary::Subtract, it), it.to, then),
            Multiply(then, it) => make!(self.binary(Binary::Multiply, it), it.to, then),
            Divide(then, it) => make!(self.binary(Binary::Divide, it), it.to, then),
            Remainder(then, it) => make!(self.on_integers(Binary::Remainder, it), it.to, then),
            BitAnd(then, it) => make!(self.on_integers(Binary::BitAnd, it), it.to, then),
            BitXor(then, it) => make!(self.on_integers(Binary::BitXor, it), it.to, then),
            ShiftLeft(then, it) => make!(self.on_integers(Binary::ShiftLeft, it), it.to, then),
            ShiftRight(then, it) => make!(self.on_integers(Binary::ShiftRight, it), it.to, then),
            AddImmediate(then, it) => make!(self.immediate(Binary::Add, it), it.to, then),
            MultiplyImmediate(then, it) => make!(self.immediate(Binary::Multiply, it), it.to, then),
            DivideImmediate(then, it) => make!(self.immediate(Binary::Divide, it), it.to, then),
            RemainderImmediate(then, it) => make!(self.immediate(Binary::Remainder, it), it.to, then),
            Element { then, to, array, index } => make!(self.load_element(*to, *array, *index), *to, then),
            SetElement { then, array, index, a } => make!(self.set_element(*array, *index, *a), *a, then),
            Jump(label) => self.jump(*label),
            JumpIf { when, truth, a, label } => self.jump_if(self.truth(*truth, *a)? == *when, *label, next),
            JumpLess(edge, test) => self.branch(Binary::Less, edge, test, next),
            JumpLessOrEqual(edge, test) => self.branch(Binary::LessOrEqual, edge, test, next),
            JumpGreater(edge, test) => self.branch(Binary::Greater, edge, test, next),
            JumpGreaterOrEqual(edge, test) => self.branch(Binary::GreaterOrEqual, edge, test, next),
            JumpEqual(edge, test) => self.branch(Binary::Equal, edge, test, next),

            Load { skips, to, variable } => self.load(*to, *variable, Accept::Exact).and(after(next, *skips)),
            Argument { skips, to, index } => self.argument(*to, *index).and(after(next, *skips)),
            Length { skips, to, variable } => self.length(*to, *variable).and(after(next, *skips)),
            Expand { is_braced: false, .. } | IfArray { is_braced: false, .. }
                if self.options.has(ZshOption::KshArrays) => None,
            Expand { skips, to, array, index, .. } => self.expand(*to, *array, *index).and(after(next, *skips)),
            IfArray { array, .. } => self.array(*array).and(Some(next)),
            Paste([a, b, c]) => self.number(*a).and(self.number(*b)).and(self.number(*c)).and(Some(next)),
            PasteUnsigned(hole) => self.unsigned(*hole).and(Some(next)),
            PasteVariable { to, variable, other } => self.paste(*to, *variable, *other).and(Some(next)),

            Finish { ending, value, .. } => self.finish(*value, *ending).and(Some(next)),
            FinishAndJump { when, value, label } => self.finish_and_jump(*value, *when, *label, next),
            Set { value, status } => self.settle(*value, *status, next),
            SetAndJump { value, status, label } => {
                let to = self.jump(*label)?;
                self.settle(*value, *status, to)
            }
            KeepStatus(to) => self.keep_status(*to).and(Some(next)),
            Fail | Excuse if self.options.heed_failure() => None,
            Fail => self.settle(None, Some(1), next),
            Excuse => Some(next),

            Assign { records, succeeds, variable, value } => {
                self.assign_word(*variable, *value, *records)?;
                self.succeed_if(*succeeds, next)
            }
            AssignInteger { adds, succeeds, variable, value } => {
                self.assign_integer(*variable, *value, *adds)?;
                self.succeed_if(*succeeds, next)
            }
            AssignElement { array, index, value } => {
                self.assign_element(*array, *index, *value)?;
                self.succeed_if(true, next)
            }
            Local { kind, has_value, variable, value } => {
                self.local(*kind, *variable, has_value.then_some(*value))?;
                self.succeed_if(true, next)
            }

            Compare { holds, accept, test } => {
                let jumps = self.test(test, *holds, *accept)?;
                self.jump_if(jumps, test.label, next + 1)
            }
            CompareAndSet { holds, accept, statuses, test } => {
                let jumps = self.test(test, *holds, *accept)?;
                let to = self.jump_if(jumps, test.label, next + 3)?;
                self.settle(None, Some(statuses.get(jumps)), to)
            }
            Again(test) => self.again(program.loop_tests.get(*test as usize)?).or(Some(next)),
            Countdown { counter, label } => self.count_down(*counter, *label, next),

            Leave { .. } | Return { .. } | Bracket { .. } | Let { .. } if functions.hide_a_builtin() => None,
            Leave { status, label } => self.leave(*status, *label),
            Return { value, label } => self.return_with(*value, *label),
            Bracket { holds, when, test } => self.bracket(test, *holds, *when, next),
            Let { a, b, label } => self.one_word(*a).and(self.one_word(*b)).and_then(|()| self.jump(*label)),
        }
    }

    /// A jump is declined if there is no fuel, so a quick case tries it before it changes anything.
    #[inline(always)]
    fn jump(&mut self, label: Label) -> Option<usize> {
        if self.burn_fuel() { Some(label.address()) } else { None }
    }

    #[inline(always)]
    fn jump_if(&mut self, jumps: bool, label: Label, otherwise: usize) -> Option<usize> {
        if jumps { self.jump(label) } else { Some(otherwise) }
    }
}

#[inline(always)]
fn after(next: usize, skips: u8) -> Option<usize> {
    Some(next + usize::from(skips))
}
