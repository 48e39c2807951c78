//! The dispatch loop. It runs ops only while their operands are plain numbers and nothing goes
//! wrong; anything else it leaves, undone, to `step`, which has each op's full meaning.

use super::Core;
use super::code::{Accept, Code, Op, Test, Three};
use crate::functions::{Body, Function};
use crate::number::{Binary, Number, Unary};
use crate::options::ZshOption;
use crate::store::{Array, Cell, Level, Slot, Variable};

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
#[inline(never)]
pub(super) fn run<'c>(
    root: &'c Code,
    pc: usize,
    core: &mut Core,
    terms: Terms<impl Fn(Slot) -> Option<&'c Code>>,
) -> usize {
    let Core { store, functions, calls, options, fuel, .. } = core;
    let (cells, variables) = store.slots();
    let mut cells = Cells { cells, level: terms.level };
    let origin = i64::from(!options.has(ZshOption::KshArrays));
    let mut code = root;
    let mut ops = code.ops[pc..].iter();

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
                *fuel = attempt!(fuel.checked_sub(1));
                ops = attempt!(code.ops.get($label.0 as usize..)).iter();
            }
        };
    }
    macro_rules! compare {
        ($operator:ident, $when:expr, $test:expr) => {
            jump_if!(attempt!(cells.compare(Binary::$operator, $test)) == *$when, $test.label)
        };
    }

    loop {
        let Some(op) = ops.next() else { return code.here() };
        match op {
            Op::Integer { to, value } => _ = attempt!(cells.assign(*to, Number::Integer(*value))),
            Op::Float { to, value } => _ = attempt!(cells.assign(*to, Number::Float(*value))),
            Op::Move { to, a } => _ = attempt!(cells.copy(*to, *a)),
            Op::Assign { based, to, variable, a } => {
                attempt!(cells.assign_and_keep(*based, *to, *variable, *a))
            }
            Op::Not { to, a } => {
                attempt!(cells.set(*to, Unary::Not.apply(attempt!(cells.number(*a)))))
            }
            Op::Unary { operator, to, a } => {
                attempt!(cells.set(*to, operator.apply(attempt!(cells.number(*a)))))
            }
            Op::Binary(operator, three) => attempt!(cells.any_binary(*operator, three)),
            Op::Add(three) => attempt!(cells.binary(Binary::Add, three)),
            Op::Subtract(three) => attempt!(cells.binary(Binary::Subtract, three)),
            Op::Multiply(three) => attempt!(cells.binary(Binary::Multiply, three)),
            Op::Divide(three) => attempt!(cells.binary(Binary::Divide, three)),
            Op::Remainder(three) => attempt!(cells.binary(Binary::Remainder, three)),
            Op::ShiftLeft(three) => attempt!(cells.on_integers(Binary::ShiftLeft, three)),
            Op::ShiftRight(three) => attempt!(cells.on_integers(Binary::ShiftRight, three)),
            Op::BitAnd(three) => attempt!(cells.on_integers(Binary::BitAnd, three)),
            Op::BitXor(three) => attempt!(cells.on_integers(Binary::BitXor, three)),
            Op::BitOr(three) => attempt!(cells.on_integers(Binary::BitOr, three)),

            Op::Jump(label) => jump_if!(true, label),
            Op::JumpIf { when, truth, a, label } => {
                let a = attempt!(cells.cell(*a));
                let truth = if let Some(n) = a.integer() {
                    n != 0
                } else {
                    truth.of(attempt!(a.float()).into())
                };
                jump_if!(truth == *when, label);
            }
            Op::JumpLess(when, test) => compare!(Less, when, test),
            Op::JumpLessOrEqual(when, test) => compare!(LessOrEqual, when, test),
            Op::JumpGreater(when, test) => compare!(Greater, when, test),
            Op::JumpGreaterOrEqual(when, test) => compare!(GreaterOrEqual, when, test),
            Op::JumpEqual(when, test) => compare!(Equal, when, test),

            Op::SkipIndex { array, .. } => _ = attempt!(array_at(variables, *array)),
            Op::Element { to, array, index } => {
                attempt!(cells.set(
                    *to,
                    attempt!(cells.element(array_at(variables, *array), *index, origin))
                ));
            }
            Op::SetElement { array, index, a } | Op::TrySetElement { array, index, a } => {
                attempt!(cells.set_element(variables, *array, *index, origin, *a))
            }

            Op::SkipArguments { function, .. } => {
                _ = attempt!(functions.get(*function).filter(|it| !it.takes_text()))
            }
            Op::Call { function, to, first, count } => {
                let value = attempt!(
                    cells.call(attempt!(functions.get(*function)), code.list(*first, *count))
                );
                attempt!(cells.assign(*to, value));
            }

            Op::Guard { accept, a, b, label } => {
                jump_if!(!(cells.admits(*accept, *a) && cells.admits(*accept, *b)), label)
            }
            Op::Paste { accept, to, variable, label } => {
                let pasted = attempt!(cells.cell(*variable)).spelt(accept.spelling());
                jump_if!(cells.paste(*to, pasted, *accept).is_none(), label);
            }
            Op::PasteArgument { accept, to, index, label } => {
                let pasted = match calls.arguments() {
                    Some(all) => all.get(*index as usize).and_then(Cell::number),
                    None => array_at(variables, Slot::ARGUMENTS)
                        .and_then(|all| all.number(*index as usize)),
                };
                jump_if!(cells.paste(*to, pasted, *accept).is_none(), label);
            }
            Op::PasteElement { accept, to, array, index } => {
                attempt!(cells.paste(
                    *to,
                    cells.element(array_at(variables, *array), *index, origin),
                    *accept
                ));
            }
            // Under `ksh_arrays`, `$#array` is the length of the first element.
            Op::PasteLength { to, array, label } => {
                let light =
                    calls.arguments().filter(|_| *array == Slot::ARGUMENTS).map(<[Cell]>::len);
                let length = light.or_else(|| array_at(variables, *array).map(Array::len));
                let length = length.filter(|_| origin == 1).map(|length| (length as i64).into());
                jump_if!(cells.paste(*to, length, Accept::Any).is_none(), label);
            }
            Op::Local { kind, variable, a, .. } => {
                attempt!(variables.get(variable.index()).filter(|old| old.is_hidden_by_cell()));
                let value = *attempt!(cells.cell(*a));
                attempt!(calls.declare(
                    *variable,
                    *kind,
                    value,
                    attempt!(cells.cells.get_mut(variable.index())),
                    cells.level
                ));
            }
            Op::Enter { function, first, count } => {
                let recurses = calls.frames.last().is_some_and(|frame| frame.function == *function);
                let callee = if recurses { Some(code) } else { (terms.routine)(*function) };
                if let Some(callee) = callee.filter(|_| calls.frames.len() < terms.calls_left) {
                    *fuel = attempt!(fuel.checked_sub(1));
                    calls.enter(
                        *function,
                        code.here() - ops.len(),
                        code.list(*first, *count),
                        cells.cells,
                    );
                    (code, ops) = (callee, callee.ops.iter());
                }
            }
            Op::End => {
                let Some(frame) = calls.leave(cells.cells) else { return code.here() };
                code = match calls.frames.last() {
                    Some(outer) if outer.function == frame.function => code,
                    outer => {
                        outer.and_then(|outer| (terms.routine)(outer.function)).unwrap_or(root)
                    }
                };
                ops = code.ops[frame.call as usize + 1..].iter();
            }

            Op::Format(_)
            | Op::Subscript { .. }
            | Op::FirstCharacter { .. }
            | Op::Verify
            | Op::Yield(_) => break,
        }
    }
    code.here() - ops.len() - 1
}

