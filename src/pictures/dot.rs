//! Writes a picture in Graphviz's language.

use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};

use super::Picture;
use super::panel::{Arrow, CYCLE, Look, Shape};

/// All the panels are one graph, and each that has a title is a cluster of it.
pub(super) fn write(picture: &Picture) -> String {
    let (mut graph, mut clusters) = (DiGraph::<&Shape, &Arrow>::new(), String::new());
    for (index, panel) in picture.panels.iter().enumerate() {
        let nodes: Vec<NodeIndex> = panel.shapes.iter().map(|it| graph.add_node(it)).collect();
        for arrow in &panel.arrows {
            graph.add_edge(nodes[arrow.from], nodes[arrow.to], arrow);
        }
        if let Some(title) = &panel.title {
            let members: String = nodes.iter().map(|it| format!(" {};", it.index())).collect();
            let label = escaped(title);
            clusters +=
                &format!("    subgraph cluster_{index} {{ label=\"{label}\";{members} }}\n");
        }
    }

    let arrow = |_, edge: EdgeReference<'_, &Arrow>| arrow_attributes(edge.weight());
    let shape = |_, (_, shape): (NodeIndex, &&Shape)| shape_attributes(shape, picture);
    let bare = [Config::GraphContentOnly, Config::NodeNoLabel, Config::EdgeNoLabel];
    let content = Dot::with_attr_getters(&graph, &bare, &arrow, &shape);
    let (order, head) = if picture.is_tree { (" ordering=out", " dir=none") } else { ("", "") };
    format!(
        "digraph {{\n    graph [ fontname=monospace{order} ]\n    \
         node [ fontname=monospace shape=box style=\"rounded,filled\" fillcolor=white ]\n    \
         edge [ fontname=monospace{head} ]\n{content:?}{clusters}}}\n"
    )
}

/// `\l` ends a line that is set to the left, as a block's code is.
fn shape_attributes(shape: &Shape, picture: &Picture) -> String {
    let lines: Vec<String> = shape.lines.iter().map(|(_, text)| escaped(text)).collect();
    let label = match picture.panels[0].title {
        Some(_) => lines.join("\\l") + "\\l",
        None => lines.join("\\n"),
    };
    let look = match shape.look {
        Look::Plain => String::new(),
        Look::Faint => "style=\"rounded,dashed\" ".to_owned(),
        look => format!("fillcolor=\"{}\" ", look.style()[1]),
    };
    format!("id={} label=\"{label}\" {look}", shape.id)
}

fn arrow_attributes(arrow: &Arrow) -> String {
    let label = arrow.label.map(|label| format!("label=\"{label}\" ")).unwrap_or_default();
    if arrow.is_back() { format!("{label}style=dashed color=\"{CYCLE}\" ") } else { label }
}

/// Graphviz reads `&lt;` in a label as `<`, so `&` needs escaping too.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
