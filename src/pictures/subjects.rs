//! Turns a tree, flow graphs or a call graph into boxes and arrows.

use petgraph::graph::DiGraph;
use petgraph::visit::DfsPostOrder;

use super::Picture;
use super::panel::{Arrow, Font, Look, Panel, Shape};
use crate::analysis::TypeTable;
use crate::analysis::flow::{CallGraph, FlowGraph, FlowGraphs, Liveness, Loops, Recursion};
use crate::ast::{Attribute, Tree};
use crate::diagnostic::wording::brief;

/// How many characters the two lists of live variables may have, and still share a line.
const SHARED_LINE: usize = 24;

impl Picture {
    /// A tree, with each node's type if there are types.
    pub fn of_tree(tree: &Tree, types: Option<&TypeTable>) -> Picture {
        let mut panel = Panel::default();
        for node in tree.nodes() {
            let from = node.id().index();
            let look = if node.children().len() == 0 { Look::End } else { Look::Plain };
            let mut shape = Shape::new(format!("n{from}"), look);
            shape = shape.with(Font::Heading, node.kind().name());
            if node.attribute() != Attribute::None {
                shape = shape.with(Font::Code, &brief(&node.attribute().to_string()));
            }
            if let Some(ty) = types.and_then(|types| types.get(node)) {
                shape = shape.with(Font::Note, &format!(": {ty}"));
            }
            panel.shapes.push(shape);
            let children = node.children().map(|child| child.id().index());
            panel.arrows.extend(children.map(|to| Arrow { from, to, label: None }));
        }
        Picture { panels: vec![panel], is_tree: true }
    }

    /// All the flow graphs of a program, side by side.
    pub fn of_flow_graphs(flows: &FlowGraphs<'_>) -> Picture {
        let graphs = flows.graphs().iter().enumerate();
        let panels = graphs.map(|(index, graph)| flow_panel(flows, graph, index)).collect();
        Picture { panels, is_tree: false }
    }

    /// One flow graph, by its place in [`FlowGraphs::graphs`].
    ///
    /// # Panics
    /// If there are not so many graphs.
    pub fn of_flow_graph(flows: &FlowGraphs<'_>, index: usize) -> Picture {
        Picture { panels: vec![flow_panel(flows, &flows.graphs()[index], index)], is_tree: false }
    }

    /// A call graph, with callers above what they call.
    pub fn of_calls(calls: &CallGraph<'_>) -> Picture {
        let order = callers_first(calls);
        let mut place = vec![0; order.len()];
        order.iter().enumerate().for_each(|(at, &index)| place[index] = at);

        let mut panel = Panel::default();
        for (from, &index) in order.iter().enumerate() {
            let routine = &calls.routines()[index];
            let (look, remark) = match routine.recursion() {
                _ if index == 0 => (Look::End, None),
                _ if routine.definitions().is_empty() => (Look::Faint, Some("any function value")),
                Recursion::None => (Look::Plain, None),
                Recursion::Direct => (Look::Cycle, Some("recursive")),
                Recursion::Mutual(_) => (Look::Cycle, Some("mutually recursive")),
                Recursion::Possible => (Look::Plain, Some("may be recursive")),
            };
            let shape = Shape::new(format!("f{index}"), look).with(Font::Code, routine.name());
            panel.shapes.push(remark.into_iter().fold(shape, |it, text| it.with(Font::Note, text)));
            let callees = routine.callees().iter().map(|&callee| place[callee]);
            panel.arrows.extend(callees.map(|to| Arrow { from, to, label: None }));
        }
        Picture { panels: vec![panel], is_tree: false }
    }
}

fn flow_panel(flows: &FlowGraphs<'_>, graph: &FlowGraph<'_>, index: usize) -> Panel {
    let (live, loops) = (graph.solve(&Liveness::new(flows, graph)), Loops::new(graph));
    let mut panel = Panel { title: Some(flows.title(graph)), ..Panel::default() };
    for block in graph.blocks() {
        let look = match loops.header_of(block) {
            _ if block == graph.entry() || block == graph.exit() => Look::End,
            _ if !loops.is_reachable(graph, block) => Look::Faint,
            Some(_) => Look::Cycle,
            None => Look::Plain,
        };
        let mut shape = Shape::new(format!("g{index}b{}", block.index()), look)
            .with(Font::Heading, &loops.heading(graph, block));
        for step in graph[block].steps() {
            shape = shape.with(Font::Code, &flows.text(step));
        }
        let (before, after) = (flows.listed(live.before(block)), flows.listed(live.after(block)));
        panel.shapes.push(match look {
            Look::End if live.after(block).is_empty() => shape,
            Look::End => shape.with(Font::Note, &format!("live: {after}")),
            _ if before.len() + after.len() <= SHARED_LINE => {
                shape.with(Font::Note, &format!("live in: {before} | out: {after}"))
            }
            _ => (shape.with(Font::Note, &format!("live in: {before}")))
                .with(Font::Note, &format!("live out: {after}")),
        });
        panel.arrows.extend(graph.edges_from(block).map(|edge| Arrow {
            from: edge.from.index(),
            to: edge.to.index(),
            label: edge.jump.label(),
        }));
    }
    panel
}

/// Reverse postorder, in which only a call that closes a cycle goes backward.
fn callers_first(calls: &CallGraph<'_>) -> Vec<usize> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<_> = calls.routines().iter().map(|_| graph.add_node(())).collect();
    for (routine, &caller) in calls.routines().iter().zip(&nodes) {
        graph.extend_with_edges(routine.callees().iter().map(|&callee| (caller, nodes[callee])));
    }
    let (mut search, mut order) = (DfsPostOrder::empty(&graph), Vec::new());
    for &start in &nodes {
        search.move_to(start);
        order.extend(std::iter::from_fn(|| search.next(&graph)).map(|it| it.index()));
    }
    // Nothing calls the program, so it can stand first.
    order.retain(|&index| index != 0);
    order.push(0);
    order.reverse();
    order
}
