//! The builtin's flags. As for the command, `-3+4` and `-x` are expressions: one-letter flags count
//! only before the first expression, and long ones anywhere before `--`.

use std::ffi::CStr;

use zlet::ZshOption;

pub const USAGE: &CStr =
    c"zlet [-q] [-v NAME] [-o OPTION] [--printf FORMAT] [--read-only] [--] EXPR...";

/// bash indents the first line.
pub const HELP: &CStr = c"Evaluate arithmetic, with floats, on the shell's variables.

    Prints the value of each EXPR. Precedence is C's, a leading zero means
    octal, arrays start at 0, and floats take their shortest form.

    Options:
      -q               print nothing, and test the last value as `let' does
      -v NAME          assign the last value to NAME instead of printing
      -o OPTION        set a zsh option, such as force_float or no_octal_zeroes
      --printf FORMAT  put each value through a printf format
      --read-only      refuse assignments, also those in a variable's text

    Exit Status:
    2 after an error, 1 if -q is given and the last value is zero, otherwise 0.";

#[derive(Default)]
pub struct Arguments<'a> {
    pub expressions: Vec<&'a str>,
    pub help: bool,
    pub quiet: bool,
    pub read_only: bool,
    /// The variable that takes the result.
    pub target: Option<&'a str>,
    pub printf: Option<&'a str>,
    pub options: Vec<(ZshOption, bool)>,
}

impl<'a> Arguments<'a> {
    pub fn parse(words: &[&'a str]) -> Result<Arguments<'a>, String> {
        let mut arguments = Arguments::default();
        let mut words = words.iter().copied();
        while let Some(word) = words.next().filter(|&word| word != "--") {
            let mut value = |what| words.next().ok_or_else(|| format!("{word} needs {what}"));
            let is_early = arguments.expressions.is_empty();
            match word {
                "-q" if is_early => arguments.quiet = true,
                "-v" if is_early => arguments.target = Some(value("NAME")?),
                "-o" if is_early => arguments.options.push(option(value("OPTION")?)?),
                "--printf" => arguments.printf = Some(value("FORMAT")?),
                "--read-only" => arguments.read_only = true,
                "--help" => arguments.help = true,
                // The default here, but it must not be taken for a decrement.
                "--shortest" => {}
                _ => match word.strip_prefix("--printf=") {
                    Some(format) => arguments.printf = Some(format),
                    None => arguments.expressions.push(word),
                },
            }
        }
        arguments.expressions.extend(words);
        Ok(arguments)
    }
}

fn option(name: &str) -> Result<(ZshOption, bool), String> {
    ZshOption::parse(name).ok_or_else(|| format!("no such option: {name}"))
}
