//! Where arithmetic is found, what is left alone, and how a finding is silenced.

use zlet::{ErrorKind, Limit, Trap};

use super::{are_quiet, draws, lint, traps_in};

#[test]
fn arithmetic_is_found_wherever_it_is() {
    for script in [
        "let x=2^8",
        "builtin let 'x = 2^8'",
        "[[ $x -eq 2^8 ]]",
        "integer x=2^8",
        "typeset -F x; x=2^8",
        "print $[2^8]",
        "print ${a[2^8]} ",
        "a[2^8]=x",
        "a=([2^8]=x)",
        "print ${s:0:2^8}",
        "print ${(l:2^8:)s}",
        "print \"${x:-$(print `print $((2^8))`)}\"",
        "cat <<END\n$(( 2^8 ))\nEND",
        "repeat 2^8 true",
        "ls | head -$(( 2^8 )) &",
        "diff <(seq $(( 2^8 ))) file",
        "sort > out.$(( 2^8 ))",
        "[[ -f $(( 2^8 )) ]]",
        "{ true } always { let 2^8 }",
        "select x in *(.); do (( 2^8 )); done",
        "print ${a[(r)x,2^8]}",
        "f() { return 2^8 }",
        "case $x in $((2^8))) ;; esac",
    ] {
        let found = lint(script);
        assert_eq!(traps_in(script), [Some(Trap::CaretAsPower)], "{script}");
        assert_eq!(&script[found[0].span()], "^", "{script}");
    }
    are_quiet(&[
        "print '$(( 2^8 ))' # $(( 2^8 ))\ncat <<'END'\n$(( 2^8 ))\nEND",
        "typeset -A h; h[2^8]=x",
    ]);
}

#[test]
fn patterns_and_keys_are_not_arithmetic() {
    are_quiet(&[
        "a=(x); (( a[(I)-n|--dry-run] || words[(r)2^8] || opts[-a|b-c] )); print $opts[-x|a-b]",
    ]);
}

#[test]
fn what_follows_the_end_of_a_script_need_not_be_shell() {
    are_quiet(&["#!/bin/sh\nexec python3 \"$0\"\nprint(1)", "tail +3 $0 | tar x\nexit\n)))"]);
    assert_eq!(traps_in("exec >log\nfalse && exit\n)))"), [None]);
}

#[test]
fn places_survive_escapes() {
    assert_eq!(lint("(( a + \\\n  b + \\\n  010 ))")[0].line_and_column(), (3, 3));
    let script = "print é; x=`print \\$é \\$(( 2^8 ))`";
    assert_eq!(lint(script)[0].span(), 12..script.len());
}

#[test]
fn what_zlet_would_not_run_draws_nothing() {
    are_quiet(&[
        "ls *(.) | wc -l > $f; [ -f $f ] < $f; setopt nonsense; zmodload zsh/net/tcp; print -P %~; (( f(1, 2) ))",
    ]);
}

#[test]
fn it_says_when_it_cannot_read_on() {
    let found = lint("(( 2^8 ))\nfi\n(( 2^8 ))");
    assert_eq!(found.len(), 2);
    assert!(found[1].render().starts_with("zlet:2:1: error: cannot read on: "), "{found:?}");
}

#[test]
fn a_comment_allows_a_line() {
    are_quiet(&[
        "(( 2^8 )) # zlet: allow caret-as-power",
        "true\n  # zlet: allow leading-zero, caret-as-power -- as agreed\n\n# more\n(( 2^8 + 010 ))",
        "true\n#zlet:allow caret-as-power\n(( 1 +\n 2^8 ))",
        "true\n# zlet: allow caret-as-power\nprint \\\n $(( 2^8 ))",
    ]);
    draws(
        Trap::CaretAsPower,
        &[
            "(( 2^8 )) # zlet: allow caret-as-power\n(( 2^8 ))",
            "true\n# zlet: allow caret-as-power\n(( 2^8 ))\n(( 2^8 ))",
            "(( 2^8 + 010 )) # zlet: allow leading-zero",
            "print $(( 2^8 )) '# zlet: allow caret-as-power '",
            "cat <<END\n# zlet: allow caret-as-power\nEND\n(( 2^8 ))",
        ],
    );
}

#[test]
fn a_comment_above_all_code_allows_the_file() {
    are_quiet(&[
        "#!/bin/zsh\n# Masks.\n\n# zlet: allow caret-as-power\ntrue\n(( 2^8 ))\n(( 2^9 ))",
    ]);
}

#[test]
fn a_misspelt_name_in_a_comment_is_an_error() {
    let found = lint("true # zlet: allow overflow leading-zeros");
    assert_eq!(found[0].to_string(), "no such trap: leading-zeros; did you mean leading-zero?");
    assert_eq!(found[0].line_and_column(), (1, 29));
}

#[test]
fn the_number_of_findings_has_a_limit() {
    assert_eq!(traps_in(&"(( 010 ))\n".repeat(1000)), [Some(Trap::LeadingZero); 1000]);
    let found = lint(&"(( 010 ))\n".repeat(20_000));
    assert_eq!((found.len(), found[1000].trap()), (1001, None));
    assert_eq!(found[1000].line_and_column(), (1001, 4));
}

#[test]
fn long_and_deep_scripts_fit_a_small_stack() {
    let run = || {
        let nested = |open: &str, close: &str| open.repeat(1000) + "1" + &close.repeat(1000);
        for link in ["^x", "/x*y", ",x=1", "%x", "+a$x", "$x"] {
            are_quiet(&[&format!("(( x{} ))", link.repeat(100_000))]);
        }
        are_quiet(&[&format!("echo {}", nested("$(( ", " ))")), &nested("$(echo ", ")")]);
        let too_deep = lint(&format!("let '{}'", "(".repeat(200_000)));
        assert_eq!(too_deep[0].error_kind(), Some(ErrorKind::Limit(Limit::Nesting)));
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap();
}
