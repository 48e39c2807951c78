//! The commands that start with a colon.

use zlet::{Declaration, Engine, ErrorKind, Number, Outcome, Type, Value, ZshOption};

use super::dialect::Guest;
use super::screen::excerpt;
use super::session::{Done, Session};
use super::{bits, help, input, notation};
use crate::console::output::{render_unnamed, write_explanation};
use crate::console::{Arguments, flags, listed};

pub struct Command {
    pub name: &'static str,
    /// What follows the name; in brackets if it may be left out.
    pub operand: &'static str,
    pub help: &'static str,
    run: fn(&mut Session<'_>, &str) -> Done,
}

const fn command(
    name: &'static str,
    operand: &'static str,
    help: &'static str,
    run: fn(&mut Session<'_>, &str) -> Done,
) -> Command {
    Command { name, operand, help, run }
}

pub const COMMANDS: &[Command] = &[
    command("help", "[TOPIC]", "show this, or explain a topic or a command", help::show),
    command("vars", "", "list the variables with their types and bases", variables),
    command("funcs", "", "list the functions", functions),
    command("def", "NAME(A, B) = EXPR", "define a math function", define),
    command("base", "[N]", "show integers in base N, or in decimal again", base),
    command("fix", "N", "show floats with N decimals", fixed),
    command("sci", "N", "show floats with N digits and an exponent", scientific),
    command("norm", "", "show floats in full again", normal),
    command("bits", "[EXPR]", "show the bits of a value, or of the last result", show_bits),
    command("explain", "EXPR", "show the grouping and each step, changing nothing", explain),
    command("set", "[OPTION...]", "turn options on, or off with no_; or list them", set),
    command("dialect", "[NAME [FLAG...]]", "speak another language, or list them", dialect),
    command("save", "FILE", "write variables, functions and options as a script", |it, path| {
        it.save(path)
    }),
    command("load", "FILE", "run a saved session, or any script", |it, path| it.load(path)),
    command("reset", "", "forget everything and start again", reset),
    command("quit", "", "leave, as Ctrl-D does", quit),
];

/// The options that belong to the REPL rather than to zsh.
pub const SWITCHES: [&str; 3] = ["hints", "preview", "shortest"];

impl Command {
    /// The command of that name, or the only one that starts so.
    pub fn named(name: &str) -> Result<&'static Command, String> {
        let found: Vec<&Command> = COMMANDS.iter().filter(|it| it.name.starts_with(name)).collect();
        match found.as_slice() {
            [only] => Ok(only),
            [] => Err(format!("no such command: :{}; :help lists them", excerpt(name, 40))),
            _ => Err(format!(":{name} could be {}", listed(found.iter().map(|it| it.name)))),
        }
    }

    pub fn usage(&self) -> String {
        format!(":{} {}", self.name, self.operand).trim_end().to_owned()
    }
}

impl Session<'_> {
    /// Runs a command, given without its colon.
    pub fn command(&mut self, text: &str) -> Done {
        let (name, operand) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let (command, operand) = (Command::named(name)?, operand.trim());
        if !command.operand.starts_with('[') && command.operand.is_empty() != operand.is_empty() {
            return Err(format!("usage: {}", command.usage()).into());
        }
        (command.run)(self, operand)
    }
}

fn variables(session: &mut Session<'_>, _: &str) -> Done {
    const LONGEST: usize = 60;
    let engine = &session.engine;
    let mut rows = vec![["name", "type", "base", "value"].map(String::from)];
    for name in engine.variables().into_iter().filter(|name| session.is_own(name)) {
        let declaration = engine.declaration(name).unwrap_or_default();
        let value = match engine.get(name) {
            Some(Value::Number(Number::Float(x))) if !session.notation.is_zsh => {
                notation::shortest(x)
            }
            Some(Value::Number(number @ Number::Float(_))) => number.to_string(),
            Some(list @ Value::Array(_)) => format!("({list})"),
            Some(Value::Association(pairs)) => {
                let pairs = pairs.iter().map(|(key, value)| format!("[{key}]={value}"));
                format!("({})", pairs.collect::<Vec<_>>().join(" "))
            }
            _ => engine.text(name).unwrap_or_default(),
        };
        let access = if declaration.is_read_only() { "read-only " } else { "" };
        let base = (declaration.ty() == Type::Integer).then(|| declaration.base().unwrap_or(10));
        rows.push([
            name.to_owned(),
            format!("{access}{}", declaration.ty().name()),
            base.map(|base| base.to_string()).unwrap_or_default(),
            excerpt(&value, LONGEST),
        ]);
    }
    Ok(session.screen.table(&rows)?)
}

fn functions(session: &mut Session<'_>, _: &str) -> Done {
    const NAMES_PER_LINE: usize = 12;
    for names in session.engine.functions().chunks(NAMES_PER_LINE) {
        session.screen.say(&names.join(" "))?;
    }
    for (name, body) in session.engine.shell_functions() {
        session.screen.say(&format!("{name}() {body}"))?;
    }
    Ok(())
}

