//! Writes a picture in Graphviz's language.

use std::io::{self, Write};

use super::Subject;
use super::panel::{Arrow, CYCLE, LazyPanel, Shape, Style};

/// All the panels are one graph, and each that has a title is a cluster of it.
pub(super) fn write(subject: &Subject<'_>, mut out: impl Write) -> io::Result<()> {
    let (order, head) = if subject.is_tree() { (" ordering=out", " dir=none") } else { ("", "") };
    writeln!(
        out,
        "digraph {{\n    graph [ fontname=monospace{order} ]\n    \
         node [ fontname=monospace shape=box style=\"rounded,filled\" fillcolor=white ]\n    \
         edge [ fontname=monospace{head} ]"
    )?;
    // Shapes are numbered on from one panel to the next.
    let (mut panels, mut count) = (Vec::new(), 0);
    for LazyPanel { title, shapes, arrows } in subject.panels() {
        let first = count;
        for shape in shapes {
            writeln!(out, "    {count} [ {}]", shape_attributes(&shape, title.is_some()))?;
            count += 1;
        }
        panels.push((title, first..count, arrows));
    }
    for (_, numbers, arrows) in &panels {
        for arrow in arrows {
            let (from, to) = (numbers.start + arrow.from, numbers.start + arrow.to);
            writeln!(out, "    {from} -> {to} [ {}]", arrow_attributes(arrow))?;
        }
    }
    for (index, (title, mut numbers, _)) in panels.into_iter().enumerate() {
        let Some(title) = title else { continue };
        write!(out, "    subgraph cluster_{index} {{ label=\"{}\";", escaped(&title))?;
        numbers.try_for_each(|number| write!(out, " {number};"))?;
        writeln!(out, " }}")?;
    }
    writeln!(out, "}}")
}

/// `\l` ends a line that is set to the left, as a block's code is.
fn shape_attributes(shape: &Shape, is_block: bool) -> String {
    let lines: Vec<String> = shape.lines.iter().map(|(_, text)| escaped(text)).collect();
    let label = if is_block { lines.join("\\l") + "\\l" } else { lines.join("\\n") };
    let style = match shape.style {
        Style::Plain => String::new(),
        Style::Faint => "style=\"rounded,dashed\" ".to_owned(),
        style => format!("fillcolor=\"{}\" ", style.style()[1]),
    };
    format!("id={} label=\"{label}\" {style}", shape.id)
}

fn arrow_attributes(arrow: &Arrow) -> String {
    let label = arrow.label.map(|label| format!("label=\"{label}\" ")).unwrap_or_default();
    if arrow.is_back() { format!("{label}style=dashed color=\"{CYCLE}\" ") } else { label }
}

/// Graphviz reads `&lt;` in a label as `<`, so `&` needs escaping too.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
