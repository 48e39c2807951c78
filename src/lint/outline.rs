//! A script laid out flat, as the events that a check cares about, in the order they would run.

use super::knowledge::Region;
use crate::error::Span;
use crate::limits::grow_stack;
use crate::script::ast::{
    Assigned, Assignment, Command, CommandKind, Condition, Declare, Declared, List, Redirection,
    Simple, Test,
};
use crate::script::word::{Operation, Parameter, PartKind, Subject, Subscript, Word};
use crate::store::Slot;
use crate::vm::Typeset;

pub(super) enum Event<'a> {
    Arithmetic(&'a Word, Purpose),
    /// A command, and whether anything tests its status.
    Run(&'a Simple, bool),
    /// A declaration; its flags are not known if an expansion may add to them.
    Declare(Slot, Option<&'a Typeset>),
    Assign(&'a Assignment),
    /// A variable gets a value that cannot be known.
    Fill(Slot),
    Define(Slot),
    Invalid(&'a str, Span),
    Enter(Region),
    Leave(Region),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Value,
    /// A command of its own, whose failure `set -e` heeds.
    Status,
    /// Arithmetic only if this variable is an ordinary array.
    Subscript(Slot),
    /// What is assigned to this integer or float.
    Stored(Slot),
}

pub(super) fn of(script: &List) -> Vec<Event<'_>> {
    let mut outline = Outline(Vec::new());
    outline.list(script, false);
    outline.0
}

struct Outline<'a>(Vec<Event<'a>>);

impl<'a> Outline<'a> {
    fn list(&mut self, list: &'a List, tested: bool) {
        grow_stack(|| list.0.iter().for_each(|command| self.command(command, tested)));
    }

    fn region(&mut self, region: Region, list: &'a List, tested: bool) {
        self.0.push(Event::Enter(region));
        self.list(list, tested);
        self.0.push(Event::Leave(region));
    }

    fn command(&mut self, command: &'a Command, tested: bool) {
        match &command.kind {
            CommandKind::Simple(simple) => {
                self.words(&simple.words);
                simple.assignments.iter().for_each(|it| self.assignment(it));
                self.0.push(Event::Run(simple, tested));
            }
            CommandKind::Assignments(all) => all.iter().for_each(|it| self.assignment(it)),
            CommandKind::Declare(declare) => self.declare(declare),
            CommandKind::Arithmetic(it) => {
                self.arithmetic(&it.word, if tested { Purpose::Value } else { Purpose::Status });
            }
            CommandKind::Condition(condition) => self.condition(condition),
            CommandKind::Not(list) => self.list(list, true),
            CommandKind::Chain(list, joints) => {
                self.command(&list.0[0], true);
                for (at, command) in list.0.iter().enumerate().skip(1) {
                    self.0.push(Event::Enter(Region::Branch));
                    self.command(command, tested || at < joints.len());
                    self.0.push(Event::Leave(Region::Branch));
                }
            }
            CommandKind::Group(list) => self.list(list, tested),
            CommandKind::Subshell(block) => self.region(Region::Subshell, &block.list, tested),
            CommandKind::If { arms, otherwise } => {
                for (condition, body) in arms {
                    self.list(condition, true);
                    self.region(Region::Branch, body, tested);
                }
                self.region(Region::Branch, otherwise, tested);
            }
            CommandKind::While { condition, body, .. } => {
                self.list(condition, true);
                self.list(body, tested);
            }
            CommandKind::Count { header, body } => {
                for (at, part) in header.iter().enumerate() {
                    if at == 2 {
                        self.list(body, tested);
                    }
                    part.iter().for_each(|it| self.arithmetic(&it.word, Purpose::Value));
                }
            }
            CommandKind::Each { each, body } => {
                self.words(each.words.iter().flatten());
                self.0.extend(each.names.iter().copied().map(Event::Fill));
                self.list(body, tested);
            }
            CommandKind::Repeat { count, body } => {
                self.arithmetic(count, Purpose::Value);
                self.list(body, tested);
            }
            CommandKind::Case { case, bodies } => {
                self.word(&case.subject);
                self.words(case.arms.iter().flatten().map(|pattern| &pattern.word));
                bodies.iter().for_each(|(body, _)| self.region(Region::Branch, body, tested));
            }
            CommandKind::Define { names, function } => {
                self.0.extend(names.iter().copied().map(Event::Define));
                self.region(Region::Function, &function.body.list, false);
            }
            CommandKind::Anonymous(anonymous) => {
                self.words(&anonymous.words);
                self.region(Region::Function, &anonymous.function.body.list, tested);
            }
            CommandKind::Redirected(redirections, list) => {
                self.words(redirections.iter().filter_map(|redirection| match redirection {
                    Redirection::HereString(word) => Some(word),
                    Redirection::HereDocument(word) => word.get(),
                    _ => None,
                }));
                self.list(list, tested);
            }
            CommandKind::Pipeline(list, _)
            | CommandKind::Background(list, _)
            | CommandKind::Coprocess(list)
            | CommandKind::Time(list)
            | CommandKind::Select { body: list, .. } => self.list(list, true),
            CommandKind::Always { body, cleanup, .. } => {
                self.list(body, tested);
                self.list(cleanup, tested);
            }
            CommandKind::DefineByWords { function, .. } => {
                self.region(Region::Function, &function.body.list, false);
            }
            CommandKind::CopyInput => {}
        }
    }

    fn declare(&mut self, declare: &'a Declare) {
        let mut typeset = Some(&declare.typeset);
        for item in &declare.items {
            match item {
                Declared::Name(slot) => self.0.push(Event::Declare(*slot, typeset)),
                Declared::Assignment(assignment) => {
                    self.assigned(assignment);
                    self.0.extend([
                        Event::Declare(assignment.slot, typeset),
                        Event::Assign(assignment),
                    ]);
                }
                Declared::Word(word) => {
                    self.word(word);
                    typeset = None;
                }
            }
        }
    }

    fn assignment(&mut self, assignment: &'a Assignment) {
        self.assigned(assignment);
        self.0.push(Event::Assign(assignment));
    }

    /// What an assignment expands before it assigns.
    fn assigned(&mut self, assignment: &'a Assignment) {
        match &assignment.value {
            Assigned::Word(word) => self.word(word),
            Assigned::Other(other) => self.words(&other.words),
            Assigned::List(items) => {
                self.words(items.iter().flat_map(|(key, value)| key.iter().chain([value])));
            }
        }
        assignment.subscript.iter().for_each(|it| self.subscript(it, Some(assignment.slot)));
    }

    fn condition(&mut self, condition: &'a Condition) {
        match condition {
            Condition::Not(terms) | Condition::All(terms) | Condition::Any(terms) => {
                grow_stack(|| terms.0.iter().for_each(|term| self.condition(term)));
            }
            Condition::Test(test) => match &**test {
                Test::NotEmpty(word)
                | Test::IsTerminal(word)
                | Test::IsSet(word)
                | Test::Option(word) => self.word(word),
                Test::Matches(word, pattern) => self.words([word, &pattern.word]),
                Test::Other(other) => self.words(&other.words),
                Test::Regex(a, b) | Test::Before(a, b) => self.words([a, b]),
                Test::Compare(_, a, b) => {
                    [a, b].into_iter().for_each(|it| self.arithmetic(it, Purpose::Value))
                }
            },
        }
    }

    fn arithmetic(&mut self, word: &'a Word, purpose: Purpose) {
        self.word(word);
        self.0.push(Event::Arithmetic(word, purpose));
    }

    fn words(&mut self, words: impl IntoIterator<Item = &'a Word>) {
        words.into_iter().for_each(|word| self.word(word));
    }

    fn word(&mut self, word: &'a Word) {
        for part in word.expansions() {
            grow_stack(|| match &part.kind {
                PartKind::Parameter(parameter) => self.parameter(parameter),
                PartKind::Arithmetic(it) => self.arithmetic(&it.word, Purpose::Value),
                // Whether the status of `$( )` matters depends on the command around it.
                PartKind::Command(block) | PartKind::Process(block) => {
                    self.region(Region::Subshell, &block.list, true)
                }
                PartKind::Foreign(rest) => self.word(rest),
                PartKind::Braces(words) => self.words(&**words),
                PartKind::Invalid(message) => self.0.push(Event::Invalid(message, part.span)),
                PartKind::Text(_) | PartKind::Variable(_) | PartKind::Positional(_) => {}
            });
        }
    }

    fn parameter(&mut self, parameter: &'a Parameter) {
        let slot = if let Subject::Variable(slot) = parameter.subject { Some(slot) } else { None };
        if let Subject::Nested(word) = &parameter.subject {
            self.word(word);
        }
        parameter.subscripts.iter().for_each(|subscript| self.subscript(subscript, slot));
        for padding in parameter.flags.iter().flat_map(|it| it.left.iter().chain(&it.right)) {
            self.arithmetic(&padding.width.word, Purpose::Value);
        }
        match &parameter.operation {
            Some(Operation::Default { word, .. }) => {
                self.word(word);
                // The script reckons with a value from elsewhere, or gives it one here.
                self.0.extend(slot.map(Event::Fill));
            }
            Some(Operation::Trim { pattern, .. } | Operation::Filter(pattern)) => {
                self.word(&pattern.word);
            }
            Some(Operation::Replace { pattern, with, .. }) => self.words([&pattern.word, with]),
            Some(Operation::Slice { offset, length }) => {
                length
                    .iter()
                    .chain([offset])
                    .for_each(|it| self.arithmetic(&it.word, Purpose::Value));
            }
            Some(Operation::Other(other)) => self.words(&other.words),
            Some(Operation::Modifiers(_)) | None => {}
        }
    }

    fn subscript(&mut self, subscript: &'a Subscript, of: Option<Slot>) {
        match subscript {
            Subscript::Range(first, last) => {
                for index in [first].into_iter().chain(last) {
                    self.word(&index.word);
                    self.0.extend(
                        of.map(|it| Event::Arithmetic(&index.word, Purpose::Subscript(it))),
                    );
                }
            }
            Subscript::Search { pattern, .. } => self.word(&pattern.word),
            Subscript::Other(other) => self.words(&other.words),
            Subscript::All { .. } => {}
        }
    }
}
