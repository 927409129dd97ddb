//! Lists the call graph: each function, whether it is recursive, and what it may call.

use std::io;

use passlab::analysis::flow::CallGraph;
use passlab::pictures::Picture;
use passlab::prelude::*;
use passlab::runtime::Format;

/// `--calls`: prints the call graph.
#[derive(Clone, Copy, Debug, Default)]
pub struct ListCalls;

impl Pass for ListCalls {
    fn info(&self) -> PassInfo {
        PassInfo::new("calls", "Print the call graph, and mark recursion").needs::<SymbolTable>()
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let graph = CallGraph::new(cx.tree()?, cx.get()?, cx.language(), cx.source());
        match cx.options().format {
            Format::Dot | Format::Svg => Picture::of_calls(&graph).print(cx),
            Format::Json => Ok(graph.write_json(cx.output())?),
            _ => Ok(list(&graph, cx.output())?),
        }
    }
}

fn list(graph: &CallGraph<'_>, mut out: impl io::Write) -> io::Result<()> {
    for routine in graph.routines() {
        match graph.remark(routine) {
            Some(remark) => writeln!(out, "{} ({remark})", routine.name())?,
            None => writeln!(out, "{}", routine.name())?,
        }
        for &callee in routine.callees() {
            writeln!(out, "  -> {}", graph.routines()[callee].name())?;
        }
    }
    Ok(())
}
