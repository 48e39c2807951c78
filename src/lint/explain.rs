//! Runs an expression step by step: says what happened, and remarks on what went astray.

use std::collections::HashSet;
use std::fmt::Write;

use super::expression::{Passage, dollar_amounts, traps_in};
use super::knowledge::declaration_of;
use super::rules::Traps;
use super::{MOST_REMARKS, Remark, Remarks};
use crate::error::{Result, Span, closest_name, constant_advice, shorten};
use crate::number::{Binary, Number, Unary, float};
use crate::script::Interpreter;
use crate::script::source::Source;
use crate::store::{Declaration, Store, Type};
use crate::syntax::{self, Kind, Tree};
use crate::trap::Trap;
use crate::vm::{Evaluated, Step};

pub(crate) struct Account {
    /// The expression once it was expanded, in which the spans lie.
    pub(crate) expression: String,
    pub(crate) text: String,
    pub(crate) result: Result<Evaluated>,
    pub(crate) remarks: Vec<Remark>,
    /// The remarks whose spans lie in the expression as it was written.
    pub(crate) before_expansion: Vec<Remark>,
}

/// Evaluates `written`, with an `observer` whose steps `collect` then hands over.
/// An error means that the expression did not start to run.
pub(crate) fn explain<'a>(
    machine: &mut Interpreter<'a>,
    written: &str,
    observer: &'a mut dyn FnMut(Step),
    collect: impl FnOnce() -> Vec<Step>,
) -> Result<Account> {
    let expression = expand(machine, written)?;
    let (options, mut tree) = (machine.core.options, Tree::default());
    syntax::parse(&expression, options, machine.core.limits(), &mut tree)
        .map_err(|error| error.locate(&expression))?;
    let passage = Passage::new(&expression, &tree, options);
    let mut text = heading(written, &passage);

    // A sign that `$x` pasted belongs to the number.
    let wanted =
        if written.contains('-') { Traps::ALL } else { Traps::ALL.without(Trap::NegatedPower) };
    let mut remarks = Remarks::new(wanted, MOST_REMARKS);
    let declaration = |name: &str| declaration_of(name, &machine.core.store);
    for remark in traps_in(&expression, &tree, &[], options, &declaration) {
        remarks.add(remark);
    }

    let declarations = |store: &Store| -> Vec<(Span, Option<Declaration>)> {
        let names = passage.tree.nodes().filter(|(_, node)| matches!(node.kind, Kind::Variable));
        let declaration = |span| declaration_of(passage.slice(span), store);
        names.map(|(_, node)| (node.span, declaration(node.span))).collect()
    };
    let before = declarations(&machine.core.store);
    machine.observer = Some(observer);
    let result = machine.evaluate_once(&expression);
    let (steps, store) = (collect(), &machine.core.store);

    let mut witness = Witness { passage: &passage, store, remarks: &mut remarks };
    steps.iter().for_each(|step| witness.step(step));
    let mut seen = HashSet::new();
    for ((span, before), (_, after)) in before.into_iter().zip(declarations(store)) {
        if before != after && seen.insert(passage.slice(span)) {
            witness.redeclared(span, before, after);
        }
    }
    write_table(&mut text, &steps.iter().filter_map(|step| witness.row(step)).collect::<Vec<_>>());
    let remarks = remarks.in_order();
    Ok(Account { expression, text, result, remarks, before_expansion: dollar_amounts(written) })
}

fn expand(machine: &mut Interpreter<'_>, text: &str) -> Result<String> {
    if !text.contains('$') {
        return Ok(text.to_owned());
    }
    let expanded =
        machine.with_data(&Source::unnamed(text), |this, word| this.expand_scalar(&word));
    Ok(expanded?.text().into_owned())
}

fn heading(written: &str, passage: &Passage<'_>) -> String {
    let mut text = String::new();
    if written != passage.text {
        let _ = writeln!(text, "expanded: {}", passage.text.trim());
    }
    let grouping = passage.parenthesised(passage.tree.root);
    let _ = writeln!(text, "grouping: {grouping}");
    if let Ok(in_c) = passage.as_in_c(Span::new(0, passage.text.len()))
        && in_c != grouping
    {
        let _ = writeln!(text, "in C:     {in_c}");
    }
    text
}

/// Appends what was done, what came of it, and its type, in columns.
fn write_table(out: &mut String, rows: &[[String; 3]]) {
    let widest = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let (first, second) = (widest(0).unwrap_or(0), widest(1).unwrap_or(0));
    for [action, value, ty] in rows {
        let _ = writeln!(out, "  {action:first$}  ->  {value:second$}  {ty}");
    }
}

struct Witness<'a> {
    passage: &'a Passage<'a>,
    /// As the run left it.
    store: &'a Store,
    remarks: &'a mut Remarks,
}

