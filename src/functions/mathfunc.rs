//! The functions of zsh/mathfunc, and zlet's few extras.
//!
//! Those that `std` takes from the C library come from `std`, so that the last digit is zsh's.

use super::Body::{self, Bessel, LogGamma, Pure, Rand48, Real, SignGamma};
use super::Function;
use crate::number::Number::{self, Float, Integer};
use crate::number::{Binary, float};

const ANY: usize = usize::MAX;

type RealFunction = fn(f64) -> f64;

const REAL: &[(&str, RealFunction)] = &[
    ("acos", f64::acos),
    ("acosh", libm::acosh),
    ("asin", f64::asin),
    ("asinh", libm::asinh),
    ("atanh", libm::atanh),
    ("cbrt", libm::cbrt),
    ("ceil", f64::ceil),
    ("cos", f64::cos),
    ("cosh", f64::cosh),
    ("erf", libm::erf),
    ("erfc", libm::erfc),
    ("exp", f64::exp),
    ("expm1", f64::exp_m1),
    ("fabs", f64::abs),
    ("floor", f64::floor),
    ("gamma", libm::tgamma),
    ("j0", libm::j0),
    ("j1", libm::j1),
    ("log", f64::ln),
    ("log10", f64::log10),
    ("log1p", f64::ln_1p),
    ("log2", f64::log2),
    ("logb", logb),
    ("rint", f64::round_ties_even),
    ("sin", f64::sin),
    ("sinh", f64::sinh),
    ("sqrt", f64::sqrt),
    ("tan", f64::tan),
    ("tanh", f64::tanh),
    ("y0", libm::y0),
    ("y1", libm::y1),
];

/// Name, least and most arguments, and body. The arity is checked before the body runs.
fn others() -> [(&'static str, usize, usize, Body); 22] {
    [
        ("abs", 1, 1, Pure(|x| abs(x[0]))),
        ("atan", 1, 2, Pure(atan)),
        ("copysign", 2, 2, Pure(|x| Float(x[0].to_f64().copysign(x[1].to_f64())))),
        ("float", 1, 1, Pure(|x| Float(x[0].to_f64()))),
        ("fmod", 2, 2, Pure(|x| Float(x[0].to_f64() % x[1].to_f64()))),
        ("hypot", 2, 2, Pure(|x| Float(x[0].to_f64().hypot(x[1].to_f64())))),
        ("ilogb", 1, 1, Pure(|x| libm::ilogb(x[0].to_f64()).into())),
        ("int", 1, 1, Pure(|x| int(x[0]))),
        ("isinf", 1, 1, Pure(|x| Number::from_truth(x[0].to_f64().is_infinite()))),
        ("isnan", 1, 1, Pure(|x| Number::from_truth(x[0].to_f64().is_nan()))),
        ("jn", 2, 2, Bessel(libm::jn)),
        ("ldexp", 2, 2, Pure(ldexp)),
        ("lgamma", 1, 1, LogGamma),
        ("max", 1, ANY, Pure(|x| extreme(x, Binary::Greater))),
        ("min", 1, ANY, Pure(|x| extreme(x, Binary::Less))),
        ("nextafter", 2, 2, Pure(|x| Float(libm::nextafter(x[0].to_f64(), x[1].to_f64())))),
        ("rand48", 0, 1, Rand48),
        ("round", 1, 2, Pure(|x| Float(round(x[0].to_f64(), x.get(1).map_or(0, |n| n.to_i64()))))),
        ("scalb", 2, 2, Pure(ldexp)),
        ("signgam", 0, 0, SignGamma),
        ("sum", 0, ANY, Pure(sum)),
        ("yn", 2, 2, Bessel(libm::yn)),
    ]
}

pub(super) fn named(name: &str) -> Option<Function> {
    if let Some(&(_, real)) = REAL.iter().find(|entry| entry.0 == name) {
        return Some(Function { arity: 1..=1, body: Real(real) });
    }
    let (_, least, most, body) = others().into_iter().find(|entry| entry.0 == name)?;
    Some(Function { arity: least..=most, body })
}

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    REAL.iter().map(|entry| entry.0).chain(others().map(|entry| entry.0))
}

fn abs(x: Number) -> Number {
    match x {
        Integer(n) => Integer(n.wrapping_abs()),
        Float(x) => Float(x.abs()),
    }
}

/// zsh makes the argument a float first, so a huge integer loses its last digits.
fn int(x: Number) -> Number {
    Integer(Float(x.to_f64()).to_i64())
}

fn atan(x: &[Number]) -> Number {
    let y = x[0].to_f64();
    Float(x.get(1).map_or_else(|| y.atan(), |x| y.atan2(x.to_f64())))
}

fn logb(x: f64) -> f64 {
    match x {
        0.0 => f64::NEG_INFINITY,
        _ if x.is_finite() => libm::ilogb(x).into(),
        _ => x.abs(),
    }
}

/// zsh passes the exponent as a C `int`, which keeps its low 32 bits.
fn ldexp(x: &[Number]) -> Number {
    Float(libm::ldexp(x[0].to_f64(), x[1].to_i64() as i32))
}

/// The first argument that no later one beats, with its own type.
fn extreme(x: &[Number], beats: Binary) -> Number {
    let better =
        |best, next| if beats.apply(next, best).is_ok_and(Number::is_true) { next } else { best };
    x[1..].iter().copied().fold(x[0], better)
}

fn sum(x: &[Number]) -> Number {
    x.iter().fold(Number::ZERO, |sum, &next| Binary::Add.apply(sum, next).unwrap_or(sum))
}

/// Rounds half away from zero, going by the shortest decimal spelling of `x`: 2.675 is the float
/// just below it, but whoever typed it expects 2.68.
fn round(x: f64, decimals: i64) -> f64 {
    if decimals == 0 || !x.is_finite() {
        return x.round();
    }
    let (digits, exponent) = float::shortest_digits(x);
    let kept = (i64::from(exponent) + 1).saturating_add(decimals);
    let Ok(kept) = usize::try_from(kept) else { return 0.0_f64.copysign(x) };
    let Some(&next) = digits.as_bytes().get(kept) else { return x };
    let rounded = digits[..kept].parse().unwrap_or(0_u64) + u64::from(next >= b'5');
    format!("{rounded}e{}", -decimals).parse().unwrap_or(x).copysign(x)
}
