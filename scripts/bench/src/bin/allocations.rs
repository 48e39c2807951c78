//! Prints each contender's mode, name and allocations an evaluation.
//!
//! This is a program of its own because counting would slow the timings of those that allocate.

use std::alloc::System;
use std::hint::black_box;

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};
use zlet_bench::{Result, contenders};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const EVALUATIONS: usize = 10_000;

fn main() -> Result<()> {
    for mut contender in contenders()? {
        // This also lets reused buffers reach their size.
        contender.check()?;
        let region = Region::new(ALLOCATOR);
        black_box((contender.batch)(EVALUATIONS)?);
        let change = region.change();
        let each = (change.allocations + change.reallocations) as f64 / EVALUATIONS as f64;
        println!("{}\t{}\t{each}", contender.mode, contender.name);
    }
    Ok(())
}
