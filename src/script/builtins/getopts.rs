//! `getopts`. As in zsh, `OPTIND` moves past a word of plain flags only at the next call.

use super::{Call, Outcome, misuse};
use crate::error::{Error, Result};
use crate::script::Interpreter;
use crate::store::{Declaration, Scalar, Type};

impl Interpreter<'_> {
    pub(super) fn getopts(&mut self, call: &Call<'_>) -> Outcome {
        let [letters, name, given @ ..] = call.arguments else {
            return Err(misuse("not enough arguments"));
        };
        let words = if given.is_empty() { self.arguments()? } else { given.to_vec() };
        let counter = self.core.store.slot("OPTIND");
        // Each function has an `OPTIND` of its own.
        if self.core.store.scope_of(counter) < self.core.store.scope() {
            self.core.store.make_local(counter, Declaration::new(Type::Integer))?;
            self.outside.state.option_offset = 0;
        }
        let index = self
            .whole(counter, false)?
            .and_then(|index| index.number())
            .map_or(1, |index| index.to_i64());
        let mut index = usize::try_from(index).unwrap_or(0).clamp(1, words.len() + 1) - 1;
        let found = next_flag(&words, &mut index, &mut self.outside.state.option_offset);
        if let Some(flag) = found {
            let (result, argument) =
                self.take_flag(flag, &letters.text(), &words, &mut index, call)?;
            self.assign_named(name, result.to_string().into())?;
            self.assign_named(&"OPTARG".into(), argument)?;
        }
        self.assign(counter, (index + 1).into())?;
        Ok(found.is_none().into())
    }

    /// What goes in the named variable, and what in `OPTARG`.
    fn take_flag(
        &mut self,
        flag: char,
        letters: &str,
        words: &[Scalar],
        index: &mut usize,
        call: &Call<'_>,
    ) -> Result<(char, Scalar)> {
        let (sign, fault) = match letters.find(flag).filter(|_| flag != ':') {
            None => ('?', format!("bad option: -{flag}")),
            Some(at) if !letters[at + flag.len_utf8()..].starts_with(':') => {
                return Ok((flag, Scalar::Empty));
            }
            Some(_) => {
                let offset = std::mem::take(&mut self.outside.state.option_offset);
                let attached: Scalar = words[*index].text()[offset..].into();
                *index += 1;
                if !attached.is_empty() {
                    return Ok((flag, attached));
                } else if let Some(next) = words.get(*index) {
                    *index += 1;
                    return Ok((flag, next.clone()));
                }
                (':', format!("argument expected after -{flag} option"))
            }
        };
        if letters.starts_with(':') {
            return Ok((sign, flag.to_string().into()));
        }
        self.complain(Error::argument(fault), 0, call.source, call.span)
            .map(|()| ('?', Scalar::Empty))
    }
}

/// Moves to the next flag letter, if the flags have not ended.
fn next_flag(words: &[Scalar], index: &mut usize, offset: &mut usize) -> Option<char> {
    loop {
        let start = std::mem::take(offset);
        let word = words.get(*index)?.text();
        if start == 0 && (word.len() < 2 || !word.starts_with('-') || word == "--") {
            *index += usize::from(word == "--");
            return None;
        }
        match word.get(start.max(1)..).and_then(|rest| rest.chars().next()) {
            Some(flag) => {
                *offset = start.max(1) + flag.len_utf8();
                return Some(flag);
            }
            None => *index += 1,
        }
    }
}
