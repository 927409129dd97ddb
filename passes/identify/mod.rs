//! Identification: enters each name in the symbol table, and binds each use to its symbol.
//!
//! This file is all that SIMPLE needs: a declaration enters a symbol, and a use looks one up.
//! Where variables appear without declarations, `scopes` has the rules, with `hoisting` to find
//! them ahead of their uses and `unmet` to warn of names that nothing defines.

mod hoisting;
mod scopes;
mod unmet;
mod warnings;

use passlab::analysis::Certain;
use passlab::diagnostic::Severity;
use passlab::languages::{Creation, Rules};
use passlab::prelude::*;

/// `--identify`: gives the [`SymbolTable`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Identify;

impl Pass for Identify {
    fn info(&self) -> PassInfo {
        PassInfo::new("identify", "Build the symbol table, and report on names")
            .gives::<SymbolTable>()
            .shows_warnings()
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let (tree, rules) = (cx.tree()?, cx.language().rules());
        let mut identifier = Identifier {
            cx,
            tree,
            rules,
            table: SymbolTable::new(tree),
            certain: Certain::default(),
        };
        tree.root().accept(&mut identifier);
        if rules.creation != Creation::Declaration && cx.would_show(Severity::Warning) {
            unmet::report(cx, tree, &identifier.table);
        }
        cx.give(identifier.table)
    }
}

struct Identifier<'a> {
    cx: &'a Context<'a>,
    tree: &'a Tree,
    rules: &'a Rules,
    table: SymbolTable,
    /// The symbols whose names are sure to mean some variable, at this point of the program.
    certain: Certain,
}

impl Visitor for Identifier<'_> {
    type Output = ();

    /// Most nodes have no name of their own, but there may be names below them.
    fn visit_node(&mut self, node: Node<'_>) {
        walk(self, node);
    }

    /// Declaring a name again is a warning, and the later type stands.
    fn visit_var_declaration(&mut self, node: VarDeclaration<'_>) {
        if let Some(earlier) = self.table.lookup_here(node.name()) {
            self.warn_redeclared(node, earlier);
        }
        self.table.declare(node, node.name(), SymbolKind::Variable, node.declared_type());
    }

    fn visit_id(&mut self, node: Id<'_>) {
        self.refer(*node, node.name());
    }

    fn visit_read(&mut self, node: Read<'_>) {
        self.refer(*node, node.name());
    }

    fn visit_write(&mut self, node: Write<'_>) {
        self.refer(*node, node.name());
    }

    // The rest matter only beyond SIMPLE. For SIMPLE each just visits the node's children.

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) {
        self.program(node);
    }

    fn visit_block(&mut self, node: Block<'_>) {
        self.block(node);
    }

    fn visit_assign(&mut self, node: Assign<'_>) {
        self.assignment(node);
    }

    fn visit_if(&mut self, node: If<'_>) {
        self.branches(*node);
    }

    fn visit_while(&mut self, node: While<'_>) {
        self.branches(*node);
    }

    fn visit_for(&mut self, node: For<'_>) {
        self.counted_loop(node);
    }

    fn visit_var_binding(&mut self, node: VarBinding<'_>) {
        self.refer(*node, node.name());
        walk(self, node);
    }

    fn visit_function(&mut self, node: Function<'_>) {
        self.function(node);
    }

    fn visit_parameter(&mut self, node: Parameter<'_>) {
        self.parameter(node);
    }

    fn visit_call(&mut self, node: Call<'_>) {
        self.call(node);
    }

    /// What follows a dot is never evaluated, so it names no variable.
    fn visit_member(&mut self, node: Member<'_>) {
        node.receiver().accept(self);
    }
}

impl Identifier<'_> {
    /// A name with no declaration gets a warning, once, because it then enters as an int.
    fn refer(&mut self, node: Node<'_>, name: &str) {
        if self.rules.creation != Creation::Declaration {
            return self.refer_to_visible(node, name);
        }
        match self.table.lookup(name) {
            Some(symbol) => self.table.bind(node, symbol),
            None => {
                self.warn_undeclared(node, name);
                self.table.declare(node, name, SymbolKind::Undeclared, Type::Int);
            }
        }
    }
}
