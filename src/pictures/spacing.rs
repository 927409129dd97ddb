//! Moves columns sideways, until each box stands among those that it is joined to.

use std::collections::BTreeSet;

use super::layers::Layers;

const ROUNDS: usize = 300;
const BESIDE_A_BOX: f64 = 28.0;
const BETWEEN_LINES: f64 = 18.0;
/// Two lines that start in one row may be the labelled ways out of one test.
const BETWEEN_LABELS: f64 = 46.0;
/// A box that is nearly in line with its neighbour is put exactly in line.
const NEARLY: f64 = 30.0;

/// Indexed by column: where its middle is. The leftmost edge is at 0.
pub(super) fn spread(layers: &Layers) -> Vec<f64> {
    let mut spacing = Spacing::new(layers);
    for _ in 0..ROUNDS {
        spacing.pull();
        spacing.separate();
    }
    spacing.straighten();
    let edges = spacing.xs.iter().zip(&layers.columns).map(|(x, it)| x.round() - it.width / 2.0);
    let left = edges.fold(f64::INFINITY, f64::min);
    spacing.xs.iter().map(|x| x.round() - left).collect()
}

struct Spacing<'l> {
    layers: &'l Layers,
    xs: Vec<f64>,
    /// Indexed by column: its neighbours in any row, each with how far apart their middles must be.
    on_left: Vec<Vec<(usize, f64)>>,
    on_right: Vec<Vec<(usize, f64)>>,
    /// Indexed by column: those that it wants to be in line with.
    above: Vec<Vec<usize>>,
    below: Vec<Vec<usize>>,
}

impl<'l> Spacing<'l> {
    fn new(layers: &'l Layers) -> Spacing<'l> {
        let count = layers.columns.len();
        let (mut on_left, mut on_right) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let mut last_in_row = vec![None; layers.rows()];
        for &right in &layers.order {
            let column = layers.columns[right];
            let rows = last_in_row[column.top..=column.bottom].iter_mut();
            let mut neighbours: Vec<usize> = rows.filter_map(|last| last.replace(right)).collect();
            neighbours.dedup();
            for left in BTreeSet::from_iter(neighbours) {
                let other = layers.columns[left];
                let distance = match other.width + column.width {
                    0.0 if other.top == column.top => BETWEEN_LABELS,
                    0.0 => BETWEEN_LINES,
                    widths => widths / 2.0 + BESIDE_A_BOX,
                };
                on_left[right].push((left, distance));
                on_right[left].push((right, distance));
            }
        }

        let (mut above, mut below) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for edge in &layers.down_edges {
            above[edge.to].push(edge.from);
            below[edge.from].push(edge.to);
            edge.through.into_iter().for_each(|line| above[line].push(edge.from));
        }
        layers.loops().for_each(|(header, cycle)| above[cycle.lane].push(header));
        Spacing { layers, xs: vec![0.0; count], on_left, on_right, above, below }
    }

    /// A box moves halfway to the middle of its neighbours. A mere line moves too, but pushes
    /// nothing. All move at once, or the picture would lean.
    fn pull(&mut self) {
        let moved = self.xs.iter().enumerate().map(|(column, &x)| {
            let sides = [&self.above[column], &self.below[column]].map(|side| self.middle(side));
            let wanted = match sides {
                [Some(above), Some(below)] => (above + below) / 2.0,
                [above, below] => above.or(below).unwrap_or(x),
            };
            let is_line = self.layers.columns[column].width == 0.0;
            (x + if is_line { self.nearest_free(column, wanted) } else { wanted }) / 2.0
        });
        self.xs = moved.collect();
    }

    /// Pushing all overlaps to the right is one solution, and to the left another. Halfway between
    /// them is a solution too, and favours neither side.
    fn separate(&mut self) {
        let (mut rightward, mut leftward) = (self.xs.clone(), self.xs.clone());
        for &column in &self.layers.order {
            rightward[column] = rightward[column].max(self.least(column, &rightward));
        }
        for &column in self.layers.order.iter().rev() {
            leftward[column] = leftward[column].min(self.most(column, &leftward));
        }
        self.xs = rightward.iter().zip(leftward).map(|(a, b)| (a + b) / 2.0).collect();
    }

    fn straighten(&mut self) {
        let mut from_the_top = self.layers.order.clone();
        from_the_top.sort_by_key(|&column| self.layers.columns[column].top);
        for column in from_the_top {
            let Some(wanted) = self.middle(&self.above[column]) else { continue };
            let is_line = self.layers.columns[column].width == 0.0;
            if is_line || (wanted - self.xs[column]).abs() < NEARLY {
                self.xs[column] = self.nearest_free(column, wanted);
            }
        }
    }

    fn middle(&self, columns: &[usize]) -> Option<f64> {
        let xs = || columns.iter().map(|&column| self.xs[column]);
        Some((xs().reduce(f64::min)? + xs().reduce(f64::max)?) / 2.0)
    }

    fn nearest_free(&self, column: usize, wanted: f64) -> f64 {
        wanted.min(self.most(column, &self.xs)).max(self.least(column, &self.xs))
    }

    fn least(&self, column: usize, xs: &[f64]) -> f64 {
        self.on_left[column].iter().map(|&(it, apart)| xs[it] + apart).fold(f64::MIN, f64::max)
    }

    fn most(&self, column: usize, xs: &[f64]) -> f64 {
        self.on_right[column].iter().map(|&(it, apart)| xs[it] - apart).fold(f64::MAX, f64::min)
    }
}
