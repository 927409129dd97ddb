//! The variables of a running program. One that does not exist yet is `None`.

use std::rc::Rc;

use super::heap::{Environment, Mutable, Object};
use super::layout::{Home, Layout};
use super::slot::{Slot, State};
use super::{Value, collector};
use crate::analysis::{ScopeId, Symbol, SymbolId, SymbolKind, SymbolTable};
use crate::ast::{Node, Tree};

pub(super) struct Variables<'a> {
    symbols: &'a SymbolTable,
    layout: Layout,
    slots: Vec<Option<Value>>,
    /// Where the current call's variables start.
    base: usize,
    /// The innermost environment that the current call can see.
    pub environment: Option<Value>,
}

/// What a call must put back when it ends.
pub(super) struct Frame {
    base: usize,
    environment: Option<Value>,
}

impl<'a> Variables<'a> {
    pub fn new(tree: &Tree, symbols: &'a SymbolTable, use_shortcuts: bool) -> Variables<'a> {
        let layout = Layout::new(tree, symbols, use_shortcuts);
        let mut slots = vec![None; symbols[ScopeId::GLOBAL].slots()];
        for ((_, symbol), home) in symbols.symbols().zip(&layout.homes) {
            if let Home::Global(slot) = *home {
                slots[slot as usize] = initial_value(symbol);
            }
        }
        Variables { symbols, layout, slots, base: 0, environment: None }
    }

    /// The value of the variable that a node's name means just now.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn load(&self, node: Node<'_>) -> Option<Value> {
        match self.slots.get(self.shortcut(node)) {
            Some(Some(value)) => Some(value.clone()),
            _ => self.load_by_search(node),
        }
    }

