//! Finds the code that must stay even if it cannot run.
//!
//! A statically typed language finds fault with code before it runs. To fold `if (false) { n =
//! true; }` away would turn a wrong program into a right one, and the first use of an undeclared
//! name is also its declaration. The typechecker's table cannot be asked for, because `--fold
//! --run` must report no more than `--run` does.

use passlab::languages::{StaticTyping, Typing};
use passlab::prelude::*;

/// The type of each node that has no fault in it or below it. A dynamic language has no table.
pub(super) struct Faults(Option<NodeTable<Type>>);

impl Faults {
    pub fn new(tree: &Tree, symbols: &SymbolTable, language: &dyn Language) -> Faults {
        let Typing::Static(typing) = language.typing() else { return Faults(None) };
        let mut types = NodeTable::new(tree);
        // Backward, every child comes before its parent.
        for node in tree.nodes().rev() {
            if let Some(ty) = sound_type(node, &types, symbols, typing) {
                types.set(node, ty);
            }
        }
        Faults(Some(types))
    }

    /// Whether the language checks types before running. Its statements then have no values.
    pub fn is_checked(&self) -> bool {
        self.0.is_some()
    }

    /// Whether a node is known to be well typed.
    pub fn is_typed(&self, node: Node<'_>) -> bool {
        self.0.as_ref().is_some_and(|types| types.get(node).is_some())
    }

    /// Whether a diagnostic would be lost with a node.
    pub fn is_in(&self, node: Node<'_>) -> bool {
        self.is_checked() && !self.is_typed(node)
    }
}

fn sound_type(
    node: Node<'_>,
    types: &NodeTable<Type>,
    symbols: &SymbolTable,
    typing: &dyn StaticTyping,
) -> Option<Type> {
    let symbol = symbols.symbol_of(node);
    let declares =
        |it: &Symbol| it.kind() == SymbolKind::Undeclared && it.declaration() == node.id();
    if symbol.is_some_and(declares) || node.children().any(|child| types.get(child).is_none()) {
        return None;
    }
    let [first, second] = [0, 1].map(|at| node.child(at).and_then(|it| types.get(it).copied()));
    if let Some(binary) = Binary::of(node) {
        let signature = typing.signature(binary.operator());
        let fits = first == second && signature.operands.is_none_or(|it| first == Some(it));
        return fits.then_some(signature.result);
    }
    match node.kind() {
        Kind::IntConst => Some(Type::Int),
        Kind::True | Kind::False => Some(Type::Bool),
        Kind::Id => symbol.map(Symbol::ty),
        Kind::Assign => (first == second).then_some(Type::Statement),
        Kind::If | Kind::While => (first == Some(Type::Bool)).then_some(Type::Statement),
        _ => Some(Type::Statement),
    }
}
