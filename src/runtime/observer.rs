//! Events, and the observer that receives them. The public path is `passlab::observer`.

use std::cell::RefCell;

use crate::analysis::{Scope, ScopeId, Symbol, SymbolId, TABLE_LISTENER, TableChange};
use crate::ast::{Node, Ty, Type, Visit, has_visit_listener, set_visit_listener};
use crate::diagnostic::Diagnostic;
use crate::runtime::{Closure, Value};

/// One thing that a pass did.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The pass of this name begins.
    Pass(&'a str),
    /// A visitor's method is called.
    Enter(Node<'a>),
    /// That method returns.
    Leave(Node<'a>),
    /// A diagnostic is reported.
    Report(&'a Diagnostic),

    /// The symbol table opens a scope.
    OpenScope(ScopeId, &'a Scope),
    /// The symbol table closes a scope.
    CloseScope(ScopeId),
    /// A symbol enters the table, or is declared again.
    Declare(SymbolId, &'a Symbol),
    /// A node is bound to a symbol.
    Bind(Node<'a>, SymbolId),
    /// A node gets its type.
    Typed(Node<'a>, Type),

    /// A value goes on the operand stack.
    Push(&'a Value),
    /// A value comes off the operand stack.
    Pop(&'a Value),
    /// The interpreter has finished a node and left this operand stack: one line of `--trace`.
    Step(Node<'a>, &'a [Value]),
    /// A variable gets a value.
    Store(SymbolId, &'a Value),
    /// A variable goes, with its block.
    Forget(SymbolId),
    /// A function becomes a value, which shares the variables that the innermost call can see.
    Capture(&'a Closure),
    /// The call that follows is of this function value, and so sees the variables that it captured.
    Invoke(&'a Closure),
    /// A call, the first node, enters a function, the second.
    Call(Node<'a>, Node<'a>),
    /// The innermost call ends.
    Return,
    /// The program takes a word or a line of its input.
    Input(&'a str),
    /// The program writes.
    Output(&'a str),
    /// A node's type is custom, and this is it in full. It comes in place of [`Event::Typed`].
    CustomTyped(Node<'a>, Ty),
}

type Observer = Box<dyn FnMut(Event<'_>)>;

thread_local! {
    static OBSERVER: RefCell<Option<Observer>> = const { RefCell::new(None) };
}

/// Does some work, and tells `observer` of every event on this thread meanwhile.
pub fn observe<R>(observer: impl FnMut(Event<'_>) + 'static, work: impl FnOnce() -> R) -> R {
    /// Puts the previous observer back, even if the work panics.
    struct Restore(Option<Observer>);

    impl Drop for Restore {
        fn drop(&mut self) {
            listen(self.0.is_some());
            OBSERVER.set(self.0.take());
        }
    }

    let _restore = Restore(OBSERVER.replace(Some(Box::new(observer))));
    listen(true);
    work()
}

/// The tree and the tables lie in lower layers, which know nothing of an [`Event`].
fn listen(is_on: bool) {
    set_visit_listener(is_on.then_some(|visit| {
        deliver(match visit {
            Visit::Enter(node) => Event::Enter(node),
            Visit::Leave(node) => Event::Leave(node),
        })
    }));
    TABLE_LISTENER.set(is_on.then_some(|change| {
        deliver(match change {
            TableChange::OpenScope(id, scope) => Event::OpenScope(id, scope),
            TableChange::CloseScope(id) => Event::CloseScope(id),
            TableChange::Declare(id, symbol) => Event::Declare(id, symbol),
            TableChange::Bind(node, symbol) => Event::Bind(node, symbol),
            TableChange::Typed(node, Ty::Basic(basic)) => Event::Typed(node, basic),
            TableChange::Typed(node, custom) => Event::CustomTyped(node, custom),
        })
    }));
}

/// Whether anybody is observing this thread.
#[inline]
pub(crate) fn is_watching() -> bool {
    has_visit_listener()
}

#[inline]
pub(crate) fn notify<'a>(event: impl FnOnce() -> Event<'a>) {
    if is_watching() {
        deliver(event());
    }
}

#[cold]
fn deliver(event: Event<'_>) {
    // The observer is out of its cell while it runs, so it is not told of its own doings.
    if let Some(mut observer) = OBSERVER.take() {
        observer(event);
        OBSERVER.set(Some(observer));
    }
}
