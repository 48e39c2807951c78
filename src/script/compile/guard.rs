//! Bets that expansions will be plain numbers. Guards check that first; if one fails, code placed
//! out of the way has the shell do the whole command in the general manner.

use super::template::{Plan, Rule, Template};
use super::{Action, Builder, Entry};
use crate::error::Span;
use crate::number::Number;
use crate::script::ast::Arithmetic;
use crate::script::variants::Mode;
use crate::store::{Accept, Slot};
use crate::vm::{Code, Compiler, Core, Job, Label, Op, Site};

/// What to do when a guard fails.
pub(super) struct Fallback {
    start: Label,
    entry: Entry,
    /// Afterwards: jump to the label if the status's being success is as given, else to `join`.
    branch: Option<(bool, Label)>,
    join: Label,
}

/// Arithmetic that is compiled alone.
pub(crate) struct Compiled {
    pub(crate) code: Code,
    /// Whether the code starts by filling its own holes. It yields if it cannot.
    pub(crate) is_guarded: bool,
    /// Where the shell can put expanded holes, and where the code that uses them starts.
    pub(crate) holes: Box<[(Slot, Rule)]>,
    pub(crate) body: Label,
}

impl Compiled {
    #[cold]
    pub(crate) fn new(arithmetic: &Arithmetic, core: &mut Core, mode: Mode) -> Option<Compiled> {
        let mut builder = Builder::new(core, mode, true);
        let template = builder.template(&arithmetic.word)?;
        let (miss, body) = (builder.label(), builder.label());
        let holes = builder.copy_holes(&template, miss);
        builder.bind(body);
        let result =
            builder.expression(&template, &holes, |compiler| compiler.result(template.tree.root));
        if !holes.is_empty() {
            builder.emit(Op::End);
            builder.bind(miss);
            builder.emit(Op::Yield(0));
        }
        let mut code = builder.program.code;
        code.finish_expression(result, &template.tree);
        core.store.pin();
        let holes = holes.into_iter().zip(template.rules).collect();
        Some(Compiled { code, is_guarded: template.plans.is_some(), holes, body })
    }
}

