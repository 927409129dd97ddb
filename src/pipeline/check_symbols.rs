//! Checks a symbol table before any pass relies on it.
//!
//! A gap in a student's table would otherwise show up much later, as an error in the program.

use rustc_hash::{FxHashMap, FxHashSet};

use super::analysis::{gap, unvisited};
use crate::analysis::{ScopeId, Symbol, SymbolKind, SymbolTable};
use crate::ast::*;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::{brief, count};
use crate::languages::{Creation, Functions, Reach, Rules};
use crate::runtime::with_large_stack;

type Checked = Result<(), Diagnostic>;

pub(super) fn check(table: &SymbolTable, tree: &Tree, rules: &Rules) -> Checked {
    let mut checker =
        Checker { table, rules, functions: vec![ScopeId::GLOBAL], unbound: Vec::new() };
    with_large_stack(|| tree.root().accept(&mut checker))?;
    match checker.unbound.is_empty() {
        true => Ok(()),
        false => check_unbound(table, tree, rules, &checker.unbound),
    }
}

struct Checker<'a> {
    table: &'a SymbolTable,
    rules: &'a Rules,
    /// The scopes of the functions around the node that is being visited.
    functions: Vec<ScopeId>,
    /// The uses with no symbol. A callee comes with its number of arguments.
    unbound: Vec<(NodeId, Option<usize>)>,
}

impl Visitor for Checker<'_> {
    type Output = Checked;
    const OBSERVED: bool = false;

    fn visit_node(&mut self, node: Node<'_>) -> Checked {
        if matches!(node.kind(), Kind::Read | Kind::Parameter | Kind::VarBinding) {
            self.require(node)?;
        }
        self.check_all(node.children())
    }

    fn visit_var_declaration(&mut self, node: VarDeclaration<'_>) -> Checked {
        self.require(*node)
    }

    /// Without declarations, a name that nothing defines is an error only when it is reached.
    fn visit_id(&mut self, node: Id<'_>) -> Checked {
        self.refer(*node, None)
    }

    fn visit_write(&mut self, node: Write<'_>) -> Checked {
        self.refer(*node, None)
    }

    fn visit_assign(&mut self, node: Assign<'_>) -> Checked {
        match node.target().kind() {
            Kind::Id => self.require(node.target()).and_then(|()| node.value().accept(self)),
            _ => self.check_all(node.children()),
        }
    }

    fn visit_for(&mut self, node: For<'_>) -> Checked {
        self.require(node.counter())?;
        self.check_all(node.children().skip(1))
    }

    fn visit_function(&mut self, node: Function<'_>) -> Checked {
        if node.name().is_some() {
            self.require(*node)?;
            self.check_arity(*node, node.parameters().len())?;
        }
        let Some(scope) = self.table.scope_of(node) else {
            return Err(unvisited(*node, "opens no scope", "call `open_scope` for it"));
        };
        self.functions.push(scope);
        self.check_all(node.children())?;
        self.functions.pop();
        Ok(())
    }

    fn visit_call(&mut self, node: Call<'_>) -> Checked {
        if node.callee().kind() != Kind::Id {
            return self.check_all(node.children());
        }
        self.refer(node.callee(), Some(node.arguments().len()))?;
        self.check_arity(node.callee(), node.arguments().len())?;
        self.check_all(node.arguments())
    }

    /// What follows a dot names no variable.
    fn visit_member(&mut self, node: Member<'_>) -> Checked {
        node.receiver().accept(self)
    }
}

impl Checker<'_> {
    fn check_all<'t>(&mut self, nodes: impl Iterator<Item = Node<'t>>) -> Checked {
        nodes.into_iter().try_for_each(|node| node.accept(self))
    }

    fn refer(&mut self, node: Node<'_>, arguments: Option<usize>) -> Checked {
        if self.table.binding(node).is_some() || self.rules.has_declarations() {
            return self.require(node);
        }
        self.unbound.push((node.id(), arguments));
        Ok(())
    }

    /// The node is bound to a symbol of its name, whose variable can be reached from here.
    fn require(&self, node: Node<'_>) -> Checked {
        let Some(symbol) = self.table.symbol_of(node) else { return Err(unbound(node)) };
        if node.name() != Some(symbol.name()) {
            return Err(gap(node, &format!("is bound to the symbol `{}`", brief(symbol.name()))));
        }
        let frame = self.table[symbol.scope()].frame();
        let is_near = frame == ScopeId::GLOBAL || self.functions.last() == Some(&frame);
        let is_captured = symbol.is_captured() && self.functions.contains(&frame);
        if !is_near && !is_captured {
            return Err(gap(node, "is bound to a symbol of another function")
                .with_help("each `open_scope` needs its `close_scope`"));
        }
        let has_no_value = matches!(symbol.ty(), Type::Declaration | Type::Statement | Type::Void);
        let has_lost_its_type = symbol.declaration() == node.id()
            && symbol.ty() == Type::Any
            && node.kind() == Kind::VarDeclaration
            && node.full_type() != Ty::ANY;
        if self.rules.has_declarations() && (has_no_value || has_lost_its_type) {
            return Err(gap(node, &format!("has a symbol of type {}", symbol.ty()))
                .with_help("a variable has the type of its declaration, such as int or bool"));
        }
        Ok(())
    }

    fn check_arity(&self, node: Node<'_>, given: usize) -> Checked {
        match self.table.symbol_of(node).and_then(Symbol::arity) {
            Some(arity) if arity != given => {
                let takes = count(arity, "parameter");
                Err(gap(node, &format!("is bound to a function with {takes}, not {given}")))
            }
            _ => Ok(()),
        }
    }
}

