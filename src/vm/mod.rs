//! Tree to bytecode, and the machine that runs it.
//!
//! [`Core`] is what lasts between runs. A [`Machine`] borrows it for one run, together with its
//! [`Surroundings`]: nothing for a bare expression, or the shell for a script.

mod access;
mod brackets;
mod cache;
mod calls;
mod captures;
mod cells;
mod code;
mod compile;
mod fast;
mod op;
mod rest;
mod step;
mod typeset;

use crate::error::{Error, ErrorKind, Reach, Result};
use crate::functions::{Rand48, Registry, Routine};
use crate::limits::{Interrupt, Limit, Limits, with_stack};
use crate::number::{Format, Number, Radix};
use crate::options::Options;
use crate::store::{FROZEN, Scalar, Slot, Store, Variables};
use crate::syntax::{self, Tree};
use crate::text::HOLE;
pub(crate) use brackets::{Selector, command_in_data};
use cache::Cache;
use calls::Calls;
use captures::Captures;
pub(crate) use code::{Code, Site};
pub(crate) use compile::{Compiler, Job, Target};
pub(crate) use op::{Label, Op, Test, Truth};
use rest::Terms;
pub(crate) use step::Step;
pub(crate) use typeset::{Initial, Typeset, pairs};

/// How many steps run between two looks at the interrupt flag.
const FUEL_PER_FILL: u64 = 4096;

/// The variables, functions and settings of an engine.
pub(crate) struct Core {
    pub(crate) store: Store,
    pub(crate) functions: Registry,
    pub(crate) options: Options,
    pub(crate) interrupt: Interrupt,
    /// Steps that may be taken before the next check, and those that remain after them.
    fuel: u32,
    reserve: u64,
    cache: Cache,
    pub(crate) calls: Calls,
    captures: Captures,
    // Buffers that are kept so that evaluating allocates nothing.
    tree: Tree,
    scratch: compile::Scratch,
    spare_code: Option<Box<Code>>,
    stack: Vec<Scalar>,
    numbers: Vec<Number>,
}

impl Core {
    pub(crate) fn new() -> Core {
        Core {
            store: Store::new(),
            functions: Registry::default(),
            options: Options::default(),
            interrupt: Interrupt::default(),
            fuel: 0,
            reserve: 0,
            cache: Cache::default(),
            calls: Calls::default(),
            captures: Captures::default(),
            tree: Tree::default(),
            scratch: Default::default(),
            spare_code: None,
            stack: Vec::new(),
            numbers: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn limits(&self) -> &Limits {
        &self.store.limits
    }

    /// Starts counting steps afresh, and heeds an interrupt that is waiting.
    #[inline]
    pub(crate) fn begin_run(&mut self) -> Result<()> {
        self.reset_steps();
        self.refuel()
    }

    #[inline]
    pub(crate) fn reset_steps(&mut self) {
        (self.fuel, self.reserve) = (0, self.limits().steps);
    }

    #[inline]
    fn refuel(&mut self) -> Result<()> {
        let fill = self.reserve.min(FUEL_PER_FILL);
        (self.fuel, self.reserve) = (fill as u32, self.reserve - fill);
        self.interrupt.check()
    }

    /// Counts one step.
    #[inline]
    pub(crate) fn tick(&mut self) -> Result<()> {
        if self.fuel == 0 {
            self.refuel()?;
        }
        self.fuel = self.fuel.checked_sub(1).ok_or_else(|| self.limits().exceeded(Limit::Steps))?;
        Ok(())
    }

    /// A compiler that appends the job's expression to `code`.
    #[cfg(feature = "script")]
    pub(crate) fn compiler<'a>(&'a mut self, job: Job<'a>, code: &'a mut Code) -> Compiler<'a> {
        Compiler::new(job, code, &mut self.store, &mut self.functions, &mut self.scratch)
    }

    /// Compiles one whole expression into `code`. For `lasting`, see [`Job`].
    #[inline]
    pub(crate) fn compile(&mut self, source: &str, lasting: bool, code: &mut Code) -> Result<()> {
        let Core { store, functions, options, tree, scratch, .. } = self;
        syntax::parse(source, *options, &store.limits, tree).map_err(|error| {
            // Too much nesting is a fault of this text alone, which `(( ))` can report and survive.
            if error.kind() == ErrorKind::Limit(Limit::Nesting) {
                error.reaching(Reach::Command)
            } else {
                error
            }
        })?;
        if tree.holes > 0
            && let Some(at) = source.find(HOLE)
        {
            return Err(Error::syntax("illegal character: U+10FF00").at(at..at + HOLE.len_utf8()));
        }
        code.clear();
        let job = Job { source, tree, options: *options, lasting, holes: &[], reserved: 0 };
        let result = Compiler::new(job, code, store, functions, scratch).result(tree.root);
        code.finish_expression(result, tree);
        store.check_room(0)
    }

