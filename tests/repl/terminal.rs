//! The real prompt, through a pseudo-terminal.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use rexpect::session::{PtySession, spawn_command};
use tempfile::tempdir;

/// Only so that a broken test ends.
const PATIENCE_MS: u64 = 120_000;
/// The editor turns bracketed paste on when it starts to read a line.
const READING: &str = "\x1b[?2004h";
const UP: &str = "\x1b[A";
const HISTORY: &str = ".local/state/zlet/history";

struct Terminal(PtySession);

fn command(home: &Path, terminal: &str) -> Command {
    let mut command = super::at_home(home, &[]);
    command.stdin(Stdio::inherit()).stdout(Stdio::inherit()).stderr(Stdio::inherit());
    command.env("TERM", terminal);
    command
}

impl Terminal {
    fn start(command: Command) -> Terminal {
        Terminal(spawn_command(command, Some(PATIENCE_MS)).unwrap())
    }

    /// Starts without colours, and waits for the prompt.
    fn open(home: &Path) -> Terminal {
        let mut command = command(home, "xterm");
        command.env("NO_COLOR", "1");
        let mut terminal = Terminal::start(command);
        terminal.press("", READING);
        terminal
    }

    /// Returns what was shown before the `expected` text.
    #[track_caller]
    fn press(&mut self, keys: &str, expected: &str) -> String {
        self.0.send(keys).and_then(|_| self.0.flush()).unwrap();
        self.0.exp_string(expected).unwrap()
    }

    #[track_caller]
    fn enter(&mut self, keys: &str, expected: &str) {
        let shown = self.press(&format!("{keys}\r"), READING);
        assert!(shown.contains(expected), "{shown:?}");
    }

    fn close(mut self) {
        self.0.send_control('d').unwrap();
        self.0.exp_eof().unwrap();
        assert!(format!("{:?}", self.0.process().wait().unwrap()).ends_with(", 0)"));
    }
}

#[test]
fn completion_and_preview() {
    let home = tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.enter("radius = 16", "$1 = 16");
    terminal.enter("sqr\tradi\t)", "$2 = 4.0");
    terminal.enter(":se\tforce_\t", ":set force_float");
    // A preview gives up if the machine is busy, so the spaces give it more chances.
    terminal.press("radius += 26      ", "=> 42.0");
    terminal.press("\x03", READING);
    terminal.enter("radius", "$3 = 16.0");
    terminal.close();
}

#[test]
fn lines_typed_ahead_or_pasted_are_all_answered() {
    let home = tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.press("1 +\r2\rans * 5\r", "$2 = 15");
    terminal.press("", READING);
    terminal.enter("\x1b[200~x = 4\nx * x\x1b[201~", "$4 = 16");
    terminal.close();
}

#[test]
fn ctrl_c_stops_a_loop_and_keeps_the_variables() {
    let home = tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    // This makes a new engine, which Ctrl-C has to follow.
    terminal.enter(":reset", "");
    terminal.enter("spin() { kept=7; echo $(( 6 * 111 )); while true; do :; done }", "");
    terminal.enter("functions -M spin", "");
    for line in ["spin\r", "1 + spin()\r"] {
        terminal.press(line, "666");
        assert!(terminal.press("\x03", READING).contains("error: interrupted"));
    }
    terminal.enter("kept", "$1 = 7");
    terminal.close();
}

#[test]
fn history_is_shared_and_a_session_is_saved_across_a_restart() {
    let home = tempdir().unwrap();
    let (mut first, mut second) = (Terminal::open(home.path()), Terminal::open(home.path()));
    first.enter("x = 0.1 +", "");
    first.enter("0.2", "$1 = 0.30000000000000004");
    second.enter("1000 + 1", "$1 = 1001");
    first.enter(":save kept", "saved kept");
    [first, second].into_iter().for_each(Terminal::close);
    let history = fs::read_to_string(home.path().join(HISTORY)).unwrap();
    assert_eq!(history, "# zlet history, format 1\nx = 0.1 +\n\t0.2\n1000 + 1\n:save kept\n");

    let mut third = Terminal::open(home.path());
    third.enter(&UP.repeat(2), "$1 = 1001");
    third.enter(":load ke\t", "loaded kept");
    third.enter("x", "$2 = 0.30000000000000004");
    third.close();
}

#[test]
fn a_history_of_format_1_with_latin_1_in_it_is_searched_and_kept() {
    let home = tempdir().unwrap();
    let (path, old) = (home.path().join(HISTORY), fs::read("tests/repl/stored/history-1").unwrap());
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, &old).unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.enter("\x12(40", "$1 = 42");
    terminal.close();
    assert_eq!(fs::read(&path).unwrap(), [&old, &b"\n(40 +\n\t2)\n"[..]].concat());
}

#[test]
fn colours_are_for_terminals_that_want_them() {
    let home = tempdir().unwrap();
    let mut terminal = Terminal::start(command(home.path(), "xterm"));
    terminal.press("", READING);
    terminal.enter("6*7", "\x1b[1m42\x1b[0m");
    terminal.close();

    let mut terminal = Terminal::open(home.path());
    assert!(!terminal.press("(6*7)\r", READING).contains("\x1b[0m"));
    terminal.close();

    let mut terminal = Terminal::start(command(home.path(), "dumb"));
    let shown = terminal.press("", "zlet> ") + &terminal.press("6*7\n", "zlet> ");
    assert!(shown.contains("$1 = 42") && !shown.contains('\x1b'));
    terminal.close();
}

#[test]
fn an_unwritable_home_costs_only_the_history() {
    let home = tempdir().unwrap();
    fs::write(home.path().join(".local"), "a file, where a folder is needed").unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.enter("1 + 1", "history is not kept");
    terminal.enter(UP, "$2 = 2");
    terminal.close();
}
