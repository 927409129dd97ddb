//! The messages of the warnings about declarations.

use passlab::diagnostic::Severity;
use passlab::diagnostic::wording::{brief, nearest};
use passlab::prelude::*;

use super::Identifier;

impl Identifier<'_> {
    /// Warns that a name has no declaration, and suggests a similar one.
    pub fn warn_undeclared(&self, node: Node<'_>, name: &str) {
        // Past the limit on diagnostics only the classic lines are printed, and they have no hints.
        let shown = self.cx.would_show(Severity::Warning);
        if !shown && !self.cx.options().classic {
            return;
        }
        let warning =
            Diagnostic::warning(Code::UNDECLARED, format!("`{}` is not declared", brief(name)))
                .at(node.focus(), "it is taken to be an int, starting at 0")
                .with_classic(format!("TPL Identification: {name} not declared."));
        self.cx.report(if shown { self.with_hint(warning, node.tree(), name) } else { warning });
    }

    fn with_hint(&self, warning: Diagnostic, tree: &Tree, name: &str) -> Diagnostic {
        let declared = self.table.symbols().filter(|(_, it)| it.kind() != SymbolKind::Undeclared);
        let Some(meant) = nearest(name, declared.map(|(_, it)| it.name()).chain(["true", "false"]))
        else {
            return warning.with_help(format!("declare it at the top: `int {};`", brief(name)));
        };
        let warning = warning.with_help(format!("did you mean `{meant}`?"));
        match self.table.lookup(meant) {
            Some(symbol) => warning
                .also_at(self.declaration(tree, symbol), format!("`{meant}` is declared here")),
            None => warning,
        }
    }

    pub(super) fn warn_redeclared(&self, node: Node<'_>, now: Ty, earlier: SymbolId) {
        let (name, before) = (self.table[earlier].name(), self.table[earlier].full_type());
        self.cx.report(
            Diagnostic::warning(Code::REDECLARED, format!("`{}` is declared again", brief(name)))
                .at(node, format!("this declaration stands, so it is {}", now.with_article()))
                .also_at(
                    self.declaration(node.tree(), earlier),
                    format!("it was declared {} here", before.with_article()),
                )
                .with_help("remove one of the two, or rename it"),
        );
    }

    fn declaration(&self, tree: &Tree, symbol: SymbolId) -> Span {
        tree.node(self.table[symbol].declaration()).span()
    }
}
