//! `zlet --explain` and `Shell::explain`.

#![cfg(feature = "cli")]

mod common;

use common::zlet;
use zlet::Engine;

#[track_caller]
fn groups(expression: &str, grouping: &str) {
    let text = Engine::new().shell().explain(expression).unwrap().to_string();
    assert_eq!(text.lines().next().unwrap(), format!("grouping: {grouping}"));
}

#[track_caller]
fn warns(expression: &str, phrases: &[&str]) {
    let explanation = Engine::new().shell().explain(expression).unwrap();
    let found: Vec<String> = explanation.findings().iter().map(ToString::to_string).collect();
    assert_eq!(found.len(), phrases.len(), "{found:?}");
    assert!(found.iter().zip(phrases).all(|(it, phrase)| it.contains(phrase)), "{found:?}");
}

#[test]
fn every_operation_is_parenthesised() {
    groups("-3 ** 2 ** x++", "(-3) ** (2 ** (x++))");
    groups("a = b += ((1)) ? 2 : 3, 4", "(a = (b += (1 ? 2 : 3))), 4");
    groups("max(1+2*3, (4, 5)) + v[i+1] + #s", "(max(1 + (2 * 3), (4, 5)) + v[i+1]) + #s");
}

#[test]
fn steps_come_in_order_with_their_types() {
    let ran = zlet(&["--explain", "y = x > 1 ? sqrt(x) / 4 : 0", "-v", "x=2+2"]);
    let expected = "\
grouping: y = ((x > 1) ? (sqrt(x) / 4) : 0)
  x        ->  4    integer
  4 > 1    ->  1    integer
  x        ->  4    integer
  sqrt(4)  ->  2.0  float
  2.0 / 4  ->  0.5  float
  y = 0.5  ->  0.5  new float
result:   0.5
";
    assert_eq!((ran.stdout.as_str(), ran.status), (expected, 0));
}

#[test]
fn options_and_expansions_are_honoured() {
    let ran = zlet(&["-o", "c_precedences", "-v", "n=2+3", "--explain", "1 << $n"]);
    assert!(ran.stdout.starts_with("expanded: 1 << 2+3\ngrouping: 1 << (2 + 3)\n"), "{ran:?}");
    assert!(ran.stdout.ends_with("result:   32\n"));
}

#[test]
fn an_error_follows_the_steps_that_led_to_it() {
    let ran = zlet(&["--explain", "1 / (2 - 2)"]);
    assert!(ran.stdout.contains("2 - 2  ->  0"));
    assert!(ran.stderr.starts_with("zlet: division by zero"));
    assert_eq!((ran.status, zlet(&["--explain", "1 +"]).status), (2, 2));
}

#[test]
fn traps_that_only_a_run_shows() {
    warns("2 ** 63", &["** overflowed"]);
    warns("9223372036854775807 + 1", &["+ overflowed"]);
    warns("1 << 64", &["one by 0"]);
    warns("7 / 2", &["dropped the remainder 1"]);
    warns("n = 0, n = 0.5", &["n is an integer"]);
    warns("1 && 0.5", &["write 0.5 != 0"]);
    warns("m = 0xff", &["m takes base 16"]);
    warns("total = 1, totl", &["did you mean total?"]);
    warns("8 / 2, 1 << 63, (-1) ** 999, n = 0, n = sqrt(4), 2.5 && 1, k++, 0 && 7 / 2", &[]);
}

#[test]
fn long_and_deep_expressions_fit_a_small_stack() {
    let explain = || {
        let long = format!("1{}", "+3/2".repeat(100_000));
        let deep = "(1+".repeat(1000) + "1" + &")".repeat(1000);
        for (expression, value) in [(long, 100_001), (deep, 1001)] {
            let explanation = Engine::new().shell().explain(&expression).unwrap();
            assert_eq!(explanation.result().unwrap().number().to_i64(), value);
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(explain).unwrap().join().unwrap();
}

#[test]
fn traps_that_the_text_shows() {
    warns("2^10", &["write 2 ** 10"]);
    warns("100*1.05^10", &["write 1.05 ** 10"]);
    warns("-3**2", &["write -(3 ** 2)"]);
    warns("200*5% + 1", &["% is not a percentage"]);
    warns("9223372036854775808", &["above the largest integer"]);
    warns("$19.99*2", &["write 19.99"]);
    warns("1,234,567", &["234,567"]);
    warns("0xff ^ 0x0f", &[]);
    assert!(!zlet(&["-v", "x=-3", "--explain", "$x**2"]).stdout.contains("warning"));
    assert!(
        !zlet(&["-v", "a=1.5", "-v", "b=2", "--explain", "a / b * 100"]).stdout.contains("warning")
    );
}

#[test]
fn traps_have_their_names_and_can_be_allowed() {
    assert!(zlet(&["--explain", "7 / 2"]).stdout.contains("remainder 1 [dropped-remainder]\n"));
    assert!(
        !zlet(&["--explain", "7 / 2", "--allow", "dropped-remainder"]).stdout.contains("warning")
    );
}
