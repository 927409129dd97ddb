//! The state of a running program, and the loop that runs it.

use std::ops::{ControlFlow, Range};

use super::notation::Notation;
use super::quick::Quick;
use super::{ChunkId, Instruction, Operand, Program, Register, Row};
use crate::analysis::SymbolTable;
use crate::ast::{Node, Tree};
use crate::languages::{Language, Problem};
use crate::pipeline::{Context, Halt};
use crate::runtime::stack_use::StackUse;
use crate::runtime::{Flow, Stop, Value, chain, collector, limits};

pub(super) struct Machine<'a> {
    pub cx: &'a Context<'a>,
    pub language: &'a dyn Language,
    pub tree: &'a Tree,
    pub symbols: &'a SymbolTable,
    pub program: &'a Program,
    /// What each call is charged against the limit on the stack. Only a program with functions has it.
    pub stack_use: Option<StackUse>,
    /// The registers of all the calls in progress. Those of the current call start at `base`.
    pub stack: Vec<Value>,
    pub base: usize,
    /// The first `depth` of these are the calls in progress. There are never more than the limit allows.
    pub frames: Vec<Frame>,
    pub depth: usize,
    /// How much of the stack those calls are charged for.
    pub stack_bytes: u32,
    /// The position of the next instruction.
    pub pc: usize,
}

/// A call in progress: what its `return` needs.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    /// The position of the instruction after the call.
    pub resume: u32,
    /// The caller's `base`.
    pub base: u32,
    /// Where in the stack the result goes.
    pub result: u32,
    /// The caller's `stack_bytes`.
    pub stack_bytes: u32,
}

impl Program {
    /// Runs it, as `--vm` does. The pass must need the [`SymbolTable`].
    pub fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let (tree, symbols) = (cx.tree()?, cx.get()?);
        self.verify(cx)?;
        let mut machine = Machine {
            cx,
            language: cx.language(),
            tree,
            symbols,
            program: self,
            stack_use: (self.chunks.len() > 1).then(|| StackUse::new(tree, symbols)),
            stack: Vec::new(),
            base: self.main_base as usize,
            frames: Vec::new(),
            depth: 0,
            stack_bytes: 0,
            pc: self.chunk(ChunkId::MAIN).code.start as usize,
        };
        let flow = machine.run().map_err(|stop| machine.with_chain(stop));
        drop(machine);
        collector::collect();
        Ok(flow?)
    }
}

impl<'a> Machine<'a> {
    fn run(&mut self) -> Flow {
        self.make_room(self.base, ChunkId::MAIN)?;
        let options = self.cx.options();
        if options.trace || options.max_steps.is_some() {
            return self.run_watched(options.max_steps.unwrap_or(u64::MAX), options.trace);
        }
        // The quick loop stops at an instruction that it cannot do, and leaves that one to `step`.
        let quick = Quick::new(self);
        loop {
            quick.run(self);
            if self.step()?.is_break() {
                return Ok(());
            }
        }
    }

    /// Takes one step at a time, to count it or to show it.
    fn run_watched(&mut self, limit: u64, traces: bool) -> Flow {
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
                let parameters = Row { first: Register(1), count: count.min(8) }.registers();
                Vec::from_iter(parameters.map(|it| shown(self.pc, it))).join(", ")
            }
            Count { to, .. } if self.pc != position + 1 => shown(setter, to),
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

    /// Gives a run-time error the chain of calls that led to it.
    fn with_chain(&self, stop: Stop) -> Stop {
        let Stop::Error(error) = stop else { return stop };
        let call = |index: usize| {
            let inside = self.frames[..self.depth]
                .get(index + 1)
                .map_or(self.pc, |it| it.resume as usize - 1);
            let callee = self.program.chunk(self.program.chunk_at(inside));
            let site = self.origin(self.frames[index].resume as usize - 1);
            (site, callee.definitions.first().map_or(site, |&it| self.tree.node(it)))
        };
        chain::add(error, self.cx.source(), self.depth, call)
    }

    /// The node that an instruction comes from.
    pub fn origin(&self, position: usize) -> Node<'a> {
        self.tree.node(self.program.origins[position])
    }

    /// The node of the instruction that is running.
    pub fn node(&self) -> Node<'a> {
        self.origin(self.pc)
    }

    pub fn error(&self, problem: Problem<'_>) -> Stop {
        self.language.describe(problem).into()
    }

    #[inline]
    pub fn get(&self, operand: Operand) -> &Value {
        match operand {
            Operand::Register(register) => &self.stack[self.base + register.0 as usize],
            Operand::Constant(constant) => &self.program.constants[constant.0 as usize],
        }
    }

    #[inline]
    pub fn set(&mut self, register: Register, value: Value) {
        self.stack[self.base + register.0 as usize] = value;
    }

    /// Where some registers lie in the stack.
    #[inline]
    pub fn range(&self, row: Row) -> Range<usize> {
        let start = self.base + row.first.0 as usize;
        start..start + row.count as usize
    }
}
