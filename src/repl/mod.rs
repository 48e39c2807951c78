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
mod preview;
mod screen;
mod session;

use std::io::{self, BufRead, IsTerminal, Write};

use crate::cli::{Arguments, SUCCESS, Trouble};
use screen::Screen;
use session::Session;

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<u8, Trouble> {
    let is_interactive = io::stdin().is_terminal();
    let screen = Screen::new(out, is_interactive && takes_colour());
    let mut session = Session::new(arguments, &screen)?;
    if is_interactive {
        editor::run(session)?;
    } else {
        session.start_up()?;
        transcribe(&mut session)?;
    }
    Ok(SUCCESS)
}

fn takes_colour() -> bool {
    io::stdout().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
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
    use crate::cli::Arguments;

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
