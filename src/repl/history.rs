//! The history file: one input a line, with a tab before each further line of a longer one.
//!
//! It is only ever appended to, one whole input at a time. So two REPLs can share it, and nothing
//! in it is lost, not even bytes that are not UTF-8.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

const HEADER: &str = "# zlet history, format 1\n";
/// How much of the end of the file is read.
const RECALLED_BYTES: u64 = 1 << 20;

pub fn read(path: &Path) -> io::Result<Vec<String>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    let skipped = file.metadata()?.len().saturating_sub(RECALLED_BYTES);
    file.seek(SeekFrom::Start(skipped))?;
    file.take(RECALLED_BYTES).read_to_end(&mut bytes)?;
    let mut inputs: Vec<String> = Vec::new();
    for line in String::from_utf8_lossy(&bytes).lines().skip(usize::from(skipped > 0)) {
        match (line.strip_prefix('\t'), inputs.last_mut()) {
            (Some(line), Some(input)) => input.extend(["\n", line]),
            (None, _) if !super::input::is_blank(line) => inputs.push(line.to_owned()),
            _ => {}
        }
    }
    Ok(inputs)
}

pub fn append(path: &Path, input: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = options.read(true).append(true).create(true).open(path)?;
    let mut last = [b'\n'];
    let before = match file.metadata()?.len() {
        0 => HEADER,
        _ => {
            file.seek(SeekFrom::End(-1)).and_then(|_| file.read_exact(&mut last))?;
            if last == [b'\n'] { "" } else { "\n" }
        }
    };
    file.write_all(format!("{before}{}\n", input.trim().replace('\n', "\n\t")).as_bytes())
}
