//! The mistakes of identification, and the listing of its symbols.
//!
//! The later passes need a symbol for every name. So the table that they get is whole, and what
//! the faulty pass would know is kept beside it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use indexmap::IndexMap;

use super::{Fault, Mistake, Mistake::*};
use crate::passes::{Identifier, Identify};
use crate::prelude::*;

#[derive(Default)]
struct Knowledge {
    names: RefCell<IndexMap<String, Ty>>,
    /// Whether the faulty pass would not have come to the current node.
    is_skipping: Cell<bool>,
}

pub(super) fn add(pipeline: Pipeline, fault: Fault) -> Pipeline {
    let known = Rc::new(Knowledge::default());
    let listed = Rc::clone(&known);
    let listing = PassInfo::new("symbols", "").run_with(move |cx| {
        let mut names = listed.names.take();
        if fault.makes(SymbolsSorted) {
            names.sort_keys();
        }
        for (name, ty) in names {
            let initial = if ty == Ty::BOOL { "false" } else { "0" };
            writeln!(cx.output(), "{name}: {ty} = {initial} (level 0)")?;
        }
        Ok(())
    });
    pipeline.with(listing).extending(Identify, move |pass, node| {
        node.accept(&mut Faulty { pass, fault, known: &known })
    })
}

struct Faulty<'p, 'a> {
    pass: &'p mut Identifier<'a>,
    fault: Fault,
    known: &'p Knowledge,
}

impl Visitor for Faulty<'_, '_> {
    type Output = ();

    fn visit_node(&mut self, node: Node<'_>) {
        self.pass.inherit(node);
    }

    fn visit_var_declaration(&mut self, node: VarDeclaration<'_>) {
        let (name, mut names) = (node.name(), self.known.names.borrow_mut());
        let first = names.get(name).copied().filter(|_| self.fault.makes(FirstDeclarationStands));
        if self.fault.makes(RedeclaredMovesLast) {
            names.shift_remove(name);
        }
        let ty = first.unwrap_or(node.full_type());
        names.insert(name.to_owned(), ty);
        self.pass.declare(*node, name, SymbolKind::Variable, ty);
    }

    fn visit_id(&mut self, node: Id<'_>) {
        self.resolve(*node, node.name());
    }

    fn visit_read(&mut self, node: Read<'_>) {
        self.unless(ReadNameSkipped, |it| it.resolve(*node, node.name()));
    }

    fn visit_write(&mut self, node: Write<'_>) {
        self.unless(WriteNameSkipped, |it| it.resolve(*node, node.name()));
    }

    fn visit_assign(&mut self, node: Assign<'_>) {
        self.unless(TargetSkipped, |it| it.pass.identify(node.target()));
        self.pass.identify(node.value());
    }

    fn visit_if(&mut self, node: If<'_>) {
        self.unless(ConditionNamesSkipped, |it| it.pass.identify(node.condition()));
        self.pass.identify(node.then_branch());
        self.unless(ElseNamesSkipped, |it| it.pass.identify_all(node.else_branch()));
    }

    fn visit_while(&mut self, node: While<'_>) {
        self.unless(ConditionNamesSkipped, |it| it.pass.identify(node.condition()));
        self.unless(LoopNamesSkipped, |it| it.pass.identify(node.body()));
    }
}

impl Faulty<'_, '_> {
    fn unless(&mut self, mistake: Mistake, visit: impl FnOnce(&mut Self)) {
        let was_skipping = self.known.is_skipping.get();
        self.known.is_skipping.set(was_skipping || self.fault.makes(mistake));
        visit(self);
        self.known.is_skipping.set(was_skipping);
    }

    /// The real pass binds the name in silence, and the warning comes when the faulty one gives it.
    fn resolve(&mut self, node: Node<'_>, name: &str) {
        let was_muted = self.pass.cx.mute(true);
        self.pass.resolve(node, name);
        self.pass.cx.mute(was_muted);
        let kind = self.pass.table.symbol_of(node).map(Symbol::kind);
        if self.known.is_skipping.get() || kind != Some(SymbolKind::Undeclared) {
            return;
        }
        let mut names = self.known.names.borrow_mut();
        let is_due = !names.contains_key(name) || self.fault.makes(UndeclaredTwice);
        if is_due && !self.fault.makes(UndeclaredUnreported) {
            self.pass.warn_undeclared(node, name);
        }
        if !self.fault.makes(UndeclaredNotEntered) {
            names.insert(name.to_owned(), Ty::INT);
        }
    }
}
