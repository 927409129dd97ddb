//! The blocks that the solver has still to look at. Every order gives the same answer, but some
//! orders take longer.
//!
//! Each outermost loop is swept until it settles, before what follows it. A sweep in the order of
//! the source carries a fact from a header down into all the loops inside, but only one level back
//! out. A sweep that takes each header after its body does the opposite. So the two take turns, and
//! a nest of thousands of loops needs only a few of each.

use std::ops::Range;

use super::{BlockId, FlowGraph};

pub(super) struct Worklist {
    /// Indexed by block.
    is_waiting: Vec<bool>,
    /// Two orders of the blocks, which agree outside loops.
    orders: [Vec<BlockId>; 2],
    /// The places, in either order, of each outermost loop and of each block outside all loops. The
    /// last is the one being swept.
    regions: Vec<Range<usize>>,
    /// What is left of this sweep, and which order it is in.
    sweep: Range<usize>,
    order: usize,
    has_found_any: bool,
    forward: bool,
}

impl Worklist {
    /// At first every block is waiting.
    pub fn new(graph: &FlowGraph<'_>, forward: bool) -> Worklist {
        let (mut headers_last, mut regions) = (Vec::new(), Vec::<Range<usize>>::new());
        // The loops around a block, each as its header and the last block that goes back to that.
        let mut open = Vec::new();
        for block in graph.blocks() {
            match graph.edges_to(block).map(|edge| edge.from).max() {
                Some(last) if last >= block => open.push((block, last)),
                _ => headers_last.push(block),
            }
            while let Some((header, _)) = open.pop_if(|(_, last)| *last <= block) {
                headers_last.push(header);
            }
            if open.is_empty() {
                regions.push(regions.last().map_or(0, |it| it.end)..headers_last.len());
            }
        }
        if forward {
            regions.reverse();
        }
        Worklist {
            is_waiting: vec![true; graph.blocks().len()],
            orders: [graph.blocks().collect(), headers_last],
            regions,
            sweep: 0..0,
            order: 1,
            has_found_any: true,
            forward,
        }
    }

    pub fn add(&mut self, block: BlockId) {
        self.is_waiting[block.index()] = true;
    }

    pub fn take(&mut self) -> Option<BlockId> {
        loop {
            let next = if self.forward { self.sweep.next() } else { self.sweep.next_back() };
            let Some(block) = next.map(|place| self.orders[self.order][place]) else {
                self.start_sweep()?;
                continue;
            };
            if std::mem::take(&mut self.is_waiting[block.index()]) {
                self.has_found_any = true;
                return Some(block);
            }
        }
    }

    /// A stretch has settled once a whole sweep has found no block waiting.
    fn start_sweep(&mut self) -> Option<()> {
        if std::mem::take(&mut self.has_found_any) {
            self.order = 1 - self.order;
        } else {
            self.regions.pop();
            self.order = 0;
        }
        self.sweep = self.regions.last()?.clone();
        Some(())
    }
}
