//! The loop that runs a program, and the ways in which control leaves it.

use super::ast::{Arithmetic, Block};
use super::braces::Sequence;
use super::program::{Entry, Instruction, Program};
use super::streams::Routing;
use super::{Flow, Interpreter, Unwind, quick};
use crate::error::{Error, ErrorKind, Reach, Result};
use crate::number::{Format, Number};
use crate::options::ZshOption;
use crate::store::{Scalar, Slot};
use crate::vm::Label;

/// What has a program of its own.
#[derive(Clone, Copy)]
pub(super) enum Unit<'b> {
    Block(&'b Block),
    /// Arithmetic inside a word. Its value ends up in the first register.
    Arithmetic(&'b Arithmetic),
    /// The same for one side of a subscript.
    Subscript(&'b Arithmetic),
}

/// What the commands around the running one are doing.
#[derive(Default)]
pub(super) struct Control {
    pub(super) around: Around,
    pub(super) held: Vec<Held>,
    /// Whether the failure of the function that has just returned is not to count as an error.
    pub(super) excused: bool,
    /// Whether the error on its way out stands for an `exit`.
    pub(super) exiting: bool,
    /// How many `$( )` have finished.
    pub(super) substitutions: u64,
    /// How many subshells are open.
    pub(super) subshells: usize,
}

/// The loops and conditions that are running, in the callers too.
#[derive(Clone, Copy, Default)]
pub(super) struct Around {
    pub(super) loops: u32,
    /// A condition is running, so `err_exit` does not apply.
    pub(super) tested: bool,
    /// One is running in this very function, so neither does `err_return`.
    pub(super) tested_here: bool,
}

impl Around {
    #[inline]
    fn and(self, entry: &Entry) -> Around {
        Around {
            loops: self.loops + entry.loops,
            tested: self.tested | entry.tested,
            tested_here: self.tested_here | entry.tested,
        }
    }
}

/// What a compound command keeps while its body runs.
pub(super) enum Held {
    Items { items: std::vec::IntoIter<Scalar>, size: usize },
    Sequence { sequence: Sequence, next: u64 },
    Subject(Scalar),
    Routing(Routing),
}

/// Where to go after an action.
pub(super) enum Next {
    Step,
    Skip,
    Jump(Label),
}

/// How things stood when a program started.
#[derive(Clone, Copy)]
pub(super) struct Start<'b> {
    pub(super) unit: Unit<'b>,
    pub(super) held: usize,
    around: Around,
    borrowed: usize,
}

impl Interpreter<'_> {
    /// Runs a block one level deeper. An error comes out with its place in the block's source.
    #[inline(always)]
    pub(super) fn run_block(&mut self, block: &Block) -> Flow {
        match self.visiting(block, |this| this.deeper(|this| this.run_unit(Unit::Block(block)))) {
            Err(Unwind::Error(error)) => Err(block.source.locate(error).into()),
            flow => flow,
        }
    }

    /// The text of `$(( ))`.
    #[inline]
    pub(super) fn arithmetic(&mut self, arithmetic: &Arithmetic) -> Result<Scalar> {
        self.run_expression(Unit::Arithmetic(arithmetic))
    }

    pub(super) fn run_expression(&mut self, unit: Unit<'_>) -> Result<Scalar> {
        let place = self.place;
        let value = self.descend(|this| {
            this.borrowing(u32::MAX, |this| match this.run_program(unit) {
                Err(Unwind::Error(error)) => Err(error),
                // Only commands can leave in other ways.
                _ => {
                    let value = this.core.store.nth_register(0);
                    Ok(this.core.store.held(value))
                }
            })
        });
        self.place = place;
        value
    }

    #[inline(always)]
    fn run_unit(&mut self, unit: Unit<'_>) -> Flow {
        self.borrowing(u32::MAX, |this| this.run_program(unit))
    }

    #[inline(always)]
    fn program<'b>(&mut self, unit: Unit<'b>) -> &'b Program {
        let programs = match unit {
            Unit::Block(block) => &block.programs,
            Unit::Arithmetic(arithmetic) | Unit::Subscript(arithmetic) => &arithmetic.programs,
        };
        programs.get(self.core.options.compiled_in(), || Program::new(unit, self.core))
    }

    #[inline(never)]
    fn run_program(&mut self, unit: Unit<'_>) -> Flow {
        let control = &self.context.control;
        let (held, around, borrowed) = (control.held.len(), control.around, self.context.borrowed);
        let start = Start { unit, held, around, borrowed };

        let flow = self.run_instructions(&start);
        self.context.control.around = around;
        if flow.is_err() {
            self.repay(borrowed);
            self.format = Format::PLAIN;
        }
        self.release(held);
        flow
    }

    #[inline(always)]
    fn run_instructions(&mut self, start: &Start<'_>) -> Flow {
        let mut program = self.program(start.unit);
        self.fetch(&program.code.variables)?;
        let mut pc = 0;
        loop {
            // This is the one place where a change of options takes effect on compiled code.
            // Until the next expression, instructions mean the same under any options.
            if program.options != self.core.options.compiled_in() {
                (program, pc) = self.cross_over(start.unit, program, pc)?;
            } else if self.may_be_quick() && !matches!(program.instructions[pc], Instruction::Act) {
                let has_builtins = !self.context.state.functions.hide_a_builtin();
                pc = quick::run(program, pc, self.core, self.level(), has_builtins);
            }

            let instruction = &program.instructions[pc];
            if matches!(instruction, Instruction::End) {
                return Ok(());
            }
            let entry = program.entry(pc);
            self.context.control.around = start.around.and(entry);
            self.place.enter(entry.span);
            let flow = match *instruction {
                Instruction::Arithmetic(op) => {
                    self.step(&program.code, op, pc).map_err(Unwind::Error)
                }
                _ => self.perform(entry, start).map(|next| match next {
                    Next::Step => pc + 1,
                    Next::Skip => pc + 2,
                    Next::Jump(label) => program.address(label),
                }),
            };
            self.repay(start.borrowed);
            pc = match flow {
                Ok(next) => next,
                Err(unwind) => program.address(self.catch(unwind, program, entry, start)?),
            };
        }
    }

    /// If an expression starts at `pc`, finds it in the program for the present options.
    #[cold]
    fn cross_over<'b>(
        &mut self,
        unit: Unit<'b>,
        program: &'b Program,
        pc: usize,
    ) -> Result<(&'b Program, usize)> {
        let nth = program.expressions.partition_point(|&address| address < pc);
        if program.expressions.get(nth) != Some(&pc) {
            return Ok((program, pc));
        }
        let other = self.program(unit);
        self.fetch(&other.code.variables)?;
        Ok((other, other.expressions[nth]))
    }

    /// Says where to go on, if what stopped an instruction is for this program to deal with.
    #[inline(never)]
    fn catch(
        &mut self,
        unwind: Unwind,
        program: &Program,
        entry: &Entry,
        start: &Start<'_>,
    ) -> Flow<Label> {
        match (unwind, entry.catch, start.unit) {
            (Unwind::Error(error), Some(label), Unit::Block(block))
                if error.reach() == Reach::Command =>
            {
                self.format = Format::PLAIN;
                self.core.store.set_register(Slot::LAST_VALUE, Number::ZERO);
                self.report(&block.source.locate(error.at(entry.span)))?;
                self.finish_command(2)?;
                Ok(label)
            }
            (Unwind::Error(error), ..) => Err(error.at(entry.span).into()),
            (Unwind::Loop { levels, continues }, ..) => {
                let Some(innermost) = entry.innermost_loop.filter(|_| levels <= entry.loops) else {
                    return Err(Unwind::Loop { levels: levels - entry.loops, continues });
                };
                let mut target = program.loops[innermost as usize];
                for _ in 1..levels {
                    target = target.outer.map_or(target, |outer| program.loops[outer as usize]);
                }
                self.release(start.held + target.held);
                Ok(if continues { target.on_continue } else { target.on_break })
            }
            (unwind, ..) => Err(unwind),
        }
    }

    /// Sets a command's status, and heeds it.
    #[inline]
    pub(super) fn finish_command(&mut self, status: i64) -> Flow {
        self.set_status(status);
        self.heed_status()
    }

    /// Leaves under `err_exit` or `err_return`, if the command that has just run has failed.
    #[inline]
    pub(super) fn heed_status(&mut self) -> Flow {
        let options = self.core.options;
        if !(options.has(ZshOption::ErrExit) || options.has(ZshOption::ErrReturn)) {
            return Ok(());
        }
        let is_excused = std::mem::take(&mut self.context.control.excused);
        if self.status() == 0 || is_excused {
            return Ok(());
        }

        let around = self.context.control.around;
        let in_function = self.context.frame.is_in_function();
        let returns = options.has(ZshOption::ErrReturn) && in_function && !around.tested_here;
        if !around.tested && (options.has(ZshOption::ErrExit) || !returns) {
            Err(Unwind::Exit)
        } else if returns {
            Err(Unwind::Return)
        } else {
            Ok(())
        }
    }

    /// The exit status of a script or subshell that has stopped, for whatever reason.
    pub(super) fn exit_status(&mut self, flow: Flow) -> Result<u8> {
        match flow {
            Err(Unwind::Error(error)) if !std::mem::take(&mut self.context.control.exiting) => {
                Err(error)
            }
            _ => Ok(self.status() as u8),
        }
    }

    /// Arithmetic can only be left by an error, so one stands in for an `exit` inside it.
    pub(super) fn exit_as_error(&mut self) -> Error {
        self.context.control.exiting = true;
        Error::new(ErrorKind::Interrupted, "a math function ran exit")
    }

    /// Lets go of all but the first `kept` held things.
    #[inline]
    pub(super) fn release(&mut self, kept: usize) {
        while self.context.control.held.len() > kept {
            self.release_last();
        }
    }

    fn release_last(&mut self) {
        match self.context.control.held.pop() {
            Some(Held::Items { size, .. }) => self.core.store.release(size),
            Some(Held::Subject(subject)) => self.core.store.release(subject.heap_size()),
            Some(Held::Routing(routing)) => self.restore_routing(routing),
            Some(Held::Sequence { .. }) | None => {}
        }
    }
}
