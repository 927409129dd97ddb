//! The symbol table as three lists: scopes, symbols and bindings.

use serde::{Deserialize, Serialize};

use crate::analysis::{ScopeId, SymbolId, SymbolTable};
use crate::ast::{Tree, Ty};

#[derive(Serialize)]
pub(super) struct ScopeEntry {
    id: usize,
    node: usize,
    parent: Option<usize>,
    level: usize,
}

#[derive(Serialize)]
pub(super) struct SymbolEntry<'a> {
    id: usize,
    name: &'a str,
    kind: &'a str,
    #[serde(serialize_with = "super::as_text")]
    r#type: Ty,
    node: usize,
    scope: usize,
    level: usize,
    slot: usize,
    arity: Option<usize>,
    outer: Option<usize>,
    gives_way: bool,
    captured: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a binding")]
pub(super) struct Binding {
    pub node: usize,
    pub symbol: usize,
}

pub(super) fn scopes(table: &SymbolTable) -> impl Iterator<Item = ScopeEntry> {
    table.scopes().map(|(id, scope)| ScopeEntry {
        id: id.index(),
        node: scope.node().index(),
        parent: scope.parent().map(ScopeId::index),
        level: scope.level(),
    })
}

pub(super) fn entries(table: &SymbolTable) -> impl Iterator<Item = SymbolEntry<'_>> {
    table.symbols().map(|(id, symbol)| SymbolEntry {
        id: id.index(),
        name: symbol.name(),
        kind: symbol.kind().name(),
        r#type: symbol.full_type(),
        node: symbol.declaration().index(),
        scope: symbol.scope().index(),
        level: symbol.level(),
        slot: symbol.slot(),
        arity: symbol.arity(),
        outer: symbol.outer().map(SymbolId::index),
        gives_way: symbol.gives_way(),
        captured: symbol.is_captured(),
    })
}

pub(super) fn bindings(table: &SymbolTable, tree: &Tree) -> impl Iterator<Item = Binding> {
    tree.nodes().filter(|node| node.name().is_some()).filter_map(|node| {
        Some(Binding { node: node.id().index(), symbol: table.binding(node)?.index() })
    })
}
