//! What Tab offers.

use zlet::ZshOption;

use super::commands::{COMMANDS, Command, SWITCHES};
use super::help::TOPICS;
use super::input::is_name_char;
use super::session::Session;
use crate::console::flags;

/// The keywords and builtins that are worth offering and colouring.
pub const SHELL_WORDS: &[&str] = &[
    "break",
    "case",
    "continue",
    "do",
    "done",
    "echo",
    "elif",
    "else",
    "esac",
    "fi",
    "float",
    "for",
    "function",
    "functions",
    "if",
    "integer",
    "let",
    "local",
    "print",
    "printf",
    "readonly",
    "repeat",
    "return",
    "setopt",
    "then",
    "typeset",
    "unfunction",
    "unset",
    "unsetopt",
    "until",
    "while",
];

/// The command that a line is an operand of, if it is one.
fn command_of(line: &str) -> Option<&'static str> {
    let (name, _) = line.trim_start().strip_prefix(':')?.split_once(' ')?;
    Command::named(name).ok().map(|command| command.name)
}

pub fn wants_file(line: &str) -> bool {
    matches!(command_of(line), Some("save" | "load"))
}

/// Where the word at the end of `line` starts, and what it may become.
pub fn complete(session: &Session<'_>, line: &str) -> (usize, Vec<String>) {
    let command = command_of(line);
    let head = line.trim_end_matches(|c| is_name_char(c) || c == '-' && command == Some("dialect"));
    let (word, before) = (&line[head.len()..], head.trim());
    let commands = || COMMANDS.iter().map(|command| command.name);
    let options = || ZshOption::all().map(ZshOption::name);
    let mut choices: Vec<String> = match command {
        None if before == ":" => commands().map(|name| format!("{name} ")).collect(),
        Some("help") => {
            TOPICS.iter().map(|&(name, _)| name).chain(commands()).map(Into::into).collect()
        }
        Some("dialect") => flags::dialect_names().into_iter().map(Into::into).collect(),
        Some("set") => with_opposites(options().chain(SWITCHES), word),
        None if before.starts_with("setopt") || before.starts_with("unsetopt") => {
            with_opposites(options(), word)
        }
        _ => names(session, word, before.is_empty() || before.ends_with([';', '{'])),
    };
    choices.retain(|choice| choice.starts_with(word));
    choices.sort_unstable();
    choices.dedup();
    (head.len(), choices)
}

fn with_opposites(options: impl Iterator<Item = &'static str>, word: &str) -> Vec<String> {
    let negates = |name: &str| word.starts_with("no") && !name.starts_with("no_");
    options.map(|name| if negates(name) { format!("no_{name}") } else { name.into() }).collect()
}

fn names(session: &Session<'_>, word: &str, starts_command: bool) -> Vec<String> {
    let engine = &session.engine;
    let variables = engine.variables().into_iter();
    // The environment would crowd out the rest.
    let variables = variables.filter(|name| word.len() > 1 || session.is_own(name));
    let functions = engine.shell_functions().into_iter().map(|(name, _)| name);
    let commands = functions.chain(SHELL_WORDS.iter().copied()).filter(|_| starts_command);
    let calls = engine.functions().into_iter().map(|name| format!("{name}("));
    variables.chain(commands).map(Into::into).chain(calls).collect()
}
