//! What must hold for every number and every text.

use std::collections::HashMap;

use proptest::prelude::*;
use proptest::sample::select;
use zlet::{Engine, Error, ErrorKind, Limit, Number, Outcome, ZshOption};

const NAMES: [&str; 3] = ["x", "y", "z"];
const INFIX: &str = "+ - * / % ** << >> & | ^ && || ^^ < <= > >= == != ,";
const ASSIGNMENTS: &str = "= += -= *= /= %= **= <<= >>= &= |= ^= &&= ||= ^^=";
const PIECES: &str = r#"0 1 9 . e _ 0x 16# ## # [#16] [ ] ( ) + - * / % < > = ! ~ & | ^ ? : , x a
    sin( rand48( $ ${ $( $(( } { \ ' " ` é − Inf"#;

fn words(text: &'static str) -> impl Strategy<Value = &'static str> {
    select(text.split_whitespace().collect::<Vec<_>>())
}

/// Text in which much is nearly valid, and some is anything at all.
fn soup(extra: &'static str) -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        8 => words(PIECES).prop_map(String::from),
        4 => words(extra).prop_map(|word| format!(" {word} ")),
        1 => any::<char>().prop_map(String::from),
    ];
    prop::collection::vec(piece, 0..16).prop_map(|pieces| pieces.concat())
}

fn expression() -> impl Strategy<Value = String> {
    let name = || select(&NAMES[..]);
    let leaf = prop_oneof![
        words("0 1 2 7 63 0.5 2.25 1e300 9223372036854775807").prop_map(String::from),
        name().prop_map(String::from),
        (name(), words("++ --")).prop_map(|(name, step)| format!("{name}{step}")),
    ];
    leaf.prop_recursive(5, 32, 3, move |inner| {
        let part = || inner.clone();
        prop_oneof![
            4 => (part(), words(INFIX), part()).prop_map(|(a, op, b)| format!("{a} {op} {b}")),
            2 => (name(), words(ASSIGNMENTS), part()).prop_map(|(x, op, a)| format!("({x} {op} ({a}))")),
            1 => (words("- ! ~ abs int float"), part()).prop_map(|(op, a)| format!("{op}({a})")),
            1 => (part(), part(), part()).prop_map(|(a, b, c)| format!("({a} ? ({b}) : {c})")),
        ]
    })
}

fn shown(result: Result<Outcome, Error>) -> Result<String, ErrorKind> {
    result.map(|outcome| outcome.to_string()).map_err(|error| error.kind())
}

fn bounded() -> Engine {
    let mut engine = Engine::new();
    engine.set_limit(Limit::Steps, 1_000);
    engine.set_limit(Limit::Memory, 1 << 20);
    engine
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1_000, failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_base_round_trips(n: i64, group in words("_ _1 _4 _0"), c_bases: bool) {
        let mut engine = Engine::new();
        engine.set_option(ZshOption::CBases, c_bases);
        engine.set_option(ZshOption::OctalZeroes, c_bases);
        engine.set("n", n).unwrap();
        for base in 2..=36 {
            let text = engine.eval(&format!("[#{base}{group}] n")).unwrap().to_string();
            prop_assert_eq!(engine.eval(&text).unwrap().number(), Number::Integer(n), "{}", text);
        }
    }

    #[test]
    fn every_float_round_trips(bits: u64, everyday in -1e6..1e6) {
        let mut engine = Engine::new();
        for x in [f64::from_bits(bits), everyday].into_iter().filter(|x| !x.is_nan()) {
            let outcome = engine.eval(&format!("{x:e}")).unwrap();
            for text in [outcome.to_string(), outcome.shortest()] {
                let read = engine.eval(&text).unwrap().number();
                prop_assert!(matches!(read, Number::Float(y) if y.to_bits() == x.to_bits()), "{}", text);
            }
        }
    }

    #[test]
    fn no_expression_panics_or_spoils_the_engine(text in soup(ASSIGNMENTS)) {
        let mut engine = bounded();
        engine.set("stored", text.as_str()).unwrap();
        for result in [engine.eval(&text), engine.eval("stored")] {
            let answer = result.map_or_else(|error| error.render(), |outcome| outcome.to_string());
            prop_assert!(!answer.is_empty());
        }
        prop_assert_eq!(shown(engine.eval("6 * 7")), Ok("42".into()));
    }

    #[test]
    #[cfg(feature = "script")]
    fn no_script_panics_or_spoils_the_engine(
        text in soup("; ; if then fi for in do done while case esac [[ ]] (( )) f() print printf local eval <<<"),
    ) {
        let mut engine = bounded();
        if let Err(error) = engine.shell().run(&text) {
            prop_assert!(!error.render().is_empty());
        }
        prop_assert_eq!(shown(engine.eval("6 * 7")), Ok("42".into()));
    }

    #[test]
    fn compiled_equals_one_shot_equals_hosted(text in expression(), c_precedences: bool) {
        let start = [("x", "3"), ("y", "-2.5"), ("z", "1 + 1")];
        let [mut one_shot, mut compiling, mut hosting] = [(); 3].map(|()| Engine::new());
        let mut host = HashMap::from(start.map(|(name, text)| (name.to_owned(), text.to_owned())));
        for engine in [&mut one_shot, &mut compiling, &mut hosting] {
            engine.set_option(ZshOption::CPrecedences, c_precedences);
        }
        for (name, text) in start {
            one_shot.set(name, text).unwrap();
            compiling.set(name, text).unwrap();
        }
        let compiled = compiling.compile(&text).unwrap();
        // The second pass meets whatever the first has cached or changed.
        for _ in 0..2 {
            let expected = shown(one_shot.eval(&text));
            prop_assert_eq!(&shown(compiling.run(&compiled)), &expected);
            prop_assert_eq!(&shown(hosting.over(&mut host).eval(&text)), &expected);
            for name in NAMES {
                prop_assert_eq!(compiling.text(name), one_shot.text(name));
                prop_assert_eq!(host.get(name).cloned(), one_shot.text(name));
            }
        }
    }
}
