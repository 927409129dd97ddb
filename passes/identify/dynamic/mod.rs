//! Identification for languages whose variables appear without a declaration.
//!
//! In these languages, the variable that a name refers to may depend on what has run so far. So a
//! symbol can point to an outer symbol of the same name, and the interpreter tries each in turn.
//!
//! A variable is *certain* at a point of the program if it definitely exists there. Then no inner
//! symbol is needed, and the name is bound directly to that variable.
//!
//! This module is an extension of the main pass. It uses the same API as your own extension would.

mod hoisting;
mod undefined_names;

use std::cell::RefCell;

use passlab::analysis::{Certain, ScopeId};
use passlab::diagnostic::Severity;
use passlab::languages::{Creation, Functions, Reach, Rules};
use passlab::prelude::*;

use super::{Identifier, Identify};

/// The extra rules that a language needs. A language with declarations needs none.
pub(super) fn rules(language: &dyn Language) -> Extensions {
    let (rules, certain) = (*language.rules(), RefCell::default());
    if rules.has_declarations() {
        return Extensions::new();
    }
    Extensions::new().with(Identify, move |pass, node| {
        node.accept(&mut Dynamic { pass, rules: &rules, certain: &certain })
    })
}

struct Dynamic<'p, 'a> {
    pass: &'p mut Identifier<'a>,
    rules: &'p Rules,
    /// The symbols whose names definitely refer to an existing variable at this point of the
    /// program.
    certain: &'p RefCell<Certain>,
}

impl Visitor for Dynamic<'_, '_> {
    type Output = ();

    fn visit_node(&mut self, node: Node<'_>) {
        self.pass.inherit(node);
    }

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) {
        for name in self.rules.builtin_functions {
            let builtin = self.pass.table.declare(node, name, SymbolKind::Builtin, Type::Function);
            self.make_certain(builtin);
        }
        self.hoist_functions(node.tree());
        self.hoist_variables(*node);
        self.pass.identify_all(node.items());
        if self.pass.cx.would_show(Severity::Warning) {
            undefined_names::report(self.pass.cx, node.tree(), &self.pass.table);
        }
    }

    fn visit_block(&mut self, node: Block<'_>) {
        if !self.rules.block_scopes {
            return self.pass.identify_all(node.statements());
        }
        self.pass.table.open_scope(node);
        self.pass.identify_all(node.statements());
        self.pass.table.close_scope();
    }

    // Variables.

    fn visit_id(&mut self, node: Id<'_>) {
        self.bind_to_visible(*node, node.name());
    }

    fn visit_read(&mut self, node: Read<'_>) {
        match self.rules.block_scopes {
            true => self.assign_in_block(*node, node.name()),
            false => self.bind_to_visible(*node, node.name()),
        }
    }

    fn visit_write(&mut self, node: Write<'_>) {
        self.bind_to_visible(*node, node.name());
    }

    fn visit_var_binding(&mut self, node: VarBinding<'_>) {
        self.bind_to_visible(*node, node.name());
        self.pass.identify_all(node.value());
    }

    /// With block scopes, a variable exists only after its assignment. So the value is visited
    /// first.
    fn visit_assign(&mut self, node: Assign<'_>) {
        match Id::of(node.target()) {
            Some(target) if self.rules.block_scopes => {
                self.pass.identify(node.value());
                self.assign_in_block(*target, target.name());
            }
            _ => self.visit_node(*node),
        }
    }

    // Code that may not run.

    fn visit_if(&mut self, node: If<'_>) {
        self.pass.identify(node.condition());
        self.branches(node.children().skip(1));
    }

    fn visit_while(&mut self, node: While<'_>) {
        self.pass.identify(node.condition());
        self.branches([node.body()]);
    }

    /// The counter belongs to the scope around the loop. But a loop with no iterations does not
    /// create it.
    fn visit_for(&mut self, node: For<'_>) {
        self.pass.identify_all([node.first(), node.last()]);
        self.conditionally(|this| {
            this.assign_in_block(node.counter(), node.counter().name().unwrap_or_default());
            this.pass.identify(node.body());
        });
    }

    /// We do not know which children of a custom node run.
    fn visit_custom(&mut self, node: Custom<'_>) {
        match node.name() {
            Some(_) => self.visit_node(*node),
            None => self.branches(node.children()),
        }
    }

    // Functions.

    /// The parameters and the body share one scope.
    fn visit_function(&mut self, node: Function<'_>) {
        if let (Some(name), Functions::ScopedValues) = (node.name(), self.rules.functions) {
            self.bind_to_visible(*node, name);
        }
        self.conditionally(|this| {
            this.pass.table.open_scope(node);
            this.pass.identify_all(node.parameters());
            this.hoist_variables(node.body());
            match Block::of(node.body()) {
                Some(body) => this.pass.identify_all(body.statements()),
                None => this.pass.identify(node.body()),
            }
            this.pass.table.close_scope();
        });
    }

    fn visit_parameter(&mut self, node: Parameter<'_>) {
        let symbol = self.pass.table.declare(node, node.name(), SymbolKind::Parameter, Type::Any);
        self.make_certain(symbol);
        self.prefer_global(symbol, node.name());
    }

    fn visit_call(&mut self, node: Call<'_>) {
        let table = &mut self.pass.table;
        let function = match (Id::of(node.callee()), self.rules.functions) {
            (None, _) | (_, Functions::ScopedValues) => return self.visit_node(*node),
            (Some(callee), Functions::GlobalValues) => table.lookup_global(callee.name()),
            (Some(callee), _) => table.lookup_function(callee.name(), node.arguments().len()),
        };
        if let Some(function) = function {
            table.bind(node.callee(), function);
        }
        self.pass.identify_all(node.arguments());
    }
}

