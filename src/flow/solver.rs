//! The worklist algorithm, which solves any dataflow analysis.

use super::worklist::Worklist;
use super::{BasicBlock, BlockId, Edge, FlowGraph};

/// Which way facts travel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// With control, from the entry: what has happened so far.
    Forward,
    /// Against it, from the exit: what is still to happen.
    Backward,
}

/// A dataflow analysis, for [`FlowGraph::solve`].
///
/// The solver stops when no fact changes. It always stops if two things hold. A fact can grow only
/// a finite number of times. And [`transfer`](Self::transfer) is monotone: a larger input never
/// gives a smaller output.
pub trait Dataflow {
    /// What is known at one point of the program.
    type Fact: Clone + PartialEq;

    /// Which way facts travel.
    const DIRECTION: Direction;

    /// The fact where the analysis starts: at the entry, or going backward at the exit.
    fn boundary(&self) -> Self::Fact;

    /// The fact where no path has arrived yet. Joining it to another must change nothing.
    fn bottom(&self) -> Self::Fact;

    /// Where two paths meet, adds what the other knows.
    fn join(&self, fact: &mut Self::Fact, other: &Self::Fact);

    /// Carries a fact through a block: from its top to its bottom, or backward from bottom to top.
    fn transfer(&self, block: &BasicBlock<'_>, fact: &mut Self::Fact);

    /// Whether facts travel along an edge. Say no for one that is known never to be taken.
    fn follows(&self, edge: Edge) -> bool {
        let _ = edge;
        true
    }
}

/// The facts that hold around each block.
#[derive(Clone, Debug)]
pub struct Solution<F> {
    before: Vec<F>,
    after: Vec<F>,
}

impl<F> Solution<F> {
    /// The fact at the top of a block, whichever way the analysis went.
    pub fn before(&self, block: BlockId) -> &F {
        &self.before[block.index()]
    }

    /// The fact at its bottom.
    pub fn after(&self, block: BlockId) -> &F {
        &self.after[block.index()]
    }
}

impl FlowGraph<'_> {
    /// Finds the least facts that satisfy an analysis.
    pub fn solve<A: Dataflow>(&self, analysis: &A) -> Solution<A::Fact> {
        let forward = A::DIRECTION == Direction::Forward;
        let start = if forward { self.entry() } else { self.exit() };
        let neighbours = |block, ahead: bool| -> Vec<BlockId> {
            let followed = |edge: &Edge| analysis.follows(*edge);
            match ahead == forward {
                true => self.edges_from(block).filter(followed).map(|edge| edge.to).collect(),
                false => self.edges_to(block).filter(followed).map(|edge| edge.from).collect(),
            }
        };

        let mut inputs = vec![analysis.bottom(); self.blocks().len()];
        let mut outputs = inputs.clone();
        let mut worklist = Worklist::new(self, forward);
        while let Some(block) = worklist.take() {
            let mut fact = if block == start { analysis.boundary() } else { analysis.bottom() };
            for behind in neighbours(block, false) {
                analysis.join(&mut fact, &outputs[behind.index()]);
            }
            inputs[block.index()] = fact.clone();
            analysis.transfer(&self[block], &mut fact);
            if fact != outputs[block.index()] {
                outputs[block.index()] = fact;
                neighbours(block, true).into_iter().for_each(|next| worklist.add(next));
            }
        }

        let (before, after) = if forward { (inputs, outputs) } else { (outputs, inputs) };
        Solution { before, after }
    }
}
