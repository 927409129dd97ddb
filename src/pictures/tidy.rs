//! Lays out a tree, after Reingold and Tilford. Subtrees are pushed together until their outlines
//! nearly touch, and a parent stands over the middle of its children.

use super::panel::{Layout, Panel, Point, Route};

const BETWEEN_NODES: f64 = 12.0;
const BETWEEN_LEVELS: f64 = 30.0;

/// The left and right edge of a subtree at each level, from its deepest up to its top.
#[derive(Default)]
struct Outline {
    edges: Vec<(f64, f64)>,
    /// To be added to every edge, so that a whole outline moves in one step.
    shift: f64,
}

/// The shapes must come parents first, and each one's arrows from left to right.
pub(super) fn lay_out(panel: &Panel) -> Layout {
    let sizes: Vec<Point> = panel.shapes.iter().map(|shape| shape.size()).collect();
    let mut children = vec![Vec::new(); sizes.len()];
    panel.arrows.iter().for_each(|arrow| children[arrow.from].push(arrow.to));

    // First each node's distance from its parent, from the leaves up.
    let mut xs = vec![0.0; sizes.len()];
    let mut outlines: Vec<Outline> = sizes.iter().map(|_| Outline::default()).collect();
    for (node, children) in children.iter().enumerate().rev() {
        let mut row = Outline::default();
        for &child in children {
            xs[child] = row.append(std::mem::take(&mut outlines[child]));
        }
        let middle = children.last().map_or(0.0, |&last| (xs[last] / 2.0).round());
        children.iter().for_each(|&child| xs[child] -= middle);
        row.shift -= middle;
        let half = sizes[node].0 / 2.0;
        row.edges.push((-half - row.shift, half - row.shift));
        outlines[node] = row;
    }
    let Outline { edges, shift } = &outlines[0];
    let left = edges.iter().map(|edge| edge.0 + shift).fold(0.0, f64::min);
    let right = edges.iter().map(|edge| edge.1 + shift).fold(0.0, f64::max);

    // Then its place, from the root down.
    xs[0] = -left;
    let (mut levels, mut heights) = (vec![0; sizes.len()], vec![0.0_f64; edges.len()]);
    for arrow in &panel.arrows {
        (xs[arrow.to], levels[arrow.to]) = (xs[arrow.to] + xs[arrow.from], levels[arrow.from] + 1);
    }
    levels.iter().zip(&sizes).for_each(|(&at, size)| heights[at] = heights[at].max(size.1));
    let mut ys = vec![0.0];
    heights.iter().for_each(|height| ys.push(ys[ys.len() - 1] + height + BETWEEN_LEVELS));

    let tops: Vec<Point> = xs.iter().zip(&levels).map(|(&x, &level)| (x, ys[level])).collect();
    let routes = panel.arrows.iter().map(|arrow| {
        let ((x, y), (to_x, to_y)) = (tops[arrow.from], tops[arrow.to]);
        let (bottom, fork) = (y + sizes[arrow.from].1, to_y - BETWEEN_LEVELS / 2.0);
        Route { path: format!("M{x} {bottom}V{fork}H{to_x}V{to_y}"), head: None, label: (x, y) }
    });
    Layout {
        size: (right - left, ys[edges.len()] - BETWEEN_LEVELS),
        routes: routes.collect(),
        tops,
    }
}

impl Outline {
    /// Puts a subtree on the right, as near as it fits, and says where that is. Only the levels
    /// that both have are looked at, which keeps the whole layout linear.
    fn append(&mut self, mut next: Outline) -> f64 {
        let levels = self.edges.iter().rev().zip(next.edges.iter().rev());
        let overlaps = levels.map(|(ours, theirs)| ours.1 + self.shift - theirs.0 - next.shift);
        let place = overlaps.reduce(f64::max).map_or(0.0, |overlap| overlap + BETWEEN_NODES);
        next.shift += place;
        if next.edges.len() > self.edges.len() {
            std::mem::swap(self, &mut next);
        }
        let moved = next.shift - self.shift;
        for (kept, other) in self.edges.iter_mut().rev().zip(next.edges.iter().rev()) {
            *kept = (kept.0.min(other.0 + moved), kept.1.max(other.1 + moved));
        }
        place
    }
}
