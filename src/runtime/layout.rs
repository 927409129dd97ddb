//! Where each variable will live, worked out once from the symbol table.
//!
//! The globals, and then the variables of each call in progress, lie in one vector, at the slots
//! that the table gave them. A captured variable has to outlive its call, so it lies in an
//! environment on the heap instead.

use crate::analysis::{ScopeId, SymbolTable};
use crate::ast::Tree;

#[derive(Clone, Copy, Debug)]
pub(super) enum Home {
    /// So far above the start of the current call's variables.
    Local(u32),
    /// So far above the start of the vector.
    Global(u32),
    /// At a place in the environment of the function with this scope.
    Captured(ScopeId, u32),
}

/// A symbol's variable, and whether its name may mean another one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub home: Home,
    pub has_outer: bool,
    pub gives_way: bool,
}

/// What a call of one function needs.
#[derive(Clone, Copy, Default)]
pub(super) struct FrameSize {
    pub slots: u32,
    pub captured: u32,
}

pub(super) struct Layout {
    /// Indexed by symbol.
    pub places: Vec<Place>,
    /// Indexed by scope.
    pub frames: Vec<FrameSize>,
    /// Indexed by node: whether it is a block with variables of its own.
    pub has_variables: Vec<bool>,
    /// Indexed by node: the slot that its name tries first, and whether that is local. With no such
    /// slot it is past the end.
    pub direct: Vec<(u32, bool)>,
}

impl Layout {
    pub fn new(tree: &Tree, symbols: &SymbolTable) -> Layout {
        let size = |(_, scope): (_, &crate::analysis::Scope)| FrameSize {
            slots: scope.slots() as u32,
            captured: 0,
        };
        let mut layout = Layout {
            places: Vec::with_capacity(symbols.symbols().len()),
            frames: symbols.scopes().map(size).collect(),
            has_variables: vec![false; tree.node_count()],
            direct: Vec::new(),
        };
        for (_, symbol) in symbols.symbols() {
            let scope = &symbols[symbol.scope()];
            layout.has_variables[scope.node().index()] = true;
            let home = match scope.frame() {
                frame if symbol.is_captured() => {
                    let captured = &mut layout.frames[frame.index()].captured;
                    Home::Captured(frame, std::mem::replace(captured, *captured + 1))
                }
                ScopeId::GLOBAL => Home::Global(symbol.slot() as u32),
                _ => Home::Local(symbol.slot() as u32),
            };
            let (has_outer, gives_way) = (symbol.outer().is_some(), symbol.gives_way());
            layout.places.push(Place { home, has_outer, gives_way });
        }
        let direct = |node| match symbols.binding(node).map(|it| layout.places[it.index()]) {
            Some(Place { home: Home::Local(slot), gives_way: false, .. }) => (slot, true),
            Some(Place { home: Home::Global(slot), gives_way: false, .. }) => (slot, false),
            _ => (u32::MAX, false),
        };
        layout.direct = tree.nodes().map(direct).collect();
        layout
    }
}
