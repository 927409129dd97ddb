//! What the operators of several languages have in common.

use crate::ast::BinaryOperator;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::Infix;

/// Applies one of the six comparisons.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn compare<T: PartialOrd + ?Sized>(operator: BinaryOperator, a: &T, b: &T) -> bool {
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
pub(super) fn division_by_zero() -> Diagnostic {
    Diagnostic::error(Code::DIVISION_BY_ZERO, "division by zero")
}

/// How an operator is written, for a message.
pub(super) fn symbol(table: &[Infix], operator: BinaryOperator) -> &'static str {
    table.iter().find(|infix| infix.operator() == operator).map_or("?", |infix| infix.symbol())
}
