//! The symbols that `enable -f` looks for. No panic gets past them.

use std::ffi::{CStr, c_char, c_int};
use std::panic::{self, UnwindSafe};
use std::{iter, ptr};

use zlet::HostError;

use crate::arguments::{HELP, USAGE};
use crate::shell::{self, Shell};
use crate::{command, ffi};

const FAILURE: u8 = 2;

// SAFETY: the name is the builtin's own, so it clashes with nothing. Only bash touches the value.
#[unsafe(export_name = "zlet_struct")]
static mut BUILTIN: ffi::Builtin = ffi::Builtin {
    name: c"zlet".as_ptr(),
    function: call,
    flags: ffi::ENABLED,
    help: [HELP.as_ptr(), ptr::null()].as_ptr(),
    usage: USAGE.as_ptr(),
    handle: ptr::null_mut(),
};

/// Tells bash whether to go on loading.
// SAFETY: as above, the name clashes with nothing.
#[unsafe(export_name = "zlet_builtin_load")]
extern "C" fn load(_name: *const c_char) -> c_int {
    guarded(|_| Ok(())).is_some().into()
}

/// # Safety
///
/// `list` is null, or a list of words that lasts for the call.
unsafe extern "C" fn call(mut list: *const ffi::WordList) -> c_int {
    let words = iter::from_fn(move || {
        // SAFETY: the caller vouches for the list, and every link of it has a word.
        unsafe {
            let link = list.as_ref()?;
            list = link.next;
            Some(CStr::from_ptr((*link.word).text))
        }
    });
    let status = guarded(|shell| {
        let words: Result<Vec<&str>, _> = words.map(CStr::to_str).collect();
        command::run(shell, &words.map_err(|_| "an argument is not UTF-8")?)
    });
    status.unwrap_or(FAILURE).into()
}

/// Runs `work` if this is a bash that we know, and reports its error or panic.
fn guarded<T>(work: impl FnOnce(&Shell) -> Result<T, HostError> + UnwindSafe) -> Option<T> {
    // SAFETY: bash is calling us, on its only thread, and waits until we return.
    let result = panic::catch_unwind(|| work(&unsafe { Shell::enter() }?));
    let error = match result.unwrap_or_else(|_| Err("internal error".into())) {
        Ok(value) => return Some(value),
        Err(error) => error,
    };
    shell::complain(&error.downcast_ref().map_or_else(|| error.to_string(), zlet::Error::render));
    None
}
