//! Scripts with the host's own input and output.

use zlet::{Engine, ErrorKind, Limit};

use crate::{kind, text};

#[test]
fn a_script_uses_the_hosts_streams_and_the_engines_variables() {
    let mut engine = Engine::new();
    engine.set("rate", 1.5).unwrap();
    let (mut input, mut output, mut errors) = ("4\n".as_bytes(), Vec::new(), Vec::new());
    let mut shell = engine.shell().input(&mut input).output(&mut output).errors(&mut errors);
    let status = shell.run("read n; echo $(( cost = n * rate )); echo done >&2; exit 3").unwrap();
    assert_eq!((status, &*output, &*errors), (3, "6.\n".as_bytes(), "done\n".as_bytes()));
    assert_eq!(engine.get("cost"), Some(6.0.into()));
}

#[test]
fn a_failing_stream_stops_the_script() {
    let mut full: &mut [u8] = &mut [];
    assert_eq!(kind(Engine::new().shell().output(&mut full).run("echo 1")), ErrorKind::Host);
}

#[test]
fn a_script_that_is_stopped_leaves_no_scope_open() {
    let mut engine = Engine::new();
    engine.set_limit(Limit::Steps, 1000);
    let endless = "x=1; f() { local x=2; ( x=3; while :; do :; done ) }; f";
    assert_eq!(kind(engine.shell().run(endless)), ErrorKind::Limit(Limit::Steps));
    assert_eq!(text(engine.eval("x")), "1");
}

#[test]
fn another_thread_interrupts_an_endless_loop() {
    let mut engine = crate::untrusted::interrupted_after_start();
    let endless = "(( start() )); while (( 1 )); do (( n++ )); done";
    assert_eq!(kind(engine.shell().run(endless)), ErrorKind::Interrupted);
    assert_eq!(text(engine.eval("1 + 1")), "2");
}

#[test]
fn read_only_text_cannot_assign_through_a_scripts_features() {
    let mut engine = Engine::new();
    engine.shell().run("limit=10 a=(1); raise() { (( limit = 99 )) }; functions -M raise").unwrap();
    for input in ["raise()", "a[${limit::=99}]", "a[$(( limit = 99 ))]", "a[${new:=1}]"] {
        engine.set("input", input).unwrap();
        assert_eq!(kind(engine.read_only().eval("input")), ErrorKind::ReadOnly, "{input}");
    }
    assert_eq!((engine.text("limit").unwrap(), engine.get("new")), ("10".into(), None));
}
