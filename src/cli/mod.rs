//! The command: picks a job from the arguments, and gives the library its files and streams.

mod arguments;
#[cfg(feature = "dialects")]
mod dialect;
mod expressions;
mod flags;
mod input;
mod lines;
mod manual;
mod output;
mod script;

use std::io::{self, Write};

use arguments::{Arguments, Job};
use output::complain;
use zlet::{Engine, Limit};

const SUCCESS: u8 = 0;
const FAILURE: u8 = 2;
/// What a shell reports for a program that SIGPIPE ended.
const CLOSED_PIPE: u8 = 128 + 13;

/// Why a job could not be done at all.
enum Trouble {
    Message(String),
    Output(io::Error),
}

impl From<String> for Trouble {
    fn from(message: String) -> Trouble {
        Trouble::Message(message)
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
        Job::Help => manual::help(),
        Job::Version => manual::version(),
        Job::Manual => manual::man_page(),
        Job::Completions(shell) => manual::completions(shell)?,
        #[cfg(feature = "dialects")]
        _ if !arguments.dialect_flags.is_empty() => return dialect::run(arguments, out),
        Job::Evaluate => return expressions::run(engine(arguments)?, arguments, out),
        Job::File(path) => return script::run_file(engine(arguments)?, path, arguments, out),
        Job::Text(text) => return script::run_text(engine(arguments)?, text, arguments, out),
    };
    out.write_all(text.as_bytes())?;
    Ok(SUCCESS)
}

/// An engine set up as the arguments and the environment say. It is never dropped: the process
/// is about to end, which frees a large store far sooner.
fn engine(arguments: &Arguments) -> Result<&'static mut Engine, String> {
    let engine = Box::leak(Box::new(Engine::new()));
    for (name, value) in std::env::vars_os() {
        // As in zsh, the environment has no say in these. Nor is a name that is no identifier a fault.
        if let Some(name) =
            name.to_str().filter(|name| !matches!(*name, "IFS" | "OPTIND" | "argv" | "status"))
        {
            let _ = engine.set(name, &*value.to_string_lossy());
        }
    }
    arguments.limits.iter().for_each(|&(limit, value)| engine.set_limit(limit, value));
    arguments.options.iter().for_each(|&(option, on)| engine.set_option(option, on));
    for (name, text) in &arguments.variables {
        engine.set(name, text.as_str()).map_err(|error| format!("-v: {}", error.render()))?;
    }
    Ok(engine)
}

/// The longest text that the library takes, so that no more than that need be read.
fn longest_text(arguments: &Arguments) -> u64 {
    let given = arguments.limits.iter().rev().find(|&&(limit, _)| limit == Limit::Memory);
    given.map_or_else(|| Engine::new().limit(Limit::Memory), |&(_, bytes)| bytes) / 8
}
