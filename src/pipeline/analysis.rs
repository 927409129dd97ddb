//! The results that one pass gives and another needs.

use std::any::{Any, TypeId};

use crate::analysis::{SymbolTable, TypeTable};
use crate::ast::{Node, Tree};
use crate::diagnostic::wording::brief;
use crate::diagnostic::{Code, Diagnostic};
use crate::languages::Language;

/// A result that one pass gives and others need. Implement it to share one of your own.
pub trait Analysis: Any {
    /// What messages call it, such as `symbol table`.
    const NAME: &'static str;

    /// Checks that it is whole, before any pass relies on it.
    fn check(&self, tree: &Tree, language: &dyn Language) -> Result<(), Diagnostic> {
        let _ = (tree, language);
        Ok(())
    }
}

/// Stands for a type of analysis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct AnalysisKey {
    id: TypeId,
    pub name: &'static str,
}

impl AnalysisKey {
    pub fn of<A: Analysis>() -> AnalysisKey {
        AnalysisKey { id: TypeId::of::<A>(), name: A::NAME }
    }
}

impl Analysis for SymbolTable {
    const NAME: &'static str = "symbol table";

    /// Every name that needs a symbol is bound to one of its own name, which it can reach.
    fn check(&self, tree: &Tree, language: &dyn Language) -> Result<(), Diagnostic> {
        super::check_symbols::check(self, tree, language.rules())
    }
}

impl Analysis for TypeTable {
    const NAME: &'static str = "type table";

    fn check(&self, tree: &Tree, _: &dyn Language) -> Result<(), Diagnostic> {
        match tree.nodes().find(|&node| self.get(node).is_none()) {
            Some(node) => Err(unvisited(node, "has no type", "record its type")),
            None => Ok(()),
        }
    }
}

pub(super) fn gap(node: Node<'_>, fault: &str) -> Diagnostic {
    let message = format!("the node `{}` {fault}", brief(&node.to_string()));
    Diagnostic::error(Code::BAD_PASS, message).at(node, format!("node {}", node.id().index()))
}

pub(super) fn unvisited(node: Node<'_>, fault: &str, duty: &str) -> Diagnostic {
    let method = node.description().method();
    gap(node, fault)
        .with_help(format!("its parent must visit it with `{method}`, and the pass must {duty}"))
}
