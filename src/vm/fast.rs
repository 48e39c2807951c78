//! The dispatch loop. It runs ops only while their operands are plain numbers and nothing goes
//! wrong; anything else it leaves, undone, to `step`, which has each op's full meaning.

use super::cells::Cells;
use super::code::Code;
use super::op::Op;
use super::rest::{Rest, Terms};
use super::{Core, FUEL_PER_FILL};
use crate::functions::{Body, Function};
use crate::number::{Binary, Number, Unary};
use crate::options::ZshOption;
use crate::store::{Accept, Cell, Level, Slot};

/// Runs from address `pc`, and returns the address of the first op it cannot do. If that is inside
/// a function, calls are left open for the shell to adopt.
#[inline(always)]
pub(super) fn run<'c>(
    root: &'c Code,
    pc: usize,
    core: &mut Core,
    terms: Terms<impl Fn(Slot) -> Option<&'c Code>>,
) -> usize {
    let Core { store, functions, calls, captures, options, fuel, reserve, interrupt, .. } = core;
    let (cells, variables) = store.slots();
    let (level, origin) = (terms.level, i64::from(!options.has(ZshOption::KshArrays)));
    let may_call = terms.calls_left > 0;
    let mut rest = Rest {
        root,
        code: root,
        variables,
        functions,
        calls,
        captures,
        origin,
        fuel: *fuel,
        terms,
    };
    let mut stopped = dispatch(&root.ops[pc..], cells, level, &mut rest);
    while may_call && let open @ 1.. = rest.captures.open.len() {
        // A lone capture that runs this long gains little, but a recursion gains at every level.
        if rest.fuel == 0 && open > 1 && *reserve >= FUEL_PER_FILL && !interrupt.is_set() {
            (rest.fuel, *reserve) = (FUEL_PER_FILL as u32, *reserve - FUEL_PER_FILL);
            stopped = dispatch(&rest.code.ops[stopped..], cells, level + open as Level, &mut rest);
        } else {
            stopped = rest.drop_captures(cells);
        }
    }
    *fuel = rest.fuel;
    stopped
}

