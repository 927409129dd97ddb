//! Helper methods for the rules of inference. They record a node's types, and where those types
//! flow.

use passlab::prelude::*;

use super::{Inference, KnownFunction, Operations, TypeSet, TypeVariable};

impl Inference<'_> {
    /// Makes the type variables of each variable. A name may also refer to an outer symbol. So
    /// assigned types also flow to the outer symbol, and a read also gets the outer symbol's types.
    pub(super) fn link_variables(&mut self) {
        for (id, symbol) in self.symbols.symbols() {
            let written = self.constraints.new_variable();
            let mut read = written;
            if let Some(outer) = symbol.outer() {
                let (outer_read, outer_written) = self.variables[outer.index()];
                read = self.constraints.new_variable();
                self.constraints.flow(written, read, self.any);
                self.constraints.flow(written, outer_written, self.any);
                self.constraints.flow(outer_read, read, self.any);
            }
            self.variables.push((read, written));
            if symbol.kind() == SymbolKind::Builtin {
                if let Some(function) = &self.known[id.index()] {
                    let gives = self.operations.typing.builtin_type(symbol.name(), None);
                    self.constraints.add(function.result, self.operations.widen(gives));
                }
                self.constraints.add(read, Type::Function);
                self.assigned.insert(id);
            }
        }
    }

    pub(super) fn is(&mut self, node: Node<'_>, types: impl Into<TypeSet>) {
        self.constraints.add(TypeVariable::of(node), types);
    }

    pub(super) fn flows(&mut self, value: Node<'_>, to: TypeVariable) {
        self.constraints.flow(TypeVariable::of(value), to, self.any);
    }

    pub(super) fn operation(&mut self, node: Node<'_>) {
        walk(self, node);
        Operations::operands(node).for_each(|operand| self.constraints.depend(node, operand));
    }

    /// In a language where statements have values, this statement has the value of one of `parts`.
    /// A part that is `None` gives null.
    pub(super) fn gives_one_of<const N: usize>(
        &mut self,
        node: Node<'_>,
        parts: [Option<Node<'_>>; N],
    ) {
        for part in parts {
            match part {
                _ if !self.rules.statements_have_values => self.is(node, Type::Statement),
                Some(part) => self.flows(part, TypeVariable::of(node)),
                None => self.is(node, Type::Null),
            }
        }
    }

    /// Records that the types in `value` may be assigned to the variable that `target` names. The
    /// `target` node gets the variable's types.
    pub(super) fn assign(&mut self, target: Node<'_>, value: TypeVariable, allowed: TypeSet) {
        let Some(symbol) = self.symbols.binding(target) else { return };
        let (read, written) = self.variables[symbol.index()];
        self.constraints.flow(value, written, allowed);
        self.constraints.flow(read, TypeVariable::of(target), self.any);
        self.assigned.insert(symbol);
    }

    pub(super) fn assign_type(&mut self, target: Node<'_>, types: TypeSet) {
        let variable = self.constraints.new_variable();
        self.constraints.add(variable, types);
        self.assign(target, variable, self.any);
    }

    pub(super) fn parameter(&mut self, node: Node<'_>, function: Function<'_>, position: usize) {
        let may_be_left_out = !self.rules.exact_arity;
        match self.known_function(*function) {
            _ if node.kind() != Kind::Parameter => node.accept(self),
            None => self.assign_type(node, self.any),
            Some(function) => {
                let argument =
                    function.argument(position).unwrap_or_else(|| self.constraints.new_variable());
                if may_be_left_out && function.is_ever_left_out(position) {
                    self.constraints.add(argument, Type::Null);
                }
                self.assign(node, argument, self.any);
            }
        }
    }

    /// Records that the current function may return `value`. `None` means that it may return
    /// nothing.
    pub(super) fn returns(&mut self, value: Option<Node<'_>>) {
        let Some(result) = self.result else { return };
        let nothing = if self.rules.statements_have_values { Type::Null } else { Type::Void };
        match value {
            Some(value) => {
                self.constraints.flow(TypeVariable::of(value), result, self.any | Type::Void.into())
            }
            None => drop(self.constraints.add(result, nothing)),
        }
    }

    /// The function that a definition or a callee names, if all its calls are known.
    pub(super) fn known_function(&self, node: Node<'_>) -> Option<KnownFunction> {
        self.known[self.symbols.outermost(self.symbols.binding(node)?).index()]
    }

    /// The first child always runs. Each of the others may not.
    pub(super) fn branches(&mut self, node: Node<'_>) {
        node.children().take(1).for_each(|first| first.accept(self));
        node.children().skip(1).for_each(|branch| self.conditionally(|this| branch.accept(this)));
    }

    /// Visits code that may not run. Its assignments count as definite only inside that code.
    pub(super) fn conditionally(&mut self, visit: impl FnOnce(&mut Self)) {
        let before = self.assigned.mark();
        visit(self);
        self.assigned.go_back(before);
    }
}

pub(super) fn always_returns(node: Node<'_>) -> bool {
    match node.kind() {
        Kind::Return => true,
        Kind::Block => node.children().any(always_returns),
        Kind::If => node.children().len() == 3 && node.children().skip(1).all(always_returns),
        _ => false,
    }
}
