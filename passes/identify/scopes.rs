//! Scopes, functions, and variables that appear without a declaration.
//!
//! Which variable such a name means may depend on what has run so far. So a symbol can point to an
//! outer one of the same name, and the machine tries each in turn. Where a variable is *certain*
//! to exist, no inner symbol is made, and the name is bound straight to it.

use passlab::analysis::ScopeId;
use passlab::languages::{Creation, Functions, Reach};
use passlab::prelude::*;

use super::Identifier;

impl Identifier<'_> {
    pub(super) fn program(&mut self, node: CompilationUnit<'_>) {
        for name in self.rules.builtin_functions {
            let builtin = self.table.declare(node, name, SymbolKind::Builtin, Type::Function);
            self.certain.insert(builtin);
        }
        self.hoist_functions();
        self.hoist_variables(*node);
        walk(self, node);
    }

    pub(super) fn block(&mut self, node: Block<'_>) {
        if !self.rules.block_scopes {
            return walk(self, node);
        }
        self.table.open_scope(node);
        walk(self, node);
        self.table.close_scope();
    }

    /// The first child, the condition, always runs. Each of the others may not.
    pub(super) fn branches(&mut self, node: Node<'_>) {
        let mut children = node.children();
        children.next().into_iter().for_each(|condition| condition.accept(self));
        children.for_each(|branch| self.perhaps(|this| branch.accept(this)));
    }

    /// Where blocks have scopes, a variable exists only after its assignment, so the value is first.
    pub(super) fn assignment(&mut self, node: Assign<'_>) {
        match Id::of(node.target()) {
            Some(target) if self.rules.block_scopes => {
                node.value().accept(self);
                self.assign_in_block(*target, target.name());
            }
            _ => walk(self, node),
        }
    }

    /// The counter belongs to the scope around the loop, but a loop of no turns never creates it.
    pub(super) fn counted_loop(&mut self, node: For<'_>) {
        node.first().accept(self);
        node.last().accept(self);
        self.perhaps(|this| {
            this.assign_in_block(node.counter(), node.counter().name().unwrap_or_default());
            node.body().accept(this);
        });
    }

    /// The parameters and the body share one scope.
    pub(super) fn function(&mut self, node: Function<'_>) {
        if let (Some(name), Functions::ScopedValues) = (node.name(), self.rules.functions) {
            self.refer_to_visible(*node, name);
        }
        self.perhaps(|this| {
            this.table.open_scope(node);
            node.parameters().for_each(|parameter| parameter.accept(this));
            this.hoist_variables(node.body());
            match node.body().kind() {
                Kind::Block => walk(this, node.body()),
                _ => node.body().accept(this),
            }
            this.table.close_scope();
        });
    }

    pub(super) fn parameter(&mut self, node: Parameter<'_>) {
        let parameter = self.table.declare(node, node.name(), SymbolKind::Parameter, Type::Any);
        self.certain.insert(parameter);
        self.give_way_to_global(parameter, node.name());
    }

    pub(super) fn call(&mut self, node: Call<'_>) {
        let function = match (Id::of(node.callee()), self.rules.functions) {
            (None, _) | (_, Functions::ScopedValues) => return walk(self, node),
            (Some(callee), Functions::GlobalValues) => self.table.lookup_global(callee.name()),
            (Some(callee), _) => self.table.lookup_function(callee.name(), node.arguments().len()),
        };
        if let Some(function) = function {
            self.table.bind(node.callee(), function);
        }
        node.arguments().for_each(|argument| argument.accept(self));
    }

    /// A name that means nothing stays unbound. It is an error only if the program gets there.
    pub(super) fn refer_to_visible(&mut self, node: Node<'_>, name: &str) {
        let Some(symbol) = self.visible(name) else { return };
        self.table.bind(node, symbol);
        if self.rules.creation == Creation::FirstUse {
            self.certain.insert(symbol);
        }
    }

    /// The innermost symbol of a name that the current function can see.
    pub(super) fn visible(&self, name: &str) -> Option<SymbolId> {
        let innermost = self.table.lookup(name)?;
        let frame_of = |scope: ScopeId| self.table[scope].frame();
        let own = frame_of(self.table[innermost].scope()) == frame_of(self.table.current_scope());
        match self.rules.reach {
            Reach::Nothing if !own => None,
            Reach::Globals if !own => self.table.lookup_global(name),
            _ => Some(innermost),
        }
    }

    pub(super) fn give_way_to_global(&mut self, local: SymbolId, name: &str) {
        if let Some(global) =
            self.table.lookup_global(name).filter(|&it| self.rules.globals_win && it != local)
        {
            self.table.give_way(local, global);
        }
    }

    /// Updates the visible variable if there is one, and otherwise creates one in this block.
    fn assign_in_block(&mut self, target: Node<'_>, name: &str) {
        let visible = self.visible(name);
        let settled =
            visible.filter(|&it| self.certain.contains(it)).or(self.table.lookup_here(name));
        let symbol = settled.unwrap_or_else(|| {
            let created = self.table.declare(target, name, SymbolKind::Variable, Type::Any);
            visible.into_iter().for_each(|outer| self.table.fall_back(created, outer));
            created
        });
        self.table.bind(target, symbol);
        self.certain.insert(symbol);
    }

    /// Visits code that may not run. What it makes certain is certain only inside it.
    fn perhaps(&mut self, visit: impl FnOnce(&mut Self)) {
        let before = self.certain.mark();
        visit(self);
        self.certain.go_back(before);
    }
}
