//! Inferno's `expr` and `mpexpr`.

use zlet::{Calculator, Dialect, Setting};

use crate::{Expect, calculator};

fn expr() -> Calculator {
    Calculator::new(Dialect::Expr)
}

fn mpexpr() -> Calculator {
    Calculator::new(Dialect::Mpexpr)
}

fn both() -> [Calculator; 2] {
    [expr(), mpexpr()]
}

#[test]
fn manual_on_the_order_of_operands() {
    for mut module in both() {
        module.prints(&[("2 1 -", "1")]);
    }
}

#[test]
fn every_operator_under_every_name() {
    // What each makes of 6 3, of 3 3 and of 3 6.
    let operators = [
        ("+", "9 6 9"),
        ("-", "3 0 -3"),
        ("x * ×", "18 9 18"),
        ("/", "2 1 0"),
        ("%", "0 0 3"),
        ("and", "2 3 2"),
        ("or", "7 3 7"),
        ("xor", "5 0 5"),
        ("<< shl", "48 24 192"),
        (">> shr", "0 0 0"),
        ("= == eq", "0 1 0"),
        ("!= neq", "1 0 1"),
        ("> gt", "1 0 0"),
        ("< lt", "0 0 1"),
        ("<= le", "0 1 1"),
        (">= ge", "1 1 0"),
    ];
    for mut module in both() {
        for (names, results) in operators {
            for name in names.split(' ') {
                module.prints(&[(&format!("6 3 {name} 3 3 {name} 3 6 {name}"), results)]);
            }
        }
        module.prints(&[("5 ~ 5 _ 5 ! 0 not", "-6 -5 0 1"), ("", "")]);
        module.prints(&[("7 _ 2 / 7 _ 2 %", "-3 -1"), ("3 _ 2 _ and 0 _", "-4 0")]);
        module.refuses("division by zero", &["1 0 /", "1 0 %"]);
        module.refuses("empty stack on op '+'", &["1 +", "2 2 seq + rep"]);
    }
}

#[test]
fn sequences_run_both_ways_and_rep_folds_from_the_top() {
    for mut module in both() {
        module.prints(&[("3 1 seq", "3 2 1"), ("2 2 seq", "2"), ("1 5 seq + rep", "15")]);
        module.prints(&[("10 3 2 - rep", "9"), ("1 2 + rep", "3")]);
        module
            .refuses("bad operator for rep", &["1 rep", "1 _ rep", "1 3 seq rep", "1 2 + rep rep"]);
    }
    mpexpr().refuses("bad operator for rep", &["1 2 3 4 expmod rep"]);
}

#[test]
fn numbers_read_back_as_they_print() {
    for mut module in both() {
        module.prints(&[("-16rFF 010 10r12 -5", "-255 10 12 -5"), ("-r2 0", "2r0")]);
        module.prints(&[("-r 16 255 _", "-16rff"), ("255", "255")]);
        module.refuses("bad number", &["12abc", "0x10", "16rfg", "16RFF", "16r", "2r19", "37r1"]);
        module.refuses("bad number", &["1 -r 16", "-x", "1_0", "--1"]);
        module.refuses("unknown operator", &["+5", "w", "'a'"]);
        module.refuses("invalid radix", &["-r 1 5", "-r37", "-r"]);
        module.blames("1  2 w +", 5, "w");
    }
    calculator(Dialect::Expr, &[(Setting::Radix, "36")]).prints(&[("35", "36rz")]);
}

#[test]
fn expr_wraps_at_64_bits() {
    let least = "-9223372036854775808";
    expr().prints(&[("9223372036854775807 1 +", least), (least, least), ("1 63 shl _", least)]);
    expr().prints(&[("1 63 shl -1 /", least), ("7 _ 1 shr", "-4")]);
    expr().refuses("shift count", &["1 64 shl", "1 -1 shr"]);
    expr().refuses("unknown operator", &["2 3 exp", "1 bits", "1 rand", "3 7 invert"]);
    expr().refuses("invalid radix", &["-r 64 1"]);
}

#[test]
fn mpexpr_shifts_the_magnitude() {
    mpexpr().prints(&[("7 _ 1 shr", "-3"), ("1 _ 1 shr", "0"), ("8 2 _ shl", "2")]);
}

#[test]
fn mpexpr_has_powers_and_modular_arithmetic() {
    mpexpr().prints(&[("2 3 exp 2 3 xx 2 3 ** 0 0 exp", "8 8 8 1"), ("3 7 invert", "5")]);
    mpexpr().prints(&[("2 10 1000 expmod", "24"), ("2 _ 3 5 expmod", "2")]);
    mpexpr().prints(&[("5 0 1 expmod", "1"), ("5 2 1 expmod", "0")]);
    mpexpr().prints(&[("255 bits -255 bits 256 bits -256 bits 0 bits", "8 8 9 9 1")]);
    mpexpr().refuses("negative", &["2 -1 exp", "2 -1 5 expmod", "-3 7 invert", "-1 rand"]);
    mpexpr().refuses("division by zero", &["2 3 0 expmod", "2 0 invert"]);
    mpexpr().refuses("no inverse", &["2 4 invert", "0 7 invert"]);
}

#[test]
fn rand_covers_its_range_and_no_more() {
    let draws = mpexpr().eval(&"3 rand ".repeat(1000)).unwrap().to_string();
    let seen: std::collections::BTreeSet<_> = draws.split(' ').collect();
    assert_eq!(Vec::from_iter(seen), ["0", "1", "2", "3", "4", "5", "6", "7"]);
    mpexpr().prints(&[("0 rand", "0"), ("256 rand 256 rand eq", "0")]);
}

#[test]
fn radix_64_is_base64_of_the_bytes() {
    mpexpr().prints(&[("-r 64 0 255 256 -1", "64rAA== 64r/w== 64rAQA= -64rAQ==")]);
    mpexpr().prints(&[("64r/w== 64r/w -64rAQA 64rrw", "255 255 -256 175")]);
    mpexpr().refuses("bad number", &["64r#", "64rA"]);
}

#[test]
fn ntest_takes_exactly_one_value() {
    for mut module in both() {
        assert!(module.test("-7").unwrap().is_true());
        assert!(!module.test("16r0").unwrap().is_true());
        assert!(module.test("1 2 lt").unwrap().is_true());
        assert!(module.test("1 2").is_err() && module.test("").is_err());
    }
}
