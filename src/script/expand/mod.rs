//! Word expansion: from a parsed word to one scalar, or to a command's arguments.

mod operation;
mod parameter;
mod split;
mod transform;

use super::Interpreter;
use super::braces::{Item, Sequence};
use super::word::{Parameter, Part, PartKind, Subject, Word};
use crate::error::{Error, Result};
use crate::options::ZshOption;
use crate::store::{Scalar, Slot, View};
pub(super) use split::{DEFAULT_SEPARATORS, Splitter};

/// What one part of a word expands to.
enum Expanded {
    One(Scalar),
    Many(Many),
}

/// The first item joins the text before it, and the last the text after it.
#[derive(Default)]
struct Many {
    items: Vec<Scalar>,
    /// Whether an empty item makes an argument even without quotes.
    keeps_empty: bool,
    /// Whether blanks were split off the start and the end, so that there is no joining there.
    detached: [bool; 2],
    /// Whether instead each item is combined with the text on both sides, as braces are.
    distributes: bool,
}

impl From<Vec<Scalar>> for Many {
    fn from(items: Vec<Scalar>) -> Many {
        Many { items, ..Many::default() }
    }
}

/// Whether an expansion may become several arguments, or must be one scalar.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Fields,
    Scalar,
}

impl Interpreter<'_> {
    #[inline]
    pub(super) fn expand_words(&mut self, words: &[Word]) -> Result<Vec<Scalar>> {
        let mut fields = self.spare_list();
        for word in words {
            self.expand_fields(word, &mut fields)?;
        }
        Ok(fields)
    }

    /// Expands a word that is not split: the value of an assignment, say.
    #[inline]
    pub(crate) fn expand_scalar(&mut self, word: &Word) -> Result<Scalar> {
        if let [part] = &*word.parts {
            return self.expand_part_as_scalar(part);
        }
        let mut text = String::with_capacity(SHORT_WORD);
        for part in &word.parts {
            match &part.kind {
                PartKind::Text(literal) => literal.write(&mut text),
                _ => self.expand_part_as_scalar(part)?.write(&mut text),
            }
            self.core.limits().check_text(text.len())?;
        }
        Ok(text.into())
    }

    #[inline]
    pub(super) fn expand_part_as_scalar(&mut self, part: &Part) -> Result<Scalar> {
        match self.expand_part(part, Wanted::Scalar)? {
            Expanded::One(value) => Ok(value),
            Expanded::Many(many) => self.join_fields(many.items),
        }
    }

    /// Appends the arguments that a word makes. An unquoted word that comes out empty makes none.
    #[inline]
    pub(super) fn expand_fields(&mut self, word: &Word, fields: &mut Vec<Scalar>) -> Result<()> {
        let [part] = &*word.parts else { return self.expand_mixed(word, fields) };
        match self.expand_part(part, Wanted::Fields)? {
            Expanded::One(value) if value.is_empty() && !part.quoted => {}
            Expanded::One(value) => fields.push(value),
            Expanded::Many(Many { mut items, keeps_empty, detached: [before, after], .. }) => {
                items.retain(|item| part.quoted || keeps_empty || !item.is_empty());
                fields.extend((before && part.quoted).then_some(Scalar::Empty));
                if fields.is_empty() && fields.capacity() < items.len() {
                    *fields = items;
                } else {
                    fields.append(&mut items);
                }
                fields.extend((after && part.quoted).then_some(Scalar::Empty));
            }
        }
        Ok(())
    }

    fn expand_mixed(&mut self, word: &Word, fields: &mut Vec<Scalar>) -> Result<()> {
        let mut open = Open { texts: vec![String::with_capacity(SHORT_WORD)], kept: false };
        for part in &word.parts {
            match self.expand_part(part, Wanted::Fields)? {
                Expanded::One(value) => {
                    self.borrow(open.texts.len().saturating_sub(1) * value.heap_size())?;
                    open.append(&value, part.quoted);
                }
                Expanded::Many(many) if many.distributes => {
                    self.distribute(&mut open, &many.items)?
                }
                Expanded::Many(Many { items, keeps_empty, detached: [before, after], .. }) => {
                    self.borrow(open.texts.len() * items.first().map_or(0, Scalar::heap_size))?;
                    if before {
                        open.append(&Scalar::Empty, part.quoted);
                    }
                    for (at, item) in items.iter().enumerate() {
                        if at > 0 || before {
                            open.close(fields);
                        }
                        open.append(item, part.quoted || keeps_empty);
                    }
                    if after {
                        open.close(fields);
                        open.append(&Scalar::Empty, part.quoted);
                    }
                }
            }
            self.core.limits().check_text(open.texts.first().map_or(0, String::len))?;
        }
        open.finish(fields);
        Ok(())
    }

    /// Makes an argument of each open text with each item.
    fn distribute(&mut self, open: &mut Open, items: &[Scalar]) -> Result<()> {
        const BYTES_PER_TEXT: usize = 128;
        let texts: usize = open.texts.iter().map(|text| text.len() + BYTES_PER_TEXT).sum();
        let added: usize = items.iter().map(Scalar::heap_size).sum();
        self.borrow(
            texts
                .saturating_mul(items.len())
                .saturating_add(added.saturating_mul(open.texts.len())),
        )?;
        let combine = |text: &String| {
            items.iter().map(|item| [text, &*item.text()].concat()).collect::<Vec<_>>()
        };
        *open = Open { texts: open.texts.iter().flat_map(combine).collect(), kept: true };
        Ok(())
    }

    #[inline]
    fn expand_part(&mut self, part: &Part, wanted: Wanted) -> Result<Expanded> {
        let splits = wanted == Wanted::Fields
            && !part.quoted
            && self.core.options.has(ZshOption::ShWordSplit);
        let store = &self.core.store;
        let value = match &part.kind {
            PartKind::Text(text) => return Ok(Expanded::One(text.clone())),
            PartKind::Variable(slot)
                if !splits && let Some(value) = store.expansion(*slot, self.core.options) =>
            {
                value
            }
            PartKind::Positional(position)
                if !splits && let Some(value) = store.argument(*position) =>
            {
                value
            }
            _ => {
                return self
                    .deeper(|this| this.expand_nested(part, wanted))
                    .map_err(|error| error.at(part.span));
            }
        };
        self.borrow(value.heap_size())?;
        Ok(Expanded::One(value))
    }

    fn expand_nested(&mut self, part: &Part, wanted: Wanted) -> Result<Expanded> {
        let mut plain = |subject| {
            self.parameter(&Parameter { subject, ..Parameter::default() }, part.quoted, wanted)
        };
        let expanded = match &part.kind {
            PartKind::Text(text) => Expanded::One(text.clone()),
            PartKind::Variable(slot) => plain(Subject::Variable(*slot))?,
            PartKind::Positional(position) => plain(Subject::Positional(*position))?,
            PartKind::Parameter(parameter) => self.parameter(parameter, part.quoted, wanted)?,
            PartKind::Arithmetic(arithmetic) => {
                let value = self.arithmetic(arithmetic)?;
                Expanded::One(Scalar::formatted(value.number, value.format, self.core.options))
            }
            PartKind::Command(block) => match self.capture(block)? {
                output if part.quoted || wanted == Wanted::Scalar => Expanded::One(output),
                output => Expanded::Many(self.split_fields(&output)?),
            },
            PartKind::Braces(alternatives) => self.braces(alternatives)?,
            PartKind::Process(_) | PartKind::Foreign(_) => Expanded::One(Scalar::Empty),
            PartKind::Invalid(message) => return Err(Error::syntax(&**message)),
        };
        if let Expanded::One(value) = &expanded {
            self.borrow(value.heap_size())?;
        }
        Ok(expanded)
    }

    fn braces(&mut self, alternatives: &[Word]) -> Result<Expanded> {
        let mut items = Vec::new();
        if let [only] = alternatives {
            let inside = self.expand_scalar(only)?;
            let Some(sequence) = Sequence::parse(&inside.text()) else {
                return self
                    .join(["{".into(), inside, "}".into()].into_iter(), "")
                    .map(Expanded::One);
            };
            let item = |index| match sequence.item(index) {
                Item::Integer(n) => Scalar::Integer(n),
                Item::Text(text) => text.into(),
            };
            let size =
                size_of::<Scalar>() + item(0).heap_size().max(item(sequence.len() - 1).heap_size());
            self.borrow(
                usize::try_from(sequence.len()).unwrap_or(usize::MAX).saturating_mul(size),
            )?;
            items.extend((0..sequence.len()).map(item));
        } else {
            for word in alternatives {
                let before = items.len();
                self.expand_fields(word, &mut items)?;
                items.extend((items.len() == before).then_some(Scalar::Empty));
            }
        }
        Ok(Expanded::Many(Many { keeps_empty: true, distributes: true, ..items.into() }))
    }

    /// Copies items out of the store, counting their memory first.
    fn copied(&mut self, slot: Slot, range: std::ops::Range<usize>) -> Result<Vec<Scalar>> {
        self.borrow(range.len() * size_of::<Scalar>())?;
        Ok(self.core.store.array(slot).map_or_else(Vec::new, |array| array.slice(range).collect()))
    }

    /// An array's elements; for a scalar, its value alone.
    pub(super) fn elements_of(&mut self, slot: Slot) -> Result<Vec<Scalar>> {
        match self.core.store.view(slot) {
            View::Array(array) => self.copied(slot, 0..array.len()),
            View::Scalar(value) => Ok(vec![value]),
            _ => Ok(Vec::new()),
        }
    }

    pub(super) fn arguments(&mut self) -> Result<Vec<Scalar>> {
        self.elements_of(Slot::ARGUMENTS)
    }
}

/// Room for most words, so that building one seldom has to grow it.
const SHORT_WORD: usize = 32;

/// The arguments that a word is in the middle of; braces make that several at once.
struct Open {
    texts: Vec<String>,
    /// Whether they count even if they are empty.
    kept: bool,
}

impl Open {
    fn append(&mut self, value: &Scalar, kept: bool) {
        self.texts.iter_mut().for_each(|text| value.write(text));
        self.kept |= kept;
    }

    fn finish(&mut self, fields: &mut Vec<Scalar>) {
        let kept = std::mem::take(&mut self.kept);
        fields
            .extend(self.texts.drain(..).filter(|text| kept || !text.is_empty()).map(Scalar::from));
    }

    /// Ends the open arguments and starts another.
    fn close(&mut self, fields: &mut Vec<Scalar>) {
        self.finish(fields);
        self.texts.push(String::new());
    }
}
