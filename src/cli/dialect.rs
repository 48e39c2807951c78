//! The command in the languages other than zsh's.

use std::io::{self, Write};

use zlet::{Calculator, Dialect, Setting};

use super::flags::{self, Flag};
use super::output::complain;
use super::{Arguments, FAILURE, Job, SUCCESS, Trouble, lines, longest_text, until_failure};

/// What each flag sets, in the order to set them: a length may use the units settled before it.
const SETTINGS: [(Setting, Flag); 9] = [
    (Setting::Radix, flags::RADIX),
    (Setting::Width, flags::WIDTH),
    (Setting::Device, flags::DEVICE),
    (Setting::TypeSize, flags::TYPE_SIZE),
    (Setting::Spacing, flags::SPACING),
    (Setting::DefaultUnit, flags::UNIT),
    (Setting::HorizontalPosition, flags::HORIZONTAL),
    (Setting::VerticalPosition, flags::VERTICAL),
    (Setting::RelativeTo, flags::RELATIVE_TO),
];

const FALSE: u8 = 1;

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
    let given = &arguments.dialect_flags;
    let Some(name) = arguments.dialect() else {
        return Err(format!("{} needs a --dialect other than zsh", given[0].0));
    };
    let dialect = Dialect::from_name(name).ok_or_else(|| flags::no_such_dialect(name))?;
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

    let mut calculator = Calculator::new(dialect);
    for &(limit, value) in &arguments.limits {
        calculator.set_limit(limit, value);
    }
    for (setting, Flag { name, .. }) in SETTINGS {
        for (_, value) in given.iter().filter(|(flag, _)| *flag == name) {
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
    let result = if quiet { calculator.test(line) } else { calculator.eval(line) };

    // Output is flushed before each report, so that the two keep their order on a terminal.
    let answer = match result {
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
