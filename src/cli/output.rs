//! Standard output and standard error.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

static STDOUT_WAS_CLOSED: AtomicBool = AtomicBool::new(false);

/// Before `main`, Rust's runtime opens `/dev/null` in place of a closed standard output, and all
/// that was written would be lost without a word. So this has to look earlier still.
#[cfg(unix)]
#[ctor::ctor]
fn notice_closed_stdout() {
    use std::os::fd::AsFd;
    STDOUT_WAS_CLOSED.store(io::stdout().as_fd().try_clone_to_owned().is_err(), Ordering::Relaxed);
}

struct Closed;

impl Write for Closed {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(io::Error::other("standard output is closed"))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Standard output: by line on a terminal, and otherwise in large pieces.
pub fn stdout() -> Box<dyn Write> {
    if STDOUT_WAS_CLOSED.load(Ordering::Relaxed) {
        Box::new(Closed)
    } else if io::stdout().is_terminal() {
        Box::new(io::stdout())
    } else {
        Box::new(BufWriter::with_capacity(1 << 15, io::stdout()))
    }
}

/// Writes a line to standard error. If that fails, there is nobody left to tell.
pub fn report(message: &str) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

pub fn complain(message: &str) {
    report(&format!("zlet: {message}"));
}
