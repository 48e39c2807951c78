//! A compiled block: the VM's ops, and among them the shell's actions.

use std::sync::{Arc, OnceLock};

use super::ast::{
    Anonymous, Assignment, Block, Case, Declare, Each, Function, Redirection, Simple, Test,
};
use super::paste::Paste;
use super::source::Location;
use super::word::{Part, Word};
use crate::error::Span;
use crate::number::Binary;
use crate::options::Options;
use crate::store::{Accept, Declaration, Slot};
use crate::vm::warn::Caution;
use crate::vm::{Code, Label, Op, Typeset};

#[derive(Default)]
pub(crate) struct Program {
    pub(super) instructions: Vec<Instruction>,
    /// For each instruction, its place in `entries`. The ops of one expression share theirs.
    pub(super) entry_at: Vec<u32>,
    pub(super) entries: Vec<Entry>,
    /// What the VM needs for the ops, and the addresses of labels.
    pub(super) code: Code,
    pub(super) loops: Vec<Loop>,
    /// The options under which its arithmetic was read.
    pub(super) options: Options,
    /// The address of each expression. A program for other options has the same expressions, with
    /// the same registers in use at each, so a run can cross over at any of them.
    pub(super) expressions: Vec<usize>,
}

impl Program {
    #[inline]
    pub(super) fn entry(&self, pc: usize) -> &Entry {
        &self.entries[self.entry_at[pc] as usize]
    }

    #[inline]
    pub(super) fn address(&self, label: Label) -> usize {
        self.code.resolved(label).address()
    }
}

/// A program for each setting of the options that change how arithmetic is read, made when that
/// setting is first met. Adding one leaves the others where they are, since they may be running.
#[derive(Default)]
pub(crate) struct Programs(OnceLock<Box<(Program, Programs)>>);

impl Programs {
    #[inline(always)]
    pub(super) fn get(&self, options: Options, compile: impl FnOnce() -> Program) -> &Program {
        let mut rest = self;
        while let Some(node) = rest.0.get() {
            if node.0.options == options {
                return &node.0;
            }
            rest = &node.1;
        }
        &rest.0.get_or_init(|| Box::new((compile(), Programs::default()))).0
    }
}

/// An instruction's action, and what surrounds it in the block.
pub(super) struct Entry {
    pub(super) action: Action,
    pub(super) span: Span,
    /// How many registers are in use.
    pub(super) live: u32,
    /// Whether it is part of a condition, where a failure is no error.
    pub(super) tested: bool,
    /// How many loops are around it, and the innermost.
    pub(super) loops: u32,
    pub(super) innermost_loop: Option<u32>,
    /// Inside `(( ))` and `let`, where an error only sets the status: where to go on.
    pub(super) catch: Option<Label>,
}

#[derive(Clone, Copy)]
pub(super) struct Loop {
    pub(super) on_break: Label,
    pub(super) on_continue: Label,
    /// How many things the block is holding while the body runs.
    pub(super) held: usize,
    pub(super) outer: Option<u32>,
}

/// What the loop sees at an address: an op, or the quick case of the action there.
///
/// A quick case needs its operands to be plain numbers: those whose text is as the number prints.
#[derive(Clone, Copy)]
pub(super) enum Instruction {
    Arithmetic(Op),
    /// The action has no quick case.
    Act,
    End,

    /// `to = $variable`
    Load {
        to: Slot,
        variable: Slot,
    },
    /// `to = $1`, with `index` counted from 0.
    Argument {
        to: Slot,
        index: u32,
    },
    /// `to = $#variable`
    Length {
        to: Slot,
        variable: Slot,
    },
    /// `to = ${array[index]}`
    Element {
        to: Slot,
        array: Slot,
        index: Slot,
    },
    /// `to = $array[index]`, which under `ksh_arrays` is no subscript.
    BareElement {
        to: Slot,
        array: Slot,
        index: Slot,
    },
    /// Goes on if `array` is an ordinary array.
    IfArray {
        array: Slot,
        is_braced: bool,
    },

    /// Goes on to the compiled arithmetic if these holes are numbers.
    Paste([Slot; 3]),
    /// The same for a hole that may have no minus sign.
    PasteUnsigned(Slot),
    /// `to = $variable`, and then the same for that hole and one other.
    PasteVariable {
        to: Slot,
        variable: Slot,
        other: Slot,
    },

    /// Makes `value` the last value.
    Record(Slot),
    /// The same, and sets the status by it.
    Conclude {
        value: Slot,
        tested: bool,
    },
    Set(Outcome),
    SetAndJump(Outcome, Label),
    /// Sets the status to 1, outside a condition.
    Fail,
    /// Does nothing, unless failures are heeded.
    Excuse,

    /// `variable=$value`. If it `records`, the value is that of `$(( ))`.
    Assign {
        variable: Slot,
        value: Slot,
        records: bool,
        succeeds: bool,
    },
    /// `array[index]=$value`, as the end of a command.
    AssignElement {
        array: Slot,
        index: Slot,
        value: Slot,
    },
    /// A test of `[[ ]]`: skips the next instruction unless it holds.
    Compare {
        a: Slot,
        b: Slot,
        holds: Orderings,
        accept: Accept,
    },
    /// Counts `counter` down and jumps, unless it is used up.
    Countdown {
        counter: Slot,
        label: Label,
    },

