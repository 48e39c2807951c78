//! The two bounded editions of m4. Where a manual's example uses a macro, it is expanded here.

use zlet::{Calculator, Dialect, ErrorKind, Setting};

use crate::{Expect, calculator};

fn modern() -> Calculator {
    Calculator::new(Dialect::M4)
}

fn classic() -> Calculator {
    Calculator::new(Dialect::M4Classic)
}

#[test]
fn manual_on_assignment_and_precedence() {
    modern().warns("eval(`2 = 2')", "1", "recommend ==, not =");
    modern().refuses("invalid operator", &["eval(`++0')", "eval(`0 |= 1')"]);
    modern().prints(&[
        ("1 == 2 > 0", "1"),
        ("(1 == 2) > 0", "0"),
        ("! 0 * 2", "2"),
        ("! (0 * 2)", "1"),
        ("1 | 1 ^ 1", "1"),
        ("(1 | 1) ^ 1", "0"),
        ("+ + - ~ ! ~ 0", "1"),
        ("2 || 1 / 0", "1"),
        ("0 && 1 % 0", "0"),
    ]);
    modern().refuses("divide by zero", &["0 || 1 / 0"]);
    modern().refuses("modulo by zero", &["2 && 1 % 0"]);
}

#[test]
fn manual_on_powers() {
    modern().prints(&[("2 ** 3 ** 2", "512"), ("(2 ** 3) ** 2", "64")]);
    modern().prints(&[("0 ** 1", "0"), ("2 ** 0", "1")]);
    modern().refuses("divide by zero", &["0 ** 0"]);
    modern().refuses("negative exponent", &["4 ** -2"]);
}

#[test]
fn both_manuals_on_use() {
    for mut m4 in [modern(), classic()] {
        m4.prints(&[
            ("incr(4)", "5"),
            ("decr(7)", "6"),
            ("eval(-3 * 5)", "-15"),
            ("eval(2 >= 0)", "1"),
            ("eval(`(9) ** 2')", "81"),
            ("eval((eval((5)**2)+1)**2)", "676"),
            ("eval(666 / 6)", "111"),
            ("eval(666, 10)", "666"),
            ("eval(`666', `11')", "556"),
            ("eval(666, 6)", "3030"),
            ("eval(666, 6, 10)", "0000003030"),
        ]);
        m4.refuses("bad expression", &["eval(`foo / 6')", "eval(`foo'/6)"]);
        m4.refuses("radix 37 out of range", &["eval(`1', `37')"]);
    }
    modern().prints(&[("-99 / 10", "-9"), ("-99 % 10", "-9"), ("99 % -10", "9")]);
    modern().prints(&[("0r1:0111 + 0b100 + 0r3:12", "12")]);
}

#[test]
fn manual_on_overflow() {
    modern().prints(&[
        ("incr(eval(`0x7fffffff'))", "-2147483648"),
        ("eval(-2147483648` < 0')", "1"),
        ("eval(2147483647` > 0')", "1"),
        ("eval(-2147483648` / -1')", "-2147483648"),
        ("0x80000000 % -1", "0"),
        ("-4 >> 1", "-2"),
        ("-4 >> 33", "-2"),
    ]);
}

#[test]
fn manuals_on_radix_and_width() {
    classic().prints(&[("eval(-666, 6, 10)", "-000003030")]);
    modern().prints(&[
        ("eval(`-666', `6', `10')", "-0000003030"),
        ("eval(`10', `', `0')", "10"),
        ("eval(`10', `1', `11')", "01111111111"),
        ("`0r1:'eval(`10', `1', `11')", "10"),
        ("eval(`10', `16')", "a"),
    ]);
    modern().refuses("negative width", &["eval(`1', , `-1')"]);
    modern().warns("eval()", "0", "empty string treated as 0");
}

#[test]
fn literals_wrap_and_a_bare_prefix_is_zero() {
    modern().prints(&[("4294967297", "1"), ("3**40", "689956897"), ("1<<-1", "-2147483648")]);
    modern().prints(&[("0x + 0b + 0r7:", "0"), ("0R016:F", "15"), ("010", "8"), ("-2**2", "4")]);
}

#[test]
fn each_syntax_error_is_named() {
    modern().refuses("operand expected", &["1 +", "()", " ", "1**=2"]);
    modern().refuses("bad input", &["1+x", "1.5", "1?2:3", "1:2", "0r0:1", "0r37:1", "1||x"]);
    modern().refuses("missing right parenthesis", &["(1", "(1 2)", "eval(1"]);
    modern().refuses("excess input", &["1 2", "1)", "08", "0b12", "0r1:101"]);
    modern().refuses("invalid operator", &["1<<=2", "1--1"]);
    modern().refuses("missing closing quote", &["eval(`1)"]);
    modern().refuses("divide by zero", &["1/0+x"]);
    assert_eq!(modern().eval("(1 +").unwrap_err().kind(), ErrorKind::Incomplete);
}

