//! What a picture is made of, and how much room each part takes.

use crate::diagnostic::wording::printable;

/// One tree or graph. An arrow to a shape that does not come later closes a loop.
pub(super) struct Panel {
    pub title: Option<String>,
    pub shapes: Vec<Shape>,
    pub arrows: Vec<Arrow>,
}

/// A panel whose shapes are made one at a time, since DOT may have millions.
pub(super) struct LazyPanel<'a> {
    pub title: Option<String>,
    pub shapes: Box<dyn Iterator<Item = Shape> + 'a>,
    pub arrows: Vec<Arrow>,
}

/// A box with lines of text.
#[derive(Clone, Debug)]
pub(super) struct Shape {
    pub id: String,
    pub style: Style,
    pub lines: Vec<(Font, String)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: Option<&'static str>,
}

/// Colour only repeats what a box's text says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    Plain,
    /// An entry, an exit or a leaf.
    End,
    /// In a loop, or recursive.
    Cycle,
    /// Unreachable, or only a stand-in.
    Faint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Font {
    Heading,
    Code,
    Note,
}

pub(super) type Point = (f64, f64);

/// Where a panel's parts go.
pub(super) struct Layout {
    pub size: Point,
    /// Indexed by shape: the middle of its top edge.
    pub tops: Vec<Point>,
    /// Indexed by arrow.
    pub routes: Vec<Route>,
}

pub(super) struct Route {
    /// In SVG's notation.
    pub path: String,
    /// The point of the arrowhead, and the way that it faces.
    pub head: Option<(Point, Point)>,
    pub label: Point,
}

pub(super) const PADDING: Point = (10.0, 6.0);

impl LazyPanel<'_> {
    pub fn finish(self) -> Panel {
        Panel { title: self.title, shapes: self.shapes.collect(), arrows: self.arrows }
    }
}

impl Shape {
    pub fn new(id: String, style: Style) -> Shape {
        Shape { id, style, lines: Vec::new() }
    }

    /// Adds a line, less the characters that XML or a reader could not take.
    pub fn with(mut self, font: Font, text: &str) -> Shape {
        self.lines.push((font, printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")));
        self
    }

    pub fn size(&self) -> Point {
        let width = self.lines.iter().map(|(font, text)| font.width(text)).fold(0.0, f64::max);
        let height: f64 = self.lines.iter().map(|(font, _)| font.line_height()).sum();
        (2.0 * ((width / 2.0).ceil() + PADDING.0), height + 2.0 * PADDING.1)
    }
}

impl Arrow {
    pub fn is_back(&self) -> bool {
        self.to <= self.from
    }
}

impl Style {
    /// Its class in SVG, its fill and its outline.
    pub fn style(self) -> [&'static str; 3] {
        match self {
            Style::Plain => ["plain", "#ffffff", "#44546a"],
            Style::End => ["end", "#eceff3", "#44546a"],
            Style::Cycle => ["cycle", "#e6f0fc", CYCLE],
            Style::Faint => ["faint", "#ffffff", "#8a94a3"],
        }
    }
}

/// The colour of loops.
pub(super) const CYCLE: &str = "#1f5fb4";

impl Font {
    pub fn size(self) -> f64 {
        match self {
            Font::Code => 15.0,
            Font::Heading | Font::Note => 12.0,
        }
    }

    pub fn line_height(self) -> f64 {
        self.size() + 5.0
    }

    /// Monospaced type is about 0.6 of its size wide, and East Asian characters take two places.
    pub fn width(self, text: &str) -> f64 {
        let places: usize = text.chars().map(|it| if it < '\u{2e80}' { 1 } else { 2 }).sum();
        places as f64 * self.size() * 0.605
    }
}
