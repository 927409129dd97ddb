//! Functions. Each becomes a chunk of its own, with its own registers.

use passlab::languages::{Problem, TopLevelReturn};
use passlab::prelude::*;
use passlab::vm::{ChunkId, Instruction, Operand, Register, Variable};

use super::Compiler;
use super::state::{Frame, Visit, Wanted};

impl<'a> Compiler<'a> {
    /// The chunk of a function, so that it can be called before it is compiled.
    pub fn chunk_of(&mut self, function: Function<'_>) -> ChunkId {
        if let Some(&(chunk, _)) = self.chunks.get(function) {
            return chunk;
        }
        let chunk = self.program.declare(&[*function], function.parameters().len());
        self.chunks.set(function, (chunk, self.frame.has_environment));
        chunk
    }

    /// Compiles the body of a function. The built-in rules do this for every ordinary function. A
    /// language with classes must call it for each method.
    pub fn compile_body(&mut self, function: Function<'_>) {
        let chunk = self.chunk_of(function);
        let Some(function) = Function::of(self.tree.node(function.id())) else { return };
        self.compile_chunk(chunk, &[function], |this| this.body(function));
    }

    /// A declared function became a closure when its scope opened. One with no name is a value.
    pub(super) fn define(&mut self, node: Function<'_>) -> Option<Operand> {
        match node.name() {
            _ if !self.rules.has_declarations() => self.define_undeclared(node),
            Some(_) => None,
            None => {
                self.compile_body(node);
                Some(self.closure(node))
            }
        }
    }

    /// A function as a value, with the variables that it can see from here.
    pub(super) fn closure(&mut self, function: Function<'_>) -> Operand {
        let (chunk, to) = (self.chunk_of(function), self.temporary());
        let captures = self.chunks.get(function).is_some_and(|it| it.1);
        self.emit_at(*function, Instruction::Closure { to, chunk, captures });
        to.into()
    }

    /// Suspends the current function, while `emit` gives the code of another function with these
    /// `cases`.
    pub(super) fn compile_chunk(
        &mut self,
        chunk: ChunkId,
        cases: &[Function<'a>],
        emit: impl FnOnce(&mut Self),
    ) {
        let Some(&first) = cases.first() else { return };
        let size = |case: &Function<'_>| self.layout.size(self.symbols.scope_of(*case)).variables;
        let variables = cases.iter().map(size).fold(1 + first.parameters().len() as u32, u32::max);
        let frame = std::mem::replace(&mut self.frame, Frame::new(Some(first), variables));
        let visit = Visit { facts: self.facts.mark(), floor: variables, ..Visit::start(*first) };
        let outer = std::mem::replace(&mut self.visit, visit);
        emit(self);
        self.finish(chunk);
        self.facts.go_back(visit.facts);
        (self.frame, self.visit) = (frame, outer);
    }

    /// The code that runs when a function is called, up to its last `return`.
    pub(super) fn body(&mut self, function: Function<'a>) {
        (self.frame.function, self.visit.node) = (Some(function), function.id());
        self.make_environment(function);
        for (position, parameter) in function.parameters().enumerate().rev() {
            if parameter.kind() == Kind::Parameter {
                self.frame.argument = Register(1 + position as u32);
                self.statement(parameter);
            }
        }
        let saved = self.save_functions(function);
        self.open_scope(*function);
        let last = self.compile(function.body(), Wanted::Value);
        match last {
            _ if matches!(
                self.frame.code.last(),
                Some((Instruction::Return(_) | Instruction::Jump(_), _))
            ) => {}
            Some(value) => self.emit_return(*function, value),
            None if matches!(function.full_type(), Ty::ANY | Ty::VOID) => {
                let void = self.program.constant(Value::VOID);
                self.emit_return(*function, void);
            }
            None => {
                _ = self.fail(
                    Problem::MissingResult(function.name().unwrap_or_default()),
                    function.focus(),
                )
            }
        }
        self.frame.blocks.pop();
        self.restore_functions(saved);
    }

    /// Register 0 arrives with the function's closure, if it has captured anything.
    fn make_environment(&mut self, function: Function<'_>) {
        let nested = self.chunks.get(function).is_some_and(|it| it.1);
        let scope = self.symbols.scope_of(function);
        let size = self.layout.size(scope).captured;
        self.frame.has_environment = nested || size > 0;
        if let Some(scope) = scope.filter(|_| size > 0) {
            self.emit(Instruction::Environment { scope, size, nested });
        } else if self.usages.has_captures && !self.has_closures() {
            self.emit(Instruction::Clear(Variable::Register(Register(0))));
        }
    }

    /// Whether a function sees the variables around its definition.
    pub(super) fn has_closures(&self) -> bool {
        self.rules.has_declarations() || self.rules.functions.are_values()
    }

    /// Most parameters stay in their argument's register. If two parameters have the same name, the
    /// last one is used.
    pub(super) fn take_argument(&mut self, parameter: Parameter<'_>) -> Option<Operand> {
        let (argument, symbol) = (self.frame.argument, self.symbols.binding(parameter)?);
        let from = self.convert(argument.into(), parameter.full_type(), *parameter, *parameter);
        let place = self.own(symbol);
        let is_own = self.frame.function.and_then(|it| self.symbols.scope_of(it))
            == Some(self.symbols[symbol].scope());
        match place.variable {
            _ if self.facts.is_assigned(symbol) => {}
            Variable::Register(home) if from == home.into() => self.note_assigned(symbol),
            _ if is_own => _ = self.put(place, from),
            variable => {
                self.exists(symbol);
                self.emit(Instruction::Create { variable, from });
            }
        }
        None
    }

    pub(super) fn leave_call(&mut self, node: Return<'_>) -> Option<Operand> {
        let (function, outside) = (self.frame.function, self.rules.top_level_return);
        if function.is_none() && outside == TopLevelReturn::FailsAtOnce {
            return self.fail(Problem::ReturnOutsideFunction, node);
        }
        let result = match node.value() {
            // `return` may pass on the result of a call, even if that call returned nothing.
            Some(value) if value.kind() == Kind::Call => {
                self.compile(value, Wanted::Value).unwrap_or_else(|| self.no_value(value))
            }
            Some(value) => self.value(value),
            None if self.rules.statements_have_values => self.program.constant(Value::NULL),
            None => self.program.constant(Value::VOID),
        };
        match function {
            Some(function) => {
                let origin = node.value().unwrap_or(*node);
                let result = self.convert(result, function.full_type(), *function, origin);
                self.emit_return(*node, result);
                None
            }
            None if outside == TopLevelReturn::FailsAfterOperand => {
                self.fail(Problem::ReturnOutsideFunction, node)
            }
            None => {
                self.emit_at(self.tree.root(), Instruction::Print(result));
                self.emit(Instruction::Halt)
            }
        }
    }

    fn emit_return(&mut self, node: Node<'_>, result: Operand) {
        let from = self.protect_from_exit(node, result, 0);
        self.leave_blocks(0);
        match self.frame.epilogue {
            Some((epilogue, to)) => {
                self.emit_at(node, Instruction::Move { to, from });
                self.emit_at(node, Instruction::Jump(epilogue));
            }
            None => self.emit_at(node, Instruction::Return(from)),
        }
    }
}
