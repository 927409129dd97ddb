//! Quick ways through the commonest cases. Skip this file on a first reading.
//!
//! Nothing here changes what a program does. Each shortcut first looks whether it applies, and
//! otherwise leaves the node to the plain rule. None applies while somebody watches the steps.

use passlab::languages::Creation;
use passlab::prelude::*;

use super::Interpreter;

impl<L: Language + ?Sized, const WATCHED: bool> Interpreter<'_, L, WATCHED> {
    /// The value of a number, or of a local variable that holds a scalar. Half of all nodes are
    /// these, and a whole visit would take longer than finding the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn at_hand(&self, node: Node<'_>) -> Option<Value> {
        match node.kind() {
            _ if WATCHED => None,
            Kind::Id => self.machine.local(node).filter(|it| it.is_scalar()).cloned(),
            Kind::IntConst => IntConst::of(node).map(|it| Value::int(it.value())),
            Kind::NumberConst => NumberConst::of(node).map(|it| Value::number(it.value())),
            _ => None,
        }
    }

    /// An operand that is at hand need not wait on the stack, and plain arithmetic needs no call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn binary_by_shortcuts(&mut self, node: Binary<'_>) -> Flow {
        let (language, operator) = (self.language, node.operator());
        let (right, left) = (node.right(), node.left());
        if let Some(left) = self.at_hand(left)
            && let Some(right) = self.at_hand(right)
            && let Some(result) = language.arithmetic(operator, &left, &right)
        {
            return self.push(result);
        }
        self.evaluate(left)?;
        if let [.., left] = self.machine.operands()
            && let Some(right) = self.at_hand(right)
            && let Some(result) = language.arithmetic(operator, left, &right)
        {
            self.machine.pop()?;
            return self.push(result);
        }
        self.evaluate(right)?;
        if let [.., left, right] = self.machine.operands()
            && let Some(result) = language.arithmetic(operator, left, right)
        {
            self.machine.pop()?;
            self.machine.pop()?;
            return self.push(result);
        }
        self.apply(operator, *node)
    }

    /// `n = value`, where `n` is a local variable that exists.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn assign_local(&mut self, target: Node<'_>, value: Node<'_>) -> Flow {
        let (rules, result) = (self.language.rules(), self.value_of(value)?);
        if result.is_scalar()
            && let Some(variable) = self.machine.local_mut(target).filter(|it| it.is_scalar())
            && (rules.creation != Creation::Declaration || variable.has_type_of(&result))
        {
            *variable = result.clone();
            return if rules.assignment_has_value { self.push(result) } else { Ok(()) };
        }
        self.store_in_local(target, value.id(), result)
    }

    #[inline(never)]
    fn store_in_local(&mut self, target: Node<'_>, value: NodeId, result: Value) -> Flow {
        let variable = self.target(target)?;
        self.store(variable, result, target, self.tree.node(value))
    }

    /// Sets the counter of a loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn set(&mut self, name: Node<'_>, value: Value) {
        match self.machine.local_mut(name) {
            Some(variable) => *variable = value,
            None => self.machine.assign(name, value),
        }
    }

    /// The value of what is called, which is nearly always a name.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn callee(&mut self, node: Node<'_>) -> Result<Value, Stop> {
        match Id::of(node).filter(|_| !WATCHED).and_then(|name| self.machine.load(name)) {
            Some(value) => Ok(value),
            None => self.value_of(node),
        }
    }

    /// `list[i]`, where the list is in a local variable.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn item_at_hand(&self, node: Index<'_>) -> Option<Value> {
        let (index, collection) = (self.only_index(node)?, self.machine.local(node.collection())?);
        self.language.check_indexable(collection).ok()?;
        self.language.index(collection, &index).ok()
    }

    /// `list[i] = ` the scalar on top of the stack, where the list is in a local variable.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn update_at_hand(&self, target: Index<'_>) -> Option<Value> {
        let (index, list) = (self.only_index(target)?, self.machine.local(target.collection())?);
        let item = self.machine.operands().last().filter(|it| it.is_scalar())?;
        self.language.update(list, &index, Some(item.clone())).ok()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn only_index(&self, node: Index<'_>) -> Option<Value> {
        let mut indices = node.indices();
        self.at_hand(indices.next().filter(|_| indices.len() == 0)?)
    }
}
