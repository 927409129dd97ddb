//! Finds a program's functions, and where each is called or used as a value.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Routine;
use crate::analysis::{ClassTable, SymbolId, SymbolTable};
use crate::ast::*;
use crate::languages::{Functions, Rules};

pub(super) const PROGRAM: usize = 0;
pub(super) const NAMELESS: &str = "<function>";

/// Two routines: the one that calls or mentions, and the one that is called or mentioned.
pub(super) type Pair = (usize, usize);

pub(super) struct Finder<'a, 's> {
    symbols: &'s SymbolTable,
    rules: &'s Rules,
    pub routines: Vec<Routine<'a>>,
    by_definition: FxHashMap<NodeId, usize>,
    by_name: FxHashMap<SymbolId, usize>,
    /// The names that may hold something other than their own definitions.
    reassigned: FxHashSet<SymbolId>,
    classes: ClassTable,
    /// Each routine with a method that it calls.
    dispatched: FxHashSet<(usize, SymbolId)>,
    current: usize,
    /// A call through a value has the callee just past the last routine.
    pub calls: BTreeSet<Pair>,
    /// Where a function is used as a value.
    pub values: BTreeSet<Pair>,
}

impl<'a, 's> Finder<'a, 's> {
    /// Finds every function first, since a call may come before its definition.
    pub fn new(tree: &'a Tree, symbols: &'s SymbolTable, rules: &'s Rules) -> Self {
        let mut finder = Finder {
            symbols,
            rules,
            routines: vec![Routine::named("<program>")],
            by_definition: FxHashMap::default(),
            by_name: FxHashMap::default(),
            reassigned: FxHashSet::default(),
            classes: ClassTable::new(symbols),
            dispatched: FxHashSet::default(),
            current: PROGRAM,
            calls: BTreeSet::new(),
            values: BTreeSet::new(),
        };
        for node in tree.nodes() {
            // `(a = 1) = value` stores into `a` as well.
            if let Some((name, _)) = Assign::of(node).and_then(|it| stored(it.target())) {
                finder.reassigned.extend(finder.symbol(name));
            }
            let (name, value) = match node.kind() {
                Kind::Function => (node, Some(node)),
                Kind::Parameter => (node, None),
                _ => match stored(node) {
                    Some((name, value)) => (name, Some(value).filter(|it| it.name().is_none())),
                    None => continue,
                },
            };
            match value.and_then(Function::of) {
                Some(function) => finder.define(name, function),
                None => finder.reassigned.extend(finder.symbol(name)),
            }
        }
        finder
    }

    /// `f = function() {…}` is known by the name of its variable.
    fn define(&mut self, name: Node<'_>, function: Function<'a>) {
        if self.by_definition.contains_key(&function.id()) {
            return;
        }
        let next = self.routines.len();
        let index = self.symbol(name).map_or(next, |it| *self.by_name.entry(it).or_insert(next));
        if index == next {
            let full_name = self.symbols.binding(name).map(|it| self.symbols.full_name(it));
            self.routines
                .push(Routine::named(full_name.as_deref().or(name.name()).unwrap_or(NAMELESS)));
        }
        self.routines[index].definitions.push(function);
        self.by_definition.insert(function.id(), index);
    }

    fn symbol(&self, name: Node<'_>) -> Option<SymbolId> {
        Some(self.symbols.outermost(self.symbols.binding(name)?))
    }

    fn named(&self, name: Node<'_>) -> Option<usize> {
        self.by_name.get(&self.symbol(name)?).copied()
    }

    /// Visits a definition whose value goes nowhere but to its own name.
    fn definition(&mut self, function: Function<'_>) -> usize {
        let index = self.by_definition[&function.id()];
        let outer = std::mem::replace(&mut self.current, index);
        function.body().accept(self);
        self.current = outer;
        index
    }

    /// Visits a node whose value is dropped.
    fn statement(&mut self, node: Node<'_>) {
        let nameless = stored(node).map(|(_, value)| value).filter(|it| it.name().is_none());
        match Function::of(nameless.unwrap_or(node)) {
            Some(function) => _ = self.definition(function),
            None => node.accept(self),
        }
    }
}

/// The name and the value of `name = value`, with or without `var`.
fn stored(node: Node<'_>) -> Option<(Node<'_>, Node<'_>)> {
    match (Assign::of(node), VarBinding::of(node)) {
        (Some(assign), _) => Some((*Id::of(assign.target())?, assign.value())),
        (_, binding) => Some((node, binding?.value()?)),
    }
}

impl Visitor for Finder<'_, '_> {
    type Output = ();
    const OBSERVED: bool = false;

    fn visit_node(&mut self, node: Node<'_>) {
        walk(self, node);
    }

    fn visit_compilation_unit(&mut self, node: CompilationUnit<'_>) {
        node.items().for_each(|item| self.statement(item));
    }

    fn visit_var(&mut self, node: Var<'_>) {
        node.bindings().for_each(|binding| self.statement(binding));
    }

    fn visit_block(&mut self, node: Block<'_>) {
        let mut statements = node.statements();
        let value = self.rules.statements_have_values.then(|| statements.next_back()).flatten();
        statements.for_each(|statement| self.statement(statement));
        value.into_iter().for_each(|value| value.accept(self));
    }

    fn visit_assign(&mut self, node: Assign<'_>) {
        if node.target().kind() != Kind::Id {
            node.target().accept(self);
        }
        node.value().accept(self);
    }

    /// A custom node that is bound to a function is taken to call it.
    fn visit_custom(&mut self, node: Custom<'_>) {
        self.calls.extend(self.named(*node).map(|function| (self.current, function)));
        walk(self, node);
    }

    /// The class of the object chooses the method, so the call may reach every override.
    fn visit_method_call(&mut self, node: MethodCall<'_>) {
        if let Some(method) =
            self.symbols.binding(node).filter(|&it| self.dispatched.insert((self.current, it)))
        {
            let callees =
                self.classes.with_overrides(method).filter_map(|it| self.by_name.get(&it));
            self.calls.extend(callees.map(|&callee| (self.current, callee)));
        }
        walk(self, node);
    }

    fn visit_id(&mut self, node: Id<'_>) {
        self.values.extend(self.named(*node).map(|function| (self.current, function)));
    }

    /// A declaration in a scope gives null, and any other definition gives the function.
    fn visit_function(&mut self, node: Function<'_>) {
        let function = self.definition(node);
        if node.name().is_none() || self.rules.functions == Functions::GlobalValues {
            self.values.insert((self.current, function));
        }
    }

    fn visit_call(&mut self, node: Call<'_>) {
        let (callee, indirect) = (node.callee(), self.routines.len());
        let (known, unknown) = match Function::of(callee) {
            Some(function) => (Some(self.definition(function)), false),
            None if callee.kind() == Kind::Id => (
                self.named(callee),
                self.symbol(callee).is_some_and(|it| self.reassigned.contains(&it)),
            ),
            None => {
                callee.accept(self);
                (None, true)
            }
        };
        let callees = known.into_iter().chain(unknown.then_some(indirect));
        self.calls.extend(callees.map(|callee| (self.current, callee)));
        node.arguments().for_each(|argument| argument.accept(self));
    }
}
