//! Lays out a graph: gives its rows their heights, and draws each arrow through its columns.
//!
//! An arrow goes straight while it passes a row, and bends only in the gap between two. So it never
//! runs through a box.

use super::layers::{DownEdge, Layers};
use super::panel::{Layout, Panel, Point, Route};
use super::spacing::spread;

const GAP: f64 = 30.0;
const GAP_WITH_LABELS: f64 = 54.0;
/// The radius of a loop's corners, and the straight part before an arrowhead.
const CORNER: f64 = 9.0;

pub(super) fn lay_out(panel: &Panel) -> Layout {
    let layers = Layers::new(panel);
    let router = Router::new(panel, &layers);
    let shapes = 0..panel.shapes.len();
    let edges = router.xs.iter().zip(&layers.columns).map(|(x, it)| x + it.width / 2.0);
    Layout {
        size: (edges.fold(0.0, f64::max), router.rows.last().map_or(0.0, |row| row.1)),
        tops: shapes.map(|shape| (router.xs[shape], router.row(shape).0)).collect(),
        routes: (0..panel.arrows.len()).map(|arrow| router.route(arrow)).collect(),
    }
}

struct Router<'p> {
    panel: &'p Panel,
    layers: &'p Layers,
    xs: Vec<f64>,
    /// Indexed by shape.
    heights: Vec<f64>,
    /// The top and the bottom of each row.
    rows: Vec<(f64, f64)>,
    /// Indexed by arrow: where along their edges it leaves one box, and enters the other.
    starts: Vec<f64>,
    ends: Vec<f64>,
}

