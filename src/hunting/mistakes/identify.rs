//! A faulty identification pass, and the listing of its symbols.
//!
//! The later passes need a symbol for every name. So the table that they get is whole, and what
//! the faulty pass would know is kept beside it.

use indexmap::IndexMap;

use super::{Fault, Mistake, Mistake::*};
use crate::prelude::*;

pub(super) fn pass(fault: Fault) -> impl Pass {
    PassInfo::new("identify", "").run_with(move |cx| {
        let identified = identify(cx.tree()?, fault);
        identified.warnings.into_iter().for_each(|warning| cx.report(warning));
        cx.give(identified.table)
    })
}

pub(super) fn listing(fault: Fault) -> impl Pass {
    PassInfo::new("symbols", "").run_with(move |cx| {
        let mut known = identify(cx.tree()?, fault).known;
        if fault.makes(SymbolsSorted) {
            known.sort_keys();
        }
        for (name, ty) in known {
            let initial = if ty == Type::Bool { "false" } else { "0" };
            writeln!(cx.output(), "{name}: {ty} = {initial} (level 0)")?;
        }
        Ok(())
    })
}

fn identify(tree: &Tree, fault: Fault) -> Identifier {
    let (table, known) = (SymbolTable::new(tree), IndexMap::new());
    let mut identifier = Identifier { fault, table, known, warnings: Vec::new(), is_blind: false };
    tree.root().accept(&mut identifier);
    identifier
}

struct Identifier {
    fault: Fault,
    table: SymbolTable,
    known: IndexMap<String, Type>,
    warnings: Vec<Diagnostic>,
    /// Whether the faulty pass would not have come here.
    is_blind: bool,
}

impl Visitor for Identifier {
    type Output = ();

    fn visit_node(&mut self, node: Node<'_>) {
        walk(self, node);
    }

    fn visit_var_declaration(&mut self, node: VarDeclaration<'_>) {
        let (name, mut ty) = (node.name(), node.declared_type());
        if let Some(&earlier) = self.known.get(name) {
            let message = format!("`{name}` is declared again");
            self.warnings.push(Diagnostic::warning(Code::REDECLARED, message).at(node, ""));
            if self.fault.makes(FirstDeclarationStands) {
                ty = earlier;
            } else if self.fault.makes(RedeclaredMovesLast) {
                self.known.shift_remove(name);
            }
        }
        self.known.insert(name.to_owned(), ty);
        self.table.declare(node, name, SymbolKind::Variable, ty);
    }

    fn visit_id(&mut self, node: Id<'_>) {
        self.refer(*node, node.name());
    }

    fn visit_read(&mut self, node: Read<'_>) {
        self.unless(ReadNameSkipped, |it| it.refer(*node, node.name()));
    }

    fn visit_write(&mut self, node: Write<'_>) {
        self.unless(WriteNameSkipped, |it| it.refer(*node, node.name()));
    }

    fn visit_assign(&mut self, node: Assign<'_>) {
        self.unless(TargetSkipped, |it| node.target().accept(it));
        node.value().accept(self);
    }

    fn visit_if(&mut self, node: If<'_>) {
        self.unless(ConditionNamesSkipped, |it| node.condition().accept(it));
        node.then_branch().accept(self);
        if let Some(branch) = node.else_branch() {
            self.unless(ElseNamesSkipped, |it| branch.accept(it));
        }
    }

    fn visit_while(&mut self, node: While<'_>) {
        self.unless(ConditionNamesSkipped, |it| node.condition().accept(it));
        self.unless(LoopNamesSkipped, |it| node.body().accept(it));
    }
}

impl Identifier {
    fn unless(&mut self, mistake: Mistake, visit: impl FnOnce(&mut Self)) {
        let was_blind = self.is_blind;
        self.is_blind |= self.fault.makes(mistake);
        visit(self);
        self.is_blind = was_blind;
    }

    fn refer(&mut self, node: Node<'_>, name: &str) {
        let symbol = (self.table.lookup(name))
            .unwrap_or_else(|| self.table.declare(node, name, SymbolKind::Undeclared, Type::Int));
        self.table.bind(node, symbol);
        if self.is_blind || self.table[symbol].kind() != SymbolKind::Undeclared {
            return;
        }
        let is_due = !self.known.contains_key(name) || self.fault.makes(UndeclaredTwice);
        if is_due && !self.fault.makes(UndeclaredUnreported) {
            self.warnings.push(
                Diagnostic::warning(Code::UNDECLARED, format!("`{name}` is not declared"))
                    .at(node.focus(), "")
                    .with_classic(format!("TPL Identification: {name} not declared.")),
            );
        }
        if !self.fault.makes(UndeclaredNotEntered) {
            self.known.insert(name.to_owned(), Type::Int);
        }
    }
}
