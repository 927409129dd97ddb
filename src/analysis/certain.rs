//! A set of symbols with undo, for facts such as "this variable is definitely assigned".

use super::SymbolId;

/// A set of symbols that can be taken back to an earlier state.
///
/// For example, a visitor adds a symbol when it sees an assignment to it. It takes a
/// [`mark`](Self::mark) before the body of an `if`, and goes [back](Self::go_back) to that mark
/// afterwards, because the body may not run.
#[derive(Clone, Debug, Default)]
pub struct Certain {
    members: Vec<bool>,
    in_order: Vec<SymbolId>,
}

impl Certain {
    /// Whether a symbol is in the set.
    pub fn contains(&self, symbol: SymbolId) -> bool {
        self.members.get(symbol.index()) == Some(&true)
    }

    /// Adds a symbol.
    pub fn insert(&mut self, symbol: SymbolId) {
        if !self.contains(symbol) {
            self.members.resize(self.members.len().max(symbol.index() + 1), false);
            self.members[symbol.index()] = true;
            self.in_order.push(symbol);
        }
    }

    /// Stands for the set as it is now.
    pub fn mark(&self) -> usize {
        self.in_order.len()
    }

    /// Takes out all that was added since a mark.
    pub fn go_back(&mut self, mark: usize) {
        for symbol in self.in_order.drain(mark.min(self.in_order.len())..) {
            self.members[symbol.index()] = false;
        }
    }
}
