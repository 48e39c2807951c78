//! troff's numeric expressions.

use zlet::Setting::*;
use zlet::{Calculator, Dialect, Setting};

use crate::{Expect, calculator};

fn troff(settings: &[(Setting, &str)]) -> Calculator {
    calculator(Dialect::Troff, settings)
}

fn ps() -> Calculator {
    troff(&[])
}

fn with_registers(registers: &[(&str, &str)]) -> Calculator {
    let mut troff = ps();
    for (name, value) in registers {
        troff.set_register(name, value).unwrap();
    }
    troff
}

#[test]
fn manual_on_division_and_order() {
    ps().prints(&[("199/100", "1"), ("5/2", "2"), ("(-5)/2", "-2"), ("5/-2", "-2")]);
    ps().prints(&[("5%2", "1"), ("(-5)%2", "-1"), ("5%-2", "1")]);
    ps().prints(&[("3+5*4", "32"), ("(3+5)*4", "32"), ("3+(5*4)", "23")]);
}

#[test]
fn manual_on_scaling_and_extrema() {
    troff(&[(DefaultUnit, "m")]).prints(&[("(n;3)", "15000"), ("3", "30000"), (r"\B'3'u", "1")]);
    with_registers(&[("slots", "5"), ("candidates", "3")])
        .prints(&[(r"(\n[slots] <? \n[candidates])", "3"), (r"\n[slots]>?\n[candidates]", "5")]);
}

#[test]
fn manual_on_negation() {
    let mut troff = with_registers(&[("X", "1"), ("Y", "0")]);
    let error = troff.test(r"(\n[X])&(!\n[Y])").unwrap_err();
    assert_eq!(error.to_string(), "expected numeric expression, got '!'");
    assert!(troff.test(r"(\n[X])&(\n[Y]<=0)").unwrap().is_true());
}

#[test]
fn manual_on_positions() {
    let mut page =
        troff(&[(Device, "ascii"), (HorizontalPosition, "9n"), (VerticalPosition, "1v")]);
    page.prints(&[("1.2i", "288"), ("|1.2i", "72"), ("|0", "-216"), ("(v;|0)", "-40")]);
    page.prints(&[("|1i*2", "48"), ("-|1i", "-24")]);
}

#[test]
fn manual_on_spaces() {
    ps().prints(&[("1+(2 + 2)+1", "6"), ("( - - 5 )", "5"), (" 1 ", "1"), ("(i; 1 )", "72000")]);
    ps().warns("1+2 + 2+1", "3", "the rest is ignored");
    ps().refuses("space", &["1+ 2"]);
    ps().refuses("expected", &["( i;1)", "(i ;1)", "(1 i)", "(1\t+2)", "( )"]);
}

#[test]
fn every_unit_on_every_device() {
    let typesetter = [1, 72000, 28346, 1000, 12000, 10000, 5000, 12000, 100, 1, 1000, 65536];
    let terminal = [1, 240, 94, 3, 40, 24, 24, 40, 0, 3, 1, 65536];
    for (device, sizes) in
        [("ps", typesetter), ("pdf", typesetter), ("ascii", terminal), ("utf8", terminal)]
    {
        for (unit, size) in "uicpPmnvMszf".chars().zip(sizes) {
            troff(&[(Device, device)]).prints(&[(&format!("1{unit}"), &size.to_string())]);
        }
    }
}

#[test]
fn type_size_and_spacing_follow_the_device() {
    let mut typesetter = troff(&[(TypeSize, "10.5"), (Spacing, "13.5")]);
    typesetter.prints(&[("1m", "10500"), ("1n", "5250"), ("1v", "13500")]);
    troff(&[(Device, "ascii"), (TypeSize, "24"), (Spacing, "18")]).prints(&[("1m+1v", "64")]);
    troff(&[(Device, "ascii"), (Spacing, "19")]).prints(&[("1v", "80")]);
    for (setting, bad) in [(TypeSize, "0"), (Spacing, "-1"), (Device, "x"), (DefaultUnit, "ii")] {
        assert!(ps().set(setting, bad).is_err(), "{setting:?}");
    }
    assert!(ps().set(RelativeTo, "99999i").is_err());
}

#[test]
fn a_literal_is_scaled_exactly_and_then_cut() {
    ps().prints(&[("1.5*2", "2"), ("(-1.9)", "-1"), (".", "0"), (".5i", "36000"), ("010", "10")]);
    ps().prints(&[("0.0000139i", "0"), ("0.000014i", "1")]);
    troff(&[(Device, "ascii")]).prints(&[("10p", "33"), ("100M", "24"), ("1p*72", "216")]);
}

#[test]
fn a_default_unit_reaches_every_bare_number() {
    ps().prints(&[("(i;1+1u)", "72001"), ("(i;4/2)", "2"), ("(;1.9i)", "1")]);
    ps().prints(&[("(;(i;1))", "72000"), ("(i;1z)", "72000"), ("(z;1i)", "1000")]);
    ps().refuses("multiplication overflow", &["(i;2*2)"]);
}

#[test]
fn only_positive_values_are_true() {
    ps().prints(&[("(-1):0", "0"), ("2&3", "1"), ("2=2", "1"), ("2==3", "0"), ("2>=2", "1")]);
    for (condition, truth) in [("!!1", true), ("!-1", true), ("!1-1", true), ("-1", false)] {
        assert_eq!(ps().test(condition).unwrap().is_true(), truth, "{condition}");
    }
    assert!(ps().test("!(1/0)").is_err());
    ps().refuses("'!'", &["!1", "1!=2"]);
    ps().refuses("division by zero", &["0&(1/0)"]);
}