#[test]
fn a_dead_branch_is_never_computed() {
    modern().prints(&[("1||(1/0)", "1"), ("1||1/0+1", "1"), ("0&&2**-1||7", "1")]);
    modern().refuses("missing right parenthesis", &["1||(1/0"]);
}

#[test]
fn numeric_arguments_are_plain_decimals() {
    modern().prints(&[("incr(010)", "11"), ("incr( +5)", "6"), ("incr(4294967296)", "1")]);
    modern().prints(&[("decr(-2147483648)", "2147483647")]);
    modern().refuses("non-numeric", &["incr(0x10)", "incr(1+1)", "incr(5 )", "incr(-)"]);
    modern().refuses("radix", &["eval(1/0,37)"]);
    modern().warns("decr()", "-1", "empty string");
    modern().warns("eval(1,10,)", "1", "empty string");
    modern().warns("incr(` 5')", "6", "leading whitespace");
    modern().warns("incr(99999999999999999999)", "0", "numeric overflow");
    modern().warns("eval(5,10,2,9)", "05", "excess arguments");
}

#[test]
fn output_is_sign_and_magnitude() {
    modern().prints(&[("eval(0x80000000,16)", "-80000000"), ("eval(0,10,0)", "0")]);
    modern().prints(&[("eval(-3,1,5)", "-00111"), ("eval(0,1)", "0"), ("eval(0,1,0)", "")]);
}

#[test]
fn a_call_stands_for_its_text() {
    modern().prints(&[("1eval(2)", "12"), ("incr(1) * decr(4)", "6"), ("+eval(10,10,3)", "8")]);
    modern().refuses("invalid operator", &["1-decr(0)"]);
    modern().refuses("bad input", &["eval(`incr(1)')", "mpeval(1)", "eval (1)"]);
}

#[test]
fn settings_format_only_the_final_result() {
    let mut hex = calculator(Dialect::M4, &[(Setting::Radix, "16"), (Setting::Width, "3")]);
    hex.prints(&[("incr(9)", "00a"), ("eval(10) + 1", "00b"), ("eval(8, 8)", "010")]);
}

#[test]
fn a_fault_inside_calls_is_shown_in_the_source() {
    modern().blames("incr(eval(`1 ' / 0))", 15, "/");
    modern().blames("eval(1, 99)", 8, "99");
    modern().blames("1 incr(41)", 2, "incr(41)");
    modern().blames("eval(1 +)", 8, "");
    assert_eq!(modern().eval("incr(eval(1=1))").unwrap().warnings()[0].span(), Some(11..12));
}

#[test]
fn classic_negations_take_a_whole_comparison() {
    classic().prints(&[("1==2>0", "0"), ("!0*2", "1"), ("~1+1", "-3"), ("-2**2", "4")]);
    classic().prints(&[("~!0", "-2"), ("!!5", "1"), ("3&~1", "2"), ("1--1", "2"), ("2=2", "1")]);
    classic().refuses("operand expected", &["1+!0", "-~1", "!~0", "--1", ""]);
}

#[test]
fn classic_arithmetic_has_64_bits_and_no_short_circuit() {
    classic().prints(&[("2**40", "1099511627776"), ("2**64", "0"), ("7:2", "3"), ("0**0", "1")]);
    classic().prints(&[("2**-1", "0"), ("-1**-3", "-1"), ("-1**-4", "1"), ("2&&3", "1")]);
    classic().refuses("divide by zero", &["1||1/0", "0**-1"]);
    classic().refuses("shift count", &["1<<64", "1>>-1"]);
}

#[test]
fn classic_arguments_have_their_own_rules() {
    classic().prints(&[("incr(` 5 ')", "6"), ("decr(-2147483648)", "2147483647")]);
    classic().refuses("excess input", &["0r1:111"]);
    classic().refuses("radix 1 out of range", &["eval(1,1)"]);
    classic().refuses("at least 1", &["eval(1,10,0)"]);
    classic().refuses("non-numeric", &["incr()", "eval(1,)", "eval(1,10,)"]);
}

#[test]
fn the_old_editions_give_the_answers_recorded_from_m4() {
    for line in include_str!("m4-1.4o.tsv").lines().skip(1) {
        let fields: Vec<&str> = line.split('\t').collect();
        let [dialect, text, printed] = fields[..] else { panic!("bad line: {line}") };
        Calculator::new(Dialect::from_name(dialect).unwrap()).prints(&[(text, printed)]);
    }
}
