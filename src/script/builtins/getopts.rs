//! `getopts`. As in zsh, `OPTIND` moves past a word of plain flags only at the next call.

use super::{Call, Outcome, misuse};
use crate::error::{Error, Result};
use crate::script::Interpreter;
use crate::store::{Scalar, Slot};

/// A place among the words that are being read.
struct Cursor<'a> {
    /// If there are none, they are the positional parameters.
    given: &'a [Scalar],
    index: usize,
    /// How far into that word the flags have been read.
    offset: usize,
}

impl Interpreter<'_> {
    pub(super) fn getopts(&mut self, call: &Call<'_>) -> Outcome {
        let [letters, name, given @ ..] = call.arguments else {
            return Err(misuse("not enough arguments"));
        };
        let position = self.core.store.register(Slot::OPTION_INDEX).to_i64();
        let mut cursor = match usize::try_from(position) {
            Ok(position @ 1..) => Cursor {
                given,
                index: position - 1,
                offset: self.context.frames.top().flag_offset as usize,
            },
            _ => Cursor { given, index: 0, offset: 0 },
        };

        let flag = self.next_flag(&mut cursor);
        if let Some(flag) = flag {
            let (result, argument) = self.take_flag(flag, &letters.text(), &mut cursor, call)?;
            self.assign_named(&name.text(), result.into())?;
            self.assign_named("OPTARG", argument)?;
        }
        self.context.frames.top_mut().flag_offset = cursor.offset as u32;
        self.core.store.set_register(Slot::OPTION_INDEX, (cursor.index as i64 + 1).into());
        Ok(flag.is_none().into())
    }

    fn word_at(&self, cursor: &Cursor<'_>) -> Option<Scalar> {
        match cursor.given {
            [] => self.core.store.argument(cursor.index + 1),
            given => given.get(cursor.index).cloned(),
        }
    }

    /// Moves to the next flag letter, if the flags have not ended.
    fn next_flag(&self, cursor: &mut Cursor<'_>) -> Option<char> {
        loop {
            let start = std::mem::take(&mut cursor.offset);
            let word = self.word_at(cursor)?;
            let word = word.text();
            if start == 0 && (word.len() < 2 || !word.starts_with('-') || word == "--") {
                cursor.index += usize::from(word == "--");
                return None;
            }
            match word.get(start.max(1)..).and_then(|rest| rest.chars().next()) {
                Some(flag) => {
                    cursor.offset = start.max(1) + flag.len_utf8();
                    return Some(flag);
                }
                None => cursor.index += 1,
            }
        }
    }

    /// What goes in the named variable, and what in `OPTARG`.
    fn take_flag(
        &mut self,
        flag: char,
        letters: &str,
        cursor: &mut Cursor<'_>,
        call: &Call<'_>,
    ) -> Result<(char, Scalar)> {
        let (sign, fault) = match letters.find(flag).filter(|_| flag != ':') {
            None => ('?', format!("bad option: -{flag}")),
            Some(at) if !letters[at + flag.len_utf8()..].starts_with(':') => {
                return Ok((flag, Scalar::Empty));
            }
            Some(_) => match self.flag_argument(cursor) {
                Some(argument) => return Ok((flag, argument)),
                None => (':', format!("argument expected after -{flag} option")),
            },
        };
        if letters.starts_with(':') {
            return Ok((sign, flag.into()));
        }
        self.complain(Error::argument(fault), 0, call.location)?;
        Ok(('?', Scalar::Empty))
    }

    /// Takes the rest of the word, or else the next one.
    fn flag_argument(&self, cursor: &mut Cursor<'_>) -> Option<Scalar> {
        let attached: Scalar = self.word_at(cursor)?.text()[cursor.offset..].into();
        let next = Cursor { index: cursor.index + 1, offset: 0, ..*cursor };
        if !attached.is_empty() {
            *cursor = next;
            return Some(attached);
        }
        let argument = self.word_at(&next)?;
        *cursor = Cursor { index: next.index + 1, ..next };
        Some(argument)
    }
}
