//! The dispatch loop. It runs ops only while their operands are plain numbers and nothing goes
//! wrong; anything else it leaves, undone, to `step`, which has each op's full meaning.

use super::Core;
use super::code::{Accept, Code, Op, Test, Three};
use crate::functions::{Body, Function};
use crate::number::{Binary, Number};
use crate::options::ZshOption;
use crate::store::{Array, Cell, Level, Slot, Variable};

/// Runs from address `pc`, and returns the address of the first op it cannot do.
#[inline(never)]
pub(super) fn run(code: &Code, mut pc: usize, core: &mut Core, level: Level) -> usize {
    let origin = i64::from(!core.options.has(ZshOption::KshArrays));
    let functions = &core.functions;
    let (cells, variables) = core.store.slots();
    let mut slots = Slots { cells, variables, level };
    let mut fuel = core.fuel;
    let ops = code.ops.as_slice();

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
                fuel = attempt!(fuel.checked_sub(1));
                pc = $label.0 as usize;
                continue;
            }
        };
    }
    macro_rules! compare {
        ($operator:ident, $when:expr, $test:expr) => {
            jump_if!(attempt!(slots.compare(Binary::$operator, $test)) == *$when, $test.label)
        };
    }

    while let Some(op) = ops.get(pc) {
        match op {
            Op::Integer { to, value } => drop(attempt!(slots.assign(*to, Number::Integer(*value)))),
            Op::Float { to, value } => drop(attempt!(slots.assign(*to, Number::Float(*value)))),
            Op::Move { to, a } => drop(attempt!(slots.assign(*to, attempt!(slots.number(*a))))),
            Op::Assign { to, variable, a } => {
                attempt!(attempt!(slots.cell(*variable)).takes_more(level).then_some(()));
                let assigned = attempt!(slots.assign(*variable, attempt!(slots.number(*a))));
                attempt!(slots.set(*to, assigned));
            }
            Op::Unary { operator, to, a } => {
                attempt!(slots.set(*to, operator.apply(attempt!(slots.number(*a)))))
            }
            Op::Binary(operator, three) => attempt!(slots.binary(*operator, three)),
            Op::Add(three) => attempt!(slots.binary(Binary::Add, three)),
            Op::Subtract(three) => attempt!(slots.binary(Binary::Subtract, three)),
            Op::Multiply(three) => attempt!(slots.binary(Binary::Multiply, three)),
            Op::Divide(three) => attempt!(slots.binary(Binary::Divide, three)),
            Op::Remainder(three) => attempt!(slots.binary(Binary::Remainder, three)),
            Op::ShiftLeft(three) => attempt!(slots.binary(Binary::ShiftLeft, three)),
            Op::ShiftRight(three) => attempt!(slots.binary(Binary::ShiftRight, three)),
            Op::BitAnd(three) => attempt!(slots.binary(Binary::BitAnd, three)),
            Op::BitXor(three) => attempt!(slots.binary(Binary::BitXor, three)),
            Op::BitOr(three) => attempt!(slots.binary(Binary::BitOr, three)),

            Op::Jump(label) => jump_if!(true, label),
            Op::JumpIf { when, truth, a, label } => {
                jump_if!(truth.of(attempt!(slots.number(*a))) == *when, label)
            }
            Op::JumpLess(when, test) => compare!(Less, when, test),
            Op::JumpLessOrEqual(when, test) => compare!(LessOrEqual, when, test),
            Op::JumpGreater(when, test) => compare!(Greater, when, test),
            Op::JumpGreaterOrEqual(when, test) => compare!(GreaterOrEqual, when, test),
            Op::JumpEqual(when, test) => compare!(Equal, when, test),

            Op::SkipIndex { array, .. } => drop(attempt!(slots.array(*array))),
            Op::Element { to, array, index } => {
                attempt!(slots.set(*to, attempt!(slots.element(*array, *index, origin))))
            }
            Op::SetElement { array, index, a } => {
                attempt!(slots.set_element(*array, *index, origin, *a))
            }

            Op::SkipArguments { function, .. } => {
                attempt!((!attempt!(functions.get(*function)).takes_text()).then_some(()))
            }
            Op::Call { function, to, first, count } => {
                let arguments = attempt!(code.lists.get(*first as usize..(first + count) as usize));
                let value = attempt!(slots.call(attempt!(functions.get(*function)), arguments));
                attempt!(slots.assign(*to, value));
            }

            Op::Paste { accept, to, variable, label } => {
                let pasted = attempt!(slots.cell(*variable)).spelt(accept.spelling());
                jump_if!(slots.paste(*to, pasted, *accept).is_none(), label);
            }
            Op::PasteArgument { accept, to, position, label } => {
                let pasted =
                    slots.array(Slot::ARGUMENTS).and_then(|all| all.number(*position as usize - 1));
                jump_if!(slots.paste(*to, pasted, *accept).is_none(), label);
            }
            Op::PasteElement { accept, to, array, label } => {
                let pasted = slots.element(*array, *to, origin);
                jump_if!(slots.paste(*to, pasted, *accept).is_none(), label);
            }
            // Under `ksh_arrays`, `$#array` is the length of the first element.
            Op::PasteLength { to, array, label } => {
                let length = slots
                    .array(*array)
                    .filter(|_| origin == 1)
                    .map(|array| (array.len() as i64).into());
                jump_if!(slots.paste(*to, length, Accept::Any).is_none(), label);
            }
            Op::TrySetElement { array, index, a } => {
                pc += usize::from(slots.set_element(*array, *index, origin, *a).is_some());
            }

            Op::Format(_)
            | Op::Subscript { .. }
            | Op::FirstCharacter { .. }
            | Op::Verify
            | Op::Yield(_) => break,
        }
        pc += 1;
    }
    core.fuel = fuel;
    pc
}

