//! The dispatch loop. It runs ops only while their operands are plain numbers and nothing goes
//! wrong; anything else it leaves, undone, to `step`, which has each op's full meaning.

use super::Core;
use super::calls::Calls;
use super::cells::Cells;
use super::code::Code;
use super::op::Op;
use crate::functions::{Body, Function, Registry};
use crate::number::{Binary, Number, Unary};
use crate::options::ZshOption;
use crate::store::{Accept, Array, Cell, Level, LocalKind, Slot, Variable};

/// What the loop may assume about the run that it is part of.
pub(super) struct Terms<F> {
    pub(super) level: Level,
    /// How many more calls may be open at once.
    pub(super) calls_left: usize,
    /// The code of a script's function, if it can be entered as it stands.
    pub(super) routine: F,
}

/// Runs from address `pc`, and returns the address of the first op it cannot do. If that is inside
/// a function, calls are left open for the shell to adopt.
#[inline(always)]
pub(super) fn run<'c>(
    root: &'c Code,
    pc: usize,
    core: &mut Core,
    terms: Terms<impl Fn(Slot) -> Option<&'c Code>>,
) -> usize {
    let Core { store, functions, calls, options, fuel, .. } = core;
    let (cells, variables) = store.slots();
    let (level, origin) = (terms.level, i64::from(!options.has(ZshOption::KshArrays)));
    let mut rest =
        Rest { root, code: root, variables, functions, calls, origin, fuel: *fuel, terms };
    let stopped = dispatch(&root.ops[pc..], cells, level, &mut rest);
    *fuel = rest.fuel;
    stopped
}

/// What the loop needs besides ops and cells. It is kept apart, and the longer ops with it, so
/// that those two stay in the processor's registers.
struct Rest<'a, 'c, F> {
    root: &'c Code,
    code: &'c Code,
    variables: &'a mut [Variable],
    functions: &'a Registry,
    calls: &'a mut Calls,
    /// The subscript of an array's first element.
    origin: i64,
    fuel: u32,
    terms: Terms<F>,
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
                if rest.enter(cells.all(), *function, (*first, *count), ops.len()).is_some() {
                    ops = rest.code.ops.iter();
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

impl<'c, F: Fn(Slot) -> Option<&'c Code>> Rest<'_, 'c, F> {
    #[inline(always)]
    fn array(&self, slot: Slot) -> Option<&Array> {
        self.variables.get(slot.index())?.array()
    }

    /// A position from the start. A negative subscript comes out beyond any array's end.
    #[inline(always)]
    fn position(&self, cells: &Cells<'_>, index: Slot) -> Option<usize> {
        usize::try_from(cells.cell(index)?.integer()?.wrapping_sub(self.origin) as u64).ok()
    }

    #[inline(always)]
    fn element(&self, cells: &Cells<'_>, array: Slot, index: Slot) -> Option<Number> {
        self.array(array)?.number(self.position(cells, index)?)
    }

    #[inline(always)]
    fn set_element(&mut self, cells: &Cells<'_>, array: Slot, index: Slot, a: Slot) -> Option<()> {
        let (position, value) = (self.position(cells, index)?, cells.cell(a)?);
        cells.cell(array)?.takes_more(cells.level()).then_some(())?;
        self.variables.get_mut(array.index())?.array_mut()?.try_set(position, value)
    }

    #[inline(always)]
    fn argument(&self, index: usize) -> Option<Number> {
        match self.calls.arguments() {
            Some(all) => all.get(index)?.number(),
            None => self.array(Slot::ARGUMENTS)?.number(index),
        }
    }

    /// Under `ksh_arrays`, `$#array` is the length of the first element, which is left to the shell.
    #[inline(never)]
    fn length(&self, array: Slot) -> Option<i64> {
        let light = self.calls.arguments().filter(|_| array == Slot::ARGUMENTS).map(<[Cell]>::len);
        light
            .or_else(|| self.array(array).map(Array::len))
            .filter(|_| self.origin == 1)
            .map(|length| length as i64)
    }

    #[inline(never)]
    fn local(
        &mut self,
        mut cells: Cells<'_>,
        kind: LocalKind,
        variable: Slot,
        a: Slot,
    ) -> Option<()> {
        self.variables.get(variable.index()).filter(|old| old.is_hidden_by_cell())?;
        let (value, level) = (*cells.cell(a)?, cells.level());
        self.calls.declare(variable, kind, value, cells.all().get_mut(variable.index())?, level)
    }

    /// Opens a call from the op that has `ops_left` after it, and makes the function's code current.
    #[inline(never)]
    fn enter(
        &mut self,
        cells: &[Cell],
        function: Slot,
        (first, count): (u32, u32),
        ops_left: usize,
    ) -> Option<()> {
        let frames = &self.calls.frames;
        let recurses = frames.last().is_some_and(|frame| frame.function == function);
        let callee = if recurses { self.code } else { (self.terms.routine)(function)? };
        self.fuel = self.fuel.checked_sub(1).filter(|_| frames.len() < self.terms.calls_left)?;
        self.calls.enter(
            function,
            self.code.here() - ops_left,
            self.code.list(first, count),
            cells,
        );
        self.code = callee;
        Some(())
    }

    /// Closes the innermost call, and returns the ops that come after it.
    #[inline(never)]
    fn leave(&mut self, cells: &mut [Cell]) -> Option<&'c [Op]> {
        let frame = self.calls.leave(cells)?;
        match self.calls.frames.last() {
            Some(outer) if outer.function == frame.function => {}
            outer => {
                self.code = outer
                    .and_then(|outer| (self.terms.routine)(outer.function))
                    .unwrap_or(self.root)
            }
        }
        Some(&self.code.ops[frame.call as usize + 1..])
    }
}

#[inline(never)]
fn call(mut cells: Cells<'_>, function: &Function, arguments: &[Slot], to: Slot) -> Option<()> {
    let value = match (&function.body, arguments) {
        (Body::Real(real), &[x]) => {
            return cells.assign(to, real(cells.cell(x)?.as_float()?).into()).map(drop);
        }
        (Body::Pure(_), _) if !function.arity.contains(&arguments.len()) => return None,
        (Body::Pure(pure), &[x]) => pure(&[cells.number(x)?]),
        (Body::Pure(pure), &[x, y]) => pure(&[cells.number(x)?, cells.number(y)?]),
        _ => return None,
    };
    cells.assign(to, value).map(drop)
}
