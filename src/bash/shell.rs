//! Safe calls into bash.
//!
//! bash leaves its own functions by `longjmp` when arithmetic fails, an assignment is refused or a
//! signal is pending, and that must never cross a Rust frame. So bash is asked only to look up and
//! to store: never to evaluate an expression, expand a subscript, follow a nameref or check for
//! signals. The same rule keeps it from running a command that is hidden in data.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::fs::File;
use std::io::{self, Write};
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::os::fd::FromRawFd;
use std::ptr::{self, NonNull};

use zlet::{HostError, Type};

use crate::ffi;

/// The running bash, for the length of one call.
pub struct Shell(PhantomData<*mut ()>);

/// A variable of bash's, which may be a nameref.
#[derive(Clone, Copy)]
pub struct Variable<'a>(NonNull<ffi::Variable>, PhantomData<&'a Shell>);

/// Where a value is, or would be, once namerefs have been followed.
pub struct Place<'a> {
    pub name: CString,
    /// What [`Shell::find`] gave for the name.
    pub variable: Option<Variable<'a>>,
    pub part: Part,
}

/// A part of a variable. To bash, the bare name of an array means its element 0.
pub enum Part {
    Whole,
    /// Counted back from the end if it is negative.
    Index(i64),
    Key(CString),
}

impl Shell {
    /// Refuses a bash whose layout has not been checked.
    ///
    /// # Safety
    ///
    /// The caller is a builtin that bash is running, and keeps this no longer than it runs.
    pub unsafe fn enter() -> Result<Shell, HostError> {
        // SAFETY: in every bash this is a constant string.
        let version = unsafe { CStr::from_ptr(ffi::dist_version) }.to_string_lossy();
        if !ffi::CHECKED_VERSIONS.contains(&&*version) {
            let checked = ffi::CHECKED_VERSIONS.join(", ");
            return Err(format!("zlet works with bash {checked}, and this is {version}").into());
        }
        Ok(Shell(PhantomData))
    }

    /// Whether `set -u` is on.
    pub fn refuses_unset(&self) -> bool {
        // SAFETY: an integer that changes only between our calls.
        unsafe { ffi::unbound_vars_is_error != 0 }
    }

    /// Whether a signal has come that bash will stop for as soon as we return.
    pub fn is_interrupted(&self) -> bool {
        let flags = [&raw const ffi::interrupt_state, &raw const ffi::terminating_signal];
        // SAFETY: these are integers. Signal handlers write them, hence the volatile read.
        flags.into_iter().any(|flag| unsafe { flag.read_volatile() } != 0)
    }

    /// Writes to standard output, wherever it is redirected, and leaves nothing in a buffer.
    pub fn print(&self, text: &str) -> io::Result<()> {
        // SAFETY: null asks to flush every C stream, so that bash's own output comes first.
        unsafe { ffi::fflush(ptr::null_mut()) };
        // SAFETY: the descriptor is only borrowed, and if it is closed the write just fails.
        // `io::stdout` would hide that failure, and keep the text for the next call after others.
        let mut output = ManuallyDrop::new(unsafe { File::from_raw_fd(1) });
        output.write_all(text.as_bytes())
    }

    /// The variable that `name` means in the present scope. Each look-up of `RANDOM` draws a number.
    pub fn find(&self, name: &CStr) -> Option<Variable<'_>> {
        // SAFETY: the name is a C string, and this follows no nameref.
        let found = unsafe { ffi::find_variable_noref(name.as_ptr()) };
        NonNull::new(found).map(|variable| Variable(variable, PhantomData))
    }
}