impl Dynamic<'_, '_> {
    /// If no symbol is visible, the name stays unbound. That is an error only if the program
    /// reaches it.
    fn bind_to_visible(&mut self, node: Node<'_>, name: &str) {
        let Some(symbol) = self.visible(name) else { return };
        self.pass.table.bind(node, symbol);
        if self.rules.creation == Creation::FirstUse {
            self.make_certain(symbol);
        }
    }

    /// The innermost symbol of a name that the current function can see.
    fn visible(&self, name: &str) -> Option<SymbolId> {
        let table = &self.pass.table;
        let innermost = table.lookup(name)?;
        let frame_of = |scope: ScopeId| table[scope].frame();
        let own = frame_of(table[innermost].scope()) == frame_of(table.current_scope());
        match self.rules.reach {
            Reach::Nothing if !own => None,
            Reach::Globals if !own => table.lookup_global(name),
            _ => Some(innermost),
        }
    }

    fn prefer_global(&mut self, local: SymbolId, name: &str) {
        let global = self.pass.table.lookup_global(name);
        if let Some(global) = global.filter(|&it| self.rules.globals_win && it != local) {
            self.pass.table.give_way(local, global);
        }
    }

    /// Updates the visible variable if there is one, and otherwise creates one in this block.
    fn assign_in_block(&mut self, target: Node<'_>, name: &str) {
        let visible = self.visible(name);
        let certain = visible.filter(|&it| self.is_certain(it));
        let table = &mut self.pass.table;
        let symbol = certain.or(table.lookup_here(name)).unwrap_or_else(|| {
            let created = table.declare(target, name, SymbolKind::Variable, Type::Any);
            if let Some(outer) = visible {
                table.fall_back(created, outer);
            }
            created
        });
        table.bind(target, symbol);
        self.make_certain(symbol);
    }

    fn is_certain(&self, symbol: SymbolId) -> bool {
        self.certain.borrow().contains(symbol)
    }

    fn make_certain(&self, symbol: SymbolId) {
        self.certain.borrow_mut().insert(symbol);
    }

    fn branches<'t>(&mut self, branches: impl IntoIterator<Item = Node<'t>>) {
        for branch in branches {
            self.conditionally(|this| this.pass.identify(branch));
        }
    }

    /// Visits code that may not run. A variable that it creates is certain only inside that code.
    fn conditionally(&mut self, visit: impl FnOnce(&mut Self)) {
        let before = self.certain.borrow().mark();
        visit(self);
        self.certain.borrow_mut().go_back(before);
    }
}
