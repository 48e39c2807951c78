//! Tree to bytecode: operators, conditions and assignments.
//!
//! zsh reads a variable not where it is named but when an operator needs it, right operand first.
//! That is why `x + (x = 5)` is 10. Here an [`Operand`] stays unread in the same way.

use super::code::{Code, Label, Op, Site, Test, Three, Truth};
use super::compile_names::Place;
use crate::error::Span;
use crate::functions::Registry;
use crate::limits::with_stack;
use crate::number::{Binary, Format, Number, Radix, Unary};
use crate::options::{Options, ZshOption};
use crate::store::{Slot, Store};
use crate::syntax::{Id, Kind, Tree};

/// The value of an expression, as far as code for it has been made.
#[derive(Clone, Copy, Debug)]
pub(super) enum Operand {
    Constant(Number),
    Temporary(Slot),
    /// A variable that has not been read yet.
    Variable(Slot, Span),
    /// An element whose subscript has not been evaluated yet.
    Element(Id),
}

/// A slot that an op can read, and where in the source it is named.
pub(super) type Ready = (Slot, Span);

/// Where a value is to be put.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    pub(crate) slot: Slot,
    /// See [`Site::as_text`].
    pub(crate) as_text: bool,
}

impl From<Slot> for Target {
    fn from(slot: Slot) -> Target {
        Target { slot, as_text: false }
    }
}

/// One expression to compile.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub(crate) source: &'a str,
    pub(crate) tree: &'a Tree,
    pub(crate) options: Options,
    /// Whether the code will run often enough to be worth folding and pooling constants for.
    pub(crate) lasting: bool,
    /// The temporaries that hold the tree's holes.
    pub(crate) holes: &'a [Slot],
    /// How many temporaries are taken already.
    pub(crate) reserved: usize,
}

pub(crate) struct Compiler<'a> {
    pub(super) job: Job<'a>,
    pub(super) code: &'a mut Code,
    pub(super) store: &'a mut Store,
    pub(super) functions: &'a mut Registry,
    /// Operators down the left side of the tree, waiting for their right operands.
    spine: &'a mut Vec<Id>,
    /// The first free temporary, and the highest that this has been.
    pub(super) top: usize,
    live: usize,
    depth: usize,
    /// The next of the tree's output formats to emit, and the brackets whose formats count.
    pub(super) next_format: usize,
    pub(super) scope: usize,
    /// Where the source and the holes were copied into the code, once brackets have needed them.
    pub(super) copied: Option<(usize, usize)>,
}

