//! The messages of the errors about methods.

use passlab::analysis::ClassEntry;
use passlab::diagnostic::Severity;
use passlab::diagnostic::wording::{brief, nearest};
use passlab::prelude::*;

use super::Types;

impl Types<'_, '_> {
    pub(super) fn report_unknown_method(&self, call: MethodCall<'_>, class: &ClassEntry) {
        let (symbols, classes, name) = (self.pass.symbols, self.classes, call.name());
        let owner = brief(symbols[class.symbol].name());
        let error = Diagnostic::error(
            Code::UNKNOWN_NAME,
            format!("the class `{owner}` has no method `{}`", brief(name)),
        )
        .at(call.focus(), format!("`{owner}` neither declares nor inherits this"));
        if !self.pass.cx.would_show(Severity::Error) {
            return self.pass.cx.report(error);
        }
        let methods = classes.ancestors(class).flat_map(|it| &it.methods);
        let meant = nearest(name, methods.map(|&it| symbols[it].name()));
        let mut subclasses =
            classes.classes()[class.number..].iter().take_while(|it| it.is_subclass_of(class));
        let below = subclasses.find_map(|it| classes.method(it, name));
        let (other, help) = match (below, meant) {
            (Some(_), _) => (
                below,
                Some(format!(
                    "only the declared class counts; declare the method in `{owner}` too"
                )),
            ),
            (_, Some(meant)) => {
                (classes.method(class, meant), Some(format!("did you mean `{meant}`?")))
            }
            _ => (
                None,
                classes
                    .field(class, name)
                    .map(|_| "it is a field; write a method that returns it".to_owned()),
            ),
        };
        let error = self.pass.with_declaration(error.with_any_help(help), call.receiver());
        self.pass.cx.report(
            other.into_iter().fold(error, |error, it| self.with_method(error, it, call.tree())),
        );
    }

    pub(super) fn report_receiver(&self, call: MethodCall<'_>, found: Ty) {
        if matches!(found, Ty::Array(_)) && matches!(call.name(), "length" | "size") {
            let error =
                Diagnostic::error(Code::WRONG_TYPE, "an array has no methods").at(call.focus(), "");
            return self.pass.cx.report(error.with_help("write `.length`, with no `()`"));
        }
        self.pass.report_not_a(call.receiver(), "an object", found);
    }

    pub(super) fn report_overloading(&self, method: Function<'_>, overridden: SymbolId) {
        let message = format!("`{}` is overloaded, and MiniJava has no overloading", name(method));
        let error = Diagnostic::error(Code::BAD_INHERITANCE, message)
            .at(method.focus(), "its parameters differ from those of the inherited method")
            .with_help("to override a method, keep the types of its parameters; or give this one another name");
        self.pass.cx.report(self.with_method(error, overridden, method.tree()));
    }

    pub(super) fn report_override_result(
        &self,
        method: Function<'_>,
        overridden: SymbolId,
        wanted: Ty,
    ) {
        let message =
            format!("`{}` overrides a method that returns {}", name(method), wanted.with_article());
        let error = Diagnostic::error(Code::BAD_INHERITANCE, message)
            .at(method.focus(), format!("this one returns {}", method.full_type().with_article()))
            .with_help("an overriding method returns the same type, or a subclass of it");
        self.pass.cx.report(self.with_method(error, overridden, method.tree()));
    }

    pub(super) fn report_object_method(&self, method: Function<'_>) {
        let message = format!("`{}` cannot override the method of Java's `Object`", name(method));
        let error = Diagnostic::error(Code::BAD_INHERITANCE, message)
            .at(method.focus(), "every class inherits a method of this name");
        self.pass.cx.report(error.with_help("give it another name"));
    }

    fn with_method(&self, error: Diagnostic, method: SymbolId, tree: &Tree) -> Diagnostic {
        let (symbol, name) = (&self.pass.symbols[method], self.pass.symbols.full_name(method));
        let label = format!(
            "`{}` is declared here, as {}",
            brief(&name),
            brief(&symbol.full_type().to_string())
        );
        error.also_at(tree.node(symbol.declaration()).focus(), label)
    }
}

fn name(method: Function<'_>) -> String {
    brief(method.name().unwrap_or_default()).into_owned()
}
