//! Arithmetic, and commands that are only about numbers, compiled to ops of the VM.

use std::sync::Arc;

use super::template::{Plan, Template};
use super::{Action, Builder, Catch, Goal};
use crate::error::Span;
use crate::number::Binary;
use crate::script::ast::{Arithmetic, Assignment, Declare, Declared, Simple, Test};
use crate::script::builtins::Builtin;
use crate::script::condition::comparison_named;
use crate::script::word::{PartKind, Subscript, Word};
use crate::store::{Accept, LocalKind, Slot};
use crate::vm::{self, Label, Op, Site, Target, Truth};

impl Builder<'_> {
    /// Compiles arithmetic. If there is an `on_error`, an error sets status 2 and goes there.
    pub(super) fn arithmetic(
        &mut self,
        arithmetic: &Arc<Arithmetic>,
        goal: Goal,
        on_error: Option<Catch>,
    ) {
        let general = || Action::Paste { arithmetic: arithmetic.clone(), goal, on_error };
        let span = arithmetic.word.span;
        let can_inline = |template: &Template| {
            template.plans.is_some()
                && !(template.tree.has_formats() && matches!(goal, Goal::Assign(_)))
        };
        let Some(template) = self.template(&arithmetic.word).filter(can_inline) else {
            return self.act(general(), span);
        };

        let (miss, guards) = (self.label(), self.program.code.here());
        let holes = self.holes(&template, miss);
        let (start, root, records) =
            (self.program.code.here(), template.tree.root, self.mode.habits.records);
        let value = self.expression(&template, &holes, |compiler| {
            match goal {
                Goal::Effect if !records => compiler.effect(root),
                Goal::Assign(slot) if !records => {
                    compiler.put(root, Target { slot, as_text: true })
                }
                Goal::Jump(when, label) if !records => {
                    compiler.branch(root, Truth::NotZero, when, label)
                }
                _ => return Some(compiler.result(root)),
            }
            None
        });
        if let Some(Catch { label, expansions }) = on_error {
            self.program
                .catches
                .push((if expansions { guards } else { start }..self.program.code.here(), label));
        }
        if let Some(value) = value {
            self.deliver(value, goal, span);
        }
        if !holes.is_empty() {
            self.fall_back(miss, general(), span, None);
        }
    }

    /// Does `goal` with a value that is in a slot.
    fn deliver(&mut self, a: Slot, goal: Goal, span: Span) {
        if self.mode.habits.records {
            self.emit(Op::Move { to: Slot::LAST_VALUE, a });
        }
        match goal {
            Goal::Effect => {}
            Goal::Status => self.emit(Op::Not { to: Slot::STATUS, a }),
            Goal::Assign(to) => self.assign_text(Op::Move { to, a }, span),
            Goal::Jump(when, label) => {
                self.emit(Op::JumpIf { when, truth: Truth::NotZero, a, label })
            }
        }
    }

    fn assign_text(&mut self, op: Op, span: Span) {
        self.program.code.push(op, Site { span, as_text: true, ..Site::default() });
    }

    pub(super) fn assignment(&mut self, assignment: &Arc<Assignment>) {
        let general =
            || Action::Assign { assignments: Box::new([assignment.clone()]), sets_status: false };
        let (slot, span) = (assignment.slot, assignment.span);
        let Some(word) = assignment.plain_word() else { return self.act(general(), span) };
        if let (None, [part]) = (&assignment.subscript, &*word.parts)
            && let PartKind::Arithmetic(arithmetic) = &part.kind
        {
            return self.arithmetic(arithmetic, Goal::Assign(slot), None);
        }
        let miss = self.label();
        match (&assignment.subscript, self.plan(word)) {
            (None, Some(Plan::Constant(number))) => {
                return self.assign_text(Op::load(slot, number), span);
            }
            // An integer's assignment is arithmetic, whose value a math function has to record.
            (None, Some(value)) if !self.mode.habits.records => {
                self.follow(&value, slot, Accept::Exact, miss)
            }
            (Some(Subscript::Range(index, None)), Some(value))
                if let Some(index) = self.subscript(&index.word) =>
            {
                let a = self.copied(&value, Accept::Exact, miss);
                let index = self.index(slot, &index, miss);
                self.emit_or_miss(Op::TrySetElement { array: slot, index, a }, miss);
            }
            _ => return self.act(general(), span),
        }
        self.fall_back(miss, general(), span, None);
    }

    /// `local` and its kin, for a function's plain numbers.
    pub(super) fn declare(&mut self, declare: &Arc<Declare>, needed: bool, span: Span) {
        let Declare { typeset, items } = &**declare;
        let is_local =
            self.is_function && typeset.is_local() && !typeset.prints && !items.is_empty();
        let kind = LocalKind::of(typeset.applied_to(None))
            .filter(|&kind| is_local && (kind == LocalKind::Scalar || !self.mode.habits.records));
        let plans = kind.and_then(|_| {
            let plan = |item: &Declared| match item {
                Declared::Name(variable) => Some((*variable, None)),
                Declared::Assignment(it) if it.subscript.is_none() => {
                    Some((it.slot, Some(self.plan(it.plain_word()?)?)))
                }
                _ => None,
            };
            items.iter().map(plan).collect::<Option<Vec<_>>>()
        });
        let Some((kind, plans)) = kind.zip(plans) else {
            return self.act(Action::Declare(declare.clone()), span);
        };

        let miss = self.label();
        let mut value = |plan: &Option<Plan>| {
            plan.as_ref().map_or(Slot::NOTHING, |plan| self.copied(plan, Accept::Exact, miss))
        };
        let items: Arc<[_]> =
            plans.iter().map(|(variable, plan)| (*variable, value(plan))).collect();
        let labels: Vec<Label> = items.iter().map(|_| self.label()).collect();
        for (&(variable, a), &label) in items.iter().zip(&labels) {
            self.emit(Op::Local { kind, variable, a, label });
        }
        self.set_status(0, needed);
        for (first, label) in labels.into_iter().enumerate() {
            self.fall_back(
                label,
                Action::DeclareReady { typeset: *typeset, items: items.clone(), first },
                span,
                None,
            );
        }
        self.fall_back(miss, Action::Declare(declare.clone()), span, None);
    }

    /// If a command's arguments are all numbers, the VM works them out, and may make the call too.
    pub(super) fn run(&mut self, command: &Arc<Simple>, span: Span) {
        let general = Action::Run { command: command.clone(), ready: None };
        let name = command.name.filter(|_| self.lasting);
        let plans = name.and_then(|_| {
            command.words[1..].iter().map(|word| self.plan(word)).collect::<Option<Vec<_>>>()
        });
        let Some(((function, builtin), plans)) = name.zip(plans) else {
            return self.act(general, span);
        };
        let miss = self.label();
        let ready = self.operands(plans.iter(), Accept::Exact, miss);
        if builtin.is_none() && command.assignments.is_empty() && !self.keeps_loop_status {
            self.enter(function, &ready);
        }
        self.act(Action::Run { command: command.clone(), ready: Some(ready.into()) }, span);
        self.fall_back(miss, general, span, None);
    }

    /// If the command prints one number and no more, lets the VM do that inside a capture.
    pub(super) fn echo(&mut self, command: &Simple, done: Label) -> Option<()> {
        let builtin = self.builtin(command).filter(|_| self.is_function)?;
        let (last, before) = command.words[1..].split_last()?;
        let before = before.iter().map(|word| Some(word.literal()?.text().into_owned()));
        let accept = match (builtin, &*before.collect::<Option<Vec<_>>>()?) {
            (Builtin::Echo | Builtin::Print, []) => Accept::Exact,
            (Builtin::Echo, [flag]) if flag == "-n" => Accept::Exact,
            (Builtin::Print, [flag]) if matches!(&**flag, "-n" | "-r" | "--") => Accept::Exact,
            (Builtin::Print, [flag, end]) if flag == "-r" && end == "--" => Accept::Exact,
            (Builtin::Printf, [format]) if matches!(&**format, "%s" | "%s\\n") => Accept::Exact,
            (Builtin::Printf, [format]) if matches!(&**format, "%d" | "%d\\n") => Accept::Integer,
            _ => return None,
        };
        let (plan, otherwise) = (self.plan(last)?, self.label());
        self.emit(Op::GuardCapture(otherwise));
        let a = self.operands([&plan].into_iter(), accept, otherwise)[0];
        self.emit(Op::Echo { a, label: done });
        self.bind(otherwise);
        self.temporaries = 0;
        Some(())
    }

    pub(super) fn enter(&mut self, function: Slot, arguments: &[Slot]) {
        let (first, count) = self.program.code.add_list(arguments);
        self.emit(Op::Enter { function, first, count });
    }

    /// One test of `[[ ]]`, which jumps if it gives `when`.
    pub(super) fn test(&mut self, test: &Arc<Test>, when: bool, label: Label, span: Span) {
        let general = Action::Test { test: test.clone(), when, label };
        let planned = match &**test {
            _ if self.mode.habits.records => None,
            Test::Compare(comparison, left, right) => self
                .evaluation(left)
                .zip(self.evaluation(right))
                .map(|plans| (*comparison, plans, Accept::Any)),
            // Two variables are as likely to hold text, for which guards would be a waste.
            Test::Matches(left, right) => (self.plan(left).zip(self.plan(&right.word)))
                .filter(|plans| !matches!(plans, (Plan::Variable(_), Plan::Variable(_))))
                .map(|plans| (Binary::Equal, plans, Accept::Integer)),
            _ => None,
        };
        let Some((comparison, plans, accept)) = planned else { return self.act(general, span) };
        let miss = self.compare(comparison, plans, accept, when, label);
        self.fall_back(miss, general, span, None);
    }

    /// `[ a -lt b ]` as a jump. Returns false, having made no code, for any other use of `[`.
    pub(super) fn bracket_test(
        &mut self,
        command: &Arc<Simple>,
        when: bool,
        label: Label,
        span: Span,
    ) -> bool {
        let is = |word: &Word, text| word.literal().is_some_and(|literal| literal.text() == text);
        let (left, operator, right) = match &*command.words {
            [open, left, operator, right, close] if is(open, "[") && is(close, "]") => {
                (left, operator, right)
            }
            [name, left, operator, right] if is(name, "test") => (left, operator, right),
            _ => return false,
        };
        let comparison = operator.literal().and_then(|operator| match &*operator.text() {
            "=" => Some(Binary::Equal),
            "!=" => Some(Binary::NotEqual),
            operator => comparison_named(operator),
        });
        let Some((comparison, plans)) = comparison.zip(self.plan(left).zip(self.plan(right)))
        else {
            return false;
        };
        let miss = self.compare(comparison, plans, Accept::Integer, when, label);
        self.fall_back(
            miss,
            Action::Run { command: command.clone(), ready: None },
            span,
            Some((when, label)),
        );
        true
    }

    /// Returns the label that failed guards go to.
    fn compare(
        &mut self,
        comparison: Binary,
        (left, right): (Plan, Plan),
        accept: Accept,
        when: bool,
        label: Label,
    ) -> Label {
        let miss = self.label();
        let slots = self.operands([&left, &right].into_iter(), accept, miss);
        self.emit(Op::compare(comparison, when, vm::Test { a: slots[0], b: slots[1], label }));
        miss
    }

    pub(super) fn template(&mut self, word: &Word) -> Option<Template> {
        Template::new(word, self.core, Plan::depth(self.mode.habits))
    }

    /// A plan for a word whose text is wanted.
    fn plan(&mut self, word: &Word) -> Option<Plan> {
        Plan::of_word(word, self.core, Plan::depth(self.mode.habits))
    }

    /// A plan for a word that is evaluated as arithmetic once it is expanded.
    fn evaluation(&mut self, word: &Word) -> Option<Plan> {
        self.plan(word).or_else(|| self.subscript(word).map(Plan::Computed))
    }

    fn subscript(&mut self, word: &Word) -> Option<Box<Template>> {
        Template::pure(word, self.core, Plan::depth(self.mode.habits))
    }
}
