//! Arithmetic with `$...` in it.
//!
//! An expansion pastes text, so in general such arithmetic cannot be parsed before it runs. But
//! the text is nearly always a plain number where an operand belongs. A template is the arithmetic
//! parsed with a hole for each expansion, and a rule for each hole saying what fits.

use crate::error::Span;
use crate::number::Number;
use crate::script::ast::{Command, CommandKind, Simple};
use crate::script::variants::Habits;
use crate::script::word::{Measure, Parameter, Part, PartKind, Subject, Subscript, Word};
use crate::store::{Scalar, Slot, Type};
use crate::syntax::{self, Inside, Kind, Tree, literal};
use crate::text::HOLE;
use crate::vm::Core;

/// Expansions nested deeper than this are left to the shell.
const DEEPEST_PLAN: usize = 4;

pub(super) struct Template {
    pub(super) text: String,
    pub(super) tree: Tree,
    pub(super) rules: Vec<Rule>,
    /// A plan for every hole, or else none.
    pub(super) plans: Option<Vec<Plan>>,
    pub(super) offsets: Offsets,
}

/// What a hole accepts. A number always fits, if it is `signed` or has no minus sign.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    /// False after a `-`, which a second one would turn into `--`.
    pub(super) signed: bool,
    /// Whether `0xff` fits: nothing is assigned that could pick up its base.
    takes_any_base: bool,
    text: Texts,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Texts {
    Never,
    /// In a subscript that parsed as arithmetic: only if this array is associative.
    AsKeyOf(Slot),
    /// In a subscript that is read as text anyway.
    Always,
}

impl Rule {
    /// What the hole's temporary is to hold for `value`, if it fits.
    pub(crate) fn admit(self, value: &Scalar, core: &Core) -> Option<Scalar> {
        let as_text = match self.text {
            Texts::Never => false,
            Texts::AsKeyOf(array) => core.store.type_of(array) == Some(Type::Association),
            Texts::Always => true,
        };
        match value {
            Scalar::Empty => None,
            Scalar::Text(text) if as_text => {
                (!text.bytes().any(|byte| b"[]()$`\\".contains(&byte))).then(|| value.clone())
            }
            Scalar::Text(text) => {
                let literal = literal::alone(text)
                    .filter(|literal| self.takes_any_base || literal.radix.is_none())?;
                (self.signed || !text.starts_with('-')).then(|| literal.value.into())
            }
            _ => value
                .number()
                .filter(|number| as_text || self.signed || !number.has_minus_sign())
                .map(Scalar::from),
        }
    }
}

/// How the VM alone can get an expansion's number, with no side effect.
pub(super) enum Plan {
    Constant(Number),
    Variable(Slot),
    Positional(usize),
    Length(Slot),
    Element(Slot, Box<Template>),
    Computed(Box<Template>),
    /// `$(function arguments)`
    Output(Slot, Vec<Plan>),
}

impl Template {
    /// None if the arithmetic does not parse with operands for its expansions.
    pub(super) fn new(word: &Word, core: &mut Core, depth: usize) -> Option<Template> {
        let (text, offsets) = Offsets::join(word);
        let mut tree = Tree::default();
        syntax::parse(&text, core.options, core.limits(), &mut tree).ok()?;
        let holes: Vec<usize> = text.match_indices(HOLE).map(|(at, _)| at).collect();
        if holes.len() != word.expansions().count() || holes.len() != tree.holes as usize {
            return None;
        }
        let rule = |&at: &usize| Rule {
            signed: !text[..at].ends_with('-'),
            takes_any_base: !tree.assigns,
            text: Texts::Never,
        };
        let mut rules: Vec<Rule> = holes.iter().map(rule).collect();
        // Children come first, so the innermost subscript decides.
        for (_, node) in tree.nodes() {
            let (Kind::Element(inside) | Kind::Call(inside)) = node.kind else { continue };
            let within =
                inside.first_hole as usize..holes.partition_point(|&at| at < inside.text.end());
            let texts = match (node.kind, inside.inside) {
                _ if within.is_empty() => continue,
                (Kind::Call(_), Inside::Text) => return None,
                (Kind::Call(_), _) => continue,
                (_, Inside::Text) => Texts::Always,
                _ => Texts::AsKeyOf(core.store.slot(&text[node.span.range()])),
            };
            rules[within]
                .iter_mut()
                .filter(|rule| rule.text == Texts::Never)
                .for_each(|rule| rule.text = texts);
        }
        let plans = word.expansions().map(|part| Plan::new(part, core, depth)).collect();
        Some(Template { text, tree, rules, plans, offsets })
    }

