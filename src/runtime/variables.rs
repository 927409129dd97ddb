//! The variables of a running program. One that does not exist yet is `None`.

use std::rc::Rc;

use super::heap::{Environment, Mutable, Object};
use super::layout::{FrameSize, Home, Layout};
use super::slot::{Slot, State};
use super::{Value, collector};
use crate::analysis::{ScopeId, Symbol, SymbolId, SymbolKind, SymbolTable};
use crate::ast::{Node, Tree};

pub(super) struct Variables<'a> {
    symbols: &'a SymbolTable,
    layout: Layout,
    /// It never shrinks, and from `top` on it holds only `None`. So a call has nothing to clear.
    slots: Vec<Option<Value>>,
    /// Where the current call's variables start, and where they end.
    base: usize,
    top: usize,
    /// The innermost environment that the current call can see.
    pub environment: Option<Rc<Object>>,
}

/// What a call must put back when it ends.
pub(super) struct Frame {
    base: usize,
    environment: Option<Rc<Object>>,
}

impl<'a> Variables<'a> {
    pub fn new(tree: &Tree, symbols: &'a SymbolTable, use_shortcuts: bool) -> Variables<'a> {
        let layout = Layout::new(tree, symbols, use_shortcuts);
        let mut slots = vec![None; symbols[ScopeId::GLOBAL].slots()];
        for ((_, symbol), place) in symbols.symbols().zip(&layout.places) {
            if let Home::Global(slot) = place.home {
                slots[slot as usize] = initial_value(symbol);
            }
        }
        Variables { symbols, layout, base: 0, top: slots.len(), slots, environment: None }
    }

    /// What is in the variable that a node names, if it exists and the node has a shortcut.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn local(&self, node: Node<'_>) -> Option<&Value> {
        self.slots.get(self.shortcut(node)?)?.as_ref()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn local_mut(&mut self, node: Node<'_>) -> Option<&mut Value> {
        self.by_shortcut(node)?.as_mut()
    }

    /// The variable that a node's shortcut leads to, whether or not it exists.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn by_shortcut(&mut self, node: Node<'_>) -> Option<&mut Option<Value>> {
        let index = self.shortcut(node)?;
        self.slots.get_mut(index)
    }

    /// The value of the variable that a node's name means just now.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn load(&self, node: Node<'_>) -> Option<Value> {
        let symbol = self.symbols.binding(node)?;
        let place = self.layout.places[symbol.index()];
        if !place.gives_way
            && let Some(value) = self.value_of(symbol)
        {
            return Some(value);
        }
        self.load_by_search(symbol)
    }

    /// The variable that a node's name means just now, or else the one that it would create.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn locate(&self, node: Node<'_>) -> Option<Slot> {
        let symbol = self.symbols.binding(node)?;
        let (place, own) = (self.layout.places[symbol.index()], self.slot_of(symbol));
        if !place.has_outer || (own.existed() && !place.gives_way) {
            return Some(own);
        }
        Some(self.locate_by_search(symbol))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn slot_of(&self, symbol: SymbolId) -> Slot {
        let state =
            |value: &Value| if constant(value).is_some() { State::Constant } else { State::Plain };
        let state = self.inspect(symbol, state).unwrap_or(State::Absent);
        Slot { symbol, state }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set(&mut self, symbol: SymbolId, value: Option<Value>) {
        let index = match self.layout.places[symbol.index()].home {
            Home::Local(slot) => self.base + slot as usize,
            Home::Global(slot) => slot as usize,
            Home::Captured(frame, place) => return self.set_captured(frame, place, value),
        };
        if let Some(variable) = self.slots.get_mut(index) {
            drop(std::mem::replace(variable, value));
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_variables(&self, block: Node<'_>) -> bool {
        self.layout.has_variables[block.id().index()]
    }

    /// Makes room for a call of the function that opens `scope`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push_frame(&mut self, scope: Option<ScopeId>, outer: Option<&Rc<Object>>) -> Frame {
        let size = scope.map_or(FrameSize::default(), |scope| self.layout.frames[scope.index()]);
        let top = self.top + size.slots as usize;
        if top > self.slots.len() {
            self.grow_to(top);
        }
        let environment = match scope {
            Some(scope) if size.captured > 0 => Some(new_environment(scope, size, outer)),
            _ => outer.cloned(),
        };
        Frame {
            base: std::mem::replace(&mut self.base, std::mem::replace(&mut self.top, top)),
            environment: std::mem::replace(&mut self.environment, environment),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop_frame(&mut self, caller: Frame) {
        let ended = self.base..self.top;
        (self.base, self.top) = (caller.base, self.base);
        drop(std::mem::replace(&mut self.environment, caller.environment));
        for variable in &mut self.slots[ended] {
            drop(variable.take());
        }
    }

    /// How many variables the globals and the calls in progress have.
    #[inline]
    pub fn count(&self) -> usize {
        self.top
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shortcut(&self, node: Node<'_>) -> Option<usize> {
        Some(self.base + *self.layout.shortcuts.get(node.id().index())? as usize)
    }

    #[cold]
    fn grow_to(&mut self, top: usize) {
        self.slots.resize(top, None);
    }

    #[cold]
    fn load_by_search(&self, symbol: SymbolId) -> Option<Value> {
        self.value_of(self.first_existing(symbol)?)
    }

    #[cold]
    fn locate_by_search(&self, symbol: SymbolId) -> Slot {
        self.slot_of(self.first_existing(symbol).unwrap_or(symbol))
    }

    /// Tries each variable that a name may mean, in order.
    fn first_existing(&self, symbol: SymbolId) -> Option<SymbolId> {
        self.symbols.candidates(symbol).find(|&candidate| self.inspect(candidate, |_| ()).is_some())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn value_of(&self, symbol: SymbolId) -> Option<Value> {
        self.inspect(
            symbol,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |value| constant(value).unwrap_or(value).clone(),
        )
    }

    /// Looks at what is in a symbol's variable, as it is stored.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inspect<R>(&self, symbol: SymbolId, look: impl FnOnce(&Value) -> R) -> Option<R> {
        match self.layout.places[symbol.index()].home {
            Home::Local(slot) => self.slots.get(self.base + slot as usize)?.as_ref().map(look),
            Home::Global(slot) => self.slots.get(slot as usize)?.as_ref().map(look),
            Home::Captured(frame, place) => {
                let (_, environment) = self.environment_of(frame)?;
                environment.variables.items.borrow().get(place as usize)?.as_ref().map(look)
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_captured(&self, frame: ScopeId, place: u32, value: Option<Value>) {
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
        let mut object = self.environment.as_ref()?;
        loop {
            let Object::Environment(environment) = &**object else { return None };
            if environment.scope == frame {
                return Some((object, environment));
            }
            object = environment.parent.as_ref()?;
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

#[cold]
fn new_environment(scope: ScopeId, size: FrameSize, parent: Option<&Rc<Object>>) -> Rc<Object> {
    let variables = Mutable::new(vec![None; size.captured as usize]);
    Rc::new(Object::Environment(Environment { scope, variables, parent: parent.cloned() }))
}
