//! The guard that stands between the builtins and their shells, where no test can cause a panic.

#[path = "../../src/builtin/guard.rs"]
mod shared;

use shared::{Kept, contain};

#[test]
fn a_panic_becomes_a_message_and_takes_the_kept_state_with_it() {
    let kept = Kept::<Vec<u8>>::empty();
    kept.with(|state| state.push(1));
    assert_eq!(contain(|| Ok(kept.with(|state| state.len()))), Ok(1));

    let result = contain(|| Ok(kept.with(|state| state.remove(9))));
    assert_eq!(result, Err("internal error".into()));
    assert_eq!(kept.with(|state| state.len()), 0);
}

#[test]
fn kept_state_can_be_used_from_inside_a_use_and_be_cleared() {
    let kept = Kept::<Vec<u8>>::empty();
    kept.with(|outer| {
        outer.push(1);
        kept.with(|inner| assert!(inner.is_empty()));
    });
    assert_eq!(kept.with(|state| state.len()), 1);
    kept.clear();
    assert_eq!(kept.with(|state| state.len()), 0);
}
