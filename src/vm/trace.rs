//! `--trace` and `--max-steps` on the VM.

use std::ops::ControlFlow;

use super::machine::Machine;
use super::notation::Notation;
use super::{Instruction, Register, RegisterRange};
use crate::runtime::{Flow, Stop, limits};

impl Machine<'_> {
    /// Takes one step at a time, to count it or to show it.
    pub fn run_watched(&mut self, limit: u64, traces: bool) -> Flow {
        let notation =
            traces.then(|| Notation::new(self.program, self.cx, self.tree, self.symbols));
        for _ in 0..limit {
            let position = self.pc;
            let next = self.step()?;
            if let Some(notation) = &notation {
                self.cx.console().message(&self.trace_line(notation, position))?;
            }
            if next == ControlFlow::Break(()) {
                return Ok(());
            }
        }
        Err(Stop::from(limits::too_many_steps(limit)).at(self.origin(self.pc)))
    }

    /// The line for an instruction that has just run: its place, its text, and what it set.
    fn trace_line(&self, notation: &Notation<'_>, position: usize) -> String {
        use Instruction::*;
        let has_called = self.frames[..self.depth]
            .last()
            .is_some_and(|it| it.resume as usize == position + 1)
            && self.pc == self.program.chunk(self.program.chunk_at(self.pc)).code.start as usize;
        let shown =
            |at, it: Register| format!("{} = {}", notation.register(at, it), self.shown(it));
        // A call sets the callee's parameters, and a `return` sets the register of its call.
        let setter =
            if let Return(_) = self.program.code[position] { self.pc - 1 } else { position };
        let set = match self.program.code[setter].clone() {
            _ if has_called && setter == position => {
                let count = self.program.chunk(self.program.chunk_at(self.pc)).parameters;
                let parameters =
                    RegisterRange { first: Register(1), count: count.min(8) }.registers();
                Vec::from_iter(parameters.map(|it| shown(self.pc, it))).join(", ")
            }
            ForNext { to, .. } if self.pc != position + 1 => shown(setter, to),
            Store { variable, from } | Define { variable, from } => {
                format!("{} = {}", notation.variable(setter, variable), self.get(from))
            }
            mut other => other.destination_mut().map(|to| shown(setter, *to)).unwrap_or_default(),
        };
        let place = self.cx.source().position(self.origin(position).focus().start());
        let line = format!("{place:<7} {:<30}  {set}", notation.instruction(position));
        line.trim_end().to_owned() + "\n"
    }

    fn shown(&self, register: Register) -> String {
        let value = self.get(register.into());
        if value.is_unset() { "nothing".to_owned() } else { value.to_string() }
    }
}
