//! A faulty dump.

use std::io;

use super::{Fault, Mistake::*};
use crate::prelude::*;

/// An indent that is never taken back stops growing here, or the output would be quadratic.
const WIDEST_KEPT_INDENT: usize = 1000;

pub(super) fn pass(fault: Fault) -> impl Pass {
    PassInfo::new("dump", "")
        .run_with(move |cx| Ok(cx.tree()?.root().accept(&mut Dumper { cx, fault, depth: 0 })?))
}

struct Dumper<'a> {
    cx: &'a Context<'a>,
    fault: Fault,
    depth: usize,
}

impl Visitor for Dumper<'_> {
    type Output = io::Result<()>;

    fn visit_node(&mut self, node: Node<'_>) -> io::Result<()> {
        let mut children: Vec<Node<'_>> = node.children().collect();
        if Binary::of(node).is_some() && self.fault.makes(DumpSwapsOperands) {
            children.reverse();
        } else if node.kind() == Kind::If && self.fault.makes(DumpSkipsElse) {
            children.truncate(2);
        }
        if !self.fault.makes(DumpChildrenFirst) {
            self.line(node)?;
        }
        self.depth += 1;
        children.iter().try_for_each(|child| child.accept(self))?;
        let may_keep = !children.is_empty() && self.depth < WIDEST_KEPT_INDENT;
        if !(may_keep && self.fault.makes(DumpKeepsIndent)) {
            self.depth -= 1;
        }
        if self.fault.makes(DumpChildrenFirst) { self.line(node) } else { Ok(()) }
    }
}

impl Dumper<'_> {
    fn line(&self, node: Node<'_>) -> io::Result<()> {
        let indent = " ".repeat(match self.fault.0 {
            Some(DumpIsFlat) => 0,
            Some(DumpIndentsByTwo) => self.depth * 2,
            _ => self.depth,
        });
        match self.fault.makes(DumpOmitsValues) {
            true => writeln!(self.cx.output(), "{indent}{}", node.kind()),
            false => writeln!(self.cx.output(), "{indent}{node}"),
        }
    }
}
