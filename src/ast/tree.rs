//! The arena that holds a program's nodes.

use super::{Kind, Node, NodeKind, Ty, Type};
use crate::source::Span;

/// A parsed program.
#[derive(Clone, Debug)]
pub struct Tree {
    /// The children of a node lie side by side, so a node needs only the place of its first.
    pub(super) arena: Vec<Entry>,
    /// Where each node is in the arena, by id.
    pub(super) places: Vec<u32>,
    /// All names and strings, end to end.
    pub(super) texts: String,
    pub(super) details: Vec<Detail>,
}

/// What does not fit in the [`Entry`] of a node with a custom kind or a custom type.
#[derive(Clone, Copy, Debug)]
pub(super) struct Detail {
    pub kind: &'static NodeKind,
    pub declared: Ty,
    pub payload: u64,
}

/// A node as it is stored.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub kind: Kind,
    pub declared: Type,
    /// How many levels deep the tree below is, this node included.
    pub height: u16,
    pub id: NodeId,
    pub first_child: u32,
    pub child_count: u32,
    /// The bits of a number, the start and end of a text, or the index of its [`Detail`].
    pub payload: u64,
    pub span: Span,
    pub focus: Span,
}

/// Names a node within its tree. Ids count from 0 in the order of a dump's lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub(super) u32);

impl NodeId {
    /// The id as a number.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Tree {
    /// How many levels deep a tree may be, so that a visitor may recurse freely.
    pub const MAX_DEPTH: usize = 10_000;

    /// The top node.
    pub fn root(&self) -> Node<'_> {
        self.node(NodeId(0))
    }

    /// The node with an id.
    ///
    /// # Panics
    /// If the id comes from another, larger tree.
    #[inline]
    pub fn node(&self, id: NodeId) -> Node<'_> {
        self.node_at(self.places[id.index()] as usize)
    }

    /// Every node in order of id: a parent, then its children from left to right.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = Node<'_>> + ExactSizeIterator {
        self.places.iter().map(|&place| self.node_at(place as usize))
    }

    /// How many nodes there are.
    pub fn node_count(&self) -> usize {
        self.places.len()
    }

    /// Whether any node has a kind or a declared type that is not built in.
    #[cfg(feature = "cli")]
    pub(crate) fn has_custom_parts(&self) -> bool {
        !self.details.is_empty()
    }

    #[inline]
    pub(super) fn node_at(&self, place: usize) -> Node<'_> {
        Node { tree: self, entry: &self.arena[place] }
    }
}

impl Entry {
    #[inline]
    pub(super) fn has_detail(self) -> bool {
        self.kind == Kind::Custom || self.declared == Type::Custom
    }

    #[inline]
    pub(super) fn detail(self, details: &[Detail]) -> Option<&Detail> {
        self.has_detail().then(|| &details[self.payload as usize])
    }

    #[inline]
    pub(super) fn payload(self, details: &[Detail]) -> u64 {
        self.detail(details).map_or(self.payload, |detail| detail.payload)
    }

    #[inline]
    pub(super) fn text<'t>(self, details: &[Detail], texts: &'t str) -> &'t str {
        let payload = self.payload(details);
        &texts[(payload >> 32) as usize..payload as u32 as usize]
    }

    #[inline]
    pub(super) fn children(self) -> std::ops::Range<usize> {
        self.first_child as usize..self.first_child as usize + self.child_count as usize
    }
}
