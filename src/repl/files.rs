//! Saved sessions and the start-up file.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use zlet::Limit;

use super::session::{Done, Session};
use super::{input, paths};
use crate::console::input::read_script;
use crate::console::setup;

/// How a saved session starts; the number of its format follows.
const HEADER: &str = "# zlet session, format ";
const FORMAT: u32 = 1;

impl Session<'_> {
    /// Takes the lines of the start-up file as if they were typed, but shows no results.
    pub fn start_up(&mut self) -> io::Result<()> {
        let path = paths::startup();
        let Some(path) = path.filter(|path| path.exists()) else { return Ok(()) };
        let text = match self.read(&path) {
            Ok(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
            Err(trouble) => return self.conclude(Err(trouble)),
        };
        // The file is in zsh's language, and the command line has the last word.
        let guest = self.guest.take();
        for (number, line) in (1..).zip(text.lines()) {
            if !self.is_continuing() {
                self.starting = Some(format!("{}:{number}: ", path.display()));
            }
            self.feed(line)?;
        }
        self.end_input()?;
        (self.starting, self.is_over) = (None, false);
        if guest.is_some() {
            self.guest = guest;
            return Ok(());
        }
        let configured = setup::configure(&mut self.engine, self.arguments);
        self.conclude(configured.map_err(Into::into))
    }

    pub fn save(&mut self, path: &str) -> Done {
        let path = paths::typed(path);
        let mut script = format!("{HEADER}{FORMAT}\n").into_bytes();
        script.extend(self.engine.to_script(|name| self.is_own(name)));
        if input::ends_in_document(&mut self.engine, &script) {
            let message = "can't save a function whose here-document lies outside its braces";
            return Err(message.to_owned().into());
        }
        replace(&path, &script)
            .map_err(|error| format!("can't write {}: {error}", path.display()))?;
        Ok(self.note(&format!("saved {}", path.display()))?)
    }

    pub fn load(&mut self, path: &str) -> Done {
        let path = paths::typed(path);
        let (script, name) = (self.read(&path)?, path.to_string_lossy());
        if is_newer(&script) {
            return Err(format!("{name} was saved by a newer zlet").into());
        }
        // A rehearsal, so that a script that fails leaves nothing half done.
        let rehearsal = self.engine.dry_run(|engine| engine.shell().name(&name).run(&script));
        rehearsal.map_err(|error| self.trouble(&error))?;
        self.run_script(&name, &script)?;
        Ok(self.note(&format!("loaded {name}"))?)
    }

    fn read(&self, path: &Path) -> Done<Vec<u8>> {
        Ok(read_script(path.as_os_str(), self.engine.limit(Limit::Memory) / 8)?)
    }
}

fn is_newer(script: &[u8]) -> bool {
    let first = script.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let format = str::from_utf8(first).ok().and_then(|line| line.strip_prefix(HEADER));
    format.is_some_and(|format| format.trim().parse::<u32>().is_ok_and(|format| format > FORMAT))
}

/// Writes a file whole or not at all, and only over one that this version could have saved.
fn replace(path: &Path, script: &[u8]) -> io::Result<()> {
    // A link stays a link.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&path).ok();
    if let Some(old) = &old {
        let mut start = Vec::new();
        if old.is_file() {
            File::open(&path)?.take(2 * HEADER.len() as u64).read_to_end(&mut start)?;
        }
        let is_session = start.starts_with(HEADER.as_bytes()) && !is_newer(&start);
        if !old.is_file() || !start.is_empty() && !is_session {
            return Err(io::Error::other("it exists, and is not a session that this zlet saved"));
        } else if old.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
    }
    let temporary = path.with_added_extension(format!("{}.tmp", std::process::id()));
    let mut file = File::create_new(&temporary)?;
    let written = old
        .map_or(Ok(()), |old| file.set_permissions(old.permissions()))
        .and_then(|()| file.write_all(script))
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&temporary, &path));
    written.inspect_err(|_| _ = fs::remove_file(&temporary))
}
