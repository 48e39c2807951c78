//! The m4, Inferno and troff dialects, through the public API.

#![cfg(feature = "dialects")]

mod inferno;
mod limits;
mod m4;
mod mpeval;
mod troff;

use zlet::{Calculator, Dialect, Setting};

fn calculator(dialect: Dialect, settings: &[(Setting, &str)]) -> Calculator {
    let mut calculator = Calculator::new(dialect);
    for &(setting, value) in settings {
        calculator.set(setting, value).unwrap();
    }
    calculator
}

trait Expect {
    /// Each text prints as given, with no warning.
    fn prints(&mut self, cases: &[(&str, &str)]);
    /// Each text fails with a message that holds the phrase, and with a place.
    fn refuses(&mut self, phrase: &str, texts: &[&str]);
    /// The text prints as given, with one warning that holds the phrase.
    fn warns(&mut self, text: &str, printed: &str, phrase: &str);
    /// The text fails, and the caret is under the part that starts at byte `start`.
    fn blames(&mut self, text: &str, start: usize, part: &str);
}

impl Expect for Calculator {
    #[track_caller]
    fn prints(&mut self, cases: &[(&str, &str)]) {
        for &(text, printed) in cases {
            let answer = self.eval(text).unwrap_or_else(|error| panic!("{}", error.render()));
            assert_eq!(answer.to_string(), printed, "{text}");
            assert!(answer.warnings().is_empty(), "{text}: {answer:?}");
        }
    }

    #[track_caller]
    fn refuses(&mut self, phrase: &str, texts: &[&str]) {
        for text in texts {
            let error = self.eval(text).expect_err(text);
            assert!(error.to_string().contains(phrase), "{text}: {error}");
            assert!(error.span().is_some(), "{text}: no place");
        }
    }

    #[track_caller]
    fn warns(&mut self, text: &str, printed: &str, phrase: &str) {
        let answer = self.eval(text).unwrap();
        assert_eq!(answer.to_string(), printed, "{text}");
        let [warning] = answer.warnings() else { panic!("{text}: {answer:?}") };
        assert!(warning.to_string().contains(phrase), "{text}: {warning}");
        assert!(warning.render().contains('^'), "{text}: no caret");
    }

    #[track_caller]
    fn blames(&mut self, text: &str, start: usize, part: &str) {
        let span = self.eval(text).expect_err(text).span().unwrap();
        assert_eq!((span.start, &text[span]), (start, part), "{text}");
    }
}

#[test]
fn calculators_and_answers_can_cross_threads() {
    fn assert_shareable<T: Send + Sync>() {}
    assert_shareable::<Calculator>();
    assert_shareable::<zlet::Answer>();
}

#[test]
fn a_setting_of_another_dialect_is_refused() {
    assert!(Calculator::new(Dialect::M4).set(Setting::Device, "ps").is_err());
    assert!(Calculator::new(Dialect::Expr).set(Setting::Width, "3").is_err());
    assert!(Calculator::new(Dialect::Troff).set(Setting::Radix, "16").is_err());
    assert!(Calculator::new(Dialect::Mpeval).set_register("a", "1").is_err());
}

#[test]
fn a_look_alike_character_draws_advice_in_every_dialect() {
    for dialect in Dialect::all() {
        let error = Calculator::new(dialect).eval("\u{2212}1").unwrap_err();
        assert!(error.render().contains("type - instead"), "{}", error.render());
    }
}
