//! One formula, evaluated by zlet and its peers, each in the fastest safe way that it documents.

use std::error::Error;
use std::hint::black_box;

use exmex::{BinOp, Express, FlatEx, MakeOperators, Operator, ops_factory};
use fasteval::{Compiler, Evaler};

/// Any evaluator's failure.
pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Evaluates the formula so many times, and returns the sum of the results.
pub type Batch = Box<dyn FnMut(usize) -> Result<f64>>;

/// One evaluator, used in one way.
pub struct Contender {
    /// `once` parses the text every time; `compiled` does so beforehand.
    pub mode: &'static str,
    pub name: &'static str,
    pub batch: Batch,
}

const FORMULA: &str = "(a + b * 3 - 7) * (a - 2) / 5 + b % 4";
const B: i64 = 11;
/// How many values of `a` are cycled through.
const INPUTS: usize = 1024;

/// `a - 2` is a multiple of 5, so that integer and float division give the same result.
fn input(index: usize) -> i64 {
    (index % INPUTS) as i64 * 5 + 2
}

/// Every contender, ready to run.
pub fn contenders() -> Result<Vec<Contender>> {
    let contender = |mode, name, batch| Contender { mode, name, batch };
    Ok(vec![
        contender("once", "zlet", zlet_once()?),
        contender("once", "yash-arith", yash_once()),
        contender("once", "fasteval", fasteval_once()),
        contender("once", "exmex", exmex_once()),
        contender("compiled", "zlet", zlet_compiled()?),
        contender("compiled", "fasteval", fasteval_compiled()?),
        contender("compiled", "exmex", exmex_compiled()?),
        contender("compiled", "exmex (i64)", exmex_compiled_integers()?),
    ])
}

impl Contender {
    /// Fails unless the results for every input are those of Rust's own arithmetic.
    pub fn check(&mut self) -> Result<()> {
        let mut expected = 0.0;
        for index in 0..INPUTS {
            let a = input(index);
            expected += ((a + B * 3 - 7) * (a - 2) / 5 + B % 4) as f64;
            let sum = (self.batch)(index + 1)?;
            // A float evaluator may multiply by 1/5, which is not exact.
            if (sum - expected).abs() > 1e-3 || sum.is_nan() {
                return Err(format!("{} ({}) is wrong for a = {a}", self.name, self.mode).into());
            }
        }
        Ok(())
    }
}

/// The loop is instantiated for each evaluator, so that none pays for an indirect call.
fn batch(mut evaluate: impl FnMut(usize) -> Result<f64> + 'static) -> Batch {
    Box::new(move |count| {
        let mut sum = 0.0;
        for index in 0..count {
            sum += evaluate(black_box(index))?;
        }
        Ok(sum)
    })
}

fn zlet_engine() -> Result<(zlet::Engine, zlet::Variable)> {
    let mut engine = zlet::Engine::new();
    let (a, b) = (engine.handle("a")?, engine.handle("b")?);
    engine.update(b, black_box(B))?;
    Ok((engine, a))
}

fn zlet_once() -> Result<Batch> {
    let (mut engine, a) = zlet_engine()?;
    Ok(batch(move |index| {
        engine.update(a, input(index))?;
        Ok(engine.eval(black_box(FORMULA))?.number().to_i64() as f64)
    }))
}

fn zlet_compiled() -> Result<Batch> {
    let (mut engine, a) = zlet_engine()?;
    let expression = engine.compile(black_box(FORMULA))?;
    Ok(batch(move |index| {
        engine.update(a, input(index))?;
        Ok(engine.run(&expression)?.number().to_i64() as f64)
    }))
}

/// yash-arith reads variables as text. This spares it the formatting and the hashing.
struct YashVariables {
    inputs: Vec<String>,
    index: usize,
    b: String,
}

impl yash_arith::Env for YashVariables {
    type GetVariableError = std::convert::Infallible;
    type AssignVariableError = &'static str;