impl<'p> Router<'p> {
    fn new(panel: &'p Panel, layers: &'p Layers) -> Router<'p> {
        let (xs, heights) = (spread(layers), panel.shapes.iter().map(|it| it.size().1).collect());
        let mut router =
            Router { panel, layers, xs, heights, rows: vec![], starts: vec![], ends: vec![] };
        router.rows = router.stack_rows();
        router.starts = router.ports(46.0, |it| (it.from, it.through.unwrap_or(it.to)));
        router.ends = router.ports(22.0, |it| (it.to, it.through.unwrap_or(it.from)));
        router.remove_kinks();
        router
    }

    /// A box's only arrow comes in a little off centre, if it can then be straight.
    fn remove_kinks(&mut self) {
        let mut arriving = vec![0; self.xs.len()];
        self.layers.down_edges.iter().for_each(|edge| arriving[edge.to] += 1);
        for (arrow, &DownEdge { through, to, .. }) in self.layers.down_edges.iter().enumerate() {
            let x = through.map_or(self.starts[arrow], |line| self.xs[line]);
            if arriving[to] == 1 && (x - self.xs[to]).abs() < self.layers.columns[to].width / 4.0 {
                self.ends[arrow] = x;
            }
        }
    }

    /// A gap is deeper if it holds labels, or an arrow that has far to go sideways.
    fn stack_rows(&self) -> Vec<(f64, f64)> {
        let columns = &self.layers.columns;
        let mut sizes = vec![(0.0_f64, GAP); self.layers.rows()];
        for (column, &height) in columns.iter().zip(&self.heights) {
            sizes[column.top].0 = sizes[column.top].0.max(height);
        }
        for (arrow, edge) in self.panel.arrows.iter().zip(&self.layers.down_edges) {
            let between = edge.through.unwrap_or(edge.to);
            let least = arrow.label.map_or(GAP, |_| GAP_WITH_LABELS);
            for (upper, lower, least) in [(edge.from, between, least), (between, edge.to, GAP)] {
                let sideways = ((self.xs[upper] - self.xs[lower]).abs() / 5.0).round().min(90.0);
                let gap = &mut sizes[columns[lower].top - 1].1;
                *gap = gap.max(least).max(sideways + CORNER);
            }
        }
        let mut top = 0.0;
        let rows = sizes.into_iter().map(|(height, gap)| {
            let row = (top, top + height);
            top += height + gap;
            row
        });
        rows.collect()
    }

    /// Spreads the arrows that meet one edge of a box, in the order of where their other ends lie.
    fn ports(&self, apart: f64, ends: impl Fn(&DownEdge) -> (usize, usize)) -> Vec<f64> {
        let ends: Vec<(usize, usize)> = self.layers.down_edges.iter().map(ends).collect();
        let mut arrows: Vec<usize> = (0..ends.len()).collect();
        arrows.sort_by_key(|&arrow| (ends[arrow].0, self.xs[ends[arrow].1] as i64));
        let mut ports = vec![0.0; ends.len()];
        for group in arrows.chunk_by(|&a, &b| ends[a].0 == ends[b].0) {
            let (column, count) = (ends[group[0]].0, group.len() as f64);
            let width = self.layers.columns[column].width;
            let (step, x) = (apart.min(width / count), self.xs[column]);
            // An arrow that can go straight takes the middle, if the others still fit beside it.
            let straight = group.iter().position(|&arrow| self.xs[ends[arrow].1] == x);
            let fits = |&at: &f64| at.max(count - 1.0 - at) * step < width / 2.0 - CORNER;
            let middle = straight.map(|at| at as f64).filter(fits).unwrap_or((count - 1.0) / 2.0);
            for (index, &arrow) in group.iter().enumerate() {
                ports[arrow] = (x + (index as f64 - middle) * step).round();
            }
        }
        ports
    }

    fn route(&self, index: usize) -> Route {
        let (arrow, edge) = (self.panel.arrows[index], self.layers.down_edges[index]);
        let (x, end) = (self.starts[index], self.ends[index]);
        let (top, bottom) = self.row(edge.from);
        let mut pen = Pen::at((x, top + self.heights[edge.from]));
        pen.down_to(bottom);

        let arrival = self.row(edge.to).0;
        let mut label = None;
        if let Some(line) = edge.through {
            let (top, bottom) = self.row(line);
            label = Some(pen.bend_to((self.xs[line], top)));
            pen.down_to(bottom);
        }
        let last_bend = pen.bend_to((end, arrival - CORNER));
        let head = match self.layers.loop_at[arrow.to].filter(|_| arrow.is_back()) {
            Some(cycle) => self.go_back(&mut pen, self.xs[cycle.lane], arrow.to),
            None => ((end, arrival), (0.0, 1.0)),
        };
        Route { path: pen.path, head: Some(head), label: label.unwrap_or(last_bend) }
    }

    /// Round the turn, up the lane, and into the left side of the loop's header.
    fn go_back(&self, pen: &mut Pen, lane: f64, header: usize) -> (Point, Point) {
        let ((x, y), side) = (pen.point, self.xs[header] - self.layers.columns[header].width / 2.0);
        let (low, high) =
            (y + CORNER - 3.0, self.row(header).0 + (self.heights[header] / 2.0).round());
        let toward = CORNER.copysign(lane - x);
        pen.path += &format!("Q{x} {low} {} {low}H{}", x + toward, lane - toward);
        pen.path += &format!("Q{lane} {low} {lane} {}V{}", low - CORNER, high + CORNER);
        pen.path += &format!("Q{lane} {high} {} {high}H{}", lane + CORNER, side - CORNER);
        ((side, high), (1.0, 0.0))
    }

    /// The top of a column's first row, and the bottom of its last.
    fn row(&self, column: usize) -> (f64, f64) {
        let column = self.layers.columns[column];
        (self.rows[column.top].0, self.rows[column.bottom].1)
    }
}

struct Pen {
    path: String,
    point: Point,
}

impl Pen {
    fn at(point: Point) -> Pen {
        Pen { path: format!("M{} {}", point.0, point.1), point }
    }

    fn down_to(&mut self, y: f64) {
        if y > self.point.1 {
            self.path += &format!("V{y}");
            self.point.1 = y;
        }
    }

    /// Draws an S, and gives its middle.
    fn bend_to(&mut self, (x, y): Point) -> Point {
        let (from_x, from_y) = std::mem::replace(&mut self.point, (x, y));
        let half = ((from_y + y) / 2.0).round();
        self.path += &format!("C{from_x} {half} {x} {half} {x} {y}");
        (((from_x + x) / 2.0).round(), half)
    }
}
