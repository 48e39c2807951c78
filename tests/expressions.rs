//! The language and its functions, by table. The values are zsh 5.9's, except for the functions
//! that it lacks.

use zlet::ZshOption::{self, *};
use zlet::{Engine, ErrorKind};

fn engine(options: &[ZshOption], scalars: &[(&str, &str)]) -> Engine {
    let mut engine = Engine::new();
    options.iter().for_each(|&option| engine.set_option(option, true));
    scalars.iter().for_each(|&(name, text)| engine.set(name, text).unwrap());
    engine
}

/// Evaluates the rows in order, so that variables carry over.
#[track_caller]
fn check(mut engine: Engine, rows: &[(&str, &str)]) {
    for &(expression, expected) in rows {
        let actual = engine.eval(expression).map(|outcome| outcome.to_string());
        assert_eq!(actual.map_err(|error| error.render()), Ok(expected.into()), "{expression}");
    }
}

/// For functions whose last digit depends on the platform's C library.
#[track_caller]
fn check_near(rows: &[(&str, &str)]) {
    for &(expression, expected) in rows {
        let actual = Engine::new().eval(expression).unwrap().number().to_f64();
        let ratio = actual / expected.parse::<f64>().unwrap();
        assert!((ratio - 1.0).abs() < 1e-14, "{expression} gave {actual}, not {expected}");
    }
}

#[test]
fn integer_literals() {
    check(
        Engine::new(),
        &[
            ("42", "42"),
            ("0x1F", "31"),
            ("0XfF", "255"),
            ("0b101", "5"),
            ("2#1010", "10"),
            ("36#Zz", "1295"),
            ("[8]17", "15"),
            ("1_000_000", "1000000"),
            ("0xFF_FF", "65535"),
            ("010", "10"),
            ("9223372036854775807", "9223372036854775807"),
            ("", "0"),
        ],
    );
}

#[test]
fn float_literals_and_their_printing() {
    check(
        Engine::new(),
        &[
            ("1.5", "1.5"),
            (".5", "0.5"),
            ("5.", "5."),
            ("1e3", "1000."),
            ("1E-3", "0.001"),
            ("1_0.2_5", "10.25"),
            ("0.1", "0.10000000000000001"),
            ("0.1 + 0.2", "0.30000000000000004"),
            ("1e16", "10000000000000000."),
            ("1e17", "1e+17"),
            ("1e-5", "1.0000000000000001e-05"),
            ("-0.", "-0."),
            ("Inf", "Inf"),
            ("-inf", "-Inf"),
            ("NaN", "NaN"),
            ("1e999", "Inf"),
        ],
    );
}

#[test]
fn character_codes() {
    check(
        engine(&[], &[("word", "zebra")]),
        &[
            ("##a", "97"),
            ("##^A", "1"),
            (r"##\M-\C-x", "152"),
            (r"##\n", "10"),
            (r"##\u00e9", "233"),
            ("##é", "233"),
            (r"#\a", "97"),
            ("#word", "122"),
            ("#missing", "0"),
        ],
    );
}

#[test]
fn prefix_operators() {
    check(
        Engine::new(),
        &[
            ("+3", "3"),
            ("- -3", "3"),
            ("!5", "0"),
            ("!0.", "1"),
            ("~5", "-6"),
            ("~1.9", "-2"),
            ("-3 ** 2", "9"),
        ],
    );
}

#[test]
fn integer_arithmetic_wraps_and_truncates() {
    check(
        Engine::new(),
        &[
            ("7 / 2", "3"),
            ("-7 / 2", "-3"),
            ("-7 % 3", "-1"),
            ("7 % -3", "1"),
            ("2 ** 62", "4611686018427387904"),
            ("2 ** 63", "-9223372036854775808"),
            ("2 ** 64", "0"),
            ("0 ** 0", "1"),
            ("9223372036854775807 + 1", "-9223372036854775808"),
            ("(1 << 63) / -1", "-9223372036854775808"),
            ("(1 << 63) % -1", "0"),
            ("1 << 64", "1"),
            ("-8 >> 1", "-4"),
        ],
    );
}

#[test]
fn one_float_makes_the_result_a_float() {
    check(
        Engine::new(),
        &[
            ("7 / 2.", "3.5"),
            ("1 + 1.", "2."),
            ("7.5 % 2", "1.5"),
            ("2 ** -1", "0.5"),
            ("2 ** .5", "1.4142135623730951"),
            ("1. / 0", "Inf"),
            ("0. / 0", "NaN"),
            ("1 ? 2 : 3.", "2"),
        ],
    );
}

