//! Finds the plain functions: those whose every call can be seen.
//!
//! A plain name is only ever defined as a function and called, so no call hides behind another name.
//! Inference can follow types into such a function and out again. Any other takes and gives `any`.

use passlab::languages::{Functions, Rules};
use passlab::prelude::*;

use super::constraints::{Cell, Constraints};

/// All the definitions that one name may mean, taken together.
#[derive(Clone)]
pub(super) struct Plain {
    /// The fewest arguments that a call gives it.
    pub fewest: usize,
    pub result: Cell,
    arguments: Vec<Cell>,
}

impl Plain {
    pub fn argument(&mut self, position: usize, constraints: &mut Constraints) -> Cell {
        while self.arguments.len() <= position {
            self.arguments.push(constraints.new_cell());
        }
        self.arguments[position]
    }
}

/// By symbol. Only the [outermost](SymbolTable::outermost) symbol of a name has an entry.
pub(super) fn find(
    tree: &Tree,
    symbols: &SymbolTable,
    rules: &Rules,
    constraints: &mut Constraints,
) -> Vec<Option<Plain>> {
    let index_of = |node| symbols.binding(node).map(|symbol| symbols.outermost(symbol).index());
    let mut plain = vec![None; symbols.symbols().len()];
    let mut harmless = NodeTable::new(tree);
    for node in tree.nodes() {
        if let Some((call, index)) =
            Call::of(node).and_then(|call| Some((call, index_of(call.callee())?)))
        {
            let new = || Plain {
                fewest: usize::MAX,
                result: constraints.new_cell(),
                arguments: Vec::new(),
            };
            let function = plain[index].get_or_insert_with(new);
            function.fewest = function.fewest.min(call.arguments().len());
            harmless.set(call.callee(), ());
        }
        // Where a definition is also a value, it is harmless only if that value is dropped.
        if rules.functions != Functions::GlobalValues || node.kind() == Kind::CompilationUnit {
            node.children()
                .filter_map(Function::of)
                .for_each(|function| harmless.set(function, ()));
        }
    }
    for index in
        tree.nodes().skip(1).filter(|&node| harmless.get(node).is_none()).filter_map(index_of)
    {
        plain[index] = None;
    }
    plain
}
