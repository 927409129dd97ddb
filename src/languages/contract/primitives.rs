//! What a language promises about its operators, so that the VM can skip asking.

use crate::ast::{BinaryOperator, NodeKind, UnaryOperator};

/// The operations of a language that mean just what the processor does.
///
/// The VM does these itself, which is several times quicker. In every other case, such as a
/// division by zero, it asks the language's [`Operators`](super::Operators). So the promises only
/// have to hold for the easy cases.
///
/// A language that gives any primitives also promises three things. No operator gives void. `true`
/// and `false` are true and false as conditions. A `for` counts in ordinary numbers.
///
/// ```
/// use passlab::ast::BinaryOperator::{Add, Subtract};
/// use passlab::languages::{Numbers, Primitives};
///
/// let mut primitives = Primitives::new(Numbers::WrappingInts, &[Add, Subtract]);
/// primitives.lists = true;
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Primitives {
    /// The kind of number that the language computes with.
    pub numbers: Numbers,
    /// The operators that have their usual meaning on two numbers. `/` and `%` are as in C. `and`
    /// and `or` take two truth values, and give one of them.
    pub binary: &'static [BinaryOperator],
    /// The operators that have their usual meaning: `-` on a number, and `!` on a truth value.
    pub unary: &'static [UnaryOperator],
    /// Two floats are equal if they differ by less than this.
    pub tolerance: f64,
    /// A comparison gives 1 or 0, and every int but 0 is true.
    pub bools_are_ints: bool,
    /// `+` joins two strings, and `==` compares them.
    pub strings: bool,
    /// `==` takes null with any value but void, and null is equal only to itself. An object too is
    /// equal only to itself.
    pub nulls: bool,
    /// An index that is in range reads or replaces that item of a list, counting from 0.
    pub lists: bool,
    /// [`check_indexable`](super::Operators::check_indexable) may fail, so it has to be asked.
    pub checks_collections: bool,
    /// The built-in or method that gives the length of a list, as a counter.
    pub length: Option<&'static str>,
    /// The custom kinds of node that neither assign to a variable nor call a function.
    pub pure_nodes: &'static [&'static NodeKind],
    /// What [`convert`](super::Operators::convert) does.
    pub conversion: Conversion,
}

/// A kind of number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Numbers {
    /// 32-bit integers that wrap around.
    WrappingInts,
    /// 32-bit integers. On overflow the language is asked.
    CheckedInts,
    /// 64-bit floating-point numbers.
    Floats,
}

/// What happens to a value when it is stored in a declared variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conversion {
    /// The language has to be asked.
    Ask,
    /// An `int` variable holds only ints, and takes an int as it is. So it is with `bool`.
    /// Arithmetic on two ints gives an int, or fails.
    Exact,
    /// Every variable takes every value as it is.
    Never,
}

impl Primitives {
    /// Some binary operators on one kind of number, and no other promises.
    pub const fn new(numbers: Numbers, binary: &'static [BinaryOperator]) -> Primitives {
        Primitives {
            numbers,
            binary,
            unary: &[],
            tolerance: 0.0,
            bools_are_ints: false,
            strings: false,
            nulls: false,
            lists: false,
            checks_collections: true,
            length: None,
            pure_nodes: &[],
            conversion: Conversion::Ask,
        }
    }
}
