//! Finds out how each symbol is used, and what each node may do. This runs before any code is
//! emitted.

use std::collections::HashMap;

use passlab::analysis::ScopeId;
use passlab::prelude::*;

/// What running a node may do. The bodies of the functions that it defines do not count.
#[derive(Clone, Copy, Default)]
pub(super) struct Effects {
    pub assigns: bool,
    /// It may call a function, or leave by `break` or `return`.
    pub calls: bool,
}

impl Effects {
    pub fn and(self, more: Effects) -> Effects {
        Effects { assigns: self.assigns || more.assigns, calls: self.calls || more.calls }
    }

    pub fn is_any(self) -> bool {
        self.assigns || self.calls
    }
}

/// What the program does with one symbol.
#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    /// It belongs to a block, and can be seen from a function or from outside the block.
    pub outlives_block: bool,
    /// A parameter, a `var` or a definition creates it, even if an outer variable has the same
    /// name.
    pub is_declared: bool,
    /// One of its definitions is not a statement of the top level.
    pub is_nested: bool,
    // The other fields are recorded under the outermost symbol. They hold for every variable that
    // the name may refer to.
    /// Something other than a definition may store in it.
    pub is_assigned: bool,
    /// It may hold a function that cannot be assigned to.
    pub is_defined: bool,
    /// It may be given a value that has not been checked for void.
    pub may_be_void: bool,
    /// It may be given a value that has not been converted to its type.
    pub is_counter: bool,
}

pub(super) struct Usages<'a> {
    symbols: &'a SymbolTable,
    pure_nodes: &'a [&'a NodeKind],
    /// Indexed by node.
    effects: Vec<Effects>,
    /// Indexed by symbol.
    by_symbol: Vec<Usage>,
    /// Indexed by symbol.
    definitions: Vec<Vec<Function<'a>>>,
    /// By the scope of a function: the symbols that it has definitions of.
    defined_in: HashMap<ScopeId, Vec<SymbolId>>,
    /// Indexed by scope: whether it lies around the node that is being looked at.
    is_open: Vec<bool>,
    /// Whether a parameter has the name of a variable outside its function.
    pub has_outer_parameters: bool,
    pub has_captures: bool,
}

impl<'a> Usages<'a> {
    pub fn new(
        tree: &'a Tree,
        symbols: &'a SymbolTable,
        pure_nodes: &'a [&'a NodeKind],
    ) -> Usages<'a> {
        let mut usages = Usages {
            symbols,
            pure_nodes,
            effects: vec![Effects::default(); tree.node_count()],
            by_symbol: vec![Usage::default(); symbols.symbols().len()],
            definitions: vec![Vec::new(); symbols.symbols().len()],
            defined_in: HashMap::new(),
            is_open: vec![false; symbols.scopes().len()],
            has_outer_parameters: false,
            has_captures: symbols.symbols().any(|(_, it)| it.is_captured()),
        };
        for (id, _) in symbols.symbols().filter(|(_, it)| it.kind() == SymbolKind::Builtin) {
            usages.group_mut(id).is_defined = true;
        }
        usages.scan(tree.root(), tree.root(), ScopeId::GLOBAL);
        usages
    }

    pub fn effects(&self, node: Node<'_>) -> Effects {
        self.effects[node.id().index()]
    }

    pub fn effects_of_all<'t>(&self, nodes: impl IntoIterator<Item = Node<'t>>) -> Effects {
        nodes.into_iter().fold(Effects::default(), |sum, node| sum.and(self.effects(node)))
    }

    pub fn of(&self, symbol: SymbolId) -> Usage {
        self.by_symbol[symbol.index()]
    }

    /// What holds for every variable that a symbol's name can mean.
    pub fn group(&self, symbol: SymbolId) -> Usage {
        self.of(self.symbols.outermost(symbol))
    }

    /// In the order of the source.
    pub fn definitions(&self, symbol: SymbolId) -> &[Function<'a>] {
        &self.definitions[symbol.index()]
    }

    pub fn defined_in(&self, function: ScopeId) -> &[SymbolId] {
        self.defined_in.get(&function).map_or(&[], Vec::as_slice)
    }

    fn scan(&mut self, node: Node<'a>, parent: Node<'_>, frame: ScopeId) -> Effects {
        let (symbols, kind) = (self.symbols, node.kind());
        if let Some(symbol) = symbols.binding(node) {
            self.note_use(node, parent, symbol, frame);
        }
        let scope = symbols.scope_of(node);
        let inner_frame = scope.map_or(frame, |scope| self.open(scope));
        let mut effects = Effects::default();
        for child in node.children() {
            effects = effects.and(self.scan(child, node, inner_frame));
        }
        if let Some(scope) = scope {
            self.is_open[scope.index()] = false;
        }
        match kind {
            Kind::Function => effects = Effects { assigns: node.name().is_some(), calls: false },
            Kind::Assign | Kind::For | Kind::Read | Kind::VarBinding => effects.assigns = true,
            Kind::Call | Kind::MethodCall | Kind::Break | Kind::Return => effects.calls = true,
            Kind::Custom if self.pure_nodes.contains(&node.description()) => {}
            Kind::Custom => effects = Effects { assigns: true, calls: true },
            _ => {}
        }
        self.effects[node.id().index()] = effects;
        effects
    }

    /// Enters a scope, and returns the scope of the function that it belongs to.
    fn open(&mut self, scope: ScopeId) -> ScopeId {
        let (symbols, frame) = (self.symbols, self.symbols[scope].frame());
        self.is_open[scope.index()] = true;
        for outer in symbols[scope].symbols().iter().filter_map(|&it| symbols[it].outer()) {
            self.note_reach(outer, frame);
        }
        frame
    }

    fn note_use(&mut self, node: Node<'a>, parent: Node<'_>, symbol: SymbolId, frame: ScopeId) {
        self.note_reach(symbol, frame);
        let is_first = parent.child(0).is_some_and(|it| it.id() == node.id());
        let group = self.group_mut(symbol);
        match (node.kind(), parent.kind()) {
            (Kind::Function, _) => group.is_defined = true,
            (Kind::Id, Kind::Assign) => group.is_assigned |= is_first,
            (Kind::Id, Kind::For) if is_first => {
                (group.is_assigned, group.is_counter) = (true, true)
            }
            (Kind::Parameter | Kind::VarBinding | Kind::Read | Kind::Custom, _)
            | (_, Kind::Custom) => (group.is_assigned, group.may_be_void) = (true, true),
            _ => {}
        }
        let usage = &mut self.by_symbol[symbol.index()];
        usage.is_declared |=
            matches!(node.kind(), Kind::Function | Kind::Parameter | Kind::VarBinding);
        self.has_outer_parameters |=
            node.kind() == Kind::Parameter && self.symbols[symbol].outer().is_some();
        if let Some(function) = Function::of(node) {
            usage.is_nested |= parent.id() != node.tree().root().id();
            self.definitions[symbol.index()].push(function);
            self.defined_in.entry(frame).or_default().push(symbol);
        }
    }

    /// Notes that code of this function, at this point, can reach a symbol's variable.
    fn note_reach(&mut self, symbol: SymbolId, frame: ScopeId) {
        let scope = self.symbols[symbol].scope();
        let home = self.symbols[scope].frame();
        let is_inside = home == frame && self.is_open[scope.index()];
        self.by_symbol[symbol.index()].outlives_block |= home != scope && !is_inside;
    }

    fn group_mut(&mut self, symbol: SymbolId) -> &mut Usage {
        &mut self.by_symbol[self.symbols.outermost(symbol).index()]
    }
}
