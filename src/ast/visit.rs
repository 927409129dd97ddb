//! How a visitor moves over a tree.

use std::cell::Cell;

use super::nodes::method_for;
use super::{Node, Visitor};

/// How much stack a visit must have left.
const RESERVE: usize = 64 << 10;
/// The stack is measured again once it has moved so far.
const STRIDE: usize = 8 << 10;

/// A visitor's method is called, or returns.
#[derive(Clone, Copy)]
pub(crate) enum Visit<'t> {
    Enter(Node<'t>),
    Leave(Node<'t>),
}

thread_local! {
    /// The observer sets this while it watches.
    pub(crate) static VISIT_LISTENER: Cell<Option<fn(Visit<'_>)>> = const { Cell::new(None) };
    /// Where the stack was when it was last measured.
    static MEASURED_AT: Cell<usize> = const { Cell::new(0) };
    /// The address of the node that an extension has been asked about, or 0. It may hand the node
    /// from visitor to visitor, and all that is one visit.
    static ASKED: Cell<usize> = const { Cell::new(0) };
}

impl Node<'_> {
    /// Calls the visitor's method for this kind of node, as JJTree's `jjtAccept` does.
    ///
    /// # Panics
    /// Just before a visitor that recurses for ever would overflow the stack.
    #[inline]
    pub fn accept<V: Visitor>(self, visitor: &mut V) -> V::Output {
        self.check_stack();
        let output = match VISIT_LISTENER.get() {
            Some(listener) if V::OBSERVED => {
                self.observed(listener, false, || self.dispatch(visitor))
            }
            _ => self.dispatch(visitor),
        };
        // Without this the optimiser may turn an endless recursion into an endless loop.
        std::hint::black_box(());
        output
    }

    /// Calls the visitor's method, as part of a visit that has begun already.
    #[inline]
    pub(super) fn dispatch<V: Visitor>(self, visitor: &mut V) -> V::Output {
        method_for::<V>(self.kind())(visitor, self)
    }

    /// Does a visit in which extensions take part.
    pub(super) fn visit_extended<R>(self, is_observed: bool, visit: impl FnOnce() -> R) -> R {
        self.check_stack();
        match VISIT_LISTENER.get() {
            Some(listener) if is_observed => self.observed(listener, true, visit),
            _ => visit(),
        }
    }

    #[inline]
    fn check_stack(self) {
        let marker = 0_u8;
        let here = (&raw const marker).addr();
        if (here + STRIDE).wrapping_sub(MEASURED_AT.get()) > 2 * STRIDE {
            self.measure_stack(here);
        }
    }

    /// An overflow would end the process without a word, and this mistake is a common one.
    #[cold]
    #[inline(never)]
    fn measure_stack(self, here: usize) {
        if stacker::remaining_stack().is_some_and(|bytes| bytes < RESERVE) {
            let advice = "a method that visits its own node never ends; `walk` visits the children";
            stacker::grow(1 << 20, || panic!("the stack is used up at `{self}`: {advice}"))
        }
        MEASURED_AT.set(here);
    }

    #[cold]
    #[inline(never)]
    fn observed<R>(self, listener: fn(Visit<'_>), asks: bool, visit: impl FnOnce() -> R) -> R {
        /// Puts the outer node back, even if the visit panics.
        struct Restore(usize);

        impl Drop for Restore {
            fn drop(&mut self) {
                ASKED.set(self.0);
            }
        }

        let address = std::ptr::from_ref(self.entry).addr();
        if !asks && ASKED.get() == address {
            return visit();
        }
        let _restore = Restore(ASKED.replace(if asks { address } else { 0 }));
        listener(Visit::Enter(self));
        let output = visit();
        listener(Visit::Leave(self));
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
