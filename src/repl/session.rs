//! What the REPL remembers, and how it answers a line.

use std::collections::{HashMap, HashSet};
use std::f64::consts::{E, PI};
use std::io;
use std::sync::{Arc, Mutex, PoisonError};

use zlet::{Declaration, Engine, Error, ErrorKind, Finding, Interrupt, Number, Type, Value};

use super::dialect::Guest;
use super::input::{self, Input};
use super::notation::{Notation, type_name};
use super::screen::Screen;
use crate::console::output::ScriptErrors;
use crate::console::{Arguments, Style, Trouble, setup};

/// The variable that holds the last result.
pub const LAST: &str = "ans";

/// A message is shown and the session goes on; only a failure to write ends it.
pub type Done<T = ()> = Result<T, Trouble>;

pub struct Session<'a> {
    pub engine: Engine,
    pub screen: &'a Screen<'a>,
    pub arguments: &'a Arguments,
    /// The language that is spoken in place of zsh's, if any.
    pub guest: Option<Guest>,
    pub notation: Notation,
    pub switches: Switches,
    pub results: Vec<Number>,
    /// The variables that came with the session, which count as the user's only once changed.
    inherited: HashMap<String, Value>,
    /// The lines so far of an input that is unfinished.
    pending: String,
    /// The file and line being read, while the start-up file runs.
    pub starting: Option<String>,
    /// The flag of the present engine, for Ctrl-C.
    pub interrupt: Arc<Mutex<Interrupt>>,
    pub is_over: bool,
}

pub struct Switches {
    pub hints: bool,
    pub preview: bool,
}

