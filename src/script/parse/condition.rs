//! `[[ ]]`.
//!
//! ```text
//! any  = all { "||" all }
//! all  = term { "&&" term }
//! term = "!" term | "(" any ")" | "-n" word | word [ operator word ]
//! ```

use std::sync::Arc;

use super::Parser;
use super::word::Place;
use crate::error::{Error, Result};
use crate::script::ast::{CommandKind, Condition, Conditions, Test};
use crate::script::condition::{comparison_named, is_file_test};
use crate::script::word::Word;

impl Parser<'_> {
    pub(super) fn double_brackets(&mut self, start: usize) -> Result<CommandKind> {
        let condition = self.any()?;
        self.expect("]]", start).map(|()| CommandKind::Condition(condition))
    }

    fn any(&mut self) -> Result<Condition> {
        self.joined("||", Condition::Any, |this| this.joined("&&", Condition::All, Self::term))
    }

    fn joined(
        &mut self,
        joint: &str,
        join: fn(Conditions) -> Condition,
        read: fn(&mut Self) -> Result<Condition>,
    ) -> Result<Condition> {
        let mut terms = Vec::new();
        loop {
            self.skip_lines()?;
            let term = self.deeper(read)?;
            self.skip_lines()?;
            let more = self.eat(joint);
            if terms.is_empty() && !more {
                return Ok(term);
            }
            terms.push(term);
            if !more {
                return Ok(join(Conditions(terms)));
            }
        }
    }

    fn term(&mut self) -> Result<Condition> {
        let start = self.at;
        if self.eat_keyword("!") {
            self.skip_lines()?;
            return self.deeper(Self::term).map(not);
        }
        if self.eat("(") {
            let inner = self.any()?;
            return self.expect(")", start).map(|()| inner);
        }
        let first = self.bare_word();
        let left = self.operand(Place::Scalar)?;
        let operator = self
            .rest()
            .get(..1)
            .filter(|&sign| sign == "<" || sign == ">")
            .unwrap_or(self.bare_word());
        if self.at_end_of_term() {
            return Ok(test(Test::NotEmpty(left)));
        }
        if is_file_test(operator) && operator.len() > 2 {
            return Err(self.refuse(&format!("the file test {operator}"), operator.len()));
        }
        if !matches!(operator, "=" | "==" | "!=" | "=~" | "<" | ">")
            && comparison_named(operator).is_none()
        {
            return self.unary(first, start);
        }
        self.at += operator.len();
        let right = self.operand(Place::Pattern)?;
        Ok(match (operator, comparison_named(operator)) {
            (_, Some(comparison)) => test(Test::Compare(comparison, left, right)),
            ("=~", _) => test(Test::Regex(left, right)),
            ("<", _) => test(Test::Before(left, right)),
            (">", _) => test(Test::Before(right, left)),
            ("!=", _) => not(test(Test::Matches(left, right.into()))),
            _ => test(Test::Matches(left, right.into())),
        })
    }

    fn unary(&mut self, operator: &str, start: usize) -> Result<Condition> {
        let span = start..start + operator.len();
        let build: fn(Word) -> Condition = match operator {
            "-n" => |word| test(Test::NotEmpty(word)),
            "-z" => |word| not(test(Test::NotEmpty(word))),
            "-v" => |word| test(Test::IsSet(word)),
            "-t" => |word| test(Test::IsTerminal(word)),
            "-o" => |word| test(Test::Option(word)),
            _ if is_file_test(operator) => {
                return Err(Error::unsupported(format!("the file test {operator}")).at(span));
            }
            _ => return Err(self.unexpected().with_help("a condition's operator was expected")),
        };
        self.operand(Place::Scalar).map(build)
    }

    fn at_end_of_term(&self) -> bool {
        self.peek().is_none()
            || self.bare_word() == "]]"
            || self.rest().starts_with(['&', '|', ')'])
    }

    fn operand(&mut self, place: Place) -> Result<Word> {
        self.skip_lines()?;
        if self.bare_word() == "]]" {
            return Err(self.unexpected());
        }
        let word = self.required_word(place)?;
        self.skip_lines().map(|()| word)
    }
}

fn test(test: Test) -> Condition {
    Condition::Test(Arc::new(test))
}

fn not(condition: Condition) -> Condition {
    Condition::Not(Conditions(vec![condition]))
}
