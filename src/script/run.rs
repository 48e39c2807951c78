//! Runs a compiled block: the VM does what it can, and each time it yields, the shell does one action.

use std::sync::Arc;

use super::ast::{Block, Case, Each};
use super::compile::{Action, Entry, Goal, Program};
use super::source::Source;
use super::streams::Routing;
use super::variants::Mode;
use super::{Flow, Interpreter, Unwind};
use crate::error::{Error, Reach, Result};
use crate::options::ZshOption;
use crate::store::{Scalar, Slot};
use crate::vm::{Evaluated, Label, Pause};

/// What a compound command keeps while its body runs.
pub(super) enum Held {
    Items { items: std::vec::IntoIter<Scalar>, size: usize },
    Count(i64),
    Subject(Scalar),
    Routing(Routing),
}

impl Interpreter<'_> {
    #[inline]
    pub(super) fn mode(&self) -> Mode {
        self.outside.state.mode(self.core.options)
    }

    #[inline(always)]
    fn program<'b>(&mut self, block: &'b Block, mode: Mode) -> &'b Program {
        block
            .programs
            .get(mode)
            .unwrap_or_else(|| block.programs.insert(mode, Program::new(block, self.core, mode)))
    }

    /// Runs a block one level deeper. An error comes out with its place in the block's source.
    #[inline]
    pub(super) fn run_block(&mut self, block: &Block) -> Flow {
        let (held, loop_status) =
            (self.outside.state.held.len(), self.core.store.register(Slot::LOOP_STATUS));
        let flow = self.deeper(|this| this.drive(block, held));
        if flow.is_err()
            && let Some(locals) = self.core.calls.abandon()
        {
            self.core.store.restore_locals(locals);
        }
        self.release(held);
        self.core.store.set_register(Slot::LOOP_STATUS, loop_status);
        flow
    }

    fn drive(&mut self, block: &Block, held: usize) -> Flow {
        let source = &block.source;
        let mut mode = self.mode();
        let mut program = self.program(block, mode);
        let mut pc = 0;
        loop {
            let entry = match self.resume(&program.code, &mut pc) {
                Ok(Pause::Finished) => return Ok(()),
                Ok(Pause::Yielded(entry)) => &program.entries[entry as usize],
                Err(error) => {
                    pc = program.code.address(self.recover(error, program.catch(pc), source)?);
                    continue;
                }
            };
            pc = match self.perform(entry, source, held) {
                Ok(None) => pc + 1,
                Ok(Some(label)) => program.code.address(label),
                Err(Unwind::Error(error)) => {
                    return Err(source.locate(error.at(entry.span)).into());
                }
                Err(Unwind::Loop { levels, continues }) => {
                    program.code.address(self.leave_loops(program, entry, levels, continues, held)?)
                }
                Err(unwind) => return Err(unwind),
            };
            // Options or builtins have changed, so go on in code that was compiled for that.
            if self.mode() != mode
                && matches!(
                    entry.action,
                    Action::Run { .. } | Action::Define { .. } | Action::Anonymous(_)
                )
            {
                let other = self.program(block, self.mode());
                if let (Some(address), true) =
                    (other.address_after(entry.span), program.continues_after(entry.span, pc))
                {
                    (program, pc, mode) = (other, address, self.mode());
                }
            }
        }
    }

    /// After an error in arithmetic: if it is inside `(( ))`, reports it and says where to go on.
    #[cold]
    fn recover(&mut self, error: Error, catch: Option<Label>, source: &Source) -> Result<Label> {
        let error = source.locate(error);
        let Some(label) = catch.filter(|_| error.reach() == Reach::Command) else {
            return Err(error);
        };
        self.report(&error)?;
        self.set_status(2);
        Ok(label)
    }

    /// Takes a `break` or `continue` that was not compiled as a jump. It may reach into the caller.
    #[cold]
    fn leave_loops(
        &mut self,
        program: &Program,
        entry: &Entry,
        levels: u32,
        continues: bool,
        held: usize,
    ) -> Flow<Label> {
        let Some(innermost) = entry.inside.filter(|_| levels <= entry.loops) else {
            return Err(Unwind::Loop { levels: levels - entry.loops, continues });
        };
        let mut target = program.loops[innermost as usize];
        for _ in 1..levels {
            target = target.outer.map_or(target, |outer| program.loops[outer as usize]);
        }
        self.release(held + target.held);
        Ok(if continues { target.on_continue } else { target.on_break })
    }

    /// Does one action, and says where to jump, if anywhere.
    #[inline]
    fn perform(&mut self, entry: &Entry, source: &Arc<Source>, held: usize) -> Flow<Option<Label>> {
        self.core.interrupt.check()?;
        self.core.tick()?;
        let state = &mut *self.outside.state;
        let outer = (state.tested, state.loops, state.borrowed);
        state.tested |= entry.tested;
        state.loops += entry.loops;
        let flow = self.dispatch(entry, source, held);
        (self.outside.state.tested, self.outside.state.loops) = (outer.0, outer.1);
        self.repay(outer.2);
        flow
    }

    #[inline]
    fn dispatch(
        &mut self,
        entry: &Entry,
        source: &Arc<Source>,
        held: usize,
    ) -> Flow<Option<Label>> {
        match &entry.action {
            Action::Run { command, ready } => {
                self.run_simple(command, ready.as_deref(), source, entry.span)?
            }
            Action::Assign { assignments, sets_status } => {
                let substitutions = self.outside.state.substitutions;
                assignments.iter().try_for_each(|assignment| self.run_assignment(assignment))?;
                if *sets_status && substitutions == self.outside.state.substitutions {
                    self.set_status(0);
                }
            }
            Action::Declare(declare) => self.run_declaration(declare, source, entry.span)?,
            Action::DeclareReady { typeset, items, first } => {
                self.declare_ready(typeset, &items[*first..], source, entry.span)?
            }
            Action::Subshell(block) => self.subshell(block)?,
            Action::Define { names, function } => {
                names.iter().try_for_each(|&name| self.define(name, Some(function.clone())))?;
                self.set_status(0);
            }
            Action::Anonymous(anonymous) => {
                let arguments = self.expand_words(&anonymous.words)?;
                self.call_function(&anonymous.function, None, arguments, None)?;
            }
            Action::Test { test, when, label } => {
                return Ok((self.test(test, source, entry.span)? == *when).then_some(*label));
            }
            Action::Paste { arithmetic, goal, on_error } => {
                let result = match self.expand_then_evaluate(arithmetic) {
                    Err(error) if on_error.is_some_and(|catch| catch.expansions) => Err(error),
                    result => result?,
                };
                return match result {
                    Ok(value) => Ok(self.achieve(*goal, value)?),
                    Err(error) => {
                        Ok(Some(self.recover(error, on_error.map(|catch| catch.label), source)?))
                    }
                };
            }
            Action::BeginEach(each) => self.begin_each(each)?,
            Action::Next(each, top) => return Ok(self.next_item(each)?.then_some(*top)),
            Action::BeginRepeat(count) => {
                let count = self.expand_scalar(count)?;
                let count = self.evaluate_word(&count)?.number.to_i64();
                self.outside.state.held.push(Held::Count(count));
                self.set_status(0);
            }
            Action::Countdown(top) => {
                if let Some(Held::Count(count @ 1..)) = self.outside.state.held.last_mut() {
                    *count -= 1;
                    return Ok(Some(*top));
                }
            }
            Action::HoldSubject(case) => {
                let subject = self.expand_scalar(&case.subject)?;
                self.core.store.charge(subject.heap_size())?;
                self.outside.state.held.push(Held::Subject(subject));
            }
            Action::Case { case, first, arms, is_held } => {
                return Ok(self.matching_arm(case, *first, *is_held)?.map(|arm| arms[arm]));
            }
            Action::Redirect(redirections) => self.redirect(redirections)?,
            Action::Release(kept) => self.release(held + kept),
            Action::Excuse => self.outside.state.excused = !self.outside.state.tested,
            Action::Failed
                if std::mem::take(&mut self.outside.state.excused) || self.outside.state.tested => {
            }
            Action::Failed if self.core.options.has(ZshOption::ErrReturn) => {
                return Err(Unwind::Return);
            }
            Action::Failed if self.core.options.has(ZshOption::ErrExit) => {
                return Err(Unwind::Exit);
            }
            Action::Failed => {}
        }
        Ok(None)
    }

    fn achieve(&mut self, goal: Goal, value: Evaluated) -> Result<Option<Label>> {
        match goal {
            Goal::Effect => {}
            Goal::Status => self.set_status((!value.number.is_true()).into()),
            Goal::Assign(slot) => {
                self.assign(slot, Scalar::formatted(value.number, value.format, self.core.options))?
            }
            Goal::Jump(when, label) => return Ok((value.number.is_true() == when).then_some(label)),
        }
        Ok(None)
    }

    fn begin_each(&mut self, each: &Each) -> Result<()> {
        let borrowed = self.outside.state.borrowed;
        let items = match &each.words {
            Some(words) => self.expand_words(words)?,
            None => self.arguments()?,
        };
        if items.is_empty() {
            self.set_status(0);
        }
        // The items outlast this action, and so must the count of their memory.
        let size = std::mem::replace(&mut self.outside.state.borrowed, borrowed) - borrowed;
        self.outside.state.held.push(Held::Items { items: items.into_iter(), size });
        Ok(())
    }

    #[inline]
    fn next_item(&mut self, each: &Each) -> Result<bool> {
        for (at, &name) in each.names.iter().enumerate() {
            let Some(Held::Items { items, .. }) = self.outside.state.held.last_mut() else {
                return Ok(false);
            };
            match items.next() {
                None if at == 0 => return Ok(false),
                item => self.assign(name, item.unwrap_or_default())?,
            }
        }
        Ok(true)
    }

    fn matching_arm(&mut self, case: &Case, first: usize, is_held: bool) -> Result<Option<usize>> {
        let subject = match self.outside.state.held.last() {
            Some(Held::Subject(subject)) if is_held => subject.clone(),
            _ => self.expand_scalar(&case.subject)?,
        };
        for (at, patterns) in case.arms.iter().enumerate().skip(first) {
            for pattern in patterns {
                if self.matches(pattern, &subject)? {
                    return Ok(Some(at));
                }
            }
        }
        Ok(None)
    }

    /// Lets go of all but the first `kept` held things.
    #[inline]
    fn release(&mut self, kept: usize) {
        while self.outside.state.held.len() > kept {
            match self.outside.state.held.pop() {
                Some(Held::Items { size, .. }) => self.core.store.release(size),
                Some(Held::Subject(subject)) => self.core.store.release(subject.heap_size()),
                Some(Held::Routing(routing)) => self.restore_routing(routing),
                _ => {}
            }
        }
    }
}
