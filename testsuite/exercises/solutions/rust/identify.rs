//! Enters each name in the symbol table, and binds each use to its symbol.

use passlab::prelude::*;

pub struct Identify;

impl Pass for Identify {
    /// This name makes it take the place, and the flag, of passlab's own pass.
    fn info(&self) -> PassInfo {
        PassInfo::new("identify", "Build the symbol table, and report on names")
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

impl Identifier<'_> {
    fn refer(&mut self, node: Node<'_>, name: &str) {
        if let Some(symbol) = self.table.lookup(name) {
            return self.table.bind(node, symbol);
        }
        let warning = Diagnostic::warning("W0101", format!("`{name}` is not declared"));
        let classic = format!("TPL Identification: {name} not declared.");
        self.cx.report(warning.at(node, "").with_classic(classic));
        self.table.declare(node, name, SymbolKind::Undeclared, Type::Int);
    }
}

impl Visitor for Identifier<'_> {
    type Output = ();

    /// Every node that has no method of its own comes here.
    fn visit_node(&mut self, node: Node<'_>) {
        walk(self, node);
    }

    fn visit_var_declaration(&mut self, node: VarDeclaration<'_>) {
        if self.table.lookup(node.name()).is_some() {
            let message = format!("`{}` is declared again", node.name());
            self.cx.report(Diagnostic::warning("W0102", message).at(node, ""));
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
}
