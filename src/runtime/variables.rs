//! Where variables live while a program runs.
//!
//! The globals, and then the variables of each call in progress, lie in one vector, at the slots
//! that the symbol table gave them. A captured variable has to outlive its call, so it lies in an
//! environment on the heap instead. A variable that does not exist yet is `None`.

use std::rc::Rc;

use super::heap::{Environment, Mutable, Object};
use super::{Value, collector};
use crate::analysis::{ScopeId, Symbol, SymbolId, SymbolKind, SymbolTable};
use crate::ast::{Kind, Node, Tree};

/// One variable, found ready to be read or written. It is good until the current call ends.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    /// A place in the vector, or else past its end.
    index: usize,
    /// Left out when the variable was found by its shortcut.
    pub(super) symbol: Option<SymbolId>,
}

pub(super) struct Variables<'a> {
    symbols: &'a SymbolTable,
    slots: Vec<Option<Value>>,
    /// Where the current call's variables start.
    base: usize,
    /// The innermost environment that the current call can see.
    pub environment: Option<Value>,
    /// By node: the slot, if the node means a plain variable of its own function. Nearly every use
    /// does, and then takes one step.
    shortcuts: Vec<u32>,
    /// By symbol: a captured variable's place in its environment.
    captures: Vec<u32>,
    /// By scope: how many captured variables a call has.
    environment_sizes: Vec<u32>,
}

/// What a call must put back when it ends.
pub(super) struct Frame {
    base: usize,
    environment: Option<Value>,
}

/// Far past the end of the vector, so that one bounds check also tells there is no shortcut.
const NOWHERE: u32 = u32::MAX / 2;

