//! The traps that show in the text of one expression.
//!
//! Nodes are visited children first, which is the order in which they run, and each is given
//! what is certain about its value.

use super::knowledge::{Base, Knowledge, Known};
use super::passage::Passage;
use super::{Remarks, grouping};
use crate::error::{Span, shorten};
use crate::functions::Body;
use crate::number::{Binary, Number, Unary};
use crate::options::ZshOption;
use crate::store::Type;
use crate::syntax::{Bracketed, Hints, Id, Inside, Kind};
use crate::text::{self, HOLE};
use crate::vm::Core;

#[derive(Clone, Copy, Default, PartialEq)]
enum Sort {
    #[default]
    Unknown,
    Integer,
    /// A float with no fraction.
    Whole,
    /// A float that may have a fraction.
    Float,
}

/// What is certain about a node's value.
#[derive(Clone, Copy, Default)]
pub(super) struct Fact {
    sort: Sort,
    pub(super) constant: Option<Number>,
    /// A division of integers that went into it, and may have dropped a remainder.
    division: Option<Id>,
}

impl Fact {
    fn of(sort: Sort) -> Fact {
        Fact { sort, ..Fact::default() }
    }

    fn exactly(number: Number) -> Fact {
        let sort = match number {
            Number::Integer(_) => Sort::Integer,
            Number::Float(x) if x.fract() == 0.0 => Sort::Whole,
            Number::Float(_) => Sort::Float,
        };
        Fact { sort, constant: Some(number), division: None }
    }

    fn is_float(self) -> bool {
        matches!(self.sort, Sort::Whole | Sort::Float)
    }
}

/// Where a node stands, which only its ancestors can say.
#[derive(Clone, Copy, Default)]
struct Setting {
    /// In a subscript or an argument that may be plain text.
    is_text: bool,
    /// In an arm of `?:`.
    is_optional: bool,
    /// An operand of a binary operator, or a comma between arguments.
    is_joined: bool,
}

pub(super) struct Inspector<'a> {
    pub(super) passage: &'a Passage<'a>,
    pub(super) core: &'a mut Core,
    pub(super) knowledge: &'a mut Knowledge,
    /// Where a span of the passage is in the script.
    pub(super) relocate: &'a dyn Fn(Span) -> Span,
    /// Whether a run is watched too, which can tell for certain what is only likely here.
    pub(super) is_watched: bool,
    /// Their spans are the passage's.
    pub(super) remarks: &'a mut Remarks,
}

