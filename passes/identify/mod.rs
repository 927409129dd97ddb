//! Identification: enters each name in the symbol table, and binds each use to its symbol.
//!
//! The table is a stack of scopes. A declaration enters its name in the innermost scope. A use
//! looks its name up from the innermost scope outwards, so an inner name hides an outer one.
//!
//! SIMPLE has only the global scope, at level 0. A function opens a scope one level deeper, and so
//! does a block in a language with `block_scopes`.
//!
//! A language without declarations replaces some of these rules with those in `dynamic`. You can
//! skip that folder.

mod dynamic;
mod warnings;

use passlab::prelude::*;

/// `--identify`: gives the [`SymbolTable`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Identify;

impl Pass for Identify {
    fn info(&self) -> PassInfo {
        PassInfo::new("identify", "Build the symbol table, and report problems with names")
            .gives::<SymbolTable>()
            .shows_warnings()
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let tree = cx.tree()?;
        let overrides = dynamic::rules(cx.language()).and(cx.extensions()).of();
        let mut identifier = Identifier { cx, table: SymbolTable::new(tree), overrides };
        identifier.identify(tree.root());
        cx.give(identifier.table)
    }
}

/// The visitor of [`Identify`].
#[derive(Debug)]
pub struct Identifier<'a> {
    /// The current run: the program, the options and the output.
    pub cx: &'a Context<'a>,
    /// The table so far. The scopes around the current node are open.
    pub table: SymbolTable,
    overrides: Overrides<Identify>,
}

impl Identifier<'_> {
    /// Visits a node. Call this for a child, and not `accept`, so that extensions see it.
    pub fn identify(&mut self, node: Node<'_>) {
        Overrides::<Identify>::visit(self, node);
    }

    /// Visits some nodes, from left to right.
    pub fn identify_all<'t>(&mut self, nodes: impl IntoIterator<Item = Node<'t>>) {
        for node in nodes {
            self.identify(node);
        }
    }

    /// Enters a name in the innermost scope. If that scope has the name already, there is a
    /// warning, and the later declaration replaces the earlier one.
    pub fn declare(&mut self, node: Node<'_>, name: &str, kind: SymbolKind, ty: Ty) -> SymbolId {
        if let Some(earlier) = self.table.lookup_here(name) {
            self.warn_redeclared(node, ty, earlier);
        }
        self.table.declare_typed(node, name, kind, ty)
    }

    /// Binds a use to the innermost declaration of its name. A name with no declaration gets a
    /// warning, and is then entered as an int. So its later uses get no more warnings.
    pub fn resolve(&mut self, node: Node<'_>, name: &str) {
        match self.table.lookup(name) {
            Some(symbol) => self.table.bind(node, symbol),
            None => {
                self.warn_undeclared(node, name);
                self.table.declare(node, name, SymbolKind::Undeclared, Type::Int);
            }
        }
    }

    /// Visits the contents of a scope. Its functions are declared first, so that they can call each
    /// other.
    fn contents(&mut self, items: Children<'_>) {
        for function in items.clone().filter_map(Function::of) {
            self.declare_function(function);
        }
        self.identify_all(items);
    }

    /// The type of a function is its signature. With no result type it is a procedure.
    fn declare_function(&mut self, node: Function<'_>) {
        let Some(name) = node.name() else { return };
        let parameters = Vec::from_iter(node.parameters().map(Node::full_type));
        let result = if node.full_type() == Ty::ANY { Ty::VOID } else { node.full_type() };
        self.declare(*node, name, SymbolKind::Function, Ty::function(&parameters, result));
    }
}

impl Visitor for Identifier<'_> {
    type Output = ();

    /// Most nodes have no name of their own, but there may be names below them.
    fn visit_node(&mut self, node: Node<'_>) {
        self.identify_all(node.children());
    }

    // Declarations.

    fn visit_var_declaration(&mut self, node: VarDeclaration<'_>) {
        self.declare(*node, node.name(), SymbolKind::Variable, node.full_type());
    }

    /// In `int n = e`, the new `n` cannot be seen until after `e`.
    fn visit_var_binding(&mut self, node: VarBinding<'_>) {
        self.identify_all(node.value());
        self.declare(*node, node.name(), SymbolKind::Variable, node.full_type());
    }

    fn visit_parameter(&mut self, node: Parameter<'_>) {
        self.declare(*node, node.name(), SymbolKind::Parameter, node.full_type());
    }

    // Uses.

    fn visit_id(&mut self, node: Id<'_>) {
        self.resolve(*node, node.name());
    }

    fn visit_read(&mut self, node: Read<'_>) {
        self.resolve(*node, node.name());
    }

    fn visit_write(&mut self, node: Write<'_>) {
        self.resolve(*node, node.name());
    }

    /// In `a.b`, only `a` is a variable.
    fn visit_member(&mut self, node: Member<'_>) {
        self.identify(node.receiver());
    }

    // Scopes.

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) {
        for name in self.cx.language().rules().builtin_functions {
            self.table.declare(node, name, SymbolKind::Builtin, Type::Function);
        }
        self.contents(node.items());
    }

    fn visit_block(&mut self, node: Block<'_>) {
        if !self.cx.language().rules().block_scopes {
            return self.contents(node.statements());
        }
        self.table.open_scope(node);
        self.contents(node.statements());
        self.table.close_scope();
    }

    /// The parameters and the body share one scope.
    fn visit_function(&mut self, node: Function<'_>) {
        self.table.open_scope(node);
        self.identify_all(node.parameters());
        match Block::of(node.body()) {
            Some(body) => self.contents(body.statements()),
            None => self.identify(node.body()),
        }
        self.table.close_scope();
    }

    // Extensions.

    /// Only the author of a custom node knows whether its name is a declaration or a use.
    fn visit_custom(&mut self, node: Custom<'_>) {
        if node.name().is_some() {
            self.cx.report(self.cx.no_rule(node));
        }
        self.visit_node(*node);
    }

    fn inherit(&mut self, node: Node<'_>) {
        Overrides::<Identify>::inherit(self, node);
    }
}

impl Extensible for Identify {
    type Visitor<'a> = Identifier<'a>;
    type Output = ();

    fn overrides<'v>(identifier: &'v mut Identifier<'_>) -> &'v mut Overrides<Identify> {
        &mut identifier.overrides
    }
}
