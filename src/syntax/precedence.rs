//! How tightly each operator binds, in zsh's own order and in C's.

use super::pratt::Power;
use crate::number::Binary::{self, *};
use crate::options::{Options, ZshOption};

pub(crate) const COMMA: Power = Power::left(1);
pub(crate) const ASSIGNMENT: Power = Power::right(2);
/// zsh groups `&&=` and `||=` to the left: `a ||= b = c` is `(a ||= b) = c`.
pub(crate) const LOGICAL_ASSIGNMENT: Power = Power::left(2);
pub(crate) const CONDITIONAL: Power = Power::right(3);
/// Tighter than any infix operator, even `**`: `-3 ** 2` is 9.
pub(crate) const PREFIX: u8 = 16;

// Inlined into the parser, these tables turn into chains of jumps, which are slower.
#[inline(never)]
pub(crate) fn of(operator: Binary, options: Options) -> Power {
    if options.has(ZshOption::CPrecedences) { in_c(operator) } else { in_zsh(operator) }
}

pub(crate) fn in_zsh(operator: Binary) -> Power {
    match operator {
        ShiftLeft | ShiftRight => Power::left(14),
        BitAnd => Power::left(13),
        BitXor => Power::left(12),
        BitOr => Power::left(11),
        Binary::Power => Power::right(10),
        Multiply | Divide | Remainder => Power::left(9),
        Add | Subtract => Power::left(8),
        Less | LessOrEqual | Greater | GreaterOrEqual => Power::left(7),
        Equal | NotEqual => Power::left(6),
        And => Power::left(5),
        Or | Xor => Power::left(4),
    }
}

pub(crate) fn in_c(operator: Binary) -> Power {
    match operator {
        Binary::Power => Power::right(15),
        Multiply | Divide | Remainder => Power::left(14),
        Add | Subtract => Power::left(13),
        ShiftLeft | ShiftRight => Power::left(12),
        Less | LessOrEqual | Greater | GreaterOrEqual => Power::left(11),
        Equal | NotEqual => Power::left(10),
        BitAnd => Power::left(9),
        BitXor => Power::left(8),
        BitOr => Power::left(7),
        And => Power::left(6),
        Xor => Power::left(5),
        Or => Power::left(4),
    }
}
