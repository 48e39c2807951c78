//! Chains, conditionals and loops. A loop's test goes after its body, to save a jump on each pass.

use std::sync::Arc;

use super::{Action, Builder, Goal, Loop};
use crate::script::ast::{AfterArm, Arithmetic, Case, List};
use crate::store::Slot;
use crate::vm::{Label, Op};

impl Builder<'_> {
    fn starts_by_reading_status(&self, list: &List) -> bool {
        list.0.first().is_some_and(|first| self.reads_status(first))
    }

    /// `a && b || c`. With a `branch`, the chain as a whole is a jump like that of any command.
    pub(super) fn chain(
        &mut self,
        commands: &List,
        joints: &[bool],
        needed: bool,
        branch: Option<(bool, Label)>,
    ) {
        let Some((last, earlier)) = commands.0.split_last() else { return };
        let needed_within =
            needed || commands.0[1..].iter().any(|command| self.reads_status(command));
        // Where to go on failure and on success: to the next `||` or `&&`, or else out.
        let mut targets = [self.label(), self.label()];
        let last_joint = [false, true].map(|kind| joints.iter().rposition(|&joint| joint == kind));
        for (at, (command, &is_and)) in earlier.iter().zip(joints).enumerate() {
            let skips_on = !is_and;
            let leaves = last_joint[usize::from(skips_on)].is_none_or(|last| last < at);
            let label = match branch {
                Some((when, label)) if leaves && when == skips_on => label,
                _ => targets[usize::from(skips_on)],
            };
            self.testing(|this| this.branch(command, skips_on, label, needed_within));
            let arrived = std::mem::replace(&mut targets[usize::from(is_and)], self.label());
            self.bind(arrived);
        }
        match branch {
            Some((when, label)) => self.branch(last, when, label, false),
            None => self.command(last, needed),
        }
        targets.into_iter().for_each(|label| self.bind(label));
    }

    pub(super) fn conditional(&mut self, arms: &[(List, List)], otherwise: &List, needed: bool) {
        let end = self.label();
        let has_else = needed || !otherwise.0.is_empty();
        for (at, (condition, body)) in arms.iter().enumerate() {
            let following = arms.get(at + 1).map(|(condition, _)| condition);
            let status_read = self.starts_by_reading_status(body)
                || self.starts_by_reading_status(following.unwrap_or(otherwise));
            let next = self.label();
            self.branch_on_list(condition, false, next, status_read);
            self.list(body, needed);
            if has_else || following.is_some() {
                self.jump(end);
            }
            self.bind(next);
        }
        self.list(otherwise, needed);
        self.bind(end);
    }

    /// The loop's status is its body's last, which is kept aside while the condition runs.
    pub(super) fn while_loop(&mut self, until: bool, condition: &List, body: &List, needed: bool) {
        let test = self.label();
        if needed {
            self.emit(Op::load(Slot::LOOP_STATUS, 0.into()));
        }
        self.jump(test);
        self.repeating(body, needed || self.starts_by_reading_status(condition), |this, top| {
            if needed {
                this.emit(Op::Move { to: Slot::LOOP_STATUS, a: Slot::STATUS });
            }
            this.bind(test);
            let outer = this.keeps_loop_status;
            this.keeps_loop_status |= needed;
            this.branch_on_list(condition, !until, top, this.starts_by_reading_status(body));
            this.keeps_loop_status = outer;
            if needed {
                this.emit(Op::Move { to: Slot::STATUS, a: Slot::LOOP_STATUS });
            }
        });
    }

    pub(super) fn count_loop(
        &mut self,
        [start, test, step]: &[Option<Arc<Arithmetic>>; 3],
        body: &List,
        needed: bool,
    ) {
        let first_test = self.label();
        let needed = needed || self.starts_by_reading_status(body);
        start.iter().for_each(|start| self.arithmetic(start, Goal::Effect, None));
        self.set_status(0, needed);
        self.jump(first_test);
        self.repeating(body, needed, |this, top| {
            step.iter().for_each(|step| this.arithmetic(step, Goal::Effect, None));
            this.bind(first_test);
            match test {
                Some(test) => this.arithmetic(test, Goal::Jump(true, top), None),
                None => this.jump(top),
            }
        });
    }

    /// `for in` or `repeat`: `begin` holds what is left to do, and `next` jumps while there is some.
    pub(super) fn holding_loop(
        &mut self,
        begin: Action,
        next: impl FnOnce(Label) -> Action,
        body: &List,
        needed: bool,
    ) {
        self.holding(begin, |this| {
            let first = this.label();
            this.jump(first);
            this.repeating(body, needed || this.starts_by_reading_status(body), |this, top| {
                this.bind(first);
                this.act(next(top), this.span);
            });
        });
    }

    /// Compiles a loop's body, and then `again`, which jumps back to the label it is given.
    fn repeating(&mut self, body: &List, needed: bool, again: impl FnOnce(&mut Self, Label)) {
        let (top, on_break, on_continue) = (self.label(), self.label(), self.label());
        let outer = self.loops.last().copied();
        self.loops.push(self.program.loops.len() as u32);
        self.program.loops.push(Loop { on_break, on_continue, held: self.held, outer });
        let lasting = std::mem::replace(&mut self.lasting, true);
        self.bind(top);
        self.list(body, needed);
        self.bind(on_continue);
        again(self, top);
        self.bind(on_break);
        self.lasting = lasting;
        self.loops.pop();
    }

    /// The loop that `break levels` leaves, if it is in this block.
    pub(super) fn enclosing_loop(&self, levels: Option<i64>) -> Option<Loop> {
        let levels = usize::try_from(levels?).ok()?;
        let index = self.loops.get(self.loops.len().checked_sub(levels)?)?;
        Some(self.program.loops[*index as usize])
    }

    pub(super) fn leave(&mut self, target: Loop, continues: bool) {
        if self.held > target.held {
            self.act(Action::Release(target.held), self.span);
        }
        self.set_status(0, true);
        self.jump(if continues { target.on_continue } else { target.on_break });
    }

    pub(super) fn case(&mut self, case: &Arc<Case>, bodies: &[(List, AfterArm)], needed: bool) {
        let is_held = bodies.iter().any(|&(_, after)| after == AfterArm::TestNext);
        let arms: Arc<[Label]> = bodies.iter().map(|_| self.label()).collect();
        let choose =
            |first| Action::Case { case: case.clone(), first, arms: arms.clone(), is_held };
        let compile = |this: &mut Self| {
            let end = this.label();
            this.act(choose(0), this.span);
            this.set_status(0, needed);
            this.jump(end);
            for (at, (body, after)) in bodies.iter().enumerate() {
                this.bind(arms[at]);
                this.list(body, needed || *after != AfterArm::Stop);
                if *after == AfterArm::TestNext {
                    this.act(choose(at + 1), this.span);
                }
                if *after != AfterArm::RunNext {
                    this.jump(end);
                }
            }
            this.bind(end);
        };
        if is_held {
            self.holding(Action::HoldSubject(case.clone()), compile)
        } else {
            compile(self)
        }
    }
}
