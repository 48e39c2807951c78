//! `:plot` on any terminal. Its pictures are in the book and in `transcripts/plot.txt`.

use std::path::Path;

use super::{at_home, common};

/// The lines that the last input is answered with.
fn plot(environment: &[(&str, &str)], input: &str) -> Vec<String> {
    let mut command = at_home(Path::new("."), &["--repl"]);
    command.envs(environment.iter().copied());
    let shown = common::run(command, input).stdout;
    let (_, last) = shown.rsplit_once("zlet> ").unwrap();
    last.lines().skip(1).map(str::to_owned).collect()
}

fn top_label(input: &str) -> f64 {
    plot(&[], input)[0].split_whitespace().next().unwrap().parse().unwrap()
}

#[test]
fn braille_is_for_a_utf_8_locale() {
    let is_ascii = |locale| plot(locale, ":plot sin(x)").concat().is_ascii();
    assert!(!is_ascii(&[("LANG", "en_GB.UTF-8")]) && !is_ascii(&[("LC_CTYPE", "C.utf8")]));
    assert!(is_ascii(&[("LANG", "de_DE.ISO-8859-1")]));
    assert!(is_ascii(&[("LANG", "en_GB.UTF-8"), ("LC_ALL", "C")]));
}

#[test]
fn a_plot_fits_the_terminal_or_says_what_it_needs() {
    for columns in [12, 13, 20, 41, 80, 500] {
        for locale in ["C", "C.UTF-8"] {
            let size = [("COLUMNS", &*columns.to_string()), ("LINES", "12"), ("LANG", locale)];
            let lines = plot(&size, ":plot sin(x)");
            assert_eq!(lines.len(), 9, "{lines:#?}");
            assert!(lines.iter().all(|line| line.chars().count() < columns), "{lines:#?}");
            assert!(lines[8].contains("-10 ") && lines[8].ends_with(" 10"), "{lines:#?}");
        }
    }
    let refusal = "error: the terminal is too narrow: this plot needs 12 columns";
    assert_eq!(plot(&[("COLUMNS", "11")], ":plot sin(x)"), [refusal]);
}

#[test]
fn a_pole_runs_off_the_scale_but_a_spike_does_not() {
    for pole in [":plot tan(x)", ":plot tan(x) -PI PI", ":plot 1/x", ":plot 1/(x-0.01)**2"] {
        assert!(top_label(pole) < 30.0, "{pole}");
        assert_eq!(plot(&[], pole).last().unwrap(), "the curve runs off the scale");
    }
    assert_eq!(top_label(":plot exp(-100*x*x)"), 1.0);
    assert_eq!(top_label(":plot exp(x)"), 22026.0);
    assert_eq!(top_label("a=({1..50000}); a[777]=90000\n:plot a"), 90000.0);
}

#[test]
fn the_last_two_words_are_a_range_only_if_they_can_be() {
    assert_eq!(top_label(":plot x -2 -1"), -1.0);
    assert_eq!(top_label(":plot x - 2 - 1"), 7.0);
    assert_eq!(top_label(":plot x * -2 -1"), 19.0);
    assert_eq!(top_label(":plot x**2 -2*x +1"), 121.0);
    assert_eq!(top_label("3\n:plot ${x} * $1 0 $1"), 9.0);
    assert_eq!(top_label("a=(9 1 2 3 9)\n:plot a[@] 2 4"), 3.0);
}

#[test]
fn extreme_values_are_drawn() {
    assert_eq!(top_label(":plot x -1e308 1e308"), 1e308);
    assert_eq!(top_label(":plot x 0 5e-324"), 5e-324);
    assert_eq!(top_label(":plot 1e300"), 1.5e300);
    assert_eq!(top_label("a=(5)\n:plot a"), 6.0);
}

#[test]
fn no_variable_changes() {
    let input = "readonly x=text; n=1\n:plot n++ * x, fresh = 1\necho $x $n ${+fresh} $#";
    assert_eq!(plot(&[], input), ["text 1 0 0"]);
}

#[test]
fn a_name_that_comes_twice_draws_one_hint() {
    let shown = super::session(std::path::Path::new("."), &[], ":plot t*t\n");
    assert_eq!(shown.matches("hint: ").count(), 1, "{shown}");
}
