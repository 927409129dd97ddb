//! Prints the tree as JJTree does: one line for each node, indented by one space for each level.
//!
//! This is the smallest complete visitor. Every node is treated in the same way, so it needs only
//! `visit_node`.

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
        _ => {
            let overrides = cx.extensions().of();
            Ok(Dumper { cx, indent: String::new(), types, overrides }.dump(tree.root())?)
        }
    }
}

/// The visitor of [`Dump`].
#[derive(Debug)]
pub struct Dumper<'a> {
    /// The current run: the program, the options and the output.
    pub cx: &'a Context<'a>,
    /// What the next line starts with.
    pub indent: String,
    types: Option<&'a TypeTable>,
    overrides: Overrides<Dump>,
}

impl Dumper<'_> {
    /// Visits a node. It does what `accept` does, but asks any extension first.
    pub fn dump(&mut self, node: Node<'_>) -> io::Result<()> {
        Overrides::<Dump>::visit(self, node)
    }

    /// Prints the line of one node.
    pub fn line(&self, node: Node<'_>) -> io::Result<()> {
        match self.types.and_then(|types| types.full_type(node)) {
            Some(ty) => writeln!(self.cx.output(), "{}{node} : {ty}", self.indent),
            None => writeln!(self.cx.output(), "{}{node}", self.indent),
        }
    }
}

impl Visitor for Dumper<'_> {
    type Output = io::Result<()>;

    fn visit_node(&mut self, node: Node<'_>) -> io::Result<()> {
        self.line(node)?;
        self.indent.push(' ');
        for child in node.children() {
            self.dump(child)?;
        }
        self.indent.pop();
        Ok(())
    }

    fn inherit(&mut self, node: Node<'_>) -> io::Result<()> {
        Overrides::<Dump>::inherit(self, node)
    }
}

impl Extensible for Dump {
    type Visitor<'a> = Dumper<'a>;
    type Output = io::Result<()>;

    fn overrides<'v>(dumper: &'v mut Dumper<'_>) -> &'v mut Overrides<Dump> {
        &mut dumper.overrides
    }
}
