//! How results are written.

use zlet::{Declaration, Engine, Number, Outcome, Type};

#[derive(Default)]
pub struct Notation {
    /// An integer's declaration, which carries the base.
    pub integers: Option<Declaration>,
    /// A format for `printf`.
    pub floats: Option<String>,
    /// zsh's 17 digits, in place of the shortest form.
    pub is_zsh: bool,
}

impl Notation {
    pub fn show(&self, engine: &mut Engine, outcome: Outcome) -> String {
        let (number, text) = (outcome.number(), outcome.to_string());
        // What the expression asks for, as with `[#16]`, comes first.
        let is_plain = text == number.to_string();
        match (number, self.integers, &self.floats) {
            (Number::Integer(_), Some(declaration), _) if is_plain => {
                in_base(engine, declaration, number).unwrap_or(text)
            }
            (Number::Float(_), _, Some(format)) if is_plain => {
                outcome.printf(format).unwrap_or(text)
            }
            _ if self.is_zsh => text,
            _ => outcome.shortest(),
        }
    }
}

/// By way of a variable, so that options such as `c_bases` count.
fn in_base(engine: &mut Engine, declaration: Declaration, number: Number) -> Option<String> {
    const NAME: &str = "_shown";
    let text = engine.dry_run(|engine| {
        engine.declare(NAME, declaration)?;
        engine.set(NAME, number).map(|()| engine.text(NAME))
    });
    text.ok().flatten()
}

pub fn type_name(number: Number) -> &'static str {
    match number {
        Number::Integer(_) => Type::Integer.name(),
        Number::Float(_) => Type::Float.name(),
    }
}

/// The shortest text that reads back as the same float.
pub fn shortest(x: f64) -> String {
    if x.is_finite() { format!("{x:?}") } else { Number::Float(x).to_string() }
}
