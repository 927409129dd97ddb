//! Trees and graphs as DOT and SVG.
//!
//! A [`Picture`] is boxes and arrows. DOT leaves the layout to Graphviz. For SVG it is done here,
//! in `tidy` for a tree and in `layers` for a graph.
//!
//! ```
//! use passlab::pictures::Picture;
//! use passlab::prelude::*;
//!
//! let tree = Simple.parse(&Source::new("idle.simple", "skip;")).unwrap();
//! let picture = Picture::of_tree(&tree, None);
//! assert!(picture.svg()?.contains(r#"data-id="n1""#));
//! # Ok::<(), Diagnostic>(())
//! ```

mod dot;
mod layers;
mod panel;
mod routes;
mod spacing;
mod subjects;
mod svg;
mod tidy;

use std::io::{self, Write};
use std::ops::Range;

use panel::LazyPanel;

use crate::analysis::{ClassTable, SymbolTable, TypeTable};
use crate::ast::Tree;
use crate::diagnostic::{Code, Diagnostic};
use crate::flow::{CallGraph, FlowGraphs};
use crate::pipeline::{Context, Halt};
use crate::runtime::Format;

/// How many nodes a tree may have in SVG.
const MAX_NODES: usize = 100_000;
/// How many boxes, and how many arrows, the graphs of one picture may have in SVG.
const MAX_BOXES: usize = 5_000;

/// A tree, some flow graphs, a call graph or a class hierarchy, ready to be written out.
#[derive(Clone, Debug)]
pub struct Picture<'a>(Subject<'a>);

#[derive(Clone, Debug)]
enum Subject<'a> {
    Tree(&'a Tree, Option<&'a TypeTable>),
    /// With the places of the graphs that are drawn.
    Flow(&'a FlowGraphs<'a>, Range<usize>),
    Calls(&'a CallGraph<'a>),
    Classes(&'a ClassTable, &'a SymbolTable),
}

impl<'a> Picture<'a> {
    /// A tree, with each node's type if there are types.
    pub fn of_tree(tree: &'a Tree, types: Option<&'a TypeTable>) -> Picture<'a> {
        Picture(Subject::Tree(tree, types))
    }

    /// All the flow graphs of a program, side by side.
    pub fn of_flow_graphs(flows: &'a FlowGraphs<'a>) -> Picture<'a> {
        Picture(Subject::Flow(flows, 0..flows.graphs().len()))
    }

    /// One flow graph, by its place in [`FlowGraphs::graphs`].
    #[cfg(feature = "cli")]
    pub(crate) fn of_flow_graph(flows: &'a FlowGraphs<'a>, index: usize) -> Picture<'a> {
        Picture(Subject::Flow(flows, index..index + 1))
    }

    /// A call graph, with callers above what they call.
    pub fn of_calls(calls: &'a CallGraph<'a>) -> Picture<'a> {
        Picture(Subject::Calls(calls))
    }

    /// A class hierarchy, with each class above those that extend it.
    pub fn of_classes(classes: &'a ClassTable, symbols: &'a SymbolTable) -> Picture<'a> {
        Picture(Subject::Classes(classes, symbols))
    }

    /// Writes the picture in Graphviz's language. It has no limit.
    pub fn write_dot(&self, out: impl Write) -> io::Result<()> {
        dot::write(&self.0, out)
    }

    /// The picture laid out, as an `<svg>` element that is also a whole file. A tree of over
    /// 100,000 nodes is refused, and so are graphs of over 5,000 boxes or arrows.
    ///
    /// Each box is a `<g class="box">` whose `data-id` is `n7` for node 7, `g0b3` for block 3 of
    /// graph 0, `f2` for routine 2, or `c1` for class 1. Each arrow is a `<g class="arrow">` with
    /// `data-from` and `data-to`. There is no `id` and no style sheet, so a page can hold many
    /// pictures, and any rule of its own overrides their colours.
    pub fn svg(&self) -> Result<String, Diagnostic> {
        let (count, what, limit) = match self.0.size() {
            (boxes, _) if self.0.is_tree() => (boxes, "nodes", MAX_NODES),
            (boxes, arrows) if boxes >= arrows => (boxes, "boxes", MAX_BOXES),
            (_, arrows) => (arrows, "arrows", MAX_BOXES),
        };
        if count > limit {
            let message = format!("the picture has {count} {what}, over the limit of {limit}");
            return Err(Diagnostic::error(Code::SOURCE_LIMIT, message)
                .with_help("`--format dot` and `--format text` have no limit"));
        }
        let lay_out = if self.0.is_tree() { tidy::lay_out } else { routes::lay_out };
        Ok(svg::write(self.0.panels().map(LazyPanel::finish), lay_out))
    }

    /// Prints it for a pass: as SVG if `--format` asks for that, and otherwise as DOT.
    pub fn print(&self, cx: &Context<'_>) -> Result<(), Halt> {
        match cx.options().format {
            Format::Svg => Ok(cx.output().write_all(self.svg()?.as_bytes())?),
            _ => Ok(self.write_dot(cx.output())?),
        }
    }
}
