//! Prints the tree as JJTree does: a line a node, and a space of indent a level.
//!
//! This is the smallest whole visitor. Every node is treated alike, so it needs only `visit_node`.

use std::io;

use passlab::pictures::Picture;
use passlab::prelude::*;
use passlab::runtime::Format;

/// `--dump`: prints the tree.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dump;

impl Pass for Dump {
    fn info(&self) -> PassInfo {
        PassInfo::new("dump", "Print the tree, as JJTree does")
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        dump(cx, None)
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
        dump(cx, Some(cx.get()?))
    }
}

fn dump(cx: &Context<'_>, types: Option<&TypeTable>) -> Result<(), Halt> {
    let tree = cx.tree()?;
    match cx.options().format {
        Format::Dot | Format::Svg => Picture::of_tree(tree, types).print(cx),
        _ => Ok(tree.root().accept(&mut Dumper { cx, types, indent: String::new() })?),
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