#[test]
fn bit_operators_cut_floats() {
    check(
        Engine::new(),
        &[
            ("12 & 10", "8"),
            ("12 | 10", "14"),
            ("12 ^ 10", "6"),
            ("7.9 & 3", "3"),
            ("1.9 << 2.9", "4"),
        ],
    );
}

#[test]
fn comparisons() {
    check(
        Engine::new(),
        &[
            ("1 < 2", "1"),
            ("2 <= 2", "1"),
            ("1 > 2", "0"),
            ("1 >= 2", "0"),
            ("1 == 1.", "1"),
            ("1 != 1", "0"),
            ("NaN == NaN", "0"),
            ("NaN != NaN", "1"),
            ("3 > 2 > 1", "0"),
        ],
    );
}

#[test]
fn logic_short_circuits() {
    check(
        Engine::new(),
        &[
            ("2 && 3", "1"),
            ("0 || 0", "0"),
            ("1 ^^ 1", "0"),
            ("0 ^^ 2", "1"),
            ("0.5 && 1", "0"),
            ("0 && 1 / 0", "0"),
            ("1 || n++", "1"),
            ("0 ? n++ : 7", "7"),
            ("0.5 ? 1 : 2", "1"),
            ("0 ? 1 : 0 ? 2 : 3", "3"),
            ("n", "0"),
        ],
    );
}

#[test]
fn zsh_precedence() {
    check(
        Engine::new(),
        &[
            ("1 << 2 + 3", "7"),
            ("2 * 3 & 1", "2"),
            ("2 ** 1 | 2", "8"),
            ("1 | 2 ^ 3 & 4", "3"),
            ("2 ** 3 ** 2", "512"),
            ("1 + 2 * 3", "7"),
            ("10 - 3 - 2", "5"),
            ("2 & 2 == 2", "1"),
            ("1 || 0 && 0", "1"),
            ("1 || 1 ^^ 1", "0"),
            ("(1, 2) + 1", "3"),
        ],
    );
}

#[test]
fn c_precedence() {
    check(
        engine(&[CPrecedences], &[]),
        &[
            ("1 << 2 + 3", "32"),
            ("2 * 3 & 1", "0"),
            ("2 ** 1 | 2", "2"),
            ("2 & 2 == 2", "0"),
            ("1 || 1 ^^ 1", "1"),
            ("-3 ** 2", "9"),
        ],
    );
}

#[test]
fn assignments() {
    check(
        Engine::new(),
        &[
            ("x = y = 7", "7"),
            ("x += 5", "12"),
            ("x -= 2", "10"),
            ("x *= 3", "30"),
            ("x /= 4", "7"),
            ("x %= 4", "3"),
            ("x **= 3", "27"),
            ("x <<= 2", "108"),
            ("x >>= 1", "54"),
            ("x &= 30", "22"),
            ("x |= 1", "23"),
            ("x ^= 5", "18"),
            ("x &&= 2", "1"),
            ("x ||= 0", "1"),
            ("y", "7"),
        ],
    );
}

#[test]
fn increments() {
    check(
        Engine::new(),
        &[("n++", "0"), ("++n", "2"), ("n--", "2"), ("--n", "0"), ("f = 1.5, f++, f", "2.5")],
    );
}

#[test]
fn a_name_is_read_when_its_operator_runs() {
    check(Engine::new(), &[("x = 1, x + (x = 5)", "10"), ("x = 1, (x + 0) + (x = 5)", "6")]);
}

#[test]
fn logical_xor_assignment_never_assigns() {
    check(Engine::new(), &[("x = 1, x ^^= 1", "0"), ("x", "1")]);
}

#[test]
fn logical_assignments_group_to_the_left() {
    check(Engine::new(), &[("a = 0, b = 0, a ||= b = 5", "5"), ("a", "5"), ("b", "0")]);
}

#[test]
fn the_first_assignment_fixes_the_type() {
    check(Engine::new(), &[("n = 0, n = 2.7", "2"), ("n", "2"), ("f = 0., f = 3, f / 2", "1.5")]);
}