    /// Whether it names nothing but through its holes, so that no variable can change as it runs.
    pub(super) fn is_closed(&self) -> bool {
        !self
            .tree
            .nodes()
            .any(|(_, node)| matches!(node.kind, Kind::Variable | Kind::Element(_) | Kind::Call(_)))
    }

    /// The variable that is all of it, with or without a `$`.
    pub(super) fn lone_variable(&self, core: &mut Core) -> Option<Slot> {
        let root = self.tree[self.tree.root];
        match (root.kind, self.plans.as_deref()?) {
            (Kind::Variable, _) => Some(core.store.slot(&self.text[root.span.range()])),
            (Kind::Hole(_), [Plan::Variable(variable)]) => Some(*variable),
            _ => None,
        }
    }

    /// A template that can be run twice with no harm, and whose value prints plainly.
    pub(super) fn pure(word: &Word, core: &mut Core, depth: usize) -> Option<Box<Template>> {
        let template = Template::new(word, core, depth.checked_sub(1)?)?;
        let Template { text, tree, plans, .. } = &template;
        let calls_purely = tree.nodes().all(|(_, node)| {
            !matches!(node.kind, Kind::Call(_))
                || core.functions.find(&text[node.span.range()]).is_ok_and(|it| it.is_pure())
        });
        let is_pure =
            !word.parts.is_empty() && calls_purely && !tree.assigns && tree.doubts.is_empty();
        (is_pure && plans.is_some() && !tree.has_formats()).then(|| Box::new(template))
    }
}

impl Plan {
    /// How deep plans may go. While a math function records values, arithmetic is not inlined.
    pub(super) fn depth(habits: Habits) -> usize {
        if habits.records { 0 } else { DEEPEST_PLAN }
    }

    pub(super) fn of_word(word: &Word, core: &mut Core, depth: usize) -> Option<Plan> {
        let [part] = &*word.parts else { return None };
        Plan::new(part, core, depth)
    }

    fn new(part: &Part, core: &mut Core, depth: usize) -> Option<Plan> {
        match &part.kind {
            PartKind::Text(text) => text.number().map(Plan::Constant),
            PartKind::Variable(slot) => match core.store.name(*slot) {
                "?" => Some(Plan::Variable(Slot::STATUS)),
                "#" => Some(Plan::Length(Slot::ARGUMENTS)),
                _ => (!core.store.is_special(*slot)).then_some(Plan::Variable(*slot)),
            },
            PartKind::Positional(position) => Some(Plan::Positional(*position)),
            PartKind::Arithmetic(arithmetic) => {
                Template::pure(&arithmetic.word, core, depth).map(Plan::Computed)
            }
            PartKind::Command(block) => {
                let [Command { kind: CommandKind::Simple(call), .. }] = &*block.list.0 else {
                    return None;
                };
                let Simple { name: Some((function, None)), assignments, words } = &**call else {
                    return None;
                };
                let depth = depth.checked_sub(1).filter(|_| assignments.is_empty())?;
                let arguments = words[1..].iter().map(|word| Plan::of_word(word, core, depth));
                Some(Plan::Output(*function, arguments.collect::<Option<_>>()?))
            }
            PartKind::Parameter(parameter) => {
                let Parameter {
                    flags: None,
                    operation: None,
                    subject: Subject::Variable(array),
                    ..
                } = **parameter
                else {
                    return None;
                };
                match (parameter.measure, &*parameter.subscripts) {
                    (Some(Measure::Length), [] | [Subscript::All { .. }]) => {
                        Some(Plan::Length(array))
                    }
                    (None, [Subscript::Range(index, None)]) => {
                        Some(Plan::Element(array, Template::pure(&index.word, core, depth)?))
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }
}

/// Where each part of a word starts in the joined text, and where it is in the script.
pub(crate) struct Offsets(Vec<(usize, Span)>);

impl Offsets {
    /// The word's text, with a hole for each expansion.
    pub(crate) fn join(word: &Word) -> (String, Offsets) {
        let (mut text, mut offsets) = (String::new(), Vec::with_capacity(word.parts.len()));
        for part in &word.parts {
            offsets.push((text.len(), part.span));
            match &part.kind {
                PartKind::Text(literal) => literal.write(&mut text),
                _ => text.push(HOLE),
            }
        }
        if offsets.is_empty() {
            offsets.push((0, word.span));
        }
        (text, Offsets(offsets))
    }

    /// The place in the script of a span of the joined text.
    pub(crate) fn relocate(&self, span: Span) -> Span {
        let relocate = |offset: usize| {
            let (start, part) = self.0[self.0.partition_point(|&(start, _)| start <= offset) - 1];
            (part.start() + offset - start).min(part.end())
        };
        Span::new(relocate(span.start()), relocate(span.end()))
    }
}
