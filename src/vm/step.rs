//! The full meaning of each op, for whatever the fast loop declines.

use super::code::{Code, Site};
use super::op::{Immediate, Label, Op, Test, Three};
use super::{Machine, Surroundings};
use crate::error::{ErrorKind, Result, Span};
use crate::number::{Binary, Format, Number, Unary};
use crate::options::ZshOption;
use crate::store::{Scalar, Slot, Type};
use crate::syntax::Hints;

/// One thing that the machine did, as told to an observer. The span is the operator's or name's.
#[derive(Clone, Debug)]
pub(crate) enum Step {
    Read {
        variable: Slot,
        span: Span,
        value: Number,
    },
    Unary {
        operator: Unary,
        span: Span,
        operand: Number,
        value: Number,
    },
    Binary {
        operator: Binary,
        span: Span,
        operands: [Number; 2],
        value: Number,
    },
    /// A condition of `&&`, `||` or `?:` was tested.
    Test {
        span: Span,
        operand: Number,
        truth: bool,
    },
    Element {
        span: Span,
        value: Number,
    },
    Call {
        span: Span,
        arguments: Vec<Number>,
        value: Number,
    },
    /// `before` is the variable's type, if it was set; `value` is what became of `given`.
    Assign {
        variable: Slot,
        span: Span,
        before: Option<Type>,
        given: Number,
        value: Number,
    },
    AssignElement {
        span: Span,
        value: Number,
    },
}

