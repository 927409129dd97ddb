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

type Listener = fn(Visit<'_>);

thread_local! {
    static LISTENER: Cell<Option<Listener>> = const { Cell::new(None) };
    /// A visit that starts a little above this address needs no checks. With a listener it is 0.
    static CHECKED_FROM: Cell<usize> = const { Cell::new(0) };
    /// The address of the node that an extension has been asked about, or 0. It may hand the node
    /// from visitor to visitor, and all that is one visit.
    static ASKED: Cell<usize> = const { Cell::new(0) };
}

/// The observer calls this when it starts or stops watching.
pub(crate) fn set_visit_listener(listener: Option<Listener>) {
    LISTENER.set(listener);
    CHECKED_FROM.set(0);
}

#[inline]
pub(crate) fn has_visit_listener() -> bool {
    LISTENER.get().is_some()
}

/// An address near the top of the stack, which grows downwards.
#[inline]
pub(crate) fn top_of_stack() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

#[inline]
pub(super) fn needs_checks() -> bool {
    top_of_stack().wrapping_sub(CHECKED_FROM.get()) > 2 * STRIDE
}

impl Node<'_> {
    /// Calls the visitor's method for this kind of node, as JJTree's `jjtAccept` does.
    ///
    /// # Panics
    /// Just before a visitor that recurses for ever would overflow the stack.
    #[inline]
    pub fn accept<V: Visitor>(self, visitor: &mut V) -> V::Output {
        let output = match needs_checks() {
            true => self.accept_with_checks(visitor),
            false => self.dispatch(visitor),
        };
        // Without this the optimiser may turn an endless recursion into an endless loop.
        std::hint::black_box(());
        output
    }

    #[cold]
    #[inline(never)]
    fn accept_with_checks<V: Visitor>(self, visitor: &mut V) -> V::Output {
        match self.check().filter(|_| V::OBSERVED) {
            Some(listener) => self.observed(listener, false, || self.dispatch(visitor)),
            None => self.dispatch(visitor),
        }
    }

    /// Calls the visitor's method, as part of a visit that has begun already.
    #[inline]
    pub(super) fn dispatch<V: Visitor>(self, visitor: &mut V) -> V::Output {
        method_for::<V>(self.kind())(visitor, self)
    }

    /// Does a visit in which extensions take part.
    pub(super) fn visit_extended<R>(self, is_observed: bool, visit: impl FnOnce() -> R) -> R {
        match needs_checks().then(|| self.check()).flatten().filter(|_| is_observed) {
            Some(listener) => self.observed(listener, true, visit),
            None => visit(),
        }
    }

    /// Checks the depth of the stack, and gives the listener if there is one. Endless recursion is
    /// a common mistake in a visitor, and an overflow would end the process with no message.
    fn check(self) -> Option<Listener> {
        if stacker::remaining_stack().is_some_and(|bytes| bytes < RESERVE) {
            let advice = "a method that visits its own node never ends; `walk` visits the children";
            stacker::grow(1 << 20, || panic!("the stack is used up at `{self}`: {advice}"))
        }
        let listener = LISTENER.get();
        CHECKED_FROM.set(if listener.is_some() {
            0
        } else {
            top_of_stack().saturating_sub(STRIDE)
        });
        listener
    }

    #[cold]
    #[inline(never)]
    fn observed<R>(self, listener: Listener, asks: bool, visit: impl FnOnce() -> R) -> R {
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
