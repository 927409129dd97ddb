//! The types that an operation may give, when each operand may have several types.

use passlab::languages::DynamicTyping;
use passlab::prelude::*;

use super::constraints::{Cell, Constraints, Types};

/// How many indices of `v[i][j]…` are followed. With more, the result is `any`, which it nearly
/// always is anyway.
pub(super) const INDICES: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Operations<'a> {
    pub typing: &'a dyn DynamicTyping,
    /// Every type that a value may have.
    pub any: Types,
}

impl<'a> Operations<'a> {
    pub fn new(typing: &'a dyn DynamicTyping) -> Operations<'a> {
        Operations { typing, any: typing.value_types().iter().map(|&ty| Types::from(ty)).collect() }
    }

    /// The children whose types decide an operation's.
    pub fn operands(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
        node.children().take(match node.kind() {
            Kind::BuiltinCall | Kind::MethodCall => 1,
            _ => 1 + INDICES,
        })
    }

    /// Tries the language's rule on every combination. It is empty if all of them fail.
    pub fn result(self, constraints: &Constraints, node: Node<'_>) -> Types {
        let types = |operand| constraints.get(Cell::of(operand)) & self.any;
        let typing = self.typing;
        if let Some(node) = Binary::of(node) {
            let rule = |left, right| typing.binary_type(node.operator(), left, right);
            self.each_pair(types(node.left()), types(node.right()), rule)
        } else if let Some(node) = Unary::of(node) {
            self.each(types(node.operand()), |operand| typing.unary_type(node.operator(), operand))
        } else if let Some(node) = Index::of(node) {
            let rule = |collection, index| typing.index_type(collection, index);
            let step = |collection, index| self.each_pair(collection, types(index), rule);
            let followed = node.indices().take(INDICES).fold(types(node.collection()), step);
            if node.indices().len() > INDICES && followed != Types::NONE {
                self.any
            } else {
                followed
            }
        } else if let Some(node) = MethodCall::of(node) {
            let rule = |receiver| typing.method_type(receiver, node.name(), node.arguments().len());
            self.each(types(node.receiver()), rule)
        } else if let Some(node) = BuiltinCall::of(node) {
            match node.arguments().next() {
                Some(first) => {
                    self.each(types(first), |ty| typing.builtin_type(node.name(), Some(ty)))
                }
                None => self.widen(typing.builtin_type(node.name(), None)),
            }
        } else {
            self.any
        }
    }

    /// A rule's answer as a set.
    pub fn widen(self, answer: Option<Type>) -> Types {
        match answer {
            Some(Type::Any) => self.any,
            Some(ty) => ty.into(),
            None => Types::NONE,
        }
    }

    fn each(self, types: Types, rule: impl Fn(Type) -> Option<Type>) -> Types {
        types.iter().map(|ty| self.widen(rule(ty))).collect()
    }

    fn each_pair(
        self,
        left: Types,
        right: Types,
        rule: impl Fn(Type, Type) -> Option<Type>,
    ) -> Types {
        left.iter().map(|left| self.each(right, |right| rule(left, right))).collect()
    }
}
