//! The words of the warnings about declarations.

use passlab::diagnostic::Severity;
use passlab::diagnostic::wording::{brief, nearest};
use passlab::prelude::*;

use super::Identifier;

impl Identifier<'_> {
    pub(super) fn warn_undeclared(&self, node: Node<'_>, name: &str) {
        // Past the limit on diagnostics only the classic lines are printed, and they have no hints.
        let shown = self.cx.would_show(Severity::Warning);
        if !shown && !self.cx.options().classic {
            return;
        }
        let warning =
            Diagnostic::warning(Code::UNDECLARED, format!("`{}` is not declared", brief(name)))
                .at(node.focus(), "it is taken to be an int, starting at 0")
                .with_classic(format!("TPL Identification: {name} not declared."));
        self.cx.report(if shown { self.with_hint(warning, name) } else { warning });
    }

    fn with_hint(&self, warning: Diagnostic, name: &str) -> Diagnostic {
        let declared = self.table.symbols().filter(|(_, it)| it.kind() != SymbolKind::Undeclared);
        let Some(meant) = nearest(name, declared.map(|(_, it)| it.name()).chain(["true", "false"]))
        else {
            return warning.with_help(format!("declare it at the top: `int {};`", brief(name)));
        };
        let warning = warning.with_help(format!("did you mean `{meant}`?"));
        match self.table.lookup(meant) {
            Some(symbol) => {
                warning.also_at(self.declaration(symbol), format!("`{meant}` is declared here"))
            }
            None => warning,
        }
    }

    pub(super) fn warn_redeclared(&self, node: VarDeclaration<'_>, earlier: SymbolId) {
        let (before, now) = (self.table[earlier].ty(), node.declared_type());
        self.cx.report(
            Diagnostic::warning(
                Code::REDECLARED,
                format!("`{}` is declared again", brief(node.name())),
            )
            .at(node, format!("this declaration stands, so it is {}", now.with_article()))
            .also_at(
                self.declaration(earlier),
                format!("it was declared {} here", before.with_article()),
            )
            .with_help("remove one of the two, or rename it"),
        );
    }

    fn declaration(&self, symbol: SymbolId) -> Span {
        self.tree.node(self.table[symbol].declaration()).span()
    }
}