impl Place<'_> {
    pub fn text(&self) -> Option<CString> {
        self.variable?.text(&self.part)
    }

    /// Whether the variable was given `declare -i`, which an array can be too.
    pub fn holds_integers(&self) -> bool {
        self.variable.is_some_and(|variable| variable.has(ffi::INTEGER))
    }

    pub fn is_read_only(&self) -> bool {
        self.variable.is_some_and(|variable| variable.has(ffi::READ_ONLY | ffi::UNASSIGNABLE))
    }

    /// Stores `text`. A variable that does not exist becomes a global one.
    pub fn store(&self, text: &str) -> Result<(), &'static str> {
        if self.is_read_only() {
            return Err("read-only variable");
        }
        // bash evaluates what an integer is given, so that must be digits, which cannot fail.
        if self.holds_integers() && !text.parse().is_ok_and(|n: i64| n.to_string() == text) {
            return Err("not an integer");
        }
        let text = CString::new(text).map_err(|_| "cannot hold a NUL")?;
        let part = self.part.within(self.variable).ok_or("bad array subscript")?;
        let old = self.variable.map(|variable| (variable.0.as_ptr(), variable.ty()));
        let (name, text) = (self.name.as_ptr(), text.as_ptr());
        // SAFETY: each function gets the type of variable that it expects, and copies the strings
        // but for the key. None can jump, after the checks above.
        unsafe {
            match (old, part) {
                (None, Part::Whole) => ffi::bind_variable(name, text, 0),
                (None, Part::Index(index)) => ffi::bind_array_variable(name, index, text, 0),
                (None, Part::Key(_)) => unreachable!("`within` gives a key only for a table"),
                (Some((old, _)), Part::Whole) => ffi::bind_variable_value(old, text, 0),
                (Some((old, Type::Array)), Part::Index(index)) => {
                    ffi::bind_array_element(old, index, text, 0)
                }
                (Some((old, _)), Part::Index(index)) => {
                    ffi::bind_array_element(ffi::convert_var_to_array(old), index, text, 0)
                }
                (Some((old, _)), Part::Key(key)) => {
                    let key = NonNull::new(ffi::strdup(key.as_ptr())).ok_or("out of memory")?;
                    ffi::bind_assoc_variable(old, name, key.as_ptr(), text, 0)
                }
            };
            ffi::heed_change(name);
        }
        Ok(())
    }
}

impl Part {
    /// The same part as bash's functions want it: an element for an array, by key if and only if
    /// the array is associative, and no negative index. There is none if it cannot exist.
    fn within(&self, variable: Option<Variable<'_>>) -> Option<Part> {
        match (self, variable.map(Variable::ty)) {
            (Part::Whole, Some(Type::Array)) => Some(Part::Index(0)),
            (Part::Whole, Some(Type::Association)) => Some(Part::Key(c"0".into())),
            (Part::Whole, _) => Some(Part::Whole),
            (Part::Key(key), Some(Type::Association)) if !key.is_empty() => {
                Some(Part::Key(key.clone()))
            }
            (Part::Key(_), _) | (_, Some(Type::Association)) => None,
            (&Part::Index(index @ 0..), _) => Some(Part::Index(index)),
            (&Part::Index(back), _) => {
                let index = variable?.last_index().checked_add(back + 1)?;
                (index >= 0).then_some(Part::Index(index))
            }
        }
    }
}

impl Variable<'_> {
    pub fn ty(self) -> Type {
        match self {
            _ if self.has(ffi::ASSOCIATIVE) => Type::Association,
            _ if self.has(ffi::INDEXED) => Type::Array,
            _ if self.has(ffi::INTEGER) => Type::Integer,
            _ => Type::Scalar,
        }
    }

    pub fn is_nameref(self) -> bool {
        self.has(ffi::NAMEREF)
    }

    /// The text of one part, or none if that is unset. A nameref's text is the name it refers to.
    pub fn text(self, part: &Part) -> Option<CString> {
        let value = self.value()?.as_ptr();
        // SAFETY: the type says what the value points to, and `within` fits the part to the type.
        // The string is copied before bash can change it.
        unsafe {
            let text: *const c_char = match part.within(Some(self))? {
                Part::Key(key) => ffi::assoc_reference(value, key.as_ptr()),
                Part::Index(index) if self.ty() == Type::Array => {
                    ffi::array_reference(value.cast(), index)
                }
                Part::Whole | Part::Index(0) => value.cast(),
                Part::Index(_) => return None,
            };
            (!text.is_null()).then(|| CStr::from_ptr(text).to_owned())
        }
    }

    fn last_index(self) -> i64 {
        match self.value() {
            // SAFETY: the value of an indexed array is an `Array`.
            Some(array) if self.ty() == Type::Array => unsafe {
                array.cast::<ffi::Array>().as_ref().last_index
            },
            Some(_) => 0,
            None => -1,
        }
    }

    fn value(self) -> Option<NonNull<c_void>> {
        NonNull::new(self.fields().value).filter(|_| !self.has(ffi::NO_VALUE_YET))
    }

    fn has(self, attributes: c_int) -> bool {
        self.fields().attributes & attributes != 0
    }

    fn fields(&self) -> ffi::Variable {
        // SAFETY: bash frees a variable only at `unset` or the end of a scope, never during a call.
        unsafe { self.0.read() }
    }
}

/// Reports an error as bash's own builtins do, with the script's name and line.
pub fn complain(message: &str) {
    let message = CString::new(message.replace('\0', "")).unwrap_or_default();
    // SAFETY: the format takes one C string. This only prints, and is the same in every bash.
    unsafe { ffi::builtin_error(c"%s".as_ptr(), message.as_ptr()) }
}
