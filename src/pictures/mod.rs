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
//! assert!(picture.dot().contains("SkipStatement"));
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

use std::io::Write;

use panel::Panel;

use crate::diagnostic::{Code, Diagnostic};
use crate::pipeline::{Context, Halt};
use crate::runtime::Format;

/// A tree, some flow graphs or a call graph, ready to be written out.
#[derive(Clone, Debug)]
pub struct Picture {
    panels: Vec<Panel>,
    is_tree: bool,
}

impl Picture {
    /// How many nodes a tree may have in SVG.
    pub const MAX_NODES: usize = 100_000;
    /// How many boxes, and how many arrows, the graphs of one picture may have in SVG.
    pub const MAX_BOXES: usize = 5_000;

    /// The picture in Graphviz's language. It has no limit.
    pub fn dot(&self) -> String {
        dot::write(self)
    }

    /// The picture laid out, as an `<svg>` element that is also a whole file. One over the limit
    /// is refused.
    ///
    /// Each box is a `<g class="box">` whose `data-id` is `n7` for node 7, `g0b3` for block 3 of
    /// graph 0, or `f2` for routine 2. Each arrow is a `<g class="arrow">` with `data-from` and
    /// `data-to`. There is no `id` and no style sheet, so a page can hold many pictures, and any
    /// rule of its own overrides their colours.
    pub fn svg(&self) -> Result<String, Diagnostic> {
        let boxes: usize = self.panels.iter().map(|panel| panel.shapes.len()).sum();
        let arrows: usize = self.panels.iter().map(|panel| panel.arrows.len()).sum();
        let (count, what, limit) = match self.is_tree {
            true => (boxes, "nodes", Picture::MAX_NODES),
            false if boxes >= arrows => (boxes, "boxes", Picture::MAX_BOXES),
            false => (arrows, "arrows", Picture::MAX_BOXES),
        };
        if count > limit {
            let message = format!("the picture has {count} {what}, over the limit of {limit}");
            return Err(Diagnostic::error(Code::SOURCE_LIMIT, message)
                .with_help("`--format dot` and `--format text` have no limit"));
        }
        let lay_out = if self.is_tree { tidy::lay_out } else { routes::lay_out };
        Ok(svg::write(self.panels.iter().map(|panel| (panel, lay_out(panel)))))
    }

    /// Prints it for a pass: as SVG if `--format` asks for that, and otherwise as DOT.
    pub fn print(&self, cx: &Context<'_>) -> Result<(), Halt> {
        let text = if cx.options().format == Format::Svg { self.svg()? } else { self.dot() };
        Ok(cx.output().write_all(text.as_bytes())?)
    }
}