#[test]
fn output_formats() {
    check(
        Engine::new(),
        &[
            ("[#16] 255", "16#FF"),
            ("[##16] 255", "FF"),
            ("[#2] -5", "-2#101"),
            ("[#16_4] 0xDEADBEEF", "16#DEAD_BEEF"),
            ("[#_] 1234567", "1_234_567"),
            ("[#_] 1234.5678", "1_234.567_8"),
            ("[#8] [#2] 5", "2#101"),
            ("1 + [#36] 34", "36#Z"),
            ("[#10] 7", "7"),
            ("[#16] 255.9", "16#FF"),
            ("255", "255"),
        ],
    );
}

#[test]
fn c_bases() {
    check(
        engine(&[CBases], &[]),
        &[("[#16] 255", "0xFF"), ("[#16] -255", "-0xFF"), ("[#8] 8", "8#10"), ("[##16] 255", "FF")],
    );
}

#[test]
fn octal_zeroes() {
    check(
        engine(&[OctalZeroes, CBases], &[]),
        &[("010", "8"), ("[#8] 8", "010"), ("010.5", "10.5")],
    );
}

#[test]
fn force_float() {
    check(
        engine(&[ForceFloat], &[("n", "3")]),
        &[("1 / 2", "0.5"), ("n / 2", "1.5"), ("6 & 3", "2")],
    );
}

#[test]
fn a_scalar_is_an_expression() {
    check(
        engine(&[], &[("sum", "1+2"), ("alias", "sum"), ("empty", ""), ("bump", "n++")]),
        &[
            ("sum * 3", "9"),
            ("alias * 3", "9"),
            ("empty + missing", "0"),
            ("bump + bump", "1"),
            ("n", "2"),
        ],
    );
}

#[test]
fn subscripts() {
    check(
        engine(&[], &[("digits", "789")]),
        &[
            ("a[3] = 30", "30"),
            ("a[1] = 10", "10"),
            ("a[-1]", "30"),
            ("a[2]", "0"),
            ("a[9]", "0"),
            ("a[0]", "0"),
            ("i = 1, a[i++] += 5", "15"),
            ("i", "2"),
            ("a[a[1] - 12]", "30"),
            ("digits[2]", "8"),
        ],
    );
}

#[test]
fn ksh_arrays() {
    check(
        engine(&[KshArrays], &[]),
        &[("a[0] = 5, a[1] = 6", "6"), ("a[0]", "5"), ("a", "5"), ("a[-1]", "6")],
    );
}

#[test]
fn rounding_and_conversion_functions() {
    check(
        Engine::new(),
        &[
            ("abs(-3)", "3"),
            ("abs(-3.)", "3."),
            ("fabs(-3)", "3."),
            ("int(-2.9)", "-2"),
            ("int(9007199254740993)", "9007199254740992"),
            ("float(3)", "3."),
            ("ceil(-2.5)", "-2."),
            ("floor(-2.5)", "-3."),
            ("rint(2.5)", "2."),
            ("fmod(7, -4)", "3."),
            ("copysign(2, -0.)", "-2."),
        ],
    );
}

#[test]
fn power_and_logarithm_functions() {
    check_near(&[
        ("exp(1)", "2.7182818284590451"),
        ("expm1(.5)", "0.64872127070012819"),
        ("log(10)", "2.3025850929940459"),
        ("log10(50)", "1.6989700043360187"),
        ("log2(10)", "3.3219280948873622"),
        ("log1p(.5)", "0.40546510810816438"),
    ]);
    check(
        Engine::new(),
        &[
            ("sqrt(2)", "1.4142135623730951"),
            ("sqrt(-1)", "NaN"),
            ("cbrt(8)", "2."),
            ("hypot(3, 4)", "5."),
            ("log(0)", "-Inf"),
        ],
    );
}

#[test]
fn float_representation_functions() {
    check(
        Engine::new(),
        &[
            ("logb(10)", "3."),
            ("ilogb(10)", "3"),
            ("ldexp(3, 4)", "48."),
            ("scalb(3, -1)", "1.5"),
            ("nextafter(1, 2)", "1.0000000000000002"),
        ],
    );
}

#[test]
fn trigonometric_functions() {
    check_near(&[
        ("sin(1)", "0.8414709848078965"),
        ("cos(1)", "0.54030230586813977"),
        ("tan(1)", "1.5574077246549023"),
        ("asin(.5)", "0.52359877559829893"),
        ("acos(.5)", "1.0471975511965979"),
        ("atan(2)", "1.1071487177940904"),
        ("atan(1, -1)", "2.3561944901923448"),
        ("sinh(1)", "1.1752011936438014"),
        ("cosh(1)", "1.5430806348152437"),
        ("tanh(1)", "0.76159415595576485"),
        ("asinh(1)", "0.88137358701954305"),
        ("acosh(2)", "1.3169578969248166"),
        ("atanh(.5)", "0.54930614433405478"),
    ]);
}