impl Builder<'_> {
    /// Guards a template's holes by their plans, and returns the slots that then have them.
    pub(super) fn holes(&mut self, template: &Template, miss: Label) -> Vec<Slot> {
        match &template.plans {
            Some(plans) if template.is_closed() => {
                let holes = self.operands(plans.iter(), Accept::Any, miss);
                self.guard_signs(template, holes, miss)
            }
            _ => self.copy_holes(template, miss),
        }
    }

    /// Gives each hole a temporary, and fills it by its plan if the template has plans.
    fn copy_holes(&mut self, template: &Template, miss: Label) -> Vec<Slot> {
        let holes: Vec<Slot> = template.rules.iter().map(|_| self.temporary()).collect();
        let Some(plans) = &template.plans else { return holes };
        plans.iter().zip(&holes).for_each(|(plan, &to)| self.follow(plan, to, Accept::Any, miss));
        self.guard_signs(template, holes, miss)
    }

    fn guard_signs(&mut self, template: &Template, holes: Vec<Slot>, label: Label) -> Vec<Slot> {
        for (_, &a) in template.rules.iter().zip(&holes).filter(|(rule, _)| !rule.signed) {
            self.emit(Op::GuardSign { a, label });
        }
        holes
    }

    /// Follows plans for an op that comes at once, so that variables need not be copied.
    pub(super) fn operands<'p>(
        &mut self,
        plans: impl Iterator<Item = &'p Plan> + Clone,
        accept: Accept,
        label: Label,
    ) -> Vec<Slot> {
        // A name's text could assign a variable that has been guarded already.
        let evaluates = |plan: &Plan| matches!(plan, Plan::Computed(inner) | Plan::Element(_, inner) if !inner.is_closed());
        let first_safe = plans
            .clone()
            .enumerate()
            .filter(|(_, plan)| evaluates(plan))
            .last()
            .map_or(0, |(at, _)| at);
        let mut guarded = Vec::new();
        let slots = plans.enumerate().map(|(at, plan)| match *plan {
            Plan::Variable(variable) if at >= first_safe => {
                guarded.push(variable);
                variable
            }
            _ => self.copied(plan, accept, label),
        });
        let slots = slots.collect();
        guarded.dedup();
        for pair in guarded.chunks(2) {
            self.emit(Op::Guard { accept, a: pair[0], b: pair[pair.len() - 1], label });
        }
        slots
    }

    /// Follows a plan, and returns the temporary or constant that then has its number.
    pub(super) fn copied(&mut self, plan: &Plan, accept: Accept, miss: Label) -> Slot {
        if let Plan::Constant(number @ Number::Integer(_)) = *plan
            && let Some(constant) = self.core.store.constant(number, self.lasting)
        {
            return constant;
        }
        let to = self.temporary();
        self.follow(plan, to, accept, miss);
        to
    }

    pub(super) fn follow(&mut self, plan: &Plan, to: Slot, accept: Accept, label: Label) {
        match *plan {
            Plan::Constant(number) => self.emit(Op::load(to, number)),
            Plan::Variable(variable) => self.emit(Op::Paste { accept, to, variable, label }),
            Plan::Positional(position) => {
                self.emit(Op::PasteArgument {
                    accept,
                    to,
                    index: (position - 1).try_into().unwrap_or(u32::MAX),
                    label,
                });
            }
            Plan::Length(array) => self.emit(Op::PasteLength { to, array, label }),
            Plan::Element(array, ref subscript) => {
                let index = self.index(array, subscript, label);
                self.emit_or_miss(Op::PasteElement { accept, to, array, index }, label);
            }
            Plan::Computed(ref template) => {
                self.compute(template, to, label);
                if accept == Accept::Integer {
                    self.emit(Op::Guard { accept, a: to, b: to, label });
                }
            }
            Plan::Output(function, ref arguments) => {
                if self.capture(function, arguments, label).is_none() {
                    self.jump(label);
                } else {
                    self.emit(Op::PasteOutput { accept, to });
                }
            }
        }
    }

    /// Opens a capture and makes its call, if that may be done here.
    fn capture(&mut self, function: Slot, arguments: &[Plan], miss: Label) -> Option<()> {
        let taken = self.temporaries;
        let count = u8::try_from(taken + usize::from(self.keeps_loop_status)).ok();
        let count = count.filter(|_| self.lasting && self.may_capture)?;
        let store = &mut self.core.store;
        let mut keep: Vec<Slot> = (0..taken).map(|n| store.temporary(n)).collect();
        keep.extend(self.keeps_loop_status.then_some(Slot::LOOP_STATUS));
        let (separators, (first, _)) = (store.slot("IFS"), self.program.code.add_list(&keep));
        self.emit(Op::Capture { count, function, separators, first });
        self.jump(miss);
        let ready = self.operands(arguments.iter(), Accept::Exact, miss);
        self.enter(function, &ready);
        self.jump(miss);
        self.temporaries = taken;
        Some(())
    }

    /// The slot that has a subscript, if `array` is an ordinary array and the subscript an integer.
    pub(super) fn index(&mut self, array: Slot, subscript: &Template, label: Label) -> Slot {
        subscript.lone_variable(self.core).unwrap_or_else(|| {
            let index = self.temporary();
            self.emit(Op::SkipIndex { created: false, array, label });
            self.compute(subscript, index, label);
            index
        })
    }

    fn compute(&mut self, template: &Template, to: Slot, miss: Label) {
        let taken = self.temporaries;
        let holes = self.holes(template, miss);
        let start = self.program.code.here();
        self.expression(template, &holes, |compiler| compiler.put(template.tree.root, to.into()));
        self.program.code.sites[start..].iter_mut().for_each(|site| site.miss = Some(miss));
        self.temporaries = taken;
    }

    pub(super) fn emit_or_miss(&mut self, op: Op, miss: Label) {
        self.program.code.push(op, Site { span: self.span, miss: Some(miss), ..Site::default() });
    }

    /// Has the VM's compiler do a template, and moves the places of its ops into the script.
    pub(super) fn expression<T>(
        &mut self,
        template: &Template,
        holes: &[Slot],
        compile: impl FnOnce(&mut Compiler<'_>) -> T,
    ) -> T {
        let Template { text: source, tree, offsets, .. } = template;
        let job = Job {
            source,
            tree,
            options: self.mode.options,
            lasting: self.lasting,
            holes,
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

    /// Ends a guarded command, and notes what to do for guards that jump to `start`.
    pub(super) fn fall_back(
        &mut self,
        start: Label,
        action: Action,
        span: Span,
        branch: Option<(bool, Label)>,
    ) {
        let (join, entry) = (self.label(), self.entry(action, span));
        self.temporaries = 0;
        self.bind(join);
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