impl Inspector<'_> {
    /// Remarks on the whole passage, learns from its assignments, and describes its value.
    pub(super) fn inspect(&mut self) -> Fact {
        let (passage, settings) = (self.passage, self.settings());
        let mut facts = Vec::with_capacity(settings.len());
        for ((id, _), setting) in passage.tree.nodes().zip(settings) {
            let is_skipped = setting.is_text || self.remarks.is_full();
            facts.push(if is_skipped { Fact::default() } else { self.node(id, setting, &facts) });
        }
        facts[passage.tree.root.0 as usize]
    }

    fn settings(&mut self) -> Vec<Setting> {
        let tree = &self.passage.tree;
        let mut settings = vec![Setting::default(); tree.nodes().count()];
        for at in (0..settings.len()).rev() {
            let (node, own) = (tree[Id(at as u32)], settings[at]);
            let plain = Setting { is_joined: false, ..own };
            let mut give = |id: Id, setting| settings[id.0 as usize] = setting;
            match node.kind {
                Kind::Group(only) | Kind::Unary(_, only) | Kind::Step { target: only, .. } => {
                    give(only, plain);
                }
                Kind::Binary(_, left, right) => {
                    [left, right]
                        .into_iter()
                        .for_each(|id| give(id, Setting { is_joined: true, ..own }));
                }
                Kind::Assign { target, value, .. } => {
                    [target, value].into_iter().for_each(|id| give(id, plain))
                }
                Kind::Comma(left, right) => {
                    let is_joined = own.is_joined && matches!(tree[left].kind, Kind::Comma(..));
                    give(left, Setting { is_joined, ..own });
                    give(right, plain);
                }
                Kind::Conditional { condition, then, otherwise } => {
                    give(condition, plain);
                    [then, otherwise]
                        .into_iter()
                        .for_each(|id| give(id, Setting { is_optional: true, ..plain }));
                }
                Kind::Element(Bracketed { inside: Inside::Arithmetic(inner), .. })
                | Kind::Call(Bracketed { inside: Inside::Arithmetic(inner), .. }) => {
                    let name = self.passage.slice(node.span);
                    let is_text = own.is_text
                        || match node.kind {
                            Kind::Call(_) => self.takes_text(name),
                            _ => self.known(name).is_none_or(|known| known.ty != Type::Array),
                        };
                    let is_joined = matches!(tree[inner].kind, Kind::Comma(..));
                    give(inner, Setting { is_text, is_joined, ..own });
                }
                _ => {}
            }
        }
        settings
    }

    fn node(&mut self, id: Id, setting: Setting, facts: &[Fact]) -> Fact {
        let (passage, of) = (self.passage, |id: Id| facts[id.0 as usize]);
        let (span, forces_float) =
            (passage.tree[id].span, passage.options.has(ZshOption::ForceFloat));
        match passage.tree[id].kind {
            Kind::Number(number) => {
                self.leading_zero(span);
                Fact::exactly(if forces_float { Unary::ToFloat.apply(number) } else { number })
            }
            Kind::Integer(number) => Fact::exactly(number),
            Kind::Variable => match self.known(passage.slice(span)).map(|known| known.ty) {
                Some(Type::Integer) if !forces_float => Fact::of(Sort::Integer),
                Some(Type::Float) => Fact::of(Sort::Float),
                _ => Fact::default(),
            },
            Kind::Group(inner) => of(inner),
            Kind::Unary(operator, inner) => match (of(inner).constant, operator) {
                (_, Unary::Negate | Unary::Plus) => Fact {
                    constant: of(inner).constant.map(|number| operator.apply(number)),
                    ..of(inner)
                },
                (Some(number), _) => Fact::exactly(operator.apply(number)),
                (None, _) => Fact::of(Sort::Integer),
            },
            Kind::Binary(operator, left, right) => {
                if !setting.is_joined {
                    grouping::check(passage, id, self.remarks);
                }
                self.forgotten_assignment(span, left);
                self.binary(id, operator, [(left, of(left)), (right, of(right))])
            }
            Kind::Conditional { then, otherwise, .. } if of(then).sort == of(otherwise).sort => {
                Fact::of(of(then).sort)
            }
            Kind::Assign { operator, target, value, hints } => {
                let operands = [(target, of(target)), (value, of(value))];
                let given = operator.map_or(of(value), |it| self.binary(id, it, operands));
                self.assignment(id, given, hints, setting)
            }
            Kind::Step { operator, target, hints, .. } => {
                let name = passage.slice(passage.tree[target].span);
                if operator == Binary::Subtract || self.known(name).is_none() {
                    self.assignment(id, Fact::of(Sort::Integer), hints, setting);
                }
                Fact::of(of(target).sort)
            }
            Kind::Comma(_, right) => {
                if !setting.is_joined {
                    self.decimal_comma(span);
                }
                of(right)
            }
            Kind::Call(call) => self.call(span, call, facts),
            _ => Fact::default(),
        }
    }

    fn binary(&mut self, id: Id, operator: Binary, operands: [(Id, Fact); 2]) -> Fact {
        let [(_, a), (_, b)] = operands;
        if matches!(operator, Binary::And | Binary::Or | Binary::Xor) && !self.is_watched {
            for (operand, _) in operands.iter().filter(|(_, fact)| may_be_below_one(*fact)) {
                let span = self.passage.extent(*operand);
                self.remarks.fraction_as_truth(span, &self.passage.quote(*operand));
            }
        }
        let constant = a.constant.zip(b.constant).and_then(|(a, b)| operator.apply(a, b).ok());
        if operator.takes_integers() || operator.is_comparison() {
            return constant.map_or(Fact::of(Sort::Integer), Fact::exactly);
        }
        let is_root = operator == Binary::Power && b.constant == Some(Number::ZERO);
        if a.is_float() || b.is_float() || is_root {
            [a, b].into_iter().for_each(|operand| self.used_as_float(operand));
        }
        let divides = operator == Binary::Divide;
        let sort = match (a.sort, b.sort) {
            (Sort::Integer, Sort::Integer) => Sort::Integer,
            (Sort::Float, _) | (_, Sort::Float) => Sort::Float,
            (Sort::Whole, _) | (_, Sort::Whole) if divides => Sort::Float,
            (Sort::Unknown, _) | (_, Sort::Unknown) => Sort::Unknown,
            _ => Sort::Whole,
        };
        let remainder = a.constant.zip(b.constant).map(|(a, b)| Binary::Remainder.apply(a, b));
        let division = match operator {
            _ if sort != Sort::Integer => None,
            Binary::Divide if remainder != Some(Ok(Number::ZERO)) => Some(id),
            // `n / 60 % 60` takes a number apart on purpose.
            Binary::Remainder => None,
            _ => a.division.or(b.division),
        };
        Fact { division, ..constant.map_or(Fact::of(sort), Fact::exactly) }
    }

    fn assignment(&mut self, id: Id, given: Fact, hints: Hints, setting: Setting) -> Fact {
        let tree = &self.passage.tree;
        let (Kind::Assign { target, .. } | Kind::Step { target, .. }) = tree[id].kind else {
            return given;
        };
        let place = tree[tree.place(target).unwrap_or(target)];
        let name = self.passage.slice(place.span);
        let old = self.known(name);
        let ty = match (place.kind, given.sort) {
            (Kind::Element(_), _) if old.is_some() => return given,
            (Kind::Element(_), _) => Type::Array,
            _ if setting.is_optional => Type::Scalar,
            (_, Sort::Integer) => Type::Integer,
            (_, Sort::Whole | Sort::Float) => Type::Float,
            (_, Sort::Unknown) => Type::Scalar,
        };
        let known = old.unwrap_or(Known { ty, is_implicit: true, ..Known::default() });
        self.store(name, known, given, hints, tree[id].span);
        match known.ty {
            Type::Integer if given.sort != Sort::Integer => Fact::of(Sort::Unknown),
            Type::Float if !given.is_float() => Fact { sort: Sort::Whole, division: None, ..given },
            _ => given,
        }
    }

    /// Gives a value to a variable, by the assignment at `span`.
    pub(super) fn store(&mut self, name: &str, old: Known, given: Fact, hints: Hints, span: Span) {
        let is_positive = given.constant.is_some_and(|number| number.to_i64() > 0);
        let mut known = Known { is_positive, ..old };
        if known.ty == Type::Float {
            self.used_as_float(given);
        } else if known.ty == Type::Integer {
            if known.is_implicit && given.sort == Sort::Float && !self.is_watched {
                self.remarks.cut_fraction(span, &shorten(name));
            }
            known.base = match (known.base, hints.format.radix, hints.literal) {
                (Base::None, Some(_), _) => Base::Chosen,
                (Base::None, _, Some(radix)) if radix.base == 10 => Base::Chosen,
                (Base::None, _, Some(radix)) => Base::Picked(radix.base, (self.relocate)(span)),
                (base, ..) => base,
            };
        }
        self.knowledge.set(name, Some(known), &self.core.store);
    }

    fn call(&mut self, span: Span, call: Bracketed, facts: &[Fact]) -> Fact {
        let (passage, name) = (self.passage, self.passage.slice(span));
        let arguments = match call.inside {
            Inside::Arithmetic(list) => passage.tree.list(list),
            _ => Vec::new(),
        };
        // An expansion may paste more arguments.
        let is_pasted = || passage.slice(call.text).contains(HOLE);
        let checked = self.core.functions.find(name).and_then(|function| {
            if !function.takes_text() && !is_pasted() {
                match call.inside {
                    Inside::Text => passage.check_syntax(call.text)?,
                    _ => function.check_arity(name, arguments.len())?,
                }
            }
            Ok((function.is_pure(), matches!(function.body, Body::Real(_))))
        });
        match (checked, name) {
            (Err(error), _) if !self.is_watched => self.remarks.error(span, error),
            (Ok((true, _)), "int" | "ilogb" | "isinf" | "isnan") => return Fact::of(Sort::Integer),
            (Ok((true, _)), "floor" | "logb") => return Fact::of(Sort::Whole),
            (Ok((true, is_real)), _)
                if is_real || matches!(name, "float" | "round" | "atan" | "log") =>
            {
                arguments.iter().take(1).for_each(|id| self.used_as_float(facts[id.0 as usize]));
                return Fact::of(match (name, arguments.as_slice()) {
                    ("ceil" | "rint" | "round", [_]) => Sort::Whole,
                    ("float", [only]) if facts[only.0 as usize].sort != Sort::Float => Sort::Whole,
                    _ => Sort::Float,
                });
            }
            (Ok((true, _)), "hypot" | "fmod") => return Fact::of(Sort::Float),
            (Ok(_), "rand48") => return Fact::of(Sort::Float),
            _ => {}
        }
        Fact::default()
    }

    fn used_as_float(&mut self, fact: Fact) {
        let Some(node) = fact.division.map(|id| self.passage.tree[id]) else { return };
        let (Kind::Binary(_, left, right) | Kind::Assign { target: left, value: right, .. }) =
            node.kind
        else {
            return;
        };
        let [a, b] = [left, right].map(|id| self.passage.quote(id));
        let message = "this divides integers, dropping the remainder before it is used as a float";
        let fix = format!("write float({a}) / {b}, or int({a} / {b}) if that is meant");
        self.remarks.trap(node.span, message.to_owned(), fix);
    }

    /// `07` is the same in octal and `09` cannot be octal, so neither misleads.
    fn leading_zero(&mut self, span: Span) {
        let literal = self.passage.slice(span);
        let digits = literal.trim_start_matches('0');
        if digits.len() < literal.len()
            && digits.len() > 1
            && digits.bytes().all(|digit| matches!(digit, b'0'..=b'7'))
            && !self.passage.options.has(ZshOption::OctalZeroes)
        {
            let message =
                format!("{} is decimal in zsh, but octal in C and bash", shorten(literal));
            self.remarks.trap(span, message, format!("write 8#{digits} for octal, or {digits}"));
        }
    }

    fn decimal_comma(&mut self, span: Span) {
        let is_in_token = |c: char| text::is_name_char(c) || matches!(c, '.' | '#' | HOLE);
        let Passage { text, .. } = self.passage;
        let before = text[..span.start()].rsplit(|c| !is_in_token(c)).next().unwrap_or_default();
        let after = text[span.end()..].split(|c| !is_in_token(c)).next().unwrap_or_default();
        let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit());
        if is_digits(before) && is_digits(after.split('.').next().unwrap_or_default()) {
            let (before, after) = (shorten(before), shorten(after));
            let message = format!("the comma makes {before},{after} two expressions, not a number");
            let fix = match after.find('.').unwrap_or(after.len()) {
                3 => format!("write {before}_{after} for thousands, and a point for decimals"),
                _ => format!("write {before}.{after}"),
            };
            self.remarks.trap(span, message, fix);
        }
    }

    fn forgotten_assignment(&mut self, operator: Span, left: Id) {
        if self.passage.slice(operator) == "^^=" {
            let name = self.passage.quote(left);
            let message = "^^= gives its value but never assigns, as in zsh 5.9".to_owned();
            self.remarks.trap(operator, message, format!("write {name} = {name} ^^ ..."));
        }
    }

    fn takes_text(&mut self, name: &str) -> bool {
        let id = self.core.functions.id(name);
        self.core.functions.get(id).is_some_and(|function| function.takes_text())
    }

    fn known(&self, name: &str) -> Option<Known> {
        self.knowledge.get(name, &self.core.store)
    }
}

fn may_be_below_one(fact: Fact) -> bool {
    fact.sort == Sort::Float && fact.constant.is_none_or(|number| !number.is_true_as_integer())
}
