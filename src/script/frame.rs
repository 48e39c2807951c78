//! The call frame. Every call of a script's function has one, be it a command or a math function.

use std::sync::Arc;

use super::ast::Function;
use super::functions::Functions;
use crate::options::Options;
use crate::store::Slot;
use crate::vm::Core;

#[derive(Default)]
pub(super) struct Frames {
    /// For what runs outside any function.
    script: Frame,
    calls: Vec<Frame>,
    /// Functions that were redefined while they were running.
    replaced: Vec<Arc<Function>>,
    /// What is around the running instruction within its program.
    pub(super) inner: Surroundings,
}

/// What a call has of its own, besides the arguments and locals that the store keeps.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    pub(super) callee: Callee,
    pub(super) body: Body,
    /// The options that the program it is running was compiled under.
    pub(super) compiled_under: Options,
    /// What is around that program, in the callers too.
    pub(super) outer: Surroundings,
    /// How far `getopts` has got within a word.
    pub(super) flag_offset: u32,
    pub(super) caller: Caller,
}

/// What `$0` names.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Callee {
    #[default]
    Script,
    Function(Slot),
    Anonymous,
}

/// Where a call's code is.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Body {
    /// Whoever made the call holds on to it, and waits for it.
    #[default]
    WithCaller,
    Named(Slot),
    Replaced(u32),
}

/// How things stood in the caller.
#[derive(Clone, Copy, Default)]
pub(super) struct Caller {
    /// The address of the call.
    pub(super) pc: u32,
    pub(super) options: Options,
    /// How many constructs were open, and how many of its registers were saved.
    pub(super) constructs: u32,
    pub(super) registers: u32,
    /// For a math function: the caller's status, and the register that waits for the value.
    pub(super) status: i32,
    pub(super) result: Option<Slot>,
}

/// The loops and conditions that are running.
#[derive(Clone, Copy, Default)]
pub(super) struct Surroundings {
    pub(super) loops: u32,
    conditions: u32,
}

impl Surroundings {
    const ANY_CONDITION: u32 = 1;
    const OWN_CONDITION: u32 = 2;

    pub(super) fn new(loops: u32, is_tested: bool) -> Surroundings {
        let conditions =
            if is_tested { Surroundings::ANY_CONDITION | Surroundings::OWN_CONDITION } else { 0 };
        Surroundings { loops, conditions }
    }

    #[inline(always)]
    pub(super) fn and(self, inner: Surroundings) -> Surroundings {
        Surroundings {
            loops: self.loops.wrapping_add(inner.loops),
            conditions: self.conditions | inner.conditions,
        }
    }

    /// The same, as a function that is called there sees it.
    #[inline(always)]
    fn for_callee(self) -> Surroundings {
        Surroundings { conditions: self.conditions & Surroundings::ANY_CONDITION, ..self }
    }

    /// In a condition, `err_exit` does not apply.
    pub(super) fn is_tested(self) -> bool {
        self.conditions & Surroundings::ANY_CONDITION != 0
    }

    /// Nor does `err_return`, if that is in the running function itself.
    pub(super) fn is_tested_here(self) -> bool {
        self.conditions & Surroundings::OWN_CONDITION != 0
    }
}

impl Frames {
    #[inline(always)]
    pub(super) fn depth(&self) -> usize {
        self.calls.len()
    }

    #[inline(always)]
    pub(super) fn top(&self) -> &Frame {
        self.calls.last().unwrap_or(&self.script)
    }

    #[inline(always)]
    pub(super) fn top_mut(&mut self) -> &mut Frame {
        self.calls.last_mut().unwrap_or(&mut self.script)
    }

    #[inline]
    pub(super) fn set_compiled_under(&mut self, depth: usize, options: Options) {
        self.calls[depth - 1].compiled_under = options;
    }

    /// All that is around the running instruction.
    #[inline]
    pub(super) fn surroundings(&self) -> Surroundings {
        self.top().outer.and(self.inner)
    }

    /// Starts a call that the store has opened. `inner` is what is around it in the caller's program.
    #[inline(always)]
    pub(super) fn enter(
        &mut self,
        callee: Callee,
        body: Body,
        inner: Surroundings,
        caller: Caller,
    ) {
        let outer = self.top().outer.and(inner).for_callee();
        let compiled_under = caller.options.compiled_in();
        self.calls.push(Frame { callee, body, compiled_under, outer, flag_offset: 0, caller });
    }

    /// Ends the innermost call.
    #[inline(always)]
    pub(super) fn leave(&mut self, core: &mut Core) -> Caller {
        core.store.close_call();
        let caller = self.calls.pop().unwrap_or_default().caller;
        core.store.restore_registers(caller.registers as usize);
        core.options = core.options.after_call_from(caller.options);
        caller
    }

    /// The function that the innermost call is running, unless its maker holds that.
    #[inline(always)]
    pub(super) fn function<'a>(&'a self, functions: &'a Functions) -> Option<&'a Arc<Function>> {
        match self.top().body {
            Body::Named(name) => functions.get(name),
            Body::Replaced(index) => self.replaced.get(index as usize),
            Body::WithCaller => None,
        }
    }

    /// Before `name` is redefined: keeps the old function for the calls that are running it.
    pub(super) fn keep(&mut self, name: Slot, function: &Arc<Function>) {
        let in_use =
            |frame: &Frame| if let Body::Replaced(index) = frame.body { index + 1 } else { 0 };
        let count = self.calls.iter().map(in_use).max().unwrap_or(0);
        self.replaced.truncate(count as usize);

        for frame in self.calls.iter_mut().filter(|frame| frame.body == Body::Named(name)) {
            frame.body = Body::Replaced(count);
            self.replaced.resize(count as usize + 1, function.clone());
        }
    }
}
