//! The variables of a running program. One that does not exist yet is `None`.

use std::rc::Rc;

use super::Value;
use super::environment::{Captured, Environment};
use super::heap::Object;
use super::layout::{FrameSize, Home, Layout};
use super::slot::{Slot, State};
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
    pub fn new(tree: &Tree, symbols: &'a SymbolTable) -> Variables<'a> {
        let layout = Layout::new(tree, symbols);
        let mut slots = vec![None; symbols[ScopeId::GLOBAL].slots()];
        for ((_, symbol), place) in symbols.symbols().zip(&layout.places) {
            if let Home::Global(slot) = place.home {
                slots[slot as usize] = initial_value(symbol);
            }
        }
        Variables { symbols, layout, base: 0, top: slots.len(), slots, environment: None }
    }

    /// What is in the variable that a node names, if that is a plain one of the current call.
    pub fn local(&self, node: Node<'_>) -> Option<&Value> {
        self.slots.get(self.local_index(node)?)?.as_ref()
    }

    pub fn local_mut(&mut self, node: Node<'_>) -> Option<&mut Value> {
        let index = self.local_index(node)?;
        self.slots.get_mut(index)?.as_mut()
    }

    fn local_index(&self, node: Node<'_>) -> Option<usize> {
        let symbol = self.symbols.binding(node)?;
        let kind = self.symbols[symbol].kind();
        let place = self.layout.places[symbol.index()];
        match place.home {
            _ if place.gives_way || matches!(kind, SymbolKind::Function | SymbolKind::Builtin) => {
                None
            }
            Home::Local(slot) => Some(self.base + slot as usize),
            Home::Global(slot) if self.base == 0 => Some(slot as usize),
            _ => None,
        }
    }

    /// The value of the variable that a node's name means just now.
    #[inline(always)]
    pub fn load(&self, node: Node<'_>) -> Option<Value> {
        match self.direct(node) {
            Some(value) if value.is_scalar() => Some(value.clone()),
            _ => self.load_by_search(node),
        }
    }

    /// The variable that a node's name means just now, or else the one that it would create.
    #[inline]
    pub fn locate(&self, node: Node<'_>) -> Option<Slot> {
        let symbol = self.symbols.binding(node)?;
        Some(match self.direct(node) {
            Some(value) if value.is_scalar() => Slot { symbol, state: State::Plain },
            _ => self.locate_by_search(symbol),
        })
    }

    /// What is in a node's own variable, if that is the first that its name can mean.
    #[inline(always)]
    fn direct(&self, node: Node<'_>) -> Option<&Value> {
        let (slot, is_local) = *self.layout.direct.get(node.id().index())?;
        self.slots.get(slot as usize + if is_local { self.base } else { 0 })?.as_ref()
    }

    #[inline]
    pub fn slot_of(&self, symbol: SymbolId) -> Slot {
        let state = |value: &Value| {
            if value.as_constant().is_some() { State::Constant } else { State::Plain }
        };
        let state = self.inspect(symbol, state).unwrap_or(State::Absent);
        Slot { symbol, state }
    }

    #[inline]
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

    #[inline]
    pub fn has_variables(&self, block: Node<'_>) -> bool {
        self.layout.has_variables[block.id().index()]
    }

    /// Makes room for a call of the function that opens `scope`.
    #[inline]
    pub fn push_frame(&mut self, scope: Option<ScopeId>, outer: Option<&Rc<Object>>) -> Frame {
        let size = scope.map_or(FrameSize::default(), |scope| self.layout.frames[scope.index()]);
        let top = self.top + size.slots as usize;
        if top > self.slots.len() {
            self.grow_to(top);
        }
        let environment = match scope {
            Some(scope) if size.captured > 0 => {
                Some(Environment::object(scope, size.captured, outer))
            }
            _ => outer.cloned(),
        };
        Frame {
            base: std::mem::replace(&mut self.base, std::mem::replace(&mut self.top, top)),
            environment: std::mem::replace(&mut self.environment, environment),
        }
    }

    #[inline]
    pub fn pop_frame(&mut self, caller: Frame) {
        let ended = self.base..self.top;
        (self.base, self.top) = (caller.base, self.base);
        drop(std::mem::replace(&mut self.environment, caller.environment));
        for variable in &mut self.slots[ended] {
            drop(variable.take());
        }
    }

    #[cold]
    fn grow_to(&mut self, top: usize) {
        self.slots.resize(top, None);
    }

    #[inline(never)]
    fn load_by_search(&self, node: Node<'_>) -> Option<Value> {
        let symbol = self.symbols.binding(node)?;
        let own = (!self.layout.places[symbol.index()].gives_way).then(|| self.value_of(symbol));
        own.flatten().or_else(|| self.value_of(self.first_existing(symbol)?))
    }

    #[inline(never)]
    fn locate_by_search(&self, symbol: SymbolId) -> Slot {
        match self.layout.places[symbol.index()].has_outer {
            true => self.slot_of(self.first_existing(symbol).unwrap_or(symbol)),
            false => self.slot_of(symbol),
        }
    }

    /// Tries each variable that a name may mean, in order.
    fn first_existing(&self, symbol: SymbolId) -> Option<SymbolId> {
        self.symbols.candidates(symbol).find(|&candidate| self.inspect(candidate, |_| ()).is_some())
    }

    #[inline]
    pub fn value_of(&self, symbol: SymbolId) -> Option<Value> {
        self.inspect(symbol, |value| value.as_constant().unwrap_or(value).clone())
    }

    /// Looks at what is in a symbol's variable, as it is stored.
    #[inline]
    fn inspect<R>(&self, symbol: SymbolId, look: impl FnOnce(&Value) -> R) -> Option<R> {
        match self.layout.places[symbol.index()].home {
            Home::Local(slot) => self.slots.get(self.base + slot as usize)?.as_ref().map(look),
            Home::Global(slot) => self.slots.get(slot as usize)?.as_ref().map(look),
            Home::Captured(frame, place) => self.captured(frame)?.inspect(place, look),
        }
    }

    #[inline(never)]
    fn set_captured(&self, frame: ScopeId, place: u32, value: Option<Value>) {
        if let Some(captured) = self.captured(frame) {
            captured.set(place, value);
        }
    }

    fn captured(&self, frame: ScopeId) -> Option<Captured<'_>> {
        Environment::find(self.environment.as_ref()?, frame)
    }
}

fn initial_value(symbol: &Symbol) -> Option<Value> {
    match symbol.kind() {
        SymbolKind::Builtin => Some(Value::builtin(symbol.name()).into_constant()),
        _ => Value::initial(symbol.ty()),
    }
}