    fn get_variable(
        &self,
        name: &str,
    ) -> std::result::Result<Option<&str>, Self::GetVariableError> {
        Ok(match name {
            "a" => Some(&self.inputs[self.index % INPUTS]),
            "b" => Some(&self.b),
            _ => None,
        })
    }

    fn assign_variable(
        &mut self,
        _name: &str,
        _value: String,
        _location: std::ops::Range<usize>,
    ) -> std::result::Result<(), Self::AssignVariableError> {
        Err("the variables are read-only")
    }
}

fn yash_once() -> Batch {
    let inputs = (0..INPUTS).map(|index| input(index).to_string()).collect();
    let mut variables = YashVariables { inputs, index: 0, b: B.to_string() };
    batch(move |index| {
        variables.index = index;
        match yash_arith::eval(black_box(FORMULA), &mut variables) {
            Ok(yash_arith::Value::Integer(value)) => Ok(value as f64),
            other => Err(format!("yash-arith gave {other:?}").into()),
        }
    })
}

/// A callback needs no map. fasteval's `unsafe-vars` feature is faster, but needs `unsafe`.
fn fasteval_variables(index: usize) -> impl FnMut(&str, Vec<f64>) -> Option<f64> {
    move |name, _arguments| match name {
        "a" => Some(input(index) as f64),
        "b" => Some(black_box(B as f64)),
        _ => None,
    }
}

fn fasteval_once() -> Batch {
    let (parser, mut slab) = (fasteval::Parser::new(), fasteval::Slab::new());
    batch(move |index| {
        let expression = parser.parse(black_box(FORMULA), &mut slab.ps)?.from(&slab.ps);
        Ok(expression.eval(&slab, &mut fasteval_variables(index))?)
    })
}

fn fasteval_compiled() -> Result<Batch> {
    let mut slab = fasteval::Slab::new();
    let parsed = fasteval::Parser::new().parse(black_box(FORMULA), &mut slab.ps)?;
    let compiled = parsed.from(&slab.ps).compile(&slab.ps, &mut slab.cs);
    // The `eval_compiled!` macro is a short cut for constant expressions only.
    Ok(batch(move |index| Ok(compiled.eval(&slab, &mut fasteval_variables(index))?)))
}

/// exmex has no `%` of its own. Giving it only the operators in use also shortens its parsing.
macro_rules! exmex_operators {
    ($name:ident, $number:ty) => {
        ops_factory!(
            $name,
            $number,
            Operator::make_bin("+", BinOp { apply: |a, b| a + b, prio: 0, is_commutative: true }),
            Operator::make_bin("-", BinOp { apply: |a, b| a - b, prio: 1, is_commutative: false }),
            Operator::make_bin("*", BinOp { apply: |a, b| a * b, prio: 2, is_commutative: true }),
            Operator::make_bin("/", BinOp { apply: |a, b| a / b, prio: 3, is_commutative: false }),
            Operator::make_bin("%", BinOp { apply: |a, b| a % b, prio: 3, is_commutative: false })
        );
    };
}

exmex_operators!(FloatOperators, f64);
exmex_operators!(IntegerOperators, i64);

fn exmex_once() -> Batch {
    batch(|index| {
        let expression = FlatEx::<f64, FloatOperators>::parse_wo_compile(black_box(FORMULA))?;
        Ok(expression.eval(&[input(index) as f64, black_box(B as f64)])?)
    })
}

fn exmex_compiled() -> Result<Batch> {
    let expression = FlatEx::<f64, FloatOperators>::parse(black_box(FORMULA))?;
    Ok(batch(move |index| Ok(expression.eval(&[input(index) as f64, black_box(B as f64)])?)))
}

fn exmex_compiled_integers() -> Result<Batch> {
    let expression = FlatEx::<i64, IntegerOperators>::parse(black_box(FORMULA))?;
    Ok(batch(move |index| Ok(expression.eval(&[input(index), black_box(B)])? as f64)))
}
