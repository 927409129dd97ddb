//! The messages of the type errors. SIMPLE's errors also have the course's own line, for
//! `--classic`.

use passlab::diagnostic::Severity;
use passlab::diagnostic::wording::{brief, count};
use passlab::prelude::*;

use super::Checker;

impl Checker<'_> {
    pub(super) fn report_assignment(
        &self,
        target: Node<'_>,
        wanted: Ty,
        value: Node<'_>,
        found: Ty,
    ) {
        if !self.would_be_shown() {
            return;
        }
        let name = self.text(if target.name().is_some() { target.focus() } else { target.span() });
        let message = format!(
            "`{name}` is {}, and cannot hold {}",
            wanted.with_article(),
            found.with_article()
        );
        let help = match (wanted, found) {
            _ if target.name().is_none() => None,
            (Ty::INT, Ty::BOOL) => {
                Some(format!("if it should hold true or false, declare it `boolean {name};`"))
            }
            (Ty::BOOL, Ty::INT) => {
                Some(format!("if it should hold a number, declare it `int {name};`"))
            }
            _ => None,
        };
        let error = Diagnostic::error(Code::ASSIGNMENT_TYPE, message)
            .at(value, expected(wanted, found))
            .with_any_help(help);
        let variable = Index::of(target).map_or(target, Index::collection);
        let error = self.with_declaration(self.with_declaration(error, variable), value);
        self.report(error, format!("assign of non-{wanted} exp to {wanted} var."));
    }

    pub(super) fn report_condition(&self, keyword: &str, condition: Node<'_>, found: Ty) {
        if !self.would_be_shown() {
            return;
        }
        let message = format!("the condition of `{keyword}` must be a bool");
        // The suggestion quotes the condition, unless that contains a comment or has been
        // shortened.
        let text = Some(self.text(condition.span()))
            .filter(|it| !["//", "/*", "…"].iter().any(|bad| it.contains(bad)));
        let help = format!("compare it with something: `{} != 0`", text.as_deref().unwrap_or("n"));
        let error = Diagnostic::error(Code::CONDITION_TYPE, message)
            .at(condition, expected(Ty::BOOL, found))
            .with_any_help((found == Ty::INT).then_some(help));
        let classic = format!("{keyword} statement condition non-bool");
        self.report(self.with_declaration(error, condition), classic);
    }

    /// Reports that an operator cannot take operands of these types.
    pub fn report_operands(&self, node: Binary<'_>, found: [Ty; 2]) {
        if !self.would_be_shown() || found.contains(&Ty::ANY) {
            return;
        }
        let are_simple = found.iter().all(|&it| it == Ty::INT || it == Ty::BOOL);
        match self.typing.signature(node.operator()).operands.map(Ty::from) {
            Some(wanted) if are_simple && found != [wanted; 2] => {
                self.report_unwanted(node, wanted, found)
            }
            Some(wanted) => {
                let error = self.cannot(Code::OPERAND_TYPE, node, ["take", "and"], found);
                self.report(error, format!("{} operand non-{wanted}", node.kind()));
            }
            None => {
                let error = self.cannot(Code::MIXED_COMPARISON, node, ["compare", "with"], found);
                let help = are_simple.then_some("compare two ints, or two bools");
                let classic = format!("{} operands differ in type", node.kind());
                self.report(error.with_any_help(help), classic);
            }
        }
    }

    fn report_unwanted(&self, node: Binary<'_>, wanted: Ty, found: [Ty; 2]) {
        let message = format!("`{}` needs two {wanted}s", self.text(node.focus()));
        let mut error = Diagnostic::error(Code::OPERAND_TYPE, message);
        for (operand, found) in node.children().zip(found).filter(|&(_, found)| found != wanted) {
            error = self.with_declaration(error.at(operand, expected(wanted, found)), operand);
        }
        let orders = |kind| matches!(kind, Kind::LT | Kind::GT | Kind::LE | Kind::GE);
        let and = self.cx.language().infix(BinaryOperator::And).map_or("and", |it| it.symbol());
        let help = match wanted {
            Ty::BOOL => "a number is not true or false; compare it first, as in `n != 0`".into(),
            _ if orders(node.kind()) && orders(node.left().kind()) => {
                format!("comparisons do not chain; write `a < b {and} b < c`")
            }
            _ => "a bool does not count as a number; choose the number with an `if`".into(),
        };
        self.report(error.with_help(help), format!("{} operand non-{wanted}", node.kind()));
    }

    /// "`==` cannot compare an int with a bool", with the type beneath each operand.
    fn cannot(
        &self,
        code: Code,
        node: Binary<'_>,
        [verb, and]: [&str; 2],
        found: [Ty; 2],
    ) -> Diagnostic {
        let (symbol, [left, right]) = (self.text(node.focus()), found.map(Ty::with_article));
        let error =
            Diagnostic::error(code, format!("`{symbol}` cannot {verb} {left} {and} {right}"))
                .at(node.left(), format!("this is {left}"))
                .at(node.right(), format!("this is {right}"));
        self.with_declaration(self.with_declaration(error, node.left()), node.right())
    }

    pub(super) fn report_operand(&self, node: Unary<'_>, found: Ty) {
        if found != Ty::ANY {
            let (symbol, found) = (self.text(node.focus()), found.with_article());
            let error =
                Diagnostic::error(Code::OPERAND_TYPE, format!("`{symbol}` cannot take {found}"))
                    .at(node.operand(), format!("this is {found}"));
            self.cx.report(self.with_declaration(error, node.operand()));
        }
    }

    pub(super) fn report_mismatch(&self, node: Node<'_>, wanted: Ty, found: Ty) {
        let message =
            format!("this must be {}, not {}", wanted.with_article(), found.with_article());
        let error = Diagnostic::error(Code::WRONG_TYPE, message).at(node, expected(wanted, found));
        self.cx.report(self.with_declaration(error, node));
    }

    /// Reports that an expression is not the `sort` of thing that is needed, such as `an array`,
    /// and returns `any`. An expression of type `any` already has an error, so it gets no second
    /// one.
    pub fn report_not_a(&self, node: Node<'_>, sort: &str, found: Ty) -> Ty {
        if found != Ty::ANY {
            let message = format!("`{}` is not {sort}", self.text(node.span()));
            let error = Diagnostic::error(Code::WRONG_TYPE, message)
                .at(node, format!("expected {sort}, found {}", found.with_article()));
            self.cx.report(self.with_declaration(error, node));
        }
        Ty::ANY
    }

    pub(super) fn report_arity(&self, call: Node<'_>, callee: &Symbol, takes: usize, given: usize) {
        let (name, takes) = (brief(callee.name()), count(takes, "argument"));
        let error = Diagnostic::error(
            Code::WRONG_ARGUMENTS,
            format!("`{name}` takes {takes}, not {given}"),
        )
        .at(call.focus(), format!("this call gives {given}"));
        let label =
            format!("`{name}` is declared here, as {}", brief(&callee.full_type().to_string()));
        self.cx.report(error.also_at(call.tree().node(callee.declaration()).focus(), label));
    }

    pub(super) fn report_argument(
        &self,
        argument: Node<'_>,
        callee: &Symbol,
        position: usize,
        wanted: Ty,
    ) {
        let (name, found) = (brief(callee.name()), self.type_of(argument));
        let message =
            format!("argument {} of `{name}` must be {}", position + 1, wanted.with_article());
        let error =
            Diagnostic::error(Code::WRONG_ARGUMENTS, message).at(argument, expected(wanted, found));
        // Counted from the end, since a method has its receiver before the other parameters.
        let Ty::Function(signature) = callee.full_type() else { return };
        let function = Function::of(argument.tree().node(callee.declaration()));
        let later = signature.parameters.len() - position - 1;
        self.cx.report(match function.and_then(|it| it.parameters().nth_back(later)) {
            Some(parameter) => {
                let name = brief(parameter.name().unwrap_or_default());
                error.also_at(
                    parameter,
                    format!("the parameter `{name}` is {}", wanted.with_article()),
                )
            }
            None => error,
        });
    }

    pub(super) fn report_result(&self, node: Return<'_>, function: &Symbol, wanted: Ty, found: Ty) {
        let name = brief(function.name());
        let gives = if wanted == Ty::VOID { "nothing".to_owned() } else { wanted.with_article() };
        let error = Diagnostic::error(Code::WRONG_TYPE, format!("`{name}` must return {gives}"))
            .at(node.value().unwrap_or(*node), expected(wanted, found));
        let declaration = node.tree().node(function.declaration()).focus();
        self.cx.report(error.also_at(declaration, format!("`{name}` is declared here")));
    }

    pub(super) fn report_stray_return(&self, node: Return<'_>) {
        self.cx
            .report(Diagnostic::error(Code::MISPLACED, "return outside a function").at(node, ""));
    }

    /// If a node is a name, adds a label that shows where its type comes from.
    pub fn with_declaration(&self, error: Diagnostic, node: Node<'_>) -> Diagnostic {
        let symbol = self.symbols.symbol_of(node).filter(|_| node.kind() == Kind::Id);
        let Some(symbol) = symbol else { return error };
        let (name, ty) = (brief(symbol.name()), symbol.full_type().with_article());
        let declaration = node.tree().node(symbol.declaration());
        let place =
            if declaration.child(0).is_some() { declaration.focus() } else { declaration.span() };
        match symbol.kind() {
            _ if error.labels().iter().any(|label| !label.primary && label.span == place) => error,
            SymbolKind::Undeclared => {
                error.with_note(format!("`{name}` is not declared, so it is {ty}"))
            }
            _ => error.also_at(place, format!("`{name}` is declared {ty} here")),
        }
    }

    /// Past the limit on diagnostics only the classic lines are printed.
    fn would_be_shown(&self) -> bool {
        self.cx.would_show(Severity::Error) || self.cx.options().classic
    }

    fn report(&self, error: Diagnostic, classic: String) {
        self.cx.report(error.with_classic(format!("TPL Typechecker: {classic}")));
    }

    fn text(&self, span: Span) -> String {
        brief(self.cx.source().slice(span)).replace('\n', " ")
    }
}

fn expected(wanted: Ty, found: Ty) -> String {
    format!("expected {}, found {}", wanted.with_article(), found.with_article())
}
