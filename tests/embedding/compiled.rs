//! Compiling once and running many times.

use zlet::{Declaration, Engine, ErrorKind, Type, ZshOption};

use crate::{kind, strings, text};

#[test]
fn a_run_allocates_nothing() {
    let formulas = [
        "x * x + 3 * x - 1",
        "total += x > 5 ? x / 2. : -x",
        "[#16] x << 2",
        "sqrt(x) + max(x, 2, 3) + twice(x)",
        "list[1 + x % 2] = list[1] + x",
        "formula + digits",
    ];
    for formula in formulas {
        let mut engine = Engine::new();
        engine.add_function("twice", |[n]| Ok(n.to_f64() * 2.0)).unwrap();
        engine.set("list", vec![1.into(), 2.into()]).unwrap();
        engine.set("formula", "x + 1").unwrap();
        engine.set("digits", "12").unwrap();
        let (compiled, x) = (engine.compile(formula).unwrap(), engine.handle("x").unwrap());
        let mut run = |n: i64| {
            engine.update(x, n).unwrap();
            engine.run(&compiled).unwrap();
        };
        // The first run sizes the buffers that the others use.
        run(0);
        let rest = allocation_counter::measure(|| (1..1000).for_each(&mut run));
        assert_eq!(rest.count_total, 0, "{formula}");
    }
}

#[test]
fn the_counter_sees_the_engine_allocate() {
    assert_ne!(allocation_counter::measure(|| drop(Engine::new().compile("1 + x"))).count_total, 0);
}

#[test]
fn another_engine_refuses_handles_and_expressions() {
    let mut engines = [Engine::new(), Engine::new()];
    // The two are built alike, so a mix-up would give a plausible number.
    let [(x, sum), _] = engines.each_mut().map(|engine| {
        engine.set("x", 1).unwrap();
        (engine.handle("x").unwrap(), engine.compile("x + 1").unwrap())
    });
    let [_, other] = &mut engines;
    assert_eq!(kind(other.update(x, 5)), ErrorKind::Argument);
    assert_eq!(kind(other.run(&sum)), ErrorKind::Argument);
    assert_eq!(kind(other.read_only().run(&sum)), ErrorKind::Argument);
    assert_eq!(kind(other.over(&mut strings(&[])).run(&sum)), ErrorKind::Argument);
    assert_eq!(other.get("x"), Some(1.into()));
}

#[test]
fn compiled_code_follows_every_change() {
    let mut engine = Engine::new();
    let (half, x) = (engine.compile("abs(x) / 2").unwrap(), engine.handle("x").unwrap());
    engine.update(x, -7.0).unwrap();
    assert_eq!(text(engine.run(&half)), "3.5");
    engine.push_scope();
    engine.declare("x", Declaration::new(Type::Integer)).unwrap();
    engine.update(x, 9.0).unwrap();
    assert_eq!(text(engine.run(&half)), "4");
    engine.set_option(ZshOption::ForceFloat, true);
    assert_eq!(text(engine.run(&half)), "4.5");
    engine.pop_scope();
    engine.add_function("abs", |[n]| Ok(n)).unwrap();
    assert_eq!(text(engine.run(&half)), "-3.5");
}

#[test]
fn a_handle_outlasts_its_variable_and_many_other_names() {
    let mut engine = Engine::new();
    let (next, x) = (engine.compile("x + 1").unwrap(), engine.handle("x").unwrap());
    engine.update(x, 1).unwrap();
    engine.unset("x").unwrap();
    for n in 0..20_000 {
        engine.eval(&format!("unset_{n}")).unwrap();
    }
    engine.update(x, 41).unwrap();
    assert_eq!((text(engine.run(&next)), engine.variables()), ("42".into(), vec!["x"]));
}
