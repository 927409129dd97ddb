//! Prints the tree as JJTree does: a line a node, and a space of indent a level.
//!
//! This is the smallest whole visitor. Every node is treated alike, so it needs only `visit_node`.

use std::io;

use passlab::prelude::*;

/// `--dump`: prints the tree.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dump;

impl Pass for Dump {
    fn info(&self) -> PassInfo {
        PassInfo::new("dump", "Print the tree, as JJTree does")
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let mut dumper = Dumper { cx, types: None, indent: String::new() };
        Ok(cx.tree()?.root().accept(&mut dumper)?)
    }
}

/// `--types`: prints the tree with each node's type.
#[derive(Clone, Copy, Debug, Default)]
pub struct DumpTypes;

impl Pass for DumpTypes {
    fn info(&self) -> PassInfo {
        PassInfo::new("types", "Print the tree with each node's type")
            .needs::<TypeTable>()
            .shows_warnings()
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let mut dumper = Dumper { cx, types: Some(cx.get()?), indent: String::new() };
        Ok(cx.tree()?.root().accept(&mut dumper)?)
    }
}

struct Dumper<'a> {
    cx: &'a Context<'a>,
    types: Option<&'a TypeTable>,
    indent: String,
}

impl Visitor for Dumper<'_> {
    type Output = io::Result<()>;

    fn visit_node(&mut self, node: Node<'_>) -> io::Result<()> {
        match self.types.and_then(|types| types.get(node)) {
            Some(ty) => writeln!(self.cx.output(), "{}{node} : {ty}", self.indent)?,
            None => writeln!(self.cx.output(), "{}{node}", self.indent)?,
        }
        self.indent.push(' ');
        for child in node.children() {
            child.accept(self)?;
        }
        self.indent.pop();
        Ok(())
    }
}
