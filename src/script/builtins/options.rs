//! `set`, `setopt`, `emulate`, and the loading of modules that are always there.

use super::{Given, Outcome, Stop};
use crate::error::{Error, ErrorKind, Result, shorten};
use crate::options::{ZshOption, stem_of};
use crate::script::Interpreter;
use crate::store::{Scalar, Slot};

/// Options about files, history, prompts and warnings, which change nothing that a script can do
/// here. An entry stands for every option that starts with it.
const HARMLESS: &[&str] = &[
    "alias",
    "always",
    "append",
    "auto",
    "badpattern",
    "bang",
    "bareglobqual",
    "beep",
    "caseglob",
    "chase",
    "clobber",
    "complete",
    "correct",
    "cshnullglob",
    "dotglob",
    "equals",
    "extendedhistory",
    "globdots",
    "globstarshort",
    "hash",
    "hist",
    "hup",
    "inc",
    "interactivecomments",
    "list",
    "localpatterns",
    "localtraps",
    "markdirs",
    "match",
    "menu",
    "monitor",
    "multios",
    "nullglob",
    "numericglobsort",
    "pipefail",
    "prompt",
    "pushd",
    "rcs",
    "share",
    "tify",
    "warn",
];

/// Options that would change a script's meaning, with the only setting that zlet has.
const FIXED: &[(&str, bool)] = &[
    ("allexport", false),
    ("braceccl", false),
    ("bsdecho", false),
    ("casematch", true),
    ("cshjunkieloops", false),
    ("cshjunkiequotes", false),
    ("exec", true),
    ("functionargzero", true),
    ("globsubst", false),
    ("ignorebraces", false),
    ("ignoreclosebraces", false),
    ("kshglob", false),
    ("kshtypeset", false),
    ("kshzerosubscript", false),
    ("localloops", false),
    ("magicequalsubst", false),
    ("multibyte", true),
    ("posixargzero", false),
    ("posixbuiltins", false),
    ("posixidentifiers", false),
    ("rcexpandparam", false),
    ("rcquotes", false),
    ("rematchpcre", false),
    ("shglob", false),
    ("typesettounset", false),
    ("verbose", false),
    ("xtrace", false),
    ("interactive", false),
    ("login", false),
];

/// For an option that zlet lacks: whether `name` describes how zlet behaves, or none if it cannot matter.
fn fixed_setting(name: &str) -> Result<Option<bool>> {
    let (stem, on) = stem_of(name);
    if matches!(&*stem, "glob" | "nomatch" | "notify" | "shortloops")
        || HARMLESS.iter().any(|start| stem.starts_with(start))
    {
        return Ok(None);
    }
    let fixed =
        FIXED.iter().find(|(known, _)| *known == stem).map(|&(_, setting)| Some(setting == on));
    fixed.ok_or_else(|| Error::argument(format!("no such option: {}", shorten(name))))
}

impl Interpreter<'_> {
    fn set_option(&mut self, name: &str, on: bool) -> Result<()> {
        if let Some((option, named_on)) = ZshOption::parse(name) {
            self.core.options.set(option, on == named_on);
        } else if fixed_setting(name)?.is_some_and(|holds| holds != on) {
            return Err(Error::unsupported(format_args!("changing the option {name}")));
        }
        Ok(())
    }

    pub(in crate::script) fn option_is_on(&self, name: &str) -> Result<bool> {
        match ZshOption::parse(name) {
            Some((option, on)) => Ok(self.core.options.has(option) == on),
            None => Ok(fixed_setting(name)?.unwrap_or(false)),
        }
    }

    /// Reads `-e`, `+u`, `-o name` and the like off the front of `words`.
    /// Returns whether a `--` or `-` ended them.
    fn option_flags(&mut self, words: &mut &[Scalar], on: bool) -> Result<bool> {
        while let [Scalar::Text(word), rest @ ..] = *words
            && let Some(letters) = word.strip_prefix(['-', '+'])
        {
            *words = rest;
            if matches!(letters, "" | "-") {
                return Ok(true);
            }
            for letter in letters.chars() {
                let name = match letter {
                    'o' => words
                        .split_off_first()
                        .ok_or_else(|| Error::unsupported("listing options"))?
                        .text(),
                    'e' => "errexit".into(),
                    'u' => "nounset".into(),
                    'y' => "shwordsplit".into(),
                    'x' => "xtrace".into(),
                    'v' => "verbose".into(),
                    'f' | 'F' | 'E' | 'C' => continue,
                    _ => {
                        return Err(Error::unsupported(format_args!("the option letter {letter}")));
                    }
                };
                self.set_option(&name, word.starts_with('-') == on)?;
            }
        }
        Ok(false)
    }

    pub(super) fn set(&mut self, mut words: &[Scalar]) -> Outcome {
        match words {
            [] => return Err(Error::unsupported("listing all variables").into()),
            [flag, name, items @ ..] if flag.text() == "-A" => {
                let (slot, _) = self.reference(&name.text())?;
                let ended = items.first().is_some_and(|first| first.text() == "--");
                self.assign_list(slot, items[usize::from(ended)..].to_vec())?;
            }
            _ => {
                if self.option_flags(&mut words, true)? || !words.is_empty() {
                    self.core.store.set_array(Slot::ARGUMENTS, words.to_vec())?;
                }
            }
        }
        Ok(0)
    }

    pub(super) fn setopt(&mut self, mut words: &[Scalar], on: bool) -> Outcome {
        if words.is_empty() {
            return Err(Error::unsupported("listing options").into());
        }
        self.option_flags(&mut words, on)?;
        let mut outcome = Ok(0);
        for name in words {
            match self.set_option(&name.text(), on) {
                Err(error) if error.kind() == ErrorKind::Unsupported => return Err(error.into()),
                Err(error) => outcome = Err(Stop::Complaint(error, 1)),
                Ok(()) => {}
            }
        }
        outcome
    }

    pub(super) fn emulate(&mut self, arguments: &[Scalar]) -> Outcome {
        let given = Given::read(arguments, "LR", "", "lc")?;
        let Some((shell, mut flags)) = given.rest.split_first() else {
            return self.print(1, "zsh\n").map(|()| 0).map_err(Stop::from);
        };
        if shell.text() != "zsh" {
            return Err(
                Error::unsupported(format_args!("emulating {}", shorten(&shell.text()))).into()
            );
        }
        // Without -R, zsh resets only the options in which shells differ.
        let kept = [
            ZshOption::CBases,
            ZshOption::ForceFloat,
            ZshOption::BashRematch,
            ZshOption::TypesetSilent,
        ];
        let old = std::mem::take(&mut self.core.options);
        for option in kept.into_iter().filter(|_| !given.has(b'R')) {
            self.core.options.set(option, old.has(option));
        }
        self.core.options.set(ZshOption::LocalOptions, given.has(b'L'));
        self.option_flags(&mut flags, true)?;
        Ok(0)
    }
}

/// `zmodload` and `autoload`, which accept what is `built_in` and refuse the rest.
pub(super) fn load(arguments: &[Scalar], built_in: &[&str]) -> Outcome {
    let is_name =
        |word: &&Scalar| !word.text().starts_with(['-', '+']) && !word.text().contains(':');
    match arguments.iter().filter(is_name).find(|name| !built_in.contains(&&*name.text())) {
        Some(name) => {
            Err(Error::unsupported(format_args!("loading {}", shorten(&name.text()))).into())
        }
        None => Ok(0),
    }
}
