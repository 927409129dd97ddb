//! How a visitor moves over a tree.

use super::nodes::method_for;
use super::{Node, Visitor};
use crate::observer::{self, Event};

impl Node<'_> {
    /// Calls the visitor's method for this kind of node, as JJTree's `jjtAccept` does.
    ///
    /// # Panics
    /// In a debug build, just before a visitor that recurses for ever would overflow the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn accept<V: Visitor>(self, visitor: &mut V) -> V::Output {
        if cfg!(debug_assertions) {
            self.check_stack();
        }
        if V::OBSERVED && observer::is_watching() {
            return self.accept_observed(visitor);
        }
        method_for::<V>(self.kind())(visitor, self)
    }

    /// An overflow would end the process without a word, and this slip is a common one.
    fn check_stack(self) {
        if stacker::remaining_stack().is_some_and(|bytes| bytes < 32 << 10) {
            let advice = "a method that visits its own node never ends; `walk` visits the children";
            stacker::grow(1 << 20, || panic!("the stack is used up at `{self}`: {advice}"))
        }
    }

    #[cold]
    fn accept_observed<V: Visitor>(self, visitor: &mut V) -> V::Output {
        observer::tell(|| Event::Enter(self));
        let output = method_for::<V>(self.kind())(visitor, self);
        observer::tell(|| Event::Leave(self));
        output
    }
}

/// Visits each child of a node once, from left to right, as JJTree's `childrenAccept` does.
///
/// Act before the call to work from the top down, and after it to work from the leaves up.
/// Leave it out to skip everything below the node.
pub fn walk<'t, V: Visitor>(visitor: &mut V, node: impl Into<Node<'t>>) {
    for child in node.into().children() {
        child.accept(visitor);
    }
}
