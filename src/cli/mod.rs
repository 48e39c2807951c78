//! The command: picks a job from the arguments, and gives the library its files and streams.

mod arguments;
#[cfg(feature = "dialects")]
pub mod dialect;
mod expressions;
mod flags;
mod input;
mod inspect;
mod lines;
mod manual;
mod output;
pub mod script;

use std::io::{self, IsTerminal, Write};

use arguments::Job;
pub use arguments::{Arguments, listed};
pub use flags::dialect_names;
pub use inspect::write_explanation;
use output::complain;
use zlet::{Engine, Limit};

pub const SUCCESS: u8 = 0;
const FAILURE: u8 = 2;
/// What a shell reports for a program that SIGPIPE ended.
const CLOSED_PIPE: u8 = 128 + 13;

/// Why a job could not be done at all.
pub enum Trouble {
    Message(String),
    Output(io::Error),
}

impl From<String> for Trouble {
    fn from(message: String) -> Trouble {
        Trouble::Message(message)
    }
}

impl From<zlet::Error> for Trouble {
    fn from(error: zlet::Error) -> Trouble {
        Trouble::Message(error.render())
    }
}

impl From<io::Error> for Trouble {
    fn from(error: io::Error) -> Trouble {
        Trouble::Output(error)
    }
}

pub fn main() -> u8 {
    let mut out = output::stdout();
    let finished = Arguments::parse(std::env::args_os().skip(1))
        .map_err(|message| Trouble::Message(format!("{message}\nTry `zlet --help`.")))
        .and_then(|arguments| run(&arguments, &mut out))
        .and_then(|status| Ok(out.flush().map(|()| status)?));
    match finished {
        Ok(status) => return status,
        Err(Trouble::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return CLOSED_PIPE;
        }
        Err(Trouble::Output(error)) => complain(&format!("write error: {error}")),
        Err(Trouble::Message(message)) => complain(&message),
    }
    FAILURE
}

fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<u8, Trouble> {
    let text = match &arguments.job {
        Job::Help => manual::help(arguments.dialect())?,
        Job::Version => manual::version(),
        Job::Manual => manual::man_page(),
        Job::Completions(shell) => manual::completions(shell)?,
        Job::Repl if !arguments.operands.is_empty() => {
            return Err("--repl takes no expressions".to_owned().into());
        }
        Job::Repl => return crate::repl::run(arguments, out),
        Job::Evaluate if is_at_a_prompt(arguments) => return crate::repl::run(arguments, out),
        #[cfg(feature = "dialects")]
        _ if !arguments.dialect_flags.is_empty() => return dialect::run(arguments, out),
        Job::Evaluate => return expressions::run(engine(arguments)?, arguments, out),
        Job::Explain => return inspect::explain(engine(arguments)?, arguments, out),
        Job::Check => return inspect::check(arguments, out),
        Job::File(path) => return script::run_file(engine(arguments)?, path, arguments, out),
        Job::Text(text) => return script::run_text(engine(arguments)?, text, arguments, out),
    };
    out.write_all(text.as_bytes())?;
    Ok(SUCCESS)
}

/// Answers expressions in turn until one fails, and gives the status of the last.
fn until_failure<T>(
    expressions: impl IntoIterator<Item = T>,
    mut answer: impl FnMut(T) -> io::Result<u8>,
) -> io::Result<u8> {
    let mut status = SUCCESS;
    for expression in expressions {
        status = answer(expression)?;
        if status == FAILURE {
            break;
        }
    }
    Ok(status)
}

/// Whether a person is about to type, and has not asked for the answers in a form of their own.
fn is_at_a_prompt(arguments: &Arguments) -> bool {
    let Arguments { operands, quiet, printf, .. } = arguments;
    operands.is_empty() && !quiet && printf.is_none() && io::stdin().is_terminal()
}

/// An engine set up as the arguments and the environment say. It is never dropped: the process
/// is about to end, which frees a large store far sooner.
fn engine(arguments: &Arguments) -> Result<&'static mut Engine, String> {
    let engine = Box::leak(Box::new(Engine::new()));
    import_environment(engine);
    configure(engine, arguments)?;
    Ok(engine)
}

pub fn import_environment(engine: &mut Engine) {
    for (name, value) in std::env::vars_os() {
        // As in zsh, the environment has no say in these. Nor is a name that is no identifier a fault.
        if let Some(name) =
            name.to_str().filter(|name| !matches!(*name, "IFS" | "OPTIND" | "argv" | "status"))
        {
            let _ = engine.set(name, &*value.to_string_lossy());
        }
    }
}

/// Applies `--limit`, `-o` and `-v`.
pub fn configure(engine: &mut Engine, arguments: &Arguments) -> Result<(), String> {
    arguments.limits.iter().for_each(|&(limit, value)| engine.set_limit(limit, value));
    arguments.options.iter().for_each(|&(option, on)| engine.set_option(option, on));
    for (name, text) in &arguments.variables {
        engine.set(name, text.as_str()).map_err(|error| format!("-v: {}", error.render()))?;
    }
    Ok(())
}

/// The longest text that the library takes, so that no more than that need be read.
fn longest_text(arguments: &Arguments) -> u64 {
    let given = arguments.limits.iter().rev().find(|&&(limit, _)| limit == Limit::Memory);
    given.map_or_else(|| Engine::new().limit(Limit::Memory), |&(_, bytes)| bytes) / 8
}