impl<'a> Variables<'a> {
    pub fn new(tree: &Tree, symbols: &'a SymbolTable, use_shortcuts: bool) -> Variables<'a> {
        let mut variables = Variables {
            symbols,
            slots: vec![None; symbols[ScopeId::GLOBAL].slots()],
            base: 0,
            environment: None,
            shortcuts: if use_shortcuts { shortcuts(tree, symbols) } else { Vec::new() },
            captures: vec![NOWHERE; symbols.symbols().len()],
            environment_sizes: vec![0; symbols.scopes().len()],
        };
        for (id, symbol) in symbols.symbols() {
            let frame = symbols[symbol.scope()].frame();
            if symbol.is_captured() {
                let size = &mut variables.environment_sizes[frame.index()];
                variables.captures[id.index()] = std::mem::replace(size, *size + 1);
            } else if frame == ScopeId::GLOBAL {
                variables.slots[symbol.slot()] = initial_value(symbol);
            }
        }
        variables
    }

    /// The value of the variable that a node's name means just now.
    #[inline(always)]
    pub fn load(&self, node: Node<'_>) -> Option<Value> {
        match self.slots.get(self.shortcut(node)) {
            Some(Some(value)) => Some(value.clone()),
            _ => self.load_by_search(node),
        }
    }

    /// The variable that a node's name means just now, or else the one that it would create.
    #[inline(always)]
    pub fn locate(&self, node: Node<'_>) -> Option<Slot> {
        let index = self.shortcut(node);
        match self.slots.get(index) {
            Some(Some(_)) => Some(Slot { index, symbol: None }),
            _ => self.locate_by_search(node),
        }
    }

    /// The variable of a node's own symbol, whatever else its name might mean.
    #[inline]
    pub fn own(&self, node: Node<'_>) -> Option<Slot> {
        match self.shortcut(node) {
            index if index < self.slots.len() => Some(Slot { index, symbol: None }),
            _ => Some(self.slot_of(self.symbols.binding(node)?)),
        }
    }

    #[inline]
    pub fn slot_of(&self, id: SymbolId) -> Slot {
        let symbol = &self.symbols[id];
        let index = match self.symbols[symbol.scope()].frame() {
            _ if symbol.is_captured() => usize::MAX,
            ScopeId::GLOBAL => symbol.slot(),
            _ => self.base + symbol.slot(),
        };
        Slot { index, symbol: Some(id) }
    }

    /// Looks at what is in a variable, as it is stored.
    #[inline(always)]
    pub fn inspect<R>(&self, slot: Slot, look: impl FnOnce(&Value) -> R) -> Option<R> {
        match self.slots.get(slot.index) {
            Some(variable) => variable.as_ref().map(look),
            None => self.get_captured(slot).as_ref().map(look),
        }
    }

    #[inline]
    pub fn get(&self, slot: Slot) -> Option<Value> {
        self.inspect(slot, |value| constant(value).unwrap_or(value).clone())
    }

    #[inline(always)]
    pub fn set(&mut self, slot: Slot, value: Option<Value>) {
        match self.slots.get_mut(slot.index) {
            Some(variable) => drop(std::mem::replace(variable, value)),
            None => self.set_captured(slot, value),
        }
    }

    /// Makes room for a call of the function that opens `scope`.
    #[inline]
    pub fn push_frame(&mut self, scope: Option<ScopeId>, outer: Option<Value>) -> Frame {
        let (mut environment, base) = (outer, self.slots.len());
        if let Some(scope) = scope {
            self.slots.resize_with(base + self.symbols[scope].slots(), || None);
            if let size @ 1.. = self.environment_sizes[scope.index()] {
                environment = Some(new_environment(scope, size as usize, environment));
            }
        }
        Frame {
            base: std::mem::replace(&mut self.base, base),
            environment: std::mem::replace(&mut self.environment, environment),
        }
    }

    #[inline]
    pub fn pop_frame(&mut self, caller: Frame) {
        self.slots.truncate(self.base);
        self.base = caller.base;
        self.environment = caller.environment;
    }

    /// How many variables the globals and the calls in progress have.
    #[inline]
    pub fn count(&self) -> usize {
        self.slots.len()
    }

    #[inline(always)]
    fn shortcut(&self, node: Node<'_>) -> usize {
        self.base + *self.shortcuts.get(node.id().index()).unwrap_or(&NOWHERE) as usize
    }

    #[inline(never)]
    fn load_by_search(&self, node: Node<'_>) -> Option<Value> {
        self.search(self.symbols.binding(node)?, |slot| self.get(slot))
    }

    #[inline(never)]
    fn locate_by_search(&self, node: Node<'_>) -> Option<Slot> {
        let symbol = self.symbols.binding(node)?;
        let existing = self.search(symbol, |slot| self.inspect(slot, |_| slot));
        existing.or(Some(self.slot_of(symbol)))
    }

    /// Tries each variable that a name may mean, in order.
    #[inline(always)]
    fn search<R>(&self, symbol: SymbolId, try_one: impl Fn(Slot) -> Option<R>) -> Option<R> {
        if self.symbols[symbol].outer().is_none() {
            return try_one(self.slot_of(symbol));
        }
        self.symbols.candidates(symbol).find_map(|candidate| try_one(self.slot_of(candidate)))
    }

    #[inline(never)]
    fn get_captured(&self, slot: Slot) -> Option<Value> {
        let (_, environment, place) = self.captured(slot)?;
        environment.variables.items.borrow().get(place)?.clone()
    }

    #[inline(never)]
    fn set_captured(&self, slot: Slot, value: Option<Value>) {
        let Some((object, environment, place)) = self.captured(slot) else { return };
        if let Some(value) = &value {
            collector::before_storing(object, &environment.variables.suspected, value);
        }
        if let Some(variable) = environment.variables.items.borrow_mut().get_mut(place) {
            *variable = value;
        }
    }

    /// The environment that holds a captured variable, and the variable's place in it.
    #[inline]
    fn captured(&self, slot: Slot) -> Option<(&Rc<Object>, &Environment, usize)> {
        let symbol = slot.symbol?;
        let frame = self.symbols[self.symbols[symbol].scope()].frame();
        let mut object = self.environment.as_ref()?.object()?;
        loop {
            let Object::Environment(environment) = &**object else { return None };
            if environment.scope == frame {
                return Some((object, environment, self.captures[symbol.index()] as usize));
            }
            object = environment.parent.as_ref()?.object()?;
        }
    }
}

/// The function in a variable that cannot be assigned to.
#[inline]
pub(super) fn constant(stored: &Value) -> Option<&Value> {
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

fn new_environment(scope: ScopeId, size: usize, parent: Option<Value>) -> Value {
    let variables = Mutable::new(vec![None; size]);
    Value::of(Object::Environment(Environment { scope, variables, parent }))
}

fn shortcuts(tree: &Tree, symbols: &SymbolTable) -> Vec<u32> {
    let mut shortcuts = vec![NOWHERE; tree.node_count()];
    let mut waiting = vec![(tree.root(), Some(ScopeId::GLOBAL))];
    while let Some((node, frame)) = waiting.pop() {
        if let Some(symbol) = symbols.symbol_of(node) {
            let own = Some(symbols[symbol.scope()].frame()) == frame && !symbol.is_captured();
            let may_be_constant =
                matches!(symbol.kind(), SymbolKind::Function | SymbolKind::Builtin);
            if own && !may_be_constant && !symbol.gives_way() {
                shortcuts[node.id().index()] = symbol.slot() as u32;
            }
        }
        let inner = if node.kind() == Kind::Function { symbols.scope_of(node) } else { frame };
        waiting.extend(node.children().map(|child| (child, inner)));
    }
    shortcuts
}
