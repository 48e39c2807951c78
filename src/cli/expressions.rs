//! `zlet EXPR...` and `zlet < lines`.

use std::io::{self, Write};

use zlet::{Engine, Error};

use super::{lines, until_failure};
use crate::console::output::complain;
use crate::console::setup::longest_text;
use crate::console::{Arguments, FAILURE, SUCCESS, Trouble};

pub(super) fn run(
    engine: &mut Engine,
    arguments: &Arguments,
    out: &mut dyn Write,
) -> Result<u8, Trouble> {
    if arguments.operands.is_empty() {
        let answer = |line: &str, out: &mut dyn Write, report: &mut dyn FnMut(&str)| {
            answer(engine, line, arguments, out, report)
        };
        return Ok(lines::answer_each(out, longest_text(arguments), answer)?);
    }
    Ok(until_failure(arguments.texts(), |text| {
        answer(engine, &text, arguments, out, &mut complain)
    })?)
}

/// Evaluates one expression, prints it as the flags ask, and gives its status.
fn answer(
    engine: &mut Engine,
    expression: &str,
    arguments: &Arguments,
    out: &mut dyn Write,
    report: &mut dyn FnMut(&str),
) -> io::Result<u8> {
    let mut fail = |error: Error, out: &mut dyn Write| {
        out.flush()?;
        report(&error.render());
        Ok(FAILURE)
    };
    let outcome = match engine.shell().eval(expression) {
        Ok(outcome) if arguments.quiet => return Ok(outcome.status()),
        Ok(outcome) => outcome,
        Err(error) => return fail(error, out),
    };
    match arguments.printf.as_ref().map(|format| outcome.printf(format)) {
        Some(Ok(text)) => writeln!(out, "{}", text.strip_suffix('\n').unwrap_or(&text))?,
        Some(Err(error)) => return fail(error, out),
        None if arguments.shortest => writeln!(out, "{}", outcome.shortest())?,
        None => writeln!(out, "{outcome}")?,
    }
    Ok(SUCCESS)
}
