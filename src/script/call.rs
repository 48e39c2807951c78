//! Simple commands, functions and subshells.

use std::sync::Arc;

use super::ast::{Block, Function, Simple};
use super::builtins::{Builtin, Call};
use super::source::Source;
use super::{Flow, Interpreter, Unwind};
use crate::error::{Error, ErrorKind, Result, Span, closest_name, describe_stray, shorten};
use crate::functions::Routine;
use crate::number::Number;
use crate::options::ZshOption;
use crate::store::{Scalar, Slot};
use crate::vm;

/// Where a subshell began.
pub(crate) struct Checkpoint {
    core: vm::Checkpoint,
    separators: Option<Slot>,
    replaced: Option<Vec<(Slot, Option<Arc<Function>>)>>,
}

impl Function {
    /// Roughly the memory that the function keeps alive, parsed and compiled.
    fn size(&self) -> usize {
        const BYTES_PER_CHARACTER: usize = 32;
        self.span.range().len() * BYTES_PER_CHARACTER + self.body.source.size_if_made()
    }
}

impl Interpreter<'_> {
    #[inline]
    pub(super) fn run_simple(
        &mut self,
        command: &Simple,
        ready: Option<&[Slot]>,
        source: &Arc<Source>,
        span: Span,
    ) -> Flow {
        let substitutions = self.outside.state.substitutions;
        let mut words = match ready {
            Some(slots) => {
                let mut words = self.spare_list();
                if let Some(locals) = self.core.calls.adopt(&mut words)
                    && let Some((name, _)) = command.name
                    && let Some(function) = self.outside.state.function(name).cloned()
                {
                    return self.call_function(&function, Some(name), words, Some(locals));
                }
                words
                    .extend(slots.iter().map(|&slot| Scalar::from(self.core.store.register(slot))));
                words
            }
            None => self.expand_words(&command.words[usize::from(command.name.is_some())..])?,
        };
        let name = match command.name {
            Some(name) => name,
            None if words.is_empty() => {
                command
                    .assignments
                    .iter()
                    .try_for_each(|assignment| self.run_assignment(assignment))?;
                if substitutions == self.outside.state.substitutions {
                    self.set_status(0);
                }
                return Ok(());
            }
            None => self.command_named(&words.remove(0))?,
        };
        if command.assignments.is_empty() {
            return self.run_command(name, words, source, span);
        }
        self.with_assignments(&command.assignments, |this| {
            this.run_command(name, words, source, span)
        })
    }

    pub(super) fn command_named(&mut self, name: &Scalar) -> Result<(Slot, Option<Builtin>)> {
        let name = name.text();
        Ok((self.core.store.checked_slot(&name)?, Builtin::named(&name)))
    }

    #[inline]
    pub(super) fn run_command(
        &mut self,
        (name, builtin): (Slot, Option<Builtin>),
        arguments: Vec<Scalar>,
        source: &Arc<Source>,
        span: Span,
    ) -> Flow {
        if let Some(function) = self.outside.state.function(name).cloned() {
            return self.call_function(&function, Some(name), arguments, None);
        }
        let Some(builtin) = builtin else { return Err(self.not_found(name).into()) };
        let flow = self.run_builtin(builtin, &Call { name, arguments: &arguments, source, span });
        self.recycle(arguments);
        flow
    }

    #[cold]
    pub(crate) fn not_found(&self, name: Slot) -> Error {
        let store = &self.core.store;
        let name = store.name(name);
        let error =
            Error::new(ErrorKind::UnknownCommand, format!("command not found: {}", shorten(name)));
        let known = self.outside.state.functions().map(|(slot, _)| store.name(slot));
        let mut strays = name.chars().filter(|c| !c.is_ascii()).map(describe_stray);
        if let Some((stray, Some(fix))) = strays.find(|(_, fix)| fix.is_some()) {
            return error.with_help(format!("it contains {stray}; {fix}"));
        }
        match closest_name(name, known) {
            Some(similar) => error.with_help(format!("did you mean {similar}?")),
            None => error.with_help(
                "zlet runs only its own builtins and the script's functions, never a program",
            ),
        }
    }

    /// Runs a function. If the VM has begun the call, `adopted` is how many locals came before it.
    #[inline]
    pub(super) fn call_function(
        &mut self,
        function: &Function,
        name: Option<Slot>,
        arguments: Vec<Scalar>,
        adopted: Option<usize>,
    ) -> Flow {
        self.core.store.open_scope(adopted);
        let saved = self
            .core
            .store
            .begin_arguments(arguments)
            .inspect_err(|_| self.core.store.close_scope())?;
        let options = self.core.options;
        let caller = self.outside.state.running.replace(name);
        let flow = self.run_block(&function.body);
        self.core.store.close_scope();
        self.outside.state.running = caller;
        if self.core.options.has(ZshOption::LocalOptions) {
            self.core.options = options;
        } else {
            self.core.options.set(ZshOption::LocalOptions, options.has(ZshOption::LocalOptions));
        }
        let arguments = self.core.store.end_arguments(saved);
        self.recycle(arguments);
        if matches!(flow, Err(Unwind::Return)) { Ok(()) } else { flow }
    }

    /// Defines or removes a function.
    pub(super) fn define(&mut self, name: Slot, function: Option<Arc<Function>>) -> Result<()> {
        self.core.store.charge(function.as_ref().map_or(0, |function| function.size()))?;
        let state = &mut *self.outside.state;
        state.habits.shadowed |= Builtin::named(self.core.store.name(name)).is_some();
        state.habits.passes_status |= function
            .as_ref()
            .and_then(|it| it.body.list.0.first())
            .is_some_and(|first| first.reads_status);
        let old = state.set_function(name, function);
        match &mut state.replaced {
            Some(replaced) if replaced.iter().all(|&(saved, _)| saved != name) => {
                replaced.push((name, old))
            }
            _ => self.core.store.release(old.map_or(0, |old| old.size())),
        }
        Ok(())
    }

    pub(crate) fn checkpoint(&mut self) -> Result<Checkpoint> {
        Ok(Checkpoint {
            core: self.core.checkpoint()?,
            separators: self.outside.state.separators,
            replaced: self.outside.state.replaced.replace(Vec::new()),
        })
    }

    pub(crate) fn roll_back(&mut self, checkpoint: Checkpoint) {
        let replaced = std::mem::replace(&mut self.outside.state.replaced, checkpoint.replaced);
        for (name, old) in replaced.unwrap_or_default() {
            let new = self.outside.state.set_function(name, old);
            self.core.store.release(new.map_or(0, |new| new.size()));
        }
        self.outside.state.separators = checkpoint.separators;
        self.core.roll_back(checkpoint.core);
    }

    /// Runs a block and takes back all that it changed, leaving only its status and output.
    pub(super) fn subshell(&mut self, block: &Block) -> Result<()> {
        let last_value = self.core.store.register(Slot::LAST_VALUE);
        let checkpoint = self.checkpoint()?;
        let flow = self.run_block(block);
        self.roll_back(checkpoint);
        self.core.store.set_register(Slot::LAST_VALUE, last_value);
        match self.finish(flow) {
            Ok(status) => self.set_status(status.into()),
            Err(error) if error.is_fatal() => return Err(error),
            Err(error) => {
                self.report(&error)?;
                self.set_status(1);
            }
        }
        Ok(())
    }

    /// The exit status of a script or subshell that has stopped, for whatever reason.
    pub(super) fn finish(&mut self, flow: Flow) -> Result<u8> {
        match flow {
            Err(Unwind::Error(error)) if !std::mem::take(&mut self.outside.state.exiting) => {
                Err(error)
            }
            _ => Ok(self.status() as u8),
        }
    }

    /// Runs a function that was registered with `functions -M`.
    pub(super) fn call_as_math_function(
        &mut self,
        Routine { name, function }: Routine,
        arguments: Vec<Scalar>,
    ) -> Result<Number> {
        let Some(function) = self.outside.state.function(function).cloned() else {
            let message = format!("no such function: {}", shorten(self.core.store.name(function)));
            return Err(Error::new(ErrorKind::UnknownFunction, message));
        };
        let (status, records) =
            (self.status(), std::mem::replace(&mut self.outside.state.habits.records, true));
        let loops = std::mem::take(&mut self.outside.state.loops);
        let flow = self.call_function(&function, Some(name), arguments, None);
        (self.outside.state.habits.records, self.outside.state.loops) = (records, loops);
        match flow {
            Err(Unwind::Error(error)) => Err(error),
            // Arithmetic can only be left by an error, so one stands in for the exit.
            Err(Unwind::Exit) => {
                self.outside.state.exiting = true;
                Err(Error::new(ErrorKind::Interrupted, "a math function ran exit"))
            }
            _ => {
                self.set_status(status);
                Ok(self.core.store.register(Slot::LAST_VALUE))
            }
        }
    }
}
