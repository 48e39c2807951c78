//! Arithmetic, and commands that are only about numbers, compiled to ops of the VM.
//!
//! Each is a bet that expansions will be plain numbers. Guards check that first; if one fails,
//! code placed out of the way has the shell do the whole thing in the general manner.

use std::sync::Arc;

use super::template::{Filling, Plan, Template};
use super::{Action, Builder, Entry, Goal};
use crate::error::Span;
use crate::number::{Binary, Number, Unary};
use crate::script::ast::{Arithmetic, Assigned, Assignment, Simple, Test};
use crate::script::condition::comparison_named;
use crate::script::variants::Mode;
use crate::script::word::{PartKind, Subscript, Word};
use crate::store::Slot;
use crate::vm::{self, Accept, Code, Compiler, Core, Job, Label, Op, Site, Target, Truth};

/// What to do when a guard fails.
pub(super) struct Fallback {
    start: Label,
    entry: Entry,
    /// Afterwards: jump to the label if the status's being success is as given, else to `join`.
    branch: Option<(bool, Label)>,
    join: Label,
}

/// Arithmetic that is compiled alone. It yields if its holes need the shell.
pub(crate) struct Compiled {
    pub(crate) code: Code,
    pub(crate) filling: Filling,
}

impl Compiled {
    pub(crate) fn new(arithmetic: &Arithmetic, core: &mut Core, mode: Mode) -> Option<Compiled> {
        let template = Template::new(&arithmetic.word, core, Plan::depth(mode.records))?;
        let mut builder = Builder::new(core, mode, true);
        let miss = builder.label();
        if let Some(plans) = &template.plans {
            // The yield goes first, so that the code can end by running out.
            if !plans.is_empty() {
                let guards = builder.label();
                builder.jump(guards);
                builder.bind(miss);
                builder.emit(Op::Yield(0));
                builder.bind(guards);
            }
        } else {
            builder.emit(Op::Yield(0));
        }
        let filling = builder.holes(&template, miss);
        let result =
            builder.expression(&template, &filling, |compiler| compiler.result(template.tree.root));
        let mut code = builder.program.code;
        code.finish_expression(result, &template.tree);
        core.store.pin();
        Some(Compiled { code, filling })
    }
}

