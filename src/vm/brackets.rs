//! Subscripts and calls at run time, where it is known whether their text is arithmetic.

use super::code::{Bracket, Code, Site};
use super::{Machine, Step, Surroundings};
use crate::error::{Error, ErrorKind, Result, Span, shorten};
use crate::functions::{self, Body, FunctionId, Rand48, Routine};
use crate::number::Number;
use crate::options::Options;
use crate::store::{Index, Scalar, Slot, Type};
use crate::syntax;
use crate::text::{self, HOLE};

/// An evaluated subscript.
#[derive(Clone, Debug)]
pub(crate) enum Selector {
    Index(Index),
    Key(Scalar),
}

/// Splits `first,last` at a comma that is not inside brackets.
pub(crate) fn split_range(subscript: &str) -> Option<(&str, &str)> {
    let mut depth = 0_isize;
    let comma = subscript.bytes().position(|byte| {
        depth +=
            isize::from(matches!(byte, b'(' | b'[')) - isize::from(matches!(byte, b')' | b']'));
        byte == b',' && depth == 0
    })?;
    Some((&subscript[..comma], &subscript[comma + 1..]))
}

/// Splits `(i)pattern` into its flags and the rest.
pub(crate) fn split_flags(subscript: &str) -> Option<(&str, &str)> {
    let inside = subscript.strip_prefix('(')?;
    let mut length = inside.find(|flag| !"iIrRkKewf".contains(flag))?;
    // These take an argument, as in `(in:2:)`.
    if ["n:", "b:", "s:"].iter().any(|flag| inside[length..].starts_with(flag)) {
        length = inside.find(')')?;
    }
    let (flags, rest) = inside.split_at(length);
    (!flags.is_empty()).then_some(flags).zip(rest.strip_prefix(')'))
}

pub(crate) fn command_in_data() -> Error {
    Error::syntax("command substitution is refused here")
        .with_help("zlet never runs a command that it finds in data")
}

fn is_single_index(subscript: &str) -> bool {
    !matches!(subscript, "@" | "*")
        && split_flags(subscript).is_none()
        && split_range(subscript).is_none()
}

