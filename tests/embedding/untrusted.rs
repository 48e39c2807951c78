//! Limits, interrupts and read-only evaluation.

use std::sync::mpsc;
use std::thread;

use zlet::{Engine, ErrorKind, Limit, ZshOption};

use crate::{Outage, kind, strings, text};

const ASSIGNMENTS: [&str; 9] = [
    "limit = 99",
    "limit++",
    "--limit",
    "0 || (limit *= 2)",
    "fresh = 1",
    "list[1] = 99",
    "list[limit = 1]",
    "abs(limit = 99)",
    "rand48(fresh)",
];

/// Ways to reach the text of `input`.
const ROUTES: [&str; 5] = ["input < limit", "alias", "list[input]", "list[$input]", "abs(input)"];

/// Makes `v60` take 2^60 steps.
fn double_the_work(engine: &mut Engine) {
    for n in 1..=60 {
        engine.set(&format!("v{n}"), format!("v{0} + v{0}", n - 1)).unwrap();
    }
}

/// An engine that another thread interrupts once `start()` has been called.
pub fn interrupted_after_start() -> Engine {
    let mut engine = Engine::new();
    let (interrupt, (started, wait)) = (engine.interrupt_handle(), mpsc::channel());
    engine.add_function("start", move |[]| Ok(started.send(()).map(|()| 1)?)).unwrap();
    thread::spawn(move || wait.recv().map(|()| interrupt.set()));
    engine
}

#[test]
fn a_read_only_evaluation_assigns_by_no_route() {
    for input in ASSIGNMENTS {
        let mut engine = Engine::new();
        engine.eval("limit = 10, list[1] = 1").unwrap();
        engine.set("input", input).unwrap();
        engine.set("alias", "input").unwrap();
        for route in ROUTES.into_iter().chain([input]) {
            let compiled = engine.compile(route).unwrap();
            let results = [engine.read_only().eval(route), engine.read_only().run(&compiled)];
            assert_eq!(results.map(kind), [ErrorKind::ReadOnly; 2], "{input} by {route}");
        }
        assert_eq!(engine.variables(), ["alias", "input", "limit", "list"]);
        assert_eq!(text(engine.read_only().eval("limit + list[1]")), "11");
        assert!(engine.eval("input").is_ok(), "{input} is valid where assigning is allowed");
    }
}

#[test]
fn a_read_only_evaluation_leaves_the_host_alone() {
    let mut engine = Engine::new();
    for input in ASSIGNMENTS {
        let before = strings(&[("limit", "10"), ("input", input)]);
        let mut map = before.clone();
        let mut evaluator = engine.over(&mut map).read_only();
        assert_eq!(kind(evaluator.eval("input < limit")), ErrorKind::ReadOnly, "{input}");
        assert_eq!(kind(evaluator.builtin(&["integer", "limit"])), ErrorKind::ReadOnly);
        assert_eq!(map, before);
    }
}

#[test]
fn each_limit_lets_small_work_through_and_stops_large() {
    let long = "1+".repeat(100_000) + "1";
    let cases = [
        (Limit::Nesting, 5, "((1))", "((((((1))))))"),
        (Limit::Recursion, 5, "v3", "v9"),
        (Limit::Indirections, 100, "v3", "v9"),
        (Limit::Steps, 100, "v3", "v9"),
        (Limit::Memory, 1 << 20, "a[100] = 1", "a[100000000] = 1"),
        (Limit::Memory, 1 << 20, "1+1", &long),
    ];
    for (limit, value, small, large) in cases {
        let mut engine = Engine::new();
        double_the_work(&mut engine);
        engine.set_limit(limit, value);
        assert_eq!(kind(engine.eval(large)), ErrorKind::Limit(limit));
        assert!(engine.eval(small).is_ok(), "{small} under {limit:?}");
    }
}

#[test]
fn the_default_limits_are_safe_on_a_small_stack() {
    let on_small_stack = thread::Builder::new().stack_size(2 << 20).spawn(|| {
        let mut engine = Engine::new();
        for (open, close) in [("(", ")"), ("- ", ""), ("abs(", ")"), ("1 ? ", " : 0"), ("x = ", "")]
        {
            let nest = |depth| format!("{}1{}", open.repeat(depth), close.repeat(depth));
            assert_eq!(text(engine.eval(&nest(1000))), "1", "{open}");
            assert_eq!(kind(engine.eval(&nest(200_000))), ErrorKind::Limit(Limit::Nesting));
        }
        engine.set("cycle", "cycle + 1").unwrap();
        let mut map = strings(&[("cycle", "cycle + 1")]);
        [engine.eval("cycle"), engine.over(&mut map).eval("cycle")].map(kind)
    });
    assert_eq!(on_small_stack.unwrap().join().unwrap(), [ErrorKind::Limit(Limit::Recursion); 2]);
}

#[test]
fn another_thread_interrupts_an_evaluation() {
    let mut engine = interrupted_after_start();
    double_the_work(&mut engine);
    engine.set_limit(Limit::Indirections, u64::MAX);
    assert_eq!(kind(engine.eval("start(), v60")), ErrorKind::Interrupted);
    assert_eq!(text(engine.eval("v0 = 1, v3")), "8");
}

#[test]
fn the_engine_is_usable_after_every_error() {
    let mut engine = Engine::new();
    engine.builtin(&["readonly", "fixed=2"]).unwrap();
    engine.set("cycle", "cycle").unwrap();
    engine.set("good", "fixed * max(1, 3)").unwrap();
    engine.add_function("fail", |[]| Err::<i64, _>(Outage(500).into())).unwrap();
    engine.set_option(ZshOption::NoUnset, true);
    let check = engine.compile("good * 7").unwrap();
    let faults = [
        ("1 2", ErrorKind::Syntax),
        ("a[$(date)] = 1", ErrorKind::Syntax),
        ("[#16] 1 / 0", ErrorKind::DivisionByZero),
        ("-8 ** 0.5", ErrorKind::Domain),
        ("a[0] = 1", ErrorKind::Subscript),
        ("missing", ErrorKind::Unset),
        ("fixed++", ErrorKind::ReadOnly),
        ("nothing(1)", ErrorKind::UnknownFunction),
        ("sqrt(1, 2)", ErrorKind::Argument),
        ("cycle", ErrorKind::Limit(Limit::Recursion)),
        ("fail()", ErrorKind::Host),
    ];
    for (fault, expected) in faults {
        engine.set("hidden", fault).unwrap();
        for expression in [fault, "good + max(1, hidden)"] {
            assert_eq!(kind(engine.eval(expression)), expected, "{fault}");
            assert_eq!([engine.run(&check), engine.eval("good * 7")].map(text), ["42"; 2]);
        }
    }
}
