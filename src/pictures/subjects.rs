//! Turns a tree, flow graphs, a call graph or classes into boxes and arrows.

use std::iter::once;

use petgraph::graph::DiGraph;
use petgraph::visit::DfsPostOrder;

use super::Subject;
use super::panel::{Arrow, Font, LazyPanel, Shape, Style};
use crate::analysis::{ClassTable, SymbolTable, TypeTable};
use crate::ast::{Attribute, Node, Tree};
use crate::diagnostic::wording::brief;
use crate::flow::{CallGraph, FlowGraph, FlowGraphs, Liveness, Loops, Recursion};

/// How many characters the two lists of live variables may have, and still share a line.
const SHARED_LINE: usize = 24;

impl<'a> Subject<'a> {
    pub(super) fn is_tree(&self) -> bool {
        matches!(self, Subject::Tree(..))
    }

    /// How many boxes and how many arrows it has.
    pub(super) fn size(&self) -> (usize, usize) {
        match self {
            Subject::Tree(tree, _) => (tree.node_count(), tree.node_count() - 1),
            Subject::Flow(flows, drawn) => {
                let graphs = flows.graphs()[drawn.clone()].iter();
                let arrows = graphs.clone().flat_map(flow_arrows).count();
                (graphs.map(|graph| graph.blocks().len()).sum(), arrows)
            }
            Subject::Classes(table, _) => {
                (table.classes().len(), table.classes().iter().filter_map(|it| it.parent).count())
            }
            Subject::Calls(calls) => {
                let routines = calls.routines().iter();
                (routines.len(), routines.map(|routine| routine.callees().len()).sum())
            }
        }
    }

    pub(super) fn panels(&self) -> Box<dyn Iterator<Item = LazyPanel<'a>> + 'a> {
        match self.clone() {
            Subject::Tree(tree, types) => Box::new(once(of_tree(tree, types))),
            Subject::Flow(flows, drawn) => Box::new(drawn.map(|index| of_flow_graph(flows, index))),
            Subject::Calls(calls) => Box::new(once(of_calls(calls))),
            Subject::Classes(table, symbols) => Box::new(once(of_classes(table, symbols))),
        }
    }
}

fn of_tree<'a>(tree: &'a Tree, types: Option<&'a TypeTable>) -> LazyPanel<'a> {
    let index = |node: Node<'_>| node.id().index();
    let shapes = tree.nodes().map(move |node| {
        let style = if node.children().len() == 0 { Style::End } else { Style::Plain };
        let mut shape = Shape::new(format!("n{}", index(node)), style);
        shape = shape.with(Font::Heading, node.description().name());
        if node.attribute() != Attribute::None {
            shape = shape.with(Font::Code, &brief(&node.attribute().to_string()));
        }
        match types.and_then(|types| types.full_type(node)) {
            Some(ty) => shape.with(Font::Note, &format!(": {ty}")),
            None => shape,
        }
    });
    let arrows = tree.nodes().flat_map(|node| {
        node.children().map(move |child| Arrow { from: index(node), to: index(child), label: None })
    });
    LazyPanel { title: None, shapes: Box::new(shapes), arrows: arrows.collect() }
}

fn of_flow_graph<'a>(flows: &'a FlowGraphs<'a>, index: usize) -> LazyPanel<'a> {
    let graph = &flows.graphs()[index];
    let (live, loops) = (graph.solve(&Liveness::new(flows, graph)), Loops::new(graph));
    let shapes = graph.blocks().map(move |block| {
        let style = match loops.header_of(block) {
            _ if block == graph.entry() || block == graph.exit() => Style::End,
            _ if !loops.is_reachable(graph, block) => Style::Faint,
            Some(_) => Style::Cycle,
            None => Style::Plain,
        };
        let mut shape = Shape::new(format!("g{index}b{}", block.index()), style)
            .with(Font::Heading, &loops.heading(graph, block));
        for step in graph[block].steps() {
            shape = shape.with(Font::Code, &flows.text(step));
        }
        let (before, after) = (flows.listed(live.before(block)), flows.listed(live.after(block)));
        match style {
            Style::End if live.after(block).is_empty() => shape,
            Style::End => shape.with(Font::Note, &format!("live: {after}")),
            _ if before.len() + after.len() <= SHARED_LINE => {
                shape.with(Font::Note, &format!("live in: {before} | out: {after}"))
            }
            _ => (shape.with(Font::Note, &format!("live in: {before}")))
                .with(Font::Note, &format!("live out: {after}")),
        }
    });
    let arrows = flow_arrows(graph).collect();
    LazyPanel { title: Some(flows.title(graph)), shapes: Box::new(shapes), arrows }
}

fn flow_arrows(graph: &FlowGraph<'_>) -> impl Iterator<Item = Arrow> {
    let edges = graph.blocks().flat_map(|block| graph.edges_from(block));
    edges.map(|it| Arrow { from: it.from.index(), to: it.to.index(), label: it.jump.label() })
}

fn of_calls<'a>(calls: &'a CallGraph<'a>) -> LazyPanel<'a> {
    let order = callers_first(calls);
    let mut place = vec![0; order.len()];
    order.iter().enumerate().for_each(|(at, &index)| place[index] = at);

    let mut arrows = Vec::new();
    for (from, &index) in order.iter().enumerate() {
        let callees = calls.routines()[index].callees().iter().map(|&callee| place[callee]);
        arrows.extend(callees.map(|to| Arrow { from, to, label: None }));
    }
    let shapes = order.into_iter().map(|index| {
        let routine = &calls.routines()[index];
        let (style, remark) = match routine.recursion() {
            _ if index == 0 => (Style::End, None),
            _ if routine.definitions().is_empty() => (Style::Faint, Some("any function value")),
            Recursion::None => (Style::Plain, None),
            Recursion::Direct => (Style::Cycle, Some("recursive")),
            Recursion::Mutual(_) => (Style::Cycle, Some("mutually recursive")),
            Recursion::Possible => (Style::Plain, Some("may be recursive")),
        };
        let shape = Shape::new(format!("f{index}"), style).with(Font::Code, routine.name());
        remark.into_iter().fold(shape, |shape, remark| shape.with(Font::Note, remark))
    });
    LazyPanel { title: None, shapes: Box::new(shapes), arrows }
}

fn of_classes<'a>(table: &'a ClassTable, symbols: &'a SymbolTable) -> LazyPanel<'a> {
    let shapes = table.classes().iter().map(|class| {
        let style = if class.parent.is_none() { Style::End } else { Style::Plain };
        let shape = Shape::new(format!("c{}", class.number), style)
            .with(Font::Heading, &brief(symbols[class.symbol].name()));
        class.fields.iter().chain(&class.methods).fold(shape, |shape, &member| {
            let mark = if table.overridden(member).is_some() { "override " } else { "" };
            let line = format!("{mark}{}: {}", symbols[member].name(), symbols[member].full_type());
            shape.with(Font::Code, &brief(&line))
        })
    });
    let arrows = table
        .classes()
        .iter()
        .filter_map(|it| Some(Arrow { from: it.parent?, to: it.number, label: None }));
    LazyPanel { title: None, shapes: Box::new(shapes), arrows: arrows.collect() }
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
