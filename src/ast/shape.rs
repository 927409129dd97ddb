//! What a kind of node is called, what it holds, and what its children are for.

use std::fmt;

use super::{Holds, Kind};

/// The description of one kind of node, built in or declared with [`nodes!`](crate::nodes).
#[derive(Debug, PartialEq, Eq)]
pub struct NodeKind {
    pub(super) kind: Kind,
    pub(super) name: &'static str,
    pub(super) method: &'static str,
    pub(crate) holds: Holds,
    pub(super) roles: &'static [Role],
}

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
    #[doc(hidden)]
    pub const fn new(name: &'static str, arity: Arity) -> Role {
        Role { name, arity }
    }
}

impl NodeKind {
    #[doc(hidden)]
    pub const fn custom(
        name: &'static str,
        method: &'static str,
        holds: Holds,
        roles: &'static [Role],
    ) -> NodeKind {
        let (mut index, mut after_many) = (0, false);
        while index < roles.len() {
            let arity = roles[index].arity;
            assert!(
                !after_many || matches!(arity, Arity::One),
                "only a single child can follow a child that is `Many`"
            );
            after_many |= matches!(arity, Arity::Many);
            index += 1;
        }
        NodeKind { kind: Kind::Custom, name, method, holds, roles }
    }

    /// The kind's name in a dump, such as `WhileStatement`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The name of the kind's visitor method, such as `visit_while`.
    pub fn method(&self) -> &'static str {
        self.method
    }

    /// What the children of such a node are for, in order.
    pub fn roles(&self) -> &'static [Role] {
        self.roles
    }

    /// Whether a node of this kind can have so many children.
    pub(super) fn takes(&self, children: usize) -> bool {
        children >= self.count(Arity::One)
            && (children <= self.roles.len() || self.count(Arity::Many) > 0)
    }

    /// Each role, and how many of a node's children fill it. Spare children go to the first roles
    /// that can take them.
    pub(super) fn distribute(
        &self,
        children: usize,
    ) -> impl Iterator<Item = (Role, usize)> + use<> {
        let mut spare = children - self.count(Arity::One);
        self.roles.iter().map(move |&role| {
            let taken = match role.arity {
                Arity::One => return (role, 1),
                Arity::Optional => spare.min(1),
                Arity::Many => spare,
            };
            spare -= taken;
            (role, taken)
        })
    }

    fn count(&self, arity: Arity) -> usize {
        self.roles.iter().filter(|role| role.arity == arity).count()
    }
}

impl Kind {
    /// The kind's name in a dump, such as `WhileStatement`.
    pub fn name(self) -> &'static str {
        self.description().name
    }

    /// The name of the kind's [`Visitor`](super::Visitor) method, such as `visit_while`.
    pub fn method(self) -> &'static str {
        self.description().method
    }

    /// What the children of such a node are for, in order.
    pub fn roles(self) -> &'static [Role] {
        self.description().roles
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
