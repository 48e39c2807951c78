//! zsh's patterns, matched against text.
//!
//! Most patterns in scripts are one literal or class, perhaps between stars, and string searches
//! answer those. The rest run on an automaton, which never backtracks.

mod automaton;
mod class;
mod parser;
mod regex;
mod simple;

use std::ops::Range;

use crate::error::Result;
use crate::limits::Limits;
use automaton::{Automaton, Goal};
pub(crate) use regex::{Captures, Regex};
use simple::Simple;

#[derive(Debug)]
pub(crate) struct Pattern(Strategy);

#[derive(Debug)]
enum Strategy {
    Simple(Simple),
    General(Automaton),
}

/// Matching fails only when it would take unreasonably long.
impl Pattern {
    /// Compiles `source`, in which a backslash makes the next character literal.
    /// `extended` is the option `extended_glob`.
    pub(crate) fn new(source: &str, extended: bool, limits: &Limits) -> Result<Pattern> {
        if let Some(simple) = Simple::from_plain_source(source) {
            return Ok(Pattern(Strategy::Simple(simple)));
        }
        let tree = parser::parse(source, extended, limits)?;
        Ok(Pattern(match Simple::from_tree(&tree) {
            Some(simple) => Strategy::Simple(simple),
            None => Strategy::General(Automaton::new(tree, limits)?),
        }))
    }

    /// Whether the whole of `text` matches.
    pub(crate) fn matches(&self, text: &str) -> Result<bool> {
        match &self.0 {
            Strategy::Simple(simple) => Ok(simple.matches(text)),
            Strategy::General(general) => {
                Ok(general.prefix(text, Goal::Longest)? == Some(text.len()))
            }
        }
    }

    /// The end of the match that `${x#p}` removes, or with `longest`, `${x##p}`.
    ///
    /// zsh's longest match is the first that backtracking would find: repetition is greedy, but
    /// `(a|ab)` takes only the `a` of `ab`.
    pub(crate) fn prefix(&self, text: &str, longest: bool) -> Result<Option<usize>> {
        match &self.0 {
            Strategy::Simple(simple) => Ok(simple.prefix(text, longest)),
            Strategy::General(general) => {
                general.prefix(text, if longest { Goal::Preferred } else { Goal::Shortest })
            }
        }
    }

    /// The start of the match that `${x%p}` removes, or with `longest`, `${x%%p}`.
    pub(crate) fn suffix(&self, text: &str, longest: bool) -> Result<Option<usize>> {
        match &self.0 {
            Strategy::Simple(simple) => Ok(simple.suffix(text, longest)),
            Strategy::General(general) => {
                general.suffix(text, if longest { Goal::Longest } else { Goal::Shortest })
            }
        }
    }

    /// The leftmost match at or after byte `from`, longest in the sense of [`Self::prefix`].
    /// It may be empty.
    pub(crate) fn find(&self, text: &str, from: usize) -> Result<Option<Range<usize>>> {
        match &self.0 {
            _ if !text.is_char_boundary(from) => Ok(None),
            Strategy::Simple(simple) => {
                Ok(simple.find(&text[from..]).map(|found| from + found.start..from + found.end))
            }
            Strategy::General(general) => general.find(text, from),
        }
    }
}

/// Appends a pattern that matches only `literal`. It may also stand inside brackets.
pub(crate) fn quote(out: &mut String, literal: &str) {
    for c in literal.chars() {
        if is_special(c) || matches!(c, ']' | '>' | '-' | '!') {
            out.push('\\');
        }
        out.push(c);
    }
}

