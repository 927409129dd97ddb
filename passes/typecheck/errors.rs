//! The words of the type errors, and the course's own line for each.

use passlab::diagnostic::Severity;
use passlab::diagnostic::wording::brief;
use passlab::prelude::*;

use super::Checker;

impl Checker<'_> {
    pub(super) fn report_assignment(&self, node: Assign<'_>, wanted: Type, found: Type) {
        if !self.is_heard() {
            return;
        }
        let name = self.text(node.target().span());
        let message = format!(
            "`{name}` is {}, and cannot hold {}",
            wanted.with_article(),
            found.with_article()
        );
        let help = match wanted {
            Type::Int => format!("if it should hold true or false, declare it `boolean {name};`"),
            _ => format!("if it should hold a number, declare it `int {name};`"),
        };
        let error = Diagnostic::error(Code::ASSIGNMENT_TYPE, message)
            .at(node.value(), expected(wanted, found))
            .with_help(help);
        let error =
            self.with_declaration(self.with_declaration(error, node.target()), node.value());
        self.report(error, format!("assign of non-{wanted} exp to {wanted} var."));
    }

    pub(super) fn report_condition(&self, keyword: &str, condition: Node<'_>, found: Type) {
        if !self.is_heard() {
            return;
        }
        let message = format!("the condition of `{keyword}` must be a bool");
        let error = Diagnostic::error(Code::CONDITION_TYPE, message)
            .at(condition, expected(Type::Bool, found))
            .with_help(format!(
                "compare it with something: `{} != 0`",
                self.text(condition.span())
            ));
        let classic = format!("{keyword} statement condition non-bool");
        self.report(self.with_declaration(error, condition), classic);
    }

    pub(super) fn report_operands(&self, node: Binary<'_>, wanted: Type, found: [Type; 2]) {
        if !self.is_heard() {
            return;
        }
        let message = format!("`{}` needs two {wanted}s", self.text(node.focus()));
        let mut error = Diagnostic::error(Code::OPERAND_TYPE, message);
        for (operand, found) in node.children().zip(found).filter(|&(_, found)| found != wanted) {
            error = self.with_declaration(error.at(operand, expected(wanted, found)), operand);
        }
        let orders = |kind| matches!(kind, Kind::LT | Kind::GT | Kind::LE | Kind::GE);
        let help = match wanted {
            Type::Bool => "a number is not true or false; compare it first, as in `n != 0`",
            _ if orders(node.kind()) && orders(node.left().kind()) => {
                "comparisons do not chain; write `a < b and b < c`"
            }
            _ => "a bool does not count as a number; choose the number with an `if`",
        };
        self.report(error.with_help(help), format!("{} operand non-{wanted}", node.kind()));
    }

    pub(super) fn report_unlike(&self, node: Binary<'_>, [left, right]: [Type; 2]) {
        if !self.is_heard() {
            return;
        }
        let (symbol, left, right) =
            (self.text(node.focus()), left.with_article(), right.with_article());
        let error = Diagnostic::error(
            Code::MIXED_COMPARISON,
            format!("`{symbol}` cannot compare {left} with {right}"),
        )
        .at(node.left(), format!("this is {left}"))
        .at(node.right(), format!("this is {right}"))
        .with_help("compare two ints, or two bools");
        let error = self.with_declaration(self.with_declaration(error, node.left()), node.right());
        self.report(error, format!("{} operands differ in type", node.kind()));
    }

    /// Past the limit on diagnostics only the classic lines are printed.
    fn is_heard(&self) -> bool {
        self.cx.would_show(Severity::Error) || self.cx.options().classic
    }

    /// If a node is a name, shows where its type comes from.
    fn with_declaration(&self, error: Diagnostic, node: Node<'_>) -> Diagnostic {
        let Some(symbol) = self.symbols.symbol_of(node) else { return error };
        let (name, ty) = (brief(symbol.name()), symbol.ty().with_article());
        let declaration = self.tree.node(symbol.declaration()).span();
        match symbol.kind() {
            _ if error.labels().iter().any(|label| !label.primary && label.span == declaration) => {
                error
            }
            SymbolKind::Undeclared => {
                error.with_note(format!("`{name}` is not declared, so it is {ty}"))
            }
            _ => error.also_at(declaration, format!("`{name}` is declared {ty} here")),
        }
    }

    fn report(&self, error: Diagnostic, classic: String) {
        self.cx.report(error.with_classic(format!("TPL Typechecker: {classic}")));
    }

    fn text(&self, span: Span) -> String {
        brief(self.cx.source().slice(span)).replace('\n', " ")
    }
}

fn expected(wanted: Type, found: Type) -> String {
    format!("expected {}, found {}", wanted.with_article(), found.with_article())
}
