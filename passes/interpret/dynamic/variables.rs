//! Variables that an assignment or a first use creates.

use passlab::languages::{Creation, Problem};
use passlab::prelude::*;
use passlab::runtime::Slot;

use super::super::Interpreter;

impl Interpreter<'_> {
    /// Handles every assignment whose target is not a declared name.
    pub(in super::super) fn assign_otherwise(&mut self, node: Assign<'_>) -> Flow {
        match Index::of(node.target()) {
            Some(item) if self.rules.has_declarations() => self.assign_to_array(item, node.value()),
            Some(item) if self.rules.mutable_lists => self.assign_to_list(item, node.value()),
            _ => self.assign(node).map(drop),
        }
    }

    /// The variable is chosen before the value is evaluated, since evaluating can create variables.
    fn assign(&mut self, node: Assign<'_>) -> Result<Slot, Stop> {
        let (target, origin) = (node.target(), node.value());
        let variable = self.target(target)?;
        let value = self.value_of(origin)?;
        if value.is_void() {
            return Err(
                self.error(Problem::VoidAssigned(target.name().unwrap_or_default()), origin)
            );
        }
        if self.rules.assignment_has_value {
            self.machine.push(value.clone());
        }
        self.machine.store(variable, value);
        Ok(variable)
    }

    /// The variable that the left side of `=` refers to. An assignment stands for its own target,
    /// so `(a = 1) = 2` assigns twice. Any other target that is not a name is evaluated, and then
    /// gives an error.
    fn target(&mut self, target: Node<'_>) -> Result<Slot, Stop> {
        if let Some(variable) = Id::of(target).and_then(|name| self.machine.locate(name)) {
            return self.prepare(variable, target);
        }
        if let Some(inner) = Assign::of(target).filter(|_| !self.rules.has_declarations()) {
            let height = self.machine.operands().len();
            let variable = self.assign(inner)?;
            self.machine.drop_to(height);
            return Ok(variable);
        }
        self.execute(Member::of(target).map_or(target, Member::receiver))?;
        Err(self.error(Problem::NotAssignable, target))
    }

    /// `var name = value` creates a variable in this scope, even if an outer one has the same name.
    pub(in super::super) fn create_here(&mut self, node: VarBinding<'_>) -> Flow {
        let Some(variable) = self.machine.locate_own(node) else { return self.visit_node(*node) };
        let Some(value) = node.value() else {
            self.create(variable);
            return Ok(());
        };
        self.prepare(variable, *node)?;
        let value = self.value_of(value)?;
        self.machine.store(variable, value);
        Ok(())
    }

    /// Handles a read of a variable that does not exist: pushes a default value, or fails.
    pub(in super::super) fn push_missing(&mut self, node: Node<'_>) -> Flow {
        match self.machine.locate(node) {
            Some(variable) if self.rules.creation == Creation::FirstUse => {
                self.create(variable);
                self.push(self.language.default_value())
            }
            _ => self.recover(Problem::UndefinedVariable(node.name().unwrap_or_default()), node),
        }
    }

    /// In a language where a use creates a variable, the target exists before the value is
    /// evaluated.
    fn prepare(&mut self, variable: Slot, name: Node<'_>) -> Result<Slot, Stop> {
        if self.rules.creation == Creation::FirstUse {
            if variable.was_constant() {
                return Err(self.error(Problem::NotAssignable, name.focus()));
            }
            self.create(variable);
        }
        Ok(variable)
    }

    fn create(&mut self, variable: Slot) {
        if !variable.existed() {
            self.machine.store(variable, self.language.default_value());
        }
    }
}