impl<'a> Compiler<'a> {
    #[inline]
    pub(super) fn new(
        job: Job<'a>,
        code: &'a mut Code,
        store: &'a mut Store,
        functions: &'a mut Registry,
        spine: &'a mut Vec<Id>,
    ) -> Compiler<'a> {
        let (top, live) = (job.reserved, job.reserved);
        let mut compiler = Compiler {
            job,
            code,
            store,
            functions,
            spine,
            top,
            live,
            depth: 0,
            next_format: 0,
            scope: 0,
            copied: None,
        };
        if job.tree.assigns {
            compiler.verify_doubts();
        }
        compiler
    }

    /// Compiles `id` for its value, and returns the temporary or constant that then holds it.
    #[inline]
    pub(crate) fn result(&mut self, id: Id) -> Slot {
        let operand = self.operand(id);
        self.settled(operand)
    }

    /// Compiles `id` for its side effects and errors alone.
    pub(crate) fn effect(&mut self, id: Id) {
        let (tree, base) = (self.job.tree, self.top);
        let id = self.ungrouped(id);
        self.deeper(|this| match tree[id].kind {
            Kind::Assign { .. } | Kind::Step { .. } => drop(this.assignment(id, false)),
            Kind::Comma(..) if let Some(last) = this.all_but_last(id) => this.effect(last),
            Kind::Conditional { condition, then, otherwise } => {
                this.conditional(condition, [then, otherwise], Self::effect);
            }
            _ => drop(this.result(id)),
        });
        self.top = base;
    }

    /// Compiles `id` so that its value is put in `target`.
    pub(crate) fn put(&mut self, id: Id, target: Target) {
        let (tree, base) = (self.job.tree, self.top);
        let id = self.ungrouped(id);
        self.deeper(|this| match tree[id].kind {
            Kind::Comma(..) if let Some(last) = this.all_but_last(id) => this.put(last, target),
            Kind::Conditional { condition, then, otherwise } => {
                this.conditional(condition, [then, otherwise], |this, arm| this.put(arm, target));
            }
            _ => {
                let operand = this.operand(id);
                this.move_to(operand, target, tree[id].span);
            }
        });
        self.top = base;
    }

    /// Compiles a jump to `label` that is taken if the truth of `id` is `when`.
    pub(crate) fn branch(&mut self, id: Id, truth: Truth, when: bool, label: Label) {
        let (tree, base) = (self.job.tree, self.top);
        let id = self.ungrouped(id);
        let span = tree[id].span;
        self.deeper(|this| match tree[id].kind {
            Kind::Unary(Unary::Not, inner) => this.branch(inner, Truth::NotZero, !when, label),
            Kind::Binary(operator @ (Binary::And | Binary::Or), ..) if !tree.has_formats() => {
                this.logical_branch(id, operator, when, label);
            }
            Kind::Binary(operator, left, right) if operator.is_comparison() => {
                let left = this.operand(left);
                let right = this.operand(right);
                let [(a, a_span), (b, b_span)] = this.pair(left, right);
                this.emit(
                    Op::compare(operator, when, Test { a, b, label }),
                    span,
                    [a_span, b_span],
                );
            }
            Kind::Comma(..) if let Some(last) = this.all_but_last(id) => {
                this.branch(last, truth, when, label)
            }
            _ => match this.operand(id) {
                Operand::Constant(number) if truth.of(number) == when => this.jump(label),
                Operand::Constant(_) => {}
                operand => {
                    let (a, named) = this.ready(operand);
                    this.emit(Op::JumpIf { when, truth, a, label }, span, [named; 2]);
                }
            },
        });
        self.top = base;
    }

    /// A chain of `&&`, or of `||`, as a condition.
    fn logical_branch(&mut self, mut id: Id, operator: Binary, when: bool, label: Label) {
        let mark = self.spine.len();
        while let Kind::Binary(same, left, right) = self.job.tree[id].kind
            && same == operator
        {
            self.spine.push(right);
            id = left;
        }
        let decisive = operator == Binary::Or;
        let decided = if decisive == when { label } else { self.code.new_label() };
        while let Some(next) = self.pop_spine(mark) {
            self.branch(id, Truth::AsInteger, decisive, decided);
            id = next;
        }
        self.branch(id, Truth::AsInteger, when, label);
        if decided != label {
            self.code.bind(decided);
        }
    }

    fn conditional(
        &mut self,
        condition: Id,
        [then, otherwise]: [Id; 2],
        mut arm: impl FnMut(&mut Self, Id),
    ) {
        let (second, end) = (self.code.new_label(), self.code.new_label());
        self.branch(condition, Truth::NotZero, false, second);
        // zsh heeds an output format even in the arm that it skips, and reads a bare name last.
        let formats = self.next_format;
        if self.is_reference(then) {
            self.reach(otherwise);
        }
        arm(self, then);
        self.reach(otherwise);
        self.jump(end);
        self.code.bind(second);
        self.next_format = formats;
        arm(self, otherwise);
        self.code.bind(end);
    }

    /// Compiles a chain of commas up to its last operand and returns that, unless the chain has
    /// a bare name before then.
    fn all_but_last(&mut self, id: Id) -> Option<Id> {
        let mut items = self.job.tree.list(id);
        let last = items.pop();
        if items.iter().any(|&item| self.is_reference(item)) {
            return None;
        }
        items.into_iter().for_each(|item| self.effect(item));
        last
    }

    /// Commas group to the right, so bare names among them are read last, and backward.
    fn commas(&mut self, id: Id) -> Operand {
        let mut items = self.job.tree.list(id);
        let last = items.pop().unwrap_or(id);
        let mut unread = Vec::new();
        for item in items {
            if self.is_reference(item) {
                unread.push(self.operand(item))
            } else {
                self.effect(item)
            }
        }
        let (value, top) = (self.result(last), self.top);
        for reference in unread.into_iter().rev() {
            self.settled(reference);
            self.top = top;
        }
        Operand::Temporary(value)
    }

    fn is_reference(&self, id: Id) -> bool {
        let tree = self.job.tree;
        matches!(tree[tree.ungrouped(id)].kind, Kind::Variable | Kind::Element(_))
    }

    /// Compiles `id` as far as zsh would evaluate it before an operator takes it.
    ///
    /// The left side of the tree is walked in a loop, since a long sum is as deep as it is long.
    pub(super) fn operand(&mut self, mut id: Id) -> Operand {
        let (tree, base, mark) = (self.job.tree, self.top, self.spine.len());
        loop {
            id = match tree[id].kind {
                Kind::Group(inner) if !tree.has_formats() => inner,
                Kind::Group(left) | Kind::Binary(_, left, _) => {
                    self.spine.push(id);
                    left
                }
                _ => break,
            };
        }
        let mut left = self.leaf(id);
        self.reach(id);
        while let Some(id) = self.pop_spine(mark) {
            left = self.deeper(|this| match tree[id].kind {
                Kind::Binary(operator, _, right) => {
                    this.binary(operator, left, right, base, tree[id].span)
                }
                _ => left,
            });
            self.reach(id);
        }
        left
    }

    /// The node inside any parentheses, unless an output format may come after them.
    fn ungrouped(&self, id: Id) -> Id {
        if self.job.tree.has_formats() { id } else { self.job.tree.ungrouped(id) }
    }

    #[inline]
    fn pop_spine(&mut self, mark: usize) -> Option<Id> {
        if self.spine.len() > mark { self.spine.pop() } else { None }
    }

    #[inline]
    fn leaf(&mut self, id: Id) -> Operand {
        let node = &self.job.tree[id];
        match node.kind {
            Kind::Number(number) if self.forces_float() => {
                Operand::Constant(Unary::ToFloat.apply(number))
            }
            Kind::Number(number) | Kind::Integer(number) => Operand::Constant(number),
            Kind::Variable => Operand::Variable(self.slot_named(node.span), node.span),
            Kind::Element(_) => Operand::Element(id),
            _ => self.deeper(|this| this.compound_leaf(id)),
        }
    }

    fn compound_leaf(&mut self, id: Id) -> Operand {
        let (span, base) = (self.job.tree[id].span, self.top);
        match self.job.tree[id].kind {
            Kind::Hole(hole) => self.forced(self.job.holes[hole as usize], span),
            Kind::Parameter => {
                let a = self.slot_named(span);
                self.produce(base, span, [span; 2], |to| Op::Move { to, a })
            }
            Kind::Comma(..) => self.commas(id),
            Kind::FirstCharacter => self.first_character(span),
            Kind::Call(arguments) => self.call(span, arguments),
            Kind::Unary(operator, inner) => match self.operand(inner) {
                Operand::Constant(number) if self.job.lasting => {
                    Operand::Constant(operator.apply(number))
                }
                operand => {
                    let (a, named) = self.ready(operand);
                    self.produce(base, span, [named; 2], |to| Op::Unary { operator, to, a })
                }
            },
            Kind::Assign { .. } | Kind::Step { .. } => self.assignment(id, true),
            _ => {
                let result = self.temporary();
                self.put(id, result.into());
                Operand::Temporary(result)
            }
        }
    }

    /// `left operator right`, with the temporaries from `base` up free for the result.
    #[inline]
    fn binary(
        &mut self,
        operator: Binary,
        left: Operand,
        right: Id,
        base: usize,
        span: Span,
    ) -> Operand {
        if matches!(operator, Binary::And | Binary::Or) {
            return self.logical(operator, left, right, base, span);
        }
        let right = self.operand(right);
        self.apply(operator, left, right, base, span)
    }

    #[inline]
    fn apply(
        &mut self,
        operator: Binary,
        left: Operand,
        right: Operand,
        base: usize,
        span: Span,
    ) -> Operand {
        if let (Operand::Constant(a), Operand::Constant(b), true) = (left, right, self.job.lasting)
            && let Ok(folded) = operator.apply(a, b)
        {
            return Operand::Constant(folded);
        }
        let [(a, a_span), (b, b_span)] = self.pair(left, right);
        self.produce(base, span, [a_span, b_span], |to| Op::binary(operator, Three { to, a, b }))
    }

    fn logical(
        &mut self,
        operator: Binary,
        left: Operand,
        right: Id,
        base: usize,
        span: Span,
    ) -> Operand {
        let (decided, end) = (self.code.new_label(), self.code.new_label());
        let when = operator == Binary::Or;
        let a = self.settled(left);
        self.emit(Op::JumpIf { when, truth: Truth::AsInteger, a, label: decided }, span, [span; 2]);
        let formats = self.next_format;
        let b = self.operand(right);
        let result = self.apply(operator, Operand::Temporary(a), b, base, span);
        let (to, _) = self.ready(result);
        self.jump(end);
        self.code.bind(decided);
        self.next_format = formats;
        self.reach(right);
        self.emit(Op::load(to, Number::from_truth(when)), span, [span; 2]);
        self.code.bind(end);
        result
    }

    /// An assignment, `++` or `--`. Unless its value is `wanted`, the operand means nothing.
    fn assignment(&mut self, id: Id, wanted: bool) -> Operand {
        let (tree, base) = (self.job.tree, self.top);
        let span = tree[id].span;
        let (operator, target, value, postfix, literal) = match tree[id].kind {
            Kind::Assign { operator, target, value, hints } => {
                (operator, target, Some(value), false, hints.literal)
            }
            Kind::Step { operator, target, postfix, hints } => {
                (Some(operator), target, None, postfix, hints.literal)
            }
            _ => return self.operand(id),
        };
        let place = tree.place(target).unwrap_or(target);
        // In `(x = 1) += 2` the inner assignment's value stands in for reading `x`.
        let inner = (tree.ungrouped(target) != place).then(|| self.operand(target));

        self.reach(if value.is_some() { target } else { id });

        let (Some(operator), one) = (operator, Operand::Constant(Number::Integer(1))) else {
            return self.plain_assignment(place, value.unwrap_or(target), literal, wanted, span);
        };
        let short_circuits = matches!(operator, Binary::And | Binary::Or);
        let right = value.filter(|_| !short_circuits).map_or(one, |value| self.operand(value));
        let right = self.before_element(right, place);
        let place = self.place(place, true);
        let start = self.code.here();
        let mut old = inner.unwrap_or_else(|| self.read(place));
        if postfix && wanted {
            old = Operand::Temporary(self.settled(old));
        }
        let new = match value {
            Some(value) if short_circuits => self.logical(operator, old, value, self.top, span),
            _ => self.apply(operator, old, right, self.top, span),
        };
        if value.is_none() {
            self.code.sites[start..]
                .iter_mut()
                .for_each(|site| (site.steps, site.literal) = (Some(operator), literal));
        }
        if let (Some(_), Place::Variable(variable, _)) = (inner, place) {
            return self.assign(variable, new, literal, span);
        }
        // Unlike `=`, these give the number as it was before the variable's type converted it.
        self.write(place, new, literal, wanted && !postfix, span);
        if !wanted {
            self.top = base;
        }
        if postfix { old } else { new }
    }

    fn plain_assignment(
        &mut self,
        place: Id,
        value: Id,
        literal: Option<Radix>,
        wanted: bool,
        span: Span,
    ) -> Operand {
        let node = self.job.tree[place];
        if let (Kind::Variable, false, true) =
            (node.kind, wanted, literal.is_none() && !self.job.tree.has_formats())
        {
            let slot = self.slot_named(node.span);
            self.put(value, slot.into());
            return Operand::Variable(slot, node.span);
        }
        let mut value = self.operand(value);
        if matches!(value, Operand::Element(_)) || !self.has_simple_subscript(place) {
            value = self.before_element(value, place);
        }
        match self.place(place, false) {
            Place::Variable(variable, _) => self.assign(variable, value, literal, span),
            element => {
                if wanted {
                    value = Operand::Temporary(self.settled(value));
                }
                self.write(element, value, literal, true, span);
                value
            }
        }
    }

    /// Assigns a variable with an op that heeds `literal`; the operand is the converted value.
    pub(super) fn assign(
        &mut self,
        variable: Slot,
        value: Operand,
        literal: Option<Radix>,
        span: Span,
    ) -> Operand {
        let (a, named) = self.ready(value);
        let result = self.produce(self.top, span, [named; 2], |to| Op::Assign {
            based: literal.is_some(),
            to,
            variable,
            a,
        });
        self.last_site().literal = literal;
        result
    }

    /// Readies two operands, the right one first.
    #[inline]
    fn pair(&mut self, left: Operand, mut right: Operand) -> [Ready; 2] {
        if let Operand::Element(element) = left {
            right = self.before_element(right, element);
        }
        let b = self.ready(right);
        [self.ready(left), b]
    }

    /// Reads `operand` now if `place` is an element: its subscript could change the operand, and
    /// the operand's text could change the element.
    fn before_element(&mut self, operand: Operand, place: Id) -> Operand {
        match (operand, self.job.tree[place].kind) {
            (Operand::Variable(..), Kind::Element(_)) | (Operand::Element(_), _) => {
                Operand::Temporary(self.settled(operand))
            }
            _ => operand,
        }
    }

    /// Makes an operand fit to be read by the next op.
    #[inline]
    pub(super) fn ready(&mut self, operand: Operand) -> Ready {
        let nowhere = Span::default();
        match operand {
            Operand::Temporary(slot) => (slot, nowhere),
            Operand::Variable(slot, span) if !self.forces_float() => (slot, span),
            Operand::Constant(number) => {
                let pooled = if self.job.lasting { self.store.constant(number) } else { None };
                let slot = pooled.unwrap_or_else(|| {
                    let to = self.temporary();
                    self.emit(Op::load(to, number), nowhere, [nowhere; 2]);
                    to
                });
                (slot, nowhere)
            }
            _ => self.fetch(operand),
        }
    }

    fn fetch(&mut self, operand: Operand) -> Ready {
        let fetched = match operand {
            Operand::Variable(slot, span) => self.forced(slot, span),
            Operand::Element(id) => self.deeper(|this| this.element(id)),
            _ => operand,
        };
        self.ready(fetched)
    }

    /// Reads an operand now, so that later side effects cannot change it.
    #[inline]
    pub(super) fn settled(&mut self, operand: Operand) -> Slot {
        match (operand, self.ready(operand)) {
            (Operand::Variable(variable, _), (a, span)) if a == variable => {
                let to = self.temporary();
                self.emit(Op::Move { to, a }, span, [span; 2]);
                to
            }
            (_, (slot, _)) => slot,
        }
    }

    /// The number in `a`, as a float under `force_float`.
    pub(super) fn forced(&mut self, a: Slot, span: Span) -> Operand {
        if !self.forces_float() {
            return Operand::Temporary(a);
        }
        self.produce(self.top, span, [span; 2], |to| Op::Unary { operator: Unary::ToFloat, to, a })
    }

    /// Puts an operand in `target`, if possible by redirecting the op that computed it.
    pub(super) fn move_to(&mut self, operand: Operand, target: Target, span: Span) {
        if let Operand::Constant(number) = operand {
            self.emit(Op::load(target.slot, number), span, [span; 2]);
        } else {
            let (a, named) = self.ready(operand);
            let is_temporary = !self.store.is_named(a);
            match self.code.last().and_then(|(op, _)| op.destination()) {
                Some(to) if *to == a && is_temporary => *to = target.slot,
                _ => self.emit(Op::Move { to: target.slot, a }, span, [named; 2]),
            }
        }
        self.last_site().as_text = target.as_text;
    }

    /// Notes that zsh would by now have read all of `id`, and any output format after it.
    #[inline]
    fn reach(&mut self, id: Id) {
        if self.job.tree.has_formats() {
            self.emit_formats(self.job.tree.end(id));
        }
    }

    /// Emits the output formats that are still to come, up to those after the token that ends at `end`.
    pub(super) fn emit_formats(&mut self, end: usize) {
        let mut format = Format::PLAIN;
        while let Some(next) =
            self.job.tree.formats.get(self.next_format).filter(|next| next.after <= end)
        {
            self.next_format += 1;
            if next.scope == self.scope {
                format = format.then(next.format);
            }
        }
        if format != Format::PLAIN {
            self.emit(Op::Format(format), Span::default(), [Span::default(); 2]);
        }
    }

    /// Emits an op that leaves its result in temporary number `base`, and frees those above.
    #[inline]
    pub(super) fn produce(
        &mut self,
        base: usize,
        span: Span,
        operands: [Span; 2],
        op: impl FnOnce(Slot) -> Op,
    ) -> Operand {
        self.top = base;
        let to = self.temporary();
        self.emit(op(to), span, operands);
        Operand::Temporary(to)
    }

    #[inline]
    pub(super) fn emit(&mut self, op: Op, span: Span, operands: [Span; 2]) {
        self.code.push(op, Site { span, operands, live: self.live as u32, ..Site::default() });
    }

    pub(super) fn last_site(&mut self) -> &mut Site {
        let last = self.code.sites.len() - 1;
        &mut self.code.sites[last]
    }

    fn jump(&mut self, label: Label) {
        self.emit(Op::Jump(label), Span::default(), [Span::default(); 2]);
    }

    #[inline]
    pub(super) fn temporary(&mut self) -> Slot {
        self.top += 1;
        self.live = self.live.max(self.top);
        self.store.temporary(self.top - 1)
    }

    #[inline]
    pub(super) fn slot_named(&mut self, name: Span) -> Slot {
        self.store.slot(&self.job.source[name.range()])
    }

    #[inline]
    pub(super) fn forces_float(&self) -> bool {
        self.job.options.has(ZshOption::ForceFloat)
    }

    /// The parser has bounded the depth of the tree, so only the stack needs watching.
    #[inline]
    fn deeper<T>(&mut self, level: impl FnOnce(&mut Self) -> T) -> T {
        self.depth += 1;
        let result = with_stack(self.depth, || level(self));
        self.depth -= 1;
        result
    }
}
