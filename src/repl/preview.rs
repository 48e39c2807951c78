//! The value of a line that is still being typed, found quickly and without any effect.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use zlet::{Engine, Error, Interrupt, Limit};

use super::input::{self, Input};
use super::screen::excerpt;
use super::session::Session;

pub const STEPS: u64 = 20_000;
/// Bytes, beyond those that are in use.
pub const HEADROOM: u64 = 1 << 20;
/// Steps vary in cost, so the clock has the last word.
const PATIENCE: Duration = Duration::from_millis(50);
const LONGEST_LINE: usize = 2_000;
const LONGEST_SHOWN: usize = 70;

impl Session<'_> {
    pub fn preview(&mut self, line: &str) -> Option<String> {
        let line = line.trim();
        let is_wanted = self.switches.preview && !self.is_continuing() && line.len() < LONGEST_LINE;
        if !is_wanted || line.starts_with(':') || line.contains('\n') || input::is_blank(line) {
            return None;
        }
        let interrupt = self.engine.interrupt_handle();
        let text = in_time(&interrupt, || match &self.guest {
            Some(guest) => guest.preview(line),
            None => self.preview_expression(line),
        })?;
        (text != line).then(|| excerpt(&text, LONGEST_SHOWN))
    }

    fn preview_expression(&mut self, line: &str) -> Option<String> {
        // A name that is half typed is not worth a 0.
        let is_unset = input::split_name(line).1.is_empty()
            && line.starts_with(char::is_alphabetic)
            && self.engine.declaration(line).is_none();
        if is_unset || input::classify(&mut self.engine, line) != Input::Expression {
            return None;
        }
        let line = self.with_results(line).ok()?;
        let outcome = sandboxed(&mut self.engine, |engine| engine.shell().eval(&line)).ok()?;
        Some(self.notation.show(&mut self.engine, outcome))
    }
}

/// Runs an experiment under tight limits, and takes back all that it did.
pub fn sandboxed<T>(
    engine: &mut Engine,
    experiment: impl FnOnce(&mut Engine) -> Result<T, Error>,
) -> Result<T, Error> {
    let (steps, memory) = (engine.limit(Limit::Steps), engine.limit(Limit::Memory));
    let result = engine.dry_run(|engine| {
        // The limit is on all memory, and the way to learn how much is in use is to try.
        let mut used = HEADROOM;
        engine.set_limit(Limit::Memory, used);
        while used < memory && engine.compile("0").is_err() {
            used += used / 4;
            engine.set_limit(Limit::Memory, used);
        }
        engine.set_limit(Limit::Memory, memory.min(used + HEADROOM));
        engine.set_limit(Limit::Steps, steps.min(STEPS));
        experiment(engine)
    });
    engine.set_limit(Limit::Steps, steps);
    engine.set_limit(Limit::Memory, memory);
    result
}

fn in_time<T>(interrupt: &Interrupt, work: impl FnOnce() -> T) -> T {
    let (working, finished) = mpsc::channel::<()>();
    let result = std::thread::scope(|scope| {
        scope.spawn(move || {
            if finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                interrupt.set();
            }
        });
        let _working = working;
        work()
    });
    interrupt.clear();
    result
}
