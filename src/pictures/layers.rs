//! Sorts a graph into rows and columns, so that it reads as a flowchart.
//!
//! Arrows go down, from row to row. One that skips rows gets a narrow column of its own, so that it
//! passes no box. The arrows that close a loop meet at a *turn* below the loop, and go back up
//! together in a *lane* on its left. Whatever follows the loop lies below the turn.

use super::panel::Panel;

/// Something upright that takes room in one row or several.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub top: usize,
    pub bottom: usize,
    pub width: f64,
}

/// The part of an arrow that goes down, by the columns that it touches.
#[derive(Clone, Copy)]
pub(super) struct DownEdge {
    pub from: usize,
    pub through: Option<usize>,
    /// A shape, or the turn of a loop.
    pub to: usize,
}

/// The columns of a loop.
#[derive(Clone, Copy)]
pub(super) struct Loop {
    pub turn: usize,
    pub lane: usize,
    /// The last shape that has an arrow back.
    last: usize,
}

pub(super) struct Layers {
    /// The shapes come first, under their own numbers.
    pub columns: Vec<Column>,
    /// Indexed by arrow.
    pub down_edges: Vec<DownEdge>,
    /// Indexed by shape: the loop that comes back to it.
    pub loop_at: Vec<Option<Loop>>,
    /// Every column, from left to right.
    pub order: Vec<usize>,
}

impl Layers {
    pub fn new(panel: &Panel) -> Layers {
        let columns =
            panel.shapes.iter().map(|it| Column { top: 0, bottom: 0, width: it.size().0 });
        let mut layers = Layers {
            columns: columns.collect(),
            down_edges: Vec::new(),
            loop_at: vec![None; panel.shapes.len()],
            order: Vec::new(),
        };
        for arrow in &panel.arrows {
            let to = if arrow.is_back() { layers.turn_of(arrow.to, arrow.from) } else { arrow.to };
            layers.down_edges.push(DownEdge { from: arrow.from, through: None, to });
        }
        let sequence = layers.sequence();
        layers.choose_rows(&sequence);
        layers.add_long_arrows();
        layers.choose_order(&sequence);
        layers
    }

    pub fn rows(&self) -> usize {
        self.columns.iter().map(|column| column.bottom + 1).max().unwrap_or(0)
    }

    /// Each loop, with the shape that heads it.
    pub fn loops(&self) -> impl Iterator<Item = (usize, Loop)> {
        self.loop_at.iter().enumerate().filter_map(|(header, cycle)| Some((header, (*cycle)?)))
    }

    /// Indexed by column: the arrows that leave it.
    pub fn leaving(&self) -> Vec<Vec<usize>> {
        let mut leaving = vec![Vec::new(); self.columns.len()];
        self.down_edges.iter().enumerate().for_each(|(arrow, it)| leaving[it.from].push(arrow));
        leaving
    }

    fn line(&mut self, top: usize, bottom: usize) -> usize {
        self.columns.push(Column { top, bottom, width: 0.0 });
        self.columns.len() - 1
    }

    fn turn_of(&mut self, header: usize, from: usize) -> usize {
        let cycle = self.loop_at[header].unwrap_or_else(|| Loop {
            turn: self.line(0, 0),
            lane: self.line(0, 0),
            last: from,
        });
        self.loop_at[header].insert(Loop { last: cycle.last.max(from), ..cycle }).turn
    }

    /// The shapes and turns, in an order in which every arrow goes forward.
    fn sequence(&self) -> Vec<usize> {
        let shapes = (0..self.loop_at.len()).map(|shape| ((shape, 0), shape));
        let turns =
            self.loops().map(|(header, cycle)| ((cycle.last, usize::MAX - header), cycle.turn));
        let mut all: Vec<_> = shapes.chain(turns).collect();
        all.sort();
        all.into_iter().map(|(_, column)| column).collect()
    }

    /// Each column goes as high as it can: below all that lead to it, and below each loop that they
    /// leave on the way.
    fn choose_rows(&mut self, sequence: &[usize]) {
        let mut place = vec![0; self.columns.len()];
        sequence.iter().enumerate().for_each(|(at, &column)| place[column] = at);
        let mut below = vec![Vec::new(); self.columns.len()];
        for &DownEdge { from, to, .. } in &self.down_edges {
            below[from].push(to);
            for (header, Loop { turn, last, .. }) in self.loops() {
                if (header..=last).contains(&from) && place[turn] < place[to] {
                    below[turn].push(to);
                }
            }
        }
        self.loops().for_each(|(header, cycle)| below[header].push(cycle.turn));
        for &column in sequence {
            let row = self.columns[column].top;
            self.columns[column].bottom = row;
            below[column]
                .iter()
                .for_each(|&it| self.columns[it].top = self.columns[it].top.max(row + 1));
        }
        // What nothing leads to, such as unreachable code, goes as low as it can instead.
        let mut is_led_to = vec![false; self.columns.len()];
        self.down_edges.iter().for_each(|edge| is_led_to[edge.to] = true);
        for shape in (1..self.loop_at.len()).filter(|&shape| !is_led_to[shape]) {
            let row = below[shape].iter().map(|&it| self.columns[it].top - 1).min().unwrap_or(0);
            (self.columns[shape].top, self.columns[shape].bottom) = (row, row);
        }
        for (header, cycle) in self.loops().collect::<Vec<_>>() {
            self.columns[cycle.lane].top = self.columns[header].top;
            self.columns[cycle.lane].bottom = self.columns[cycle.turn].top;
        }
    }

    fn add_long_arrows(&mut self) {
        for arrow in 0..self.down_edges.len() {
            let DownEdge { from, to, .. } = self.down_edges[arrow];
            let (first, end) = (self.columns[from].top + 1, self.columns[to].top);
            self.down_edges[arrow].through = (first < end).then(|| self.line(first, end - 1));
        }
    }

    /// Depth first from the top, `true` before `false`. But a way that stays in a loop comes before
    /// one that leaves it, which would otherwise have to cross the turn.
    fn choose_order(&mut self, sequence: &[usize]) {
        let mut leaving = self.leaving();
        let mut stays_in = vec![None; self.columns.len()];
        self.loops().for_each(|(header, cycle)| stays_in[cycle.turn] = Some(header));
        for &column in sequence.iter().rev().filter(|&&column| column < self.loop_at.len()) {
            let reached = |&arrow: &usize| stays_in[self.down_edges[arrow].to];
            leaving[column].sort_by_key(|arrow| std::cmp::Reverse(reached(arrow)));
            let innermost =
                leaving[column].iter().filter_map(reached).filter(|&it| it < column).max();
            stays_in[column] = innermost;
        }

        let mut seen = vec![false; self.columns.len()];
        let mut waiting: Vec<usize> = (0..self.loop_at.len()).rev().collect();
        while let Some(column) = waiting.pop() {
            if std::mem::replace(&mut seen[column], true) {
                continue;
            }
            self.order.extend(self.loop_at.get(column).copied().flatten().map(|cycle| cycle.lane));
            self.order.push(column);
            for &arrow in leaving[column].iter().rev() {
                waiting.push(self.down_edges[arrow].to);
                waiting.extend(self.down_edges[arrow].through);
            }
        }
    }
}
