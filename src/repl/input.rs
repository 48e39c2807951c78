//! The rule that tells expressions from statements.
//!
//! 1. What starts with a keyword, a builtin or a function, that is no variable, is a statement.
//! 2. Otherwise, what parses as arithmetic is an expression.
//! 3. Otherwise, what starts as only a statement can, such as `name=` or `name()`, is one.
//! 4. The rest is a faulty expression.

use zlet::{Engine, ErrorKind, Limit};

use super::preview;

const STEPS_TO_EXPAND: u64 = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum Input {
    Expression,
    Statement,
    Unfinished,
}

pub fn is_blank(line: &str) -> bool {
    let line = line.trim();
    matches!(line, "" | "#") || line.starts_with("# ") || line.starts_with("#!")
}

pub fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Splits off the name at the start of a text, which may be empty.
pub fn split_name(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c| !is_name_char(c)).unwrap_or(text.len()))
}

pub fn classify(engine: &mut Engine, text: &str) -> Input {
    let text = text.trim_start();
    let (name, rest) = split_name(text);
    // Arithmetic passes over double quotes, but `x="1 + 2"` is meant as text.
    if starts_with_command(engine, text) && engine.declaration(name).is_none() && !is_assigned(rest)
        || rest.starts_with("=\"")
    {
        return statement(engine, text);
    }
    // Expansions have to run before the text can be parsed. The value is of no interest.
    let parsed = preview::sandboxed(engine, |engine| {
        engine.set_limit(Limit::Steps, STEPS_TO_EXPAND);
        engine.shell().explain(text)
    });
    match parsed.map_err(|error| error.kind()) {
        Err(ErrorKind::Incomplete) if looks_unfinished(text) => Input::Unfinished,
        Err(_) if starts_as_statement(engine, text) => statement(engine, text),
        _ => Input::Expression,
    }
}

/// `2 * $empty` lacks an operand, but no further line is going to bring it.
fn looks_unfinished(text: &str) -> bool {
    let is_open = text.matches(['(', '[', '{']).count() > text.matches([')', ']', '}']).count();
    is_open || text.contains('?') || !text.trim_end().ends_with(|c| is_name_char(c) || c == '}')
}

fn statement(engine: &mut Engine, text: &str) -> Input {
    let findings = engine.shell().check(text);
    let backslashes = text.len() - text.trim_end_matches('\\').len();
    if backslashes % 2 == 1
        || ends_in_document(engine, text.as_bytes())
        || findings.iter().any(|it| it.error_kind() == Some(ErrorKind::Incomplete))
    {
        Input::Unfinished
    } else {
        Input::Statement
    }
}

/// Whether a here-document is left open. That is no error, but it would swallow one.
pub fn ends_in_document(engine: &mut Engine, script: &[u8]) -> bool {
    let is_syntax = |it: &zlet::Finding| {
        matches!(it.error_kind(), Some(ErrorKind::Syntax | ErrorKind::Unsupported))
    };
    script.windows(2).any(|pair| pair == b"<<")
        && !engine.shell().check([script, b"\n)"].concat()).iter().any(is_syntax)
}

fn is_assigned(rest: &str) -> bool {
    rest.trim_start().strip_prefix('=').is_some_and(|value| !value.starts_with('='))
}

fn starts_with_command(engine: &mut Engine, text: &str) -> bool {
    let word = text.split([' ', '\t', '\n', ';']).next().unwrap_or_default();
    is_command(engine, word)
}

/// Whether a word is a keyword, a builtin or a function.
pub fn is_command(engine: &mut Engine, word: &str) -> bool {
    let is_word = word.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && word.chars().all(|c| is_name_char(c) || c == '-');
    let is_unknown = |it: &zlet::Finding| it.error_kind() == Some(ErrorKind::UnknownCommand);
    word == ":" || is_word && !engine.shell().check(word).iter().any(is_unknown)
}

fn starts_as_statement(engine: &mut Engine, text: &str) -> bool {
    let inner = text.trim_start_matches(['(', '!', ' ']);
    let (name, rest) = split_name(inner);
    let after_subscript = rest.strip_prefix('[').and_then(|rest| rest.split_once(']'));
    let operator = after_subscript.map_or(rest, |(_, rest)| rest);
    let assigns = !name.is_empty() && operator.trim_start_matches('+').starts_with('=');
    let defines = !name.is_empty() && rest.trim_start().starts_with("()");
    assigns && !operator.starts_with("==")
        || defines
        || text.starts_with("((")
            && zlet::split_arithmetic(text)
                .is_some_and(|(_, rest)| rest.trim_start().starts_with([';', '&', '|', '#']))
        || ["[[ ", "[ ", "{", ")"].iter().any(|start| inner.starts_with(start))
        || starts_with_command(engine, inner)
        || text.starts_with("for(")
}
