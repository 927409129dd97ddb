//! The statements that SIMPLE does not have.

use passlab::languages::Problem;
use passlab::prelude::*;
use passlab::vm::{Instruction, Label, Operand, Register, Variable};

use super::Compiler;
use super::layout::LAST_PRINTED;
use super::state::Wanted;

impl Compiler<'_> {
    /// Compiles the body of a loop. A `break` in it jumps to `end`.
    pub fn loop_body(&mut self, body: Node<'_>, end: Label) {
        self.frame.loops.push((end, self.frame.blocks.len()));
        self.statement(body);
        self.frame.loops.pop();
    }

    pub(super) fn leave_loop(&mut self, node: Break<'_>) -> Option<Operand> {
        let Some(&(end, blocks)) = self.frame.loops.last() else {
            return self.fail(Problem::BreakOutsideLoop, node);
        };
        self.leave_blocks(blocks);
        self.emit(Instruction::Jump(end))
    }

    /// `?:`, or an `if` that has a value. Both branches leave it in one temporary.
    pub(super) fn choose(
        &mut self,
        condition: Node<'_>,
        yes: Node<'_>,
        no: Option<Node<'_>>,
    ) -> Option<Operand> {
        let (otherwise, end) = (self.label(), self.label());
        self.jump_if(condition, false, otherwise);
        self.keep_facts();
        let result = self.temporary();
        self.branch(Some(yes), result);
        self.jump(end);
        self.place(otherwise);
        self.branch(no, result);
        self.place(end);
        Some(result.into())
    }

    /// A branch of an `if` may be missing, or give nothing. Then its value is null.
    fn branch(&mut self, branch: Option<Node<'_>>, result: Register) {
        let node = self.tree.node(self.visit.node);
        self.frame.top = result.0;
        let value = match branch {
            Some(branch) if node.kind() == Kind::Conditional => Some(self.value(branch)),
            _ => branch.and_then(|it| self.compile(it, Wanted::Value)),
        };
        let value = value.unwrap_or_else(|| self.program.constant(Value::NULL));
        self.copy(branch.unwrap_or(node), value, result);
    }

    /// The count is kept in a temporary, so assigning to the counter does not change the number of
    /// iterations.
    ///
    /// ```text
    ///       t1 = bound first
    ///       t2 = bound last
    ///       goto L2
    /// L1:   body
    /// L2:   count counter from t1 to t2 goto L1
    /// ```
    pub(super) fn counted_loop(&mut self, node: For<'_>) -> Option<Operand> {
        let Some(symbol) = self.symbols.binding(node.counter()) else {
            return self.visit_node(*node);
        };
        let (next, last) = (self.bound(node.first()), self.bound(node.last()));
        self.keep_facts();
        let (top, test, end) = (self.label(), self.label(), self.label());
        self.jump(test);
        self.place(top);
        let counter = self.find(symbol);
        let to = match counter.variable {
            Variable::Register(register) => register,
            variable => {
                let to = self.temporary();
                self.emit(Instruction::Store { variable, from: to.into() });
                to
            }
        };
        if let Some(symbol) = counter.symbol {
            self.note_assigned(symbol);
        }
        self.loop_body(node.body(), end);
        self.place(test);
        self.emit(Instruction::ForNext { to, next, last, target: top });
        self.place(end);
        self.end_statement(None)
    }

    fn bound(&mut self, node: Node<'_>) -> Register {
        let (top, from) = (self.frame.top, self.value(node));
        self.frame.top = top;
        let to = self.temporary();
        self.emit_at(node, Instruction::ForBound { to, from });
        to
    }

    pub(super) fn print(&mut self, node: Print<'_>) -> Option<Operand> {
        let from = self.value(node.value());
        if self.cx.options().result {
            self.emit(Instruction::Store { variable: LAST_PRINTED, from });
        }
        self.emit(Instruction::Print(from))
    }
}
