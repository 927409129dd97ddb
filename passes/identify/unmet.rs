//! Warns of a name that can never be defined, and of a call that no definition can take.

use std::collections::{HashMap, HashSet};

use passlab::diagnostic::Severity;
use passlab::diagnostic::wording::{brief, count, nearest};
use passlab::languages::{Functions, Rules};
use passlab::prelude::*;

pub(super) fn report(cx: &Context<'_>, tree: &Tree, table: &SymbolTable) {
    let rules = cx.language().rules();
    let mut unmet = Unmet {
        cx,
        tree,
        table,
        rules,
        definitions: Definitions::of(tree, table),
        warned: HashSet::new(),
    };
    tree.root().accept(&mut unmet);
}

/// All that may give a name a value. Symbols that one name may mean are taken together, under the
/// outermost of them.
#[derive(Default)]
struct Definitions<'t> {
    assigned: HashSet<SymbolId>,
    functions: HashMap<SymbolId, Function<'t>>,
    arities: HashSet<(SymbolId, usize)>,
    /// The constant that a case matches. `None` matches anything.
    cases: HashSet<(SymbolId, Option<String>)>,
    /// A function of each name, whatever its number of parameters.
    by_name: HashMap<&'t str, Function<'t>>,
}

impl<'t> Definitions<'t> {
    fn of(tree: &'t Tree, table: &SymbolTable) -> Definitions<'t> {
        let mut all = Definitions::default();
        for node in tree.nodes() {
            let defined = match node.kind() {
                Kind::Assign | Kind::For => node.child(0).unwrap_or(node),
                Kind::Parameter | Kind::VarBinding | Kind::Function => node,
                _ => continue,
            };
            let Some(symbol) = table.binding(defined).map(|it| table.outermost(it)) else {
                continue;
            };
            let Some(function) = Function::of(node) else {
                all.assigned.insert(symbol);
                continue;
            };
            all.functions.entry(symbol).or_insert(function);
            all.by_name.entry(function.name().unwrap_or_default()).or_insert(function);
            all.arities.insert((symbol, function.parameters().len()));
            all.cases.insert((symbol, function.parameters().next().and_then(constant)));
        }
        all
    }
}

fn constant(node: Node<'_>) -> Option<String> {
    matches!(node.kind(), Kind::IntConst | Kind::BigIntConst).then(|| node.attribute().to_string())
}

struct Unmet<'a> {
    cx: &'a Context<'a>,
    tree: &'a Tree,
    table: &'a SymbolTable,
    rules: &'a Rules,
    definitions: Definitions<'a>,
    /// The names that have had their warning.
    warned: HashSet<String>,
}

impl Visitor for Unmet<'_> {
    type Output = ();
    const OBSERVED: bool = false;

    fn visit_node(&mut self, node: Node<'_>) {
        walk(self, node);
    }

    fn visit_id(&mut self, node: Id<'_>) {
        if !self.is_defined(*node) && self.warned.insert(node.name().to_owned()) {
            let message = format!("`{}` is never defined", brief(node.name()));
            let warning = Diagnostic::warning(Code::NEVER_DEFINED, message)
                .at(node, "nothing that can be seen from here gives it a value");
            self.cx.report(self.with_hint(warning, node.name(), false));
        }
    }

    fn visit_call(&mut self, node: Call<'_>) {
        match Id::of(node.callee()) {
            Some(callee) => self.check_call(node, callee),
            None => node.callee().accept(self),
        }
        node.arguments().for_each(|argument| argument.accept(self));
    }

    fn visit_member(&mut self, node: Member<'_>) {
        node.receiver().accept(self);
    }
}

impl Unmet<'_> {
    fn is_defined(&self, node: Node<'_>) -> bool {
        self.table.binding(node).map(|it| self.table.outermost(it)).is_some_and(|symbol| {
            self.table[symbol].kind() == SymbolKind::Builtin
                || self.definitions.assigned.contains(&symbol)
                || self.definitions.functions.contains_key(&symbol)
        })
    }

    fn check_call(&self, call: Call<'_>, callee: Id<'_>) {
        let (name, given) = (brief(callee.name()), call.arguments().len());
        let unfit = |message: String| Diagnostic::warning(Code::NO_DEFINITION_FITS, message);
        let symbol = self.table.binding(callee).map(|it| self.table.outermost(it));
        let namesake = self.definitions.by_name.get(callee.name());

        let warning = match (symbol.filter(|_| self.is_defined(*callee)), namesake) {
            (Some(symbol), _) if self.definitions.assigned.contains(&symbol) => return,
            (Some(symbol), Some(_)) if self.rules.functions == Functions::Cases => {
                let argument = call.arguments().next().and_then(constant);
                let fits = |case| self.definitions.cases.contains(&(symbol, case));
                let Some(argument) = argument.filter(|it| !fits(None) && !fits(Some(it.clone())))
                else {
                    return;
                };
                unfit(format!("no case of `{name}` fits {}", brief(&argument))).at(call, "")
            }
            (Some(symbol), _)
                if !self.rules.exact_arity
                    || self.definitions.arities.contains(&(symbol, given)) =>
            {
                return;
            }
            (_, Some(function)) if self.rules.exact_arity => {
                let takes = format!("this one takes {}", function.parameters().len());
                unfit(format!("no definition of `{name}` takes {}", count(given, "argument")))
                    .at(call, "")
                    .also_at(function.focus(), takes)
            }
            _ => {
                let warning = unfit(format!("no function `{name}` is ever defined"))
                    .at(callee, "nothing that can be seen from here defines it");
                self.with_hint(warning, callee.name(), true)
            }
        };
        self.cx.report(warning);
    }

    /// Points at a variable of the name that is out of sight, or else suggests a similar name.
    fn with_hint(&self, warning: Diagnostic, name: &str, called: bool) -> Diagnostic {
        if !self.cx.would_show(Severity::Warning) {
            return warning;
        }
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