#[inline(never)]
fn dispatch<'c>(
    ops: &'c [Op],
    cells: &mut [Cell],
    level: Level,
    rest: &mut Rest<'_, 'c, impl Fn(Slot) -> Option<&'c Code>>,
) -> usize {
    let (mut ops, mut cells) = (ops.iter(), Cells::new(cells, level));

    // Leaves the loop if the operation declines.
    macro_rules! attempt {
        ($operation:expr) => {
            match $operation {
                Some(value) => value,
                None => break,
            }
        };
    }
    // Each jump burns fuel, so that even an empty loop comes out to check the limits.
    macro_rules! jump_if {
        ($condition:expr, $label:expr) => {
            if $condition {
                rest.fuel = attempt!(rest.fuel.checked_sub(1));
                ops = attempt!(rest.code.ops.get($label.0 as usize..)).iter();
            }
        };
    }
    macro_rules! compare {
        ($operator:ident, $when:expr, $test:expr) => {
            jump_if!(attempt!(cells.compare(Binary::$operator, $test)) == *$when, $test.label)
        };
    }

    loop {
        let Some(op) = ops.next() else { return rest.code.here() };
        match op {
            Op::Integer { to, value } => _ = attempt!(cells.assign(*to, Number::Integer(*value))),
            Op::Float { to, value } => _ = attempt!(cells.assign(*to, Number::Float(*value))),
            Op::Move { to, a } => _ = attempt!(cells.copy(*to, *a)),
            Op::Assign { based, to, variable, a } => {
                attempt!(cells.assign_and_keep(*based, *to, *variable, *a))
            }
            Op::Not { to, a } => attempt!(cells.unary(Unary::Not, *to, *a)),
            Op::Unary { operator, to, a } => attempt!(cells.unary(*operator, *to, *a)),
            Op::Binary(operator, three) => attempt!(cells.reborrow().any_binary(*operator, three)),
            Op::Add(three) => attempt!(cells.binary(Binary::Add, three)),
            Op::Subtract(three) => attempt!(cells.binary(Binary::Subtract, three)),
            Op::Multiply(three) => attempt!(cells.binary(Binary::Multiply, three)),
            Op::Divide(three) => attempt!(cells.binary(Binary::Divide, three)),
            Op::Remainder(three) => attempt!(cells.on_integers(Binary::Remainder, three)),
            Op::ShiftLeft(three) => attempt!(cells.on_integers(Binary::ShiftLeft, three)),
            Op::ShiftRight(three) => attempt!(cells.on_integers(Binary::ShiftRight, three)),
            Op::BitAnd(three) => attempt!(cells.on_integers(Binary::BitAnd, three)),
            Op::BitXor(three) => attempt!(cells.on_integers(Binary::BitXor, three)),
            Op::BitOr(three) => attempt!(cells.on_integers(Binary::BitOr, three)),
            Op::AddImmediate(it) => attempt!(cells.immediate(Binary::Add, it)),
            Op::MultiplyImmediate(it) => attempt!(cells.immediate(Binary::Multiply, it)),
            Op::DivideImmediate(it) => attempt!(cells.immediate(Binary::Divide, it)),
            Op::RemainderImmediate(it) => attempt!(cells.immediate(Binary::Remainder, it)),

            Op::Jump(label) => jump_if!(true, label),
            Op::JumpIf { when, truth, a, label } => {
                jump_if!(attempt!(cells.truth(*truth, *a)) == *when, label)
            }
            Op::JumpLess(when, test) => compare!(Less, when, test),
            Op::JumpLessOrEqual(when, test) => compare!(LessOrEqual, when, test),
            Op::JumpGreater(when, test) => compare!(Greater, when, test),
            Op::JumpGreaterOrEqual(when, test) => compare!(GreaterOrEqual, when, test),
            Op::JumpEqual(when, test) => compare!(Equal, when, test),

            Op::SkipIndex { array, .. } => _ = attempt!(rest.array(*array)),
            Op::Element { to, array, index } => {
                _ = attempt!(cells.paste(*to, rest.element(&cells, *array, *index), Accept::Any))
            }
            Op::SetElement { array, index, a } | Op::TrySetElement { array, index, a } => {
                attempt!(rest.set_element(&cells, *array, *index, *a))
            }
            Op::SkipArguments { function, .. } => {
                _ = attempt!(rest.functions.get(*function).filter(|it| !it.takes_text()))
            }
            Op::Call { function, to, first, count } => {
                let function = attempt!(rest.functions.get(*function));
                attempt!(call(cells.reborrow(), function, rest.code.list(*first, *count), *to));
            }

            Op::Guard { accept, a, b, label } => {
                jump_if!(!(cells.admits(*accept, *a) && cells.admits(*accept, *b)), label)
            }
            Op::GuardSign { a, label } => {
                jump_if!(attempt!(cells.number(*a)).has_minus_sign(), label)
            }
            Op::Paste { accept, to, variable, label } => {
                jump_if!(
                    !cells.admits(*accept, *variable) || cells.copy(*to, *variable).is_none(),
                    label
                );
            }
            Op::PasteArgument { accept, to, index, label } => {
                jump_if!(cells.paste(*to, rest.argument(*index as usize), *accept).is_none(), label)
            }
            Op::PasteElement { accept, to, array, index } => {
                _ = attempt!(cells.paste(*to, rest.element(&cells, *array, *index), *accept))
            }
            Op::PasteLength { to, array, label } => jump_if!(
                rest.length(*array).and_then(|length| cells.assign(*to, length.into())).is_none(),
                label
            ),

            Op::Local { kind, variable, a, .. } => {
                attempt!(rest.local(cells.reborrow(), *kind, *variable, *a))
            }
            Op::Enter { function, first, count } => {
                if rest.enter(cells.reborrow(), *function, (*first, *count), ops.len()).is_some() {
                    ops = rest.code.ops.iter();
                } else if rest.fuel == 0 {
                    break;
                }
            }
            Op::Capture { count, function, separators, first } => {
                let keep = (*first, u32::from(*count));
                if rest.capture(cells.reborrow(), *function, *separators, keep, ops.len()).is_some()
                {
                    cells.set_level(cells.level() + 1);
                    ops.next();
                }
            }
            Op::GuardCapture(label) => jump_if!(rest.captures.open.is_empty(), label),
            Op::Echo { a, label } => {
                attempt!(rest.echo(cells.reborrow(), *a));
                ops = rest.code.ops[label.0 as usize..].iter();
            }
            Op::PasteOutput { accept, to } => {
                cells.set_level(cells.level() - 1);
                if let Some(retreat) = rest.paste_output(cells.reborrow(), *accept, *to) {
                    ops = rest.code.ops[retreat..].iter();
                }
            }
            Op::End => ops = attempt!(rest.leave(cells.all())).iter(),

            Op::Format(_)
            | Op::Subscript { .. }
            | Op::FirstCharacter { .. }
            | Op::Verify
            | Op::Yield(_) => break,
        }
    }
    rest.code.here() - ops.len() - 1
}

#[inline(never)]
fn call(mut cells: Cells<'_>, function: &Function, arguments: &[Slot], to: Slot) -> Option<()> {
    let value = match (&function.body, arguments) {
        (Body::Real(real), &[x]) => {
            return cells.assign(to, real(cells.cell(x)?.as_float()?).into()).map(drop);
        }
        (Body::Pure(_), _) if !function.arity.contains(&arguments.len()) => return None,
        (Body::Pure(pure), &[x]) => pure(&[cells.number(x)?]).ok()?,
        (Body::Pure(pure), &[x, y]) => pure(&[cells.number(x)?, cells.number(y)?]).ok()?,
        _ => return None,
    };
    cells.assign(to, value).map(drop)
}
