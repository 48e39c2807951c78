//! `zlet --explain EXPR...` and `zlet --check FILE...`.

use std::io::{self, Write};

use zlet::{Engine, Outcome};

use crate::console::input::read_script;
use crate::console::output::{complain, write_explanation};
use crate::console::setup::{configure, longest_text};
use crate::console::{Arguments, FAILURE, Palette, SUCCESS, Trouble};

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

/// The environment has no say here, so that a check gives the same everywhere.
pub(super) fn check(arguments: &Arguments, out: &mut dyn Write) -> Result<u8, Trouble> {
    if arguments.operands.is_empty() {
        return Err("--check needs FILE, or - for standard input".to_owned().into());
    }
    let palette = Palette::of(io::stdout());
    let mut status = SUCCESS;
    for path in &arguments.operands {
        let mut engine = Engine::new();
        configure(&mut engine, arguments)?;
        match read_script(path, longest_text(arguments)) {
            Ok(script) => {
                for finding in engine.shell().name(&path.to_string_lossy()).check(script) {
                    status = status.max(FOUND);
                    if !arguments.quiet {
                        writeln!(out, "{}", palette.diagnostic(&finding.render()))?;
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
