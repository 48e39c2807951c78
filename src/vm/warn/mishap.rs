//! Traps that only the values can show.

use super::{Caution, Watch, mentions};
use crate::error::{Result, Span, closest_name, constant_advice, shorten};
use crate::number::{Binary, Number, Unary};
use crate::store::{Slot, Store};
use crate::text;
use crate::trap::Trap;
use crate::vm::{Context, Machine};

/// What went astray in one operation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mishap {
    Overflow,
    /// A shift by a count that is out of range.
    Shift(i64),
    DroppedRemainder(i64, i64),
    /// With the fraction, if its value is known.
    FractionAsTruth(Option<Number>),
    LostFraction,
    #[cfg(feature = "script")]
    InheritedBase(u8),
}

impl Mishap {
    pub(crate) fn of_unary(operator: Unary, operand: Number) -> Option<Mishap> {
        operator.wraps(operand).then_some(Mishap::Overflow)
    }

    #[inline]
    pub(crate) fn of_binary(operator: Binary, operands: [Number; 2]) -> Option<Mishap> {
        if matches!(operator, Binary::And | Binary::Or | Binary::Xor) {
            return operands
                .into_iter()
                .find_map(|it| Mishap::of_truth(it, it.is_true_as_integer()));
        }
        let [Number::Integer(a), Number::Integer(b)] = operands else { return None };
        match operator {
            Binary::ShiftLeft | Binary::ShiftRight if operator.wraps(a, b) => {
                Some(Mishap::Shift(b))
            }
            _ if operator.wraps(a, b) => Some(Mishap::Overflow),
            Binary::Divide if a.checked_rem(b)? != 0 => Some(Mishap::DroppedRemainder(a, b)),
            _ => None,
        }
    }

    /// For an operand of `&&`, `||` or `^^`.
    pub(crate) fn of_truth(operand: Number, truth: bool) -> Option<Mishap> {
        (operand.is_true() && !truth).then_some(Mishap::FractionAsTruth(Some(operand)))
    }

    fn trap(self) -> Trap {
        match self {
            Mishap::Overflow | Mishap::Shift(_) => Trap::Overflow,
            Mishap::DroppedRemainder(..) => Trap::DroppedRemainder,
            Mishap::FractionAsTruth(_) => Trap::FractionAsTruth,
            Mishap::LostFraction => Trap::LostFraction,
            #[cfg(feature = "script")]
            Mishap::InheritedBase(_) => Trap::InheritedBase,
        }
    }

    /// `it` is the operator that overflowed, the fraction, or the variable.
    pub(crate) fn caution(self, it: &str) -> Caution {
        let (message, help) = match self {
            Mishap::Overflow => (
                format!("{it} overflowed 64 bits and wrapped around"),
                "make an operand a float, as in 2.0".to_owned(),
            ),
            Mishap::Shift(count) => (
                format!("a shift by {count} wrapped around to one by {}", count & 63),
                "keep the count from 0 to 63".to_owned(),
            ),
            Mishap::DroppedRemainder(a, b) => (
                format!("{a} / {b} dropped the remainder {}", a % b),
                format!("write {a} / {b}.0 to keep the fraction"),
            ),
            Mishap::FractionAsTruth(value) => {
                let it = value.map_or_else(|| it.to_owned(), Number::to_shortest);
                let message = format!("&&, || and ^^ cut {it} to an integer, so 0.5 is false");
                (message, format!("write {it} != 0"))
            }
            Mishap::LostFraction => (
                format!("{it} is an integer, so the fraction is dropped"),
                format!("declare `float {it}` first, or cut it with int()"),
            ),
            #[cfg(feature = "script")]
            Mishap::InheritedBase(base) => (
                format!("{it} takes base {base} from a literal, and ${it} prints in it"),
                format!("declare `typeset -i10 {it}`, or -i{base} if meant"),
            ),
        };
        Caution::new(self.trap(), message, help)
    }
}

impl Caution {
    pub(crate) fn unset(name: &str, store: &Store) -> Caution {
        let names = || store.ordinary().map(|(name, _)| name);
        // Any short name is close to some other.
        let misspelt = || closest_name(name, names()).filter(|_| name.len() > 3);
        let similar = names().find(|other| other.eq_ignore_ascii_case(name));
        let help = match similar.or_else(misspelt) {
            Some(similar) => format!("did you mean {similar}?"),
            None => constant_advice(name).unwrap_or("assign it first").to_owned(),
        };
        let message = format!("{} is not set, so it counts as 0", shorten(name));
        Caution::new(Trap::UnsetVariable, message, help)
    }
}

