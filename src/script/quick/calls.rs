//! The quick case of a call: its arguments are numbers, and its function has been compiled. It makes
//! the same frame as any other call, and the loop goes on in the function's program.

use crate::functions::Body as MathBody;
use crate::options::ZshOption;
use crate::script::Interpreter;
use crate::script::frame::{Body, Callee, Caller, Frames};
use crate::script::functions::Functions;
use crate::script::host::Exchange;
use crate::script::instruction::{CallSite, Target};
use crate::script::program::Program;
use crate::store::{Accept, Slot};
use crate::vm::Core;

/// The parts of the interpreter that calls need besides its core.
pub(super) struct Calls<'i, 'a> {
    pub(super) functions: &'i Functions,
    frames: &'i mut Frames,
    depth: &'i mut usize,
    host: Option<&'i Exchange<'a>>,
    /// The program that is running while no more than `base` calls are open.
    root: &'i Program,
    base: usize,
    constructs: u32,
    may_call: bool,
}

impl<'i, 'a> Calls<'i, 'a> {
    #[inline(always)]
    pub(super) fn new(
        interpreter: &'i mut Interpreter<'a>,
        root: &'i Program,
    ) -> (Self, &'i mut Core) {
        let Interpreter { core, context, depth, read_only, .. } = interpreter;
        let calls = Calls {
            functions: &context.state.functions,
            base: context.frames.depth(),
            frames: &mut context.frames,
            depth,
            host: context.host.as_deref(),
            root,
            constructs: context.control.constructs.len() as u32,
            may_call: !*read_only,
        };
        (calls, core)
    }

    #[inline(always)]
    pub(super) fn are_open(&self) -> bool {
        self.frames.depth() > self.base
    }

    /// The program that runs while so many calls are open, unless its function has been redefined.
    #[inline(always)]
    fn program_at(&self, depth: usize) -> Option<&'i Program> {
        if depth == self.base {
            return Some(self.root);
        }
        let frame = self.frames.nth(depth)?;
        let Body::Named(name) = frame.body else { return None };
        self.functions.get(name)?.body.programs.get(frame.compiled_under)
    }

    /// Makes the call at `pc`, and gives the place to go on from.
    #[inline(always)]
    pub(super) fn enter(
        &mut self,
        core: &mut Core,
        call: &CallSite,
        pc: usize,
    ) -> Option<(&'i Program, usize)> {
        let (name, function, result, accept) = match call.target {
            Target::Command(_) if core.options.has(ZshOption::ShWordSplit) => return None,
            Target::Command(name) => (name, name, None, Accept::Exact),
            Target::Math(id, register) => {
                let math = core.functions.get(id)?;
                let MathBody::Script { routine, takes_text: false } = math.body else {
                    return None;
                };
                if !math.arity.contains(&call.arguments.len()) {
                    return None;
                }
                (routine.name, routine.function, Some(register), Accept::Any)
            }
        };
        let program =
            self.functions.get(function)?.body.programs.get(core.options.compiled_in())?;

        let store = &mut core.store;
        let is_ready = call.arguments.iter().all(|&slot| store.cell(slot).is(accept))
            && self.host.is_none_or(|host| host.has_fetched(&program.code.variables))
            && (*self.depth as u64) < store.limits.recursion
            && self.may_call;
        if !is_ready || !core.burn_fuel() {
            return None;
        }
        core.store.save_registers(call.live as usize).ok()?;

        let (arguments, cells) = core.store.next_arguments();
        for slot in &call.arguments {
            arguments.push_number(cells[slot.index()].number()?);
        }
        if let (Some(_), Some(&last)) = (result, call.arguments.last()) {
            let last = core.store.register(last);
            core.store.set_register(Slot::LAST_VALUE, last);
        }

        let status = core.store.register(Slot::STATUS).to_i64() as i32;
        let (options, constructs, registers) = (core.options, self.constructs, call.live);
        let caller = Caller { pc: pc as u32, options, constructs, registers, status, result };
        self.frames.enter(
            core,
            Callee::Function(name),
            Body::Named(function),
            call.surroundings,
            caller,
        );
        *self.depth += 1;
        Some((program, 0))
    }

    /// Returns from the innermost call, and gives the place to go on from.
    #[inline(always)]
    pub(super) fn leave(&mut self, core: &mut Core) -> Option<(&'i Program, usize)> {
        let has_failed = core.options.heed_failure() && core.store.register(Slot::STATUS).is_true();
        if self.frames.depth() == self.base
            || self.frames.top().caller.constructs != self.constructs
            || has_failed
        {
            return None;
        }
        let program = self.program_at(self.frames.depth() - 1)?;

        let caller = self.frames.leave(core);
        *self.depth -= 1;
        if let Some(register) = caller.result {
            let value = core.store.register(Slot::LAST_VALUE);
            core.store.set_register(register, value);
            core.store.set_register(Slot::STATUS, caller.status.into());
        }
        Some((program, program.lane.place(caller.pc as usize + 1)))
    }
}