/// Whether `c` can start anything but a literal.
fn is_special(c: char) -> bool {
    matches!(c, '\\' | '*' | '?' | '[' | '<' | '(' | '|' | ')' | '#' | '^' | '~')
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorKind;

    fn compile(source: &str) -> Result<Pattern> {
        Pattern::new(source, true, &Limits::default())
    }

    #[track_caller]
    fn check(source: &str, matching: &[&str], others: &[&str]) {
        let pattern = compile(source).unwrap();
        for text in matching.iter().chain(others) {
            assert_eq!(pattern.matches(text).unwrap(), matching.contains(text), "{text}");
        }
    }

    #[test]
    fn brackets() {
        check("[]a-c-e]", &["]", "b", "-", "e"], &["d"]);
        check("[!]", &["!", "é"], &[""]);
        check(r"[a\-c]", &["-"], &["b", "\\"]);
        check("*[^[:digit:]]*", &["1é2"], &["12", ""]);
    }

    #[test]
    fn number_ranges() {
        check("<->", &["0", "99999999999999999999999"], &["", "-1"]);
        check("<8-255>", &["8", "0099", "255"], &["7", "256", "1000"]);
        check("<15->", &["15", "100", "99999999999999999999999"], &["014"]);
        check("<1-5>*", &["10"], &["60"]);
        check("<5>", &["<5>"], &["5"]);
    }

    #[test]
    fn extended_operators() {
        check("a^b", &["a", "abb"], &["ab"]);
        check("[a-z]##~if~fi|0", &["iff", "0"], &["if", "fi", ""]);
        check("(ab)(#c2,3)", &["abab", "ababab"], &["ab", "abababab"]);
        check("(#i)é[a-c]|x", &["Éa", "x"], &["éA", "X"]);
        check("a~", &["a~"], &["a"]);
        assert!(Pattern::new("^a#", false, &Limits::default()).unwrap().matches("^a#").unwrap());
    }

    #[test]
    fn bad_and_unsupported_patterns() {
        for source in ["[a", "(a", "a)", "#", "*#", "a###", "(#c2)", "(#z)", "(#si)"] {
            assert_eq!(compile(source).unwrap_err().to_string(), format!("bad pattern: {source}"));
        }
        assert_eq!(compile("(#b)(a)").unwrap_err().kind(), ErrorKind::Unsupported);
    }

    #[test]
    fn parts_of_a_text() {
        let pattern = compile("b*c|x").unwrap();
        assert_eq!(pattern.prefix("bcbcd", false).unwrap(), Some(2));
        assert_eq!(pattern.prefix("bcbcd", true).unwrap(), Some(4));
        assert_eq!(pattern.suffix("abcbc", false).unwrap(), Some(3));
        assert_eq!(pattern.suffix("abcbc", true).unwrap(), Some(1));
        assert_eq!(pattern.find("xbxcd", 1).unwrap(), Some(1..4));
        assert_eq!(compile("(#s)a").unwrap().find("aa", 1).unwrap(), None);
    }

    #[test]
    fn the_first_alternative_wins_over_a_longer_one() {
        assert_eq!(compile("(a|ab)").unwrap().prefix("ab", true).unwrap(), Some(1));
    }

    #[test]
    fn long_texts_take_linear_time() {
        let text = "a".repeat(100_000);
        for source in ["(a#)#b", "a*a*a*a*b", "(a|aa)##b"] {
            let pattern = compile(source).unwrap();
            assert_eq!(pattern.find(&text, 0).unwrap(), None);
            assert_eq!(pattern.suffix(&text, true).unwrap(), None);
        }
    }

    #[test]
    fn size_is_limited() {
        let nested = |depth| format!("{}a{}", "(^".repeat(depth), ")".repeat(depth));
        check(&nested(1000), &[], &[""]);
        for source in [&nested(200_000), "(()(#c99999))(#c99999)"] {
            assert!(compile(source).unwrap_err().is_fatal());
        }
    }

    proptest::proptest! {
        #[test]
        fn quoted_text_matches_itself(text in "[ -~é]{0,8}") {
            let mut source = String::new();
            quote(&mut source, &text);
            check(&source, &[&text], &[&format!("{text}a")]);
        }
    }
}