/// The store as the loop sees it. Each method either does its whole job or does nothing.
struct Slots<'a> {
    cells: &'a mut [Cell],
    variables: &'a mut [Variable],
    level: Level,
}

impl Slots<'_> {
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

    /// The cases are spelt out so that each compiles to straight code for its types.
    #[inline(always)]
    fn binary(&mut self, operator: Binary, three: &Three) -> Option<()> {
        let (a, b) = (self.cell(three.a)?, self.cell(three.b)?);
        if let (Some(a), Some(b)) = (a.integer(), b.integer()) {
            self.set(three.to, operator.apply(a.into(), b.into()).ok()?)
        } else if let (Some(a), Some(b)) = (a.float(), b.float()) {
            self.set(three.to, operator.apply(a.into(), b.into()).ok()?)
        } else {
            self.set(three.to, operator.apply(a.number()?, b.number()?).ok()?)
        }
    }

    #[inline(always)]
    fn compare(&self, operator: Binary, test: &Test) -> Option<bool> {
        let (a, b) = (self.cell(test.a)?, self.cell(test.b)?);
        if let (Some(a), Some(b)) = (a.integer(), b.integer()) {
            Some(operator.apply(a.into(), b.into()).ok()?.is_true())
        } else {
            Some(operator.apply(a.number()?, b.number()?).ok()?.is_true())
        }
    }

    #[inline(always)]
    fn array(&self, slot: Slot) -> Option<&Array> {
        self.variables.get(slot.index())?.array()
    }

    /// A position from the start. A negative subscript comes out beyond any array's end.
    #[inline(always)]
    fn position(&self, index: Slot, origin: i64) -> Option<usize> {
        usize::try_from(self.cell(index)?.integer()?.wrapping_sub(origin) as u64).ok()
    }

    #[inline(always)]
    fn element(&self, array: Slot, index: Slot, origin: i64) -> Option<Number> {
        self.array(array)?.number(self.position(index, origin)?)
    }

    #[inline(always)]
    fn set_element(&mut self, array: Slot, index: Slot, origin: i64, a: Slot) -> Option<()> {
        let (position, number) = (self.position(index, origin)?, self.number(a)?);
        self.cell(array)?.takes_more(self.level).then_some(())?;
        self.variables.get_mut(array.index())?.array_mut()?.try_set(position, number)
    }

    #[inline(always)]
    fn call(&self, function: &Function, arguments: &[Slot]) -> Option<Number> {
        match (&function.body, arguments) {
            (Body::Real(real), &[x]) => Some(Number::Float(real(self.number(x)?.to_f64()))),
            (Body::Pure(_), _) if !function.arity.contains(&arguments.len()) => None,
            (Body::Pure(pure), &[x]) => Some(pure(&[self.number(x)?])),
            (Body::Pure(pure), &[x, y]) => Some(pure(&[self.number(x)?, self.number(y)?])),
            _ => None,
        }
    }

    #[inline(always)]
    fn paste(&mut self, to: Slot, number: Option<Number>, accept: Accept) -> Option<()> {
        self.set(to, number.filter(|&number| accept.admits(number))?)
    }
}
