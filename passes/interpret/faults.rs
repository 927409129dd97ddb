//! Run-time errors: the language gives the words, and the interpreter gives the place.

use passlab::diagnostic::wording::brief;
use passlab::languages::Problem;
use passlab::prelude::*;

use super::Interpreter;

#[cold]
pub(super) fn at(error: Diagnostic, place: impl Into<Span>) -> Stop {
    Stop::from(error).at(place)
}

/// Points at an operator, and shows the value of each operand beneath it.
#[cold]
#[inline(never)]
pub(super) fn at_operator<const N: usize>(
    error: Diagnostic,
    node: Node<'_>,
    operands: [Value; N],
) -> Stop {
    let labels = node.children().zip(operands);
    let error = error.at(node.focus(), "");
    labels
        .fold(error, |error, (operand, value)| {
            error.also_at(operand, format!("this is {}", brief(&value.to_string())))
        })
        .into()
}

pub(super) fn invalid(node: Invalid<'_>) -> Stop {
    at(Diagnostic::error(Code::MISPLACED, brief(node.reason())), node)
}

impl<L: Language + ?Sized, const WATCHED: bool> Interpreter<'_, L, WATCHED> {
    #[cold]
    pub(super) fn error(&self, problem: Problem<'_>, place: impl Into<Span>) -> Stop {
        at(self.language.describe(problem), place)
    }

    /// Stops the program, unless the language makes the problem a warning. Then its default value
    /// stands in for the node's.
    #[cold]
    pub(super) fn recover(&mut self, problem: Problem<'_>, node: Node<'_>) -> Flow {
        self.cx.report_running(self.language.describe(problem).at(node, ""))?;
        self.push(self.language.default_value())
    }

    /// Checks that an expression has given something that the language lets a program use.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn require_value(&self, node: Node<'_>) -> Flow {
        if !self.language.rules().void_is_usable && self.machine.top()?.is_void() {
            return Err(self.error(Problem::VoidUsed, node));
        }
        Ok(())
    }
}
