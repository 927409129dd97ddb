//! The state of a running program, and the loop that runs it.

use std::ops::Range;

use super::fast::FastLoop;
use super::{ChunkId, Operand, Program, Register, RegisterRange};
use crate::analysis::SymbolTable;
use crate::ast::{Node, Tree};
use crate::languages::{Language, Problem};
use crate::pipeline::{Context, Halt};
use crate::runtime::stack_use::StackUse;
use crate::runtime::{Flow, Stop, Value, backtrace, collector};

pub(super) struct Machine<'a> {
    pub cx: &'a Context<'a>,
    pub language: &'a dyn Language,
    pub tree: &'a Tree,
    pub symbols: &'a SymbolTable,
    pub program: &'a Program,
    /// How much of the stack's limit each call uses. A program with no functions has none.
    pub stack_use: Option<StackUse>,
    /// The registers of all the calls in progress. Those of the current call start at `base`.
    pub stack: Vec<Value>,
    pub base: usize,
    /// The first `depth` of these are the calls in progress. There are never more than the limit
    /// allows.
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
        let flow = machine.run().map_err(|stop| machine.with_backtrace(stop));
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
        // The fast loop stops at an instruction that it cannot do, and leaves that one to `step`.
        let fast = FastLoop::new(self);
        loop {
            fast.run(self);
            if self.step()?.is_break() {
                return Ok(());
            }
        }
    }

    /// Gives a run-time error the chain of calls that led to it.
    fn with_backtrace(&self, stop: Stop) -> Stop {
        let Stop::Error(error) = stop else { return stop };
        let call = |index: usize| {
            let inside = self.frames[..self.depth]
                .get(index + 1)
                .map_or(self.pc, |it| it.resume as usize - 1);
            let callee = self.program.chunk(self.program.chunk_at(inside));
            let site = self.origin(self.frames[index].resume as usize - 1);
            (site, callee.definitions.first().map_or(site, |&it| self.tree.node(it)))
        };
        backtrace::add(error, self.cx.source(), self.depth, call)
    }

    /// The node that an instruction comes from.
    pub fn origin(&self, position: usize) -> Node<'a> {
        self.tree.node(self.program.origins[position])
    }

    /// The node of the instruction that is running.
    pub fn node(&self) -> Node<'a> {
        self.origin(self.pc)
    }

    /// Points an error at the name or the operator of the running instruction's node.
    pub fn at_focus(&self, error: impl Into<Stop>) -> Stop {
        error.into().at(self.node().focus())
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
    pub fn range(&self, registers: RegisterRange) -> Range<usize> {
        let start = self.base + registers.first.0 as usize;
        start..start + registers.count as usize
    }
}
