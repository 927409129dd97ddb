//! Blocks, loops, short circuits, and the end of the program.

use std::ops::ControlFlow;

use passlab::languages::{Functions, Problem};
use passlab::prelude::*;

use super::{Interpreter, faults};

impl<L: Language + ?Sized, const WATCHED: bool> Interpreter<'_, L, WATCHED> {
    /// `and` or `or`. If the left operand's truth is `decisive`, that operand is the result.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn logical(&mut self, node: Binary<'_>, decisive: bool) -> Flow {
        if !self.language.rules().short_circuit {
            return self.visit_binary(node);
        }
        let (right, left) = (node.right(), node.left());
        if self.peek_truth(left, node.operator().into())? != decisive {
            self.machine.pop()?;
            self.peek_truth(right, node.operator().into())?;
        }
        Ok(())
    }

    /// Evaluates an operand and tests it, but leaves it on the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn peek_truth(&mut self, operand: Node<'_>, asker: Kind) -> Result<bool, Stop> {
        self.evaluate(operand)?;
        self.language.truth(self.machine.top()?, asker).map_err(|error| faults::at(error, operand))
    }

    /// Runs a node's children, one after another. If the last leaves a value, it stays.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn in_order(&mut self, node: Node<'_>) -> Flow {
        let height = self.machine.operands().len();
        for statement in node.children() {
            self.machine.drop_to(height);
            self.execute(statement)?;
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn block(&mut self, node: Block<'_>) -> Flow {
        let (rules, height) = (self.language.rules(), self.machine.operands().len());
        if rules.functions == Functions::Table {
            self.definitions.enter_block(node, self.machine.depth());
        }
        let flow = self.in_order(*node);
        if rules.block_scopes {
            self.machine.forget(node);
        }
        flow?;
        if !rules.statements_have_values {
            self.machine.drop_to(height);
        } else if self.machine.operands().len() == height {
            self.machine.push(Value::NULL);
        }
        Ok(())
    }

    /// Visits the body of an `if`, a loop or a function. It is nearly always a block.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn body(&mut self, node: Node<'_>) -> Flow {
        match Block::of(node) {
            Some(block) if !WATCHED => self.block(block),
            _ => self.execute(node),
        }
    }

    /// One turn of a loop, which a `break` may end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn turn(&mut self, body: Node<'_>) -> Result<ControlFlow<()>, Stop> {
        let height = self.machine.operands().len();
        let next = match self.body(body) {
            Ok(()) => ControlFlow::Continue(()),
            Err(Stop::Break) => ControlFlow::Break(()),
            Err(other) => return Err(other),
        };
        self.machine.drop_to(height);
        Ok(next)
    }

    /// The bounds are evaluated once, and assigning to the counter does not steer the loop.
    pub(super) fn counted_loop(&mut self, node: For<'_>) -> Flow {
        let (counter, body) = (node.counter(), node.body());
        for count in self.bound(node.first())?..=self.bound(node.last())? {
            self.set(counter, self.language.counter(count));
            // A step of its own, so that a trace shows the counter's value at each turn.
            self.machine.leave(*node, Ok(()))?;
            if self.turn(body)?.is_break() {
                break;
            }
        }
        self.no_value()
    }

    fn bound(&mut self, node: Node<'_>) -> Result<i32, Stop> {
        let value = self.value_of(node)?;
        self.language.bound(&value).map_err(|error| faults::at(error, node))
    }

    /// Ends a statement that has computed nothing. Where every statement has a value, that is null.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn no_value(&mut self) -> Flow {
        if self.language.rules().statements_have_values { self.push(Value::NULL) } else { Ok(()) }
    }

    pub(super) fn print(&mut self, node: Print<'_>) -> Flow {
        let value = self.value_of(node.value())?;
        let value = self.last_printed.insert(value);
        self.language.print_line(value, self.cx.console()).map_err(|stop| stop.at(node))
    }

    /// Prints the program's final value, if it was returned or `--result` asks for it.
    pub(super) fn end_program(&mut self, flow: Flow) -> Flow {
        match flow {
            Ok(()) => {
                if self.machine.operands().is_empty() {
                    self.no_value()?;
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

    #[cold]
    pub(super) fn stray_break(&self) -> Stop {
        self.error(Problem::BreakOutsideLoop, self.tree.node(self.last_break))
    }
}
