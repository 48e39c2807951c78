//! Scripts: as much of the shell as arithmetic needs around it.
//!
//! Text is parsed to a [`Block`](ast::Block), which is compiled to the VM's bytecode when it first
//! runs. The VM yields for whatever is not arithmetic, and the [`Interpreter`] does that.

mod arithmetic;
mod assign;
pub(crate) mod ast;
mod braces;
mod builtins;
mod call;
mod compile;
mod condition;
mod expand;
pub(crate) mod parse;
pub(crate) mod refuse;
mod run;
pub(crate) mod source;
mod streams;
mod variants;
pub(crate) mod walk;
pub(crate) mod word;

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::functions::Routine;
use crate::hash::Map;
use crate::number::Number;
use crate::options::Options;
use crate::pattern::{Pattern, Regex};
use crate::printf::Template;
use crate::store::{Scalar, Slot, Special};
use crate::vm::{Code, Evaluated, Machine, Surroundings};
use ast::Function;
pub(crate) use builtins::Builtin;
use source::Source;
pub(crate) use streams::Streams;

/// The VM, with a shell around it.
pub(crate) type Interpreter<'a> = Machine<'a, Context<'a>>;

pub(crate) struct Context<'a> {
    pub(crate) state: &'a mut State,
    pub(crate) streams: Streams<'a>,
}

/// Why commands stopped short.
enum Unwind {
    Error(Error),
    Return,
    Exit,
    /// `break` or `continue`, with the number of loops still to leave.
    Loop {
        levels: u32,
        continues: bool,
    },
}

type Flow<T = ()> = Result<T, Unwind>;

impl From<Error> for Unwind {
    fn from(error: Error) -> Unwind {
        Unwind::Error(error)
    }
}

/// What the shell keeps in an engine, besides variables.
#[derive(Default)]
pub(crate) struct State {
    /// Indexed by the slot of the function's name.
    functions: Vec<Option<(Slot, Arc<Function>)>>,
    /// In a subshell, the functions that it has replaced.
    replaced: Option<Vec<(Slot, Option<Arc<Function>>)>>,
    habits: variants::Habits,
    /// `$0` outside functions.
    pub(crate) name: String,
    /// The name of the function that is running, which has none if it is anonymous.
    running: Option<Option<Slot>>,
    /// The slot of `IFS`, once a script has run.
    separators: Option<Slot>,
    /// Whether a condition is running, and how many loops are, in the callers too.
    tested: bool,
    loops: u32,
    /// Whether the failure of the function that is returning is not to count for `err_exit`.
    excused: bool,
    /// Whether the error on its way out stands for an `exit`.
    exiting: bool,
    /// How many `$( )` have finished.
    substitutions: u64,
    /// How far `getopts` has got within a word.
    option_offset: usize,
    held: Vec<run::Held>,
    redirections: streams::Redirections,
    /// Memory that the running actions have taken for their words.
    borrowed: usize,
    spare_lists: Vec<Vec<Scalar>>,
    spare_text: String,
    patterns: [Memo<Pattern>; 2],
    regexes: Memo<Regex>,
    formats: Memo<Template>,
}

impl State {
    #[inline(always)]
    fn mode(&self, options: Options) -> variants::Mode {
        variants::Mode { options: options.compiled_in(), habits: self.habits }
    }

    #[inline]
    fn function(&self, name: Slot) -> Option<&Arc<Function>> {
        self.functions.get(name.index())?.as_ref().map(|(_, function)| function)
    }

    pub(crate) fn functions(&self) -> impl Iterator<Item = (Slot, &Function)> {
        self.functions.iter().flatten().map(|(name, function)| (*name, &**function))
    }

    fn set_function(
        &mut self,
        name: Slot,
        function: Option<Arc<Function>>,
    ) -> Option<Arc<Function>> {
        if self.functions.len() <= name.index() {
            self.functions.resize(name.index() + 1, None);
        }
        let old = std::mem::replace(
            &mut self.functions[name.index()],
            function.map(|function| (name, function)),
        );
        old.map(|(_, function)| function)
    }
}

/// What was lately compiled from short texts.
struct Memo<T>(Map<Scalar, Arc<T>>);

impl<T> Default for Memo<T> {
    fn default() -> Memo<T> {
        Memo(Map::default())
    }
}

impl<T> Memo<T> {
    fn get_or_make(
        &mut self,
        text: &Scalar,
        make: impl FnOnce(&str) -> Result<T>,
    ) -> Result<Arc<T>> {
        const MOST_ENTRIES: usize = 32;
        const LONGEST_TEXT: usize = 1 << 10;
        if let Some(known) = self.0.get(text) {
            return Ok(known.clone());
        }
        let made = Arc::new(make(&text.text())?);
        if self.0.len() == MOST_ENTRIES {
            self.0.clear();
        }
        if text.heap_size() <= LONGEST_TEXT {
            self.0.insert(text.clone(), made.clone());
        }
        Ok(made)
    }
}

