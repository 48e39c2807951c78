//! The REPL. A [`Session`] answers lines, and knows nothing of the editor that reads them.

mod bits;
mod commands;
mod completion;
#[cfg(feature = "dialects")]
mod dialect;
mod editor;
mod files;
mod help;
mod highlight;
mod history;
mod input;
mod notation;
mod paths;
mod preview;
mod screen;
mod session;

use std::io::{self, BufRead, IsTerminal, Write};

use crate::console::{Arguments, Palette, SUCCESS, Trouble};
use screen::Screen;
use session::Session;

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<u8, Trouble> {
    if !arguments.operands.is_empty() {
        return Err("--repl takes no expressions".into());
    }

    let screen = Screen::new(out, Palette::of(io::stdout()));
    let mut session = Session::new(arguments, &screen)?;
    if io::stdin().is_terminal() {
        editor::run(session)?;
    } else {
        session.start_up()?;
        transcribe(&mut session)?;
    }
    Ok(SUCCESS)
}

/// Without a terminal, each line is shown after its prompt, as if it had been typed.
fn transcribe(session: &mut Session<'_>) -> io::Result<()> {
    let mut bytes = Vec::new();
    while !session.is_over && io::stdin().lock().read_until(b'\n', &mut bytes)? > 0 {
        let line = String::from_utf8_lossy(&bytes);
        let line = line.trim_end_matches(['\r', '\n']);
        session.screen.say(format!("{}{line}", session.prompt()).trim_end())?;
        session.feed(line)?;
        bytes.clear();
    }
    session.end_input()
}

/// Without the other languages, there is never a guest.
#[cfg(not(feature = "dialects"))]
mod dialect {
    use super::session::{Done, Session};
    use crate::console::Arguments;

    pub enum Guest {}

    impl Guest {
        pub fn asked_for(_: &Arguments, _: &zlet::Engine) -> Result<Option<Guest>, String> {
            Ok(None)
        }

        pub fn name(&self) -> &'static str {
            match *self {}
        }

        pub fn set_base(&mut self, _: &str) -> Done {
            match *self {}
        }

        pub fn preview(&self, _: &str) -> Option<String> {
            match *self {}
        }
    }

    impl Session<'_> {
        pub fn answer_as_guest(&mut self, _: &str) -> Done {
            Ok(())
        }
    }
}
