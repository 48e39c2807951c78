//! Finds the shell scripts in a folder.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ignore::{DirEntry, WalkBuilder};
use zlet::Language;

use crate::console::input::Decoded;

/// Enough of a file for its `#!` line.
const START: u64 = 256;

/// A file is taken as it is. A folder gives its scripts, and a message for what cannot be read.
pub(super) fn scripts_at(path: &OsString) -> Vec<Result<PathBuf, String>> {
    if path == "-" || !Path::new(path).is_dir() {
        return vec![Ok(path.into())];
    }

    let mut walk = WalkBuilder::new(path);
    // `.zshrc` is hidden, and a `.gitignore` is meant even in an unpacked archive.
    walk.hidden(false).require_git(false).sort_by_file_name(Ord::cmp);
    walk.filter_entry(|entry| entry.file_name() != ".git");

    let mut found = Vec::new();
    for entry in walk.build() {
        match entry {
            Ok(entry) => match is_script(&entry) {
                Ok(true) => found.push(Ok(entry.into_path())),
                Ok(false) => {}
                Err(error) => {
                    found.push(Err(format!("can't read {}: {error}", entry.path().display())))
                }
            },
            Err(error) => found.push(Err(format!("can't read {error}"))),
        }
    }
    found
}

/// Links are not followed: what they lead to is either found anyway, or no part of the folder.
fn is_script(entry: &DirEntry) -> io::Result<bool> {
    if !entry.file_type().is_some_and(|kind| kind.is_file()) {
        return Ok(false);
    }

    let mut start = Vec::new();
    let read = Decoded::new(File::open(entry.path())?).take(START).read_to_end(&mut start);
    // A file that is not text can still be a script by its name, and is reported when it is read.
    if let Err(error) = read
        && error.kind() != io::ErrorKind::InvalidData
    {
        return Err(error);
    }
    Ok(Language::of_file(entry.path(), &String::from_utf8_lossy(&start)).is_some())
}
