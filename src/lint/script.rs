//! Checks a script by following its outline, as far as that can be done without its data.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::knowledge::{Base, Knowledge, Known, Region};
use super::outline::{self, Event, Purpose};
use super::passage::Passage;
use super::traps::{Fact, Inspector};
use super::{Remark, Remarks};
use crate::error::{Error, ErrorKind, Span, closest_name, shorten};
use crate::number::Binary;
use crate::options::{Options, ZshOption};
use crate::quote::write_quoted;
use crate::script::ast::{Assigned, Assignment, Simple};
use crate::script::source::Source;
use crate::script::word::{PartKind, Word};
use crate::script::{Builtin, Context, Interpreter, Offsets, State, Streams, parse, refuse};
use crate::store::{Slot, Type};
use crate::syntax::{Hints, Kind};
use crate::vm::{Core, Typeset};

/// Remarks on a script. The caller has to take back what this does to options and functions.
pub(crate) fn check(source: &Arc<Source>, core: &mut Core, state: &State) -> Vec<Remark> {
    let parsed = parse::part(source, &mut core.store, parse::Grammar::Zsh, 0, usize::MAX);
    let blockers = refuse::blockers(&parsed.block, &core.store);
    let events = outline::of(&parsed.block.list);
    let mut checker = Checker {
        text: &source.text,
        commands: state.functions().map(|(name, _)| core.store.name(name).to_owned()).collect(),
        // The lines after a syntax error may define anything.
        has_unseen_code: parsed.next.is_err(),
        final_options: core.options,
        outer_options: Vec::new(),
        knowledge: Knowledge::default(),
        remarks: Remarks::default(),
        core,
        state: State::default(),
    };
    parsed.next.err().into_iter().for_each(|error| checker.remarks.error(Span::default(), error));
    blockers.into_iter().for_each(|error| checker.remarks.error(Span::default(), error));
    checker.survey(&events);
    for event in &events {
        if !checker.remarks.is_full() {
            checker.follow(event);
        }
    }
    checker.remarks.in_order()
}

struct Checker<'a> {
    text: &'a str,
    core: &'a mut Core,
    /// For the builtins that are rehearsed, which are not to touch the engine's.
    state: State,
    /// The names of the functions that are defined anywhere.
    commands: BTreeSet<String>,
    has_unseen_code: bool,
    /// The options at the end of the script, with which its functions are likely to be called.
    final_options: Options,
    outer_options: Vec<Options>,
    knowledge: Knowledge,
    remarks: Remarks,
}

