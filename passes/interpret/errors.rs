//! Run-time errors. The language provides the message, and the interpreter adds the place.
//!
//! If an error has no place, it gets the place of the node that is running.

use passlab::diagnostic::wording::brief;
use passlab::languages::Problem;
use passlab::prelude::*;

use super::Interpreter;

pub(super) fn at(error: Diagnostic, place: impl Into<Span>) -> Stop {
    Stop::from(error).at(place)
}

pub(super) fn invalid(node: Invalid<'_>) -> Stop {
    at(Diagnostic::error(Code::MISPLACED, brief(node.reason())), node)
}

impl Interpreter<'_> {
    pub(super) fn error(&self, problem: Problem<'_>, place: impl Into<Span>) -> Stop {
        at(self.language.describe(problem), place)
    }

    /// Stops the program with an error. If the language treats the problem as a warning, the node
    /// gets the language's default value instead.
    pub(super) fn recover(&mut self, problem: Problem<'_>, node: Node<'_>) -> Flow {
        self.cx.report_running(self.language.describe(problem).at(node, ""))?;
        self.push(self.language.default_value())
    }

    /// Checks that an expression has given something that the language lets a program use.
    pub(super) fn require_value(&self, node: Node<'_>) -> Flow {
        if !self.rules.void_is_usable && self.machine.top()?.is_void() {
            return Err(self.error(Problem::VoidUsed, node));
        }
        Ok(())
    }
}
