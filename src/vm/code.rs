//! A run of ops, with what they need besides: their places in the source, lists and texts.

use std::ops::Range;

use super::op::{Label, Op};
use crate::error::Span;
use crate::number::{Binary, Radix};
use crate::store::{Slot, Store};
use crate::syntax::Tree;

/// What an op needs only when it leaves the fast path.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Site {
    pub(crate) span: Span,
    /// Where the operands are named, for faults in their variables' text.
    pub(crate) operands: [Span; 2],
    /// The base that an integer assigned here picks up.
    pub(crate) literal: Option<Radix>,
    /// Where to go if a script's bet is lost: that an element is a number, or that no variable's
    /// text brings in an output format.
    pub(crate) miss: Option<Label>,
    /// The result is assigned as by `x=$(( ))`, which makes a new variable a scalar.
    pub(crate) as_text: bool,
    /// The op starts one of a script's expressions.
    pub(crate) begins: bool,
    /// For the op that reads the variable of a `++` or `--`, its operator.
    pub(crate) steps: Option<Binary>,
    /// How many temporaries a nested evaluation must preserve.
    pub(crate) live: u32,
    /// The op's place in [`Code::brackets`], if it has to do with a subscript or a call.
    pub(crate) bracket: u32,
}

/// A subscript or an argument list as written, for when it turns out to be text.
#[derive(Clone, Debug)]
pub(super) struct Bracket {
    /// Both lie in [`Code::text`].
    pub(super) name: Range<usize>,
    pub(super) text: Range<usize>,
    /// Where [`Code::lists`] has the temporaries that hold the text's holes.
    pub(super) first_hole: usize,
    pub(super) is_call: bool,
    pub(super) is_arithmetic: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Code {
    pub(super) ops: Vec<Op>,
    pub(crate) sites: Vec<Site>,
    pub(super) lists: Vec<Slot>,
    /// For a function, the variables that a capture has to lend it.
    pub(super) globals: Vec<Slot>,
    pub(super) brackets: Vec<Bracket>,
    pub(super) text: String,
    /// Each label's address.
    labels: Vec<u32>,
    /// The last address that a label was given. The op before it is not the only way there.
    fence: usize,
    /// For a lone expression: where its value ends up, and the base of its last literal.
    pub(super) result: Slot,
    pub(super) literal_radix: Option<Radix>,
}

impl Code {
    pub(super) fn clear(&mut self) {
        self.ops.clear();
        self.sites.clear();
        self.lists.clear();
        self.brackets.clear();
        self.text.clear();
        self.labels.clear();
        self.fence = 0;
    }

    /// The address of the next op.
    #[inline]
    pub(crate) fn here(&self) -> usize {
        self.ops.len()
    }

    #[inline]
    pub(crate) fn push(&mut self, op: Op, site: Site) {
        self.ops.push(op);
        self.sites.push(site);
    }

    pub(crate) fn new_label(&mut self) -> Label {
        self.labels.push(0);
        Label(self.labels.len() as u32 - 1)
    }

    /// Makes `label` lead to the next op.
    pub(crate) fn bind(&mut self, label: Label) {
        self.fence = self.here();
        self.labels[label.0 as usize] = self.fence as u32;
    }

    #[inline]
    pub(crate) fn address(&self, label: Label) -> usize {
        self.labels[label.0 as usize] as usize
    }

    /// A label of a site, as it would be in an op of finished code.
    pub(super) fn resolved(&self, label: Label) -> Label {
        Label(self.labels[label.0 as usize])
    }

    pub(crate) fn jumps_to(&self, pc: usize, address: usize) -> bool {
        matches!(self.ops.get(pc), Some(Op::Jump(label)) if label.0 as usize == address)
    }

    /// The last op, if every path to the next one goes through it.
    #[inline]
    pub(super) fn last(&mut self) -> Option<(&mut Op, &mut Site)> {
        self.ops.get_mut(self.fence..)?.last_mut().zip(self.sites.last_mut())
    }

    /// Turns labels into addresses.
    #[inline]
    pub(crate) fn finish(&mut self) {
        if !self.labels.is_empty() {
            for label in self.ops.iter_mut().filter_map(Op::label) {
                label.0 = self.labels[label.0 as usize];
            }
        }
    }

    /// Replaces each jump to an `End` with an `End`.
    pub(crate) fn shorten_endings(&mut self) {
        for at in (0..self.ops.len()).rev() {
            if matches!(self.ops[at], Op::Jump(label) if matches!(self.ops.get(label.0 as usize), Some(Op::End)))
            {
                self.ops[at] = Op::End;
            }
        }
    }

    /// Whether a light call can run this. It cannot if the arguments are used as an array.
    pub(crate) fn can_be_entered(&self) -> bool {
        use Op::*;
        !self.ops.iter().any(|op| {
            matches!(op, SkipIndex { array, .. } | Element { array, .. } | SetElement { array, .. } | PasteElement { array, .. } | TrySetElement { array, .. } | Local { variable: array, .. } if *array == Slot::ARGUMENTS)
        })
    }

    /// Notes the first variables that a function assigns without making them local.
    pub(crate) fn find_globals(&mut self, store: &Store) {
        const MOST_VARIABLES: usize = 64;
        let mut seen = Vec::new();
        for &op in &self.ops {
            let local = if let Op::Local { variable, .. } = op { Some(variable) } else { None };
            let new = |slot: &Slot| store.is_named(*slot) && !seen.contains(slot);
            if let Some(slot) = local.or(op.assigned()).filter(new)
                && seen.len() < MOST_VARIABLES
            {
                seen.push(slot);
                self.globals.extend(local.is_none().then_some(slot));
            }
        }
    }

    /// Adds a list of operands, and returns where it starts and how long it is.
    pub(crate) fn add_list(&mut self, slots: &[Slot]) -> (u32, u32) {
        self.lists.extend(slots);
        ((self.lists.len() - slots.len()) as u32, slots.len() as u32)
    }

    #[inline(always)]
    pub(super) fn list(&self, first: u32, count: u32) -> &[Slot] {
        self.lists.get(first as usize..first as usize + count as usize).unwrap_or_default()
    }

    /// Finishes code that is one expression, whose value ends up in `result`.
    #[inline]
    pub(crate) fn finish_expression(&mut self, result: Slot, tree: &Tree) {
        (self.result, self.literal_radix) = (result, tree.literal_radix);
        self.finish();
    }

    #[inline]
    pub(super) fn bracket(&self, site: &Site) -> &Bracket {
        &self.brackets[site.bracket as usize]
    }

    /// How many temporaries a lone expression uses.
    pub(super) fn temporaries(&self) -> u32 {
        self.sites.last().map_or(0, |last| last.live)
    }

    /// Roughly the memory this takes.
    pub(crate) fn size(&self) -> usize {
        size_of::<Code>() + self.ops.capacity() * size_of::<(Op, Site)>() + self.text.len()
    }
}