    /// The variable that a node's name means just now, or else the one that it would create.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn locate(&self, node: Node<'_>) -> Option<Slot> {
        let index = self.shortcut(node);
        match self.slots.get(index) {
            Some(Some(_)) => Some(Slot::new(index as u32, None, State::Plain)),
            _ => self.locate_by_search(node),
        }
    }

    /// The variable of a node's own symbol, whatever else its name might mean.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn own(&self, node: Node<'_>) -> Option<Slot> {
        let index = self.shortcut(node);
        let Some(variable) = self.slots.get(index) else {
            return Some(self.slot_of(self.symbols.binding(node)?));
        };
        let state = if variable.is_some() { State::Plain } else { State::Absent };
        Some(Slot::new(index as u32, None, state))
    }

    pub fn slot_of(&self, symbol: SymbolId) -> Slot {
        let state =
            |value: &Value| if constant(value).is_some() { State::Constant } else { State::Plain };
        let index = match self.layout.homes[symbol.index()] {
            Home::Local(slot) => self.base as u32 + slot,
            Home::Global(slot) => slot,
            Home::Captured(..) => u32::MAX,
        };
        Slot::new(index, Some(symbol), self.inspect(symbol, state).unwrap_or(State::Absent))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn holds_type_of(&self, slot: Slot, value: &Value) -> bool {
        match self.slots.get(slot.index()) {
            Some(variable) => variable.as_ref().is_some_and(|old| old.has_type_of(value)),
            None => slot
                .symbol()
                .and_then(|it| self.value_of(it))
                .is_some_and(|old| old.has_type_of(value)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set(&mut self, slot: Slot, value: Option<Value>) {
        match self.slots.get_mut(slot.index()) {
            Some(variable) => drop(std::mem::replace(variable, value)),
            None => self.set_captured(slot, value),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_variables(&self, block: Node<'_>) -> bool {
        self.layout.has_variables[block.id().index()]
    }

    /// Makes room for a call of the function that opens `scope`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push_frame(&mut self, scope: Option<ScopeId>, outer: Option<Value>) -> Frame {
        let (mut environment, base) = (outer, self.slots.len());
        if let Some(scope) = scope {
            let size = self.layout.frames[scope.index()];
            (0..size.slots).for_each(|_| self.slots.push(None));
            if size.captured > 0 {
                environment = Some(new_environment(scope, size.captured as usize, environment));
            }
        }
        Frame {
            base: std::mem::replace(&mut self.base, base),
            environment: std::mem::replace(&mut self.environment, environment),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop_frame(&mut self, caller: Frame) {
        while self.slots.len() > self.base {
            self.slots.pop();
        }
        self.base = caller.base;
        self.environment = caller.environment;
    }

    /// How many variables the globals and the calls in progress have.
    #[inline]
    pub fn count(&self) -> usize {
        self.slots.len()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shortcut(&self, node: Node<'_>) -> usize {
        self.base + self.layout.shortcuts[node.id().index()] as usize
    }

    #[inline(never)]
    fn load_by_search(&self, node: Node<'_>) -> Option<Value> {
        let symbol = self.symbols.binding(node)?;
        match self.symbols[symbol].outer() {
            None => self.value_of(symbol),
            Some(_) => self.value_of(self.first_existing(symbol)?),
        }
    }

    #[inline(never)]
    fn locate_by_search(&self, node: Node<'_>) -> Option<Slot> {
        let symbol = self.symbols.binding(node)?;
        let existing = self.symbols[symbol].outer().and_then(|_| self.first_existing(symbol));
        Some(self.slot_of(existing.unwrap_or(symbol)))
    }

    /// Tries each variable that a name may mean, in order.
    #[inline(never)]
    fn first_existing(&self, symbol: SymbolId) -> Option<SymbolId> {
        self.symbols.candidates(symbol).find(|&candidate| self.inspect(candidate, |_| ()).is_some())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value_of(&self, symbol: SymbolId) -> Option<Value> {
        self.inspect(
            symbol,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |value| constant(value).unwrap_or(value).clone(),
        )
    }

    /// Looks at what is in a symbol's variable, as it is stored.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inspect<R>(&self, symbol: SymbolId, look: impl FnOnce(&Value) -> R) -> Option<R> {
        match self.layout.homes[symbol.index()] {
            Home::Local(slot) => self.slots.get(self.base + slot as usize)?.as_ref().map(look),
            Home::Global(slot) => self.slots.get(slot as usize)?.as_ref().map(look),
            Home::Captured(frame, place) => {
                let (_, environment) = self.environment_of(frame)?;
                environment.variables.items.borrow().get(place as usize)?.as_ref().map(look)
            }
        }
    }

    #[inline(never)]
    fn set_captured(&self, slot: Slot, value: Option<Value>) {
        let Some(Home::Captured(frame, place)) =
            slot.symbol().map(|it| self.layout.homes[it.index()])
        else {
            return;
        };
        let Some((object, environment)) = self.environment_of(frame) else { return };
        if let Some(value) = &value {
            collector::before_storing(object, &environment.variables.suspected, value);
        }
        if let Some(variable) = environment.variables.items.borrow_mut().get_mut(place as usize) {
            *variable = value;
        }
    }

    /// The nearest environment that was made by a call of the function with this scope.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn environment_of(&self, frame: ScopeId) -> Option<(&Rc<Object>, &Environment)> {
        let mut object = self.environment.as_ref()?.object()?;
        loop {
            let Object::Environment(environment) = &**object else { return None };
            if environment.scope == frame {
                return Some((object, environment));
            }
            object = environment.parent.as_ref()?.object()?;
        }
    }
}

/// The function in a variable that cannot be assigned to.
#[inline]
fn constant(stored: &Value) -> Option<&Value> {
    if let Object::Constant(value) = &**stored.object()? { Some(value) } else { None }
}

fn initial_value(symbol: &Symbol) -> Option<Value> {
    match symbol.kind() {
        SymbolKind::Builtin => {
            Some(Value::of(Object::Constant(Value::function(symbol.name(), None, None))))
        }
        _ => Value::initial(symbol.ty()),
    }
}

#[inline(never)]
fn new_environment(scope: ScopeId, size: usize, parent: Option<Value>) -> Value {
    let variables = Mutable::new(vec![None; size]);
    Value::of(Object::Environment(Environment { scope, variables, parent }))
}
