//! Records the inferred types, and warns of each operation that fails whenever it is reached.
//!
//! These are warnings, because the program may never get there.

use passlab::diagnostic::Severity;
use passlab::diagnostic::wording::brief;
use passlab::languages::Rules;
use passlab::prelude::*;

use super::constraints::{Constraints, TypeSet, TypeVariable};
use super::operations::Operations;

pub(super) fn annotate(
    cx: &Context<'_>,
    tree: &Tree,
    symbols: &SymbolTable,
    operations: Operations<'_>,
    constraints: &Constraints,
) -> TypeTable {
    let rules = cx.language().rules();
    let mut annotator =
        Annotator { cx, rules, symbols, operations, constraints, types: TypeTable::new(tree) };
    tree.root().accept(&mut annotator);
    annotator.types
}

struct Annotator<'a> {
    cx: &'a Context<'a>,
    rules: &'a Rules,
    symbols: &'a SymbolTable,
    operations: Operations<'a>,
    constraints: &'a Constraints,
    types: TypeTable,
}

impl Visitor for Annotator<'_> {
    type Output = ();

    fn visit_node(&mut self, node: Node<'_>) {
        walk(self, node);
        let types = Some(self.inferred(node))
            .filter(|&it| it != TypeSet::NONE)
            .unwrap_or(self.operations.any);
        self.types.set(node, types.summary());
        if self.cx.would_show(Severity::Warning) {
            self.check_for_void(node);
            self.check(node);
        }
    }
}

impl Annotator<'_> {
    fn check(&self, node: Node<'_>) {
        let typing = self.operations.typing;
        let Some(first) = node.child(0) else { return self.check_alone(node) };
        match node.kind() {
            Kind::If | Kind::While | Kind::Conditional
                if self.never(first, |ty| typing.is_condition(ty)) =>
            {
                self.warn(node, "this condition can never be true or false", [first]);
            }
            Kind::For => {
                let counter = self.operations.widen(Some(typing.counter_type()));
                for bound in node
                    .children()
                    .take(3)
                    .skip(1)
                    .filter(|&it| self.never(it, |ty| counter.has(ty)))
                {
                    self.warn(node, "this cannot be a bound of `for`", [bound]);
                }
            }
            Kind::Call
                if self.never(first, |ty| ty == Type::Function) && self.is_ever_assigned(first) =>
            {
                self.warn(node, "this calls something that is not a function", [first]);
            }
            Kind::Assign if !self.is_assignable(first) => {
                self.warn(node, "the left side of `=` is not a variable", []);
            }
            Kind::Member => self.warn(node, "this dot is not part of a method call", []),
            Kind::Index | Kind::MethodCall | Kind::BuiltinCall => self.check_operation(node),
            _ if Binary::of(node).is_some() || Unary::of(node).is_some() => {
                self.check_operation(node)
            }
            _ => self.check_alone(node),
        }
    }

    /// The nodes that can fail whatever their children are.
    fn check_alone(&self, node: Node<'_>) {
        if let Some(invalid) = Invalid::of(node) {
            self.warn(node, &brief(invalid.reason()), []);
        } else if node.kind() == Kind::BuiltinCall && self.inferred(node) == TypeSet::NONE {
            self.warn(node, &format!("`{}` needs an argument", node.attribute()), []);
        }
    }

    /// If an operand never has a value, the mistake is in that operand, which already has a
    /// warning.
    fn check_operation(&self, node: Node<'_>) {
        let operands = || Operations::operands(node);
        if self.inferred(node) != TypeSet::NONE
            || operands().any(|it| self.values(it) == TypeSet::NONE)
        {
            return;
        }
        let types: Vec<String> = operands().map(|it| self.describe(it)).collect();
        let (name, types) = (brief(self.cx.source().slice(node.focus())), types.join(" and "));
        let message = match node.kind() {
            Kind::Index => format!("indexing cannot take {types}"),
            Kind::MethodCall => format!("{types} has no such method `{name}`"),
            _ => format!("`{name}` cannot take {types}"),
        };
        self.warn(node, &message, operands());
    }

    /// Warns where the program uses the result of a call that returns nothing. Such a result can
    /// never be assigned. Some languages allow it only as a statement or after `return`.
    fn check_for_void(&self, node: Node<'_>) {
        let used = match node.kind() {
            Kind::Assign => 1..2,
            _ if self.rules.void_is_usable => return,
            Kind::CompilationUnit | Kind::Block | Kind::Return | Kind::Invalid => return,
            Kind::If | Kind::While | Kind::Member => 0..1,
            _ => 0..usize::MAX,
        };
        for call in node.children().take(used.end).skip(used.start) {
            if self.inferred(call) == Type::Void.into() {
                self.warn(call, "this gives no value to use", []);
            }
        }
    }

    fn is_assignable(&self, target: Node<'_>) -> bool {
        matches!(target.kind(), Kind::Id | Kind::Assign)
            || (target.kind() == Kind::Index && self.rules.mutable_lists)
    }

    /// A name that is never assigned already has a warning from identification.
    fn is_ever_assigned(&self, node: Node<'_>) -> bool {
        self.symbols.binding(node).is_none_or(|symbol| {
            self.symbols
                .candidates(symbol)
                .any(|it| self.symbols[it].kind() != SymbolKind::Undeclared)
        })
    }

    /// Whether a node can have a value, but never one of a type that `accepts` accepts.
    fn never(&self, node: Node<'_>, accepts: impl Fn(Type) -> bool) -> bool {
        self.values(node) != TypeSet::NONE && !self.values(node).iter().any(accepts)
    }

    fn inferred(&self, node: Node<'_>) -> TypeSet {
        self.constraints.get(TypeVariable::of(node))
    }

    fn values(&self, node: Node<'_>) -> TypeSet {
        self.inferred(node) & self.operations.any
    }

    fn describe(&self, node: Node<'_>) -> String {
        // A variable may hold any value except void.
        let any = self.operations.any.without(Type::Void);
        match self.values(node) {
            all if all.without(Type::Void) == any => Type::Any.with_article(),
            some => some.iter().map(Type::with_article).collect::<Vec<_>>().join(" or "),
        }
    }

    fn warn<'t>(
        &self,
        node: Node<'_>,
        message: &str,
        operands: impl IntoIterator<Item = Node<'t>>,
    ) {
        let warning = Diagnostic::warning(Code::ALWAYS_FAILS, message)
            .at(node.focus(), "this fails whenever it is reached");
        let operands = operands.into_iter().filter(|operand| operand.span() != node.focus());
        self.cx
            .report(operands.fold(warning, |warning, it| warning.also_at(it, self.describe(it))));
    }
}
