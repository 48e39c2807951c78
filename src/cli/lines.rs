//! One expression a line, from standard input.

use std::io::{self, BufRead, Read, Write};

use crate::console::input::Decoded;
use crate::console::output::complain;
use crate::console::{FAILURE, SUCCESS};

/// Gives `answer` each line, a stream for its value and a way to report. Returns the last
/// line's status, or failure if any line failed.
pub fn answer_each(
    out: &mut dyn Write,
    longest: u64,
    mut answer: impl FnMut(&str, &mut dyn Write, &mut dyn FnMut(&str)) -> io::Result<u8>,
) -> io::Result<u8> {
    let mut input = Decoded::new(io::stdin().lock());
    let (mut line, mut status, mut failed) = (Vec::new(), SUCCESS, false);
    for number in 1_u64.. {
        let mut report = |message: &str| complain(&format!("line {number}: {message}"));
        // Whoever sends the lines may be waiting for the last answer.
        if !input.has_buffered_line() {
            out.flush()?;
        }
        match read_line(&mut input, longest, &mut line) {
            Ok(true) => {}
            Ok(false) => break,
            Err(error) => {
                out.flush()?;
                report(&error.to_string());
                return Ok(FAILURE);
            }
        }
        let text =
            str::from_utf8(&line).map_or_else(|_| String::from_utf8_lossy(&line), Into::into);
        if !text.trim_ascii().is_empty() && !text.trim_ascii_start().starts_with("# ") {
            status = answer(&text, out, &mut report)?;
            failed |= status == FAILURE;
        }
    }
    Ok(if failed { FAILURE } else { status })
}

/// Of a line longer than `longest`, just enough is kept for it to be refused as too long.
fn read_line(input: &mut impl BufRead, longest: u64, line: &mut Vec<u8>) -> io::Result<bool> {
    line.clear();
    let length = input.take(longest.saturating_add(1)).read_until(b'\n', line)?;
    if line.pop_if(|&mut last| last == b'\n').is_none() && length as u64 > longest {
        input.skip_until(b'\n')?;
    }
    Ok(length > 0)
}
