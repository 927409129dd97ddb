//! Assigning to variables, and what happens when one does not exist.

use passlab::languages::{Creation, Problem};
use passlab::prelude::*;
use passlab::runtime::Slot;

use super::Interpreter;

impl<L: Language + ?Sized, const WATCHED: bool> Interpreter<'_, L, WATCHED> {
    /// The variable that a name on the left of `=` means. It is chosen before the value is
    /// evaluated, which matters where evaluating can create variables.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn target(&mut self, name: Node<'_>) -> Result<Slot, Stop> {
        match self.machine.locate(name) {
            Some(variable) => self.prepare(variable, name),
            None => Err(self.error(Problem::NotAssignable, name)),
        }
    }

    /// Puts `result`, which came from the node `value`, in the variable that `name` names.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn store(
        &mut self,
        variable: Slot,
        result: Value,
        name: Node<'_>,
        value: Node<'_>,
    ) -> Flow {
        let rules = self.language.rules();
        let fits = match rules.creation {
            Creation::Declaration => {
                self.machine.load(name).is_some_and(|it| it.has_type_of(&result))
            }
            _ => !result.is_void(),
        };
        if !fits {
            return Err(self.misfit(name, value, result.ty()));
        }
        if rules.assignment_has_value {
            self.machine.push(result.clone());
        }
        self.machine.store(variable, result);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn assignment(&mut self, node: Assign<'_>) -> Flow {
        match Index::of(node.target()) {
            Some(item) if self.language.rules().mutable_lists => {
                self.assign_item(item, node.value())
            }
            _ => self.assign(node).map(drop),
        }
    }

    /// Chooses the variable, evaluates the value, and stores it.
    #[inline(never)]
    fn assign(&mut self, node: Assign<'_>) -> Result<Slot, Stop> {
        let (value, target) = (node.value(), node.target());
        let variable = match target.kind() {
            Kind::Id => self.target(target)?,
            _ => self.target_through(target)?,
        };
        let result = self.value_of(value)?;
        self.store(variable, result, target, value)?;
        Ok(variable)
    }

    /// An assignment denotes its own target, so `(a = 1) = 2` assigns twice. Anything else on the
    /// left is evaluated, and then refused.
    #[cold]
    fn target_through(&mut self, target: Node<'_>) -> Result<Slot, Stop> {
        let Some(inner) = Assign::of(target) else {
            self.execute(Member::of(target).map_or(target, Member::receiver))?;
            return Err(self.error(Problem::NotAssignable, target));
        };
        let variable = self.assign(inner)?;
        self.machine.pop()?;
        Ok(variable)
    }

    /// `var name = value` makes a variable of this scope, whatever is outside it.
    pub(super) fn declare(&mut self, node: VarBinding<'_>) -> Flow {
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

    /// Pushes what stands for a variable that does not exist, or fails.
    #[cold]
    pub(super) fn push_missing(&mut self, node: Node<'_>) -> Flow {
        match self.machine.locate(node) {
            Some(variable) if self.language.rules().creation == Creation::FirstUse => {
                self.create(variable);
                self.push(self.language.default_value())
            }
            _ => self.recover(Problem::UndefinedVariable(node.name().unwrap_or_default()), node),
        }
    }

    /// Where a use creates a variable, it exists before its value is evaluated.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn prepare(&mut self, variable: Slot, name: Node<'_>) -> Result<Slot, Stop> {
        if self.language.rules().creation == Creation::FirstUse {
            if variable.was_constant() {
                return Err(self.error(Problem::NotAssignable, name.focus()));
            }
            self.create(variable);
        }
        Ok(variable)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn create(&mut self, variable: Slot) {
        if !variable.existed() {
            self.machine.store(variable, self.language.default_value());
        }
    }

    #[cold]
    fn misfit(&self, name: Node<'_>, value: Node<'_>, found: Type) -> Stop {
        let text = name.name().unwrap_or_default();
        let problem = match (found, self.symbols.symbol_of(name)) {
            (Type::Void, _) | (_, None) => Problem::VoidAssigned(text),
            (_, Some(symbol)) => {
                Problem::WrongType { name: text, holds: symbol.ty(), given: found }
            }
        };
        self.error(problem, value)
    }
}
