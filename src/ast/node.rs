//! One node of a tree, of any kind.

use std::fmt;

use super::attribute::Holds;
use super::tree::Entry;
use super::{Attribute, Kind, NodeId, NodeKind, Role, Tree, Ty, Type};
use crate::source::Span;

/// A node of a [`Tree`]. It is cheap to copy, and prints as its line in a dump: `Id n`.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    pub(super) tree: &'t Tree,
    pub(super) entry: &'t Entry,
}

impl<'t> Node<'t> {
    /// What sort of node it is.
    #[inline]
    pub fn kind(self) -> Kind {
        self.entry.kind
    }

    /// The description of its kind. Unlike [`kind`](Self::kind), this tells custom kinds apart.
    #[inline]
    pub fn description(self) -> &'static NodeKind {
        let detail = self.entry.detail(&self.tree.details);
        detail.map_or_else(|| self.kind().description(), |detail| detail.kind)
    }

    /// The tree that it is part of.
    pub fn tree(self) -> &'t Tree {
        self.tree
    }

    /// The key under which side tables know it.
    #[inline]
    pub fn id(self) -> NodeId {
        self.entry.id
    }

    /// Its source text, which covers that of all its children.
    #[inline]
    pub fn span(self) -> Span {
        self.entry.span
    }

    /// The part of its text that best stands for it: the name, the operator or the keyword.
    #[inline]
    pub fn focus(self) -> Span {
        self.entry.focus
    }

    /// Its children, in the order of the source.
    #[inline]
    pub fn children(self) -> Children<'t> {
        self.children_between(0, 0)
    }

    /// One child, counting from 0.
    #[inline]
    pub fn child(self, index: usize) -> Option<Node<'t>> {
        (index < self.child_count()).then(|| self.required_child(index))
    }

    /// Each role of its kind, with the children that fill it.
    pub fn roles(self) -> impl Iterator<Item = (Role, Children<'t>)> {
        let mut rest = self.children().entries;
        self.description().distribute(rest.len()).map(move |(role, count)| {
            let entries;
            (entries, rest) = rest.split_at(count);
            (role, Children { tree: self.tree, entries })
        })
    }

    /// The children that fill the role with this name.
    pub fn role(self, name: &str) -> Children<'t> {
        let found = self.roles().find(|(role, _)| role.name == name);
        found.map_or(Children { tree: self.tree, entries: &[] }, |(_, children)| children)
    }

    /// The type that it declares, or [`Ty::ANY`] if it declares none.
    #[inline]
    pub fn full_type(self) -> Ty {
        let detail = self.entry.detail(&self.tree.details);
        detail.map_or(self.entry.declared.into(), |detail| detail.declared)
    }

    /// The name it holds, if it holds one.
    #[inline]
    pub fn name(self) -> Option<&'t str> {
        match self.attribute() {
            Attribute::Name(name)
            | Attribute::Declaration(name, _)
            | Attribute::CustomDeclaration(name, _) => Some(name),
            _ => None,
        }
    }

    /// The name or constant that it holds.
    #[inline]
    pub fn attribute(self) -> Attribute<'t> {
        match self.description().holds {
            Holds::Nothing => Attribute::None,
            _ if self.entry.declared != Type::Any => {
                Attribute::declaring(self.text(), self.full_type())
            }
            Holds::OptionalName if self.text().is_empty() => Attribute::None,
            Holds::Name | Holds::OptionalName => Attribute::Name(self.text()),
            Holds::Declaration => Attribute::Declaration(self.text(), Type::Any),
            Holds::Int => Attribute::Int(self.int()),
            Holds::Digits => Attribute::Digits(self.text()),
            Holds::Number => Attribute::Number(self.number()),
            Holds::Text => Attribute::Text(self.text()),
            Holds::Reason => Attribute::Reason(self.text()),
        }
    }

    // The typed views use the rest. They know what their kind has: the builder checked it.

    #[inline]
    pub(super) fn child_count(self) -> usize {
        self.entry.child_count as usize
    }

    #[inline]
    pub(super) fn required_child(self, index: usize) -> Node<'t> {
        self.tree.node_at(self.entry.first_child as usize + index)
    }

    #[inline]
    pub(super) fn children_between(self, skip_first: u32, skip_last: u32) -> Children<'t> {
        let first = self.entry.first_child as usize + skip_first as usize;
        let count = self.entry.child_count - skip_first - skip_last;
        Children { tree: self.tree, entries: &self.tree.arena[first..first + count as usize] }
    }

    #[doc(hidden)]
    #[inline]
    pub fn text(self) -> &'t str {
        self.entry.text(&self.tree.details, &self.tree.texts)
    }

    #[doc(hidden)]
    #[inline]
    pub fn int(self) -> i32 {
        self.entry.payload(&self.tree.details) as i32
    }

    #[doc(hidden)]
    #[inline]
    pub fn number(self) -> f64 {
        f64::from_bits(self.entry.payload(&self.tree.details))
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.attribute() {
            Attribute::None => f.write_str(self.description().name()),
            attribute => write!(f, "{} {attribute}", self.description().name()),
        }
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} (node {})", self.id().index())
    }
}

impl From<Node<'_>> for Span {
    #[inline]
    fn from(node: Node<'_>) -> Span {
        node.span()
    }
}

/// Some children of a node, from left to right.
#[derive(Clone)]
pub struct Children<'t> {
    tree: &'t Tree,
    entries: &'t [Entry],
}

impl<'t> Iterator for Children<'t> {
    type Item = Node<'t>;

    #[inline]
    fn next(&mut self) -> Option<Node<'t>> {
        Some(Node { tree: self.tree, entry: self.entries.split_off_first()? })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.entries.len(), Some(self.entries.len()))
    }
}

impl DoubleEndedIterator for Children<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        Some(Node { tree: self.tree, entry: self.entries.split_off_last()? })
    }
}

impl ExactSizeIterator for Children<'_> {
    #[inline]
    fn len(&self) -> usize {
        self.entries.len()
    }
}

impl fmt::Debug for Children<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
