//! What each fuzz target does with its input. A panic, a hang or runaway memory is a finding.

use zlet::{Calculator, Dialect, Engine, Limit, Outcome, Setting, ZshOption};

/// Low limits keep runs quick, and bring the code that enforces them within the fuzzer's reach.
const LIMITS: [(Limit, u64); 5] = [
    (Limit::Nesting, 100),
    (Limit::Recursion, 50),
    (Limit::Indirections, 200),
    (Limit::Steps, 2_000),
    (Limit::Memory, 1 << 20),
];

const VARIABLES: &str = "
    integer i=3; typeset -i16 m=255; float f=1.5; typeset -r r=7; s=0x1f e='i++ + 2' t='a b'
    a=(1 2.5 '' e); typeset -A h=(k 4 1 e); g() { (( $1 * 2 )) }; functions -M g 1";

/// An engine with a variable of each kind, and an option for each bit of `options`.
fn engine(options: u8) -> Engine {
    let mut engine = Engine::new();
    engine.shell().run(VARIABLES).expect("the variables are valid");
    LIMITS.into_iter().for_each(|(limit, value)| engine.set_limit(limit, value));
    for (bit, option) in (0..8).zip(ZshOption::all()) {
        engine.set_option(option, options >> bit & 1 == 1);
    }
    engine
}

fn text(result: Result<Outcome, zlet::Error>) -> Result<String, zlet::ErrorKind> {
    result.map(|outcome| outcome.to_string()).map_err(|error| {
        assert!(!error.render().is_empty());
        error.kind()
    })
}

/// Evaluating at once and compiling first take different paths, which must agree.
pub fn expression(input: &[u8]) {
    let Some((&options, input)) = input.split_first() else { return };
    let source = String::from_utf8_lossy(input);
    let (mut direct, mut compiling) = (engine(options), engine(options));
    let once = text(direct.eval(&source));
    let compiled = text(compiling.compile(&source).and_then(|code| compiling.run(&code)));
    let varies = ["RANDOM", "SECONDS", "EPOCH", "rand48"].iter().any(|name| source.contains(name));
    let is_limit = |result| matches!(result, &Err(zlet::ErrorKind::Limit(_)));
    assert!(
        varies || is_limit(&once) || is_limit(&compiled) || once == compiled,
        "{once:?} {compiled:?}"
    );

    let mut variables = std::collections::HashMap::from([("e".to_owned(), "i = 2".to_owned())]);
    let _ = text(direct.over(&mut variables).eval(&source));
    let _ = text(direct.shell().eval(&source));
    let _ = direct.shell().explain(&source).map(|explanation| explanation.to_string());
}

/// The script runs twice in one engine, and a subshell around it must leave no trace.
pub fn script(input: &[u8]) {
    let mut engine = engine(0);
    engine.shell().check(input).iter().for_each(|finding| drop(finding.render()));
    for rules in zlet::Language::all().map(|language| zlet::Rules::new().language(language)) {
        engine.shell().lint(input, &rules).iter().for_each(|finding| drop(finding.render()));
    }
    let before = engine.to_script(|_| true);
    let _ = engine.dry_run(|engine| engine.shell().run(input));
    assert!(engine.to_script(|_| true) == before, "a dry run changed the engine");
    run(&mut engine, input, &[b"2", b"x y"]);
    run(&mut engine, input, &[]);
}

/// The input is a pattern, a newline, and the text to match.
pub fn pattern(input: &[u8]) {
    let uses = "[[ $2 = $~1 ]]; : ${2#$~1} ${2##$~1} ${2%$~1} ${2%%$~1} ${2//$~1/x} ${2[(I)$~1]}";
    let extended = format!("setopt extended_glob; {uses}; 1=\"(#bm)$1\"; {uses}");
    // A regular expression changes engines once it has seen enough text.
    let regex = "[[ $2 =~ $1 ]]; [[ ${(l:300:)2} =~ $1 ]]; [[ $2 =~ $1 ]]";
    let script = format!("( {uses} ); ( {extended} ); {regex}");
    run(&mut engine(0), script.as_bytes(), &lines(input));
}

/// The input is a format and its arguments, one a line.
pub fn printf(input: &[u8]) {
    run(
        &mut engine(0),
        br#"printf -- "$@"; printf -v a -- "$@"; print -- "$@"; echo "$@""#,
        &lines(input),
    );
}

/// The lines before the last are tried as the values of settings.
pub fn dialect(dialect: Dialect, input: &str) {
    use Setting::*;
    let mut calculator = Calculator::new(dialect);
    LIMITS.into_iter().for_each(|(limit, value)| calculator.set_limit(limit, value));
    let mut lines = input.rsplit('\n');
    let expression = lines.next().unwrap_or_default();
    let settings =
        [Radix, Width, Device, TypeSize, Spacing, DefaultUnit, HorizontalPosition, RelativeTo];
    for (value, setting) in lines.zip(settings) {
        let _ = calculator.set(setting, value);
        let _ = calculator.set_register("a", value);
    }
    for answer in [calculator.eval(expression), calculator.test(expression)] {
        drop(answer.map_or_else(|error| error.render(), |answer| answer.to_string()));
    }
}

fn lines(input: &[u8]) -> Vec<&[u8]> {
    input.split(|&byte| byte == b'\n').collect()
}

fn run(engine: &mut Engine, script: &[u8], arguments: &[&[u8]]) {
    let (mut input, mut output) = (&b"1 2\n\xff\\\n3"[..], std::io::sink());
    let result =
        engine.shell().arguments(arguments).input(&mut input).output(&mut output).run_lines(script);
    drop(result.map_err(|error| error.render()));
}
