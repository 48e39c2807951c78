//! The prompt on a terminal: rustyline, fitted to a session.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::PoisonError;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::history::DefaultHistory;
use rustyline::validate::Validator;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Context, Editor, Helper};

use super::session::{Done, Session};
use super::{completion, highlight, history, paths};
use crate::console::Style;

const RECALLED_INPUTS: usize = 10_000;

pub fn run(session: Session<'_>) -> Done {
    let interrupt = session.interrupt.clone();
    let stop = move || interrupt.lock().unwrap_or_else(PoisonError::into_inner).set();
    ctrlc::set_handler(stop).map_err(|error| format!("can't catch Ctrl-C: {error}"))?;
    let version = env!("CARGO_PKG_VERSION");
    session.note(&format!("zlet {version}: zsh's arithmetic. :help helps, Ctrl-D leaves."))?;

    let session = RefCell::new(session);
    session.borrow_mut().start_up()?;
    let mut prompt = Prompt::new(&session).map_err(terminal_failed)?;
    while !session.borrow().is_over {
        let text = session.borrow().prompt();
        match prompt.editor.readline(&text) {
            Ok(text) => prompt.enter(&text)?,
            Err(ReadlineError::Interrupted) => {
                // What was typed so far can still be recalled and mended.
                let dropped = session.borrow_mut().abandon();
                prompt.remember(&dropped)?;
            }
            Err(ReadlineError::Eof) if session.borrow().is_continuing() => {
                session.borrow_mut().end_input()?;
            }
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                session.borrow_mut().conclude(Err("the input is not UTF-8".to_owned().into()))?;
            }
            Err(error) => return Err(terminal_failed(error).into()),
        }
    }
    Ok(())
}

fn terminal_failed(error: ReadlineError) -> String {
    format!("can't use the terminal: {error}")
}

struct Prompt<'s, 'a> {
    editor: Editor<Assistant<'s, 'a>, DefaultHistory>,
    session: &'s RefCell<Session<'a>>,
    /// None once it has proved unwritable.
    history: Option<PathBuf>,
}

impl<'s, 'a> Prompt<'s, 'a> {
    fn new(session: &'s RefCell<Session<'a>>) -> rustyline::Result<Prompt<'s, 'a>> {
        let has_colour = session.borrow().screen.palette.has_colour();
        let config = Config::builder()
            .max_history_size(RECALLED_INPUTS)?
            .completion_type(CompletionType::List)
            .completion_show_all_if_ambiguous(true)
            .color_mode(if has_colour { ColorMode::Forced } else { ColorMode::Disabled })
            .behavior(if io::stdout().is_terminal() {
                Behavior::Stdio
            } else {
                Behavior::PreferTerm
            });
        let mut editor = Editor::with_config(config.build())?;
        editor.set_helper(Some(Assistant { session, is_editing: Cell::new(true) }));
        let history = paths::history();
        for input in history.iter().flat_map(|path| history::read(path).unwrap_or_default()) {
            editor.add_history_entry(input)?;
        }
        Ok(Prompt { editor, session, history })
    }

    /// Text that was pasted or recalled may have many lines.
    fn enter(&mut self, text: &str) -> Done {
        for line in text.split('\n') {
            let input = self.session.borrow_mut().feed(line)?;
            self.remember(&input.unwrap_or_default())?;
            if self.session.borrow().is_over {
                break;
            }
        }
        Ok(())
    }

    fn remember(&mut self, input: &str) -> Done {
        if self.editor.add_history_entry(input.trim()).map_err(terminal_failed)?
            && let Some(path) = &self.history
            && let Err(error) = history::append(path, input)
        {
            let message = format!("history is not kept: can't write {}: {error}", path.display());
            self.session.borrow().note(&message)?;
            self.history = None;
        }
        Ok(())
    }
}

struct Assistant<'s, 'a> {
    session: &'s RefCell<Session<'a>>,
    /// False as a line is drawn for the last time.
    is_editing: Cell<bool>,
}

/// Unlike a plain hint, this is not inserted by the right arrow.
struct Preview(String);

impl Hint for Preview {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant<'_, '_> {
    type Hint = Preview;

    fn hint(&self, line: &str, _: usize, _: &Context<'_>) -> Option<Preview> {
        self.session.borrow_mut().preview(line).map(|value| Preview(format!("  => {value}")))
    }
}

impl Completer for Assistant<'_, '_> {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        if completion::wants_file(&line[..at]) {
            return FilenameCompleter::new().complete_path(line, at);
        }
        let (start, choices) = completion::complete(&self.session.borrow(), &line[..at]);
        let pair = |choice: String| Pair { display: choice.clone(), replacement: choice };
        Ok((start, choices.into_iter().map(pair).collect()))
    }
}

impl Highlighter for Assistant<'_, '_> {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        highlight::highlight(line, self.is_editing.get().then_some(cursor)).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        Style::Dim.paint(hint).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_editing.set(kind != CmdKind::ForcedRefresh);
        self.is_editing.get()
    }
}

impl Validator for Assistant<'_, '_> {}

impl Helper for Assistant<'_, '_> {}
