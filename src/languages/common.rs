//! What the operators of several languages have in common.

use crate::ast::{BinaryOperator, Kind};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::Infix;

/// Applies one of the six comparisons.
#[inline]
pub(crate) fn compare<T: PartialOrd + ?Sized>(operator: BinaryOperator, a: &T, b: &T) -> bool {
    match operator {
        BinaryOperator::LT => a < b,
        BinaryOperator::LE => a <= b,
        BinaryOperator::GT => a > b,
        BinaryOperator::GE => a >= b,
        BinaryOperator::NE => a != b,
        _ => a == b,
    }
}

#[cold]
pub(crate) fn division_by_zero() -> Diagnostic {
    Diagnostic::error(Code::DIVISION_BY_ZERO, "division by zero")
}

/// The error for an operator or a built-in that a language does not have. Only a tree from
/// another parser can ask for one.
#[cold]
pub(crate) fn lacks(language: &str, what: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(Code::MISPLACED, format!("{language} has no {what}"))
}

/// Refuses an operator that is not in a language's table.
pub(crate) fn require_infix(
    language: &str,
    table: &[Infix],
    operator: BinaryOperator,
) -> Result<(), Diagnostic> {
    match table.iter().any(|infix| infix.operator() == operator) {
        true => Ok(()),
        false => Err(lacks(language, format_args!("operator {}", Kind::from(operator)))),
    }
}

/// How an operator is written, for a message.
pub(crate) fn symbol(table: &[Infix], operator: BinaryOperator) -> &'static str {
    table.iter().find(|infix| infix.operator() == operator).map_or("?", |infix| infix.symbol())
}
