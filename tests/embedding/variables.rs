//! The engine's own variables, options and builtins.

use zlet::{Declaration, Engine, ErrorKind, Type, Value, ZshOption, split_arithmetic};

use crate::{kind, text};

#[test]
fn every_type_of_value_comes_back_as_it_was_set() {
    let mut engine = Engine::new();
    let values = [
        ("array", Value::from(vec![1.into(), "float".into()])),
        ("float", 0.5.into()),
        ("integer", 7.into()),
        ("table", Value::Association(vec![("key".into(), 10.into())])),
        ("text", "integer + 1".into()),
    ];
    for (name, value) in &values {
        engine.set(name, value.clone()).unwrap();
        assert_eq!(engine.get(name).as_ref(), Some(value));
    }
    assert_eq!(engine.variables(), values.map(|(name, _)| name));
    assert_eq!(text(engine.eval("array[2] + table[key] + text")), "18.5");
    assert_eq!(kind(engine.set("no name", 1)), ErrorKind::Argument);
}

#[test]
fn a_declaration_lasts_until_unset() {
    let mut engine = Engine::new();
    let binary = Declaration::new(Type::Integer).with_base(2).unwrap();
    engine.declare("n", binary).unwrap();
    engine.set("n", 5.9).unwrap();
    assert_eq!(
        (engine.text("n").unwrap(), engine.declaration("n")),
        ("2#101".into(), Some(binary))
    );
    engine.unset("n").unwrap();
    assert_eq!((engine.get("n"), engine.declaration("n")), (None, None));
}

#[test]
fn a_read_only_variable_resists_every_method() {
    let mut engine = Engine::new();
    engine.builtin(&["readonly", "x=1"]).unwrap();
    let x = engine.handle("x").unwrap();
    let tries =
        [engine.set("x", 2), engine.update(x, 2), engine.unset("x"), engine.eval("x++").map(drop)];
    assert_eq!(tries.map(kind), [ErrorKind::ReadOnly; 4]);
    assert_eq!(engine.text("x").unwrap(), "1");
}

#[test]
fn a_scope_hides_a_variable_until_it_is_popped() {
    let mut engine = Engine::new();
    engine.eval("x = 1").unwrap();
    engine.push_scope();
    engine.builtin(&["float", "x=2.5"]).unwrap();
    assert_eq!(text(engine.eval("y = x")), "2.5");
    engine.pop_scope();
    engine.pop_scope();
    assert_eq!((engine.get("x"), engine.get("y")), (Some(1.into()), Some(2.5.into())));
}

#[test]
fn options_go_on_and_off() {
    let mut engine = Engine::new();
    for (on, expected) in [(true, "8"), (false, "10")] {
        engine.set_option(ZshOption::OctalZeroes, on);
        assert_eq!(engine.option(ZshOption::OctalZeroes), on);
        assert_eq!(text(engine.eval("010")), expected);
    }
}

#[test]
fn builtins_take_an_argument_list() {
    let mut engine = Engine::new();
    assert_eq!(engine.builtin(&["integer", "-i", "16", "n=250+5"]).unwrap(), 0);
    assert_eq!(engine.builtin(&["typeset", "-F1", "x=n/2."]).unwrap(), 0);
    assert_eq!(["n", "x"].map(|name| engine.text(name).unwrap()), ["16#FF", "127.5"]);
    assert_eq!(engine.builtin(&["let", "0", "n"]).unwrap(), 0);
    assert_eq!(engine.builtin(&["let", "n", "0"]).unwrap(), 1);
    assert_eq!(kind(engine.builtin(&["let"])), ErrorKind::Argument);
    assert_eq!(kind(engine.builtin(&["echo", "x"])), ErrorKind::UnknownCommand);
}

#[test]
fn the_end_of_arithmetic_is_found_in_a_command_line() {
    assert_eq!(split_arithmetic("((a*(b+c))) && ls"), Some(("a*(b+c)", " && ls")));
    assert_eq!(split_arithmetic("$(( $((1)) ))$((2))"), Some((" $((1)) ", "$((2))")));
    for other in ["", "$(ls)", "((1 + (2))", "((a) | (b))", " ((1))"] {
        assert_eq!(split_arithmetic(other), None, "{other}");
    }
}
