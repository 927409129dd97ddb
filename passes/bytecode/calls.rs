//! Calls.
//!
//! The arguments go into the topmost temporaries, and one more register is reserved below them.
//! These become the callee's first registers, so a call copies nothing.

use passlab::languages::Problem;
use passlab::prelude::*;
use passlab::vm::{Check, ChunkId, Instruction, Operand, Register, RegisterRange};

use super::Compiler;

impl<'a> Compiler<'a> {
    /// Compiles the arguments of a call, for [`Instruction::Call`] or [`Instruction::CallMethod`].
    pub fn arguments<'t>(&mut self, nodes: impl IntoIterator<Item = Node<'t>>) -> RegisterRange {
        self.temporary();
        self.push_all(nodes)
    }

    pub(super) fn call(&mut self, node: Call<'_>) -> Option<Operand> {
        match self.known_callee(node.callee()) {
            Some((function, chunk)) => self.call_known(node, function, chunk),
            None if self.rules.has_declarations() => self.call_value(node),
            None => self.call_undeclared(node),
        }
    }

    /// The function that a name always refers to here, if there is one. That needs three things:
    /// the name has only one definition, that definition has run, and nothing assigns to the name.
    /// The call can then be direct, unless the function captures variables.
    fn known_callee(&mut self, callee: Node<'_>) -> Option<(Function<'a>, ChunkId)> {
        let symbol = self.meaning(self.symbols.binding(Id::of(callee)?)?)?;
        let &[function] = self.usages.definitions(symbol) else { return None };
        let &(chunk, captures) = self.chunks.get(function)?;
        let is_sure = self.facts.is_defined(symbol) && !self.usages.group(symbol).is_assigned;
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
        // A bad callee must fail before its arguments are evaluated. The call itself checks the
        // callee too, which is enough if the arguments are trivial.
        if !node.arguments().all(|it| self.is_trivial(it)) {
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
                self.emit(Instruction::JumpIfEnoughArguments { callee, count, target: enough });
            }
            match self.rules.globals_win && self.usages.has_outer_parameters && self.has_closures()
            {
                true => self.push_over_global(argument, callee, count),
                false => _ = self.push(argument),
            }
        }
        self.place(enough);
        let arguments = self.range_from(Register(callee.0 + 1));
        self.compute(|to| Instruction::CallValue { to, arguments })
    }

    /// Whether a node can be evaluated with no error and no side effect.
    fn is_trivial(&mut self, node: Node<'_>) -> bool {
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
        let arguments = self.push_all(evaluated);
        self.compute(|to| Instruction::Builtin { to, arguments })
    }
}
