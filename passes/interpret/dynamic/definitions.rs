//! Finds the definition that a call refers to, in languages where functions are not values.
//!
//! In TL, each call starts with a copy of its caller's function table. We get the same effect
//! without copying. There is one table. A call records the entries that it replaces, and restores
//! them when it ends.

use passlab::languages::{Functions, Rules};
use passlab::prelude::*;

#[derive(Debug)]
pub(in super::super) struct Definitions<'a> {
    /// Indexed by symbol: its cases, in the order of the source.
    cases: Vec<Vec<Function<'a>>>,
    /// By the id of the program or a block: the functions that are defined directly in it.
    in_block: Vec<Box<[Named<'a>]>>,
    /// Indexed by symbol: the entry that is in force.
    table: Vec<Entry<'a>>,
    /// The entries to restore, each with the depth of the call that must restore it.
    replaced: Vec<(usize, SymbolId, Entry<'a>)>,
}

type Named<'a> = (SymbolId, Function<'a>);

#[derive(Clone, Copy, Debug, Default)]
struct Entry<'a> {
    function: Option<Function<'a>>,
    /// The depth of the call that made the entry.
    depth: usize,
}

impl<'a> Definitions<'a> {
    pub fn new(tree: &'a Tree, symbols: &SymbolTable, rules: &Rules) -> Definitions<'a> {
        let mut definitions = Definitions {
            cases: Vec::new(),
            in_block: Vec::new(),
            table: Vec::new(),
            replaced: Vec::new(),
        };
        if symbols.symbols().all(|(_, symbol)| symbol.arity().is_none()) {
            return definitions;
        }
        let named = |node| Function::of(node).and_then(|it| Some((symbols.binding(it)?, it)));
        if rules.functions == Functions::Cases {
            definitions.cases = vec![Vec::new(); symbols.symbols().len()];
            for (symbol, case) in tree.nodes().filter_map(named) {
                definitions.cases[symbol.index()].push(case);
            }
        } else {
            definitions.table = vec![Entry::default(); symbols.symbols().len()];
            for block in
                tree.nodes().filter(|it| matches!(it.kind(), Kind::CompilationUnit | Kind::Block))
            {
                let functions: Box<[_]> = block.children().filter_map(named).collect();
                if !functions.is_empty() {
                    definitions.in_block.resize(block.id().index(), Box::default());
                    definitions.in_block.push(functions);
                }
            }
        }
        definitions
    }

    pub fn cases(&self, symbol: SymbolId) -> &[Function<'a>] {
        self.cases.get(symbol.index()).map_or(&[], Vec::as_slice)
    }

    pub fn in_force(&self, symbol: SymbolId) -> Option<Function<'a>> {
        self.table.get(symbol.index())?.function
    }

    /// Enters a block's own functions, before its statements run.
    pub fn enter(&mut self, block: Node<'_>, depth: usize) {
        let Some(functions) = self.in_block.get(block.id().index()) else { return };
        for &(symbol, function) in functions {
            let entry = Entry { function: Some(function), depth };
            let old = std::mem::replace(&mut self.table[symbol.index()], entry);
            // A call saves an entry only once, so a loop that defines functions takes no memory.
            if old.depth != depth {
                self.replaced.push((depth, symbol, old));
            }
        }
    }

    /// Undoes what the call at this depth has entered.
    pub fn end_call(&mut self, depth: usize) {
        while let Some((_, symbol, old)) = self.replaced.pop_if(|(by, ..)| *by == depth) {
            self.table[symbol.index()] = old;
        }
    }
}
