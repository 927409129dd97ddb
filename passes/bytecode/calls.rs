//! Calls.
//!
//! The arguments go into the topmost temporaries, and one more is kept free below them. These become
//! the callee's first registers, so a call copies nothing.

use passlab::languages::Problem;
use passlab::prelude::*;
use passlab::vm::{Check, ChunkId, Instruction, Operand, Register, Row};

use super::Compiler;

impl<'a> Compiler<'a> {
    /// Compiles the arguments of a call, for [`Instruction::Call`] or [`Instruction::CallMethod`].
    pub fn arguments<'t>(&mut self, nodes: impl IntoIterator<Item = Node<'t>>) -> Row {
        self.temporary();
        self.row(nodes)
    }

    pub(super) fn call(&mut self, node: Call<'_>) -> Option<Operand> {
        match self.known_callee(node.callee()) {
            Some((function, chunk)) => self.call_known(node, function, chunk),
            None if self.rules.has_declarations() => self.call_value(node),
            None => self.call_undeclared(node),
        }
    }

    /// A name is sure to mean one function once its only definition has run, if nothing assigns to
    /// it. Unless the function has captured something, the call then needs no closure.
    fn known_callee(&mut self, callee: Node<'_>) -> Option<(Function<'a>, ChunkId)> {
        let symbol = self.meaning(self.symbols.binding(Id::of(callee)?)?)?;
        let &[function] = self.survey.definitions(symbol) else { return None };
        let &(chunk, captures) = self.chunks.get(&function.id())?;
        let is_sure = self.facts.is_defined(symbol) && !self.survey.group(symbol).is_assigned;
        (is_sure && !captures && !self.may_overwrite_globals(function)).then_some((function, chunk))
    }

    pub(super) fn call_known(
        &mut self,
        node: Call<'_>,
        function: Function<'_>,
        chunk: ChunkId,
    ) -> Option<Operand> {
        let (given, takes) = (node.arguments().len(), function.parameters().len());
        if self.rules.exact_arity && given != takes {
            let name = function.name().unwrap_or_default();
            return self.fail(Problem::WrongArity { name, takes, given }, node);
        }
        let arguments = self.arguments(node.arguments());
        self.compute(|to| Instruction::Call { to, chunk, arguments })
    }

    /// Evaluates the callee, which must give a function, and calls that.
    pub(super) fn call_value(&mut self, node: Call<'_>) -> Option<Operand> {
        let callee = self.push(node.callee());
        // A bad callee fails before its arguments are evaluated. The call checks it too.
        if !node.arguments().all(|it| self.is_at_hand(it)) {
            self.emit(Instruction::Check(Check::Callable(callee)));
        }
        self.call_register(node, callee)
    }

    /// Calls the function in the topmost temporary.
    pub(super) fn call_register(&mut self, node: Call<'_>, callee: Register) -> Option<Operand> {
        let (language, enough) = (self.language, self.label());
        for (argument, count) in node.arguments().zip(0..) {
            if self
                .rules
                .builtin_functions
                .iter()
                .any(|it| language.evaluated_arguments(it) == count as usize)
            {
                self.emit(Instruction::JumpIfEnough { callee, count, target: enough });
            }
            match self.rules.globals_win && self.survey.has_outer_parameters && self.has_closures()
            {
                true => self.push_over_global(argument, callee, count),
                false => _ = self.push(argument),
            }
        }
        self.place(enough);
        let arguments = self.row_from(Register(callee.0 + 1));
        self.compute(|to| Instruction::CallValue { to, arguments })
    }

    /// Whether evaluating a node can neither fail nor do anything.
    fn is_at_hand(&mut self, node: Node<'_>) -> bool {
        match (node.kind(), self.symbols.binding(node)) {
            (Kind::Id, Some(symbol)) => self.meaning(symbol).is_some_and(|it| self.exists(it)),
            (kind, _) => matches!(kind, Kind::IntConst | Kind::NumberConst | Kind::StringConst),
        }
    }

    pub(super) fn call_builtin(&mut self, node: BuiltinCall<'_>) -> Option<Operand> {
        let mut evaluated = node.arguments().take(self.language.evaluated_arguments(node.name()));
        if evaluated.len() == 1 && self.is_length(node.name()) {
            let of = self.value(evaluated.next()?);
            return self.compute(|to| Instruction::Length { to, of });
        }
        let arguments = self.row(evaluated);
        self.compute(|to| Instruction::Builtin { to, arguments })
    }
}
