//! The ways in which a node can end early.

use std::io;

use super::Value;
use crate::ast::Node;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::brief;
use crate::source::Span;

/// What running a node gives. A value is never in it: values go on the operand stack.
pub type Flow = Result<(), Stop>;

/// Why a node did not run to its end. `?` carries it up to the loop or the call that it is for.
#[derive(Debug)]
#[non_exhaustive]
pub enum Stop {
    /// `break` is leaving a loop.
    Break,
    /// `return` is leaving a call. Its value is on top of the operand stack.
    Return,
    /// A run-time error.
    Error(Diagnostic),
    /// The output cannot be written.
    Output(Box<io::Error>),
}

impl Stop {
    /// The error of an operator. It points at the operator, and shows each operand's value.
    #[cold]
    pub fn at_operator(error: Diagnostic, node: Node<'_>, operands: &[Value]) -> Stop {
        let label = |error: Diagnostic, (operand, value): (Node<'_>, &Value)| {
            error.also_at(operand, format!("this is {}", brief(&value.to_string())))
        };
        node.children().zip(operands).fold(error.at(node.focus(), ""), label).into()
    }

    /// Gives an error a place in the source, unless it has one.
    #[cold]
    #[must_use]
    pub fn at(self, place: impl Into<Span>) -> Stop {
        match self {
            Stop::Error(error) if error.span().is_none() => Stop::Error(error.at(place, "")),
            other => other,
        }
    }
}

impl From<Diagnostic> for Stop {
    #[inline]
    fn from(error: Diagnostic) -> Stop {
        Stop::Error(error)
    }
}

impl From<io::Error> for Stop {
    #[cold]
    fn from(error: io::Error) -> Stop {
        Stop::Output(Box::new(error))
    }
}
