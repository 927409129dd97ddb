//! Lists the control-flow graphs: each block with its steps, live variables, loop and edges.

use std::io;

use passlab::analysis::flow::{FlowGraph, FlowGraphs, Liveness, Loops};
use passlab::pictures::Picture;
use passlab::prelude::*;
use passlab::runtime::Format;

/// `--cfg`: prints a flow graph for the program, and one for each function.
#[derive(Clone, Copy, Debug, Default)]
pub struct ListFlowGraphs;

impl Pass for ListFlowGraphs {
    fn info(&self) -> PassInfo {
        PassInfo::new("cfg", "Print the control-flow graphs, with live variables and loops")
            .needs::<SymbolTable>()
    }

    fn run(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let flows = cx.flow_graphs()?;
        match cx.options().format {
            Format::Dot | Format::Svg => Picture::of_flow_graphs(&flows).print(cx),
            Format::Json => Ok(flows.write_json(cx.output())?),
            _ => {
                Ok(flows.graphs().iter().try_for_each(|graph| list(&flows, graph, cx.output()))?)
            }
        }
    }
}

fn list(flows: &FlowGraphs<'_>, graph: &FlowGraph<'_>, mut out: impl io::Write) -> io::Result<()> {
    let (live, loops) = (graph.solve(&Liveness::new(flows, graph)), Loops::new(graph));
    writeln!(out, "{}{}", if graph.is_function() { "\n" } else { "" }, flows.title(graph))?;
    for block in graph.blocks() {
        writeln!(out, "{}", loops.heading(graph, block))?;
        writeln!(out, "  live in: {}", flows.listed(live.before(block)))?;
        for step in graph[block].steps() {
            writeln!(out, "    {}", flows.text(step))?;
        }
        writeln!(out, "  live out: {}", flows.listed(live.after(block)))?;
        for edge in graph.edges_from(block) {
            let label = edge.jump.label().map(|label| format!("{label} ")).unwrap_or_default();
            let back = if loops.is_back_edge(edge) { " (back)" } else { "" };
            writeln!(out, "  {label}-> {}{back}", edge.to)?;
        }
    }
    Ok(())
}
