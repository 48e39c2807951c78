//! Traps that the text of an expression does not show without its values.

use super::common::zlet;
use super::{assert_warns, traps};

#[test]
fn a_float_beside_a_caret_is_a_power() {
    for expression in ["b^n", "$b^$n", "b^10", "(1+r)^10", "100*(1+r)^n", "n^b", "b^2", "$b^2"] {
        let script = format!("repeat 2 echo $(( {expression} ))");
        for how in [&[expression][..], &["-c", &script]] {
            let arguments = [&["-v", "b=1.05", "-v", "n=10", "-v", "r=.05"], how].concat();
            assert_warns(&[&["--warn"], &arguments[..]].concat(), &["caret-as-power"]);
            assert_eq!(zlet(&[&["--strict"], &arguments[..]].concat()).stdout, "");
        }
    }
    assert_warns(&["--warn", "-c", "float b=1.05; n=10; echo $(( b^n ))"], &["caret-as-power"]);
    assert_warns(&["--warn", "-o", "force_float", "-v", "a=5", "-v", "b=9", "a ^ b"], &[]);
    assert_eq!(traps(&zlet(&["-v", "b=1.05", "--explain", "b^9"]).stdout), ["caret-as-power"]);
    assert!(zlet(&["--warn", "-v", "b=3", "2 * b^b"]).stderr.contains("write ** if"));
}

#[test]
fn text_that_is_compared_as_a_number_draws_one_warning() {
    for test in
        [r#"(( a == "no" ))"#, r#"(( "no" != $a ))"#, "(( a == yes ))", r#"[[ $a -eq "no" ]]"#]
    {
        let script = format!("a=yes; {test} && echo same");
        assert_warns(&["--warn", "-c", &script], &["text-as-number"]);
        let ran = zlet(&["--deny", "text-as-number", "-c", &script]);
        assert_eq!((ran.stdout.as_str(), ran.status), ("", 1), "{test}");
    }
    assert_warns(&["--warn", "-c", r#"a=1 no=0; (( a == "no" || "$a" == 1 ))"#], &[]);
}

#[test]
fn a_division_before_a_product_is_a_trap_if_it_is_of_integers() {
    for quotient in ["a / b", "$a / $b", "(a + 1) / $1"] {
        let run = |a| format!("a={a} b=5; set 5; repeat 2 echo $(( {quotient} * 100 ))");
        assert_warns(&["--warn", "-c", &run("3")], &["divide-before-multiply"]);
        assert_eq!(zlet(&["--deny", "divide-before-multiply", "-c", &run("3")]).status, 1);
        assert_warns(&["--warn", "-c", &run("3.")], &[]);
    }
    for sound in ["$a. / b * 100", "a / $b.0 * 100", "f / b * 100", "a / 8 * 8"] {
        assert_warns(&["--warn", "-c", &format!("a=3 b=4; float f=3; echo $(( {sound} ))")], &[]);
    }
}

#[test]
fn a_fraction_from_text_is_missed_by_any_assignment_to_an_undeclared_integer() {
    for command in ["(( v = n )); (( t += v ))", "(( v = n > v ? n : v ))", "(( v = $n * 3 ))"] {
        let script = format!("for n in 10 12.5 .75; do {command}; done");
        assert_warns(&["-c", &script], &["unset-total"]);
        assert_warns(&["-c", &format!("integer v; {script}")], &[]);
    }
}

#[test]
fn the_largest_integer_may_be_made_by_a_shift() {
    for expression in ["(1<<63)-1", "(1 << n) - 1", "(1 << $n) - 1"] {
        for how in [&[expression][..], &["-c", &format!("echo $(( {expression} ))")]] {
            let ran = zlet(&[&["--strict", "-v", "n=63"], how].concat());
            assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), ("9223372036854775807\n", ""));
        }
    }
    assert_eq!(traps(&zlet(&["--explain", "(1<<63)-1"]).stdout), [""; 0]);
    assert_warns(&["--warn", "-v", "n=-9223372036854775807", "n - 1 - 1"], &["overflow"]);
}

#[test]
fn an_unset_pi_draws_its_hint_without_a_terminal() {
    let ran = assert_warns(&["2*pi", "other"], &["unset-variable"]);
    assert!(ran.stderr.contains("help: write PI for"), "{ran:?}");
    assert_warns(&["--allow", "unset-variable", "pi"], &[]);
    assert_warns(&["${pi:-3}", "pi = 3", "pi / 2"], &[]);
}
