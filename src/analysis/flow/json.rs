//! The flow graphs and the call graph as JSON: one object, on one line.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::Serialize;

use super::{CallGraph, FlowGraph, FlowGraphs, Liveness, Loops, Recursion, VariableSet};

const FORMAT: u32 = 1;

#[derive(Serialize)]
struct Graphs<'a> {
    format: u32,
    graphs: Vec<Graph<'a>>,
}

#[derive(Serialize)]
struct Graph<'a> {
    title: String,
    node: usize,
    blocks: Vec<Block<'a>>,
}

#[derive(Serialize)]
struct Block<'a> {
    id: usize,
    loop_header: Option<usize>,
    loop_depth: usize,
    live_in: Names<'a>,
    steps: Vec<Step>,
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
struct Calls<'a> {
    format: u32,
    functions: Vec<Function<'a>>,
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
        let graphs = self.graphs().iter().map(|graph| self.json_of(graph)).collect();
        write_line(&Graphs { format: FORMAT, graphs }, out)
    }

    fn json_of(&self, graph: &FlowGraph<'a>) -> Graph<'a> {
        let (live, loops) = (graph.solve(&Liveness::new(self, graph)), Loops::new(graph));
        let names = |set: &VariableSet| Names { count: set.len(), names: self.names(set) };
        let step = |it: &super::Step<'_>| Step { node: it.node.id().index(), text: self.text(it) };
        let edge = |it: super::Edge| Edge {
            to: it.to.index(),
            label: it.jump.label(),
            back: loops.is_back_edge(it),
        };
        let blocks = graph.blocks().map(|block| Block {
            id: block.index(),
            loop_header: loops.header_of(block).map(|header| header.index()),
            loop_depth: loops.depth(block),
            live_in: names(live.before(block)),
            steps: graph[block].steps().iter().map(step).collect(),
            live_out: names(live.after(block)),
            edges: graph.edges_from(block).map(edge).collect(),
        });
        Graph { title: self.title(graph), node: graph.owner.id().index(), blocks: blocks.collect() }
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
        write_line(&Calls { format: FORMAT, functions: routines.collect() }, out)
    }
}

fn write_line(document: &impl Serialize, mut out: impl Write) -> io::Result<()> {
    serde_json::to_writer(&mut out, document)?;
    writeln!(out)
}