impl Watch {
    /// Whether quick cases are to decline an op that has a mishap, other than a dropped remainder.
    #[inline]
    pub(crate) fn wants_mishaps(&self) -> bool {
        (self.wants(Trap::Overflow) || self.wants(Trap::FractionAsTruth)) && self.patience > 0
    }
}

impl<'a, C: Context<'a>> Machine<'a, C> {
    /// Scripts divide integers on purpose. An expression has no loops, and can do without quick cases.
    #[inline]
    pub(in crate::vm) fn wants_remainders(&self) -> bool {
        self.core.watch.wants(Trap::DroppedRemainder) && self.context.script().is_none()
    }

    #[inline]
    pub(in crate::vm) fn check_binary(
        &mut self,
        operator: Binary,
        operands: [Number; 2],
        span: Span,
    ) -> Result<()> {
        if !self.core.options.is_watched() {
            return Ok(());
        }
        let [a, b] = operands;
        match Mishap::of_binary(operator, operands) {
            Some(Mishap::DroppedRemainder(..)) if !self.wants_remainders() => Ok(()),
            Some(mishap) => self.meet(mishap, span, || format!("{a} {} {b}", symbol(operator))),
            None => Ok(()),
        }
    }

    #[inline]
    pub(in crate::vm) fn check_unary(
        &mut self,
        operator: Unary,
        operand: Number,
        span: Span,
    ) -> Result<()> {
        match Mishap::of_unary(operator, operand) {
            Some(mishap) => self.meet(mishap, span, || format!("-({operand})")),
            None => Ok(()),
        }
    }

    #[inline]
    pub(in crate::vm) fn check_truth(
        &mut self,
        operand: Number,
        truth: bool,
        span: Span,
    ) -> Result<()> {
        match Mishap::of_truth(operand, truth) {
            Some(mishap) => self.meet(mishap, span, String::new),
            None => Ok(()),
        }
    }

    #[cold]
    fn meet(&mut self, mishap: Mishap, span: Span, subject: impl FnOnce() -> String) -> Result<()> {
        let (trap, watch) = (mishap.trap(), &mut self.core.watch);
        let denies = |trap| watch.chosen.denied.has(trap);
        if trap != Trap::DroppedRemainder
            && !denies(Trap::Overflow)
            && !denies(Trap::FractionAsTruth)
        {
            watch.patience = watch.patience.saturating_sub(1);
        }

        self.place.point_at(span);
        self.warn(trap, (), |this| {
            let is_hash = mishap == Mishap::Overflow
                && this.context.script().is_some()
                && mentions::handles_bits(this.command_text());
            (!is_hash).then(|| mishap.caution(&subject()))
        })
    }

    /// Looks at a variable that is not set, as a counter or a flag may well be.
    #[cold]
    pub(crate) fn check_unset(&mut self, slot: Slot) -> Result<()> {
        self.warn(Trap::UnsetVariable, slot.index(), |this| {
            let name = this.core.store.name(slot);
            let file = this.context.script().map_or("", |it| it.in_file(this.place.part).0);
            let inner_text = if this.place.is_fixed { &this.core.watch.inner_text } else { "" };
            let is_counter =
                [inner_text, this.source_text(), file].iter().any(|it| mentions::assigns(it, name));
            (!is_counter && !this.is_flag()).then(|| Caution::unset(name, &this.core.store))
        })
    }

    /// Whether the running command only tests names, as `(( verbose && ! quiet ))` does.
    pub(super) fn is_flag(&self) -> bool {
        let before = self.source_text().get(..self.place.whole.start()).unwrap_or_default();
        let is_command = before.ends_with("((") && !before.ends_with("$((");
        let is_logic = |c: char| text::is_name_char(c) || "!&|() \t".contains(c);
        is_command && !self.place.is_fixed && self.command_text().chars().all(is_logic)
    }
}

/// Of the operators that can have a mishap with integers.
fn symbol(operator: Binary) -> &'static str {
    match operator {
        Binary::Add => "+",
        Binary::Subtract => "-",
        Binary::Multiply => "*",
        Binary::Power => "**",
        _ => "/",
    }
}
