//! Simple commands, assignments and declarations.

use std::sync::Arc;

use super::Parser;
use super::word::Place;
use crate::error::{Result, Span};
use crate::script::ast::{
    Assigned, Assignment, Command, CommandKind, Declare, Declared, Redirection, Simple,
};
use crate::script::builtins::Builtin;
use crate::script::word::{PartKind, Word};
use crate::store::Slot;
use crate::text;
use crate::vm::Typeset;

impl Parser<'_> {
    pub(super) fn simple_command(&mut self) -> Result<Command> {
        let mark = self.mark();
        let (mut assignments, mut redirections) = (Vec::new(), Vec::new());
        loop {
            if self.redirection(&mut redirections)? {
                continue;
            }
            let Some(assignment) = self.assignment()? else { break };
            assignments.push(Arc::new(assignment));
        }
        let kind = match Typeset::for_command(self.bare_word()) {
            Some(typeset) if assignments.is_empty() => {
                self.declaration(typeset, &mut redirections)?
            }
            _ => self.arguments(assignments, &mut redirections)?,
        };
        if self.at == mark.at {
            return Err(self.unexpected());
        }
        let command = self.command_since(mark, kind);
        Ok(self.redirected(mark, command, redirections))
    }

    fn arguments(
        &mut self,
        assignments: Vec<Arc<Assignment>>,
        redirections: &mut Vec<Redirection>,
    ) -> Result<CommandKind> {
        let mut words = Vec::new();
        loop {
            while self.redirection(redirections)? {}
            if !words.is_empty() && assignments.is_empty() && self.eat_empty_parentheses() {
                let names =
                    words.iter().map(|word| self.function_name(word)).collect::<Result<_>>()?;
                return self.function(names);
            }
            let place = if words.is_empty() { Place::CommandName } else { Place::Argument };
            let Some(word) = self.word(place)? else { break };
            words.push(word);
        }
        let Some(first) = words.first() else {
            if assignments.is_empty()
                && redirections.iter().any(|it| !matches!(it, Redirection::Output { .. }))
            {
                return Err(self.refuse("input redirection without a command", 0));
            }
            return Ok(CommandKind::Assignments(assignments));
        };
        let name = first.literal().map(|name| {
            let name = name.text();
            (self.store.slot(&name), Builtin::named(&name))
        });
        let gives_status = words.get(1).is_some_and(|word| {
            word.parts
                .iter()
                .any(|part| matches!(part.kind, PartKind::Text(_) | PartKind::Arithmetic(_)))
        });
        match name {
            Some((_, None)) => self.calls += 1,
            Some((_, Some(Builtin::Return | Builtin::Exit))) if gives_status => {}
            Some((_, Some(builtin))) if !builtin.may_read_status() => {}
            _ => self.status_readers += 1,
        }
        words.shrink_to_fit();
        Ok(CommandKind::Simple(Arc::new(Simple { assignments, words, name })))
    }

    fn declaration(
        &mut self,
        mut typeset: Typeset,
        redirections: &mut Vec<Redirection>,
    ) -> Result<CommandKind> {
        self.at += self.bare_word().len();
        let mut items = Vec::new();
        loop {
            while self.redirection(redirections)? {}
            items.push(if let Some(assignment) = self.assignment()? {
                Declared::Assignment(assignment)
            } else if let Some(word) = self.word(Place::Argument)? {
                match word.literal() {
                    Some(name) if text::is_name(&name.text()) => {
                        Declared::Name(self.store.slot(&name.text()))
                    }
                    _ => Declared::Word(word),
                }
            } else {
                break;
            });
        }
        // Literal flags are read once, here. Faulty ones are left to fail when the command runs.
        let literal = |item: &Declared| match item {
            Declared::Word(word) => word.literal().map(|text| text.text().into_owned()),
            _ => None,
        };
        let flags: Vec<String> = items.iter().map_while(literal).collect();
        let mut with_flags = typeset;
        match with_flags.read_flags(&flags) {
            Err(error) if error.is_fatal() => return Err(error.at(self.at..self.at)),
            Ok(taken) if !matches!(items.get(taken), Some(Declared::Word(_))) => {
                typeset = with_flags;
                items.drain(..taken);
            }
            _ => {}
        }
        Ok(CommandKind::Declare(Arc::new(Declare { typeset, items })))
    }

    /// `name=word`, `name+=word`, `name[subscript]=word` or `name=(words)`, if one comes next.
    fn assignment(&mut self) -> Result<Option<Assignment>> {
        let (start, rest, substitutions) = (self.at, self.rest(), self.substitutions);
        let name = &rest[..rest.find(|c| !text::is_name_char(c)).unwrap_or(rest.len())];
        let position = name.parse().ok().filter(|&position: &usize| position > 0);
        if !(text::is_name(name) || position.is_some())
            || !self.starts_assigning(&rest[name.len()..])
        {
            return Ok(None);
        }
        self.at += name.len();
        let slot = if position.is_some() { Slot::ARGUMENTS } else { self.store.slot(name) };
        let subscript = if self.peek() == Some(b'[') { Some(self.subscript()?) } else { None };
        let appends = self.eat("+");
        let span = Span::new(start, start + name.len());
        self.expect("=", start)?;
        let value = if self.eat("(") {
            Assigned::List(self.elements(start)?)
        } else {
            Assigned::Word(self.word(Place::Scalar)?.unwrap_or_default())
        };
        let substitutes = self.substitutions > substitutions;
        Ok(Some(Assignment { slot, position, subscript, appends, value, span, substitutes }))
    }

    /// Whether `text` starts with `=` or `+=`, perhaps after a subscript.
    fn starts_assigning(&mut self, text: &str) -> bool {
        let after = match text.strip_prefix('[') {
            Some(inside) => {
                let end = text::closing_bracket_on_line(inside, b'[', b']');
                &inside
                    [end.map_or_else(|| inside.find('\n').unwrap_or(inside.len()), |end| end + 1)..]
            }
            None => text,
        };
        // Looking ahead counts toward the limit, or many unclosed brackets would take for ever.
        self.size += text.len() - after.len();
        after.starts_with('=') || after.starts_with("+=")
    }

    fn elements(&mut self, start: usize) -> Result<Vec<(Option<Word>, Word)>> {
        let mut elements = Vec::new();
        while self.next_in_parentheses(start)? {
            if self.peek() == Some(b'[')
                && let Some(key) = self.guess(Self::element_key)?
            {
                elements.push((Some(key), self.word(Place::Scalar)?.unwrap_or_default()));
            } else {
                elements.push((None, self.required_word(Place::Argument)?));
            }
        }
        Ok(elements)
    }

    /// `[key]=`
    fn element_key(&mut self) -> Result<Option<Word>> {
        self.at += 1;
        match self.unquoted_until(b"]") {
            Err(error) if error.is_fatal() => Err(error),
            key => Ok(key.ok().filter(|_| self.eat("]="))),
        }
    }
}
