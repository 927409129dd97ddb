//! Enters each name in the symbol table, and binds each use to its symbol.

use passlab::prelude::*;

pub struct Identify;

impl Pass for Identify {
    /// A pass with this name replaces passlab's own pass, and takes over its flag.
    fn info(&self) -> PassInfo {
        PassInfo::new("identify", "Build the symbol table, and report problems with names")
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let tree = cx.tree()?;
        let mut identifier = Identifier { cx, table: SymbolTable::new(tree) };
        tree.root().accept(&mut identifier);
        cx.give(identifier.table)
    }
}

struct Identifier<'a> {
    cx: &'a Context<'a>,
    table: SymbolTable,
}

impl Visitor for Identifier<'_> {
    type Output = ();

    /// Every node that has no method of its own comes here.
    fn visit_node(&mut self, node: Node<'_>) {
        self.cx.report(self.cx.no_rule(node));
    }

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) {
        walk(self, node);
    }

    /// This does not yet warn about a name that is declared again.
    fn visit_var_declaration(&mut self, node: VarDeclaration<'_>) {
        self.table.declare(node, node.name(), SymbolKind::Variable, node.declared_type());
    }

    // Your methods go here. `passlab test` names the next one to write.
}
