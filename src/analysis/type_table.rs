//! The type of every node.

use rustc_hash::FxHashMap;

use super::changes::{TableChange, notify};
use crate::ast::{Node, NodeId, NodeTable, Tree, Ty, Type};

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
    /// The types that are [`Type::Custom`] above.
    custom: FxHashMap<NodeId, Ty>,
}

impl TypeTable {
    /// A table with no types in it yet.
    pub fn new(tree: &Tree) -> TypeTable {
        TypeTable { types: NodeTable::new(tree), custom: FxHashMap::default() }
    }

    /// Records a node's type.
    #[inline]
    pub fn set<'t>(&mut self, node: impl Into<Node<'t>>, ty: Type) {
        self.set_full_type(node, ty.into());
    }

    /// Records a node's type, which need not be built in.
    #[inline]
    pub fn set_full_type<'t>(&mut self, node: impl Into<Node<'t>>, ty: Ty) {
        let node = node.into();
        notify(|| TableChange::Typed(node, ty));
        self.types.set(node, ty.basic());
        if ty.basic() == Type::Custom {
            self.custom.insert(node.id(), ty);
        }
    }

    /// A node's type in full, once it is recorded.
    pub fn full_type<'t>(&self, node: impl Into<Node<'t>>) -> Option<Ty> {
        let node = node.into();
        match self.get(node)? {
            Type::Custom => self.custom.get(&node.id()).copied(),
            basic => Some(basic.into()),
        }
    }

    /// A node's type, once it is recorded.
    #[inline]
    pub fn get<'t>(&self, node: impl Into<Node<'t>>) -> Option<Type> {
        self.types.get(node).copied()
    }
}