impl<'a, S: Surroundings<'a>> Machine<'a, S> {
    #[inline]
    pub(crate) fn is_associative(&mut self, array: Slot) -> bool {
        self.declaration(array).is_some_and(|declared| declared.ty == Type::Association)
    }

    /// Whether a subscript on `array` is arithmetic. zsh does not look at an unset array's.
    pub(super) fn is_indexed(&mut self, array: Slot, created: bool) -> bool {
        !self.is_associative(array)
            && (created || self.host.is_some() || self.core.store.is_set(array))
    }

    /// Evaluates a subscript that has been expanded.
    pub(crate) fn select(&mut self, array: Slot, subscript: &Scalar) -> Result<Selector> {
        if self.is_associative(array) {
            return Ok(Selector::Key(subscript.clone()));
        }
        let Scalar::Text(text) = subscript else { return self.index(subscript, None) };
        match split_range(text) {
            _ if matches!(text.as_str(), "@" | "*") => {
                Ok(Selector::Index(Index::new(1, Some(-1), Options::default())))
            }
            _ if split_flags(text).is_some() => Err(Error::unsupported("subscript flags here")),
            Some((first, last)) => self.index(&first.into(), Some(&last.into())),
            None => self.index(subscript, None),
        }
    }

    fn index(&mut self, first: &Scalar, last: Option<&Scalar>) -> Result<Selector> {
        if first.is_empty() && last.is_none() {
            return Err(Error::new(ErrorKind::Subscript, "invalid subscript"));
        }
        let first = self.evaluate_word(first)?.number.to_i64();
        let last = last.map(|last| self.evaluate_word(last)).transpose()?;
        Ok(Selector::Index(Index::new(
            first,
            last.map(|last| last.number.to_i64()),
            self.core.options,
        )))
    }

    /// Expands a subscript, and evaluates it too if it is one index, so that this happens once.
    pub(super) fn prepare_subscript(
        &mut self,
        code: &Code,
        site: &Site,
        array: Slot,
        created: bool,
    ) -> Result<Scalar> {
        let written = self.bracket_text(code, site);
        let expanded = match &written {
            Scalar::Text(text) if text.contains(['$', '`', '\\']) => self.expand_subscript(text)?,
            _ => written,
        };
        if self.is_indexed(array, created)
            && !expanded.is_empty()
            && is_single_index(&expanded.text())
        {
            return Ok(Scalar::Integer(self.evaluate_word(&expanded)?.number.to_i64()));
        }
        Ok(expanded)
    }

    /// Replaces `$name` and `${name}`, and leaves richer expansions to the shell, if there is one.
    pub(crate) fn expand_subscript(&mut self, subscript: &str) -> Result<Scalar> {
        let mut expanded = String::new();
        let mut rest = subscript;
        while let Some(at) = rest.find(['$', '`', '\\']) {
            expanded.push_str(&rest[..at]);
            let (sign, after) = rest[at..].split_at(1);
            rest = after;
            if sign == "\\" {
                if !after.starts_with(['$', '`', '\\', '[', ']', '(', ')', '{', '}']) {
                    expanded.push('\\');
                } else {
                    expanded.push_str(&after[..1]);
                    rest = &after[1..];
                }
            } else if sign == "`" || after.starts_with('(') && !after.starts_with("((") {
                return Err(command_in_data());
            } else if let Some((name, after)) = plain_reference(after) {
                let slot = self.core.store.slot(name);
                match self.whole(slot, true)? {
                    Some(value) => value.write(&mut expanded),
                    None => drop(self.unset_is_zero(slot)?),
                }
                self.core.limits().check_text(expanded.len())?;
                rest = after;
            } else if self.host.is_some() {
                return Err(Error::unsupported("this expansion in a subscript"));
            } else {
                return self.nested(|this| S::expand(this, subscript));
            }
        }
        Ok((expanded + rest).into())
    }

    /// The subscript of an `Element` or `SetElement` op.
    pub(super) fn selector(
        &mut self,
        code: &Code,
        site: &Site,
        array: Slot,
        index: Slot,
    ) -> Result<Selector> {
        if !code.bracket(site).is_arithmetic {
            return self.select(array, &self.core.store.held(index));
        }
        if self.is_associative(array) {
            return Ok(Selector::Key(self.bracket_text(code, site)));
        }
        let index = self.operand(index, site.operands[0])?.to_i64();
        Ok(Selector::Index(Index::new(index, None, self.core.options)))
    }

    pub(super) fn read_element(
        &mut self,
        code: &Code,
        site: &Site,
        array: Slot,
        index: Slot,
    ) -> Result<Number> {
        if self.host.is_none() && !self.core.store.is_set(array) {
            return self.unset_is_zero(array);
        }
        let element = match self.core.store.held(index) {
            Scalar::Text(text)
                if !code.bracket(site).is_arithmetic
                    && self.host.is_none()
                    && split_flags(&text).is_some() =>
            {
                self.nested(|this| S::search(this, array, &text))?
            }
            _ => {
                let selector = self.selector(code, site, array, index)?;
                self.element(array, &selector)?.unwrap_or_default()
            }
        };
        self.indirect(&element, array)
    }

    /// The text between the brackets, with its holes filled.
    fn bracket_text(&self, code: &Code, site: &Site) -> Scalar {
        let bracket = code.bracket(site);
        let written = &code.text[bracket.text.clone()];
        let mut holes =
            code.lists[bracket.first_hole..].iter().map(|&hole| self.core.store.held(hole));
        match written.split_once(HOLE) {
            None => written.into(),
            Some(("", "")) => holes.next().unwrap_or_default(),
            Some((first, rest)) => {
                let mut text = first.to_owned();
                for (piece, hole) in rest.split(HOLE).zip(holes) {
                    hole.write(&mut text);
                    text.push_str(piece);
                }
                text.into()
            }
        }
    }

    /// Raises the syntax error in brackets that did not parse, if they are needed as arithmetic.
    pub(super) fn verify(&mut self, code: &Code, site: &Site) -> Result<()> {
        let Bracket { name, text, is_call, .. } = code.bracket(site);
        let (name, text) = (&code.text[name.clone()], &code.text[text.clone()]);
        let needed = if *is_call {
            self.core.functions.find(name).is_ok_and(|function| !function.takes_text())
        } else {
            let array = self.core.store.slot(name);
            let is_final = !text.contains(['$', '`', '\\', HOLE]);
            is_final && is_single_index(text) && !self.is_associative(array)
        };
        if !needed {
            return Ok(());
        }
        let start = site.operands[0].start();
        let core = &mut *self.core;
        syntax::parse(text, core.options, &core.store.limits, &mut core.tree).map_err(|error| {
            error
                .into_complete()
                .map_span(|span| Span::new(start + span.start(), start + span.end()))
        })
    }

    pub(super) fn function_takes_text(&mut self, code: &Code, site: &Site) -> Result<bool> {
        Ok(self.core.functions.find(&code.text[code.bracket(site).name.clone()])?.takes_text())
    }

    pub(super) fn call(
        &mut self,
        code: &Code,
        site: &Site,
        id: FunctionId,
        slots: &[Slot],
    ) -> Result<Number> {
        let name = &code.text[code.bracket(site).name.clone()];
        self.core.interrupt.check()?;
        self.core.tick()?;
        if self.core.functions.find_at(id, name)?.takes_text() {
            let value = self.call_on_text(name, self.bracket_text(code, site))?;
            self.observe(|| Step::Call { span: site.span, arguments: Vec::new(), value });
            return Ok(value);
        }
        if !code.bracket(site).is_arithmetic {
            self.verify(code, site)?;
            return Err(Error::syntax(format!("bad arguments to {}", shorten(name))));
        }
        let mut arguments = std::mem::take(&mut self.core.numbers);
        arguments.clear();
        for &slot in slots {
            arguments.push(self.operand(slot, site.operands[0])?);
        }
        let value = self.call_on_numbers(id, name, &arguments)?;
        self.observe(|| Step::Call { span: site.span, arguments: arguments.clone(), value });
        self.core.numbers = arguments;
        Ok(value)
    }

    fn call_on_numbers(
        &mut self,
        id: FunctionId,
        name: &str,
        arguments: &[Number],
    ) -> Result<Number> {
        let function = self.core.functions.find_at(id, name)?;
        function.check_arity(name, arguments.len())?;
        match &mut function.body {
            Body::Real(real) => Ok(real(arguments[0].to_f64()).into()),
            Body::Pure(pure) => pure(arguments),
            Body::Bessel(bessel) => functions::bessel(*bessel, arguments[0], arguments[1]),
            Body::LogGamma => {
                let (value, sign) = libm::lgamma_r(arguments[0].to_f64());
                self.core.functions.sign_of_gamma = sign;
                Ok(value.into())
            }
            Body::Host(host) => host(arguments).map_err(Error::host),
            &mut Body::Script { routine, .. } => {
                self.call_script(routine, arguments.iter().map(|&number| number.into()))
            }
            Body::SignGamma => Ok(self.core.functions.sign_of_gamma.into()),
            // Only if evaluating the arguments redefined the function.
            Body::Rand48 | Body::HostOnText(_) => self.call_on_text(name, Scalar::Empty),
        }
    }

    fn call_on_text(&mut self, name: &str, text: Scalar) -> Result<Number> {
        match &mut self.core.functions.find(name)?.body {
            Body::HostOnText(host) => host(&text.text()).map_err(Error::host),
            &mut Body::Script { routine, .. } => self.call_script(routine, [text].into_iter()),
            _ => self.rand48(text.text().trim()),
        }
    }

    fn call_script(
        &mut self,
        routine: Routine,
        arguments: impl Iterator<Item = Scalar>,
    ) -> Result<Number> {
        if self.read_only || self.host.is_some() {
            let message = format!(
                "cannot call {} here: it is a script's function",
                shorten(self.core.store.name(routine.name))
            );
            return Err(Error::new(ErrorKind::ReadOnly, message));
        }
        let outer = (self.indirections.take(), std::mem::take(&mut self.format));
        let result = self.nested(|this| S::call(this, routine, arguments));
        (self.indirections, self.format) = outer;
        result
    }

    /// `rand48()`, or `rand48(name)` with the seed kept in that variable.
    fn rand48(&mut self, seed_name: &str) -> Result<Number> {
        if !seed_name.is_empty() && !text::is_name(seed_name) {
            return Err(Error::argument(format!("not an identifier: {}", shorten(seed_name))));
        }
        let seed = (!seed_name.is_empty()).then(|| self.core.store.slot(seed_name));
        let saved = match seed {
            Some(seed) => self.whole(seed, true)?.and_then(|text| Rand48::parse(&text.text())),
            None => self.core.functions.rand48,
        };
        let mut generator =
            saved.unwrap_or_else(|| Rand48::new([(); 3].map(|()| self.core.store.random() as u16)));
        let value = generator.next();
        match seed {
            Some(seed) => self.assign(seed, generator.seed().into())?,
            None => self.core.functions.rand48 = Some(generator),
        }
        Ok(value.into())
    }
}

/// The name in `name...` or `{name}...`, and the text after it, unless a subscript follows.
fn plain_reference(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = match text.strip_prefix('{') {
        Some(braced) => braced.split_once('}')?,
        None => Some(text.split_at(text::name_length(text)))
            .filter(|(_, rest)| !rest.starts_with('['))?,
    };
    text::is_name(name).then_some((name, rest))
}
