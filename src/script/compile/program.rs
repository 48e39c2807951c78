//! A compiled block: the VM's bytecode, and the shell actions that it yields to.

use std::ops::Range;
use std::sync::Arc;

use crate::error::Span;
use crate::script::ast::{
    Anonymous, Arithmetic, Assignment, Block, Case, Declare, Each, Function, Redirection, Simple,
    Test,
};
use crate::script::word::Word;
use crate::store::Slot;
use crate::vm::{Code, Label, Typeset};

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) code: Code,
    pub(crate) can_be_entered: bool,
    /// `Op::Yield(n)` asks for the nth of these.
    pub(crate) entries: Vec<Entry>,
    pub(crate) loops: Vec<Loop>,
    /// The ops of each `(( ))` and `let`, where an error only sets the status, and where to go on.
    pub(super) catches: Vec<(Range<usize>, Label)>,
    /// For each command that may change the mode: where it is in the source, and the address
    /// after it. Running moves from one variant of a block to another at these places.
    pub(super) resumptions: Vec<(usize, usize)>,
}

impl Program {
    pub(crate) fn catch(&self, pc: usize) -> Option<Label> {
        let (ops, label) =
            self.catches.get(self.catches.partition_point(|(ops, _)| ops.end <= pc))?;
        ops.contains(&pc).then_some(*label)
    }

    /// Whether `pc` leads straight to the address after `command`.
    pub(crate) fn continues_after(&self, command: Span, pc: usize) -> bool {
        self.address_after(command)
            .is_some_and(|after| after == pc || self.code.jumps_to(pc, after))
    }

    pub(crate) fn address_after(&self, command: Span) -> Option<usize> {
        let found = self.resumptions.binary_search_by_key(&command.start(), |&(start, _)| start);
        found.ok().map(|at| self.resumptions[at].1)
    }
}

pub(crate) struct Entry {
    pub(crate) action: Action,
    pub(crate) span: Span,
    /// Whether the action is part of a condition, where `err_exit` does not apply.
    pub(crate) tested: bool,
    /// The innermost loop around the action, and how many there are in this block.
    pub(crate) inside: Option<u32>,
    pub(crate) loops: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Loop {
    pub(crate) on_break: Label,
    pub(crate) on_continue: Label,
    /// How many things the block is holding while the body runs.
    pub(crate) held: usize,
    pub(crate) outer: Option<u32>,
}

/// What is wanted of an arithmetic expression.
#[derive(Clone, Copy)]
pub(crate) enum Goal {
    Effect,
    Status,
    /// `name=$(( ))`
    Assign(Slot),
    /// Jumps if the value's being true is as given.
    Jump(bool, Label),
}

/// Where to go on after an error in `(( ))` or `let`, which only sets the status to 2.
#[derive(Clone, Copy)]
pub(crate) struct Catch {
    pub(crate) label: Label,
    /// `(( ))` expands its own text, so it catches the errors in that too.
    pub(crate) expansions: bool,
}

pub(crate) enum Action {
    /// Runs a command. If it is `ready`, the VM has put its arguments in those slots.
    Run {
        command: Arc<Simple>,
        ready: Option<Box<[Slot]>>,
    },
    Assign {
        assignments: Box<[Arc<Assignment>]>,
        sets_status: bool,
    },
    Declare(Arc<Declare>),
    /// Declares the variables from `first` on, each with the number in the slot beside it, if any.
    DeclareReady {
        typeset: Typeset,
        items: Arc<[(Slot, Slot)]>,
        first: usize,
    },
    Subshell(Arc<Block>),
    Define {
        names: Vec<Slot>,
        function: Arc<Function>,
    },
    Anonymous(Arc<Anonymous>),
    /// Jumps if the test gives `when`.
    Test {
        test: Arc<Test>,
        when: bool,
        label: Label,
    },
    /// Expands the arithmetic, evaluates it and does the goal.
    Paste {
        arithmetic: Arc<Arithmetic>,
        goal: Goal,
        on_error: Option<Catch>,
    },
    /// Holds a `for` loop's words.
    BeginEach(Arc<Each>),
    /// Assigns the next of them and jumps, if there is one.
    Next(Arc<Each>, Label),
    /// Holds a `repeat` loop's count.
    BeginRepeat(Arc<Word>),
    /// Counts it down and jumps, unless it is used up.
    Countdown(Label),
    /// Holds a `case`'s subject, for `;|` to come back to.
    HoldSubject(Arc<Case>),
    /// Jumps to the first arm from `first` on that matches.
    Case {
        case: Arc<Case>,
        first: usize,
        arms: Arc<[Label]>,
        is_held: bool,
    },
    /// Applies redirections, and holds what they replace.
    Redirect(Arc<[Redirection]>),
    /// Lets go of all but so many held things.
    Release(usize),
    /// A command failed under `err_exit` or `err_return`.
    Failed,
    /// A function is returning a failure that was not an error where it happened.
    Excuse,
}
