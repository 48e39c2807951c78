//! `timings [MILLISECONDS]` prints each contender's mode, name and nanoseconds an evaluation,
//! from the best of a few batches that each take at least that much CPU time.

use std::hint::black_box;
use std::time::Duration;

use cpu_time::ProcessTime;
use zlet_bench::{Contender, Result, contenders};

const ROUNDS: usize = 5;

fn time(contender: &mut Contender, count: usize) -> Result<Duration> {
    let start = ProcessTime::try_now()?;
    black_box((contender.batch)(count)?);
    Ok(start.try_elapsed()?)
}

fn main() -> Result<()> {
    let milliseconds = std::env::args().nth(1).map_or(Ok(100), |text| text.parse())?;
    let mut trials = Vec::new();
    for mut contender in contenders()? {
        contender.check()?;
        let mut count = 1;
        while time(&mut contender, count)? < Duration::from_millis(milliseconds) {
            count *= 2;
        }
        trials.push((contender, count, Duration::MAX));
    }
    // Taking turns spreads a busy spell of the machine over all of them.
    for _ in 0..ROUNDS {
        for (contender, count, best) in &mut trials {
            *best = time(contender, *count)?.min(*best);
        }
    }
    for (Contender { mode, name, .. }, count, best) in trials {
        println!("{mode}\t{name}\t{}", best.as_nanos() as f64 / count as f64);
    }
    Ok(())
}
