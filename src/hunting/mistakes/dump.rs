//! The mistakes of a dump.

use std::io;

use super::{Fault, Mistake::*};
use crate::passes::Dumper;
use crate::prelude::*;

/// An indent that is never taken back stops growing here, or the output would be quadratic.
const WIDEST_KEPT_INDENT: usize = 1000;

pub(super) fn visit(fault: Fault, pass: &mut Dumper<'_>, node: Node<'_>) -> io::Result<()> {
    let children = node.children();
    match fault.0 {
        Some(DumpSwapsOperands) if Binary::of(node).is_some() => {
            pass.line(node)?;
            below(pass, " ", children.rev())
        }
        Some(DumpSkipsElse) if node.kind() == Kind::If => {
            pass.line(node)?;
            below(pass, " ", children.take(2))
        }
        Some(DumpChildrenFirst) => {
            below(pass, " ", children)?;
            pass.line(node)
        }
        Some(DumpKeepsIndent) if children.len() > 0 => {
            pass.inherit(node)?;
            pass.indent.extend((pass.indent.len() + 1 < WIDEST_KEPT_INDENT).then_some(' '));
            Ok(())
        }
        Some(DumpIsFlat) => pass.line(node).and_then(|()| below(pass, "", children)),
        Some(DumpIndentsByTwo) => pass.line(node).and_then(|()| below(pass, "  ", children)),
        Some(DumpOmitsValues) => {
            writeln!(pass.cx.output(), "{}{}", pass.indent, node.kind())?;
            below(pass, " ", children)
        }
        _ => pass.inherit(node),
    }
}

fn below<'t>(
    pass: &mut Dumper<'_>,
    step: &str,
    mut children: impl Iterator<Item = Node<'t>>,
) -> io::Result<()> {
    pass.indent.push_str(step);
    children.try_for_each(|child| pass.dump(child))?;
    pass.indent.truncate(pass.indent.len() - step.len());
    Ok(())
}
