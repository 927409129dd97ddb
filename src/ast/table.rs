//! Annotations, kept beside the tree.

use super::{Node, NodeId, Tree};

/// Something known about some of the nodes of one tree.
///
/// ```
/// use passlab::prelude::*;
///
/// let tree = Simple.parse(&Source::new("idle.simple", "skip;")).unwrap();
/// let mut remarks = NodeTable::new(&tree);
/// remarks.set(tree.root(), "the whole program");
/// assert_eq!(remarks.get(tree.root()), Some(&"the whole program"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NodeTable<T> {
    entries: Vec<Option<T>>,
}

impl<T> NodeTable<T> {
    /// A table with nothing in it yet.
    pub fn new(tree: &Tree) -> NodeTable<T> {
        NodeTable { entries: std::iter::repeat_with(|| None).take(tree.node_count()).collect() }
    }

    /// Records something about a node, in place of what was there.
    #[inline]
    pub fn set<'t>(&mut self, node: impl Into<Node<'t>>, value: T) {
        if let Some(entry) = self.entries.get_mut(node.into().id().index()) {
            *entry = Some(value);
        }
    }

    /// What is recorded about a node.
    #[inline]
    pub fn get<'t>(&self, node: impl Into<Node<'t>>) -> Option<&T> {
        self.by_id(node.into().id())
    }

    #[inline]
    pub(crate) fn by_id(&self, id: NodeId) -> Option<&T> {
        self.entries.get(id.index())?.as_ref()
    }

    /// Everything recorded, in order of id.
    pub fn iter(&self) -> impl Iterator<Item = (NodeId, &T)> {
        (0..).zip(&self.entries).filter_map(|(id, entry)| Some((NodeId(id), entry.as_ref()?)))
    }
}
