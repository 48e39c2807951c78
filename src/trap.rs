//! The names of the traps. Whatever finds one, in a text or in a run, calls it by its name here.

use std::fmt;

/// Declares each trap once, with its name.
macro_rules! traps {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// A kind of arithmetic that seldom does what its author meant.
        ///
        /// A trap keeps its name for good, but the wording and the cases that it covers may change.
        ///
        /// ```
        /// use zlet::Trap;
        ///
        /// assert_eq!(Trap::CaretAsPower.name(), "caret-as-power");
        /// assert_eq!(Trap::parse("caret-as-power"), Some(Trap::CaretAsPower));
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Trap {
            $($(#[$doc])* $variant,)*
        }

        impl Trap {
            /// Every trap, in the order of their names.
            ///
            /// ```
            /// assert!(zlet::Trap::all().map(zlet::Trap::name).is_sorted());
            /// ```
            pub fn all() -> impl Iterator<Item = Trap> {
                [$(Trap::$variant),*].into_iter()
            }

            /// The name that findings show, and that `--allow` takes; see [`Trap`].
            pub fn name(self) -> &'static str {
                match self {
                    $(Trap::$variant => $name,)*
                }
            }
        }
    };
}

traps! {
    /// `if (( row = 1 ))` assigns.
    AssignmentAsTest = "assignment-as-test",
    /// The script's own shell cannot evaluate the expression.
    BadExpression = "bad-expression",
    /// To bash and sh, `08` is faulty octal.
    BadOctal = "bad-octal",
    /// `2^10` is an exclusive or.
    CaretAsPower = "caret-as-power",
    /// `1 < x < 5` compares 0 or 1 with 5.
    ChainedComparison = "chained-comparison",
    /// `3,25` is two expressions.
    DecimalComma = "decimal-comma",
    /// `a / b * 100` drops the remainder before it multiplies.
    DivideBeforeMultiply = "divide-before-multiply",
    /// The divisor is a constant 0.
    DivisionByZero = "division-by-zero",
    /// `$19.99` expands an argument.
    DollarAmount = "dollar-amount",
    /// In a run, `7 / 2` gave 3.
    DroppedRemainder = "dropped-remainder",
    /// `0.5 && 1` is false.
    FractionAsTruth = "fraction-as-truth",
    /// A decimal literal is above the largest integer.
    HugeLiteral = "huge-literal",
    /// After `(( m = 0x2f ))`, `$m` is `16#2F`.
    InheritedBase = "inherited-base",
    /// `4 / 3 * 3.14` divides integers on the way to a float.
    IntegerDivision = "integer-division",
    /// `0755` is decimal.
    LeadingZero = "leading-zero",
    /// A fraction goes into a variable that became an integer by assignment.
    LostFraction = "lost-fraction",
    /// `-3**2` is 9.
    NegatedPower = "negated-power",
    /// `[[ $n > 9 ]]` compares text.
    NumberAsText = "number-as-text",
    /// An integer, or the count of a shift, wraps around.
    Overflow = "overflow",
    /// `200*5% + 1` takes a remainder.
    PercentSign = "percent-sign",
    /// zsh groups the operators in one way, and C and bash in another.
    Precedence = "precedence",
    /// `(( a == "no" ))` reads a variable called `no`.
    TextAsNumber = "text-as-number",
    /// An argument or a line of input is evaluated unchecked, so it can run a command.
    UncheckedInput = "unchecked-input",
    /// A total of no declared type adds what `read` gave.
    UnsetTotal = "unset-total",
    /// In a run, a variable that is not set counted as 0.
    UnsetVariable = "unset-variable",
    /// A float is used where only integers work, as in bash.
    UnsupportedFloat = "unsupported-float",
    /// `^^=` does not assign.
    XorAssignment = "xor-assignment",
    /// Under `set -e`, `(( n++ ))` from 0 stops the script.
    ZeroStatus = "zero-status",
}

impl Trap {
    /// The trap that has this name; see [`Trap`].
    pub fn parse(name: &str) -> Option<Trap> {
        Trap::all().find(|trap| trap.name() == name)
    }
}

impl fmt::Display for Trap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
