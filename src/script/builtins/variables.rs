//! `shift`, `unset`, `unfunction` and `functions -M`.

use super::{Builtin, Outcome, given, misuse};
use crate::error::{Error, shorten};
use crate::functions::{Body, Function, Routine};
use crate::script::Interpreter;
use crate::store::{Array, Scalar, Slot};
use crate::text;
use crate::vm::Selector;

impl Interpreter<'_> {
    pub(super) fn shift(&mut self, arguments: &[Scalar]) -> Outcome {
        let given = given(Builtin::Shift, arguments)?;
        let store = &self.core.store;
        let array_named =
            |name: &Scalar| store.find(&name.text()).filter(|&slot| store.array(slot).is_some());
        let (count, names) = match given.rest {
            [count, names @ ..] if array_named(count).is_none() => (count, names),
            names => (&Scalar::Integer(1), names),
        };
        let mut arrays: Vec<Slot> = names.iter().filter_map(array_named).collect();
        arrays.extend(names.is_empty().then_some(Slot::ARGUMENTS));
        let count = self.evaluate_word(count)?.number.to_i64();
        let count =
            usize::try_from(count).map_err(|_| misuse("argument to shift must be non-negative"))?;
        for slot in arrays {
            let length = self.core.store.array(slot).map_or(0, Array::len);
            let kept =
                length.checked_sub(count).ok_or_else(|| misuse("shift count must be <= $#"))?;
            self.core.store.splice(
                slot,
                if given.has(b'p') { kept..length } else { 0..count },
                &[],
            )?;
        }
        Ok(0)
    }

    pub(super) fn unset(&mut self, arguments: &[Scalar]) -> Outcome {
        let given = given(Builtin::Unset, arguments)?;
        if given.has(b'f') {
            return self.unfunction(given.rest);
        } else if given.rest.is_empty() {
            return Err(misuse("not enough arguments"));
        }
        for name in given.rest {
            let name = name.text();
            // A key is taken as it stands, so that any key can be removed.
            let key = name.strip_suffix(']').and_then(|name| name.split_once('['));
            if let Some((table, key)) = key
                && let Some(table) = self.core.store.find(table)
                && self.is_associative(table)
            {
                self.core.store.set_key(table, &key.into(), None)?;
                continue;
            }
            let (slot, selector) = self.reference(&name)?;
            match (selector, self.core.store.array(slot).map(Array::len)) {
                (None, _) => self.core.store.unset(slot)?,
                (Some(Selector::Index(index)), Some(length))
                    if index.elements(length).is_empty() => {}
                (Some(selector), _) if self.core.store.is_set(slot) => {
                    self.assign_element(slot, &selector, Scalar::Empty)?
                }
                _ => {}
            }
        }
        Ok(0)
    }

    pub(super) fn unfunction(&mut self, names: &[Scalar]) -> Outcome {
        let mut outcome = Ok(0);
        for name in names {
            match self
                .core
                .store
                .find(&name.text())
                .filter(|&slot| self.outside.state.function(slot).is_some())
            {
                Some(slot) => self.define(slot, None)?,
                None => {
                    outcome = Err(misuse(format!(
                        "no such hash table element: {}",
                        shorten(&name.text())
                    )))
                }
            }
        }
        outcome
    }

    /// `functions -M name [least [most [function]]]`, `functions -Ms name` and `functions +M name`.
    pub(super) fn functions(&mut self, arguments: &[Scalar]) -> Outcome {
        if let [flag, names @ ..] = arguments
            && flag.text() == "+M"
        {
            let missing =
                names.iter().filter(|name| !self.core.functions.set(&name.text(), None)).count();
            return Ok((missing > 0).into());
        }
        let given = given(Builtin::Functions, arguments)?;
        let ([name, rest @ ..], true) = (given.rest, given.has(b'M')) else {
            return Err(Error::unsupported("listing functions").into());
        };
        if !text::is_name(&name.text()) {
            return Err(misuse(format!("-M {}: bad math function name", shorten(&name.text()))));
        }
        let takes_text = given.has(b's');
        let count = |at: usize| match rest.get(at) {
            None => Ok(None),
            Some(&Scalar::Integer(count @ -1..)) => {
                Ok(Some(usize::try_from(count).unwrap_or(usize::MAX)))
            }
            Some(other) => {
                Err(misuse(format!("-M: invalid number of arguments: {}", shorten(&other.text()))))
            }
        };
        let arity = match (count(0)?, count(1)?) {
            (None, _) if takes_text => 1..=1,
            (None, _) => 0..=usize::MAX,
            (Some(least), most) => least..=most.unwrap_or(least),
        };
        if arity.is_empty()
            || *arity.start() == usize::MAX
            || rest.len() > 3
            || takes_text && arity != (1..=1)
        {
            return Err(misuse("-M: invalid number of arguments"));
        }
        let store = &mut self.core.store;
        let routine = Routine {
            name: store.checked_slot(&name.text())?,
            function: store.checked_slot(&rest.get(2).unwrap_or(name).text())?,
        };
        store.pin();
        let body = Body::Script { routine, takes_text };
        self.core.functions.set(&name.text(), Some(Function::new(arity, body)));
        Ok(0)
    }
}