/// The function is an ordinary script's, so that it can be saved, and even run by zsh.
fn define(session: &mut Session<'_>, text: &str) -> Done {
    let usage = || "usage: :def NAME(A, B) = EXPR".to_owned();
    let (head, body) = text.split_once('=').ok_or_else(usage)?;
    let (name, list) =
        head.trim().strip_suffix(')').and_then(|it| it.split_once('(')).ok_or_else(usage)?;
    let (name, body) = (name.trim(), body.trim());
    let parameters: Vec<&str> =
        list.split(',').map(str::trim).filter(|it| !it.is_empty()).collect();
    for (at, parameter) in parameters.iter().enumerate() {
        if parameters[..at].contains(parameter) {
            return Err(format!("{parameter} is named twice").into());
        }
    }
    let mut scratch = Engine::new();
    parameters.iter().chain([&name]).try_for_each(|name| scratch.handle(name).map(drop))?;
    if !body.contains('$') {
        session.engine.compile(body)?;
    }
    let arithmetic = format!("$(( {body} ))");
    if body.is_empty()
        || zlet::split_arithmetic(&arithmetic).is_none_or(|(_, rest)| !rest.is_empty())
    {
        return Err(usage().into());
    }

    let locals: String =
        (1..).zip(&parameters).map(|(at, name)| format!(" {name}=${at}")).collect();
    let locals = if locals.is_empty() { locals } else { format!("local{locals}; ") };
    let count = parameters.len();
    let script = format!(
        "math_{name}() {{ {locals}: {arithmetic} }}; functions -M {name} {count} {count} math_{name}"
    );
    let findings = session.engine.shell().check(&script);
    // A function that it calls may be defined next.
    let is_fault = |kind| kind != ErrorKind::UnknownFunction;
    if let Some(fault) = findings.iter().find(|it| it.error_kind().is_some_and(is_fault)) {
        return Err(fault.to_string().into());
    }
    session.run_script(name, script.as_bytes())?;
    Ok(session.hint(&findings)?)
}

fn base(session: &mut Session<'_>, text: &str) -> Done {
    let text = if text.is_empty() { "10" } else { text };
    if let Some(guest) = &mut session.guest {
        return guest.set_base(text);
    }
    let base = text.parse().map_err(|_| "the base must be a number from 2 to 36".to_owned())?;
    session.notation.integers = Some(Declaration::new(Type::Integer).with_base(base)?);
    Ok(())
}

fn digits(text: &str, least: usize) -> Result<usize, String> {
    const MOST: usize = 1000;
    let digits = text.parse().ok().filter(|digits| (least..=MOST).contains(digits));
    digits.ok_or_else(|| format!("the digits must be a number from {least} to {MOST}"))
}

fn fixed(session: &mut Session<'_>, text: &str) -> Done {
    session.notation.floats = Some(format!("%.{}f", digits(text, 0)?));
    Ok(())
}

fn scientific(session: &mut Session<'_>, text: &str) -> Done {
    session.notation.floats = Some(format!("%.{}e", digits(text, 1)? - 1));
    Ok(())
}

fn normal(session: &mut Session<'_>, _: &str) -> Done {
    session.notation.floats = None;
    Ok(())
}

fn show_bits(session: &mut Session<'_>, text: &str) -> Done {
    let number = match text {
        "" => *session.results.last().ok_or_else(|| "there is no result yet".to_owned())?,
        _ => {
            let text = session.with_results(text)?;
            let outcome = session.engine.dry_run(|engine| engine.shell().eval(&text));
            outcome.as_ref().map(Outcome::number).map_err(|error| session.trouble(error))?
        }
    };
    Ok(session.screen.table(&bits::describe(number))?)
}

fn explain(session: &mut Session<'_>, text: &str) -> Done {
    if session.guest.is_some() {
        return Err(":explain is for zsh's arithmetic; :dialect zsh goes back to it"
            .to_owned()
            .into());
    }
    let text = session.with_results(text)?;
    let explanation = session.engine.dry_run(|engine| engine.shell().explain(&text))?;
    let show = |outcome| session.notation.show(&mut session.engine, outcome);
    write_explanation(&mut session.screen, &explanation, show, render_unnamed)?;
    explanation.result().map(drop).map_err(|error| session.trouble(error))
}

fn set(session: &mut Session<'_>, text: &str) -> Done {
    if text.is_empty() {
        let Session { switches, notation, engine, .. } = &*session;
        let own = SWITCHES.into_iter().zip([switches.hints, switches.preview, !notation.is_zsh]);
        let all = own.chain(ZshOption::all().map(|option| (option.name(), engine.option(option))));
        let rows: Vec<_> = all.map(|(name, on)| [name, if on { "on" } else { "off" }]).collect();
        return Ok(session.screen.table(&rows)?);
    }
    for word in text.split_whitespace() {
        let plain = word.replace(|c| !input::is_name_char(c) || c == '_', "").to_lowercase();
        match plain.strip_prefix("no").map_or((&*plain, true), |name| (name, false)) {
            ("hints", on) => session.switches.hints = on,
            ("preview", on) => session.switches.preview = on,
            ("shortest", on) => session.notation.is_zsh = !on,
            _ => {
                let unknown = || format!("no such option: {}; :set lists them", excerpt(word, 40));
                let (option, on) = ZshOption::parse(word).ok_or_else(unknown)?;
                session.engine.set_option(option, on);
            }
        }
    }
    Ok(())
}

/// The name may be followed by the flags that the command line has for it.
fn dialect(session: &mut Session<'_>, text: &str) -> Done {
    if text.is_empty() {
        return Ok(session.screen.say(&flags::dialect_names().join(" "))?);
    }
    let words = ["--dialect"].into_iter().chain(text.split_whitespace());
    let mut arguments = Arguments::parse(words.map(Into::into))?;
    if !arguments.operands.is_empty() {
        return Err("usage: :dialect NAME [FLAG...]".to_owned().into());
    }
    arguments.limits.splice(..0, session.arguments.limits.iter().copied());
    session.guest = Guest::asked_for(&arguments, &session.engine)?;
    Ok(())
}

fn reset(session: &mut Session<'_>, _: &str) -> Done {
    match session.starting {
        Some(_) => Err(":reset would read this file again".to_owned().into()),
        None => session.reset(),
    }
}

fn quit(session: &mut Session<'_>, _: &str) -> Done {
    session.is_over = true;
    Ok(())
}
