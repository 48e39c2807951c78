//! bash's variables as the engine's host.

use std::ffi::{CStr, CString};

use zlet::{Declaration, HostError, Subscript, Type, Value, Variables};

use crate::command::engine;
use crate::shell::{Part, Place, Shell, Variable};

/// bash follows no more namerefs in a row than this.
const LONGEST_CHAIN: usize = 8;

pub struct Host<'a> {
    shell: &'a Shell,
    /// Set while a nameref's subscript is evaluated, so that `declare -n r='a[r]'` comes to an end.
    in_nameref: bool,
}

impl<'a> Host<'a> {
    pub fn new(shell: &'a Shell) -> Host<'a> {
        Host { shell, in_nameref: false }
    }

    /// Follows `name` or `name[subscript]` through namerefs. bash could do that for us, but it
    /// would run any command in the subscript.
    fn resolve(&self, reference: &str) -> Result<Place<'a>, HostError> {
        let (mut name, mut subscript) = split_reference(reference)?;
        for _ in 0..=LONGEST_CHAIN {
            let variable = self.shell.find(&name);
            let Some(nameref) = variable.filter(|found| found.is_nameref()) else {
                let mut place = Place { name, variable, part: Part::Whole };
                if let Some(subscript) = subscript {
                    place.part = self.select(&place, &subscript)?;
                }
                return Ok(place);
            };
            let target = nameref.text(&Part::Whole);
            let target = target.ok_or_else(|| fault(&name, "the nameref refers to nothing"))?;
            let (next, inner) = split_reference(target.to_str()?)?;
            if subscript.is_some() && inner.is_some() {
                return Err(not_an_array(&next));
            }
            (name, subscript) = (next, subscript.or(inner));
        }
        Err(fault(&name, "circular name reference"))
    }

    /// Reads a subscript that the engine has not seen: a nameref's, or that of `-v`.
    fn select(&self, array: &Place<'_>, subscript: &str) -> Result<Part, HostError> {
        if self.in_nameref || subscript.contains(['$', '`', '\\', '"', '\'']) {
            let why = "only a plain key or arithmetic can be the subscript here";
            return Err(fault(&array.name, why));
        }
        if array.variable.map(Variable::ty) == Some(Type::Association) {
            return Ok(Part::Key(CString::new(subscript)?));
        }
        // One assignment resolves its name several times, so this must have no effects.
        let mut host = Host { shell: self.shell, in_nameref: true };
        let index = engine(self.shell).over(&mut host).read_only().eval(subscript)?;
        Ok(Part::Index(index.number().to_i64()))
    }

    fn resolve_element(&self, name: &str, at: Subscript<'_>) -> Result<Place<'a>, HostError> {
        let part = match at {
            Subscript::Index(index) => Part::Index(index),
            Subscript::Key(key) => Part::Key(CString::new(key)?),
            _ => return Err("bash has no such subscript".into()),
        };
        match self.resolve(name)? {
            array @ Place { part: Part::Whole, .. } => Ok(Place { part, ..array }),
            element => Err(not_an_array(&element.name)),
        }
    }

    fn read(&self, place: &Place<'_>) -> Result<Option<Value>, HostError> {
        // What makes an evaluation long is variables that name each other, so look here.
        if self.shell.is_interrupted() {
            return Err("interrupted".into());
        }
        let text = place.text().map(CString::into_string).transpose();
        Ok(text.map_err(|_| fault(&place.name, "the value is not UTF-8"))?.map(Value::Text))
    }

    fn write(&self, place: &Place<'_>, value: Value) -> Result<(), HostError> {
        let text = match (value, place.holds_integers()) {
            (Value::Number(number), false) => number.shortest(),
            (Value::Number(number), true) => number.to_i64().to_string(),
            (text, false) => text.to_string(),
            // Formatted text such as `16#FF`, which `declare -i` turns back into a number.
            (text, true) => {
                engine(self.shell).eval(&text.to_string())?.number().to_i64().to_string()
            }
        };
        place.store(&text).map_err(|why| fault(&place.name, why))
    }
}

impl Variables for Host<'_> {
    fn value(&mut self, name: &str) -> Result<Option<Value>, HostError> {
        self.read(&self.resolve(name)?)
    }

    /// For the sake of `-v`, the name may have a subscript.
    fn set_value(&mut self, name: &str, value: Value) -> Result<(), HostError> {
        self.write(&self.resolve(name)?, value)
    }

    fn declaration(&mut self, name: &str) -> Option<Declaration> {
        let place = self.resolve(name).ok()?;
        let declaration = Declaration::new(match place.part {
            Part::Whole => place.variable?.ty(),
            _ if place.holds_integers() => Type::Integer,
            _ => Type::Scalar,
        });
        Some(if place.is_read_only() { declaration.read_only() } else { declaration })
    }

    fn element(&mut self, name: &str, at: Subscript<'_>) -> Result<Option<Value>, HostError> {
        self.read(&self.resolve_element(name, at)?)
    }

    fn set_element(&mut self, name: &str, at: Subscript<'_>, to: Value) -> Result<(), HostError> {
        self.write(&self.resolve_element(name, at)?, to)
    }
}

/// Splits `name[subscript]`. The name must be one that bash allows, which is stricter than zsh.
fn split_reference(reference: &str) -> Result<(CString, Option<String>), HostError> {
    let element = reference.strip_suffix(']').and_then(|open| open.split_once('['));
    let (name, subscript) = element.map_or((reference, None), |(name, at)| (name, Some(at.into())));
    let is_name = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    if !is_name {
        return Err(format!("not an identifier: {}", reference.escape_debug()).into());
    }
    Ok((CString::new(name)?, subscript))
}

fn not_an_array(name: &CStr) -> HostError {
    fault(name, "an element cannot have a subscript")
}

fn fault(name: &CStr, what: &str) -> HostError {
    format!("{}: {what}", name.to_string_lossy()).into()
}
