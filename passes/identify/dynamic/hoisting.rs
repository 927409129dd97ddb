//! Hoisting: adds names to the symbol table before their uses are visited.
//!
//! A function may be called above its definition. A loop may read a variable above the line that
//! assigns it. So when a scope opens, we first search it for all the names that it may define.

use std::collections::HashMap;

use passlab::languages::{Creation, Functions};
use passlab::prelude::*;

use super::Dynamic;

impl Dynamic<'_, '_> {
    /// Declares the functions that are global, wherever their definitions are.
    pub(super) fn hoist_functions(&mut self, tree: &Tree) {
        for function in tree.nodes().filter_map(Function::of) {
            let Some(name) = function.name() else { continue };
            match self.rules.functions {
                Functions::ScopedValues => return,
                Functions::GlobalValues => {
                    self.pass.table.declare(function, name, SymbolKind::Function, Type::Any)
                }
                _ => self.pass.table.declare_function(function, name, function.parameters().len()),
            };
        }
    }

    /// Enters the variables that the program, or a function's body, may create in its own scope.
    pub(super) fn hoist_variables(&mut self, body: Node<'_>) {
        if self.rules.block_scopes {
            return;
        }
        let mut finder = NameFinder::new(body.tree(), self.rules.functions);
        body.accept(&mut finder);
        for (name, usage) in finder.usages {
            if self.pass.table.lookup_here(name).is_some() {
                continue;
            }
            match self.rules.creation {
                Creation::FirstUse => self.hoist_used(name, usage),
                _ if usage.how == How::Assigned => {
                    let local =
                        self.pass.table.declare(usage.node, name, SymbolKind::Variable, Type::Any);
                    self.prefer_global(local, name);
                }
                _ => {}
            }
        }
    }

    /// For a language in which any use creates a variable, unless an outer one exists by then. A
    /// declaration always creates one.
    fn hoist_used(&mut self, name: &str, usage: Usage<'_>) {
        let outer = self.visible(name);
        let kind = match usage.how {
            How::Read | How::Assigned if outer.is_some_and(|it| self.is_certain(it)) => {
                return;
            }
            How::Read => SymbolKind::Undeclared,
            How::Assigned | How::Declared => SymbolKind::Variable,
            How::Defined => SymbolKind::Function,
        };
        let symbol = self.pass.table.declare(usage.node, name, kind, Type::Any);
        if let Some(outer) = outer.filter(|_| !usage.declared_first) {
            self.pass.table.fall_back(symbol, outer);
        }
    }
}

/// How a scope uses a name. The order matters: a later variant takes priority over an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum How {
    Read,
    Assigned,
    /// By `var`.
    Declared,
    /// As a function.
    Defined,
}

struct Usage<'t> {
    how: How,
    /// The first node that uses the name in the way that `how` says.
    node: Node<'t>,
    /// The name is declared before anything can use it, so it never refers to an outer variable.
    declared_first: bool,
}

/// Most scopes have fewer names than this.
const FEW: usize = 8;

/// Finds the names in one scope. It does not look inside the functions there.
struct NameFinder<'t> {
    tree: &'t Tree,
    functions: Functions,
    usages: Vec<(&'t str, Usage<'t>)>,
    /// The index of each name in `usages`. The first `FEW` are left out, because a linear search
    /// finds them faster.
    index_of: HashMap<&'t str, usize>,
    /// How many `if`s and loops lie around the node being visited.
    branches: usize,
    /// Whether a function has been visited. It could be called from here on, and could use any
    /// name.
    after_function: bool,
}

impl<'t> NameFinder<'t> {
    fn new(tree: &'t Tree, functions: Functions) -> NameFinder<'t> {
        NameFinder {
            tree,
            functions,
            usages: Vec::new(),
            index_of: HashMap::new(),
            branches: 0,
            after_function: false,
        }
    }

    fn note(&mut self, node: Node<'_>, how: How) {
        let node = self.tree.node(node.id());
        let Some(name) = node.name() else { return };
        let declared_first = how >= How::Declared && self.branches == 0 && !self.after_function;
        let index = match self.usages.iter().take(FEW).position(|(known, _)| *known == name) {
            Some(index) => index,
            None if self.usages.len() < FEW => self.usages.len(),
            None => *self.index_of.entry(name).or_insert(self.usages.len()),
        };
        if index == self.usages.len() {
            self.usages.push((name, Usage { how, node, declared_first }));
        }
        let (_, usage) = &mut self.usages[index];
        if how > usage.how {
            (usage.how, usage.node) = (how, node);
        }
    }

    fn branch(&mut self, node: Node<'_>) {
        self.branches += 1;
        walk(self, node);
        self.branches -= 1;
    }
}

impl Visitor for NameFinder<'_> {
    type Output = ();
    const OBSERVED: bool = false;

    fn visit_node(&mut self, node: Node<'_>) {
        walk(self, node);
    }

    fn visit_id(&mut self, node: Id<'_>) {
        self.note(*node, How::Read);
    }

    fn visit_assign(&mut self, node: Assign<'_>) {
        if node.target().kind() == Kind::Id {
            self.note(node.target(), How::Assigned);
        }
        walk(self, node);
    }

    fn visit_var_binding(&mut self, node: VarBinding<'_>) {
        self.note(*node, How::Declared);
        walk(self, node);
    }

    fn visit_function(&mut self, node: Function<'_>) {
        if self.functions == Functions::ScopedValues {
            self.note(*node, How::Defined);
        }
        self.after_function = true;
    }

    fn visit_if(&mut self, node: If<'_>) {
        self.branch(*node);
    }

    fn visit_while(&mut self, node: While<'_>) {
        self.branch(*node);
    }

    fn visit_read(&mut self, node: Read<'_>) {
        self.note(*node, How::Assigned);
    }

    fn visit_write(&mut self, node: Write<'_>) {
        self.note(*node, How::Read);
    }

    fn visit_custom(&mut self, node: Custom<'_>) {
        self.branch(*node);
    }

    fn visit_member(&mut self, node: Member<'_>) {
        node.receiver().accept(self);
    }
}
