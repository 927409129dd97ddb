//! The symbol table, and the binding of nodes to its symbols.

use std::num::NonZeroU32;
use std::ops::Index;

use super::changes::{TableChange, notify};
use super::names::{NameId, Names};
use super::{Scope, ScopeId, Symbol, SymbolId, SymbolKind};
use crate::ast::{self, Function, Kind, Node, NodeTable, Tree, Ty, Type};

/// What identification gives: every symbol, and which one each name in the tree means.
///
/// The table gives each symbol a slot as it enters, so nothing looks up a name at run time.
///
/// ```
/// use passlab::prelude::*;
///
/// let tree = Simple.parse(&Source::new("one.simple", "int n; write n;")).unwrap();
/// let (declaration, statement) = (tree.root().child(0).unwrap(), tree.root().child(1).unwrap());
///
/// let mut symbols = SymbolTable::new(&tree);
/// symbols.declare(declaration, "n", SymbolKind::Variable, Type::Int);
/// let n = symbols.lookup("n").unwrap();
/// symbols.bind(statement, n);
/// assert_eq!(symbols.symbol_of(statement).unwrap().ty(), Type::Int);
/// ```
#[derive(Clone, Debug)]
pub struct SymbolTable {
    symbols: Vec<Symbol>,
    scopes: Vec<Scope>,
    bindings: NodeTable<SymbolId>,
    opened: NodeTable<ScopeId>,
    current: ScopeId,
    names: Names,
}

impl SymbolTable {
    /// An empty table, with the global scope open.
    pub fn new(tree: &Tree) -> SymbolTable {
        let global = Scope {
            node: tree.root().id(),
            parent: None,
            frame: ScopeId::GLOBAL,
            level: 0,
            symbols: Vec::new(),
            slots: 0,
        };
        let mut opened = NodeTable::new(tree);
        opened.set(tree.root(), ScopeId::GLOBAL);
        SymbolTable {
            symbols: Vec::new(),
            scopes: vec![global],
            bindings: NodeTable::new(tree),
            opened,
            current: ScopeId::GLOBAL,
            names: Names::default(),
        }
    }

