//! The type of every node.

use crate::ast::{Node, NodeTable, Tree, Type};
use crate::observer::{self, Event};

/// What a typechecker gives: a [`Type`] for each node.
///
/// ```
/// use passlab::prelude::*;
///
/// let tree = Simple.parse(&Source::new("empty.simple", "")).unwrap();
/// let mut types = TypeTable::new(&tree);
/// types.set(tree.root(), Type::Statement);
/// assert_eq!(types.get(tree.root()), Some(Type::Statement));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeTable {
    types: NodeTable<Type>,
}

impl TypeTable {
    /// A table with no types in it yet.
    pub fn new(tree: &Tree) -> TypeTable {
        TypeTable { types: NodeTable::new(tree) }
    }

    /// Records a node's type.
    #[inline]
    pub fn set<'t>(&mut self, node: impl Into<Node<'t>>, ty: Type) {
        let node = node.into();
        observer::tell(|| Event::Typed(node, ty));
        self.types.set(node, ty);
    }

    /// A node's type, once it is recorded.
    #[inline]
    pub fn get<'t>(&self, node: impl Into<Node<'t>>) -> Option<Type> {
        self.types.get(node).copied()
    }
}
