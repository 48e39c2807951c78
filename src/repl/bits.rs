//! A number taken apart into its 64 bits.

use zlet::Number;

const MANTISSA_BITS: u32 = 52;
const BIAS: i64 = 1023;

/// Rows of a label and a text.
pub fn describe(number: Number) -> Vec<[String; 2]> {
    let (mut rows, bits) = match number {
        Number::Integer(n) => (integer(n), n as u64),
        Number::Float(x) => (float(x), x.to_bits()),
    };
    for top in [63, 31] {
        let byte = |at: u32| (bits >> (top - 7 - 8 * at)) as u8;
        let ruler = (0..4).map(|at| format!("{:<5}{:>4}", top - 8 * at, top - 7 - 8 * at));
        let digits = (0..4).map(|at| format!("{:04b} {:04b}", byte(at) >> 4, byte(at) & 15));
        rows.push((if top == 63 { "bits" } else { "" }, digits.collect::<Vec<_>>().join("  ")));
        rows.push(("", ruler.collect::<Vec<_>>().join("  ")));
    }
    rows.into_iter().map(|(label, text)| [label.to_owned(), text]).collect()
}

fn integer(n: i64) -> Vec<(&'static str, String)> {
    let mut rows = vec![("decimal", n.to_string())];
    rows.extend((n < 0).then(|| ("unsigned", (n as u64).to_string())));
    rows.extend([("hex", format!("0x{n:X}")), ("octal", format!("8#{n:o}"))]);
    rows
}

fn float(x: f64) -> Vec<(&'static str, String)> {
    let bits = x.to_bits();
    let (exponent, mantissa) =
        ((bits >> MANTISSA_BITS) as i64 & 0x7FF, bits % (1 << MANTISSA_BITS));
    let fraction = mantissa as f64 / (1_u64 << MANTISSA_BITS) as f64;
    let (power, factor) = match exponent {
        0x7FF => ("not finite".to_owned(), if x.is_nan() { "NaN" } else { "Inf" }.to_owned()),
        0 => (format!("2 ** {}, subnormal", 1 - BIAS), format!("{fraction:?}")),
        _ => (format!("2 ** {}", exponent - BIAS), format!("{:?}", 1.0 + fraction)),
    };
    vec![
        ("decimal", super::notation::shortest(x)),
        ("hex", format!("0x{bits:016X}")),
        ("sign", if x.is_sign_negative() { "1 (-)" } else { "0 (+)" }.to_owned()),
        ("exponent", format!("{exponent} ({power})")),
        ("mantissa", format!("0x{mantissa:013X} ({factor})")),
    ]
}
