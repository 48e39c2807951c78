//! Each limit from both sides, and input that must not crash any dialect.

use proptest::prelude::*;
use zlet::Dialect::{self, *};
use zlet::{Calculator, ErrorKind, Interrupt, Limit};

use crate::Expect;

fn limited(dialect: Dialect, limit: Limit, value: u64) -> Calculator {
    let mut calculator = Calculator::new(dialect);
    calculator.set_limit(limit, value);
    calculator
}

#[track_caller]
fn assert_stops(mut calculator: Calculator, text: &str, limit: Limit) {
    let error = calculator.eval(text).map(drop).expect_err("the limit was not reached");
    assert_eq!(error.kind(), ErrorKind::Limit(limit), "{error}");
    assert!(error.render().len() < 400);
}

#[test]
fn every_construct_nests_a_thousand_deep_but_not_without_end() {
    let constructs = [
        (M4, "(", ")"),
        (M4, "1+(", ")"),
        (M4, "- ", ""),
        (M4, "1**", ""),
        (M4, "incr(", ")"),
        (M4, "eval(1*", ")"),
        (M4Classic, "!", ""),
        (M4Classic, "-(", ")"),
        (Mpeval, "1:(", ")"),
        (Troff, "(", ")"),
        (Troff, "1+(u;", ")"),
        (Troff, "|", ""),
        (Troff, r"\n", ""),
        (Troff, r"\n[", "]"),
        (Troff, r"\B'", "'"),
    ];
    for (dialect, open, close) in constructs {
        let nest = |depth| format!("{}1{}", open.repeat(depth), close.repeat(depth));
        assert!(Calculator::new(dialect).eval(&nest(1000)).is_ok(), "{dialect} {open}");
        assert_stops(Calculator::new(dialect), &nest(200_000), Limit::Nesting);
    }
    let deep = format!("{}1{}", "(".repeat(20_000), ")".repeat(20_000));
    limited(M4, Limit::Nesting, 20_000).prints(&[(&deep, "1")]);
}

#[test]
fn long_chains_work() {
    let chains =
        [(M4, "+1"), (M4, "+incr(0)"), (Mpeval, "+2:2"), (Expr, " 1 +"), (Troff, r"+\B'1'")];
    for (dialect, link) in chains {
        Calculator::new(dialect).prints(&[(&format!("0{}", link.repeat(200_000)), "200000")]);
    }
    Calculator::new(Troff).prints(&[(&format!("{}1", "-".repeat(200_000)), "1")]);
}

#[test]
fn warnings_stop_at_a_hundred() {
    let answer = Calculator::new(M4).eval(&format!("1{}", "=1".repeat(5000))).unwrap();
    assert_eq!(answer.warnings().len(), 100);
}

#[test]
fn a_million_bits_print() {
    let digits = Calculator::new(Mpeval).eval("2**1000000").unwrap().to_string();
    assert_eq!(digits.len(), 301_030);
    assert!(digits.starts_with("9900656229") && digits.ends_with("2747109376"));
}

#[test]
fn hopeless_requests_are_refused_before_any_work() {
    let requests = [
        (M4, "eval(2000000000, 1)"),
        (M4, "eval(1, 10, 2000000000)"),
        (Mpeval, "9**9**9**9"),
        (Mpeval, "(1:9)**9**99"),
        (Mpeval, "1<<10**30"),
        (Mpeval, "1>>-10**31"),
        (Expr, "1 1000000000000 seq"),
        (Expr, "1 63 shl 1 63 shl ~ seq"),
        (Mpexpr, "1 10 99 exp seq"),
        (Mpexpr, "10 99 exp rand"),
        (Mpexpr, "3 1 100000 shl 1 100000 shl 1 + expmod"),
        (Mpexpr, "1 9000000 shl 1 9000000 shl 1 + invert"),
    ];
    for (dialect, text) in requests {
        assert_stops(Calculator::new(dialect), text, Limit::Memory);
    }
}

#[test]
fn the_memory_limit_scales_every_bound() {
    const MEBIBYTE: u64 = 1 << 20;
    let powers = |count| format!("({}0)>0", "3**20000+".repeat(count));
    let waiting = |depth| format!("{}0{}", "(1<<30000)&(".repeat(depth), ")".repeat(depth));
    let pairs = [
        (M4, "eval(131072, 1)", "eval(131073, 1)"),
        (Mpeval, "1<<32767", "1<<32768"),
        (Mpeval, "(1<<16000)*(1<<16000)", "(1<<17000)*(1<<17000)"),
        (Mpeval, &powers(50), &powers(100)),
        (Mpeval, &waiting(100), &waiting(200)),
        (Expr, "1 32768 seq + rep", "1 32769 seq + rep"),
        (Expr, "1 20000 seq", "1 30000 seq"),
        (Troff, &"0".repeat(131_072), &"0".repeat(131_073)),
    ];
    for (dialect, fits, too_much) in pairs {
        assert!(limited(dialect, Limit::Memory, MEBIBYTE).eval(fits).is_ok(), "{fits:.40}");
        assert_stops(limited(dialect, Limit::Memory, MEBIBYTE), too_much, Limit::Memory);
        assert!(limited(dialect, Limit::Memory, 2 * MEBIBYTE).eval(too_much).is_ok());
    }
}

#[test]
fn steps_count_operations() {
    for (dialect, three) in [(M4, "1+1+1+1"), (Expr, "1 1 + 1 + 1 +"), (Troff, "1+1+1+1")] {
        limited(dialect, Limit::Steps, 3).prints(&[(three, "4"), (three, "4")]);
        assert_stops(limited(dialect, Limit::Steps, 2), three, Limit::Steps);
    }
    assert_stops(limited(Troff, Limit::Steps, 2), r"\B'1+1+1'", Limit::Steps);
}

#[test]
fn an_interrupt_stops_a_long_evaluation_once() {
    let interrupt = Interrupt::default();
    let mut calculator = limited(Mpexpr, Limit::Memory, u64::MAX);
    calculator.set_interrupt(interrupt.clone());
    std::thread::spawn(move || {
        std::thread::sleep(std::time::Duration::from_millis(100));
        interrupt.set();
    });
    let error = calculator.eval("1 500000 seq x rep").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Interrupted);
    calculator.prints(&[("1", "1")]);
}

/// Pieces of all the languages, so that random text gets past the first character.
const PIECES: &str = r"0 1 7 64 2147483647 9223372036854775808 0x 0r1: 0r36: 16r 64r -r . + - * / %
    ** << >> < > = ! ~ & | ^ : ? ; ( ) , ` ' eval( incr( \n \n+ \B' \ [ ] i v z x _ seq rep exp
    expmod invert bits rand é ×";

proptest! {
    #![proptest_config(ProptestConfig::with_cases(2000))]

    #[test]
    fn no_text_panics(pieces in prop::collection::vec(
        (prop::sample::select(Vec::from_iter(PIECES.split_whitespace())), any::<bool>()),
        0..10,
    )) {
        let text: String =
            pieces.iter().flat_map(|&(piece, gap)| [piece, if gap { " " } else { "" }]).collect();
        for dialect in Dialect::all() {
            if let Err(error) = limited(dialect, Limit::Memory, 1 << 20).eval(&text) {
                let span = error.span();
                prop_assert!(span.is_some_and(|span| text.get(span).is_some()), "{dialect}: {error:?}");
            }
        }
    }
}
