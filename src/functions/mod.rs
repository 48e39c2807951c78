//! The registry of math functions.

mod mathfunc;
mod rand48;

use std::ops::RangeInclusive;

use crate::error::{Error, ErrorKind, HostError, Result, closest_name, shorten};
use crate::hash::Map;
use crate::number::Number;
use crate::store::Slot;
pub(crate) use rand48::Rand48;

/// A name's place in the registry. Redefining or removing the function keeps it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FunctionId(u16);

impl FunctionId {
    /// For a name that has no place yet, and so is looked up when it is called.
    pub(crate) const UNKNOWN: FunctionId = FunctionId(u16::MAX);
}

type OnNumbers = dyn FnMut(&[Number]) -> Result<Number, HostError> + Send;
type OnText = dyn FnMut(&str) -> Result<Number, HostError> + Send;

pub(crate) struct Function {
    pub(crate) arity: RangeInclusive<usize>,
    pub(crate) body: Body,
}

pub(crate) enum Body {
    Real(fn(f64) -> f64),
    Pure(fn(&[Number]) -> Number),
    /// `jn` and `yn`, which take as long as their order is large.
    Bessel(fn(i32, f64) -> f64),
    /// `lgamma`, which leaves a sign for `signgam`.
    LogGamma,
    SignGamma,
    Rand48,
    Host(Box<OnNumbers>),
    HostOnText(Box<OnText>),
    /// A script's function, registered by `functions -M`.
    Script {
        routine: Routine,
        takes_text: bool,
    },
}

/// The names of a math function and of the script's function that does its work.
#[derive(Clone, Copy)]
pub(crate) struct Routine {
    pub(crate) name: Slot,
    pub(crate) function: Slot,
}

impl Function {
    /// Whether the function wants what stands between its parentheses unevaluated.
    #[inline]
    pub(crate) fn takes_text(&self) -> bool {
        matches!(
            self.body,
            Body::Rand48 | Body::HostOnText(_) | Body::Script { takes_text: true, .. }
        )
    }

    /// Whether a call has no effect but its value.
    pub(crate) fn is_pure(&self) -> bool {
        matches!(self.body, Body::Real(_) | Body::Pure(_))
    }

    pub(crate) fn check_arity(&self, name: &str, given: usize) -> Result<()> {
        let wanted = match (*self.arity.start(), *self.arity.end()) {
            _ if self.arity.contains(&given) => return Ok(()),
            (least, usize::MAX) => format!("at least {least}"),
            (least, most) if least == most => least.to_string(),
            (least, most) => format!("{least} to {most}"),
        };
        let name = shorten(name);
        Err(Error::argument(format!(
            "wrong number of arguments: {name} takes {wanted}, not {given}"
        )))
    }
}

/// Built-in functions get their entry when they are first named, so that start-up costs nothing.
#[derive(Default)]
pub(crate) struct Registry {
    entries: Map<Box<str>, Option<Function>>,
    /// What was replaced inside subshells, to be put back.
    replaced: Vec<(usize, Option<Function>)>,
    checkpoints: Vec<usize>,
    pub(crate) sign_of_gamma: i32,
    pub(crate) rand48: Option<Rand48>,
}

impl Registry {
    /// The name's place. One that is not defined yet gets a place too, while there are few.
    pub(crate) fn id(&mut self, name: &str) -> FunctionId {
        const FEW: usize = 1 << 10;
        let reserves = self.entries.len() < FEW && name.len() < FEW;
        let index = self
            .index(name)
            .or_else(|| reserves.then(|| self.entries.insert_full(name.into(), None).0));
        index.and_then(|index| u16::try_from(index).ok()).map_or(FunctionId::UNKNOWN, FunctionId)
    }

    fn index(&mut self, name: &str) -> Option<usize> {
        self.entries.get_index_of(name).or_else(|| {
            let function = mathfunc::named(name)?;
            Some(self.entries.insert_full(name.into(), Some(function)).0)
        })
    }

    #[inline(always)]
    pub(crate) fn get(&self, id: FunctionId) -> Option<&Function> {
        self.entries.get_index(id.0.into()).filter(|_| id != FunctionId::UNKNOWN)?.1.as_ref()
    }

    /// The function, or else an error that suggests a similar name.
    pub(crate) fn find(&mut self, name: &str) -> Result<&mut Function> {
        self.find_at(FunctionId::UNKNOWN, name)
    }

    /// As [`find`](Self::find), without a look-up if the name's place is known.
    #[inline]
    pub(crate) fn find_at(&mut self, id: FunctionId, name: &str) -> Result<&mut Function> {
        let index = if id == FunctionId::UNKNOWN { self.index(name) } else { Some(id.0.into()) };
        let index = index.filter(|&index| self.entries[index].is_some());
        let error = match index {
            Some(index) => return self.entries[index].as_mut().ok_or_else(|| unknown(name)),
            None => unknown(name),
        };
        Err(match (name, closest_name(name, self.names())) {
            ("pow", _) => error.with_help("write x ** y"),
            ("ln", _) => error.with_help("did you mean log?"),
            (_, Some(similar)) => error.with_help(format!("did you mean {similar}?")),
            (_, None) => error,
        })
    }

    /// Defines or removes a function, and says whether there was one before.
    pub(crate) fn set(&mut self, name: &str, function: Option<Function>) -> bool {
        let index = match self.index(name) {
            Some(index) => index,
            None if function.is_none() => return false,
            None => self.entries.insert_full(name.into(), None).0,
        };
        let old = std::mem::replace(&mut self.entries[index], function);
        let existed = old.is_some();
        if let Some(&start) = self.checkpoints.last()
            && self.replaced[start..].iter().all(|&(saved, _)| saved != index)
        {
            self.replaced.push((index, old));
        }
        existed
    }

    /// The functions that have an entry, which all but the built-in ones do.
    pub(crate) fn defined(&self) -> impl Iterator<Item = (&str, &Function)> {
        self.entries.iter().filter_map(|(name, function)| Some((&**name, function.as_ref()?)))
    }

    /// Every function's name, sorted.
    pub(crate) fn names(&self) -> Vec<&str> {
        let untouched = mathfunc::names().filter(|&name| !self.entries.contains_key(name));
        let mut names: Vec<&str> = self.defined().map(|(name, _)| name).collect();
        for name in untouched {
            names.push(name);
        }
        names.sort_unstable();
        names
    }

    pub(crate) fn checkpoint(&mut self) {
        self.checkpoints.push(self.replaced.len());
    }

    pub(crate) fn roll_back(&mut self) {
        let start = self.checkpoints.pop().unwrap_or_default();
        for (index, old) in self.replaced.drain(start..) {
            self.entries[index] = old;
        }
    }
}

fn unknown(name: &str) -> Error {
    Error::new(ErrorKind::UnknownFunction, format!("unknown function: {}", shorten(name)))
}

/// Runs `jn` or `yn`, unless the order would make it take more than a few milliseconds.
pub(crate) fn bessel(function: fn(i32, f64) -> f64, order: Number, x: Number) -> Result<Number> {
    const HIGHEST_ORDER: u64 = 100_000;
    match order.to_i64() {
        order if order.unsigned_abs() <= HIGHEST_ORDER => {
            Ok(function(order as i32, x.to_f64()).into())
        }
        _ => Err(Error::new(
            ErrorKind::Domain,
            format!("Bessel order above the limit of {HIGHEST_ORDER}"),
        )),
    }
}