    /// Enters a name in the current scope, and binds the node to it. If the scope has the name
    /// already, this declaration stands in the earlier one's place.
    pub fn declare<'t>(
        &mut self,
        node: impl Into<Node<'t>>,
        name: &str,
        kind: SymbolKind,
        ty: Type,
    ) -> SymbolId {
        self.declare_typed(node, name, kind, ty.into())
    }

    /// As [`declare`](Self::declare), with a type that need not be built in.
    ///
    /// A [class, field or method](SymbolKind::is_member) always gets a new symbol, and
    /// [`lookup`](Self::lookup) does not find it. So it may share its name with a variable.
    pub fn declare_typed<'t>(
        &mut self,
        node: impl Into<Node<'t>>,
        name: &str,
        kind: SymbolKind,
        ty: Ty,
    ) -> SymbolId {
        let (node, name) = (node.into(), self.names.intern(name));
        let here = self.names.meanings(name).innermost.filter(|&id| self[id].scope == self.current);
        let id = match kind.is_member() {
            true => self.enter(node, name, self.current),
            false => here.unwrap_or_else(|| self.enter_variable(node, name)),
        };
        let symbol = &mut self.symbols[id.index()];
        (symbol.kind, symbol.ty, symbol.declaration) = (kind, ty, node.id());
        self.announce(node, id)
    }

    /// Enters a function in a language where functions are not values, and binds the node to it.
    /// Such a function is global. It may have the same name as a variable, or as a function with
    /// another number of parameters.
    pub fn declare_function<'t>(
        &mut self,
        node: impl Into<Node<'t>>,
        name: &str,
        arity: usize,
    ) -> SymbolId {
        let (node, name, arity) = (node.into(), self.names.intern(name), arity as u32);
        let id = self.names.function(name, arity).unwrap_or_else(|| {
            let id = self.enter(node, name, ScopeId::GLOBAL);
            let symbol = &mut self.symbols[id.index()];
            (symbol.kind, symbol.ty) = (SymbolKind::Function, Type::Function.into());
            symbol.arity = Some(NonZeroU32::MIN.saturating_add(arity));
            self.names.add_function(name, arity, id);
            id
        });
        self.announce(node, id)
    }

    /// Records that a node's name means a symbol.
    #[inline]
    pub fn bind<'t>(&mut self, node: impl Into<Node<'t>>, symbol: SymbolId) {
        let node = node.into();
        notify(|| TableChange::Bind(node, symbol));
        self.bindings.set(node, symbol);
        self.note_use(symbol, self.current);
    }

    /// Links `symbol` to `outer`, an earlier symbol of the same name. While the variable of
    /// `symbol` does not exist, the name refers to `outer`.
    pub fn fall_back(&mut self, symbol: SymbolId, outer: SymbolId) {
        // Pointing only backwards, a chain of candidates always ends.
        if outer < symbol {
            self.symbols[symbol.index()].outer = Some(outer);
            self.symbols[symbol.index()].outermost = self[outer].outermost;
            self.note_use(outer, self[symbol].scope);
        }
    }

    /// Like [`fall_back`](Self::fall_back), but `outer` has priority: the name refers to it
    /// whenever its variable exists.
    pub fn give_way(&mut self, symbol: SymbolId, outer: SymbolId) {
        self.fall_back(symbol, outer);
        self.symbols[symbol.index()].gives_way = true;
    }

    /// Opens the scope of a function or a block, inside the current one.
    pub fn open_scope<'t>(&mut self, node: impl Into<Node<'t>>) -> ScopeId {
        let (node, id, parent) =
            (node.into(), ScopeId::new(self.scopes.len()), &self[self.current]);
        self.scopes.push(Scope {
            node: node.id(),
            parent: Some(self.current),
            frame: if node.kind() == Kind::Function { id } else { parent.frame },
            level: parent.level + 1,
            symbols: Vec::new(),
            slots: 0,
        });
        self.opened.set(node, id);
        self.current = id;
        notify(|| TableChange::OpenScope(id, &self[id]));
        id
    }

    /// Opens a scope again, such as that of a class whose members were entered earlier. It must lie
    /// directly inside the current one.
    pub fn reopen_scope(&mut self, id: ScopeId) {
        for &symbol in self.scopes[id.index()]
            .symbols
            .iter()
            .filter(|it| !self.symbols[it.index()].kind.is_member())
        {
            self.names.meanings_mut(self.symbols[symbol.index()].name_id).innermost = Some(symbol);
        }
        self.current = id;
        notify(|| TableChange::OpenScope(id, &self[id]));
    }

    /// Goes back to the scope around the current one. The global scope stays open.
    pub fn close_scope(&mut self) {
        let scope = &self.scopes[self.current.index()];
        let Some(parent) = scope.parent else { return };
        let symbols = scope.symbols.iter().map(|id| &self.symbols[id.index()]);
        for symbol in symbols.filter(|symbol| !symbol.kind.is_member()) {
            self.names.meanings_mut(symbol.name_id).innermost = symbol.shadows;
        }
        notify(|| TableChange::CloseScope(self.current));
        self.current = parent;
    }

    /// The scope that [`declare`](Self::declare) enters names in.
    pub fn current_scope(&self) -> ScopeId {
        self.current
    }

    /// The innermost symbol of a name, in the scopes that are open.
    pub fn lookup(&self, name: &str) -> Option<SymbolId> {
        self.names.meanings(self.names.find(name)?).innermost
    }

    /// The current scope's own symbol of a name.
    pub fn lookup_here(&self, name: &str) -> Option<SymbolId> {
        self.lookup(name).filter(|&id| self[id].scope == self.current)
    }

    /// The global symbol of a name, even if an inner one hides it.
    pub fn lookup_global(&self, name: &str) -> Option<SymbolId> {
        self.names.meanings(self.names.find(name)?).global
    }

    /// A function entered by [`declare_function`](Self::declare_function).
    pub fn lookup_function(&self, name: &str, arity: usize) -> Option<SymbolId> {
        self.names.function(self.names.find(name)?, arity.try_into().ok()?)
    }

    /// The id of the symbol that a node is bound to.
    #[inline]
    pub fn binding<'t>(&self, node: impl Into<Node<'t>>) -> Option<SymbolId> {
        self.bindings.get(node).copied()
    }

    /// The symbol that a node is bound to.
    #[inline]
    pub fn symbol_of<'t>(&self, node: impl Into<Node<'t>>) -> Option<&Symbol> {
        self.symbols.get(self.binding(node)?.index())
    }

    /// For `a[i][j]`: the node `a`, and the type that its declaration gives to such an item. That
    /// is `any` unless `a` names an array.
    pub fn item_type<'t>(&self, item: ast::Index<'t>) -> (Node<'t>, Ty) {
        let inner = |ty| if let Ty::Array(&item) = ty { item } else { Ty::ANY };
        let (name, outer) = match ast::Index::of(item.collection()) {
            Some(outer) => self.item_type(outer),
            None => {
                let symbol = self.symbol_of(item.collection());
                (item.collection(), symbol.map_or(Ty::ANY, Symbol::full_type))
            }
        };
        (name, item.indices().fold(outer, |ty, _| inner(ty)))
    }

    /// A parameter of a function that has the name of an earlier one, if there is one.
    pub fn repeated_parameter<'t>(&self, function: Function<'t>) -> Option<Node<'t>> {
        // Of two parameters with one name, only the later is its symbol's declaration.
        let mut declarations = function.parameters().filter_map(|parameter| {
            Some(self.symbol_of(parameter)?.declaration).filter(|&it| it != parameter.id())
        });
        declarations.next().map(|later| function.tree().node(later))
    }

    /// The class whose scope holds a field or a method.
    pub fn class_of(&self, member: SymbolId) -> Option<SymbolId> {
        let class = *self.bindings.by_id(self[self[member].scope].node)?;
        (self[member].kind.is_member() && self[class].kind == SymbolKind::Class).then_some(class)
    }

    /// A symbol's name. That of a field or a method has its class before it: `Dog.bark`.
    pub fn full_name(&self, symbol: SymbolId) -> String {
        match self.class_of(symbol) {
            Some(class) => format!("{}.{}", self[class].name, self[symbol].name),
            None => self[symbol].name().to_owned(),
        }
    }

    /// The scope that a node opens.
    #[inline]
    pub fn scope_of<'t>(&self, node: impl Into<Node<'t>>) -> Option<ScopeId> {
        self.opened.get(node).copied()
    }

    /// The symbols that a name bound to `symbol` may mean, in the order that they are tried.
    #[inline]
    pub fn candidates(&self, symbol: SymbolId) -> impl Iterator<Item = SymbolId> {
        let (outer, gives_way) = (self[symbol].outer, self[symbol].gives_way);
        let outward = std::iter::successors(outer, |&id| self[id].outer);
        let (before, after) = if gives_way { (None, Some(symbol)) } else { (Some(symbol), None) };
        before.into_iter().chain(outward).chain(after)
    }

    /// The last of a symbol's [outer](Symbol::outer) symbols, or itself. Two names can mean one
    /// variable only if their symbols have the same outermost one.
    pub fn outermost(&self, symbol: SymbolId) -> SymbolId {
        self[symbol].outermost
    }

    /// Every symbol, in order of entry.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = (SymbolId, &Symbol)> {
        self.symbols.iter().enumerate().map(|(index, symbol)| (SymbolId::new(index), symbol))
    }

    /// Every scope, in the order that they were opened.
    pub fn scopes(&self) -> impl ExactSizeIterator<Item = (ScopeId, &Scope)> {
        self.scopes.iter().enumerate().map(|(index, scope)| (ScopeId::new(index), scope))
    }

    fn enter_variable(&mut self, node: Node<'_>, name: NameId) -> SymbolId {
        let id = self.enter(node, name, self.current);
        let meanings = self.names.meanings_mut(name);
        self.symbols[id.index()].shadows = meanings.innermost.replace(id);
        if self.current == ScopeId::GLOBAL {
            meanings.global = Some(id);
        }
        id
    }

    fn enter(&mut self, node: Node<'_>, name: NameId, scope: ScopeId) -> SymbolId {
        let (id, frame) = (SymbolId::new(self.symbols.len()), self[scope].frame);
        self.symbols.push(Symbol {
            name: self.names.text(name),
            name_id: name,
            kind: SymbolKind::Variable,
            ty: Ty::ANY,
            declaration: node.id(),
            scope,
            level: self[scope].level.try_into().unwrap_or(u16::MAX),
            slot: self[frame].slots,
            arity: None,
            outer: None,
            outermost: id,
            gives_way: false,
            captured: false,
            shadows: None,
        });
        self.scopes[frame.index()].slots += 1;
        self.scopes[scope.index()].symbols.push(id);
        id
    }

    fn announce(&mut self, node: Node<'_>, id: SymbolId) -> SymbolId {
        notify(|| TableChange::Declare(id, &self[id]));
        self.bindings.set(node, id);
        id
    }

    /// A function's variable is captured when another function uses it.
    #[inline]
    fn note_use(&mut self, symbol: SymbolId, from: ScopeId) {
        let home = self[self[symbol].scope].frame;
        if home != ScopeId::GLOBAL && home != self[from].frame {
            self.symbols[symbol.index()].captured = true;
        }
    }
}

/// For a table that arrives as lists, with every scope closed already.
#[cfg(feature = "cli")]
impl SymbolTable {
    /// Makes any scope the current one. Only global names can be looked up.
    pub(crate) fn resume(&mut self, scope: ScopeId) {
        self.current = scope;
    }

    /// Enters a name in any scope, and binds the node to it.
    pub(crate) fn restore(
        &mut self,
        node: Node<'_>,
        name: &str,
        scope: ScopeId,
        kind: SymbolKind,
        ty: Ty,
    ) -> SymbolId {
        self.current = scope;
        let name = self.names.intern(name);
        let id = match scope {
            ScopeId::GLOBAL if !kind.is_member() => self.enter_variable(node, name),
            _ => self.enter(node, name, scope),
        };
        let symbol = &mut self.symbols[id.index()];
        (symbol.kind, symbol.ty) = (kind, ty);
        self.announce(node, id)
    }
}

impl Index<SymbolId> for SymbolTable {
    type Output = Symbol;

    #[inline]
    fn index(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.index()]
    }
}

impl Index<ScopeId> for SymbolTable {
    type Output = Scope;

    #[inline]
    fn index(&self, id: ScopeId) -> &Scope {
        &self.scopes[id.index()]
    }
}