impl Checker<'_> {
    /// Learns what holds wherever it stands, since a function may use what comes after it.
    fn survey(&mut self, events: &[Event<'_>]) {
        let first_options = self.core.options;
        for event in events {
            match *event {
                Event::Define(name) => _ = self.commands.insert(self.name(name)),
                Event::Declare(slot, _)
                | Event::Fill(slot)
                | Event::Assign(&Assignment { slot, .. }) => {
                    self.knowledge.set_somewhere.insert(self.name(slot));
                }
                Event::Run(simple, _) => match self.builtin(simple) {
                    Some(Builtin::Eval) => self.has_unseen_code |= self.may_define(simple),
                    Some(builtin) => self.rehearse(builtin, simple),
                    None => {}
                },
                Event::Enter(_) | Event::Leave(_) => self.follow(event),
                _ => {}
            }
        }
        self.final_options = std::mem::replace(&mut self.core.options, first_options);
    }

    fn follow(&mut self, event: &Event<'_>) {
        match *event {
            Event::Arithmetic(word, purpose) => self.arithmetic(word, purpose),
            Event::Run(simple, tested) => self.run(simple, tested),
            Event::Declare(slot, typeset) => self.declare(slot, typeset),
            Event::Assign(assignment) => self.assign(assignment),
            Event::Fill(slot) => self.fill(&self.name(slot), Type::Scalar, false),
            Event::Define(_) => {}
            Event::Invalid(message, span) => self.remarks.error(span, Error::syntax(message)),
            Event::Enter(region) => {
                self.outer_options.push(self.core.options);
                self.knowledge.enter(region);
            }
            Event::Leave(region) => {
                self.knowledge.leave();
                let outer = self.outer_options.pop().unwrap_or_default();
                let is_local = self.core.options.has(ZshOption::LocalOptions);
                if region == Region::Subshell || region == Region::Function && is_local {
                    self.core.options = outer;
                }
            }
        }
    }

    /// The options under which the present code is likely to run.
    fn options(&self) -> Options {
        let mut options = self.core.options;
        for option in ZshOption::all().filter(|_| self.knowledge.in_function()) {
            options.set(option, options.has(option) || self.final_options.has(option));
        }
        options
    }

    fn run(&mut self, simple: &Simple, tested: bool) {
        let Some((name, _)) = simple.name else { return };
        let arguments = &simple.words[1..];
        let literals = || arguments.iter().filter_map(Word::literal);
        match self.builtin(simple) {
            None if self.is_function(name) || self.has_unseen_code => {}
            None => {
                let context = Context { state: &mut self.state, streams: Streams::default() };
                let mut error = Interpreter::new(self.core, context).not_found(name);
                let functions = self.commands.iter().map(String::as_str);
                if let Some(similar) = closest_name(self.core.store.name(name), functions) {
                    error = error.with_help(format!("did you mean {similar}?"));
                }
                self.remarks.error(simple.words[0].span, error);
            }
            Some(Builtin::Let) => {
                for (at, word) in arguments.iter().enumerate() {
                    let decides = !tested && at + 1 == arguments.len();
                    if at > 0 || word.literal().is_none_or(|word| word.text() != "--") {
                        self.arithmetic(
                            word,
                            if decides { Purpose::Status } else { Purpose::Value },
                        );
                    }
                }
            }
            Some(builtin) => {
                self.rehearse(builtin, simple);
                match builtin {
                    Builtin::Unset => literals()
                        .for_each(|name| self.knowledge.set(&name.text(), None, &self.core.store)),
                    _ if matches!(builtin, Builtin::Read | Builtin::Getopts | Builtin::Typeset)
                        || literals().any(|it| it.text() == "-v") =>
                    {
                        literals().for_each(|name| self.fill(&name.text(), Type::Scalar, false));
                    }
                    Builtin::Echo | Builtin::Print if !literals().any(|it| it.text() == "-f") => {
                        arguments.iter().for_each(|word| self.printed(word));
                    }
                    _ => {}
                }
            }
        }
    }

    /// The builtin that a command runs, unless a function has taken its name.
    fn builtin(&self, simple: &Simple) -> Option<Builtin> {
        simple.name.filter(|(name, _)| !self.is_function(*name))?.1
    }

    /// Whether an `eval` looks as if it could define a function.
    fn may_define(&self, eval: &Simple) -> bool {
        eval.words[1..].iter().any(|word| {
            let text = self.text[word.span.range()].trim_start_matches('"');
            text.starts_with('$') || text.contains("()") || text.contains("function")
        })
    }

    /// Runs a builtin that only sets up options or math functions, if its arguments are literal.
    fn rehearse(&mut self, builtin: Builtin, simple: &Simple) {
        use Builtin::{Emulate, Functions, Set, Setopt, Unsetopt};
        if !matches!(builtin, Set | Setopt | Unsetopt | Emulate | Functions) {
            return;
        }
        let (mut command, mut count) = (String::from("builtin"), 0);
        for word in simple.words.iter().map_while(Word::literal) {
            command.push(' ');
            write_quoted(&mut command, &word.text());
            count += 1;
        }
        if count < simple.words.len() {
            self.has_unseen_code |= builtin == Functions;
            return;
        }
        let mut complaint = Vec::new();
        let streams = Streams { errors: Some(&mut complaint), ..Streams::default() };
        let result = Interpreter::new(self.core, Context { state: &mut self.state, streams })
            .run_script(command.as_bytes(), false);
        let complaint = String::from_utf8_lossy(&complaint);
        let message = complaint.lines().next().and_then(|line| line.split_once(": "));
        // Its other faults are among the blockers.
        if let (Functions, Ok(_), Some((_position, message))) = (builtin, result, message) {
            self.remarks.error(simple.words[0].span, Error::argument(message));
        }
    }

    /// A base from a literal does no harm until the variable is printed.
    fn printed(&mut self, word: &Word) {
        for part in &word.parts {
            if let PartKind::Variable(slot) = part.kind
                && let Some(Known { base: Base::Picked(base, span), .. }) = self.known(slot)
            {
                self.remarks.picked_base(span, &shorten(&self.name(slot)), base);
            }
        }
    }

    fn declare(&mut self, slot: Slot, typeset: Option<&Typeset>) {
        let is_local = self.knowledge.in_function() && typeset.is_none_or(Typeset::is_local);
        let mut known = typeset.map_or_else(Known::default, |it| it.applied_to(None).into());
        if let Some(old) = self.known(slot).filter(|_| !is_local && known.ty == Type::Scalar) {
            known = Known { is_implicit: false, ..old };
        }
        let name = self.name(slot);
        self.knowledge.set(&name, Some(known), &self.core.store);
        if is_local {
            self.knowledge.make_local(&name);
        }
    }

    fn assign(&mut self, assignment: &Assignment) {
        let (slot, name) = (assignment.slot, self.name(assignment.slot));
        match (&assignment.value, self.known(slot).map(|known| known.ty)) {
            _ if assignment.position.is_some() => {}
            (Assigned::Word(_), _) if assignment.subscript.is_some() => {
                self.fill(&name, Type::Scalar, false);
            }
            (Assigned::Word(word), Some(Type::Integer | Type::Float)) => {
                self.fill(&name, Type::Scalar, false);
                self.arithmetic(word, Purpose::Stored(slot));
            }
            (Assigned::Word(word), _) => {
                let number = word.literal().and_then(|text| text.number());
                self.fill(&name, Type::Scalar, number.is_some_and(|it| it.to_i64() > 0));
            }
            (Assigned::List(_) | Assigned::Other(_), _) => {
                // In a function, the name may be that of a caller's associative array.
                let ty = if self.knowledge.in_function() { Type::Scalar } else { Type::Array };
                self.fill(&name, ty, false);
            }
        }
    }

    /// Notes that a variable has a new value, and the type `ty` if it had none.
    fn fill(&mut self, name: &str, ty: Type, is_positive: bool) {
        let old = self.knowledge.get(name, &self.core.store);
        let known = Known { is_positive, ..old.unwrap_or(Known { ty, ..Known::default() }) };
        self.knowledge.set(name, Some(known), &self.core.store);
    }

    fn arithmetic(&mut self, word: &Word, purpose: Purpose) {
        if let Purpose::Subscript(of) = purpose
            && self.known(of).is_none_or(|known| known.ty != Type::Array)
        {
            return;
        }
        let (text, offsets) = Offsets::join(word);
        let relocate = |span| offsets.relocate(span);
        let holes = word.expansions().map(|part| &self.text[part.span.range()]);
        let mut remarks = Remarks::default();
        match Passage::parse(&text, holes, self.options(), *self.core.limits()) {
            Ok(passage) => self.inspect(&passage, purpose, &relocate, &mut remarks),
            // An expansion may paste an operator, or a part of a name or a number.
            Err(_) if word.expansions().next().is_some() => {}
            Err(error) => remarks.error(Span::default(), error.into_complete()),
        }
        for Remark { span, error, is_trap } in remarks.0 {
            if error.kind() != ErrorKind::UnknownFunction || !self.has_unseen_code {
                let error = error.map_span(relocate);
                self.remarks.add(Remark { span: relocate(span), error, is_trap });
            }
        }
    }

    fn inspect(
        &mut self,
        passage: &Passage<'_>,
        purpose: Purpose,
        relocate: &dyn Fn(Span) -> Span,
        remarks: &mut Remarks,
    ) {
        let stored = match purpose {
            Purpose::Stored(slot) => self.known(slot).map(|known| (self.name(slot), known)),
            _ => None,
        };
        let (core, knowledge) = (&mut *self.core, &mut self.knowledge);
        let mut inspector =
            Inspector { passage, core, knowledge, relocate, is_watched: false, remarks };
        let value = inspector.inspect();
        if let Some((name, known)) = stored {
            let hints = Hints { literal: passage.tree.literal_radix, ..Hints::default() };
            inspector.store(&name, known, value, hints, passage.extent(passage.tree.root));
        } else if purpose == Purpose::Status {
            self.fails_by_accident(passage, value, remarks);
        }
    }

    /// `(( n++ ))` from zero, and `(( n = 0 ))`, are commands that fail.
    fn fails_by_accident(&self, passage: &Passage<'_>, value: Fact, remarks: &mut Remarks) {
        let (tree, options) = (&passage.tree, passage.options);
        if !options.has(ZshOption::ErrExit) && !options.has(ZshOption::ErrReturn) {
            return;
        }
        let last = tree.ungrouped(tree.list(tree.root).pop().unwrap_or(tree.root));
        let code = passage.quote(last);
        let (when, fix) = match tree[last].kind {
            Kind::Step { operator: Binary::Add, postfix: true, target, .. } => {
                let name = passage.quote(target);
                if self.knowledge.get(&name, &self.core.store).is_some_and(|it| it.is_positive) {
                    return;
                }
                (format!(" when {name} is 0"), format!("write (( ++{name} ))"))
            }
            Kind::Assign { .. } if value.constant.is_some_and(|number| !number.is_true()) => {
                (String::new(), format!("write : $(( {code} ))"))
            }
            _ => return,
        };
        let message = format!("{code} has status 1{when}, which under set -e stops the script");
        remarks.trap(tree[last].span, message, fix);
    }

    fn is_function(&self, name: Slot) -> bool {
        self.commands.contains(self.core.store.name(name))
    }

    fn name(&self, slot: Slot) -> String {
        self.core.store.name(slot).to_owned()
    }

    fn known(&self, slot: Slot) -> Option<Known> {
        self.knowledge.get(self.core.store.name(slot), &self.core.store)
    }
}
