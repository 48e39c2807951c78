//! The command in the languages other than zsh's: their flags, and running their expressions.

use std::io::{self, Write};

use zlet::Setting::{self, *};
use zlet::{Calculator, Dialect};

/// A flag's long name, the name of its value, and its help.
type Flag = (&'static str, &'static str, &'static str);

/// What each flag sets, in the order to set them: a length may use the units settled before it.
const SETTINGS: [(Setting, Flag); 9] = [
    (Radix, ("radix", "N", "m4, Inferno: print in base N")),
    (Width, ("width", "N", "m4: pad with zeros to N digits")),
    (Device, ("device", "NAME", "troff: ps (default), pdf, ascii or utf8")),
    (TypeSize, ("type-size", "POINTS", "troff: the size of the unit m (default 10)")),
    (Spacing, ("spacing", "POINTS", "troff: the size of the unit v (default 12)")),
    (DefaultUnit, ("unit", "LETTER", "troff: the unit of a bare number (default u)")),
    (HorizontalPosition, ("horizontal", "LENGTH", "troff: where | measures from (default 0)")),
    (VerticalPosition, ("vertical", "LENGTH", "troff: the same, under the default unit v")),
    (RelativeTo, ("relative-to", "LENGTH", "troff: the value that a leading + or - changes")),
];

/// The flags that only dialects have. Each takes a value.
pub const FLAGS: &[Flag] = &{
    let mut flags = [("", "", ""); SETTINGS.len()];
    let mut index = 0;
    while index < flags.len() {
        flags[index] = SETTINGS[index].1;
        index += 1;
    }
    flags
};

const SUCCESS: u8 = 0;
const FALSE: u8 = 1;
const FAILURE: u8 = 2;

/// Makes the calculator that `flags`, named as in [`FLAGS`], and the `-v` pairs ask for.
pub fn configure(
    dialect: Dialect,
    flags: &[(String, String)],
    variables: &[(String, String)],
) -> Result<Calculator, String> {
    let mut calculator = Calculator::new(dialect);
    for (setting, (name, ..)) in SETTINGS {
        for (_, value) in flags.iter().filter(|(flag, _)| flag == name) {
            let outcome = calculator.set(setting, value);
            outcome.map_err(|error| format!("--{name}: {}", error.render()))?;
        }
    }
    for (name, value) in variables {
        calculator.set_register(name, value).map_err(|error| format!("-v: {}", error.render()))?;
    }
    Ok(calculator)
}

/// Runs the command's arguments up to the first error, and gives the exit status.
///
/// Each is an expression, except that Inferno's are the words of one.
pub fn run_arguments(
    calculator: &mut Calculator,
    arguments: &[String],
    quiet: bool,
    out: &mut dyn Write,
    report: &mut dyn FnMut(&str),
) -> io::Result<u8> {
    if matches!(calculator.dialect(), Dialect::Expr | Dialect::Mpexpr) {
        let is_word = |argument: &String| argument.split_ascii_whitespace().count() == 1;
        if let Some(index) = arguments.iter().position(|argument| !is_word(argument)) {
            let help = "give each number and operator as an argument of its own";
            report(&format!("argument {} is not one word\nhelp: {help}", index + 1));
            return Ok(FAILURE);
        }
        return run_line(calculator, &arguments.join(" "), quiet, out, report);
    }
    let mut status = SUCCESS;
    for argument in arguments {
        status = run_line(calculator, argument, quiet, out, report)?;
        if status == FAILURE {
            break;
        }
    }
    Ok(status)
}

/// Prints the value of one expression, or if `quiet` only tests it, and gives its status.
pub fn run_line(
    calculator: &mut Calculator,
    line: &str,
    quiet: bool,
    out: &mut dyn Write,
    report: &mut dyn FnMut(&str),
) -> io::Result<u8> {
    // Output is flushed before each report, so that the two keep their order on a terminal.
    let answer = match if quiet { calculator.test(line) } else { calculator.eval(line) } {
        Ok(answer) => answer,
        Err(error) => {
            out.flush()?;
            report(&error.render());
            return Ok(FAILURE);
        }
    };
    for warning in answer.warnings() {
        out.flush()?;
        report(&format!("warning: {}", warning.render()));
    }
    if quiet {
        return Ok(if answer.is_true() { SUCCESS } else { FALSE });
    }
    writeln!(out, "{answer}")?;
    Ok(SUCCESS)
}
