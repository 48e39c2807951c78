//! The command in the languages other than zsh's: their flags, and running their expressions.

use std::io::{self, Write};

use zlet::Setting::{self, *};
use zlet::{Calculator, Dialect};

use super::flags::{Flag, flag};
use super::output::complain;
use super::{Arguments, FAILURE, Job, SUCCESS, Trouble, lines, longest_text, until_failure};

/// What each flag sets, in the order to set them: a length may use the units settled before it.
const SETTINGS: [(Setting, Flag); 9] = [
    (Radix, flag("--radix", "N", "m4, Inferno: print in base N")),
    (Width, flag("--width", "N", "m4: pad with zeros to N digits")),
    (Device, flag("--device", "NAME", "troff: ps (default), pdf, ascii or utf8")),
    (TypeSize, flag("--type-size", "POINTS", "troff: the size of the unit m (default 10)")),
    (Spacing, flag("--spacing", "POINTS", "troff: the size of the unit v (default 12)")),
    (DefaultUnit, flag("--unit", "LETTER", "troff: the unit of a bare number (default u)")),
    (
        HorizontalPosition,
        flag("--horizontal", "LENGTH", "troff: where | measures from (default 0)"),
    ),
    (VerticalPosition, flag("--vertical", "LENGTH", "troff: the same, under the default unit v")),
    (RelativeTo, flag("--relative-to", "LENGTH", "troff: the value that a leading + or - changes")),
];

const FALSE: u8 = 1;

pub fn flags() -> impl Iterator<Item = Flag> {
    let choice = flag("--dialect", "NAME", "zsh, m4, m4-classic, mpeval, expr, mpexpr or troff");
    [choice].into_iter().chain(SETTINGS.map(|(_, flag)| flag))
}

pub fn names() -> Vec<&'static str> {
    ["zsh"].into_iter().chain(Dialect::all().map(Dialect::name)).collect()
}

pub(super) fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<u8, Trouble> {
    let mut calculator = calculator(arguments)?;
    let quiet = arguments.quiet;
    if !arguments.operands.is_empty() {
        return Ok(run_arguments(&mut calculator, &arguments.texts(), quiet, out, &mut complain)?);
    }
    let answer = |line: &str, out: &mut dyn Write, report: &mut dyn FnMut(&str)| {
        run_line(&mut calculator, line, quiet, out, report)
    };
    Ok(lines::answer_each(out, longest_text(arguments), answer)?)
}

/// The calculator that the flags ask for.
pub fn calculator(arguments: &Arguments) -> Result<Calculator, String> {
    let flags = &arguments.dialect_flags;
    let Some((_, name)) = flags.iter().rfind(|(flag, _)| *flag == "--dialect") else {
        return Err(format!("{} needs a --dialect other than zsh", flags[0].0));
    };
    let unknown = || format!("no such dialect: {name}\nhelp: there are {}", names().join(", "));
    let mut calculator = Calculator::new(Dialect::from_name(name).ok_or_else(unknown)?);
    if matches!(arguments.job, Job::Explain | Job::Check) {
        return Err(format!("--explain and --check are for zsh, not {name}"));
    }
    let prints_as_zsh = arguments.shortest || arguments.printf.is_some();
    if prints_as_zsh
        || !arguments.options.is_empty()
        || !matches!(arguments.job, Job::Evaluate | Job::Repl)
    {
        return Err(format!("scripts, -o, --shortest and --printf are for zsh, not {name}"));
    }
    arguments.limits.iter().for_each(|&(limit, value)| calculator.set_limit(limit, value));
    for (setting, Flag { name, .. }) in SETTINGS {
        for (_, value) in flags.iter().filter(|(flag, _)| *flag == name) {
            calculator
                .set(setting, value)
                .map_err(|error| format!("{name}: {}", error.render()))?;
        }
    }
    for (name, value) in &arguments.variables {
        calculator.set_register(name, value).map_err(|error| format!("-v: {}", error.render()))?;
    }
    Ok(calculator)
}

/// Runs the command's arguments up to the first error, and gives the exit status.
///
/// Each is an expression, except that Inferno's are the words of one.
fn run_arguments(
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
    until_failure(arguments, |argument| run_line(calculator, argument, quiet, out, report))
}

/// Prints the value of one expression, or if `quiet` only tests it, and gives its status.
fn run_line(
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
