//! The symbol table of a reply.

use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{Checked, Nodes, Reply, fault, fault_at, one_of};
use crate::analysis::{ScopeId, SymbolId, SymbolKind, SymbolTable};
use crate::ast::{Kind, Node, Tree};
use crate::diagnostic::wording::{brief, count};
use crate::json::symbols::Binding;
use crate::languages::Language;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a scope")]
pub(super) struct ScopeEntry {
    id: Option<usize>,
    node: usize,
    // passlab writes these, and works them out again.
    #[serde(default, rename = "parent")]
    _parent: IgnoredAny,
    #[serde(default, rename = "level")]
    _level: IgnoredAny,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a symbol")]
pub(super) struct SymbolEntry {
    id: Option<usize>,
    name: String,
    kind: Option<String>,
    r#type: String,
    node: usize,
    #[serde(default)]
    scope: usize,
    arity: Option<u32>,
    outer: Option<usize>,
    #[serde(default)]
    gives_way: bool,
    #[serde(default, rename = "level")]
    _level: IgnoredAny,
    #[serde(default, rename = "slot")]
    _slot: IgnoredAny,
    #[serde(default, rename = "captured")]
    _captured: IgnoredAny,
}

struct Rebuilder<'a> {
    nodes: &'a Nodes<'a>,
    language: &'a dyn Language,
    table: SymbolTable,
    /// Indexed by node: its parent's id, and the id just past its last descendant.
    parents: Vec<usize>,
    ends: Vec<usize>,
}

impl Reply {
    /// The symbol table. [`Context::give`](crate::pipeline::Context::give) finds any gap in it.
    pub fn symbols(
        &self,
        tree: &Tree,
        nodes: &Nodes<'_>,
        language: &dyn Language,
    ) -> Checked<SymbolTable> {
        let mut rebuilder = Rebuilder::new(tree, nodes, language);
        let around = rebuilder.open_scopes(&self.scopes)?;
        let mut entered = FxHashSet::default();
        for symbol in &self.symbols {
            let node = rebuilder.enter(symbol)?;
            let is_member = rebuilder.table.symbol_of(node).is_some_and(|it| it.kind().is_member());
            if !is_member && !entered.insert((&symbol.name, symbol.scope, symbol.arity)) {
                let name = brief(&symbol.name);
                return Err(fault_at(node, format!("enters a second `{name}` in one scope"))
                    .with_help("a name that is declared again keeps its one symbol"));
            }
        }
        self.bindings.iter().try_for_each(|binding| rebuilder.bind(binding, &around))?;
        rebuilder.table.resume(ScopeId::GLOBAL);
        Ok(rebuilder.table)
    }
}

