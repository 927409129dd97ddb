//! Writes laid-out panels as SVG. It keeps to attributes that slide programs also understand.

use super::panel::{Arrow, CYCLE, Font, Layout, PADDING, Panel, Point, Route, Shape, Style};

const MARGIN: f64 = 16.0;
const BETWEEN_PANELS: f64 = 40.0;
const TITLE_HEIGHT: f64 = 32.0;
/// A row of panels ends when it is this wide.
const ROW_WIDTH: f64 = 1600.0;
const INK: &str = "#1b2330";
const LINE: &str = "#44546a";
const FONTS: &str = "DejaVu Sans Mono, Menlo, Consolas, Liberation Mono, monospace";

pub(super) fn write(panels: impl Iterator<Item = Panel>, lay_out: fn(&Panel) -> Layout) -> String {
    let (mut body, mut x, mut y) = (String::new(), MARGIN, MARGIN);
    let (mut right, mut bottom) = (0.0_f64, 0.0_f64);
    for panel in panels {
        let (layout, title) = (lay_out(&panel), panel.title.as_deref());
        let width = layout.size.0.max(Font::Code.width(title.unwrap_or_default()).ceil());
        if x > MARGIN && x + width > ROW_WIDTH {
            (x, y) = (MARGIN, bottom + BETWEEN_PANELS);
        }
        let top = y + title.map_or(0.0, |_| TITLE_HEIGHT);
        let left = x + ((width - layout.size.0) / 2.0).round();
        body += &format!("<g class=\"panel\" transform=\"translate({left} {top})\">\n");
        if let Some(title) = title {
            // Over the entry, as far as the panel's edges allow.
            let slack = ((width - Font::Code.width(title)) / 2.0).floor();
            let off_centre = (layout.tops[0].0 - layout.size.0 / 2.0).min(slack).max(-slack);
            let (at, bold) = ((layout.size.0 / 2.0 + off_centre, -16.0), "font-weight=\"bold\"");
            body += &text("title", at, Font::Code, &format!("{CENTRED} {bold}"), title);
        }
        for (arrow, route) in panel.arrows.iter().zip(&layout.routes) {
            body += &draw_arrow(&panel, arrow, route);
        }
        for (shape, &top) in panel.shapes.iter().zip(&layout.tops) {
            body += &draw_shape(shape, top, title.is_none());
        }
        body += "</g>\n";
        (right, bottom) = (right.max(x + width), bottom.max(top + layout.size.1));
        x += width + BETWEEN_PANELS;
    }
    let (width, height) = (right + MARGIN, bottom + MARGIN);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"{FONTS}\" fill=\"{INK}\">\n\
         <rect class=\"paper\" width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n\
         {body}</svg>\n"
    )
}

const CENTRED: &str = "text-anchor=\"middle\"";

fn draw_shape(shape: &Shape, (middle, top): Point, centred: bool) -> String {
    let ((width, height), [class, fill, outline]) = (shape.size(), shape.style.style());
    let left = middle - width / 2.0;
    let dashes = if shape.style == Style::Faint { " stroke-dasharray=\"5 4\"" } else { "" };
    let mut svg = format!(
        "<g class=\"box {class}\" data-id=\"{}\">\n<rect x=\"{left}\" y=\"{top}\" \
         width=\"{width}\" height=\"{height}\" rx=\"6\" fill=\"{fill}\" stroke=\"{outline}\" \
         stroke-width=\"1.4\"{dashes}/>\n",
        shape.id
    );
    let (x, anchor) = if centred { (middle, CENTRED) } else { (left + PADDING.0, "") };
    let mut y = top + PADDING.1;
    for (font, line) in &shape.lines {
        let (class, style) = match font {
            Font::Heading => ("heading", "font-weight=\"bold\""),
            Font::Code => ("code", ""),
            Font::Note => ("note", "fill=\"#4f5b6c\""),
        };
        svg += &text(class, (x, y + font.size() + 1.0), *font, &format!("{anchor} {style}"), line);
        y += font.line_height();
    }
    svg + "</g>\n"
}

fn draw_arrow(panel: &Panel, arrow: &Arrow, route: &Route) -> String {
    let (class, colour) = if arrow.is_back() { ("arrow back", CYCLE) } else { ("arrow", LINE) };
    let mut svg = format!(
        "<g class=\"{class}\" data-from=\"{}\" data-to=\"{}\">\n\
         <path d=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.5\"/>\n",
        panel.shapes[arrow.from].id, panel.shapes[arrow.to].id, route.path
    );
    if let Some(((x, y), (dx, dy))) = route.head {
        let corner =
            |side: f64| format!("{},{}", x - 9.0 * dx + side * dy, y - 9.0 * dy + side * dx);
        let (one, other) = (corner(4.5), corner(-4.5));
        svg += &format!("<polygon points=\"{x},{y} {one} {other}\" fill=\"{colour}\"/>\n");
    }
    if let Some(label) = arrow.label {
        let ((x, y), half) = (route.label, (Font::Note.width(label) / 2.0).ceil() + 2.0);
        svg += &format!(
            "<rect class=\"paper\" x=\"{}\" y=\"{}\" width=\"{}\" height=\"14\" fill=\"#ffffff\"/>\n",
            x - half,
            y - 7.0,
            2.0 * half
        );
        svg += &text("label", (x, y + 4.0), Font::Note, CENTRED, label);
    }
    svg + "</g>\n"
}

fn text(class: &str, (x, y): Point, font: Font, attributes: &str, text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    // Without this, a run of spaces in a string would be drawn as one.
    let spaces = if text.contains("  ") { "xml:space=\"preserve\"" } else { "" };
    let more = format!("font-size=\"{}\" {attributes} {spaces}", font.size());
    let more = more.split_whitespace().collect::<Vec<_>>().join(" ");
    format!("<text class=\"{class}\" x=\"{x}\" y=\"{y}\" {more}>{text}</text>\n")
}