impl Witness<'_> {
    fn row(&self, step: &Step) -> Option<[String; 3]> {
        let source = |span: &Span| shorten(self.passage.slice(*span));
        let (action, value) = match step {
            Step::Read { span, value, .. } => (source(span).into_owned(), value),
            Step::Unary { operator: Unary::ToFloat, operand: Number::Float(_), .. } => return None,
            Step::Unary { operator: Unary::ToFloat, operand, value, .. } => {
                (format!("float({operand})"), value)
            }
            Step::Unary { span, operand, value, .. } if operand.has_minus_sign() => {
                (format!("{}({})", source(span), show(*operand)), value)
            }
            Step::Unary { span, operand, value, .. } => {
                (format!("{}{}", source(span), show(*operand)), value)
            }
            Step::Binary { operator, span, operands: [a, b], value } => {
                (format!("{} {} {}", show(*a), self.symbol(*operator, *span), show(*b)), value)
            }
            Step::Test { operand, truth, .. } => {
                let action = format!("test {}", show(*operand));
                return Some([action, truth.to_string(), "condition".to_owned()]);
            }
            Step::Element { span, value } => (format!("{}[...]", source(span)), value),
            Step::AssignElement { span, value } => {
                (format!("{}[...] = {}", source(span), show(*value)), value)
            }
            Step::Call { span, arguments, value } => {
                let arguments: Vec<String> = arguments.iter().map(|it| show(*it)).collect();
                (format!("{}({})", source(span), shorten(&arguments.join(", "))), value)
            }
            Step::Assign { variable, before, given, value, .. } => {
                let action = format!("{} = {}", shorten(self.store.name(*variable)), show(*given));
                let ty = before
                    .map_or(format!("new {}", Type::of(*value).name()), |ty| ty.name().to_owned());
                return Some([action, show(*value), ty]);
            }
        };
        Some([action, show(*value), Type::of(*value).name().to_owned()])
    }

    /// The operator as it was written, less what makes it an assignment.
    fn symbol(&self, operator: Binary, span: Span) -> &str {
        match self.passage.slice(span) {
            step @ ("++" | "--") => &step[1..],
            comparison if operator.is_comparison() => comparison,
            other => other.trim_end_matches('='),
        }
    }

    fn step(&mut self, step: &Step) {
        if self.remarks.is_full() {
            return;
        }
        match *step {
            Step::Read { variable, span, .. } if !self.store.is_set(variable) => self.unset(span),
            Step::Unary { operator: Unary::Negate, span, operand, .. }
                if operand == Number::Integer(i64::MIN) =>
            {
                self.wrapped(span);
            }
            Step::Binary {
                operator: Binary::And | Binary::Or | Binary::Xor,
                span,
                operands,
                ..
            } => {
                operands.into_iter().for_each(|it| self.truth(span, it, it.is_true_as_integer()));
            }
            Step::Binary {
                operator,
                span,
                operands: [Number::Integer(a), Number::Integer(b)],
                ..
            } => {
                self.integers(operator, span, a, b);
            }
            Step::Test { span, operand, truth } => self.truth(span, operand, truth),
            Step::Assign { variable, span, given: Number::Float(x), before, .. }
                if before == Some(Type::Integer) && x.fract() != 0.0 =>
            {
                self.remarks.lost_fraction(span, &shorten(self.store.name(variable)));
            }
            _ => {}
        }
    }

    fn truth(&mut self, span: Span, operand: Number, truth: bool) {
        if operand.is_true() && !truth {
            self.remarks.fraction_as_truth(span, &show(operand));
        }
    }

    fn integers(&mut self, operator: Binary, span: Span, a: i64, b: i64) {
        let fits = match operator {
            Binary::Add => a.checked_add(b).is_some(),
            Binary::Subtract => a.checked_sub(b).is_some(),
            Binary::Multiply => a.checked_mul(b).is_some(),
            Binary::Divide => a.checked_div(b).is_some(),
            // Any base but 0, 1 and -1 has overflowed by the 64th power.
            Binary::Power => a.checked_pow(b.clamp(0, 64) as u32).is_some(),
            _ => true,
        };
        if !fits {
            self.wrapped(span);
        } else if operator == Binary::Divide && a % b != 0 {
            let message = format!("{a} / {b} dropped the remainder {}", a % b);
            let fix = format!("write {a} / {b}.0 to keep the fraction");
            self.remarks.trap(Trap::DroppedRemainder, span, message, fix);
        } else if matches!(operator, Binary::ShiftLeft | Binary::ShiftRight) {
            self.remarks.shift(span, b);
        }
    }

    fn wrapped(&mut self, span: Span) {
        self.remarks.overflow(span, self.passage.slice(span), true);
    }

    fn unset(&mut self, span: Span) {
        let name = self.passage.slice(span);
        let names = || self.store.ordinary().map(|(name, _)| name);
        // Any short name is close to some other.
        let misspelt = || closest_name(name, names()).filter(|_| name.len() > 3);
        let similar = names().find(|other| other.eq_ignore_ascii_case(name));
        let fix = match similar.or_else(misspelt) {
            Some(similar) => format!("did you mean {similar}?"),
            None => constant_advice(name).unwrap_or("assign it first").to_owned(),
        };
        let message = format!("{} is not set, so it counts as 0", shorten(name));
        self.remarks.trap(Trap::UnsetVariable, span, message, fix);
    }

    fn redeclared(&mut self, span: Span, before: Option<Declaration>, after: Option<Declaration>) {
        let radix = |declaration: Option<Declaration>| declaration?.radix;
        if let (None, Some(radix), None) = (
            radix(before),
            radix(after),
            self.passage.tree.formats.iter().find_map(|it| it.format.radix),
        ) && radix.base != 10
        {
            self.remarks.inherited_base(span, &shorten(self.passage.slice(span)), radix.base);
        }
    }
}

/// A number, with a float in its shortest form.
fn show(number: Number) -> String {
    let mut text = String::new();
    match number {
        Number::Float(x) => float::write_shortest(&mut text, x),
        integer => integer.write(&mut text),
    }
    text
}
