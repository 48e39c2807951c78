//! The quick cases of calls and locals. Their values are numbers, and a function has been compiled.
//! A call makes the same frame as any other, and the loop goes on in the function's program.

use crate::functions::Body as MathBody;
use crate::number::Number;
use crate::options::ZshOption;
use crate::script::Interpreter;
use crate::script::frame::{Body, Callee, Caller, Frames};
use crate::script::functions::Functions;
use crate::script::host::Exchange;
use crate::script::instruction::{CallSite, LocalKind, LocalValue, Target};
use crate::script::program::Program;
use crate::store::{Accept, Level, Slot, Store};
use crate::vm::Core;

/// The parts of the interpreter that calls need besides its core.
pub(super) struct Calls<'i, 'a> {
    pub(super) functions: &'i Functions,
    frames: &'i mut Frames,
    depth: &'i mut usize,
    host: Option<&'i Exchange<'a>>,
    constructs: u32,
    may_call: bool,
}

impl<'i, 'a> Calls<'i, 'a> {
    #[inline(always)]
    pub(super) fn new(interpreter: &'i mut Interpreter<'a>) -> (Self, &'i mut Core) {
        let Interpreter { core, context, depth, read_only, .. } = interpreter;
        let calls = Calls {
            functions: &context.state.functions,
            frames: &mut context.frames,
            depth,
            host: context.host.as_deref(),
            constructs: context.control.constructs.len() as u32,
            may_call: !*read_only,
        };
        (calls, core)
    }

    /// Makes a call, and gives the program to go on in.
    #[inline(always)]
    pub(super) fn enter(&mut self, core: &mut Core, call: &CallSite) -> Option<&'i Program> {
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

        let is_ready = self.host.is_none_or(|host| host.has_fetched(&program.code.variables))
            && (*self.depth as u64) < core.limits().recursion
            && self.may_call
            && core.burn_fuel()
            && core.store.has_room_to_save(call.live as usize)
            && core.store.try_open_call(&call.arguments, accept);
        if !is_ready {
            return None;
        }
        core.store.save_registers(call.live as usize);
        if let (Some(_), Some(&last)) = (result, call.arguments.last()) {
            core.store.copy_number(Slot::LAST_VALUE, last);
        }

        let status = core.store.status() as i32;
        let (options, constructs, registers) = (core.options, self.constructs, call.live);
        let caller = Caller { pc: call.pc, options, constructs, registers, status, result };
        self.frames.enter(Callee::Function(name), Body::Named(function), call.surroundings, caller);
        *self.depth += 1;
        Some(program)
    }

    /// Returns from the innermost call, and says whether it could.
    #[inline(always)]
    pub(super) fn leave(&mut self, core: &mut Core) -> bool {
        if core.has_failure_to_heed() {
            return false;
        }

        let caller = self.frames.leave(core);
        *self.depth -= 1;
        if let Some(register) = caller.result {
            core.store.copy_number(register, Slot::LAST_VALUE);
            core.store.set_status(caller.status.into());
        }
        true
    }
}

/// `local variable=value`
#[inline(always)]
pub(super) fn declare(
    store: &mut Store,
    kind: LocalKind,
    variable: Slot,
    value: LocalValue,
    level: Level,
) -> Option<()> {
    let number = match value {
        LocalValue::In(slot) => Some(store.cell(slot).number()?),
        LocalValue::Argument(index) => Some(store.array(Slot::ARGUMENTS)?.number(index as usize)?),
        LocalValue::Nothing | LocalValue::Later => None,
    };

    // The commonest are spelt out, so that they compile to straight code for their types.
    let (integer, scalar) = (LocalKind::Integer.declaration(), LocalKind::Scalar.declaration());
    match (kind, number) {
        (LocalKind::Integer, None) => return store.try_local(variable, integer, None, level),
        (LocalKind::Integer, Some(Number::Integer(n))) => {
            store.try_local(variable, integer, Some(n.into()), level)?;
        }
        (LocalKind::Scalar, _) => return store.try_local(variable, scalar, number, level),
        _ => store.try_local(variable, kind.declaration(), number, level)?,
    }
    if let Some(number) = number {
        store.set_register(Slot::LAST_VALUE, number);
    }
    Some(())
}
