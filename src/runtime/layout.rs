//! Where each variable will live, worked out once from the symbol table.
//!
//! The globals, and then the variables of each call in progress, lie in one vector, at the slots
//! that the table gave them. A captured variable has to outlive its call, so it lies in an
//! environment on the heap instead.

use crate::analysis::{ScopeId, SymbolKind, SymbolTable};
use crate::ast::{Kind, Tree};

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
    /// By symbol.
    pub places: Vec<Place>,
    /// By scope.
    pub frames: Vec<FrameSize>,
    /// By node: the slot, if the node names a plain variable of its own function. Nearly every use
    /// does, and then takes one step.
    pub shortcuts: Vec<u32>,
    /// By node: whether it is a block with variables of its own.
    pub has_variables: Vec<bool>,
}

/// Far past the end of the vector, so that one bounds check also tells that there is no shortcut.
const NO_SHORTCUT: u32 = u32::MAX / 2;

impl Layout {
    pub fn new(tree: &Tree, symbols: &SymbolTable, use_shortcuts: bool) -> Layout {
        let size = |(_, scope): (_, &crate::analysis::Scope)| FrameSize {
            slots: scope.slots() as u32,
            captured: 0,
        };
        let mut layout = Layout {
            places: Vec::with_capacity(symbols.symbols().len()),
            frames: symbols.scopes().map(size).collect(),
            shortcuts: vec![NO_SHORTCUT; tree.node_count()],
            has_variables: vec![false; tree.node_count()],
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
        if use_shortcuts {
            layout.find_shortcuts(tree, symbols);
        }
        layout
    }

    fn find_shortcuts(&mut self, tree: &Tree, symbols: &SymbolTable) {
        let mut waiting = vec![(tree.root(), Some(ScopeId::GLOBAL))];
        while let Some((node, frame)) = waiting.pop() {
            if let Some(symbol) = symbols.symbol_of(node) {
                let own = Some(symbols[symbol.scope()].frame()) == frame && !symbol.is_captured();
                let may_be_constant =
                    matches!(symbol.kind(), SymbolKind::Function | SymbolKind::Builtin);
                if own && !may_be_constant && !symbol.gives_way() {
                    self.shortcuts[node.id().index()] = symbol.slot() as u32;
                }
            }
            let inner = if node.kind() == Kind::Function { symbols.scope_of(node) } else { frame };
            waiting.extend(node.children().map(|child| (child, inner)));
        }
    }
}