    // These run a builtin, if no function hides one.
    /// `true`, `false`, `break`, `continue` or `return`.
    Leave {
        status: Option<u8>,
        label: Label,
    },
    /// `return value`
    Return {
        value: Slot,
        label: Label,
    },
    /// `[ a -lt b ]`, as a condition.
    Bracket {
        a: Slot,
        b: Slot,
        holds: Orderings,
    },
    /// Jumps to the compiled arguments of `let`, if these variables in them split no word.
    Let {
        a: Slot,
        b: Slot,
        label: Label,
    },
}

impl Instruction {
    pub(super) fn label(&mut self) -> Option<&mut Label> {
        use Instruction::*;
        match self {
            SetAndJump(_, label)
            | Countdown { label, .. }
            | Leave { label, .. }
            | Return { label, .. }
            | Let { label, .. } => Some(label),
            _ => None,
        }
    }
}

/// What is known on one side of a branch.
#[derive(Clone, Copy, Default)]
pub(super) struct Outcome {
    /// The value of the comparison that has just been made.
    pub(super) value: Option<bool>,
    pub(super) status: Option<u8>,
}

impl Outcome {
    pub(super) fn then(self, later: Outcome) -> Outcome {
        Outcome { value: later.value.or(self.value), status: later.status.or(self.status) }
    }
}

/// The orders of two integers for which a comparison holds, one bit each.
#[derive(Clone, Copy)]
pub(super) struct Orderings(u8);

impl Orderings {
    /// Those for which `comparison` gives `truth`.
    pub(super) fn of(comparison: Binary, truth: bool) -> Orderings {
        let gives_truth = |a| comparison.on_integers(a, 0).is_ok_and(|it| it.is_true() == truth);
        Orderings(
            u8::from(gives_truth(-1))
                | u8::from(gives_truth(0)) << 1
                | u8::from(gives_truth(1)) << 2,
        )
    }

    #[inline(always)]
    pub(super) fn include(self, a: i64, b: i64) -> bool {
        self.0 >> (a.cmp(&b) as i8 + 1) & 1 != 0
    }
}

/// What is done with the value of an expression, besides making it the last value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Nothing,
    /// `$(( ))`: its register gets the text, if there is an output format.
    Text,
    Status,
}

/// The meaning of an instruction. Its labels are not addresses yet.
pub(super) enum Action {
    /// An op, or the end.
    None,

    /// `to = part`, as one scalar.
    Expand {
        to: Slot,
        part: Part,
    },
    /// Unless `array` is an ordinary array, does all of `whole` and jumps over the instructions
    /// that would have worked out a subscript and used it.
    UnlessArray {
        array: Slot,
        is_braced: bool,
        whole: Box<Action>,
        label: Label,
    },
    /// `to = ${array[index]}`, where the index is in a register and has yet to be finished.
    Element {
        to: Slot,
        array: Slot,
        index: Slot,
    },
    /// Chooses between compiled arithmetic and pasted text, after expanding a last hole, if any.
    Paste {
        paste: Arc<Paste>,
        last_hole: Option<(Slot, Part)>,
    },
    /// Warns of the traps in an expression's text, and closes the latch that then skips this.
    Warn(Box<[(Span, Caution)]>, Option<Slot>),
    /// Ends an expression.
    Finish(Slot, Use),
    Set(Outcome, Option<Label>),
    Fail(u8),

    /// Assignments, and if they end the command, its status.
    Assign {
        assignments: Box<[Arc<Assignment>]>,
        succeeds: bool,
    },
    /// One whose value is in a register. If it `records`, that is an expression to be finished.
    AssignHeld {
        assignment: Arc<Assignment>,
        value: Slot,
        records: bool,
        succeeds: bool,
    },
    /// `array[index]=$value` from registers, of which the index has yet to be finished.
    AssignElement {
        array: Slot,
        index: Slot,
        value: Slot,
    },
    Declare(Arc<Declare>, Location),
    Locals(Box<Locals>),

    Run(Box<Run>),
    /// Copies the input to the output.
    CopyInput,
    Subshell(Arc<Block>),
    Define {
        names: Vec<Slot>,
        function: Arc<Function>,
    },
    Anonymous(Arc<Anonymous>),
    Test(Box<Check>),

    /// Holds a `for` loop's words.
    BeginEach(Arc<Each>),
    /// Assigns the next of them and jumps, if there is one.
    Next(Arc<Each>, Label),
    /// Puts a `repeat` loop's count in a register.
    BeginRepeat(Arc<Word>, Slot),
    Countdown(Slot, Label),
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
    /// Notes that the failure which a function is returning was no error where it happened.
    Excuse,
}

/// A simple command.
pub(super) struct Run {
    pub(super) command: Arc<Simple>,
    /// For each of the first words after a literal name, the register that has it, if any.
    pub(super) held: Box<[Option<Slot>]>,
    /// How many registers are in use besides those.
    pub(super) live: u32,
    pub(super) location: Location,
}

/// A test of `[[ ]]`. It skips the next instruction unless it gives `when`.
pub(super) struct Check {
    pub(super) test: Arc<Test>,
    /// The registers that have its words, if any.
    pub(super) held: [Option<Slot>; 2],
    pub(super) when: bool,
    /// Where to go if it names an option that does not exist.
    pub(super) on_error: Label,
    pub(super) location: Location,
}

/// `local` or its kin with plain names, whose values, if they have any, are in registers.
pub(super) struct Locals {
    pub(super) typeset: Typeset,
    /// What that makes of a new variable.
    pub(super) declared: Declaration,
    pub(super) variables: Box<[(Slot, Option<Slot>)]>,
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_instruction_is_no_larger_than_an_op() {
        assert_eq!(size_of::<super::Instruction>(), size_of::<crate::vm::Op>());
    }
}
