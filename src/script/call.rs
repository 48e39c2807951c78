//! Calls of a script's functions: as commands, as math functions, and anonymous ones.

use std::sync::Arc;

use super::ast::{Anonymous, Block, Function};
use super::{Flow, Interpreter, Unwind};
use crate::error::{Error, ErrorKind, Result, shorten};
use crate::functions::Routine;
use crate::number::Number;
use crate::options::ZshOption;
use crate::store::{Scalar, Slot};

/// What each call has of its own, besides its arguments and locals, which the store keeps.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    pub(super) callee: Callee,
    /// How far `getopts` has got within a word.
    pub(super) flag_offset: usize,
}

/// What `$0` names.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Callee {
    #[default]
    Script,
    Function(Slot),
    Anonymous,
}

impl Frame {
    pub(super) fn is_in_function(self) -> bool {
        self.callee != Callee::Script
    }
}

impl Interpreter<'_> {
    /// Runs a function's body. Every call comes here.
    #[inline(always)]
    pub(super) fn call_function(
        &mut self,
        body: &Block,
        callee: Callee,
        arguments: Vec<Scalar>,
    ) -> Flow {
        let store = &mut self.core.store;
        let caller_arguments = store.begin_arguments(arguments)?;
        let option_index = store.register(Slot::OPTION_INDEX);
        store.set_register(Slot::OPTION_INDEX, Number::Integer(1));
        store.open_scope();
        let options = self.core.options;
        let caller = std::mem::replace(&mut self.context.frame, Frame { callee, flag_offset: 0 });
        let around = self.context.control.around;
        self.context.control.around.tested_here = false;

        let flow = self.run_block(body);

        self.context.control.around = around;
        self.context.frame = caller;
        if self.core.options.has(ZshOption::LocalOptions) {
            self.core.options = options;
        } else {
            self.core.options.set(ZshOption::LocalOptions, options.has(ZshOption::LocalOptions));
        }
        let store = &mut self.core.store;
        store.close_scope();
        store.set_register(Slot::OPTION_INDEX, option_index);
        let arguments = store.end_arguments(caller_arguments);
        self.recycle(arguments);

        if matches!(flow, Err(Unwind::Return)) { Ok(()) } else { flow }
    }

    pub(super) fn call_anonymous(&mut self, anonymous: &Anonymous) -> Flow {
        let arguments = self.expand_words(&anonymous.words)?;
        self.call_function(&anonymous.function.body, Callee::Anonymous, arguments)
    }

    /// Runs a function that was registered with `functions -M`, for the last value that it leaves.
    #[inline(never)]
    pub(super) fn call_as_math_function(
        &mut self,
        Routine { name, function }: Routine,
        arguments: Vec<Scalar>,
    ) -> Result<Number> {
        let Some(function) = self.context.state.functions.get(function).cloned() else {
            let message = format!("no such function: {}", shorten(self.core.store.name(function)));
            return Err(Error::new(ErrorKind::UnknownFunction, message));
        };
        let status = self.status();
        let flow = self.call_function(&function.body, Callee::Function(name), arguments);
        self.context.control.excused = false;

        match flow {
            Err(Unwind::Error(error)) => Err(error),
            Err(Unwind::Exit) => Err(self.exit_as_error()),
            Err(Unwind::Loop { .. }) => {
                Err(Error::unsupported("leaving a loop from inside a math function"))
            }
            Ok(()) | Err(Unwind::Return) => {
                self.set_status(status);
                Ok(self.core.store.register(Slot::LAST_VALUE))
            }
        }
    }

    /// Defines or removes a function.
    pub(super) fn define(&mut self, name: Slot, function: Option<Arc<Function>>) -> Result<()> {
        self.context.state.functions.set(name, function, &mut self.core.store)
    }
}