#[test]
fn special_functions() {
    check_near(&[
        ("erf(1)", "0.84270079294971489"),
        ("erfc(1)", "0.15729920705028513"),
        ("gamma(4.5)", "11.63172839656745"),
        ("lgamma(-.5)", "1.2655121234846454"),
        ("j0(1)", "0.76519768655796661"),
        ("j1(1)", "0.4400505857449335"),
        ("jn(2, 1)", "0.11490348493190049"),
        ("y0(1)", "0.088256964215676983"),
        ("y1(1)", "-0.78121282130028868"),
        ("yn(2, 1)", "-1.6506826068162543"),
    ]);
    check(Engine::new(), &[("signgam()", "0"), ("lgamma(-.5), signgam()", "-1")]);
}

#[test]
fn rand48_keeps_its_seed_in_a_variable() {
    check(
        engine(&[], &[("seed", "0123456789ab")]),
        &[("rand48(seed)", "0.81993854905699237"), ("rand48(seed)", "0.31645361164926911")],
    );
}

#[test]
fn functions_that_zsh_lacks() {
    check(
        Engine::new(),
        &[
            ("isnan(0. / 0)", "1"),
            ("isnan(Inf)", "0"),
            ("isinf(-1. / 0)", "1"),
            ("isinf(1)", "0"),
            ("min(3, 1.5, 2)", "1.5"),
            ("max(3, 1.5, 2)", "3"),
            ("sum()", "0"),
            ("sum(1, 2, .5)", "3.5"),
            ("round(2.5)", "3."),
            ("round(-2.5)", "-3."),
            ("round(2.675, 2) == 2.68", "1"),
            ("round(1250, -2)", "1300."),
        ],
    );
}

#[test]
fn random_numbers_stay_in_range() {
    let rows = [("r = RANDOM, r >= 0 && r < 32768", "1"), ("f = rand48(), f >= 0 && f < 1", "1")];
    check(Engine::new(), &rows.repeat(100));
}

#[test]
fn the_first_assignment_fixes_the_text() {
    let mut engine = engine(&[], &[("scalar", "1")]);
    engine.eval("mask = 0x2f").unwrap();
    engine.eval("ratio = 1.5, scalar = 1.5").unwrap();
    let texts = ["mask", "ratio", "scalar"].map(|name| engine.text(name).unwrap());
    assert_eq!(texts, ["16#2F", "1.5000000000", "1.5"]);
}

#[test]
fn failures_have_a_kind_and_zshs_phrase() {
    for (expression, kind, phrase) in [
        ("1 / 0", ErrorKind::DivisionByZero, "division by zero"),
        ("1 % 0", ErrorKind::DivisionByZero, "division by zero"),
        ("-8 ** .5", ErrorKind::Domain, "imaginary power"),
        ("1 + * 2", ErrorKind::Syntax, "operand expected"),
        ("1 2", ErrorKind::Syntax, "operator expected"),
        ("1 = 2", ErrorKind::Syntax, "lvalue required"),
        ("(1", ErrorKind::Incomplete, "')' expected"),
        ("1 ? 2", ErrorKind::Incomplete, "':' expected"),
        ("37#1", ErrorKind::Syntax, "invalid base"),
        ("a[0] = 1", ErrorKind::Subscript, "assignment to invalid subscript range"),
        ("missing + 1", ErrorKind::Unset, "parameter not set"),
        ("nothing(1)", ErrorKind::UnknownFunction, "unknown function"),
        ("sqrt()", ErrorKind::Argument, "wrong number of arguments"),
        ("atan(1, 2, 3)", ErrorKind::Argument, "wrong number of arguments"),
    ] {
        let error = engine(&[NoUnset], &[]).eval(expression).unwrap_err();
        assert_eq!(error.kind(), kind, "{expression}");
        assert!(error.to_string().contains(phrase), "{expression}: {error}");
    }
}

#[test]
fn only_a_run_time_error_keeps_the_assignments_before_it() {
    let mut engine = Engine::new();
    engine.eval("early = 1, 1 / 0, late = 1").unwrap_err();
    engine.eval("never = 1, 1 +").unwrap_err();
    check(engine, &[("early", "1"), ("late", "0"), ("never", "0")]);
}