/// A use may have no symbol only if no symbol of its name can be seen from it.
fn check_unbound(
    table: &SymbolTable,
    tree: &Tree,
    rules: &Rules,
    uses: &[(NodeId, Option<usize>)],
) -> Checked {
    let wanted = FxHashSet::from_iter(uses.iter().filter_map(|&(id, _)| tree.node(id).name()));
    let mut search = Search {
        table,
        rules,
        uses: uses.iter().copied().collect(),
        wanted,
        visible: FxHashMap::default(),
        frame: ScopeId::GLOBAL,
    };
    with_large_stack(|| tree.root().accept(&mut search))
}

struct Search<'a> {
    table: &'a SymbolTable,
    rules: &'a Rules,
    uses: FxHashMap<NodeId, Option<usize>>,
    wanted: FxHashSet<&'a str>,
    /// Indexed by name: the scopes that are open and have it, from the outermost.
    visible: FxHashMap<&'a str, Vec<ScopeId>>,
    frame: ScopeId,
}

impl Visitor for Search<'_> {
    type Output = Checked;
    const OBSERVED: bool = false;

    fn visit_node(&mut self, node: Node<'_>) -> Checked {
        let (table, outer_frame) = (self.table, self.frame);
        let Some(scope) = table.scope_of(node) else { return self.visit_inside(node) };
        self.frame = table[scope].frame();
        let symbols = || table[scope].symbols().iter().map(|&id| &table[id]);
        // Where blocks have scopes, a variable is seen only after its assignment.
        let is_hoisted =
            |it: &&Symbol| !self.rules.block_scopes || it.kind() == SymbolKind::Parameter;
        Vec::from_iter(symbols().filter(is_hoisted)).into_iter().for_each(|it| self.show(it));
        self.visit_inside(node)?;
        for symbol in symbols() {
            self.visible.get_mut(symbol.name()).map(|it| it.pop_if(|last| *last == scope));
        }
        self.frame = outer_frame;
        Ok(())
    }

    fn visit_id(&mut self, node: Id<'_>) -> Checked {
        let Some(&arguments) = self.uses.get(&node.id()) else { return Ok(()) };
        let scopes = self.visible.get(node.name()).map_or(&[][..], Vec::as_slice);
        let is_global = scopes.first() == Some(&ScopeId::GLOBAL);
        let is_own = scopes.last().is_some_and(|&it| self.table[it].frame() == self.frame);
        let can_be_seen = match (arguments, self.rules.functions, self.rules.reach) {
            (Some(arity), Functions::Table | Functions::Cases, _) => {
                self.table.lookup_function(node.name(), arity).is_some()
            }
            (Some(_), Functions::GlobalValues, _) => is_global,
            _ if self.rules.creation == Creation::FirstUse && !self.rules.block_scopes => true,
            (.., Reach::Nothing) => is_own,
            (.., Reach::Globals) => is_own || is_global,
            (.., Reach::Enclosing) => !scopes.is_empty(),
        };
        if can_be_seen { Err(unbound(*node)) } else { Ok(()) }
    }
}

impl<'a> Search<'a> {
    fn visit_inside(&mut self, node: Node<'_>) -> Checked {
        node.children().try_for_each(|child| child.accept(self))?;
        let target = Assign::of(node).filter(|_| self.rules.block_scopes).map(Assign::target);
        target.and_then(|it| self.table.symbol_of(it)).into_iter().for_each(|it| self.show(it));
        Ok(())
    }

    fn show(&mut self, symbol: &'a Symbol) {
        if symbol.arity().is_none() && self.wanted.contains(symbol.name()) {
            let scopes = self.visible.entry(symbol.name()).or_default();
            if scopes.last().is_none_or(|&last| last < symbol.scope()) {
                scopes.push(symbol.scope());
            }
        }
    }
}

fn unbound(node: Node<'_>) -> Diagnostic {
    unvisited(node, "is bound to no symbol", "bind or declare it")
}
