//! Warns about a name that can never be defined, and about a call that matches no definition.

use std::collections::HashSet;

use passlab::diagnostic::Severity;
use passlab::diagnostic::wording::{brief, count, nearest};
use passlab::languages::{Functions, Rules};
use passlab::prelude::*;

pub(super) fn report(cx: &Context<'_>, tree: &Tree, table: &SymbolTable) {
    let rules = cx.language().rules();
    let mut finder = Finder {
        cx,
        tree,
        table,
        rules,
        definitions: Definitions::of(tree, table),
        warned: HashSet::new(),
    };
    tree.root().accept(&mut finder);
}

/// The assignments and definitions that may give each name a value. If one name may refer to
/// several symbols, they are all recorded under the outermost one.
struct Definitions<'t> {
    /// For each symbol, whether anything assigns it.
    assigned: Vec<bool>,
    /// For each symbol, its first function definition.
    functions: Vec<Option<Function<'t>>>,
    /// The arguments that the other definitions of each symbol accept.
    overloads: HashSet<(SymbolId, Accepts)>,
}

/// The arguments that a function accepts: their number, and the constant to match if it has one.
type Accepts = (usize, Option<String>);

impl<'t> Definitions<'t> {
    fn of(tree: &'t Tree, table: &SymbolTable) -> Definitions<'t> {
        let count = table.symbols().len();
        let mut all = Definitions {
            assigned: vec![false; count],
            functions: vec![None; count],
            overloads: HashSet::new(),
        };
        for node in tree.nodes() {
            let defined = match node.kind() {
                Kind::Assign | Kind::For => node.child(0).unwrap_or(node),
                Kind::Parameter | Kind::VarBinding | Kind::Function | Kind::Read | Kind::Custom => {
                    node
                }
                _ => continue,
            };
            let Some(symbol) = table.binding(defined).map(|it| table.outermost(it)) else {
                continue;
            };
            match (Function::of(node), &mut all.functions[symbol.index()]) {
                (None, _) => all.assigned[symbol.index()] = true,
                (Some(function), Some(_)) => drop(all.overloads.insert((symbol, takes(function)))),
                (function, first) => *first = function,
            }
        }
        all
    }

    fn has(&self, symbol: SymbolId, wanted: Accepts) -> bool {
        self.functions[symbol.index()].is_some_and(|first| takes(first) == wanted)
            || self.overloads.contains(&(symbol, wanted))
    }
}

fn takes(function: Function<'_>) -> Accepts {
    (function.parameters().len(), function.parameters().next().and_then(constant))
}

fn constant(node: Node<'_>) -> Option<String> {
    matches!(node.kind(), Kind::IntConst | Kind::BigIntConst).then(|| node.attribute().to_string())
}

struct Finder<'a> {
    cx: &'a Context<'a>,
    tree: &'a Tree,
    table: &'a SymbolTable,
    rules: &'a Rules,
    definitions: Definitions<'a>,
    /// The names that already have a warning.
    warned: HashSet<String>,
}

impl Visitor for Finder<'_> {
    type Output = ();
    const OBSERVED: bool = false;

    fn visit_node(&mut self, node: Node<'_>) {
        walk(self, node);
    }

    fn visit_id(&mut self, node: Id<'_>) {
        if !self.is_defined(*node)
            && self.would_be_shown()
            && self.warned.insert(node.name().to_owned())
        {
            let message = format!("`{}` is never defined", brief(node.name()));
            let warning = Diagnostic::warning(Code::NEVER_DEFINED, message)
                .at(node, "nothing that can be seen from here gives it a value");
            self.cx.report(self.with_hint(warning, node.name(), false));
        }
    }

    fn visit_call(&mut self, node: Call<'_>) {
        match Id::of(node.callee()) {
            Some(_) if self.may_fit(node) || !self.would_be_shown() => {}
            Some(callee) => self.cx.report(self.no_match(node, callee)),
            None => node.callee().accept(self),
        }
        node.arguments().for_each(|argument| argument.accept(self));
    }

    fn visit_member(&mut self, node: Member<'_>) {
        node.receiver().accept(self);
    }
}

impl Finder<'_> {
    /// Whether a warning would be shown. Building one searches the whole table, so it is skipped if
    /// not.
    fn would_be_shown(&self) -> bool {
        self.cx.would_show(Severity::Warning)
    }

    fn is_defined(&self, node: Node<'_>) -> bool {
        self.table.binding(node).map(|it| self.table.outermost(it)).is_some_and(|symbol| {
            self.table[symbol].kind() == SymbolKind::Builtin
                || self.definitions.assigned[symbol.index()]
                || self.definitions.functions[symbol.index()].is_some()
        })
    }

    /// Whether a call may match some definition. A name that is assigned may hold any function.
    fn may_fit(&self, call: Call<'_>) -> bool {
        let Some(symbol) = self.table.binding(call.callee()).map(|it| self.table.outermost(it))
        else {
            return false;
        };
        let (given, first) = (call.arguments().len(), call.arguments().next().and_then(constant));
        self.is_defined(call.callee())
            && (!self.rules.exact_arity
                || self.definitions.assigned[symbol.index()]
                || self.definitions.has(symbol, (given, None))
                || (self.rules.functions == Functions::Cases
                    && (first.is_none() || self.definitions.has(symbol, (given, first)))))
    }

    fn no_match(&self, call: Call<'_>, callee: Id<'_>) -> Diagnostic {
        let warning = |message: String| Diagnostic::warning(Code::NO_DEFINITION_FITS, message);
        let (name, arguments) = (brief(callee.name()), call.arguments());
        let same_name =
            self.definitions.functions.iter().flatten().find(|it| it.name() == Some(callee.name()));
        match (same_name.filter(|_| self.rules.exact_arity), arguments.clone().next()) {
            (Some(_), Some(argument)) if self.rules.functions == Functions::Cases => {
                let argument = argument.attribute().to_string();
                warning(format!("no case of `{name}` fits {}", brief(&argument))).at(call, "")
            }
            (Some(function), _) => {
                let takes = format!("this one takes {}", function.parameters().len());
                warning(format!(
                    "no definition of `{name}` takes {}",
                    count(arguments.len(), "argument")
                ))
                .at(call, "")
                .also_at(function.focus(), takes)
            }
            (None, _) => {
                let warning = warning(format!("no function `{name}` is ever defined"))
                    .at(callee, "nothing that can be seen from here defines it");
                self.with_hint(warning, callee.name(), true)
            }
        }
    }

    /// Points at a variable of this name that is not visible here. If there is none, suggests a
    /// similar name.
    fn with_hint(&self, warning: Diagnostic, name: &str, called: bool) -> Diagnostic {
        let candidates = || {
            let symbols = self.table.symbols().map(|(_, symbol)| symbol);
            symbols
                .filter(|it| it.kind() != SymbolKind::Undeclared)
                .filter(|it| self.rules.functions.are_values() || it.arity().is_some() == called)
        };
        if let Some(hidden) = candidates().find(|it| it.name() == name) {
            let declaration = self.tree.node(hidden.declaration()).focus();
            return warning.also_at(declaration, "this one is out of reach from there");
        }
        let meant = nearest(name, candidates().map(Symbol::name));
        warning.with_any_help(meant.map(|meant| format!("did you mean `{meant}`?")))
    }
}