impl Interpreter<'_> {
    /// Runs a script and returns its exit status. With `by_line`, the lines before a syntax error
    /// run first, as when zsh reads a file.
    pub(crate) fn run_script(&mut self, bytes: &[u8], by_line: bool) -> Result<u8> {
        self.core.limits().check_text(bytes.len())?;
        self.prepare()?;
        self.outside.state.exiting = false;
        let flow = self.run_source(&Source::named(&self.outside.state.name, bytes), by_line);
        let flushed = self.outside.streams.flush();
        let status = self.finish(flow)?;
        flushed.map(|()| status)
    }

    /// A long script is parsed twice, a part at a time: first for errors, and then to be run.
    /// That way its memory is not much more than its text.
    fn run_source(&mut self, source: &Arc<Source>, by_line: bool) -> Flow {
        const PART: usize = 1 << 20;
        let parse = |this: &mut Self, from| parse::script(source, &mut this.core.store, from, PART);
        let mut part = parse(self, 0);
        let mut last = None;
        while let Ok(Some(from)) = *last.as_ref().unwrap_or(&part.next) {
            last = Some(parse(self, from).next);
        }
        if last
            .as_ref()
            .unwrap_or(&part.next)
            .as_ref()
            .is_err_and(|error| error.is_fatal() || !by_line)
        {
            return Ok(last.unwrap_or(part.next).map(drop)?);
        }
        loop {
            let size = part.size + source.text.len();
            self.core.store.charge(size)?;
            let flow = self.run_block(&part.block);
            self.core.store.release(size);
            let Some(from) = flow.and(Ok(part.next))?? else { return Ok(()) };
            part = parse(self, from);
            if part.block.list.0.is_empty() {
                return Ok(part.next.map(drop)?);
            }
        }
    }

    /// Evaluates text as the inside of `$(( ))`, except that it may not run commands.
    pub(crate) fn expand_and_evaluate(&mut self, text: &str) -> Result<Evaluated> {
        if !text.as_bytes().contains(&b'$') {
            return self.evaluate_once(text);
        }
        self.with_data(&Source::unnamed(text), |this, word| this.arithmetic(&word.into()))
    }

    pub(crate) fn with_data<T>(
        &mut self,
        source: &Arc<Source>,
        inner: impl FnOnce(&mut Self, word::Word) -> Result<T>,
    ) -> Result<T> {
        let word = parse::data(source, &mut self.core.store)?;
        let borrowed = self.outside.state.borrowed;
        let result = inner(self, word);
        self.repay(borrowed);
        result.map_err(|error| source.locate(error))
    }

    /// Sets up the variables that only scripts have.
    fn prepare(&mut self) -> Result<()> {
        if self.outside.state.separators.is_some() {
            return Ok(());
        }
        let store = &mut self.core.store;
        for (name, special) in [("status", Special::Status), ("ARGC", Special::ArgumentCount)] {
            let slot = store.slot(name);
            if !store.is_set(slot) {
                store.make_special(slot, special);
            }
        }
        for (name, value) in [
            ("IFS", expand::DEFAULT_SEPARATORS),
            ("ZSH_NAME", "zsh"),
            ("ZSH_VERSION", "5.9"),
            ("OPTIND", "1"),
        ] {
            let slot = store.slot(name);
            if !store.is_set(slot) {
                store.set_text(slot, value.into())?;
            }
        }
        self.outside.state.separators = store.find("IFS");
        Ok(())
    }

    #[inline]
    fn status(&self) -> i64 {
        self.core.store.register(Slot::STATUS).to_i64()
    }

    #[inline]
    fn set_status(&mut self, status: i64) {
        self.core.store.set_register(Slot::STATUS, status.into());
    }

    /// Counts memory until the running action ends.
    #[inline]
    fn borrow(&mut self, bytes: usize) -> Result<()> {
        self.core.store.charge(bytes)?;
        self.outside.state.borrowed += bytes;
        Ok(())
    }

    #[inline]
    fn repay(&mut self, down_to: usize) {
        self.core
            .store
            .release(std::mem::replace(&mut self.outside.state.borrowed, down_to) - down_to);
    }

    /// An empty vector, with capacity left from an earlier use if possible.
    #[inline]
    fn spare_list(&mut self) -> Vec<Scalar> {
        self.outside.state.spare_lists.pop().unwrap_or_default()
    }

    #[inline]
    fn recycle(&mut self, mut list: Vec<Scalar>) {
        const LARGEST: usize = 64;
        if list.capacity() <= LARGEST && self.outside.state.spare_lists.len() < LARGEST {
            list.clear();
            self.outside.state.spare_lists.push(list);
        }
    }

    /// Expands text that was found in a subscript.
    fn expand_data(&mut self, text: &str) -> Result<Scalar> {
        let expanded =
            self.with_data(&Source::unnamed(text), |this, word| this.expand_scalar(&word));
        expanded.map_err(|error| error.inside(|| "this subscript".into()))
    }
}

impl<'a> Surroundings<'a> for Context<'a> {
    fn call(
        machine: &mut Interpreter<'a>,
        routine: Routine,
        arguments: impl Iterator<Item = Scalar>,
    ) -> Result<Number> {
        let mut list = machine.spare_list();
        list.extend(arguments);
        machine.call_as_math_function(routine, list)
    }

    #[inline(always)]
    fn routine(&self, function: Slot, options: Options) -> Option<&Code> {
        let program = self.state.function(function)?.body.programs.get(self.state.mode(options))?;
        program.can_be_entered.then_some(&program.code)
    }

    fn expand(machine: &mut Interpreter<'a>, subscript: &str) -> Result<Scalar> {
        machine.expand_data(subscript)
    }

    fn search(machine: &mut Interpreter<'a>, array: Slot, subscript: &str) -> Result<Scalar> {
        let reference = format!("${{{}[{subscript}]}}", machine.core.store.name(array));
        machine.expand_data(&reference)
    }
}
