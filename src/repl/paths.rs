//! Where the REPL's own files are, and what a typed path means.

use std::path::PathBuf;

pub fn startup() -> Option<PathBuf> {
    Some(folder("XDG_CONFIG_HOME", ".config", "APPDATA")?.join("startup"))
}

pub fn history() -> Option<PathBuf> {
    Some(folder("XDG_STATE_HOME", ".local/state", "LOCALAPPDATA")?.join("history"))
}

/// The crates for this turn to the password file when `HOME` is unset, where zlet keeps no files.
fn folder(xdg_variable: &str, under_home: &str, windows_variable: &str) -> Option<PathBuf> {
    let shared = named_by(xdg_variable)
        .or_else(|| named_by("HOME").map(|home| home.join(under_home)))
        .or_else(|| if cfg!(windows) { named_by(windows_variable) } else { None })?;
    Some(shared.join("zlet"))
}

/// The path in an environment variable. One that is not absolute does not count.
fn named_by(variable: &str) -> Option<PathBuf> {
    std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute())
}

/// A path as it was typed, perhaps in quotes or starting with `~/`.
pub fn typed(text: &str) -> PathBuf {
    let unquoted = ['"', '\''].into_iter().find_map(|it| text.strip_prefix(it)?.strip_suffix(it));
    match (unquoted.unwrap_or(text), std::env::home_dir()) {
        ("-", _) => "./-".into(),
        (text, Some(home)) if let Some(rest) = text.strip_prefix("~/") => home.join(rest),
        (text, _) => text.into(),
    }
}
