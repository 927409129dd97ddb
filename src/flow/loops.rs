//! Finds loops from dominators.
//!
//! A block *dominates* another if every path from the entry to the other passes through it. An
//! edge to a block that dominates its source is a *back edge*, and that block is a loop's *header*.
//! The loop is the header and every block that reaches a back edge without passing it.

use std::ops::Range;

use petgraph::algo::dominators::simple_fast;
use petgraph::graph::EdgeReference;
use petgraph::visit::{EdgeFiltered, EdgeRef};

use super::{BlockId, Edge, FlowGraph, Jump};

/// The natural loops of a flow graph, each known by its header.
#[derive(Clone, Debug)]
pub struct Loops {
    /// Indexed by block: a range that holds the ranges of all that it dominates. It is empty for a
    /// block that cannot be reached, and for the exit.
    intervals: Vec<Range<u32>>,
    /// Indexed by block: the header of the innermost loop that it is in.
    headers: Vec<Option<BlockId>>,
    /// Indexed by header: that of the loop around its own.
    outer: Vec<Option<BlockId>>,
    depths: Vec<usize>,
}

impl Loops {
    /// Finds the loops of a graph.
    pub fn new(graph: &FlowGraph<'_>) -> Loops {
        let count = graph.blocks().len();
        let mut loops = Loops {
            intervals: intervals(&dominators(graph)),
            headers: vec![None; count],
            outer: vec![None; count],
            depths: vec![0; count],
        };
        // An inner loop's header comes later in the source, so inner loops are found first.
        graph.blocks().rev().for_each(|block| loops.collect(graph, block));
        for block in graph.blocks() {
            loops.depths[block.index()] = match loops.header_of(block) {
                Some(header) if header != block => loops.depth(header),
                Some(_) => 1 + loops.outer[block.index()].map_or(0, |outer| loops.depth(outer)),
                None => 0,
            };
        }
        loops
    }

    /// The header of the innermost loop that a block is in. A header is in its own loop.
    pub fn header_of(&self, block: BlockId) -> Option<BlockId> {
        self.headers[block.index()]
    }

    /// How many loops a block is in.
    pub fn depth(&self, block: BlockId) -> usize {
        self.depths[block.index()]
    }

    /// Whether an edge goes back to the header of a loop that it is in.
    pub fn is_back_edge(&self, edge: Edge) -> bool {
        let [from, to] = [edge.from, edge.to].map(|block| &self.intervals[block.index()]);
        !from.is_empty() && to.contains(&from.start)
    }

    /// A block's name, and its part in the graph: `B0 (entry)`, `B2 (loop header)`, or
    /// `B5 (in loop B4, depth 2)`.
    pub fn heading(&self, graph: &FlowGraph<'_>, block: BlockId) -> String {
        let depth = match self.depth(block) {
            0 | 1 => String::new(),
            depth => format!(", depth {depth}"),
        };
        match self.header_of(block) {
            _ if block == graph.entry() => format!("{block} (entry)"),
            _ if block == graph.exit() => format!("{block} (exit)"),
            _ if !self.is_reachable(graph, block) => format!("{block} (unreachable)"),
            Some(header) if header == block => format!("{block} (loop header{depth})"),
            Some(header) => format!("{block} (in loop {header}{depth})"),
            None => block.to_string(),
        }
    }

    /// Whether any path leads to a block. The exit counts as reached.
    pub(crate) fn is_reachable(&self, graph: &FlowGraph<'_>, block: BlockId) -> bool {
        !self.intervals[block.index()].is_empty() || block == graph.exit()
    }

    /// Walks backward from a header's back edges. It steps over an inner loop by its header.
    fn collect(&mut self, graph: &FlowGraph<'_>, header: BlockId) {
        let back_edges = graph.edges_to(header).filter(|&edge| self.is_back_edge(edge));
        let mut waiting: Vec<BlockId> = back_edges.map(|edge| edge.from).collect();
        if !waiting.is_empty() {
            self.headers[header.index()] = Some(header);
        }
        while let Some(block) = waiting.pop() {
            let around = std::iter::successors(self.header_of(block), |it| self.outer[it.index()]);
            let top = match around.last() {
                _ if !self.is_reachable(graph, block) => continue,
                Some(outermost) if outermost == header => continue,
                Some(inner) => {
                    self.outer[inner.index()] = Some(header);
                    inner
                }
                None => {
                    self.headers[block.index()] = Some(header);
                    block
                }
            };
            waiting.extend(graph.edges_to(top).map(|edge| edge.from).filter(|&from| from < top));
        }
    }
}

/// Indexed by block: its immediate dominator.
///
/// A `break` or an edge to the exit only ever leaves loops, so the same back edges are found
/// without them. With them, thousands of edges into one block would take quadratic time.
fn dominators(graph: &FlowGraph<'_>) -> Vec<Option<BlockId>> {
    let stays = |edge: EdgeReference<'_, Jump>| {
        edge.target().index() != graph.exit().index() && *edge.weight() != Jump::Break
    };
    let found = simple_fast(&EdgeFiltered::from_fn(&graph.graph, stays), graph.entry().0.into());
    let dominator = |block: BlockId| found.immediate_dominator(block.0.into());
    graph.blocks().map(|block| dominator(block).map(|it| BlockId(it.index() as u32))).collect()
}

/// Numbers the tree of dominators from the top down. A dominator comes earlier in the source.
fn intervals(dominators: &[Option<BlockId>]) -> Vec<Range<u32>> {
    let below = || dominators.iter().enumerate().filter_map(|(at, it)| Some((at, (*it)?.index())));
    let mut sizes = vec![1; dominators.len()];
    below().rev().for_each(|(block, dominator)| sizes[dominator] += sizes[block]);

    // A range grows as the blocks below it take their places.
    let mut intervals = vec![0..0; dominators.len()];
    intervals[0] = 0..1;
    for (block, dominator) in below() {
        let start = intervals[dominator].end;
        intervals[dominator].end += sizes[block];
        intervals[block] = start..start + 1;
    }
    intervals
}
