//! Commands to bytecode. Control flow becomes jumps and arithmetic becomes ops, so that a loop
//! over numbers never leaves the VM; everything else becomes an [`Action`] for the shell.
//!
//! `needed` says throughout whether anything will look at the status that a command leaves.

mod control;
mod guard;
mod inline;
mod program;
mod template;

use std::sync::Arc;

use super::ast::{
    Arithmetic, Assignment, Block, Command, CommandKind, Condition, List, Role, Simple,
};
use super::builtins::Builtin;
use super::variants::Mode;
use super::word::PartKind;
use crate::error::Span;
use crate::limits::with_stack;
use crate::number::Number;
use crate::options::ZshOption;
use crate::store::Slot;
use crate::vm::{Core, Label, Op, Site, Truth};
pub(crate) use guard::Compiled;
use guard::Fallback;
pub(crate) use program::{Action, Catch, Entry, Goal, Loop, Program};
pub(crate) use template::Offsets;

impl Program {
    #[cold]
    pub(crate) fn new(block: &Block, core: &mut Core, mode: Mode) -> Program {
        let mut builder = Builder::new(core, mode, block.role != Role::Script);
        builder.is_function = block.role == Role::Function;
        builder.list(&block.list, true);
        builder.excuse_failure(block);
        builder.emit(Op::End);
        builder.emit_fallbacks();
        let mut program = builder.program;
        program.code.finish();
        program.code.shorten_endings();
        program.can_be_entered = builder.is_function && program.code.can_be_entered();
        if program.can_be_entered {
            program.code.find_globals(&core.store);
        }
        program.resumptions.sort_unstable();
        core.store.pin();
        program
    }
}

struct Builder<'a> {
    core: &'a mut Core,
    mode: Mode,
    program: Program,
    fallbacks: Vec<Fallback>,
    /// Whether the code being made is likely to run more than once.
    lasting: bool,
    tested: bool,
    /// The loops around the code being made, innermost last.
    loops: Vec<u32>,
    /// How many things are held at this point of the block.
    held: usize,
    /// How many temporaries the current command has taken.
    temporaries: usize,
    is_function: bool,
    /// Whether a `while` loop has put its status aside, where a light call would not keep it.
    keeps_loop_status: bool,
    /// Whether the VM may try a `$( )`: it is in a command, and one that would not see the status
    /// that a dropped attempt leaves.
    may_capture: bool,
    depth: usize,
    /// The command being compiled.
    span: Span,
}

