//! The command's flags: one table, from which parsing, help, the man page and completions come.

use zlet::{Limit, ZshOption};

#[derive(Clone, Copy)]
pub struct Flag {
    /// With its dashes.
    pub name: &'static str,
    /// What its value is called, or nothing if it takes none.
    pub value: &'static str,
    pub help: &'static str,
}

pub const fn flag(name: &'static str, value: &'static str, help: &'static str) -> Flag {
    Flag { name, value, help }
}

const COMMON: &[Flag] = &[
    flag("-q", "", "print nothing; status 0 if the last value is not zero, else 1"),
    flag("-f", "FILE", "run a script, with the arguments that follow"),
    flag("-c", "TEXT", "run TEXT as a script, with the name and arguments that follow"),
    flag("-o", "OPTION", "set a zsh option, such as c_precedences or force_float"),
    flag("-v", "NAME=TEXT", "set a variable"),
    flag("--shortest", "", "print floats as the shortest text that reads back"),
    flag("--printf", "FORMAT", "print each value through a printf format"),
    flag("--explain", "", "show how each expression is grouped, its steps and its traps"),
    flag("--check", "", "list the errors and traps in each file, without running it"),
    flag("--repl", "", "start the REPL, even if standard input is no terminal"),
    flag("--limit", "NAME=N", "change a limit; N may end in K, M or G"),
    flag("--man", "", "print the manual page"),
    flag("--completions", "SHELL", "print completions for zsh, bash or fish"),
    flag("--help", "", "print a summary with examples"),
    flag("--version", "", "print the version"),
];

#[cfg(feature = "dialects")]
use super::dialect::flags as dialect_flags;
#[cfg(feature = "dialects")]
pub use super::dialect::names as dialect_names;

#[cfg(not(feature = "dialects"))]
fn dialect_flags() -> impl Iterator<Item = Flag> {
    std::iter::empty()
}

#[cfg(not(feature = "dialects"))]
pub fn dialect_names() -> Vec<&'static str> {
    Vec::new()
}

pub fn all() -> impl Iterator<Item = Flag> {
    COMMON.iter().copied().chain(dialect_flags())
}

impl Flag {
    pub fn takes_files(self) -> bool {
        self.value == "FILE"
    }

    /// The values that are worth offering for completion.
    pub fn choices(self) -> Vec<String> {
        let words = match self.name {
            "-o" => ZshOption::all().map(ZshOption::name).collect(),
            "--limit" => return Limit::all().map(|limit| format!("{}=", limit.name())).collect(),
            "--completions" => vec!["zsh", "bash", "fish"],
            "--dialect" => dialect_names(),
            "--device" => vec!["ps", "pdf", "ascii", "utf8"],
            _ => Vec::new(),
        };
        words.into_iter().map(str::to_owned).collect()
    }
}
