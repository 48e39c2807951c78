//! The tests of `[[ ]]`, and matching against patterns.

use std::sync::Arc;

use super::ast::Test;
use super::source::Source;
use super::word::{PartKind, PatternWord};
use super::{Interpreter, Memo};
use crate::error::{Result, Span};
use crate::number::Binary;
use crate::options::ZshOption;
use crate::pattern::{self, Captures, Pattern, Regex};
use crate::store::{Scalar, View};
use crate::syntax::Hints;
use crate::text;
use crate::vm::Selector;

/// The operator that `-lt` and its kin stand for.
pub(super) fn comparison_named(name: &str) -> Option<Binary> {
    Some(match name {
        "-eq" => Binary::Equal,
        "-ne" => Binary::NotEqual,
        "-lt" => Binary::Less,
        "-le" => Binary::LessOrEqual,
        "-gt" => Binary::Greater,
        "-ge" => Binary::GreaterOrEqual,
        _ => return None,
    })
}

pub(super) fn is_file_test(operator: &str) -> bool {
    matches!(operator, "-nt" | "-ot" | "-ef")
        || matches!(operator.as_bytes(), [b'-', letter] if b"abcdefghkprsuwxLOGSN".contains(letter))
}

impl Interpreter<'_> {
    pub(super) fn test(&mut self, test: &Test, source: &Source, span: Span) -> Result<bool> {
        match test {
            Test::NotEmpty(word) => Ok(!self.expand_scalar(word)?.is_empty()),
            Test::IsSet(word) => {
                self.expand_scalar(word).and_then(|name| self.is_set(&name.text()))
            }
            Test::IsTerminal(word) => {
                self.expand_scalar(word).map(|descriptor| self.is_terminal(&descriptor))
            }
            Test::Option(word) => {
                let name = self.expand_scalar(word)?;
                self.option_is_on(&name.text())
                    .or_else(|error| self.complain(error, 1, source, span).map(|()| false))
            }
            Test::Matches(left, pattern) => {
                self.expand_scalar(left).and_then(|left| self.matches(pattern, &left))
            }
            Test::Regex(left, right) => {
                let (subject, written) = (self.expand_scalar(left)?, self.expand_scalar(right)?);
                let limits = *self.core.limits();
                match self
                    .outside
                    .state
                    .regexes
                    .get_or_make(&written, |written| Regex::new(written, &limits))
                {
                    Ok(regex) => self.match_regex(&regex, &subject.text()),
                    Err(error) => self.complain(error, 1, source, right.span).map(|()| false),
                }
            }
            Test::Other(_) => Ok(false),
            Test::Before(left, right) => {
                Ok(self.expand_scalar(left)?.text() < self.expand_scalar(right)?.text())
            }
            Test::Compare(comparison, left, right) => {
                let (a, b) = (self.expand_scalar(left)?, self.expand_scalar(right)?);
                let a = self.evaluate_word(&a).map_err(|error| error.at(left.span))?.number;
                let b = self.evaluate_word(&b).map_err(|error| error.at(right.span))?.number;
                Ok(comparison.apply(a, b)?.is_true())
            }
        }
    }

    /// `-v name` or `-v name[subscript]`.
    pub(super) fn is_set(&mut self, name: &str) -> Result<bool> {
        if !name.starts_with(text::is_name_char) {
            return Ok(false);
        }
        let (slot, selector) = self.reference(name)?;
        Ok(match (self.core.store.view(slot), selector) {
            (View::Unset, _) => false,
            (View::Array(array), Some(Selector::Index(index))) => {
                !index.elements(array.len()).is_empty()
            }
            (View::Table(table), Some(Selector::Key(key))) => table.get(&key).is_some(),
            _ => true,
        })
    }

    fn match_regex(&mut self, regex: &Regex, subject: &str) -> Result<bool> {
        let Some(groups): Option<Captures> = regex.captures(subject)? else { return Ok(false) };
        let texts: Vec<Scalar> =
            groups.iter().map(|group| subject[group.clone().unwrap_or_default()].into()).collect();
        if self.core.options.has(ZshOption::BashRematch) {
            let slot = self.core.store.slot("BASH_REMATCH");
            return self.assign_list(slot, texts).map(|()| true);
        }
        let origin = i64::from(!self.core.options.has(ZshOption::KshArrays));
        let position = |byte: usize| subject[..byte].chars().count() as i64 + origin;
        let starts = groups
            .iter()
            .map(|group| Scalar::Integer(group.as_ref().map_or(-1, |group| position(group.start))));
        let ends = groups.iter().map(|group| {
            Scalar::Integer(group.as_ref().map_or(-1, |group| position(group.end) - 1))
        });
        for (whole, parts, mut values) in [
            ("MATCH", "match", texts),
            ("MBEGIN", "mbegin", starts.collect()),
            ("MEND", "mend", ends.collect()),
        ] {
            let slot = self.core.store.slot(whole);
            match values.remove(0) {
                Scalar::Integer(n) if whole != "MATCH" => {
                    _ = self.assign_number(slot, n.into(), Hints::default())?;
                }
                value => self.assign(slot, value)?,
            }
            if !values.is_empty() {
                let slot = self.core.store.slot(parts);
                self.core.store.set_array(slot, values)?;
            }
        }
        Ok(true)
    }

    #[inline]
    pub(super) fn matches(&mut self, pattern: &PatternWord, subject: &Scalar) -> Result<bool> {
        if pattern.is_plain {
            return Ok(self.expand_scalar(&pattern.word)? == *subject);
        }
        self.pattern(pattern)?.matches(&subject.text())
    }

    /// Expands and compiles a pattern. Only unquoted literal text and `${~name}` are special in it.
    pub(super) fn pattern(&mut self, pattern: &PatternWord) -> Result<Arc<Pattern>> {
        let extended = self.core.options.has(ZshOption::ExtendedGlob);
        let known = &pattern.compiled[usize::from(extended)];
        if let Some(compiled) = known.get() {
            return Ok(compiled.clone());
        }
        let mut written = String::new();
        for part in &pattern.word.parts {
            let is_special = match &part.kind {
                PartKind::Text(_) => true,
                PartKind::Parameter(parameter) => parameter.has('~'),
                _ => false,
            };
            match self.expand_part_as_scalar(part)? {
                value if is_special && !part.quoted => value.write(&mut written),
                value => pattern::quote(&mut written, &value.text()),
            }
        }
        let limits = *self.core.limits();
        let patterns: &mut Memo<Pattern> = &mut self.outside.state.patterns[usize::from(extended)];
        let compiled = patterns
            .get_or_make(&written.into(), |written| Pattern::new(written, extended, &limits));
        let compiled = compiled.map_err(|error| error.at(pattern.word.span))?;
        if pattern.word.expansions().next().is_none() {
            known.get_or_init(|| compiled.clone());
        }
        Ok(compiled)
    }
}
