//! The REPL in the languages other than zsh's.

use zlet::{Calculator, Engine, Limit, Setting};

use super::preview;
use super::session::{Done, Session};
use crate::console::{self, Arguments};

pub struct Guest(Calculator);

impl Guest {
    /// The language that the flags ask for, unless it is zsh's. It shares the engine's interrupt.
    pub fn asked_for(arguments: &Arguments, engine: &Engine) -> Result<Option<Guest>, String> {
        if arguments.dialect_flags.is_empty() {
            return Ok(None);
        }
        let mut calculator = console::calculator(arguments)?;
        calculator.set_interrupt(engine.interrupt_handle());
        Ok(Some(Guest(calculator)))
    }

    pub fn name(&self) -> &'static str {
        self.0.dialect().name()
    }

    pub fn set_base(&mut self, base: &str) -> Done {
        Ok(self.0.set(Setting::Radix, base)?)
    }

    pub fn preview(&self, line: &str) -> Option<String> {
        let mut copy = self.0.clone();
        copy.set_limit(Limit::Steps, preview::STEPS);
        // One operation on big numbers cannot be interrupted, so they are kept small.
        copy.set_limit(Limit::Memory, preview::HEADROOM / 8);
        copy.eval(line).ok().map(|answer| answer.to_string())
    }
}

impl Session<'_> {
    /// An answer that is one 64-bit integer becomes a result, which zsh's arithmetic can recall.
    pub fn answer_as_guest(&mut self, text: &str) -> Done {
        let Some(guest) = &mut self.guest else { return Ok(()) };
        let answer = guest.0.eval(text).map_err(|error| self.trouble(&error))?;
        for warning in answer.warnings() {
            self.screen.report("warning", &warning.render())?;
        }
        match (answer.to_string(), answer.to_i64()) {
            (shown, Some(n)) if !shown.contains(' ') => self.record(n.into(), &shown, "integer"),
            (shown, _) => Ok(self.screen.say(&shown)?),
        }
    }
}
