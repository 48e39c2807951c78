//! Math functions made from closures.

use zlet::{Engine, ErrorKind};

use crate::{Outage, kind, outage, strings, text};

#[test]
fn arity_is_checked_before_the_call() {
    let mut engine = Engine::new();
    engine.add_function("second", |[_, b]| Ok(b)).unwrap();
    engine.add_variadic_function("count", 1..3, |all| Ok(all.len() as i64)).unwrap();
    assert_eq!(text(engine.eval("second(1, 2.5) + count(1) + count(1, 2)")), "5.5");
    for call in ["second(1)", "second(1, 2, 3)", "count()", "count(1, 2, 3)"] {
        assert_eq!(kind(engine.eval(call)), ErrorKind::Argument, "{call}");
    }
}

#[test]
fn a_text_function_gets_its_argument_unevaluated() {
    let mut engine = Engine::new();
    engine.add_text_function("is_raw", |text| Ok(i64::from(text == "x++, (1 / 0)"))).unwrap();
    assert_eq!(text(engine.eval("is_raw(x++, (1 / 0))")), "1");
    assert_eq!(engine.get("x"), None);
}

#[test]
fn a_function_keeps_state_whatever_the_variables() {
    let (mut engine, mut total) = (Engine::new(), 0);
    let add = move |[n]: [zlet::Number; 1]| {
        total += n.to_i64();
        Ok(total)
    };
    engine.add_function("add", add).unwrap();
    assert_eq!(text(engine.eval("add(1), 0 && add(100), add(2)")), "3");
    assert_eq!(text(engine.over(&mut strings(&[("x", "4")])).eval("add(x)")), "7");
}

#[test]
fn a_functions_error_comes_back_intact() {
    let mut engine = Engine::new();
    engine.add_function("fetch", |[]| Err::<i64, _>(Outage(503).into())).unwrap();
    let error = engine.eval("1 + fetch()").unwrap_err();
    assert_eq!((outage(&error), error.span()), (&Outage(503), Some(4..9)));
}

#[test]
fn functions_are_listed_and_removed() {
    let mut engine = Engine::new();
    engine.add_function("one", |[]| Ok(1)).unwrap();
    let call = engine.compile("one()").unwrap();
    assert!(engine.functions().contains(&"one") && engine.functions().is_sorted());
    assert_eq!([engine.remove_function("one"), engine.remove_function("one")], [true, false]);
    assert!(!engine.functions().contains(&"one"));
    assert_eq!(kind(engine.run(&call)), ErrorKind::UnknownFunction);
}