#[inline(always)]
fn array_at(variables: &[Variable], slot: Slot) -> Option<&Array> {
    variables.get(slot.index())?.array()
}

/// The store's cells as the loop sees them. Each method either does its whole job or does nothing.
struct Cells<'a> {
    cells: &'a mut [Cell],
    level: Level,
}

impl Cells<'_> {
    #[inline(always)]
    fn cell(&self, slot: Slot) -> Option<&Cell> {
        self.cells.get(slot.index())
    }

    #[inline(always)]
    fn number(&self, slot: Slot) -> Option<Number> {
        self.cell(slot)?.number()
    }

    #[inline(always)]
    fn set(&mut self, slot: Slot, number: Number) -> Option<()> {
        self.cells.get_mut(slot.index())?.try_set(number, self.level)
    }

    #[inline(always)]
    fn assign(&mut self, slot: Slot, number: Number) -> Option<Number> {
        self.cells.get_mut(slot.index())?.try_assign(number, self.level)
    }

    // Here and below, the cases are spelt out so that each compiles to straight code for its types.
    #[inline(always)]
    fn copy(&mut self, to: Slot, a: Slot) -> Option<Number> {
        let a = self.cell(a)?;
        match a.integer() {
            Some(n) => self.assign(to, n.into()),
            None => self.assign(to, a.float()?.into()),
        }
    }

    #[inline(always)]
    fn assign_and_keep(&mut self, based: bool, to: Slot, variable: Slot, a: Slot) -> Option<()> {
        (!based || self.cell(variable)?.takes_more(self.level)).then_some(())?;
        let assigned = self.copy(variable, a)?;
        self.set(to, assigned)
    }

    #[inline(always)]
    fn binary(&mut self, operator: Binary, three: &Three) -> Option<()> {
        let (a, b) = (self.cell(three.a)?, self.cell(three.b)?);
        if let (Some(a), Some(b)) = (a.integer(), b.integer()) {
            return self.set(three.to, operator.on_integers(a, b).ok()?);
        }
        let (a, b) = (a.as_float()?, b.as_float()?);
        self.set(three.to, operator.on_floats(a, b).ok()?)
    }

    #[inline(always)]
    fn on_integers(&mut self, operator: Binary, three: &Three) -> Option<()> {
        self.set(
            three.to,
            operator
                .on_integers(self.cell(three.a)?.integer()?, self.cell(three.b)?.integer()?)
                .ok()?,
        )
    }

    #[inline(always)]
    fn any_binary(&mut self, operator: Binary, three: &Three) -> Option<()> {
        self.set(three.to, operator.apply(self.number(three.a)?, self.number(three.b)?).ok()?)
    }

    #[inline(always)]
    fn compare(&self, operator: Binary, test: &Test) -> Option<bool> {
        let (a, b) = (self.cell(test.a)?, self.cell(test.b)?);
        let truth = match (a.integer(), b.integer()) {
            (Some(a), Some(b)) => operator.on_integers(a, b),
            _ => operator.on_floats(a.as_float()?, b.as_float()?),
        };
        Some(truth.ok()?.is_true())
    }

    /// A position from the start. A negative subscript comes out beyond any array's end.
    #[inline(always)]
    fn position(&self, index: Slot, origin: i64) -> Option<usize> {
        usize::try_from(self.cell(index)?.integer()?.wrapping_sub(origin) as u64).ok()
    }

    #[inline(always)]
    fn element(&self, array: Option<&Array>, index: Slot, origin: i64) -> Option<Number> {
        array?.number(self.position(index, origin)?)
    }

    #[inline(always)]
    fn set_element(
        &self,
        variables: &mut [Variable],
        array: Slot,
        index: Slot,
        origin: i64,
        a: Slot,
    ) -> Option<()> {
        let (position, number) = (self.position(index, origin)?, self.number(a)?);
        self.cell(array)?.takes_more(self.level).then_some(())?;
        variables.get_mut(array.index())?.array_mut()?.try_set(position, number)
    }

    #[inline(always)]
    fn call(&self, function: &Function, arguments: &[Slot]) -> Option<Number> {
        match (&function.body, arguments) {
            (Body::Real(real), &[x]) => Some(Number::Float(real(self.cell(x)?.as_float()?))),
            (Body::Pure(_), _) if !function.arity.contains(&arguments.len()) => None,
            (Body::Pure(pure), &[x]) => Some(pure(&[self.number(x)?])),
            (Body::Pure(pure), &[x, y]) => Some(pure(&[self.number(x)?, self.number(y)?])),
            _ => None,
        }
    }

    #[inline(always)]
    fn admits(&self, accept: Accept, variable: Slot) -> bool {
        self.cell(variable).is_some_and(|cell| match accept {
            Accept::Integer => cell.is_spelt(accept.spelling()) && cell.integer().is_some(),
            Accept::Unsigned => {
                cell.spelt(accept.spelling()).is_some_and(|number| accept.admits(number))
            }
            Accept::Any | Accept::Exact => cell.is_spelt(accept.spelling()),
        })
    }

    #[inline(always)]
    fn paste(&mut self, to: Slot, number: Option<Number>, accept: Accept) -> Option<()> {
        match number? {
            Number::Integer(n) if n >= 0 || accept != Accept::Unsigned => {
                self.assign(to, n.into()).map(drop)
            }
            number => {
                self.assign(to, Some(number).filter(|&number| accept.admits(number))?).map(drop)
            }
        }
    }
}
