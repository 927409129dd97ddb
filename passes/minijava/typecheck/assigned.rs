//! Java's definite assignment: a local must be assigned on every path to a read of it.
//!
//! In Java it is an error if not. Here it is a warning, and the local reads as 0, `false` or null.

use std::collections::HashSet;

use passlab::analysis::flow::Constants;
use passlab::diagnostic::wording::brief;
use passlab::prelude::*;

pub(super) fn warn(cx: &Context<'_>, tree: &Tree, symbols: &SymbolTable) {
    let constants = Constants::new(tree, cx.language());
    let (assigned, warned) = Default::default();
    tree.root().accept(&mut Paths {
        cx,
        symbols,
        constants,
        assigned,
        order: Vec::new(),
        warned,
        is_reached: true,
    });
}

struct Paths<'a> {
    cx: &'a Context<'a>,
    symbols: &'a SymbolTable,
    constants: Constants<'a>,
    /// The locals that are assigned on every path to this point, and the order in which they were
    /// added.
    assigned: HashSet<SymbolId>,
    order: Vec<SymbolId>,
    warned: HashSet<SymbolId>,
    /// Whether any path leads here.
    is_reached: bool,
}

/// Whether a condition can be false, and whether it can be true.
type Outcomes = [bool; 2];

impl Visitor for Paths<'_> {
    type Output = ();
    const OBSERVED: bool = false;

    fn visit_node(&mut self, node: Node<'_>) {
        match node.kind() {
            Kind::And | Kind::Or => _ = self.condition(node),
            _ => walk(self, node),
        }
    }

    fn visit_function(&mut self, node: Function<'_>) {
        self.is_reached = true;
        node.body().accept(self);
    }

    fn visit_id(&mut self, node: Id<'_>) {
        let local = self
            .symbols
            .binding(node)
            .filter(|&it| self.symbols[it].kind() == SymbolKind::Variable);
        if let Some(local) = local
            .filter(|it| self.is_reached && !self.assigned.contains(it) && self.warned.insert(*it))
        {
            let (symbol, name) = (&self.symbols[local], brief(node.name()));
            let first = self.cx.language().initial_value(symbol.full_type()).unwrap_or(Value::NULL);
            self.cx.report(
                Diagnostic::warning(
                    Code::UNASSIGNED,
                    format!("`{name}` may be read before any assignment"),
                )
                .at(node, format!("then it reads as {first}"))
                .also_at(node.tree().node(symbol.declaration()).focus(), "it is declared here")
                .with_note("javac refuses this"),
            );
        }
    }

    fn visit_assign(&mut self, node: Assign<'_>) {
        let is_name = node.target().kind() == Kind::Id;
        node.children().skip(is_name.into()).for_each(|child| child.accept(self));
        self.assign(self.symbols.binding(node.target()));
    }

    fn visit_var_binding(&mut self, node: VarBinding<'_>) {
        walk(self, node);
        self.assign(self.symbols.binding(node));
    }

    /// After `if`, a local is assigned if each branch that can end assigns it.
    fn visit_if(&mut self, node: If<'_>) {
        let [can_fail, can_hold] = self.condition(node.condition());
        let branches = (
            self.branch(can_hold, Some(node.then_branch())),
            self.branch(can_fail, node.else_branch()),
        );
        match branches {
            (Some(one), Some(other)) => self.assign(one.intersection(&other).copied()),
            (Some(only), None) | (None, Some(only)) => self.assign(only),
            (None, None) => self.is_reached = false,
        }
    }

    /// The body may not run, so what it assigns does not count after the loop.
    fn visit_while(&mut self, node: While<'_>) {
        let [can_fail, can_hold] = self.condition(node.condition());
        self.branch(can_hold, Some(node.body()));
        self.is_reached &= can_fail;
    }
}

impl Paths<'_> {
    fn assign(&mut self, locals: impl IntoIterator<Item = SymbolId>) {
        self.order.extend(locals.into_iter().filter(|&it| self.assigned.insert(it)));
    }

    /// Visits code that may not run. It gives what that code assigns, if a path leads to its end.
    fn branch(&mut self, can_run: bool, code: Option<Node<'_>>) -> Option<HashSet<SymbolId>> {
        let (before, was_reached) = (self.order.len(), self.is_reached);
        self.is_reached &= can_run;
        if let Some(code) = code {
            code.accept(self);
        }
        let added =
            HashSet::from_iter(self.order.drain(before..).filter(|it| self.assigned.remove(it)));
        std::mem::replace(&mut self.is_reached, was_reached).then_some(added)
    }

    fn condition(&mut self, node: Node<'_>) -> Outcomes {
        match (node.kind(), node.child(0), node.child(1)) {
            (Kind::Not, Some(operand), _) => {
                let [can_fail, can_hold] = self.condition(operand);
                [can_hold, can_fail]
            }
            (Kind::And | Kind::Or, Some(left), Some(right)) => {
                // The left operand decides an `||` by being true, and an `&&` by being false.
                let (decisive, left, was_reached) =
                    (usize::from(node.kind() == Kind::Or), self.condition(left), self.is_reached);
                self.is_reached &= left[1 - decisive];
                let mut outcomes = self.condition(right).map(|it| it && left[1 - decisive]);
                outcomes[decisive] |= left[decisive];
                self.is_reached = was_reached;
                outcomes
            }
            _ => {
                node.accept(self);
                self.constants
                    .value(node)
                    .and_then(Value::as_bool)
                    .map_or([true; 2], |it| [!it, it])
            }
        }
    }
}
