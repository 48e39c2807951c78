//! The command line. No stock parser fits it: `-3+4`, `-x` and `--x` are expressions.
//!
//! One-letter flags count only before the first expression, and long ones anywhere before `--`.
//! So do `-o` and `-v` after `--explain` or `--check`.

use std::ffi::OsString;

use zlet::{Limit, ZshOption};

use super::flags;

#[derive(Default)]
pub enum Job {
    /// The operands are expressions. Without any, they come from standard input.
    #[default]
    Evaluate,
    File(OsString),
    Text(OsString),
    Explain,
    Check,
    Repl,
    Help,
    Version,
    Manual,
    Completions(String),
}

#[derive(Default)]
pub struct Arguments {
    pub job: Job,
    pub operands: Vec<OsString>,
    pub quiet: bool,
    pub shortest: bool,
    pub printf: Option<String>,
    pub options: Vec<(ZshOption, bool)>,
    pub variables: Vec<(String, String)>,
    pub limits: Vec<(Limit, u64)>,
    /// `--dialect` and the flags that go with it.
    pub dialect_flags: Vec<(&'static str, String)>,
}

impl Arguments {
    pub fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Arguments, String> {
        let mut arguments = Arguments::default();
        while !matches!(arguments.job, Job::File(_) | Job::Text(_))
            && let Some(word) = words.next().filter(|word| word != "--")
        {
            let text = word.to_string_lossy();
            let (name, attached) = match text.split_once('=') {
                Some((name, value)) if name.starts_with("--") => {
                    (name, Some(OsString::from(value)))
                }
                _ => (
                    if text == "-h" && arguments.operands.is_empty() { "--help" } else { &text },
                    None,
                ),
            };
            let inspects = matches!(arguments.job, Job::Explain | Job::Check);
            let counts = |name: &str| {
                name.starts_with("--")
                    || arguments.operands.is_empty()
                    || inspects && matches!(name, "-o" | "-v")
            };
            let Some(flag) = flags::all().find(|flag| flag.name == name && counts(name)) else {
                arguments.check_not_misspelt(name)?;
                arguments.operands.push(word);
                continue;
            };
            let value = match (flag.value, attached) {
                ("", None) => OsString::new(),
                ("", Some(_)) => return Err(format!("{name} takes no value")),
                (what, attached) => attached
                    .or_else(|| words.next())
                    .ok_or_else(|| format!("{name} needs {what}"))?,
            };
            arguments.apply(flag.name, value)?;
        }
        arguments.operands.extend(words);
        Ok(arguments)
    }

    /// `--name` decrements a variable, but one that nothing has mentioned is likelier a typo.
    fn check_not_misspelt(&self, word: &str) -> Result<(), String> {
        let Some(name) = word.strip_prefix("--") else { return Ok(()) };
        let looks_like_flag =
            name.len() > 2 && name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-');
        let is_mentioned = self.variables.iter().any(|(variable, _)| variable == name)
            || self.operands.iter().any(|operand| operand.to_string_lossy().contains(name))
            || std::env::var_os(name).is_some();
        if looks_like_flag && !is_mentioned {
            return Err(format!("unknown flag {word}; if it is an expression, put -- before it"));
        }
        Ok(())
    }

    fn apply(&mut self, flag: &'static str, value: OsString) -> Result<(), String> {
        let text = value.to_string_lossy().into_owned();
        let pair =
            |form| text.split_once('=').ok_or_else(|| format!("{flag} needs {form}, not {text}"));
        match flag {
            "-q" => self.quiet = true,
            "-f" => self.job = Job::File(value),
            "-c" => self.job = Job::Text(value),
            "-o" => self.options.push(ZshOption::parse(&text).ok_or_else(|| {
                format!(
                    "no such option: {text}\nhelp: there are {}",
                    listed(ZshOption::all().map(ZshOption::name))
                )
            })?),
            "-v" => self
                .variables
                .push(pair("NAME=TEXT").map(|(name, text)| (name.into(), text.into()))?),
            "--shortest" => self.shortest = true,
            "--printf" => self.printf = Some(text),
            "--limit" => self.limits.push(pair("NAME=N").and_then(limit)?),
            "--explain" => self.job = Job::Explain,
            "--check" => self.job = Job::Check,
            "--repl" => self.job = Job::Repl,
            "--help" => self.job = Job::Help,
            "--version" => self.job = Job::Version,
            "--man" => self.job = Job::Manual,
            "--completions" => self.job = Job::Completions(text),
            "--dialect" if text == "zsh" => {
                self.dialect_flags.retain(|(flag, _)| *flag != "--dialect")
            }
            _ => self.dialect_flags.push((flag, text)),
        }
        Ok(())
    }

    /// The operands as text. Bytes that are not UTF-8 become a character that errors can name.
    pub fn texts(&self) -> Vec<String> {
        self.operands.iter().map(|operand| operand.to_string_lossy().into_owned()).collect()
    }
}

fn limit((name, value): (&str, &str)) -> Result<(Limit, u64), String> {
    let limit = Limit::all().find(|limit| limit.name() == name);
    let limit = limit.ok_or_else(|| {
        format!("no such limit: {name}\nhelp: there are {}", listed(Limit::all().map(Limit::name)))
    })?;
    let scaled =
        [("K", 10), ("M", 20), ("G", 30), ("", 0)].into_iter().find_map(|(suffix, shift)| {
            value.strip_suffix(suffix)?.parse::<u64>().ok()?.checked_mul(1 << shift)
        });
    Ok((limit, scaled.ok_or_else(|| format!("--limit needs a whole number, not {value}"))?))
}

pub fn listed(names: impl Iterator<Item = &'static str>) -> String {
    names.collect::<Vec<_>>().join(", ")
}
