//! Variables and functions that nothing uses.
//!
//! A parameter or the counter of a `for` gets no warning, because it cannot be removed. A name that
//! starts with `_` gets no warning either.

use std::collections::HashSet;

use passlab::analysis::flow::CallGraph;
use passlab::diagnostic::wording::brief;
use passlab::prelude::*;

use super::Linter;

pub(super) fn find(linter: &Linter<'_>) {
    variables(linter);
    functions(linter);
}

fn variables(linter: &Linter<'_>) {
    let Linter { tree, symbols, uses, .. } = linter;
    let unused = symbols.symbols().filter(|&(id, symbol)| {
        matches!(symbol.kind(), SymbolKind::Variable | SymbolKind::Undeclared)
            && symbol.outer().is_none()
            && !symbol.name().starts_with('_')
            && !uses.read.contains(&id)
            && !uses.required.contains(&id)
    });
    let warnings = unused.map(|(id, symbol)| {
        let (name, declaration) = (brief(symbol.name()), tree.node(symbol.declaration()));
        let label = match uses.assigned.contains(&id) {
            true => "it is given a value, but nothing looks at it",
            false => "it is declared here, and nowhere mentioned",
        };
        Diagnostic::warning(Code::UNUSED, format!("the variable `{name}` is never used"))
            .at(declaration.focus(), label)
            .with_help("remove it, or look for a misspelt name")
    });
    warnings.for_each(|warning| linter.warn(warning));
}

fn functions(linter: &Linter<'_>) {
    let Linter { cx, tree, symbols, uses, .. } = linter;
    let calls = CallGraph::new(tree, symbols, cx.language(), cx.source());
    let unused = calls.routines().iter().filter(|routine| !routine.is_used());
    let warnings = unused.filter_map(|routine| {
        let function = *routine.definitions().first()?;
        let name = brief(function.name().filter(|name| !name.starts_with('_'))?);
        let label = match uses.read.contains(&symbols.outermost(symbols.binding(function)?)) {
            true => "only itself, or other functions that never run, refer to it",
            false => "nothing calls it",
        };
        let message = format!("the function `{name}` is never used");
        Some(Diagnostic::warning(Code::UNUSED, message).at(function.focus(), label))
    });
    warnings.for_each(|warning| linter.warn(warning));
}

/// How the whole program uses each name. If one name may refer to several symbols, they are all
/// recorded under the outermost one.
#[derive(Default)]
pub(super) struct Uses {
    pub read: HashSet<SymbolId>,
    pub assigned: HashSet<SymbolId>,
    /// Parameters and `for` counters, which cannot be removed.
    pub required: HashSet<SymbolId>,
}

impl Uses {
    pub fn new(tree: &Tree, symbols: &SymbolTable) -> Uses {
        let mut finder = Finder { symbols, uses: Uses::default() };
        tree.root().accept(&mut finder);
        finder.uses
    }
}

struct Finder<'a> {
    symbols: &'a SymbolTable,
    uses: Uses,
}

impl Finder<'_> {
    fn symbol(&self, name: Node<'_>) -> Option<SymbolId> {
        Some(self.symbols.outermost(self.symbols.binding(name)?))
    }
}

impl Visitor for Finder<'_> {
    type Output = ();

    fn visit_node(&mut self, node: Node<'_>) {
        walk(self, node);
    }

    fn visit_id(&mut self, node: Id<'_>) {
        self.uses.read.extend(self.symbol(*node));
    }

    fn visit_write(&mut self, node: Write<'_>) {
        self.uses.read.extend(self.symbol(*node));
    }

    /// We do not know what a custom node does with its name. Count the name as both read and
    /// assigned, so that it gets no warning.
    fn visit_custom(&mut self, node: Custom<'_>) {
        self.uses.read.extend(self.symbol(*node));
        self.uses.assigned.extend(self.symbol(*node));
        walk(self, node);
    }

    fn visit_read(&mut self, node: Read<'_>) {
        self.uses.assigned.extend(self.symbol(*node));
    }

    fn visit_assign(&mut self, node: Assign<'_>) {
        match node.target().kind() {
            Kind::Id => self.uses.assigned.extend(self.symbol(node.target())),
            _ => node.target().accept(self),
        }
        node.value().accept(self);
    }

    fn visit_var_binding(&mut self, node: VarBinding<'_>) {
        self.uses.assigned.extend(node.value().and(self.symbol(*node)));
        walk(self, node);
    }

    fn visit_parameter(&mut self, node: Parameter<'_>) {
        self.uses.required.extend(self.symbol(*node));
    }

    fn visit_for(&mut self, node: For<'_>) {
        self.uses.required.extend(self.symbol(node.counter()));
        node.children().skip(1).for_each(|child| child.accept(self));
    }
}
