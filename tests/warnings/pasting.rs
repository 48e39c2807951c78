//! Data that has been pasted into a call, a formula or a line, and advice on what pasting broke.

use super::common::{zlet, zlet_with_input};
use super::{MISREAD, assert_warns, traps};

#[test]
fn an_exponent_or_a_blank_does_not_hide_a_comma() {
    for text in ["1,23E+11", "1,5e3", "-1,5e-3", "1, 234", "1, 234, 567.50", "1,5E+3+2"] {
        assert_warns(&["-v", &format!("n={text}"), "n", "$n"], &[MISREAD, MISREAD]);
    }
}

#[test]
fn only_a_function_that_expects_a_list_is_spared_commas() {
    for call in ["round($x)", "log($x)", "atan( $x )", "sqrt($x)"] {
        let ran = assert_warns(&["-c", &format!("x=2,5; echo $(( {call} ))")], &[MISREAD]);
        assert!(
            ran.stderr.contains("x is `2,5', but its commas make several arguments"),
            "{ran:?}"
        );
    }
    assert_warns(&["-v", "x=2,5", "max($x)", "gcd($x)", "hypot($x)"], &[]);
}

#[test]
fn strict_takes_a_list_only_where_one_number_cannot_be_meant() {
    assert_eq!(traps(&zlet(&["--strict", "-v", "x=1,234", "max($x)"]).stderr), [MISREAD]);
    let ran = zlet(&["--strict", "-c", "x=3,4 a=(1 234); echo $(( hypot($x) + max(${(j:,:)a}) ))"]);
    assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), ("239.\n", ""));
}

#[test]
fn commas_are_noticed_in_code_that_a_script_makes() {
    for command in
        [r#"eval "(( z = $x * 2 ))""#, r#"e="$x * 2"; (( e ))"#, r#"e="z = ($x + 1)"; (( $e ))"#]
    {
        assert_warns(&["-c", &format!("x=1,234; repeat 2 {{ {command} }}")], &[MISREAD]);
    }
    for command in [
        r#"eval "(( 1 )); y=$x""#,
        r#"eval "(( max($x) ))""#,
        r#"e="2 * max(1 + $x)"; (( e ))"#,
        "e='n=5,3*n'; (( e ))",
    ] {
        assert_warns(&["-c", &format!("x=1,234; {command}")], &[]);
    }
}

#[test]
fn commas_are_noticed_in_a_column_that_is_joined_into_an_expression() {
    for line in ["1,234+5", "5+2,5", "1.234,5+NULL+1", "1,23E+11+5", "\"1,234\"+5", "1,234"] {
        assert_eq!(traps(&zlet_with_input(&[], line).stderr), [MISREAD], "{line}");
        assert_warns(&[line], &[MISREAD]);
    }
    assert_warns(&["1+2+3", "max(1,234)", "i=1,j=2", "3/8/24", "(42)+1"], &[]);
    assert_warns(&["--warn", "1,234+5"], &["decimal-comma"]);
    assert_eq!(zlet(&["--warn", "--deny", MISREAD, "1,234+5"]).status, 2);
}

#[test]
fn an_amount_is_told_to_drop_its_dollar() {
    assert!(zlet(&["$5 * 2"]).stderr.ends_with("for an amount, write 5\n"));
    assert_warns(&["--warn", "$5 + 2"], &["dollar-amount"]);
    assert!(!zlet(&["--warn", "-c", "echo $(( $1 * 2 ))"]).stderr.contains("amount"));
}

#[test]
fn an_array_that_was_joined_is_told_how_to_be_passed() {
    let errors = |call| zlet(&["-c", &format!("a=(1 2) b=('1 +'); echo $(( {call} ))")]).stderr;
    for call in ["sum(a)", "sum($a)", "sum($a[@])", "1 + sum(abs(1), ${a[*]})"] {
        assert!(errors(call).ends_with("write sum(a[@])\n"), "{}", errors(call));
    }
    for call in ["sqrt(a)", "sum(b[@])", "sum(1) + a"] {
        assert!(!errors(call).contains("help:"), "{}", errors(call));
    }
}
