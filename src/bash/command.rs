//! One call of the builtin.

use std::time::SystemTime;

use zlet::{Engine, HostError, Outcome, Variables, ZshOption};

use crate::arguments::{Arguments, HELP, USAGE};
use crate::shell::Shell;
use crate::variables::Host;

const SUCCESS: u8 = 0;

pub fn run(shell: &Shell, words: &[&str]) -> Result<u8, HostError> {
    let arguments = Arguments::parse(words)?;
    if arguments.help {
        print(shell, &format!("zlet: {}\n    {}", USAGE.to_str()?, HELP.to_str()?))?;
        return Ok(SUCCESS);
    }
    let mut engine = engine(shell);
    arguments.options.iter().for_each(|&(option, on)| engine.set_option(option, on));
    seed(&mut engine)?;

    let mut host = Host::new(shell);
    let mut last = None;
    for expression in &arguments.expressions {
        let evaluator = engine.over(&mut host);
        let mut evaluator = if arguments.read_only { evaluator.read_only() } else { evaluator };
        let outcome = last.insert(evaluator.eval(expression)?);
        if !arguments.quiet && arguments.target.is_none() {
            print(shell, &text(outcome, &arguments)?)?;
        }
    }
    let last = last.ok_or_else(|| format!("usage: {}", USAGE.to_string_lossy()))?;
    if let Some(target) = arguments.target {
        host.set_value(target, text(&last, &arguments)?.into())?;
    }
    Ok(if arguments.quiet { last.status() } else { SUCCESS })
}

/// An engine with bash's habits. Each call makes its own, so nothing builds up between calls.
pub fn engine(shell: &Shell) -> Engine {
    let mut engine = Engine::new();
    for habit in [ZshOption::CPrecedences, ZshOption::OctalZeroes, ZshOption::KshArrays] {
        engine.set_option(habit, true);
    }
    engine.set_option(ZshOption::NoUnset, shell.refuses_unset());
    engine
}

/// Seeds `rand48()` from the clock. Otherwise sister subshells, being copies, would all draw the
/// same numbers. This is the engine's `RANDOM`; expressions see bash's.
fn seed(engine: &mut Engine) -> Result<(), zlet::Error> {
    engine.set("RANDOM", SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos() as i64)
}

fn text(outcome: &Outcome, arguments: &Arguments<'_>) -> Result<String, zlet::Error> {
    arguments.printf.map_or_else(|| Ok(outcome.shortest()), |format| outcome.printf(format))
}

/// Prints `text`, with a newline unless it ends in one.
fn print(shell: &Shell, text: &str) -> Result<(), String> {
    let line = format!("{}\n", text.strip_suffix('\n').unwrap_or(text));
    shell.print(&line).map_err(|error| format!("write error: {error}"))
}
