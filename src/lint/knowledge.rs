//! What is certain about variables at one point of a script. In doubt, nothing is.

use std::collections::HashSet;

use crate::error::Span;
use crate::hash::Map;
use crate::store::{Declaration, Store, Type};

#[derive(Clone, Copy, Default)]
pub(super) struct Known {
    /// A scalar also stands for a variable of unknown type: either may hold anything.
    pub(super) ty: Type,
    /// Whether it is an integer only because one was assigned first.
    pub(super) is_implicit: bool,
    pub(super) base: Base,
    /// Whether it was last given a constant above zero.
    pub(super) is_positive: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Base {
    #[default]
    None,
    Chosen,
    /// Taken from a literal, by the assignment at this place in the script.
    Picked(u8, Span),
}

impl From<Declaration> for Known {
    fn from(declaration: Declaration) -> Known {
        let base = if declaration.radix.is_some() { Base::Chosen } else { Base::None };
        Known { ty: declaration.ty, base, ..Known::default() }
    }
}

/// A part of a script that may not run, or not at the place where it stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Region {
    Branch,
    Function,
    Subshell,
}

/// What a region did to a variable.
struct Change {
    before: Option<Known>,
    is_local: bool,
}

#[derive(Default)]
pub(super) struct Knowledge {
    /// What the script has done so far; `None` for a variable that is certainly unset.
    variables: Map<String, Option<Known>>,
    regions: Vec<(Region, Map<String, Change>)>,
    /// How many of the regions are functions.
    functions: usize,
    /// The names that any command sets or declares, perhaps before a function is called.
    pub(super) set_somewhere: HashSet<String>,
}

impl Knowledge {
    /// What is known of a variable, or `None` if it is unset.
    pub(super) fn get(&self, name: &str, store: &Store) -> Option<Known> {
        self.recorded(name, store).or_else(|| {
            (self.in_function() && self.set_somewhere.contains(name)).then(Known::default)
        })
    }

    fn recorded(&self, name: &str, store: &Store) -> Option<Known> {
        self.variables.get(name).copied().unwrap_or_else(|| {
            // The store does not say how a variable came by its type.
            let declaration = store.declaration(store.find(name)?)?;
            Some(Known { is_implicit: true, ..declaration.into() })
        })
    }

    pub(super) fn set(&mut self, name: &str, known: Option<Known>, store: &Store) {
        let before = self.recorded(name, store);
        if let Some((_, changes)) = self.regions.last_mut() {
            changes.entry(name.to_owned()).or_insert(Change { before, is_local: false });
        }
        self.variables.insert(name.to_owned(), known);
    }

    /// Has the last change to a variable end with its region, if that is in a function.
    pub(super) fn make_local(&mut self, name: &str) {
        if let Some((Region::Function, changes)) = self.regions.last_mut()
            && let Some(change) = changes.get_mut(name)
        {
            change.is_local = true;
        }
    }

    pub(super) fn in_function(&self) -> bool {
        self.functions > 0
    }

    pub(super) fn enter(&mut self, region: Region) {
        self.functions += usize::from(region == Region::Function);
        self.regions.push((region, Map::default()));
    }

    /// Ends a region. What it changed may or may not have happened.
    pub(super) fn leave(&mut self) {
        let Some((region, changes)) = self.regions.pop() else { return };
        self.functions -= usize::from(region == Region::Function);
        for (name, Change { before, is_local }) in changes {
            let after = match (before, self.variables[&name]) {
                _ if is_local || region == Region::Subshell => before,
                (Some(before), Some(now)) if before.ty == now.ty => {
                    Some(Known { is_positive: before.is_positive && now.is_positive, ..now })
                }
                _ => Some(Known::default()),
            };
            self.variables.insert(name, after);
        }
    }
}
