//! The mistakes of a dump.

use std::io;

use super::{Fault, Mistake::*};
use crate::passes::Dumper;
use crate::prelude::*;

/// An indent that is never taken back stops growing here, or the output would be quadratic.
const WIDEST_KEPT_INDENT: usize = 1000;

pub(super) fn visit(fault: Fault, pass: &mut Dumper<'_>, node: Node<'_>) -> io::Result<()> {
    let mut children = Vec::from_iter(node.children());
    if fault.makes(DumpSwapsOperands) && Binary::of(node).is_some() {
        children.reverse();
    } else if fault.makes(DumpSkipsElse) && node.kind() == Kind::If {
        children.truncate(2);
    }
    let step = match fault.one_of(&[DumpIsFlat, DumpIndentsByTwo]) {
        Some(DumpIsFlat) => "",
        Some(_) => "  ",
        None => " ",
    };
    let line = |pass: &mut Dumper<'_>| match fault.makes(DumpOmitsValues) {
        true => writeln!(pass.cx.output(), "{}{}", pass.indent, node.kind()),
        false => pass.line(node),
    };
    if fault.makes(DumpChildrenFirst) {
        below(pass, step, children.into_iter())?;
        line(pass)?;
    } else {
        line(pass)?;
        below(pass, step, children.into_iter())?;
    }
    if fault.makes(DumpKeepsIndent) && node.children().len() > 0 {
        pass.indent.extend((pass.indent.len() + 1 < WIDEST_KEPT_INDENT).then_some(' '));
    }
    Ok(())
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