impl<'a> Rebuilder<'a> {
    fn new(tree: &Tree, nodes: &'a Nodes<'a>, language: &'a dyn Language) -> Rebuilder<'a> {
        let (mut parents, mut ends) = (vec![0; tree.node_count()], vec![0; tree.node_count()]);
        for node in tree.nodes().rev() {
            let id = node.id().index();
            node.children().for_each(|child| parents[child.id().index()] = id);
            ends[id] = node.children().next_back().map_or(id + 1, |last| ends[last.id().index()]);
        }
        Rebuilder { nodes, language, table: SymbolTable::new(tree), parents, ends }
    }

    /// Gives, by node, the innermost scope around it.
    fn open_scopes(&mut self, scopes: &[ScopeEntry]) -> Checked<Vec<ScopeId>> {
        if scopes.first().is_some_and(|global| global.node != 0) {
            return Err(fault("the first of its `scopes` must be the program's, at node 0"));
        }
        let mut listed = vec![None; self.parents.len()];
        for (index, scope) in scopes.iter().enumerate().skip(1) {
            self.nodes.get(scope.node, "`scopes`")?;
            listed[scope.node].get_or_insert(ScopeId::new(index));
        }
        listed[0] = Some(ScopeId::GLOBAL);
        let mut around = vec![ScopeId::GLOBAL; self.parents.len()];
        for (id, &parent) in self.parents.iter().enumerate().skip(1) {
            around[id] = listed[parent].unwrap_or(around[parent]);
        }
        for (index, scope) in scopes.iter().enumerate().skip(1) {
            let node = self.nodes.all[scope.node];
            if listed[scope.node] != Some(ScopeId::new(index))
                || around[scope.node].index() >= index
            {
                return Err(fault_at(node, "opens a scope out of turn")
                    .with_help("list each scope once, and after the scope around it"));
            }
            check_id(scope.id, index, node, "scope")?;
            let is_block = node.kind() == Kind::Block && self.language.rules().block_scopes;
            if !matches!(node.kind(), Kind::Function | Kind::Custom) && !is_block {
                return Err(fault_at(node, "cannot open a scope in this language"));
            }
            self.table.resume(around[scope.node]);
            self.table.open_scope(node);
        }
        Ok(around)
    }

    /// Gives the node that declares the symbol.
    fn enter(&mut self, symbol: &SymbolEntry) -> Checked<Node<'a>> {
        let (name, index) = (&*symbol.name, self.table.symbols().len());
        let node = self.nodes.get(symbol.node, &format!("the symbol `{}`", brief(name)))?;
        check_id(symbol.id, index, node, "symbol")?;
        let kind = symbol.kind.as_deref().unwrap_or("variable");
        let kind = one_of(&SymbolKind::ALL, SymbolKind::name, kind, node, "kind of symbol")?;
        let ty = self.nodes.type_named(&symbol.r#type, node, self.language)?;
        let refuse = |why: &str| Err(fault_at(node, format!("declares `{}` {why}", brief(name))));
        let is_possible = match kind {
            SymbolKind::Builtin => self.language.rules().builtin_functions.contains(&name),
            _ => node.name() == Some(name),
        };
        if !is_possible {
            return refuse(&format!("as a {} symbol, but has no such name", kind.name()));
        } else if symbol.scope >= self.table.scopes().len() {
            return refuse(&format!("in scope {}, which does not exist", symbol.scope));
        }
        let scope = ScopeId::new(symbol.scope);
        if !self.reaches(scope, node.id().index()) {
            return refuse(&format!("in scope {}, but lies outside that", symbol.scope));
        }
        let id = match symbol.arity {
            None => self.table.restore(node, name, scope, kind, ty),
            Some(arity) if node.kind() == Kind::Function && scope == ScopeId::GLOBAL => {
                self.table.declare_function(node, name, arity as usize)
            }
            Some(_) => return refuse("with an arity, which only a global function has"),
        };
        let Some(outer) = symbol.outer else { return Ok(node) };
        let is_outer = |outer: SymbolId| {
            let (outer, opener) = (&self.table[outer], self.table[scope].node().index());
            outer.name() == name && outer.scope() != scope && self.reaches(outer.scope(), opener)
        };
        if outer >= index || !is_outer(SymbolId::new(outer)) {
            return refuse("with an `outer` that is no earlier symbol of that name, further out");
        } else if symbol.gives_way {
            self.table.give_way(id, SymbolId::new(outer));
        } else {
            self.table.fall_back(id, SymbolId::new(outer));
        }
        Ok(node)
    }

    fn bind(&mut self, binding: &Binding, around: &[ScopeId]) -> Checked<()> {
        let node = self.nodes.get(binding.node, "`bindings`")?;
        let refuse = |why: &str| {
            Err(fault_at(node, format!("is bound to symbol {}, {why}", binding.symbol)))
        };
        let symbols = self.table.symbols().len();
        if binding.symbol >= symbols {
            return refuse(&format!("but the table has {}", count(symbols, "symbol")));
        }
        let id = SymbolId::new(binding.symbol);
        let symbol = &self.table[id];
        if node.name() != Some(symbol.name()) {
            return refuse(&format!("which is called `{}`", brief(symbol.name())));
        } else if !symbol.kind().is_member() && !self.reaches(symbol.scope(), binding.node) {
            return refuse("whose scope it lies outside");
        }
        self.table.resume(around[binding.node]);
        self.table.bind(node, id);
        Ok(())
    }

    /// Whether a node is the one that opens a scope, or lies below that.
    fn reaches(&self, scope: ScopeId, node: usize) -> bool {
        let opener = self.table[scope].node().index();
        (opener..self.ends[opener]).contains(&node)
    }
}

fn check_id(id: Option<usize>, index: usize, node: Node<'_>, what: &str) -> Checked<()> {
    match id {
        Some(id) if id != index => {
            Err(fault_at(node, format!("has a {what} with the id {id} in place {index}"))
                .with_help("ids count from 0, in the order of the list"))
        }
        _ => Ok(()),
    }
}
