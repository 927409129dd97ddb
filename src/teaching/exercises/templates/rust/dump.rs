//! Prints the tree: one line for each node, indented by one space for each level.

use passlab::prelude::*;

pub struct Dump;

impl Pass for Dump {
    /// A pass with this name replaces passlab's own pass, and takes over its flag.
    fn info(&self) -> PassInfo {
        PassInfo::new("dump", "Print the tree")
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        cx.tree()?.root().accept(&mut Dumper { cx, indent: String::new() })
    }
}

struct Dumper<'a> {
    cx: &'a Context<'a>,
    indent: String,
}

impl Dumper<'_> {
    /// Prints a node's line, and then its children, one level further in.
    fn show(&mut self, node: Node<'_>, line: &str) -> Result<(), Halt> {
        writeln!(self.cx.output(), "{}{line}", self.indent)?;
        self.indent.push(' ');
        for child in node.children() {
            child.accept(self)?;
        }
        self.indent.pop();
        Ok(())
    }
}

impl Visitor for Dumper<'_> {
    type Output = Result<(), Halt>;

    /// Every node that has no method of its own comes here.
    fn visit_node(&mut self, node: Node<'_>) -> Result<(), Halt> {
        Err(self.cx.no_rule(node).into())
    }

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) -> Result<(), Halt> {
        self.show(*node, "CompilationUnit")
    }

    fn visit_var_declaration(&mut self, node: VarDeclaration<'_>) -> Result<(), Halt> {
        let ty = node.declared_type().name().to_uppercase();
        self.show(*node, &format!("VarDeclaration {} {ty}", node.name()))
    }

    // Your methods go here. `passlab test` names the next one to write.
}