impl Builder<'_> {
    /// Compiles arithmetic. If there is an `on_error`, an error sets status 2 and goes there.
    pub(super) fn arithmetic(
        &mut self,
        arithmetic: &Arc<Arithmetic>,
        goal: Goal,
        on_error: Option<Label>,
    ) {
        let paste =
            |filling| Action::Paste { arithmetic: arithmetic.clone(), filling, goal, on_error };
        let span = arithmetic.word.span;
        let template = Template::new(&arithmetic.word, self.core, self.plan_depth())
            .filter(|template| !template.tree.has_formats() || !matches!(goal, Goal::Assign(_)));
        let Some(template) = template else { return self.act(paste(None), span) };

        let (miss, join) = (self.label(), self.label());
        if template.plans.is_none() {
            self.jump(miss);
        }
        let filling = self.holes(&template, miss);
        let (start, root, records) =
            (self.program.code.here(), template.tree.root, self.mode.records);
        let value = self.expression(&template, &filling, |compiler| {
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
        if let Some(on_error) = on_error {
            self.program.catches.push((start..self.program.code.here(), on_error));
        }
        if let Some(value) = value {
            self.deliver(value, goal, span);
        }
        if filling.holes.is_empty() {
            self.temporaries = 0;
        } else {
            self.fall_back(miss, paste(Some(filling)), span, None, join);
        }
    }

    /// Does `goal` with a value that is in a slot.
    fn deliver(&mut self, a: Slot, goal: Goal, span: Span) {
        if self.mode.records {
            self.emit(Op::Move { to: Slot::LAST_VALUE, a });
        }
        match goal {
            Goal::Effect => {}
            Goal::Status => self.emit(Op::Unary { operator: Unary::Not, to: Slot::STATUS, a }),
            Goal::Assign(to) => self.assign_text(to, a, span),
            Goal::Jump(when, label) => {
                self.emit(Op::JumpIf { when, truth: Truth::NotZero, a, label })
            }
        }
    }

    fn assign_text(&mut self, to: Slot, a: Slot, span: Span) {
        self.program.code.push(Op::Move { to, a }, Site { span, as_text: true, ..Site::default() });
    }

    pub(super) fn assignment(&mut self, assignment: &Arc<Assignment>) {
        let general =
            || Action::Assign { assignments: Box::new([assignment.clone()]), sets_status: false };
        let Assignment {
            slot,
            position: None,
            appends: false,
            value: Assigned::Word(word),
            span,
            subscript,
            ..
        } = &**assignment
        else {
            return self.act(general(), assignment.span);
        };
        if let (None, [part]) = (subscript, &*word.parts)
            && let PartKind::Arithmetic(arithmetic) = &part.kind
        {
            return self.arithmetic(arithmetic, Goal::Assign(*slot), None);
        }
        let depth = self.plan_depth();
        let index = match subscript {
            None => Some(None),
            Some(Subscript::Range(index, None)) if !index.word.parts.is_empty() => {
                Plan::for_arithmetic(&index.word, self.core, depth).map(Some)
            }
            _ => None,
        };
        let Some((index, value)) = index.zip(Plan::for_word(word, self.core, depth)) else {
            return self.act(general(), *span);
        };
        let (miss, join) = (self.label(), self.label());
        if let Some(index) = index {
            self.emit(Op::SkipIndex { created: true, array: *slot, label: miss });
            let a = self.planned(&value, Accept::Exact, miss);
            let index = self.planned(&index, Accept::Any, miss);
            self.emit(Op::TrySetElement { array: *slot, index, a });
            self.jump(miss);
        } else {
            let a = self.planned(&value, Accept::Exact, miss);
            self.assign_text(*slot, a, *span);
        }
        self.fall_back(miss, general(), *span, None, join);
    }

    /// A command whose arguments are all numbers has them worked out by the VM.
    pub(super) fn run(&mut self, command: &Arc<Simple>, span: Span) {
        let general = Action::Run { command: command.clone(), ready: None };
        let depth = self.plan_depth();
        let arguments = command
            .words
            .get(1..)
            .filter(|words| self.lasting && command.name.is_some() && !words.is_empty());
        let plans = arguments.and_then(|words| {
            words
                .iter()
                .map(|word| Plan::for_word(word, self.core, depth))
                .collect::<Option<Vec<_>>>()
        });
        let Some(plans) = plans else { return self.act(general, span) };
        let (miss, join) = (self.label(), self.label());
        let ready = plans.iter().map(|plan| self.planned(plan, Accept::Exact, miss)).collect();
        self.act(Action::Run { command: command.clone(), ready: Some(ready) }, span);
        self.fall_back(miss, general, span, None, join);
    }

    /// One test of `[[ ]]`, which jumps if it gives `when`.
    pub(super) fn test(&mut self, test: &Arc<Test>, when: bool, label: Label, span: Span) {
        let general = Action::Test { test: test.clone(), when, label };
        let depth = self.plan_depth();
        let mut plan =
            |word, plan: fn(&Word, &mut Core, usize) -> Option<Plan>| plan(word, self.core, depth);
        let planned = match &**test {
            _ if self.mode.records => None,
            Test::Compare(comparison, left, right) => {
                let plans = plan(left, Plan::for_arithmetic).zip(plan(right, Plan::for_arithmetic));
                plans.map(|plans| (*comparison, plans, Accept::Any))
            }
            // Two variables are as likely to hold text, for which guards would be a waste.
            Test::Matches(left, right) => plan(left, Plan::for_word)
                .zip(plan(&right.word, Plan::for_word))
                .filter(|plans| !matches!(plans, (Plan::Variable(_), Plan::Variable(_))))
                .map(|plans| (Binary::Equal, plans, Accept::Integer)),
            _ => None,
        };
        let Some((comparison, plans, accept)) = planned else { return self.act(general, span) };
        let (miss, join) = self.compare(comparison, plans, accept, when, label);
        self.fall_back(miss, general, span, None, join);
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
        let depth = self.plan_depth();
        let comparison = operator.literal().and_then(|operator| match &*operator.text() {
            "=" => Some(Binary::Equal),
            "!=" => Some(Binary::NotEqual),
            operator => comparison_named(operator),
        });
        let plans =
            Plan::for_word(left, self.core, depth).zip(Plan::for_word(right, self.core, depth));
        let Some((comparison, plans)) = comparison.zip(plans) else { return false };
        let (miss, join) = self.compare(comparison, plans, Accept::Integer, when, label);
        self.fall_back(
            miss,
            Action::Run { command: command.clone(), ready: None },
            span,
            Some((when, label)),
            join,
        );
        true
    }

    /// Returns the labels for a fallback: where failed guards go, and where it rejoins.
    fn compare(
        &mut self,
        comparison: Binary,
        plans: (Plan, Plan),
        accept: Accept,
        when: bool,
        label: Label,
    ) -> (Label, Label) {
        let miss = self.label();
        let a = self.planned(&plans.0, accept, miss);
        let b = self.planned(&plans.1, accept, miss);
        self.emit(Op::compare(comparison, when, vm::Test { a, b, label }));
        (miss, self.label())
    }

    /// Gives each hole a temporary, and fills it by its plan if the template has plans.
    fn holes(&mut self, template: &Template, miss: Label) -> Filling {
        let holes: Box<[_]> = template.rules.iter().map(|&rule| (self.temporary(), rule)).collect();
        for (plan, &(to, rule)) in template.plans.iter().flatten().zip(&holes) {
            self.follow(plan, to, if rule.signed { Accept::Any } else { Accept::Unsigned }, miss);
        }
        let body = self.label();
        if !holes.is_empty() {
            self.bind(body);
        }
        Filling { holes, body }
    }

    /// Follows a plan, and returns the slot that then has its number.
    fn planned(&mut self, plan: &Plan, accept: Accept, miss: Label) -> Slot {
        if let Plan::Constant(number @ Number::Integer(_)) = *plan
            && self.lasting
            && let Some(constant) = self.core.store.constant(number)
        {
            return constant;
        }
        let to = self.temporary();
        self.follow(plan, to, accept, miss);
        to
    }

    fn follow(&mut self, plan: &Plan, to: Slot, accept: Accept, label: Label) {
        match *plan {
            Plan::Constant(number) => self.emit(Op::load(to, number)),
            Plan::Variable(variable) => self.emit(Op::Paste { accept, to, variable, label }),
            Plan::Positional(position) => {
                self.emit(Op::PasteArgument {
                    accept,
                    to,
                    position: position.try_into().unwrap_or(u32::MAX),
                    label,
                });
            }
            Plan::Length(array) => self.emit(Op::PasteLength { to, array, label }),
            Plan::Element(array, ref index) => {
                self.emit(Op::SkipIndex { created: false, array, label });
                self.compute(index, to, label);
                self.emit(Op::PasteElement { accept, to, array, label });
            }
            Plan::Computed(ref template) => {
                self.compute(template, to, label);
                if matches!(accept, Accept::Unsigned | Accept::Integer) {
                    self.emit(Op::Paste { accept, to, variable: to, label });
                }
            }
        }
    }

    fn compute(&mut self, template: &Template, to: Slot, miss: Label) {
        let taken = self.temporaries;
        let filling = self.holes(template, miss);
        let start = self.program.code.here();
        self.expression(template, &filling, |compiler| compiler.put(template.tree.root, to.into()));
        // A variable's text may yet bring in an output format, and then the number is not the text.
        self.program.code.sites[start..].iter_mut().for_each(|site| site.on_format = Some(miss));
        self.temporaries = taken;
    }

    /// Has the VM's compiler do a template, and moves the places of its ops into the script.
    fn expression<T>(
        &mut self,
        template: &Template,
        filling: &Filling,
        compile: impl FnOnce(&mut Compiler<'_>) -> T,
    ) -> T {
        let holes: Vec<Slot> = filling.holes.iter().map(|&(slot, _)| slot).collect();
        let Template { text: source, tree, offsets, .. } = template;
        let job = Job {
            source,
            tree,
            options: self.mode.options,
            lasting: self.lasting,
            holes: &holes,
            reserved: self.temporaries,
        };
        let start = self.program.code.here();
        let result = compile(&mut self.core.compiler(job, &mut self.program.code));
        for (at, site) in self.program.code.sites[start..].iter_mut().enumerate() {
            site.begins = at == 0;
            site.span = offsets.relocate(site.span);
            site.operands = site.operands.map(|span| offsets.relocate(span));
        }
        result
    }

    fn temporary(&mut self) -> Slot {
        self.temporaries += 1;
        self.core.store.temporary(self.temporaries - 1)
    }

    fn plan_depth(&self) -> usize {
        Plan::depth(self.mode.records)
    }

    /// Ends a guarded command, and notes what to do for guards that jump to `start`.
    fn fall_back(
        &mut self,
        start: Label,
        action: Action,
        span: Span,
        branch: Option<(bool, Label)>,
        join: Label,
    ) {
        self.temporaries = 0;
        self.bind(join);
        let entry = self.entry(action, span);
        self.fallbacks.push(Fallback { start, entry, branch, join });
    }

    /// Emits the fallbacks, which follow all other code.
    pub(super) fn emit_fallbacks(&mut self) {
        for Fallback { start, entry, branch, join } in std::mem::take(&mut self.fallbacks) {
            self.bind(start);
            self.yield_to(entry);
            if let Some((when, label)) = branch {
                self.jump_on_status(when, label);
            }
            self.jump(join);
        }
    }
}
