//! Running arithmetic that has expansions in it, when the VM could not do it alone.

use super::Interpreter;
use super::ast::Arithmetic;
use super::compile::{Compiled, Offsets};
use super::word::{Part, PartKind};
use crate::error::{Error, ErrorKind, Result};
use crate::store::{Accept, Cell, Index, Scalar};
use crate::vm::Evaluated;

impl Interpreter<'_> {
    /// Evaluates arithmetic that stands in a word.
    #[inline]
    pub(super) fn arithmetic(&mut self, arithmetic: &Arithmetic) -> Result<Evaluated> {
        if let Some(Compiled { code, is_guarded: true, .. }) = self.compiled(arithmetic)
            && let Some(value) = self.run_from(code, 0)?
        {
            return Ok(value);
        }
        self.deeper(|this| this.expand_then_evaluate(arithmetic))?
    }

    #[inline(always)]
    fn compiled<'b>(&mut self, arithmetic: &'b Arithmetic) -> Option<&'b Compiled> {
        let (variants, mode) = (&arithmetic.compiled, self.mode());
        variants
            .get(mode)
            .unwrap_or_else(|| variants.insert(mode, Compiled::new(arithmetic, self.core, mode)))
            .as_ref()
    }

    /// The outer error is one of expansion, and the inner one of arithmetic.
    pub(super) fn expand_then_evaluate(
        &mut self,
        arithmetic: &Arithmetic,
    ) -> Result<Result<Evaluated>> {
        let compiled = self.compiled(arithmetic);
        Ok(match (self.fill(arithmetic, compiled)?, compiled) {
            (None, Some(Compiled { code, body, .. })) => {
                self.finish_from(code, code.address(*body))
            }
            (text, _) => self.evaluate_pasted(arithmetic, &text.unwrap_or_default()),
        })
    }

    /// Expands the holes. If they all fit the compiled code they are put in place; if not, the
    /// result is the arithmetic's whole text.
    fn fill(
        &mut self,
        arithmetic: &Arithmetic,
        compiled: Option<&Compiled>,
    ) -> Result<Option<String>> {
        let mut values = self.spare_list();
        for part in arithmetic.word.expansions() {
            values.push(self.expand_part_as_scalar(part)?);
        }
        let fits = compiled.is_some_and(|compiled| {
            compiled.holes.iter().zip(&values).all(|(&(slot, rule), value)| {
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

    fn evaluate_pasted(&mut self, arithmetic: &Arithmetic, text: &str) -> Result<Evaluated> {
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
        // A lone number or `$i` is not worth starting the VM for.
        let lone = match &*arithmetic.word.parts {
            [Part { kind: PartKind::Text(text), .. }] => text.number(),
            [Part { kind: PartKind::Variable(slot), .. }] => Some(self.core.store.cell(*slot))
                .filter(|cell| cell.is(Accept::Any))
                .and_then(Cell::number),
            _ => None,
        };
        match lone.filter(|_| !self.mode().habits.records) {
            Some(number) => Ok(number.to_i64()),
            None => Ok(self.arithmetic(arithmetic)?.number.to_i64()),
        }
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
