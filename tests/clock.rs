//! When `SECONDS` starts to count. A sleep lasts at least as long as it is asked to, so these
//! tests hold however slow the machine is.

use std::thread::sleep;
use std::time::{Duration, Instant};

use zlet::Engine;

fn seconds(engine: &mut Engine) -> f64 {
    engine.eval("SECONDS").unwrap().number().to_f64()
}

const PAUSE: Duration = Duration::from_millis(1050);

#[test]
fn a_bare_engine_counts_from_the_first_read() {
    let mut engine = Engine::new();
    sleep(PAUSE);
    let asked = Instant::now();
    assert!(seconds(&mut engine) <= asked.elapsed().as_secs_f64());
    sleep(PAUSE);
    assert!(seconds(&mut engine) >= 1.0);
}

#[cfg(feature = "script")]
#[test]
fn the_first_script_starts_the_clock_and_later_ones_leave_it_running() {
    let mut engine = Engine::new();
    engine.shell().run("true").unwrap();
    sleep(PAUSE);
    assert_eq!(engine.shell().run("(( $(print $SECONDS) >= 1 && SECONDS >= 1 ))").unwrap(), 0);
}
