//! The flow graphs and the call graph as JSON: one object, on one line.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;

use super::{FORMAT, Streamed, write_line};
use crate::flow::{
    self, CallGraph, FlowGraph, FlowGraphs, Liveness, Loops, Recursion, VariableSet,
};

#[derive(Serialize)]
struct Graphs<List> {
    format: u32,
    graphs: List,
}

#[derive(Serialize)]
struct Graph<List> {
    title: String,
    node: usize,
    blocks: List,
}

#[derive(Serialize)]
struct Block<'a, List> {
    id: usize,
    loop_header: Option<usize>,
    loop_depth: usize,
    live_in: Names<'a>,
    steps: List,
    live_out: Names<'a>,
    edges: Vec<Edge>,
}

#[derive(Serialize)]
struct Names<'a> {
    count: usize,
    names: Vec<Cow<'a, str>>,
}

#[derive(Serialize)]
struct Step {
    node: usize,
    text: String,
}

#[derive(Serialize)]
struct Edge {
    to: usize,
    label: Option<&'static str>,
    back: bool,
}

#[derive(Serialize)]
struct Calls<List> {
    format: u32,
    functions: List,
}

#[derive(Serialize)]
struct Function<'a> {
    name: &'a str,
    nodes: Vec<usize>,
    calls: &'a [usize],
    recursion: Option<&'static str>,
    cycle: Option<usize>,
}

impl<'a> FlowGraphs<'a> {
    /// Writes what `--cfg --format json` prints.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        let graphs = Streamed::new(self.graphs().iter().map(|graph| self.json_of(graph)));
        write_line(&Graphs { format: FORMAT, graphs }, out)
    }

    fn json_of(&self, graph: &FlowGraph<'a>) -> impl Serialize {
        let (live, loops) = (graph.solve(&Liveness::new(self, graph)), Loops::new(graph));
        let names = |set: &VariableSet| Names { count: set.len(), names: self.names(set) };
        let step = |it: &flow::Step<'_>| Step { node: it.node().id().index(), text: self.text(it) };
        let blocks = graph.blocks().map(move |block| {
            let edges = graph.edges_from(block).map(|edge| Edge {
                to: edge.to.index(),
                label: edge.jump.label(),
                back: loops.is_back_edge(edge),
            });
            Block {
                id: block.index(),
                loop_header: loops.header_of(block).map(|header| header.index()),
                loop_depth: loops.depth(block),
                live_in: names(live.before(block)),
                steps: Streamed::new(graph[block].steps().iter().map(step)),
                live_out: names(live.after(block)),
                edges: edges.collect(),
            }
        });
        let (title, node) = (self.title(graph), graph.owner().id().index());
        Graph { title, node, blocks: Streamed::new(blocks) }
    }
}

impl CallGraph<'_> {
    /// Writes what `--calls --format json` prints.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        let routines = self.routines().iter().map(|routine| {
            let nodes: Vec<usize> =
                routine.definitions().iter().map(|it| it.id().index()).collect();
            let (recursion, cycle) = match routine.recursion() {
                Recursion::None => (None, None),
                Recursion::Direct => (Some("direct"), None),
                Recursion::Mutual(first) => (Some("mutual"), Some(first)),
                Recursion::Possible => (Some("possible"), None),
            };
            Function { name: routine.name(), nodes, calls: routine.callees(), recursion, cycle }
        });
        write_line(&Calls { format: FORMAT, functions: Streamed::new(routines) }, out)
    }
}