impl<'a> Builder<'a> {
    fn new(core: &'a mut Core, mode: Mode, lasting: bool) -> Builder<'a> {
        Builder {
            core,
            mode,
            program: Program::default(),
            fallbacks: Vec::new(),
            lasting,
            tested: false,
            loops: Vec::new(),
            held: 0,
            temporaries: 0,
            is_function: false,
            keeps_loop_status: false,
            may_capture: false,
            depth: 0,
            span: Span::default(),
        }
    }

    fn list(&mut self, list: &List, needed: bool) {
        match self.all_but_last(list) {
            Some(last) => self.command(last, needed),
            None => self.set_status(0, needed),
        }
    }

    fn reads_status(&self, command: &Command) -> bool {
        command.reads_status || command.calls && self.mode.habits.passes_status
    }

    fn all_but_last<'c>(&mut self, list: &'c List) -> Option<&'c Command> {
        for pair in list.0.windows(2) {
            self.command(&pair[0], self.reads_status(&pair[1]));
        }
        list.0.last()
    }

    fn command(&mut self, command: &Command, needed: bool) {
        use CommandKind::{
            Anonymous, Arithmetic, Assignments, Condition, Declare, Simple, Subshell,
        };
        let checked = !self.tested
            && self.stops_on_failure()
            && matches!(
                command.kind,
                Simple(_)
                    | Assignments(_)
                    | Declare(_)
                    | Arithmetic(_)
                    | Condition(_)
                    | Subshell(_)
                    | Anonymous(_)
            );
        self.inside(command, |this| {
            this.unchecked(command, needed || checked || this.mode.habits.shadowed)
        });
        if checked {
            self.on_failure(Action::Failed);
        }
    }

    fn stops_on_failure(&self) -> bool {
        self.mode.options.has(ZshOption::ErrExit) || self.mode.options.has(ZshOption::ErrReturn)
    }

    /// In zsh, a function that ends in a compound command or a `!` does not trip `err_exit`.
    fn excuse_failure(&mut self, block: &Block) {
        use CommandKind::{Case, Count, Each, Group, If, Not, Repeat, While};
        let body = match block.list.0.as_slice() {
            [Command { kind: Group(body), .. }] => body,
            _ => &block.list,
        };
        let last = body.0.last().map(|last| &last.kind);
        let is_compound = matches!(
            last,
            Some(
                Not(_)
                    | Group(_)
                    | If { .. }
                    | While { .. }
                    | Count { .. }
                    | Each { .. }
                    | Repeat { .. }
                    | Case { .. }
            )
        );
        if self.is_function && self.stops_on_failure() && is_compound {
            self.on_failure(Action::Excuse);
        }
    }

    fn on_failure(&mut self, action: Action) {
        let fine = self.label();
        self.jump_on_status(true, fine);
        self.act(action, self.span);
        self.bind(fine);
    }

    fn unchecked(&mut self, command: &Command, needed: bool) {
        let span = command.span;
        match &command.kind {
            CommandKind::Simple(simple) => self.simple(simple, needed, span),
            CommandKind::Assignments(assignments) => self.assignments(assignments, needed),
            CommandKind::Declare(declare) => self.declare(declare, needed, span),
            CommandKind::Arithmetic(arithmetic) => {
                self.evaluate(std::slice::from_ref(arithmetic), true, needed)
            }
            CommandKind::Condition(condition) => self.condition_command(condition, needed),
            CommandKind::Not(inner) => {
                self.testing(|this| this.list(inner, needed));
                if needed {
                    self.emit(Op::Not { to: Slot::STATUS, a: Slot::STATUS });
                }
            }
            CommandKind::Chain(commands, joints) => self.chain(commands, joints, needed, None),
            CommandKind::Group(list) => self.list(list, needed),
            CommandKind::Subshell(block) => self.act(Action::Subshell(block.clone()), span),
            CommandKind::If { arms, otherwise } => self.conditional(arms, otherwise, needed),
            CommandKind::While { until, condition, body } => {
                self.while_loop(*until, condition, body, needed)
            }
            CommandKind::Count { header, body } => self.count_loop(header, body, needed),
            CommandKind::Each { each, body } => {
                self.holding_loop(
                    Action::BeginEach(each.clone()),
                    |top| Action::Next(each.clone(), top),
                    body,
                    needed,
                );
            }
            CommandKind::Repeat { count, body } => {
                self.holding_loop(
                    Action::BeginRepeat(count.clone()),
                    Action::Countdown,
                    body,
                    needed,
                );
            }
            CommandKind::Case { case, bodies } => self.case(case, bodies, needed),
            CommandKind::Define { names, function } => {
                self.act(Action::Define { names: names.clone(), function: function.clone() }, span);
                self.may_resume(span);
            }
            CommandKind::Anonymous(anonymous) => {
                self.act(Action::Anonymous(anonymous.clone()), span);
                self.may_resume(span);
            }
            CommandKind::Redirected(redirections, inner) => {
                self.holding(Action::Redirect(redirections.clone()), |this| {
                    this.list(inner, needed)
                });
            }
            // The rest were refused.
            _ => {}
        }
    }

    /// Assignments succeed, unless they run a `$( )`: then they have the status of the last.
    fn assignments(&mut self, assignments: &[Arc<Assignment>], needed: bool) {
        let substitutes = assignments.iter().any(|it| it.substitutes);
        if substitutes && !self.may_capture {
            let assignments = assignments.into();
            return self.act(Action::Assign { assignments, sets_status: true }, self.span);
        }
        self.set_status(0, needed && substitutes);
        assignments.iter().for_each(|assignment| self.assignment(assignment));
        self.set_status(0, needed && !substitutes);
    }

    /// Compiles a command as a jump that is taken if its succeeding is `when`.
    fn branch(&mut self, command: &Command, when: bool, label: Label, needed: bool) {
        self.inside(command, |this| {
            if needed || this.mode.habits.shadowed || !this.branch_directly(command, when, label) {
                this.command(command, true);
                this.jump_on_status(when, label);
            }
        });
    }

    /// Branches without going by way of the status, if the command is one that allows it.
    fn branch_directly(&mut self, command: &Command, when: bool, label: Label) -> bool {
        match &command.kind {
            CommandKind::Arithmetic(arithmetic) => {
                let next = self.label();
                self.arithmetic(
                    arithmetic,
                    Goal::Jump(when, label),
                    Some(Catch { label: if when { next } else { label }, expansions: true }),
                );
                self.bind(next);
            }
            CommandKind::Condition(condition) => self.condition(condition, when, label),
            CommandKind::Not(inner) => self.branch_on_list(inner, !when, label, false),
            CommandKind::Group(list) => self.branch_on_list(list, when, label, false),
            CommandKind::Chain(commands, joints) => {
                self.chain(commands, joints, false, Some((when, label)))
            }
            CommandKind::Simple(simple) => match (self.builtin(simple), simple.words.len()) {
                (Some(Builtin::Test | Builtin::Bracket), _) => {
                    return self.bracket_test(simple, when, label, command.span);
                }
                (Some(builtin @ (Builtin::True | Builtin::False)), 1)
                    if (builtin == Builtin::True) == when =>
                {
                    self.jump(label)
                }
                (Some(Builtin::True | Builtin::False), 1) => {}
                _ => return false,
            },
            _ => return false,
        }
        true
    }

    fn branch_on_list(&mut self, list: &List, when: bool, label: Label, needed: bool) {
        self.testing(|this| match this.all_but_last(list) {
            Some(last) => this.branch(last, when, label, needed),
            None if when => this.jump(label),
            None => {}
        });
    }

    fn condition_command(&mut self, condition: &Condition, needed: bool) {
        let (failed, end) = (self.label(), self.label());
        self.condition(condition, false, failed);
        if needed {
            self.set_status(0, true);
            self.jump(end);
        }
        self.bind(failed);
        self.set_status(1, needed);
        self.bind(end);
    }

    fn condition(&mut self, condition: &Condition, when: bool, label: Label) {
        let (terms, decisive, when) = match condition {
            Condition::Test(test) => return self.test(test, when, label, self.span),
            Condition::Not(inner) => (inner, when, !when),
            Condition::All(terms) => (terms, false, when),
            Condition::Any(terms) => (terms, true, when),
        };
        let decided = self.label();
        for (at, term) in terms.0.iter().enumerate() {
            let (when, label) = if at + 1 == terms.0.len() || decisive == when {
                (when, label)
            } else {
                (decisive, decided)
            };
            self.deeper(self.span, |this| this.condition(term, when, label));
        }
        self.bind(decided);
    }

    /// `(( ))`, or `let` with its arguments.
    fn evaluate(&mut self, expressions: &[Arc<Arithmetic>], expansions: bool, needed: bool) {
        let end = self.label();
        for (at, arithmetic) in expressions.iter().enumerate() {
            let goal =
                if needed && at + 1 == expressions.len() { Goal::Status } else { Goal::Effect };
            self.arithmetic(arithmetic, goal, Some(Catch { label: end, expansions }));
        }
        self.bind(end);
    }

    fn simple(&mut self, simple: &Arc<Simple>, needed: bool, span: Span) {
        let arguments = &simple.words[1..];
        let number = || match arguments {
            [word] => word.literal().and_then(|text| text.number()).map(Number::to_i64),
            _ => None,
        };
        match (self.builtin(simple), self.is_function) {
            (Some(Builtin::True), _) if arguments.is_empty() => self.set_status(0, needed),
            (Some(Builtin::Let), _) if can_inline_let(simple) => {
                let expressions: Vec<_> =
                    arguments.iter().map(|word| Arc::new(word.clone().into())).collect();
                self.evaluate(&expressions, false, needed);
            }
            (Some(Builtin::Return), true) if arguments.is_empty() => self.emit(Op::End),
            (Some(Builtin::Return), true)
                if !self.mode.habits.records
                    && let Some(status) = number() =>
            {
                self.set_status(status as i32, true);
                self.emit(Op::End);
            }
            (Some(builtin @ (Builtin::Break | Builtin::Continue)), _)
                if let Some(target) =
                    self.enclosing_loop(if arguments.is_empty() { Some(1) } else { number() }) =>
            {
                self.leave(target, builtin == Builtin::Continue);
            }
            _ => {
                let done = self.label();
                self.echo(simple, done);
                self.run(simple, span);
                self.bind(done);
                self.may_resume(span);
            }
        }
    }

    /// The builtin that a command is sure to run, with nothing assigned around it.
    fn builtin(&self, simple: &Simple) -> Option<Builtin> {
        simple.name.filter(|_| !self.mode.habits.shadowed && simple.assignments.is_empty())?.1
    }

    fn may_resume(&mut self, command: Span) {
        self.program.resumptions.push((command.start(), self.program.code.here()));
    }

    /// Compiles `inner` between an action that holds something and its release.
    fn holding(&mut self, action: Action, inner: impl FnOnce(&mut Self)) {
        let span = self.span;
        self.act(action, span);
        self.held += 1;
        inner(self);
        self.held -= 1;
        self.act(Action::Release(self.held), span);
    }

    fn testing(&mut self, inner: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.tested, true);
        inner(self);
        self.tested = outer;
    }

    fn inside(&mut self, command: &Command, inner: impl FnOnce(&mut Self)) {
        let outer = self.may_capture;
        self.may_capture = !self.reads_status(command);
        self.deeper(command.span, inner);
        self.may_capture = outer;
    }

    fn deeper(&mut self, span: Span, level: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.span, span);
        self.depth += 1;
        with_stack(self.depth, || level(self));
        self.depth -= 1;
        self.span = outer;
    }

    fn entry(&self, action: Action, span: Span) -> Entry {
        Entry {
            action,
            span,
            tested: self.tested,
            inside: self.loops.last().copied(),
            loops: self.loops.len() as u32,
        }
    }

    fn act(&mut self, action: Action, span: Span) {
        self.yield_to(self.entry(action, span));
    }

    fn yield_to(&mut self, entry: Entry) {
        self.emit(Op::Yield(self.program.entries.len() as u32));
        self.program.entries.push(entry);
    }

    fn set_status(&mut self, status: i32, needed: bool) {
        if needed {
            self.emit(Op::load(Slot::STATUS, status.into()));
        }
    }

    fn jump_on_status(&mut self, succeeded: bool, label: Label) {
        self.emit(Op::JumpIf { when: !succeeded, truth: Truth::NotZero, a: Slot::STATUS, label });
    }

    fn jump(&mut self, label: Label) {
        self.emit(Op::Jump(label));
    }

    fn emit(&mut self, op: Op) {
        self.program.code.push(op, Site { span: self.span, ..Site::default() });
    }

    fn label(&mut self) -> Label {
        self.program.code.new_label()
    }

    fn bind(&mut self, label: Label) {
        self.program.code.bind(label);
    }
}

/// `let` expands all its words before it evaluates any, and a word may become several or none.
/// So only the first may have expansions, and those must be inside a longer word or in quotes.
fn can_inline_let(simple: &Simple) -> bool {
    let [_, first, rest @ ..] = &*simple.words else { return false };
    let stays_one_word = first.expansions().all(|part| match part.kind {
        PartKind::Braces(_) | PartKind::Parameter(_) | PartKind::Command(_) if !part.quoted => {
            false
        }
        _ => part.quoted || first.parts.len() > 1,
    });
    let is_flag = first.literal().is_some_and(|text| text.text() == "--");
    stays_one_word && !is_flag && rest.iter().all(|word| word.literal().is_some())
}
