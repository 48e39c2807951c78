//! m4's exact arithmetic.

use zlet::{Calculator, Dialect};

use crate::Expect;

fn mpeval() -> Calculator {
    Calculator::new(Dialect::Mpeval)
}

#[test]
fn ratios_come_in_lowest_terms() {
    mpeval().prints(&[("6:-4", "-3:2"), ("4:2", "2"), ("1:2+1:3", "5:6"), ("1:3 < 1:2", "1")]);
    mpeval().refuses("divide by zero", &["1:0", "1/0", "0**-1"]);
    assert_eq!(mpeval().eval("1:2").unwrap().to_i64(), None);
}

#[test]
fn division_floors_and_a_remainder_is_never_negative() {
    mpeval().prints(&[("-7/2", "-4"), ("7/-2", "-4"), ("(7:2)/(1:3)", "10"), ("(7:2)/1", "3")]);
    mpeval().prints(&[("-7%2", "1"), ("7%-2", "1")]);
    mpeval().refuses("modulo by zero", &["5%0", "5%(1:2)"]);
}

#[test]
fn integer_operators_floor_a_fraction_with_a_warning() {
    mpeval().warns("(-7:2)|0", "-4", "loss of precision");
    mpeval().warns("~(1:2)", "-1", "loss of precision");
    assert_eq!(mpeval().eval("(7:2)&(5:2)").unwrap().warnings().len(), 2);
    mpeval().prints(&[("-7>>1", "-4"), ("8<<-2", "2"), ("~5", "-6")]);
}

#[test]
fn exponents_invert_and_round_away_from_zero() {
    mpeval().prints(&[("2**-2", "1:4"), ("2**(4:3)", "4"), ("2**(-4:3)", "1:4"), ("0**0", "1")]);
    mpeval().prints(&[("2**100", "1267650600228229401496703205376")]);
}

#[test]
fn a_huge_count_is_fine_where_the_result_is_small() {
    mpeval().prints(&[("1**10**30", "1"), ("-1**(10**30+1)", "-1"), ("0**10**30", "0")]);
    mpeval().prints(&[("0<<10**30", "0"), ("5>>10**30", "0"), ("-5>>10**30", "-1")]);
}

#[test]
fn logic_hands_on_its_right_side() {
    mpeval().prints(&[("2&&3", "3"), ("0&&3", "0"), ("2||3", "1"), ("0||3", "3")]);
}

#[test]
fn both_halves_take_the_radix_and_the_numerator_the_width() {
    mpeval().prints(&[("mpeval(255:16,16)", "ff:10"), ("mpeval(-1:3,10,4)", "-001:3")]);
}

#[test]
fn the_other_calls_keep_their_own_rules() {
    mpeval().prints(&[("eval(7:2) + 7:2", "13:2"), ("mpeval(eval(-7/2) : 2)", "-3:2")]);
    mpeval().prints(&[("incr(mpeval(2**32))", "1"), ("decr(-2147483648) + 1", "2147483648")]);
    mpeval().refuses("shift count", &["eval(1 << 64)"]);
}