    /// Runs as much of a lone expression as needs no machine, and returns its value or else
    /// the address to go on from.
    #[inline]
    pub(crate) fn try_run(&mut self, code: &Code) -> Result<Evaluated, usize> {
        let terms = Terms { level: self.store.level(), calls_left: 0, routine: |_| None };
        let pc = fast::run(code, 0, self, terms);
        if pc == code.here() { Ok(self.conclude(code, Format::PLAIN)) } else { Err(pc) }
    }

    #[inline]
    fn conclude(&mut self, code: &Code, format: Format) -> Evaluated {
        let number = self.store.register(code.result);
        self.store.set_register(Slot::LAST_VALUE, number);
        Evaluated { number, format, literal_radix: code.literal_radix }
    }

    /// Starts a subshell, and returns what [`roll_back`](Self::roll_back) needs to end it.
    pub(crate) fn checkpoint(&mut self) -> Result<Checkpoint> {
        self.store.checkpoint()?;
        self.functions.checkpoint();
        Ok(Checkpoint { options: self.options, rand48: self.functions.rand48 })
    }

    pub(crate) fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.store.roll_back();
        self.functions.roll_back();
        (self.options, self.functions.rand48) = (checkpoint.options, checkpoint.rand48);
    }
}

pub(crate) struct Checkpoint {
    options: Options,
    rand48: Option<Rand48>,
}

/// The parts of arithmetic that need a shell. Without one, they are refused.
pub(crate) trait Surroundings<'a>: Sized {
    /// Runs a script's function as a math function.
    fn call(
        _: &mut Machine<'a, Self>,
        _: Routine,
        _arguments: impl Iterator<Item = Scalar>,
    ) -> Result<Number> {
        Err(Error::unsupported("calling a script's function outside a script"))
    }

    /// The code of a script's function under these options, if the fast loop may enter it.
    #[inline]
    fn routine(&self, _function: Slot, _: Options) -> Option<&Code> {
        None
    }

    /// Expands a subscript that has more in it than `$name` and `${name}`.
    fn expand(_: &mut Machine<'a, Self>, _subscript: &str) -> Result<Scalar> {
        Err(Error::unsupported("this expansion in a subscript"))
    }

    /// Reads an element by a subscript with flags, such as `(i)pattern`.
    fn search(_: &mut Machine<'a, Self>, _array: Slot, _subscript: &str) -> Result<Scalar> {
        Err(Error::unsupported("subscript flags"))
    }
}

impl Surroundings<'_> for () {}

/// Without a shell, the core is all that a checkpoint has to cover.
#[cfg(not(feature = "script"))]
impl Machine<'_, ()> {
    pub(crate) fn checkpoint(&mut self) -> Result<Checkpoint> {
        self.core.checkpoint()
    }

    pub(crate) fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.core.roll_back(checkpoint);
    }
}

/// The value of an expression, and what its text said about bases.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Evaluated {
    pub(crate) number: Number,
    pub(crate) format: Format,
    pub(crate) literal_radix: Option<Radix>,
}

impl From<Number> for Evaluated {
    #[inline]
    fn from(number: Number) -> Evaluated {
        Evaluated { number, format: Format::PLAIN, literal_radix: None }
    }
}

/// Why [`Machine::resume`] returned.
pub(crate) enum Pause {
    /// The code ran off its end.
    Finished,
    Yielded(u32),
}

pub(crate) struct Machine<'a, S> {
    pub(crate) core: &'a mut Core,
    pub(crate) outside: S,
    /// Variables to use instead of the store's.
    pub(crate) host: Option<&'a mut dyn Variables>,
    /// Told of each step of the outermost expression.
    pub(crate) observer: Option<&'a mut dyn FnMut(Step)>,
    pub(crate) read_only: bool,
    /// How deeply runs are nested.
    depth: usize,
    /// How many temporaries the op being run needs preserved.
    live: u32,
    /// How many the ops around it need, if some of those are still in place.
    unsaved: u32,
    /// What is left of the limit on indirections, while a variable's text is being evaluated.
    indirections: Option<u64>,
    /// The output format so far in the expression being run, and in its variables' text.
    format: Format,
}

