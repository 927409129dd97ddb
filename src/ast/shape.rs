//! How many children a kind of node has, and what they are called.

use super::Kind;

/// One named part of a node, such as the `condition` of a `while`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Role {
    /// The name of the view's method that gives it.
    pub name: &'static str,
    /// How many children fill it.
    pub arity: Arity,
}

/// How many children fill a [`Role`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    /// Exactly one.
    One,
    /// None or one.
    Optional,
    /// Any number.
    Many,
}

impl Role {
    pub(super) const fn new(name: &'static str, arity: Arity) -> Role {
        Role { name, arity }
    }
}

impl Kind {
    /// Whether a node of this kind can have so many children.
    pub(super) fn takes(self, children: usize) -> bool {
        let roles = self.roles();
        let with = |arity| roles.iter().filter(|role| role.arity == arity).count();
        children >= with(Arity::One) && (children <= roles.len() || with(Arity::Many) > 0)
    }
}

impl std::fmt::Display for Kind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}
