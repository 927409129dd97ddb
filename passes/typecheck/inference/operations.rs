//! The types that an operation may give, when each operand may have several types.

use passlab::languages::DynamicTyping;
use passlab::prelude::*;

use super::constraints::{Constraints, TypeSet, TypeVariable};

/// How many indices of `v[i][j]…` are followed. With more, the result is `any`, which it nearly
/// always is anyway.
pub(super) const MAX_INDICES: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Operations<'a> {
    pub typing: &'a dyn DynamicTyping,
    /// Every type that a value may have.
    pub any: TypeSet,
}

impl<'a> Operations<'a> {
    pub fn new(typing: &'a dyn DynamicTyping) -> Operations<'a> {
        Operations {
            typing,
            any: typing.value_types().iter().map(|&ty| TypeSet::from(ty)).collect(),
        }
    }

    /// The children whose types decide the type of an operation.
    pub fn operands(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
        node.children().take(match node.kind() {
            Kind::BuiltinCall | Kind::MethodCall => 1,
            _ => 1 + MAX_INDICES,
        })
    }

    /// Tries the language's rule on every combination. It is empty if all of them fail.
    pub fn result(self, constraints: &Constraints, node: Node<'_>) -> TypeSet {
        let types = |operand| constraints.get(TypeVariable::of(operand)) & self.any;
        let typing = self.typing;
        if let Some(node) = Binary::of(node) {
            let rule = |left, right| typing.binary_type(node.operator(), left, right);
            self.each_pair(types(node.left()), types(node.right()), rule)
        } else if let Some(node) = Unary::of(node) {
            self.each(types(node.operand()), |operand| typing.unary_type(node.operator(), operand))
        } else if let Some(node) = Index::of(node) {
            let rule = |collection, index| typing.index_type(collection, index);
            let step = |collection, index| self.each_pair(collection, types(index), rule);
            let followed = node.indices().take(MAX_INDICES).fold(types(node.collection()), step);
            if node.indices().len() > MAX_INDICES && followed != TypeSet::NONE {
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
    pub fn widen(self, answer: Option<Type>) -> TypeSet {
        match answer {
            Some(Type::Any) => self.any,
            Some(ty) => ty.into(),
            None => TypeSet::NONE,
        }
    }

    fn each(self, types: TypeSet, rule: impl Fn(Type) -> Option<Type>) -> TypeSet {
        types.iter().map(|ty| self.widen(rule(ty))).collect()
    }

    fn each_pair(
        self,
        left: TypeSet,
        right: TypeSet,
        rule: impl Fn(Type, Type) -> Option<Type>,
    ) -> TypeSet {
        left.iter().map(|left| self.each(right, |right| rule(left, right))).collect()
    }
}
