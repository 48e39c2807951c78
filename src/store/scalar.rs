//! One piece of shell text. Text that is a number stays a number until someone asks for digits.

use std::borrow::Cow;
use std::sync::Arc;

use crate::number::{Format, Number, digits};
use crate::options::Options;

/// `Arc<String>` is a thin pointer, which keeps a scalar at 16 bytes, and can grow in place.
pub(crate) type Text = Arc<String>;

#[derive(Clone, Debug, Default)]
pub(crate) enum Scalar {
    #[default]
    Empty,
    Integer(i64),
    Float(f64),
    /// Never empty, and never the plain spelling of an integer.
    Text(Text),
}

impl Scalar {
    /// The number's text in `format`.
    #[inline]
    pub(crate) fn formatted(number: Number, format: Format, options: Options) -> Scalar {
        if format == Format::PLAIN {
            return number.into();
        }
        let mut text = String::new();
        format.write(&mut text, number, options);
        text.into()
    }

    #[inline]
    pub(crate) fn number(&self) -> Option<Number> {
        match *self {
            Scalar::Integer(n) => Some(Number::Integer(n)),
            Scalar::Float(x) => Some(Number::Float(x)),
            _ => None,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        matches!(self, Scalar::Empty)
    }

    pub(crate) fn text(&self) -> Cow<'_, str> {
        match self {
            Scalar::Empty => "".into(),
            Scalar::Text(text) => text.as_str().into(),
            _ => {
                let mut text = String::new();
                self.write(&mut text);
                text.into()
            }
        }
    }

    #[inline]
    pub(crate) fn write(&self, out: &mut String) {
        match self {
            Scalar::Empty => {}
            Scalar::Integer(n) => Number::Integer(*n).write(out),
            Scalar::Float(x) => Number::Float(*x).write(out),
            Scalar::Text(text) => out.push_str(text),
        }
    }

    /// The memory this takes beyond its own 16 bytes.
    #[inline]
    pub(crate) fn heap_size(&self) -> usize {
        const TWO_ALLOCATIONS: usize = 80;
        if let Scalar::Text(text) = self { text.len() + TWO_ALLOCATIONS } else { 0 }
    }

    #[inline]
    fn without_allocating(text: &str) -> Option<Scalar> {
        if text.is_empty() {
            Some(Scalar::Empty)
        } else {
            digits::read_canonical(text).map(Scalar::Integer)
        }
    }
}

impl From<Number> for Scalar {
    #[inline]
    fn from(number: Number) -> Scalar {
        match number {
            Number::Integer(n) => Scalar::Integer(n),
            Number::Float(x) => Scalar::Float(x),
        }
    }
}

impl From<usize> for Scalar {
    fn from(count: usize) -> Scalar {
        Scalar::Integer(count as i64)
    }
}

impl From<&str> for Scalar {
    #[inline]
    fn from(text: &str) -> Scalar {
        Scalar::without_allocating(text).unwrap_or_else(|| Scalar::Text(Arc::new(text.to_owned())))
    }
}

impl From<String> for Scalar {
    fn from(text: String) -> Scalar {
        Scalar::without_allocating(&text).unwrap_or_else(|| Scalar::Text(Arc::new(text)))
    }
}

/// Scalars are equal when their texts are.
impl PartialEq for Scalar {
    #[inline]
    fn eq(&self, other: &Scalar) -> bool {
        match (self, other) {
            (Scalar::Integer(a), Scalar::Integer(b)) => a == b,
            (Scalar::Integer(_), _) | (_, Scalar::Integer(_)) => false,
            _ => self.text() == other.text(),
        }
    }
}

impl Eq for Scalar {}

impl std::hash::Hash for Scalar {
    #[inline]
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        match self {
            Scalar::Integer(n) => state.write_u64(*n as u64),
            _ => state.write(self.text().as_bytes()),
        }
    }
}
