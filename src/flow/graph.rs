//! The flow graph of one function, or of the program.

use std::ops::Index;

use petgraph::Direction::{Incoming, Outgoing};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

use super::{BasicBlock, BlockId, VariableSet};
use crate::ast::{Kind, Node};

/// Basic blocks, and the ways that control can pass between them. Index it with a [`BlockId`].
#[derive(Clone, Debug)]
pub struct FlowGraph<'a> {
    pub(super) owner: Node<'a>,
    pub(super) graph: DiGraph<BasicBlock<'a>, Jump>,
    pub(super) shared: VariableSet,
}

/// A way from one block to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// The block that it leaves.
    pub from: BlockId,
    /// The block that it enters.
    pub to: BlockId,
    /// When it is taken.
    pub jump: Jump,
}

/// When an [`Edge`] is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Jump {
    /// Whenever the block ends.
    Always,
    /// When the block's test holds.
    True,
    /// When it does not.
    False,
    /// By `break`.
    Break,
    /// By `return`.
    Return,
}

impl Jump {
    /// The word on the edge. [`Jump::Always`] has none.
    pub fn label(self) -> Option<&'static str> {
        match self {
            Jump::Always => None,
            Jump::True => Some("true"),
            Jump::False => Some("false"),
            Jump::Break => Some("break"),
            Jump::Return => Some("return"),
        }
    }
}

impl<'a> FlowGraph<'a> {
    /// The root of the tree, or the function. Of a function defined by cases, the first case.
    pub fn owner(&self) -> Node<'a> {
        self.owner
    }

    /// Whether it is a function's graph, and not the program's.
    pub fn is_function(&self) -> bool {
        self.owner.kind() == Kind::Function
    }

    /// Where control comes in. It has no steps, and writes the parameters.
    pub fn entry(&self) -> BlockId {
        BlockId(0)
    }

    /// Where control goes out. It is empty.
    pub fn exit(&self) -> BlockId {
        BlockId(self.graph.node_count() as u32 - 1)
    }

    /// Every block, in order.
    pub fn blocks(&self) -> impl DoubleEndedIterator<Item = BlockId> + ExactSizeIterator + use<> {
        (0..self.graph.node_count() as u32).map(BlockId)
    }

    /// The edges that leave a block: `true` before `false`.
    pub fn edges_from(&self, block: BlockId) -> impl Iterator<Item = Edge> {
        let mut edges = self.edges(block, Outgoing);
        let mut both = [edges.next(), edges.next()];
        both.sort_by_key(|edge| edge.map(|edge| edge.jump));
        both.into_iter().flatten()
    }

    /// The edges that enter a block.
    pub fn edges_to(&self, block: BlockId) -> impl Iterator<Item = Edge> {
        self.edges(block, Incoming)
    }

    /// The [shared](super::Variable::is_shared) variables that it reads or writes.
    pub fn shared(&self) -> &VariableSet {
        &self.shared
    }

    fn edges(&self, block: BlockId, way: petgraph::Direction) -> impl Iterator<Item = Edge> {
        let id = |index: NodeIndex| BlockId(index.index() as u32);
        (self.graph.edges_directed(block.0.into(), way)).map(move |it| Edge {
            from: id(it.source()),
            to: id(it.target()),
            jump: *it.weight(),
        })
    }
}

impl<'a> Index<BlockId> for FlowGraph<'a> {
    type Output = BasicBlock<'a>;

    fn index(&self, block: BlockId) -> &BasicBlock<'a> {
        &self.graph[NodeIndex::new(block.index())]
    }
}
