//! Running arithmetic that has expansions in it, when the VM could not do it alone.

use super::Interpreter;
use super::ast::Arithmetic;
use super::compile::{Compiled, Filling, Offsets};
use super::word::PartKind;
use crate::error::{Error, ErrorKind, Result};
use crate::store::{Index, Scalar};
use crate::vm::Evaluated;

impl Interpreter<'_> {
    /// Evaluates arithmetic that stands in a word.
    #[inline]
    pub(super) fn arithmetic(&mut self, arithmetic: &Arithmetic) -> Result<Evaluated> {
        let mode = self.mode();
        let compiled = match arithmetic.compiled.get(mode) {
            Some(compiled) => compiled,
            None => arithmetic.compiled.insert(mode, Compiled::new(arithmetic, self.core, mode)),
        };
        let mut start = 0;
        loop {
            if let Some(compiled) = compiled
                && let Some(value) = self.run_from(&compiled.code, start)?
            {
                return Ok(value);
            }
            let filling = compiled.as_ref().map(|compiled| &compiled.filling);
            if let Some(text) = self.deeper(|this| this.fill(arithmetic, filling))? {
                return self.evaluate_pasted(arithmetic, &text);
            }
            start = compiled
                .as_ref()
                .map_or(0, |compiled| compiled.code.address(compiled.filling.body));
        }
    }

    /// Expands the holes. If they all fit `filling` they are put in place; if not, the
    /// result is the arithmetic's whole text.
    pub(super) fn fill(
        &mut self,
        arithmetic: &Arithmetic,
        filling: Option<&Filling>,
    ) -> Result<Option<String>> {
        let mut values = self.spare_list();
        for part in arithmetic.word.expansions() {
            values.push(self.expand_part_as_scalar(part)?);
        }
        let fits = filling.is_some_and(|filling| {
            filling.holes.iter().zip(&values).all(|(&(slot, rule), value)| {
                rule.admit(value, self.core)
                    .map(|value| self.core.store.hold(slot, value))
                    .is_some()
            })
        });
        let text = (!fits).then(|| {
            let (mut text, mut values) = (String::new(), values.iter());
            for part in &arithmetic.word.parts {
                let piece =
                    if let PartKind::Text(text) = &part.kind { Some(text) } else { values.next() };
                piece.into_iter().for_each(|piece| piece.write(&mut text));
            }
            text
        });
        self.recycle(values);
        Ok(text)
    }

    pub(super) fn evaluate_pasted(
        &mut self,
        arithmetic: &Arithmetic,
        text: &str,
    ) -> Result<Evaluated> {
        let word = &arithmetic.word;
        self.evaluate(text).map_err(|error| match error {
            _ if error.is_in_script() => error,
            _ if word.expansions().next().is_some() => {
                error.inside(|| "the expanded arithmetic".into()).at(word.span)
            }
            _ => error
                .into_complete()
                .unlocated()
                .map_span(|span| Offsets::join(word).1.relocate(span))
                .at(word.span),
        })
    }

    /// A subscript of an ordinary array or of text.
    #[inline]
    pub(super) fn index_of(
        &mut self,
        first: &Arithmetic,
        last: Option<&Arithmetic>,
    ) -> Result<Index> {
        if first.word.parts.is_empty() && last.is_none() {
            return Err(Error::new(ErrorKind::Subscript, "invalid subscript"));
        }
        let first = self.integer(first)?;
        Ok(Index::new(first, last.map(|last| self.integer(last)).transpose()?, self.core.options))
    }

    #[inline]
    pub(super) fn integer(&mut self, arithmetic: &Arithmetic) -> Result<i64> {
        Ok(self.arithmetic(arithmetic)?.number.to_i64())
    }

    /// The same subscript as the key of an associative array.
    #[inline]
    pub(super) fn key(&mut self, first: &Arithmetic, last: Option<&Arithmetic>) -> Result<Scalar> {
        let first = self.expand_scalar(&first.word)?;
        let Some(last) = last else { return Ok(first) };
        let last = self.expand_scalar(&last.word)?;
        self.join([first, last].into_iter(), ",")
    }
}
