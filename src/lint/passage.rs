//! One parsed expression, and ways to quote it in a message.

use crate::error::{Result, Span, shorten};
use crate::limits::Limits;
use crate::options::{Options, ZshOption};
use crate::syntax::{self, Id, Inside, Kind, Tree};
use crate::text::HOLE;

pub(super) struct Passage<'a> {
    pub(super) text: &'a str,
    pub(super) tree: Tree,
    pub(super) options: Options,
    limits: Limits,
    /// How the script spells each hole, and where the hole is in the text.
    holes: Vec<(usize, &'a str)>,
    /// For each node, its text with that of all its operands.
    extents: Vec<Span>,
}

/// A part of the parenthesised text that is still to be written.
enum Piece<'a> {
    Text(&'a str),
    Source(Span),
    Bare(Id),
    /// In parentheses if it has an operator.
    Operand(Id),
}

impl<'a> Passage<'a> {
    pub(super) fn parse(
        text: &'a str,
        holes: impl IntoIterator<Item = &'a str>,
        options: Options,
        limits: Limits,
    ) -> Result<Passage<'a>> {
        let mut tree = Tree::default();
        syntax::parse(text, options, &limits, &mut tree)?;
        let holes = text.match_indices(HOLE).map(|(at, _)| at).zip(holes).collect();
        Ok(Passage { text, extents: extents(&tree), tree, options, limits, holes })
    }

    /// A part of the text, parsed by itself in C's order.
    pub(super) fn as_in_c(&self, span: Span) -> Result<Passage<'a>> {
        let mut options = self.options;
        options.set(ZshOption::CPrecedences, true);
        let holes = self.holes_in(span).iter().map(|&(_, spelling)| spelling);
        Passage::parse(self.slice(span), holes, options, self.limits)
    }

    /// The error in a part of the text that was not taken as arithmetic.
    pub(super) fn check_syntax(&self, span: Span) -> Result<()> {
        let shift = |it: Span| Span::new(span.start() + it.start(), span.start() + it.end());
        self.as_in_c(span).map(drop).map_err(|error| error.into_complete().map_span(shift))
    }

    pub(super) fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub(super) fn extent(&self, id: Id) -> Span {
        self.extents[id.0 as usize]
    }

    /// A node as it was written, on one line and cut short if it is long.
    pub(super) fn quote(&self, id: Id) -> String {
        const LONGEST: usize = 256;
        let span = self.extent(id);
        let end = self.text.floor_char_boundary(span.end().min(span.start() + LONGEST));
        let mut text = String::new();
        self.write_source(&mut text, Span::new(span.start(), end));
        shorten(&text.split_whitespace().collect::<Vec<_>>().join(" ")).into_owned()
    }

    /// A node with every operation inside it in parentheses.
    pub(super) fn parenthesised(&self, id: Id) -> String {
        let (mut out, mut pending) = (String::new(), vec![Piece::Bare(id)]);
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(text) => out.push_str(text),
                Piece::Source(span) => self.write_source(&mut out, span),
                Piece::Operand(id) if self.has_operator(id) => {
                    pending.extend([Piece::Text(")"), Piece::Bare(id), Piece::Text("(")]);
                }
                Piece::Operand(id) | Piece::Bare(id) => {
                    pending.extend(self.pieces(self.tree.ungrouped(id)).into_iter().rev());
                }
            }
        }
        out
    }

    fn has_operator(&self, id: Id) -> bool {
        use Kind::*;
        let kind = self.tree[self.tree.ungrouped(id)].kind;
        matches!(
            kind,
            Unary(..) | Binary(..) | Conditional { .. } | Assign { .. } | Step { .. } | Comma(..)
        )
    }

    fn pieces(&self, id: Id) -> Vec<Piece<'static>> {
        use Piece::*;
        let own = Source(self.tree[id].span);
        let listed = |list, piece: fn(Id) -> Piece<'static>| {
            let is_list = |id| matches!(self.tree[self.tree.ungrouped(id)].kind, Kind::Comma(..));
            let item = move |id| [Text(", "), if is_list(id) { Operand(id) } else { piece(id) }];
            self.tree.list(list).into_iter().flat_map(item).skip(1)
        };
        match self.tree[id].kind {
            Kind::Unary(_, operand) | Kind::Step { target: operand, postfix: false, .. } => {
                vec![own, Operand(operand)]
            }
            Kind::Step { target, .. } => vec![Operand(target), own],
            Kind::Binary(_, left, right) | Kind::Assign { target: left, value: right, .. } => {
                vec![Operand(left), Text(" "), own, Text(" "), Operand(right)]
            }
            Kind::Conditional { condition, then, otherwise } => {
                vec![
                    Operand(condition),
                    Text(" ? "),
                    Operand(then),
                    Text(" : "),
                    Operand(otherwise),
                ]
            }
            Kind::Comma(..) => listed(id, Operand).collect(),
            Kind::Call(call) if let Inside::Arithmetic(list) = call.inside => {
                [own, Text("(")].into_iter().chain(listed(list, Bare)).chain([Text(")")]).collect()
            }
            // A subscript stays as it is, since it may be a key.
            _ => vec![Source(self.extent(id))],
        }
    }

    fn write_source(&self, out: &mut String, span: Span) {
        let mut holes = self.holes_in(span).iter();
        for c in self.slice(span).chars() {
            match c {
                HOLE if let Some((_, spelling)) = holes.next() => out.push_str(&shorten(spelling)),
                _ => out.push(c),
            }
        }
    }

    fn holes_in(&self, span: Span) -> &[(usize, &'a str)] {
        let before = |offset| self.holes.partition_point(|&(at, _)| at < offset);
        &self.holes[before(span.start())..before(span.end())]
    }
}

fn extents(tree: &Tree) -> Vec<Span> {
    let mut extents: Vec<Span> = Vec::new();
    for (_, node) in tree.nodes() {
        let of = |id: Id| extents[id.0 as usize];
        extents.push(match node.kind {
            Kind::FirstCharacter => Span::new(node.span.start() - 1, node.span.end()),
            Kind::Element(inside) | Kind::Call(inside) => {
                Span::new(node.span.start(), inside.text.end() + 1)
            }
            Kind::Step { target, postfix: true, .. } => of(target).to(node.span),
            Kind::Unary(_, last) | Kind::Step { target: last, .. } => node.span.to(of(last)),
            Kind::Binary(_, first, last)
            | Kind::Comma(first, last)
            | Kind::Assign { target: first, value: last, .. }
            | Kind::Conditional { condition: first, otherwise: last, .. } => of(first).to(of(last)),
            _ => node.span,
        });
    }
    extents
}
