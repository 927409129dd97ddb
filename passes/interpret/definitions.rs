//! Which definition a call means, in languages where functions are not values.
//!
//! With a function table, a call is meant to start with a copy of its caller's. Nothing is copied
//! here: there is one table, a call notes the entries that it replaces, and its end puts them back.

use passlab::languages::Functions;
use passlab::prelude::*;

pub(super) struct Definitions<'a> {
    /// By symbol: its cases, in the order of the source.
    cases: Vec<Vec<Function<'a>>>,
    /// The functions defined at the top level.
    in_program: Vec<Named<'a>>,
    /// By block: the functions defined directly in it. `None` if no block has any, as is usual.
    in_block: Option<NodeTable<Box<[Named<'a>]>>>,
    /// By symbol: the entry that is in force.
    table: Vec<Entry<'a>>,
    /// What to put back, each with the depth of the call that must do so.
    replaced: Vec<(usize, SymbolId, Entry<'a>)>,
}

type Named<'a> = (SymbolId, Function<'a>);

#[derive(Clone, Copy, Default)]
struct Entry<'a> {
    function: Option<Function<'a>>,
    /// The depth of the call that made the entry.
    depth: usize,
}

impl<'a> Definitions<'a> {
    pub fn new(tree: &'a Tree, symbols: &SymbolTable, rule: Functions) -> Definitions<'a> {
        let mut definitions = Definitions {
            cases: Vec::new(),
            in_program: Vec::new(),
            in_block: None,
            table: Vec::new(),
            replaced: Vec::new(),
        };
        if symbols.symbols().all(|(_, symbol)| symbol.arity().is_none()) {
            return definitions;
        }
        let named = |node| Function::of(node).and_then(|it| Some((symbols.binding(it)?, it)));
        if rule == Functions::Cases {
            definitions.cases = vec![Vec::new(); symbols.symbols().len()];
            for (symbol, case) in tree.nodes().filter_map(named) {
                definitions.cases[symbol.index()].push(case);
            }
        } else {
            definitions.table = vec![Entry::default(); symbols.symbols().len()];
            definitions.in_program = tree.root().children().filter_map(named).collect();
            for block in tree.nodes().filter_map(Block::of) {
                let functions: Box<[_]> = block.statements().filter_map(named).collect();
                if !functions.is_empty() {
                    let in_block = definitions.in_block.get_or_insert_with(|| NodeTable::new(tree));
                    in_block.set(block, functions);
                }
            }
        }
        definitions
    }

    #[inline]
    pub fn cases(&self, symbol: SymbolId) -> &[Function<'a>] {
        self.cases.get(symbol.index()).map_or(&[], Vec::as_slice)
    }

    #[inline]
    pub fn in_force(&self, symbol: SymbolId) -> Option<Function<'a>> {
        self.table.get(symbol.index())?.function
    }

    pub fn enter_program(&mut self) {
        for &(symbol, function) in &self.in_program {
            self.table[symbol.index()] = Entry { function: Some(function), depth: 0 };
        }
    }

    /// Enters a block's own functions, before its statements run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter_block(&mut self, block: Block<'_>, depth: usize) {
        if self.in_block.is_some() {
            self.enter_functions(block, depth);
        }
    }

    #[cold]
    fn enter_functions(&mut self, block: Block<'_>, depth: usize) {
        let Some(functions) = self.in_block.as_ref().and_then(|table| table.get(block)) else {
            return;
        };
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
    #[inline]
    pub fn end_call(&mut self, depth: usize) {
        while let Some((_, symbol, old)) = self.replaced.pop_if(|(by, ..)| *by == depth) {
            self.table[symbol.index()] = old;
        }
    }
}
