//! Notifies a listener of each change to a table.

use std::cell::Cell;

use super::{Scope, ScopeId, Symbol, SymbolId};
use crate::ast::{Node, Ty};

#[derive(Clone, Copy)]
pub(crate) enum TableChange<'a> {
    OpenScope(ScopeId, &'a Scope),
    CloseScope(ScopeId),
    Declare(SymbolId, &'a Symbol),
    Bind(Node<'a>, SymbolId),
    Typed(Node<'a>, Ty),
}

thread_local! {
    /// The observer sets this while it watches.
    pub(crate) static TABLE_LISTENER: Cell<Option<fn(TableChange<'_>)>> = const { Cell::new(None) };
}

#[inline]
pub(super) fn notify<'a>(change: impl FnOnce() -> TableChange<'a>) {
    if let Some(listener) = TABLE_LISTENER.get() {
        listener(change());
    }
}
