//! The part of bash's binary interface that the builtin uses. Structures that only bash allocates
//! stop at the last field that is needed.

use std::ffi::{c_char, c_int, c_void};

/// The versions of bash against whose headers this file has been checked.
pub const CHECKED_VERSIONS: &[&str] = &["5.2"];

#[repr(C)]
pub struct Builtin {
    pub name: *const c_char,
    pub function: unsafe extern "C" fn(*const WordList) -> c_int,
    pub flags: c_int,
    /// Paragraphs of help, ended by a null pointer.
    pub help: *const *const c_char,
    pub usage: *const c_char,
    pub handle: *mut c_void,
}

pub const ENABLED: c_int = 1;

#[repr(C)]
pub struct WordList {
    pub next: *const WordList,
    pub word: *const Word,
}

#[repr(C)]
pub struct Word {
    pub text: *const c_char,
}

#[repr(C)]
pub struct Variable {
    _name: *const c_char,
    /// Null, or else a string, an [`Array`] or a hash table, as the attributes say.
    pub value: *mut c_void,
    _export_text: *const c_char,
    _on_read: *const c_void,
    _on_assign: *const c_void,
    pub attributes: c_int,
}

// Attributes of a variable.
pub const READ_ONLY: c_int = 0x2;
pub const INDEXED: c_int = 0x4;
pub const INTEGER: c_int = 0x10;
pub const ASSOCIATIVE: c_int = 0x40;
pub const NAMEREF: c_int = 0x800;
pub const NO_VALUE_YET: c_int = 0x1000;
pub const UNASSIGNABLE: c_int = 0x4000;

#[repr(C)]
pub struct Array {
    /// -1 if the array is empty.
    pub last_index: i64,
}

// SAFETY: these match the headers of the checked versions. Of another version, only
// `dist_version` and `builtin_error` are used, to refuse it.
unsafe extern "C" {
    pub static dist_version: *const c_char;
    pub static mut unbound_vars_is_error: c_int;
    pub static mut interrupt_state: c_int;
    pub static mut terminating_signal: c_int;

    pub fn builtin_error(format: *const c_char, ...);

    pub fn find_variable_noref(name: *const c_char) -> *mut Variable;
    pub fn array_reference(array: *mut Array, index: i64) -> *const c_char;
    pub fn assoc_reference(table: *mut c_void, key: *const c_char) -> *const c_char;

    pub fn bind_variable(name: *const c_char, text: *const c_char, flags: c_int) -> *mut Variable;
    pub fn bind_variable_value(
        variable: *mut Variable,
        text: *const c_char,
        flags: c_int,
    ) -> *mut Variable;
    pub fn bind_array_variable(
        name: *const c_char,
        index: i64,
        text: *const c_char,
        flags: c_int,
    ) -> *mut Variable;
    pub fn bind_array_element(
        variable: *mut Variable,
        index: i64,
        text: *const c_char,
        flags: c_int,
    ) -> *mut Variable;
    /// Takes over `key`, which must come from `malloc`.
    pub fn bind_assoc_variable(
        variable: *mut Variable,
        name: *const c_char,
        key: *mut c_char,
        text: *const c_char,
        flags: c_int,
    ) -> *mut Variable;
    pub fn convert_var_to_array(variable: *mut Variable) -> *mut Variable;
    /// Makes a change of `IFS`, `PATH`, `OPTIND` or the like take effect.
    #[link_name = "stupidly_hack_special_variables"]
    pub fn heed_change(name: *const c_char);

    // The C library's.
    pub fn strdup(text: *const c_char) -> *mut c_char;
    pub fn fflush(stream: *mut c_void) -> c_int;
}