impl<'a> Session<'a> {
    pub fn new(arguments: &'a Arguments, screen: &'a Screen<'a>) -> Done<Session<'a>> {
        let mut engine = Engine::new();
        setup::import_environment(&mut engine);
        // The first script brings variables of its own, such as IFS.
        engine.shell().run("")?;
        let inherited = engine.variables().into_iter();
        let inherited = inherited.filter_map(|it| Some((it.to_owned(), engine.get(it)?))).collect();
        for (name, value) in [("PI", PI), ("E", E)] {
            engine.unset(name)?;
            engine.declare(name, Declaration::new(Type::Float).with_significant_digits(17))?;
            engine.set(name, value)?;
        }
        let guest = Guest::asked_for(arguments, &engine)?;
        if guest.is_none() {
            setup::configure(&mut engine, arguments)?;
        }
        Ok(Session {
            interrupt: Arc::new(Mutex::new(engine.interrupt_handle())),
            engine,
            screen,
            arguments,
            guest,
            notation: Notation::default(),
            switches: Switches { hints: true, preview: true },
            results: Vec::new(),
            inherited,
            pending: String::new(),
            starting: None,
            is_over: false,
        })
    }

    /// Starts again, as the command line and the start-up file say.
    pub fn reset(&mut self) -> Done {
        let interrupt = self.interrupt.clone();
        *self = Session { interrupt, ..Session::new(self.arguments, self.screen)? };
        *self.interrupt.lock().unwrap_or_else(PoisonError::into_inner) =
            self.engine.interrupt_handle();
        Ok(self.start_up()?)
    }

    pub fn prompt(&self) -> String {
        let name = self.guest.as_ref().map_or("zlet", Guest::name);
        if self.is_continuing() {
            format!("{}> ", ".".repeat(name.len()))
        } else {
            format!("{name}> ")
        }
    }

    pub fn is_continuing(&self) -> bool {
        !self.pending.is_empty()
    }

    /// Drops an unfinished input, and returns it.
    pub fn abandon(&mut self) -> String {
        std::mem::take(&mut self.pending)
    }

    /// Takes one line. If that completes an input, answers it and returns all of it.
    pub fn feed(&mut self, line: &str) -> io::Result<Option<String>> {
        if !self.is_continuing() && input::is_blank(line) {
            return Ok(None);
        }
        // After Ctrl-C at a plain prompt, the flag is set with nothing to stop.
        self.engine.interrupt_handle().clear();
        let text = self.abandon() + line;
        let done = match text.trim() {
            "exit" | "quit" => self.command("quit"),
            "help" if self.engine.declaration("help").is_none() => self.command("help"),
            typed
                if let Some(command) = typed.strip_prefix(':')
                    && !command.starts_with(' ') =>
            {
                self.command(command)
            }
            typed if self.guest.is_some() => self.answer_as_guest(typed),
            _ => match input::classify(&mut self.engine, &text) {
                Input::Expression => self.expression(&text),
                Input::Statement => self.statement(&text),
                Input::Unfinished => {
                    self.pending = text + "\n";
                    return Ok(None);
                }
            },
        };
        self.conclude(done).map(|()| Some(text))
    }

    /// Complains of an input that will never be finished.
    pub fn end_input(&mut self) -> io::Result<()> {
        match self.abandon().lines().next() {
            Some(first) => self.conclude(Err(format!("unfinished input: {first}").into())),
            None => Ok(()),
        }
    }

    pub fn conclude(&mut self, done: Done) -> io::Result<()> {
        match done {
            Ok(()) => self.screen.end_line(),
            Err(Trouble::Message(message)) => {
                let place = self.starting.as_deref().unwrap_or_default();
                self.screen.report("error", &format!("{place}{message}"))
            }
            Err(Trouble::Output(error)) => Err(error),
        }
    }

    /// An error as a message, which after Ctrl-C is a short one.
    pub fn trouble(&self, error: &Error) -> Trouble {
        if error.kind() != ErrorKind::Interrupted {
            return error.render().into();
        }
        self.screen.mark_mid_line();
        error.to_string().into()
    }

    fn expression(&mut self, text: &str) -> Done {
        let (text, known, mut screen) = (self.with_results(text)?, self.names(), self.screen);
        let mut errors = ScriptErrors::new(screen, screen.palette);
        let explained = self.engine.shell().output(&mut screen).errors(&mut errors).explain(&text);
        let explanation = explained.map_err(|error| self.trouble(&error))?;
        let outcome = explanation.result().map_err(|error| self.trouble(error))?;
        let shown = self.notation.show(&mut self.engine, outcome);
        self.record(outcome.number(), &shown, type_name(outcome.number()))?;
        self.announce_new(&known)?;
        Ok(self.hint(explanation.findings())?)
    }

    fn statement(&mut self, text: &str) -> Done {
        // Hints come first, since the trap may be a loop that never ends.
        let findings = self.engine.shell().check(text);
        self.hint(&findings)?;
        let known = self.names();
        let status = self.run_script("input", text.as_bytes());
        self.announce_new(&known)?;
        match status? {
            0 => Ok(()),
            status => Ok(self.note(&format!("status {status}"))?),
        }
    }

    pub fn run_script(&mut self, name: &str, script: &[u8]) -> Done<u8> {
        let (mut input, mut output) = (io::stdin().lock(), self.screen);
        let mut errors = ScriptErrors::new(self.screen, self.screen.palette);
        let shell = self.engine.shell().name(name).input(&mut input);
        let status = shell.output(&mut output).errors(&mut errors).run(script);
        self.publish_results()?;
        status.map_err(|error| self.trouble(&error))
    }

    /// Shows a result, and keeps it as `ans` and as the next of `$1`, `$2` and so on.
    pub fn record(&mut self, number: Number, shown: &str, ty: &str) -> Done {
        if self.starting.is_some() {
            return Ok(());
        }
        self.results.push(number);
        let paint = |style, text: &str| self.screen.paint(style, text);
        let name = paint(Style::Dim, &format!("${} =", self.results.len()));
        self.screen.say(&format!(
            "{name} {}  {}",
            paint(Style::Strong, shown),
            paint(Style::Dim, ty)
        ))?;
        // As a scalar it holds either type. If the user has made it read-only, it is theirs.
        let _ = self.engine.unset(LAST).and_then(|()| self.engine.set(LAST, number));
        self.publish_results()
    }

    fn publish_results(&mut self) -> Done {
        let results: Vec<Value> = self.results.iter().map(|&number| number.into()).collect();
        Ok(self.engine.set("argv", results)?)
    }

    /// Makes an expression fit to have `$1` and its kin pasted in. Left as it is, a missing result
    /// would paste nothing, and a negative one would turn `5-$1` into a decrement.
    pub fn with_results(&self, text: &str) -> Result<String, String> {
        let mut pieces = text.split('$');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            if let Ok(position) = input::split_name(piece).0.parse::<usize>() {
                let result = self.results.get(position.wrapping_sub(1));
                let result = result.ok_or_else(|| format!("there is no result ${position}"))?;
                if text.ends_with('-') && result.to_f64().is_sign_negative() {
                    text.push(' ');
                }
            }
            text.extend(["$", piece]);
        }
        Ok(text)
    }

    /// Whether the user set a variable, rather than the environment or the shell.
    pub fn is_own(&self, name: &str) -> bool {
        self.inherited.get(name).is_none_or(|value| self.engine.get(name).as_ref() != Some(value))
    }

    fn names(&self) -> HashSet<String> {
        self.engine.variables().into_iter().map(str::to_owned).collect()
    }

    fn announce_new(&self, known: &HashSet<String>) -> io::Result<()> {
        const MOST: usize = 8;
        let names = self.engine.variables().into_iter();
        let mut new = names.filter(|&name| name != LAST && !known.contains(name));
        for name in new.by_ref().take(MOST) {
            let ty = self.engine.declaration(name).unwrap_or_default().ty();
            self.note(&format!("{name} is a new {}", ty.name()))?;
        }
        match new.count() {
            0 => Ok(()),
            more => self.note(&format!("and {more} more: see :vars")),
        }
    }

    /// Says something by the way, except while starting up.
    pub fn note(&self, text: &str) -> io::Result<()> {
        if self.starting.is_some() {
            Ok(())
        } else {
            self.screen.say(&self.screen.paint(Style::Dim, text))
        }
    }

    pub fn hint(&self, findings: &[Finding]) -> io::Result<()> {
        const MOST: usize = 3;
        let is_wanted = self.switches.hints && self.starting.is_none();
        let traps = findings.iter().filter(|finding| is_wanted && finding.error_kind().is_none());
        traps.take(MOST).try_for_each(|trap| self.screen.report("hint", &trap.to_string()))
    }
}
