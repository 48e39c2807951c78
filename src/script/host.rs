//! Running a script over a host's variables. Each is fetched into the store when code that names it
//! is first entered, and those that have changed are handed back when the run ends.

use super::Interpreter;
use crate::error::{Error, HostError, Result};
use crate::store::{Declaration, Level, Saved, Slot, Type, Value, Variables};

pub(super) struct Exchange<'a> {
    variables: &'a mut dyn Variables,
    /// The level at which the run started. A fetched variable lies beneath any subshell since.
    level: Level,
    /// By slot, whether the host has been asked.
    asked: Vec<bool>,
    fetched: Vec<Fetched>,
}

struct Fetched {
    /// The engine's own variable of that name.
    hidden: Saved,
    slot: Slot,
    /// As it was in the store before the script used it.
    original: Option<(Declaration, Value)>,
}

impl<'a> Interpreter<'a> {
    /// Has `run` use the host's variables in place of the engine's.
    pub(crate) fn over<T>(
        &mut self,
        variables: &'a mut dyn Variables,
        run: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.prepare()?;
        let level = self.core.store.level();
        let exchange = Exchange { variables, level, asked: Vec::new(), fetched: Vec::new() };
        self.context.host = Some(Box::new(exchange));

        let separators = self.context.state.separators;
        let result = self.fetch(separators.as_slice()).and_then(|()| run(self));
        let handed_back = self.hand_back();
        result.and_then(|value| handed_back.map(|()| value))
    }

    /// Makes sure that the store has the host's values of these variables, if there is a host.
    #[inline(always)]
    pub(super) fn fetch(&mut self, variables: &[Slot]) -> Result<()> {
        if self.context.host.is_none() {
            return Ok(());
        }
        variables.iter().try_for_each(|&slot| self.fetch_one(slot))
    }

    #[inline(always)]
    pub(super) fn is_fetched(&self, variable: Slot) -> bool {
        self.context
            .host
            .as_ref()
            .is_none_or(|host| host.asked.get(variable.index()) == Some(&true))
    }

    #[inline(never)]
    fn fetch_one(&mut self, slot: Slot) -> Result<()> {
        let (Some(exchange), store) = (&mut self.context.host, &mut self.core.store) else {
            return Ok(());
        };
        exchange.asked.resize(exchange.asked.len().max(slot.index() + 1), false);
        if std::mem::replace(&mut exchange.asked[slot.index()], true) || store.is_special(slot) {
            return Ok(());
        }

        store.pin();
        let name = store.name(slot);
        let value = exchange.variables.value(name).map_err(Error::host)?;
        let declared = exchange.variables.declaration(name);
        // A host that has no `IFS` of its own gets the usual one.
        let value = match value {
            None if Some(slot) == self.context.state.separators => {
                Value::from_view(store.view(slot))
            }
            value => value,
        };
        let hidden = store.import(slot, declared, value, exchange.level)?;
        let original = store.declaration(slot).zip(Value::from_view(store.view(slot)));
        exchange.fetched.push(Fetched { hidden, slot, original });
        Ok(())
    }

    /// Hands back all that changed, even if the host refuses some of it.
    fn hand_back(&mut self) -> Result<()> {
        let Some(exchange) = self.context.host.take() else { return Ok(()) };
        let Exchange { variables, fetched, .. } = *exchange;
        let store = &mut self.core.store;
        let mut result = Ok(());
        for Fetched { hidden, slot, original } in fetched {
            let now = store.declaration(slot).zip(Value::from_view(store.view(slot)));
            let written = write(variables, store.name(slot), original, now);
            result = result.and(written.map_err(Error::host));
            store.restore(hidden);
        }
        result
    }
}

/// Tells the host how a variable has changed, if it has.
fn write(
    variables: &mut dyn Variables,
    name: &str,
    original: Option<(Declaration, Value)>,
    now: Option<(Declaration, Value)>,
) -> Result<(), HostError> {
    if now == original {
        return Ok(());
    }
    let Some((declared, value)) = now else { return variables.unset(name) };
    let was_declared = original.map_or(Declaration::new(Type::Scalar), |(declared, _)| declared);

    // A variable becomes read-only only once it has its value.
    if declared.writable() != was_declared.writable() || was_declared.is_read_only() {
        variables.declare(name, declared.writable())?;
    }
    variables.set_value(name, value)?;
    if declared.is_read_only() {
        variables.declare(name, declared)?;
    }
    Ok(())
}
