//! `zlet --explain EXPR...` and `zlet --check FILE...`.

use std::io::{self, Write};

use zlet::{Engine, Explanation, Outcome};

use super::output::complain;
use super::{Arguments, FAILURE, SUCCESS, Trouble, configure, longest_text, script};

const FOUND: u8 = 1;

pub(super) fn explain(
    engine: &mut Engine,
    arguments: &Arguments,
    out: &mut dyn Write,
) -> Result<u8, Trouble> {
    if arguments.operands.is_empty() {
        return Err("--explain needs EXPR".to_owned().into());
    }
    for (at, expression) in arguments.texts().iter().enumerate() {
        out.write_all(if at > 0 { b"\n" } else { b"" })?;
        out.flush()?;
        let explanation = engine.shell().explain(expression)?;
        let show = |it: Outcome| if arguments.shortest { it.shortest() } else { it.to_string() };
        write_explanation(out, &explanation, show)?;
        explanation.result().map_err(zlet::Error::render)?;
    }
    Ok(SUCCESS)
}

/// Writes the steps, the result if there is one, and the traps.
pub fn write_explanation(
    out: &mut dyn Write,
    explanation: &Explanation,
    show: impl FnOnce(Outcome) -> String,
) -> io::Result<()> {
    write!(out, "{explanation}")?;
    if let Ok(outcome) = explanation.result() {
        writeln!(out, "result:   {}", show(outcome))?;
    }
    explanation.findings().iter().try_for_each(|finding| writeln!(out, "{}", finding.render()))?;
    out.flush()
}

/// The environment has no say here, so that a check gives the same everywhere.
pub(super) fn check(arguments: &Arguments, out: &mut dyn Write) -> Result<u8, Trouble> {
    if arguments.operands.is_empty() {
        return Err("--check needs FILE, or - for standard input".to_owned().into());
    }
    let mut status = SUCCESS;
    for path in &arguments.operands {
        let mut engine = Engine::new();
        configure(&mut engine, arguments)?;
        match script::read(path, longest_text(arguments)) {
            Ok(script) => {
                for finding in engine.shell().name(&path.to_string_lossy()).check(script) {
                    status = status.max(FOUND);
                    if !arguments.quiet {
                        writeln!(out, "{}", finding.render())?;
                    }
                }
            }
            Err(message) => {
                out.flush()?;
                complain(&message);
                status = FAILURE;
            }
        }
    }
    Ok(status)
}
