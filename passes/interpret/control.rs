//! The statements that SIMPLE does not have, and the end of the program.

use passlab::languages::Problem;
use passlab::prelude::*;

use super::{Interpreter, errors};

impl Interpreter<'_> {
    /// The bounds are evaluated once. Assigning to the counter does not change the number of
    /// iterations.
    pub(super) fn counted_loop(&mut self, node: For<'_>) -> Flow {
        let height = self.machine.operands().len();
        for count in self.bound(node.first())?..=self.bound(node.last())? {
            self.machine.assign(node.counter(), self.language.counter(count));
            // This is a separate step, so that a trace shows the counter's value in each iteration.
            self.machine.leave(*node, Ok(()))?;
            if self.loop_body(node.body())?.is_break() {
                break;
            }
        }
        self.end_statement(height)
    }

    fn bound(&mut self, node: Node<'_>) -> Result<i32, Stop> {
        let value = self.value_of(node)?;
        self.language.bound(&value).map_err(|error| errors::at(error, node))
    }

    /// `int n = value`
    pub(super) fn initialise(&mut self, node: VarBinding<'_>) -> Flow {
        if !self.rules.has_declarations() {
            return self.create_here(node);
        }
        let Some(origin) = node.value() else { return Ok(()) };
        let value = self.value_of(origin)?;
        self.store(*node, value, origin)
    }

    pub(super) fn print(&mut self, node: Print<'_>) -> Flow {
        let value = self.value_of(node.value())?;
        self.language.print_line(self.last_printed.insert(value), self.cx.console())
    }

    /// In some languages an assignment gives the value that it has stored.
    pub(super) fn end_assignment(&mut self, target: Node<'_>) -> Flow {
        match self.rules.assignment_has_value {
            true => self.push(self.machine.load(target).unwrap_or(Value::NULL)),
            false => Ok(()),
        }
    }

    /// Prints the program's final value, if it was returned or `--result` asks for it.
    pub(super) fn end_program(&mut self, flow: Flow) -> Flow {
        match flow {
            Ok(()) => {
                if self.rules.statements_have_values {
                    self.end_statement(0)?;
                }
                let last = self.machine.pop_to(0).pop().or(self.last_printed.take());
                match self.cx.options().result {
                    true => self.language.print_result(last.as_ref(), self.cx.console()),
                    false => Ok(()),
                }
            }
            Err(Stop::Return) => self.language.print_line(&self.machine.pop()?, self.cx.console()),
            Err(Stop::Break) => Err(self.stray_break()),
            Err(error) => Err(error),
        }
    }

    pub(super) fn stray_break(&self) -> Stop {
        self.error(Problem::BreakOutsideLoop, self.last_break)
    }
}