impl<'a, S: Surroundings<'a>> Machine<'a, S> {
    #[inline]
    pub(crate) fn new(core: &'a mut Core, outside: S) -> Machine<'a, S> {
        let (host, observer, indirections) = (None, None, None);
        Machine {
            core,
            outside,
            host,
            observer,
            read_only: false,
            depth: 0,
            live: 0,
            unsaved: 0,
            format: Format::PLAIN,
            indirections,
        }
    }

    /// Runs from `*pc` until the code ends or yields. After an error, `*pc` is the op that failed.
    #[inline]
    pub(crate) fn resume(&mut self, code: &Code, pc: &mut usize) -> Result<Pause> {
        *pc = self.core.calls.take_up().unwrap_or(*pc);
        loop {
            let is_plain =
                self.host.is_none() && self.observer.is_none() && self.format == Format::PLAIN;
            if is_plain && !matches!(code.ops.get(*pc), None | Some(Op::Yield(_) | Op::End)) {
                let (outside, options) = (&self.outside, self.core.options);
                let terms = Terms {
                    level: if self.read_only { FROZEN } else { self.core.store.level() },
                    calls_left: self.core.limits().recursion.saturating_sub(self.depth as u64)
                        as usize,
                    routine: move |function| outside.routine(function, options),
                };
                *pc = fast::run(code, *pc, self.core, terms);
                *pc = self.core.calls.stop_at(*pc, &mut self.core.store);
            }
            match code.ops.get(*pc) {
                None | Some(Op::End) => return Ok(Pause::Finished),
                Some(&Op::Yield(why)) => {
                    (self.format, self.live) = (Format::PLAIN, 0);
                    return Ok(Pause::Yielded(why));
                }
                Some(_) => {
                    *pc = self.step(code, *pc).map_err(|error| error.at(code.sites[*pc].span))?
                }
            }
        }
    }

    /// As [`run_from`](Self::run_from), for code without holes, which never yields.
    #[inline]
    pub(crate) fn finish_from(&mut self, code: &Code, pc: usize) -> Result<Evaluated> {
        Ok(self.run_from(code, pc)?.unwrap_or(Number::ZERO.into()))
    }

    /// Runs the code of a lone expression from `pc`. There is no value if it yields.
    #[inline]
    pub(crate) fn run_from(&mut self, code: &Code, mut pc: usize) -> Result<Option<Evaluated>> {
        let outer = std::mem::take(&mut self.format);
        let paused = self.resume(code, &mut pc);
        let format = std::mem::replace(&mut self.format, outer);
        Ok(matches!(paused?, Pause::Finished).then(|| self.core.conclude(code, format)))
    }

    /// Evaluates text that is not expected again. Errors are located in it.
    #[inline]
    pub(crate) fn evaluate_once(&mut self, source: &str) -> Result<Evaluated> {
        let mut code = self.core.spare_code.take().unwrap_or_default();
        let result =
            self.core.compile(source, false, &mut code).and_then(|()| self.finish_from(&code, 0));
        self.core.spare_code = Some(code);
        result.map_err(|error| error.locate(source))
    }

    /// Evaluates text that came up during a run, and may again. Errors are located in it.
    pub(crate) fn evaluate(&mut self, source: &str) -> Result<Evaluated> {
        self.core.tick()?;
        let result = self.core.cached(source).and_then(|code| {
            self.nested_using(code.temporaries(), |this| this.finish_from(&code, 0))
        });
        result.map_err(|error| error.locate(source))
    }

    /// As [`evaluate`](Self::evaluate), for a variable's text, which shares the output format.
    fn evaluate_within(&mut self, source: &str) -> Result<Number> {
        self.core.tick()?;
        let result = self.core.cached(source).and_then(|code| {
            self.nested_using(code.temporaries(), |this| {
                this.resume(&code, &mut 0).map(|_| this.core.store.register(code.result))
            })
        });
        result.map_err(|error| error.locate(source))
    }

    /// Runs `inner` in the middle of an op, whose temporaries are put back afterwards.
    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.nested_using(u32::MAX, inner)
    }

    /// As [`nested`](Self::nested), saving only the temporaries that `inner` itself `uses`.
    fn nested_using<T>(
        &mut self,
        uses: u32,
        inner: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let (outer, base) = ((self.live, self.unsaved), self.core.stack.len());
        let live = self.live.max(self.unsaved);
        let saved = live.min(uses) as usize;
        let size = saved * size_of::<Scalar>();
        self.core.store.charge(size)?;
        for n in 0..saved {
            let slot = self.core.store.temporary(n);
            self.core.stack.push(self.core.store.held(slot));
        }
        let observer = self.observer.take();
        (self.live, self.unsaved) = (0, if live > uses { live } else { 0 });
        let result = self.deeper(inner);
        ((self.live, self.unsaved), self.observer) = (outer, observer);
        for (n, value) in self.core.stack.drain(base..).enumerate() {
            let slot = self.core.store.temporary(n);
            self.core.store.hold(slot, value);
        }
        self.core.store.release(size);
        result
    }

    /// Runs one more level of recursion, if the limit allows.
    #[inline]
    pub(crate) fn deeper<T, E: From<Error>>(
        &mut self,
        inner: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        if self.depth as u64 >= self.core.limits().recursion {
            return Err(self.too_deep().into());
        }
        self.depth += 1;
        let result = with_stack(self.depth, || inner(self));
        self.depth -= 1;
        result
    }

    /// Variables that name each other are an ordinary arithmetic error, as in zsh.
    #[cold]
    fn too_deep(&self) -> Error {
        let error = self.core.limits().exceeded(Limit::Recursion);
        if self.indirections.is_some() {
            error.prefixed("math ").reaching(Reach::Command)
        } else {
            error.prefixed("maximum nested function level reached: ")
        }
    }
}
