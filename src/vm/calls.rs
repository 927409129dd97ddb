//! Calls and returns.
//!
//! The caller puts the arguments in its topmost registers. The callee's registers start just below
//! them, so the arguments are its parameters without being copied.

use super::fast::WINDOW;
use super::machine::{Frame, Machine};
use super::step::Next;
use super::{Check, ChunkId, Program, Register, RegisterRange};
use crate::ast::Function;
use crate::languages::Problem;
use crate::runtime::{Flow, Stop, Value, limits};

impl Machine<'_> {
    /// Extra arguments are dropped, and missing ones are null.
    pub fn call(
        &mut self,
        to: Register,
        id: ChunkId,
        arguments: RegisterRange,
    ) -> Result<Next, Stop> {
        let (stack_bytes, limit) =
            (self.stack_bytes.saturating_add(self.charge(self.pc)), self.cx.options().max_depth);
        limits::check_call(self.depth, stack_bytes as usize, limit)?;
        let (chunk, base) = (self.program.chunk(id), self.base + arguments.callee().0 as usize);
        self.make_room(base, id)?;
        if self.depth == self.frames.len() {
            let more = (limit - self.depth).min(WINDOW);
            self.frames.try_reserve(more).map_err(|_| limits::no_memory_for_stack())?;
            self.frames.resize(self.depth + more, Frame::default());
        }
        self.frames[self.depth] = Frame {
            resume: self.pc as u32 + 1,
            base: self.base as u32,
            result: self.base as u32 + to.0,
            stack_bytes: std::mem::replace(&mut self.stack_bytes, stack_bytes),
        };
        self.depth += 1;
        self.base = base;
        for missing in arguments.count..chunk.parameters {
            self.set(Register(1 + missing), Value::NULL);
        }
        Ok(Next::Enter(chunk.code.start))
    }

    pub fn call_value(&mut self, to: Register, arguments: RegisterRange) -> Result<Next, Stop> {
        self.check(Check::Callable(arguments.callee()))?;
        let closure = self.get(arguments.callee().into()).as_function();
        if let Some(chunk) = closure.and_then(|it| it.chunk) {
            return self.call(to, ChunkId(chunk), arguments);
        }
        let (name, arguments) = (closure.map_or("", |it| it.name()), self.values(arguments));
        let count = arguments.len().min(self.language.evaluated_arguments(name));
        Ok(Next::Set(to, self.builtin(name, &arguments[..count])?))
    }

    pub fn call_method(
        &mut self,
        to: Register,
        slot: u32,
        arguments: RegisterRange,
    ) -> Result<Next, Stop> {
        let object = self.get(arguments.first.into());
        match self.program.method(object, slot) {
            Some(method) => self.call(to, method, arguments),
            None => Err(self.at_focus(self.error(Problem::NotAnObject(object.ty())))),
        }
    }

    /// Empties the callee's registers, so that they keep nothing alive.
    pub fn leave(&mut self, result: Value) -> Next {
        let Some(&frame) = self.frames[..self.depth].last() else { return Next::Halt };
        let count = self.program.chunk(self.program.chunk_at(self.pc)).registers;
        let registers = self.range(RegisterRange { first: Register(0), count });
        self.stack[registers].fill(Value::UNSET);
        self.stack[frame.result as usize] = result;
        (self.base, self.depth, self.stack_bytes) =
            (frame.base as usize, self.depth - 1, frame.stack_bytes);
        Next::Enter(frame.resume)
    }

    /// Whether a case of a function fits the arguments. If none does, and that is only a warning,
    /// then `to` gets the default value.
    pub fn find_case(
        &mut self,
        to: Register,
        id: Option<ChunkId>,
        arguments: RegisterRange,
    ) -> Result<bool, Stop> {
        let (cases, arguments) =
            (id.map_or(&[][..], |it| &self.program.chunk(it).definitions), self.values(arguments));
        let mut cases = cases.iter().filter_map(|&it| Function::of(self.tree.node(it)));
        if cases.any(|case| case.parameters().zip(arguments).all(|(it, of)| of.fits_pattern(it))) {
            return Ok(true);
        }
        let name = self.node().child(0).and_then(|it| it.name()).unwrap_or_default();
        let value = self.recover(Problem::NoCaseFits(name, arguments))?;
        self.set(to, value);
        Ok(false)
    }

    /// What the call at a position is charged against the limit on the stack.
    pub fn charge(&self, position: usize) -> u32 {
        self.stack_use.as_ref().map_or(0, |it| it.at(self.program.origins[position]))
    }

    /// Grows the stack, so that a chunk's registers can start at `base`.
    pub fn make_room(&mut self, base: usize, id: ChunkId) -> Flow {
        let needed = base + WINDOW.max(self.program.chunk(id).registers as usize);
        if let Some(more) = needed.checked_sub(self.stack.len()).filter(|&more| more > 0) {
            let more = more + WINDOW;
            self.stack.try_reserve(more).map_err(|_| limits::no_memory_for_stack())?;
            self.stack.resize(self.stack.len() + more, Value::UNSET);
        }
        Ok(())
    }
}

impl Program {
    /// A chunk as a function value, which sees the variables of `outer`.
    #[inline]
    pub(super) fn closure(&self, id: ChunkId, outer: &Value) -> Value {
        let chunk = self.chunk(id);
        let closure = |&node| Value::compiled(chunk.name.clone(), node, id.0, outer);
        chunk.definitions.first().map_or(Value::NULL, closure)
    }
}