#[test]
fn a_leading_sign_increments_only_a_given_value() {
    let mut relative = troff(&[(RelativeTo, "77")]);
    relative.prints(&[("-5+2", "70"), ("--5", "82"), ("+1", "78"), ("(-5)", "-5"), ("5", "5")]);
    relative.prints(&[("+2147483647", "-2147483572")]);
    assert!(!relative.test("-1").unwrap().is_true());
    ps().prints(&[("-5+2", "-3"), ("0+-+-5", "5")]);
}

#[test]
fn sloppy_input_is_tolerated_but_junk_is_not() {
    ps().prints(&[("()", "0"), ("(1+2", "3"), ("5+*3", "15"), ("5**2", "0"), ("1<<2", "1")]);
    ps().refuses("expected", &["1+", "", "1x+2", "(1)i+2", "1e3", "1+2)", "(1x+2)", "(i)"]);
    ps().blames("1+2x", 3, "x");
}

#[test]
fn overflow_stops_everything_but_scaling() {
    ps().prints(&[("0-2147483647-1", "-2147483648"), ("0-2147483647-1%-1", "0")]);
    ps().refuses("addition overflow", &["2147483647+1"]);
    ps().refuses("subtraction overflow", &["0-2147483647-2"]);
    ps().refuses("division overflow", &["0-2147483647-1/-1"]);
    ps().refuses("numeric overflow", &["(-2147483648)", "-(0-2147483647-1)"]);
    ps().refuses("modulus by zero", &["1%0"]);
    ps().warns("32768f-1", "2147483646", "numeric overflow");
}

#[test]
fn registers_are_pasted_as_text() {
    let mut troff = with_registers(&[("a", "5"), ("m", "-3"), ("xy", "1i"), ("n5", "9")]);
    troff.prints(&[(r"1\na", "15"), (r"\nai", "360000"), (r"1\nm", "-2"), (r"\n(xy", "72000")]);
    troff.prints(&[(r"\n[n\n[a]]", "9"), (r"\n(n\na", "9"), (r"\n[unset]", "0")]);
    troff.refuses("register name", &[r"\n[]", r"\n[a b]", r"\n(a", r"\n[a", r"\n+"]);
    troff.refuses("not supported", &[r"\w'a'", r"\B@\w'a'@"]);
    troff.blames(r"(1 \n[a])", 3, r"\n[a]");
    assert!(troff.set_register("a b", "1").is_err() && troff.set_register("a", "1 2 3").is_err());
}

#[test]
fn a_register_steps_before_it_is_read() {
    let mut troff = with_registers(&[("a", "5 2"), ("+a", "1")]);
    troff.clone().prints(&[(r"\n-[a]", "3")]);
    troff.prints(&[(r"\n+a+\n+a", "16"), (r"\na", "9"), (r"\n[+a]", "1")]);
    troff.set_register("a", "2147483647").unwrap();
    troff.prints(&[(r"\n+a/2", "-1073741823")]);
}

#[test]
fn validity_is_strict_and_silent() {
    let invalid = ["", "1 ", "1 + 2", "()", "(1", "*3", "1x", "(1)i", "!1", "1/0", "2147483648"];
    let valid = [" 1", ".", "-1", "|1", "(1 + 2)", "(;1i)", "99999i", r"\B'x'"];
    for (texts, verdict) in [(&invalid[..], "0"), (&valid[..], "1")] {
        for text in texts {
            ps().prints(&[(&format!(r"\B'{text}'"), verdict)]);
        }
    }
    ps().prints(&[(r"\B@1@+\B'+'+5", "6")]);
    ps().refuses("delimiter", &[r"\B'1", r"\B+1+", r"\B"]);
}

#[test]
fn the_text_after_a_space_is_marked_and_not_evaluated() {
    let answer = ps().eval("(1 + 2)  1/0 x").unwrap();
    assert_eq!((answer.to_i64(), answer.warnings()[0].span()), (Some(3), Some(9..14)));
    assert!(!ps().test("0 + 1").unwrap().is_true());
    assert!(ps().set(RelativeTo, "1 + 2").is_err());
}

#[test]
fn the_registers_of_the_page_have_groffs_start_up_values() {
    let names = [".l", ".s", ".v", ".H", ".V", ".i", ".o", ".p"];
    let typesetter = [468_000, 10, 12_000, 1, 1, 0, 72_000, 792_000];
    let terminal = [1560, 10, 40, 24, 40, 0, 0, 2640];
    for (device, values) in
        [("ps", typesetter), ("pdf", typesetter), ("ascii", terminal), ("utf8", terminal)]
    {
        for (name, value) in names.iter().zip(values) {
            troff(&[(Device, device)]).prints(&[(&format!(r"\n[{name}]"), &value.to_string())]);
        }
    }
    ps().prints(&[(r"\n(.lu-1i/2", "198000")]);
}

#[test]
fn the_size_and_spacing_registers_follow_the_settings() {
    let mut troff = troff(&[(TypeSize, "10.5"), (Spacing, "13.5")]);
    troff.prints(&[(r"\n[.s]", "10"), (r"\n[.s]p", "10500"), (r"\n[.v]", "13500")]);
}

#[test]
fn groffs_other_registers_are_refused_unless_they_are_set() {
    ps().refuses("built-in register", &[r"\n%", r"\n(nl", r"\n[.g]", r"\n[yr]", r"\B'\n(.k'"]);
    ps().blames(r"1+\n[year]", 2, r"\n[year]");
    with_registers(&[("%", "7"), (".l", "5i")]).prints(&[(r"\n%", "7"), (r"\n(.l", "360000")]);
}
