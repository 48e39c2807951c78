//! The quick case of a loop's test: a comparison of two integers, perhaps after a step.

use super::Builder;
use super::template::Template;
use crate::number::{Binary, Number};
use crate::options::ZshOption;
use crate::script::instruction::{Instruction, LoopTest, Orderings};
use crate::script::program::Action;
use crate::script::word::Word;
use crate::store::Slot;
use crate::syntax::{Id, Kind};
use crate::vm::Label;

impl Builder<'_> {
    /// For `while (( test ))`, if the test has that shape.
    pub(super) fn again(&mut self, test: &Word, top: Label, end: Label) {
        let test = self.loop_test(test, top, end);
        self.emit_again(test);
    }

    /// For `for (( ; test; step ))`, if the step adds to the variable that the test compares.
    pub(super) fn count(&mut self, step: &Word, test: &Word, top: Label, end: Label) {
        let Some(((variable, step), test)) = self.step_of(step).zip(self.loop_test(test, top, end))
        else {
            return;
        };
        if test.variable == variable && test.limit != variable {
            self.emit_again(Some(LoopTest { step: Some(step), ..test }));
        }
    }

    fn emit_again(&mut self, test: Option<LoopTest>) {
        if let Some(test) = test
            && !self.core.options.has(ZshOption::ForceFloat)
            && !self.core.options.is_watched()
        {
            self.emit(Instruction::Again(self.program.loop_tests.len() as u32), Action::Nothing);
            self.program.loop_tests.push(test);
        }
    }

    /// The variable that a step adds to, and what it adds.
    fn step_of(&mut self, step: &Word) -> Option<(Slot, Slot)> {
        let template = Template::new(step, &[], self.core).filter(Template::is_without_bases)?;
        let (target, by) = match template.tree[template.tree.root].kind {
            Kind::Step { operator, target, .. } => {
                let by = operator.apply(Number::ZERO, Number::Integer(1)).ok()?;
                (target, self.core.store.constant(by, true)?)
            }
            Kind::Assign { operator: Some(Binary::Add), target, value, .. } => {
                (target, self.slot_of(&template, value, &[])?)
            }
            _ => return None,
        };
        Some((self.slot_of(&template, target, &[])?, by))
    }

    fn loop_test(&mut self, test: &Word, top: Label, end: Label) -> Option<LoopTest> {
        let holes: Option<Vec<Slot>> =
            test.expansions().map(|part| self.plain_variable(part)).collect();
        let holes = holes.filter(|holes| holes.len() <= 2)?;
        let template = Template::new(test, &holes, self.core).filter(Template::is_without_bases)?;
        let Kind::Binary(comparison, left, right) = template.tree[template.tree.root].kind else {
            return None;
        };
        if !comparison.is_comparison() {
            return None;
        }
        let (variable, limit) =
            (self.slot_of(&template, left, &holes)?, self.slot_of(&template, right, &holes)?);
        Some(LoopTest {
            variable,
            step: None,
            limit,
            holds: Orderings::of(comparison, true),
            top,
            end,
        })
    }

    /// The slot of an operand that is a name, `$name` or a number.
    fn slot_of(&mut self, template: &Template, id: Id, holes: &[Slot]) -> Option<Slot> {
        let node = template.tree[id];
        match node.kind {
            Kind::Variable => Some(self.core.store.slot(&template.text[node.span.range()])),
            Kind::Hole(hole) => holes.get(hole as usize).copied(),
            Kind::Number(number) => self.core.store.constant(number, true),
            _ => None,
        }
    }
}
