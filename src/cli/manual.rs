//! What the command says about itself: help, the man page and completions.

use super::flags::{self, Flag};

const SUMMARY: &str = "zsh's arithmetic: floats, bases and typed variables";

const USAGE: &[(&str, &str)] = &[
    ("zlet [FLAG...] EXPR...", "print each value as $(( )) would"),
    ("zlet [FLAG...] < LINES", "the same, for one expression a line"),
    ("zlet -f FILE [ARG...]", "run a script that uses only builtins"),
    ("zlet -c TEXT [NAME [ARG...]]", "run TEXT as such a script"),
    ("zlet --explain EXPR...", "show the grouping, the steps and any traps"),
    ("zlet --check FILE...", "list errors and traps; status 1 if there are any"),
    ("zlet", "on a terminal, start the REPL"),
];

const EXAMPLES: &[(&str, &str)] = &[
    ("zlet 'x = 2 + 1' '[#16] x * 85'", "prints 3 and 16#FF"),
    ("zlet --printf %.2f '22 / 7.'", "prints 3.14"),
    ("zlet -o c_precedences '1 << 2 + 3'", "prints 32; zsh's own order gives 7"),
    ("zlet -q -v load=1.7 'load > 1.5'", "succeeds"),
    ("zlet -c 'repeat 3 echo $(( ++n ))'", "counts to 3"),
];

const NOTES: &str = "\
Words such as -3+4 and -x are expressions, not flags, and -- ends the flags.
Variables carry over between expressions, and the environment's can be read.
The status is 0, or 2 after an error; a script's is its own.";

fn with_value(flag: Flag) -> String {
    format!("{} {}", flag.name, flag.value).trim_end().to_owned()
}

fn sections() -> [(&'static str, Vec<(String, &'static str)>); 3] {
    let owned = |rows: &[(&str, &'static str)]| {
        rows.iter().map(|&(term, text)| (term.to_owned(), text)).collect()
    };
    let flags = flags::all().map(|flag| (with_value(flag), flag.help)).collect();
    [("Usage", owned(USAGE)), ("Flags", flags), ("Examples", owned(EXAMPLES))]
}

pub fn help() -> String {
    let mut text = format!("zlet: {SUMMARY}\n");
    for (title, rows) in sections() {
        text += &format!("\n{title}:\n");
        let width = rows.iter().map(|(term, _)| term.len()).max().unwrap_or(0);
        text.extend(rows.iter().map(|(term, meaning)| format!("  {term:width$}  {meaning}\n")));
    }
    format!("{text}\n{NOTES}\n")
}

pub fn version() -> String {
    format!("zlet {}\n", env!("CARGO_PKG_VERSION"))
}

pub fn man_page() -> String {
    let roff = |text: &str| text.replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq");
    let mut text = format!(
        ".TH ZLET 1 \"\" \"{}\"\n.SH NAME\nzlet \\- {}\n",
        version().trim_end(),
        roff(SUMMARY)
    );
    for ((_, rows), title) in sections().into_iter().zip(["SYNOPSIS", "OPTIONS", "EXAMPLES"]) {
        text += &format!(".SH {title}\n");
        text.extend(
            rows.iter()
                .map(|(term, meaning)| format!(".TP\n\\fB{}\\fR\n{}\n", roff(term), roff(meaning))),
        );
    }
    format!(
        "{text}.SH NOTES\n{}\n.SH SEE ALSO\n.BR zshmisc (1),\nunder Arithmetic Evaluation.\n",
        roff(NOTES)
    )
}

pub fn completions(shell: &str) -> Result<String, String> {
    let lines = |line: fn(Flag, String) -> String| {
        flags::all().map(|flag| line(flag, flag.choices().join(" "))).collect::<String>()
    };
    match shell {
        "zsh" => {
            Ok(format!("#compdef zlet\n_arguments -S \\\n{}  '*:expression:'\n", lines(zsh_line)))
        }
        "fish" => Ok(format!("complete -c zlet -f\n{}", lines(fish_line))),
        "bash" => {
            let names: Vec<&str> = flags::all().map(|flag| flag.name).collect();
            let otherwise =
                format!("    *) COMPREPLY=($(compgen -W '{}' -- \"$2\")) ;;\n", names.join(" "));
            Ok(format!(
                "_zlet() {{\n  case $3 in\n{}{otherwise}  esac\n}}\ncomplete -F _zlet zlet\n",
                lines(bash_line)
            ))
        }
        _ => Err(format!("no completions for {shell}; there are zsh, bash and fish")),
    }
}

fn zsh_line(flag: Flag, choices: String) -> String {
    let value = match flag.value {
        "" => String::new(),
        _ if flag.takes_files() => ":file:_files".to_owned(),
        name if choices.is_empty() => format!(":{name}:"),
        name => format!(":{name}:({choices})"),
    };
    format!("  '*{}[{}]{value}' \\\n", flag.name, flag.help.replace('\'', "'\\''"))
}

fn bash_line(flag: Flag, choices: String) -> String {
    let source = if flag.takes_files() { "-f".to_owned() } else { format!("-W '{choices}'") };
    if flag.value.is_empty() {
        String::new()
    } else {
        format!("    {}) COMPREPLY=($(compgen {source} -- \"$2\")) ;;\n", flag.name)
    }
}

fn fish_line(flag: Flag, choices: String) -> String {
    let kind = if flag.name.starts_with("--") { 'l' } else { 's' };
    let value = match flag.value {
        "" => String::new(),
        _ if flag.takes_files() => " -r -F".to_owned(),
        _ => format!(" -x -a '{choices}'"),
    };
    format!(
        "complete -c zlet -{kind} {}{value} -d '{}'\n",
        flag.name.trim_start_matches('-'),
        flag.help.replace('\'', "\\'")
    )
}
