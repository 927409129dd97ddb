//! The messages of the errors about names.

use passlab::diagnostic::Severity;
use passlab::diagnostic::wording::{brief, nearest};
use passlab::prelude::*;

use super::super::nodes::*;
use super::Names;

/// How many classes of a cycle are named.
const MAX_NAMED: usize = 6;

impl Names<'_, '_> {
    pub(super) fn report_unknown_variable(&self, node: Id<'_>) {
        let (name, classes) = (node.name(), self.classes());
        let class = self.current_class(&classes, node.tree());
        // A class with an unknown ancestor might inherit any field.
        if class.is_some_and(|it| !it.is_complete)
            || !self.state.unknown_variables.borrow_mut().insert(name.to_owned())
        {
            return;
        }
        let error =
            |message: String, label| Diagnostic::error(Code::UNKNOWN_NAME, message).at(node, label);
        let shown = brief(name);
        self.pass.cx.report(match self.main_parameter(node.tree()) {
            Some(_) if name == "this" => error(
                "`this` cannot be used in `main`".into(),
                "`main` is static, so it has no object",
            )
            .with_help("make an object with `new`, and call its method"),
            Some(parameter) if parameter.name() == Some(name) => error(
                format!("`{shown}`, the parameter of `main`, cannot be used"),
                "MiniJava has no strings",
            )
            .also_at(parameter, "it is declared here"),
            _ => self.with_hint(
                error(
                    format!("the variable `{shown}` is not declared"),
                    "no local, parameter or field has this name",
                ),
                node,
            ),
        });
    }

    fn with_hint(&self, error: Diagnostic, node: Id<'_>) -> Diagnostic {
        let (table, classes, name) = (&self.pass.table, self.classes(), node.name());
        if !self.pass.cx.would_show(Severity::Error) {
            return error;
        }
        let class = self.current_class(&classes, node.tree());
        let scopes = std::iter::successors(Some(table.current_scope()), |&it| table[it].parent());
        let locals = scopes.flat_map(|it| table[it].symbols()).filter(|&&it| {
            matches!(table[it].kind(), SymbolKind::Variable | SymbolKind::Parameter)
        });
        let ancestors = class.into_iter().flat_map(|it| classes.ancestors(it));
        let visible = locals.chain(ancestors.flat_map(|it| &it.fields)).map(|&it| table[it].name());
        if let Some(meant) = nearest(name, visible.chain(["true", "false"])) {
            return self.with_suggestion(
                error,
                meant,
                self.variable(meant, node.tree()),
                node.tree(),
            );
        }
        error.with_help(match class.and_then(|it| classes.method(it, name)) {
            Some(_) => format!("it is a method; call it as `this.{}(…)`", brief(name)),
            None if classes.named(name).is_some() => {
                format!("it is a class; make an object with `new {}()`", brief(name))
            }
            None if matches!(name, "Math" | "Integer" | "Arrays" | "System") => {
                "MiniJava has none of Java's library".to_owned()
            }
            None => format!("declare it before this use, such as `int {};`", brief(name)),
        })
    }

    pub(super) fn report_unknown_class(&self, name: &str, place: Span, tree: &Tree) {
        if !self.state.unknown_classes.borrow_mut().insert(name.to_owned()) {
            return;
        }
        let error = Diagnostic::error(
            Code::UNKNOWN_NAME,
            format!("the class `{}` is not declared", brief(name)),
        )
        .at(place, "no class has this name");
        let (table, classes) = (&self.pass.table, self.classes());
        let known =
            classes.classes().iter().map(|it| table[it.symbol].name()).chain(["int", "boolean"]);
        let meant =
            self.pass.cx.would_show(Severity::Error).then(|| nearest(name, known)).flatten();
        self.pass.cx.report(match (name, meant) {
            ("String", _) => {
                error.with_help("MiniJava has no strings; use an `int[]` of character codes")
            }
            ("Object", _) => {
                error.with_help("MiniJava has no `Object`; declare a class that the others extend")
            }
            ("var", _) => error.with_help("MiniJava has no `var`; write the type"),
            ("bool", _) => error.with_help("did you mean `boolean`?"),
            ("Integer", _) => error.with_help("did you mean `int`?"),
            (_, Some(meant)) => {
                self.with_suggestion(error, meant, classes.named(meant).map(|it| it.symbol), tree)
            }
            _ => error,
        });
    }

    fn with_suggestion(
        &self,
        error: Diagnostic,
        meant: &str,
        symbol: Option<SymbolId>,
        tree: &Tree,
    ) -> Diagnostic {
        let error = error.with_help(format!("did you mean `{meant}`?"));
        let declaration = symbol.map(|it| tree.node(self.pass.table[it].declaration()));
        declaration.into_iter().fold(error, |error, it| {
            error.also_at(it.focus(), format!("`{meant}` is declared here"))
        })
    }

    pub(super) fn report_duplicate(&self, node: Node<'_>, first: Node<'_>) {
        let name = brief(node.name().unwrap_or_default());
        let parameters =
            |it| Function::of(it).map(|it| Vec::from_iter(it.parameters().map(Node::full_type)));
        let twice = |what| format!("the {what} `{name}` is declared twice");
        let (message, help) = match node.kind() {
            Kind::Function if parameters(node) != parameters(first) => (
                format!("`{name}` is overloaded, and MiniJava has no overloading"),
                "give one of the methods another name",
            ),
            Kind::Function => (twice("method"), "remove one of the two, or rename it"),
            Kind::Custom if FieldDeclaration::of(node).is_some() => {
                (twice("field"), "remove one of the two, or rename it")
            }
            Kind::Custom => (twice("class"), "remove one of the two, or rename it"),
            _ => (
                twice("variable"),
                "a local may hide a field, but not a parameter or another local",
            ),
        };
        let error = Diagnostic::error(Code::DUPLICATE_NAME, message)
            .at(node.focus(), "it is declared again here");
        self.pass
            .cx
            .report(error.also_at(first.focus(), "it is first declared here").with_help(help));
    }

    pub(super) fn report_cycle(&self, node: Extends<'_>, cycle: &[SymbolId]) {
        let name = |&class: &SymbolId| brief(self.pass.table[class].name());
        let mut names = Vec::from_iter(cycle.iter().take(MAX_NAMED).map(name));
        names.extend((cycle.len() > MAX_NAMED).then_some("…".into()));
        names.push(names[0].clone());
        let error = Diagnostic::error(
            Code::BAD_INHERITANCE,
            format!("cyclic inheritance: `{}` is its own ancestor", names[0]),
        );
        self.pass.cx.report(
            error
                .at(node, "this leads back to the class itself")
                .with_note(names.join(" extends ")),
        );
    }

    pub(super) fn report_hidden_system(&self, node: Print<'_>, hiding: SymbolId) {
        if self.state.unknown_classes.borrow_mut().insert("System".to_owned()) {
            let declaration = node.tree().node(self.pass.table[hiding].declaration());
            let error = Diagnostic::error(Code::UNKNOWN_NAME, "Java's `System` is hidden here")
                .at(node.focus(), "this needs Java's `System`");
            self.pass.cx.report(
                error
                    .also_at(declaration.focus(), "this hides it")
                    .with_help("give it another name"),
            );
        }
    }
}
