//! Variables that an assignment or a first use creates.

use passlab::languages::{Creation, Problem};
use passlab::prelude::*;
use passlab::vm::{Check, Instruction, Operand, Variable};

use super::super::Compiler;
use super::super::variables::Place;

impl Compiler<'_> {
    /// When a scope opens, its variables do not exist yet.
    pub(in super::super) fn start_undeclared(&mut self, scope: Node<'_>, symbol: SymbolId) {
        if scope.kind() != Kind::Function || !self.always_means_outer(symbol) {
            self.start_variable(symbol, None);
        }
    }

    /// Handles every assignment whose target is not a declared name.
    pub(in super::super) fn assign_otherwise(&mut self, node: Assign<'_>) -> Option<Operand> {
        match Index::of(node.target()) {
            Some(item) if self.rules.has_declarations() => self.assign_to_array(item, node.value()),
            Some(item) if self.rules.mutable_lists => self.assign_to_list(item, node.value()),
            _ => Some(self.assign_undeclared(node, false)?.1)
                .filter(|_| self.rules.assignment_has_value),
        }
    }

    /// The variable is chosen before the value is evaluated, since evaluating can create variables.
    fn assign_undeclared(&mut self, node: Assign<'_>, is_kept: bool) -> Option<(Place, Operand)> {
        let (target, origin) = (node.target(), node.value());
        let place = self.target(target, is_kept || self.usages.effects(origin).is_any())?;
        let value = self.value(origin);
        self.refuse_void(value, target, origin);
        Some((place, self.put(place, value)))
    }

    /// The variable that the left side of `=` refers to. An assignment stands for its own target,
    /// so `(a = 1) = 2` assigns twice. Any other target that is not a name is evaluated, and then
    /// gives an error.
    fn target(&mut self, target: Node<'_>, has_to_wait: bool) -> Option<Place> {
        if let Some(symbol) = Id::of(target).and_then(|name| self.symbols.binding(name)) {
            let mut place = self.find(symbol);
            if has_to_wait && place.symbol.is_none() {
                let to = self.temporary();
                self.emit(Instruction::Locate { to, symbol });
                place.variable = Variable::Located(to);
            }
            self.prepare(place, target, has_to_wait);
            return Some(place);
        }
        if let Some(inner) = Assign::of(target).filter(|_| !self.rules.has_declarations()) {
            return Some(self.assign_undeclared(inner, true)?.0);
        }
        self.statement(Member::of(target).map_or(target, Member::receiver));
        self.fail(Problem::NotAssignable, target);
        None
    }

    /// `var name = value` creates a variable in this scope, even if an outer one has the same name.
    pub(in super::super) fn create_here(&mut self, node: VarBinding<'_>) {
        let Some(symbol) = self.symbols.binding(node) else {
            self.visit_node(*node);
            return;
        };
        let place = self.own(symbol);
        let Some(origin) = node.value() else { return self.create(place) };
        let hides = self.symbols[symbol].outer().is_some() && origin.kind() != Kind::IntConst;
        self.prepare(place, *node, hides || self.usages.effects(origin).is_any());
        let value = self.value(origin);
        self.put(place, value);
    }

    /// In a language where a use creates a variable, the target exists before the value is
    /// evaluated. That takes an instruction, so it is done only if the program can observe it.
    fn prepare(&mut self, place: Place, name: Node<'_>, is_observable: bool) {
        if self.rules.creation != Creation::FirstUse {
            return;
        }
        if self.symbols.binding(name).is_some_and(|it| self.usages.group(it).is_defined) {
            if let Some(symbol) = place.symbol {
                self.exists(symbol);
            }
            self.emit_at(name, Instruction::Check(Check::Assignable(place.variable)));
        }
        if is_observable {
            self.create(place);
        }
    }

    /// Gives a variable the default value, unless it exists.
    pub(in super::super) fn create(&mut self, place: Place) {
        if !place.symbol.is_some_and(|it| self.exists(it)) {
            let from = self.program.constant(self.language.default_value());
            self.emit(Instruction::Create { variable: place.variable, from });
            if let Some(symbol) = place.symbol {
                self.note_assigned(symbol);
            }
        }
    }

    /// Void cannot be assigned to `name`, even in a language where it can be passed around.
    pub(in super::super) fn refuse_void(
        &mut self,
        value: Operand,
        name: Node<'_>,
        origin: Node<'_>,
    ) {
        if self.rules.void_is_usable && self.may_be_void(origin) {
            self.emit_at(origin, Instruction::Check(Check::Storable(value, name.id())));
        }
    }
}