impl<'a, S: Surroundings<'a>> Machine<'a, S> {
    /// Runs the op at `pc`, and returns the address of the next.
    #[inline(never)]
    pub(super) fn step(&mut self, code: &Code, pc: usize) -> Result<usize> {
        let site = &code.sites[pc];
        self.live = site.live;
        if site.begins {
            self.format = Format::PLAIN;
        }
        match self.execute(code, code.ops[pc], site) {
            Ok(_)
                if self.format != Format::PLAIN
                    && let Some(label) = site.miss =>
            {
                Ok(code.address(label))
            }
            Ok(Some(label)) => self.core.tick().map(|()| label.0 as usize),
            Ok(None) => Ok(pc + 1),
            Err(error) if error.kind() == ErrorKind::Unset => {
                self.step_unset(code, pc).and(Err(error))
            }
            Err(error) => Err(error),
        }
    }

    /// Under `no_unset`, `n++` on an unset variable is an error, yet zsh counts it all the same.
    #[cold]
    fn step_unset(&mut self, code: &Code, pc: usize) -> Result<()> {
        let site = &code.sites[pc];
        let Some(operator) = site.steps else { return Ok(()) };
        let one = if self.core.options.has(ZshOption::ForceFloat) {
            Number::Float(1.0)
        } else {
            Number::Integer(1)
        };
        let value = operator.apply(Number::ZERO, one)?;
        match code.ops[pc] {
            Op::Move { a, .. }
            | Op::Unary { a, .. }
            | Op::AddImmediate(Immediate { a, .. })
            | Op::Add(Three { a, .. })
            | Op::Subtract(Three { a, .. })
                if self.whole(a, false)?.is_none() =>
            {
                self.assign_result(a, value, site).map(drop)
            }
            Op::Element { array, index, .. } if !self.core.store.is_set(array) => {
                let selector = self.selector(code, site, array, index)?;
                self.assign_element(array, &selector, value.into())
            }
            _ => Ok(()),
        }
    }

    /// Returns where to jump, if anywhere.
    fn execute(&mut self, code: &Code, op: Op, site: &Site) -> Result<Option<Label>> {
        let span = site.span;
        let (to, value) = match op {
            Op::Integer { to, value } => (to, value.into()),
            Op::Float { to, value } => (to, value.into()),
            Op::Format(format) => {
                self.format = self.format.then(format);
                return Ok(None);
            }
            Op::Move { to, a } => (to, self.operand(a, site.operands[0])?),
            Op::Assign { to, variable, a, .. } => {
                let value = self.operand(a, site.operands[0])?;
                (to, self.assign_result(variable, value, site)?)
            }
            Op::Not { to, a } => (to, Unary::Not.apply(self.core.store.register(a))),
            Op::Unary { operator, to, a } => {
                let operand = self.operand(a, site.operands[0])?;
                let value = operator.apply(operand);
                self.observe(|| Step::Unary { operator, span, operand, value });
                (to, value)
            }
            Op::Binary(operator, three) => self.three(operator, three, site)?,
            Op::Add(three) => self.three(Binary::Add, three, site)?,
            Op::Subtract(three) => self.three(Binary::Subtract, three, site)?,
            Op::Multiply(three) => self.three(Binary::Multiply, three, site)?,
            Op::Divide(three) => self.three(Binary::Divide, three, site)?,
            Op::Remainder(three) => self.three(Binary::Remainder, three, site)?,
            Op::ShiftLeft(three) => self.three(Binary::ShiftLeft, three, site)?,
            Op::ShiftRight(three) => self.three(Binary::ShiftRight, three, site)?,
            Op::BitAnd(three) => self.three(Binary::BitAnd, three, site)?,
            Op::BitXor(three) => self.three(Binary::BitXor, three, site)?,
            Op::BitOr(three) => self.three(Binary::BitOr, three, site)?,
            Op::AddImmediate(operands) => self.immediate(Binary::Add, operands, site)?,
            Op::MultiplyImmediate(operands) => self.immediate(Binary::Multiply, operands, site)?,
            Op::DivideImmediate(operands) => self.immediate(Binary::Divide, operands, site)?,
            Op::RemainderImmediate(operands) => {
                self.immediate(Binary::Remainder, operands, site)?
            }

            Op::Jump(label) => return Ok(Some(label)),
            Op::JumpIf { when, truth, a, label } => {
                let operand = self.operand(a, site.operands[0])?;
                let truth = truth.of(operand);
                self.observe(|| Step::Test { span, operand, truth });
                return Ok((truth == when).then_some(label));
            }
            Op::JumpLess(when, test) => return self.compare(Binary::Less, when, test, site),
            Op::JumpLessOrEqual(when, test) => {
                return self.compare(Binary::LessOrEqual, when, test, site);
            }
            Op::JumpGreater(when, test) => return self.compare(Binary::Greater, when, test, site),
            Op::JumpGreaterOrEqual(when, test) => {
                return self.compare(Binary::GreaterOrEqual, when, test, site);
            }
            Op::JumpEqual(when, test) => return self.compare(Binary::Equal, when, test, site),

            Op::SkipIndex { created, array, label } => {
                return Ok((!self.is_indexed(array, created)).then_some(label));
            }
            Op::Subscript { created, to, array } => {
                let subscript = self.prepare_subscript(code, site, array, created)?;
                self.core.store.hold(to, subscript);
                return Ok(None);
            }
            Op::Element { to, array, index } => {
                let value = self.read_element(code, site, array, index)?;
                self.observe(|| Step::Element { span, value });
                (to, value)
            }
            Op::SetElement { array, index, a, .. } => {
                let value = self.operand(a, site.operands[1])?;
                let selector = self.selector(code, site, array, index)?;
                let text = Scalar::formatted(value, self.format, self.core.options);
                self.assign_element(array, &selector, text)?;
                self.observe(|| Step::AssignElement { span, value });
                return Ok(None);
            }
            Op::FirstCharacter { to, variable } => (to, self.first_character(variable)?),

            Op::SkipArguments { label, .. } => {
                return Ok(self.function_takes_text(code, site)?.then_some(label));
            }
            Op::Call { function, to, first, count } => {
                (to, self.call(code, site, function, code.list(first, count))?)
            }
            Op::Verify => return self.verify(code, site).map(|()| None),

            // Where these jump, the script expands the text properly.
            Op::Guard { label, .. }
            | Op::GuardSign { label, .. }
            | Op::GuardCapture(label)
            | Op::Paste { label, .. }
            | Op::PasteArgument { label, .. }
            | Op::PasteLength { label, .. } => return Ok(Some(label)),
            Op::PasteElement { .. } | Op::TrySetElement { .. } => {
                return Ok(site.miss.map(|miss| code.resolved(miss)));
            }
            Op::Local { kind, variable, a, label } => {
                let store = &mut self.core.store;
                return Ok((!store.try_local(variable, kind, *store.cell(a))).then_some(label));
            }
            Op::Enter { .. }
            | Op::Capture { .. }
            | Op::Echo { .. }
            | Op::PasteOutput { .. }
            | Op::End
            | Op::Yield(_) => return Ok(None),
        };
        self.assign_result(to, value, site).map(|_| None)
    }

    #[inline]
    pub(super) fn operand(&mut self, slot: Slot, span: Span) -> Result<Number> {
        if !self.core.store.is_named(slot) {
            return Ok(self.core.store.register(slot));
        }
        let value = self.read(slot).map_err(|error| error.at(span))?;
        self.observe(|| Step::Read { variable: slot, span, value });
        Ok(value)
    }

    fn three(
        &mut self,
        operator: Binary,
        Three { to, a, b }: Three,
        site: &Site,
    ) -> Result<(Slot, Number)> {
        let b = self.operand(b, site.operands[1])?;
        let a = self.operand(a, site.operands[0])?;
        let value = operator.apply(a, b)?;
        self.observe(|| Step::Binary { operator, span: site.span, operands: [a, b], value });
        Ok((to, value))
    }

    fn immediate(
        &mut self,
        operator: Binary,
        Immediate { to, a, b }: Immediate,
        site: &Site,
    ) -> Result<(Slot, Number)> {
        Ok((to, operator.apply(self.operand(a, site.operands[0])?, b.get().into())?))
    }

    fn compare(
        &mut self,
        comparison: Binary,
        when: bool,
        Test { a, b, label }: Test,
        site: &Site,
    ) -> Result<Option<Label>> {
        let (_, value) = self.three(comparison, Three { to: a, a, b }, site)?;
        Ok((value.is_true() == when).then_some(label))
    }

    /// Puts an op's result in its slot, and returns what the slot's type made of it.
    fn assign_result(&mut self, slot: Slot, given: Number, site: &Site) -> Result<Number> {
        if !self.core.store.is_named(slot) {
            self.core.store.set_register(slot, given);
            return Ok(given);
        }
        let hints = Hints { literal: site.literal, format: self.format };
        if site.as_text {
            self.assign(slot, Scalar::formatted(given, hints.format, self.core.options))?;
            return Ok(given);
        }
        let before = self.core.store.type_of(slot);
        let value = self.assign_number(slot, given, hints)?;
        self.observe(|| Step::Assign { variable: slot, span: site.span, before, given, value });
        Ok(value)
    }

    #[inline]
    pub(super) fn observe(&mut self, step: impl FnOnce() -> Step) {
        if let Some(observer) = &mut self.observer {
            observer(step());
        }
    }
}
