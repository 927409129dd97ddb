//! The values that are too large for a word, and so are shared by counted reference.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::rc::Rc;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::environment::Environment;
use super::{Class, Closure, Instance, List, Map, Text, Value, View};

pub(super) enum Object {
    String(Text),
    BigInt(BigInt),
    List(Mutable<Value>),
    Map(Map),
    Function(Closure),
    Instance(Class, Mutable<Value>),
    /// No program sees this, or the next. It holds the captured variables of one call.
    Environment(Environment),
    /// In a variable's place: a function that was declared there, and so cannot be assigned to.
    Constant(Value),
}

/// Contents that can change after they are made, and so can come to refer to themselves.
pub(super) struct Mutable<T> {
    pub items: RefCell<Vec<T>>,
    /// Whether the collector knows of it.
    pub is_candidate: Cell<bool>,
    /// Whether it has ever been put inside another object. Until then it is in no cycle.
    pub is_held: Cell<bool>,
}

/// An integer that does not fit 32 bits. It prints in decimal.
#[derive(Debug)]
pub struct BigInt(pub(crate) IBig);

impl<T> Mutable<T> {
    pub fn new(items: Vec<T>) -> Mutable<T> {
        Mutable {
            items: RefCell::new(items),
            is_candidate: Cell::new(false),
            is_held: Cell::new(false),
        }
    }
}

impl BigInt {
    /// Whether it is the integer with these decimal digits.
    pub fn is(&self, digits: &str) -> bool {
        // A digit is 3 to 4 bits, so most integers can be told apart without reading the digits.
        (3 * digits.len().saturating_sub(1)..=4 * digits.len()).contains(&self.0.bit_len())
            && digits.parse::<IBig>().is_ok_and(|other| other == self.0)
    }

    /// Writing out a huge integer takes long, and would help no reader.
    pub(super) fn fmt_brief(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.bit_len() {
            bits @ 330.. => write!(f, "<integer of {bits} bits>"),
            _ => write!(f, "{self}"),
        }
    }
}

impl fmt::Display for BigInt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Object {
    #[inline]
    pub fn view(object: &Rc<Object>) -> View<'_> {
        match &**object {
            Object::String(text) => View::String(text),
            Object::BigInt(value) => View::BigInt(value),
            Object::List(contents) => View::List(List { object, contents }),
            Object::Map(map) => View::Map(map),
            Object::Function(closure) => View::Function(closure),
            Object::Instance(class, fields) => View::Instance(Instance { object, class, fields }),
            Object::Environment(_) | Object::Constant(_) => View::Void,
        }
    }

    /// Whether it can hold other objects, and so be part of a cycle.
    #[inline]
    pub fn is_container(&self) -> bool {
        !matches!(self, Object::String(_) | Object::BigInt(_))
    }

    /// How many values there are to look at in it, itself included.
    pub fn size(&self) -> usize {
        1 + match self {
            Object::List(list) | Object::Instance(_, list) => list.items.borrow().len(),
            Object::Map(map) => map.entries.len(),
            Object::Environment(environment) => environment.variables.items.borrow().len(),
            _ => 0,
        }
    }

    /// Calls `each` on every object that it holds directly.
    pub fn for_each_part(&self, each: impl FnMut(&Rc<Object>)) {
        match self {
            Object::String(_) | Object::BigInt(_) => {}
            Object::List(list) | Object::Instance(_, list) => {
                list.items.borrow().iter().filter_map(Value::object).for_each(each)
            }
            Object::Map(map) => map.entries.iter().filter_map(|it| it.1.object()).for_each(each),
            Object::Function(closure) => closure.environment.iter().for_each(each),
            Object::Environment(environment) => {
                let variables = environment.variables.items.borrow();
                let objects = variables.iter().flatten().filter_map(Value::object);
                objects.chain(&environment.parent).for_each(each);
            }
            Object::Constant(value) => value.object().into_iter().for_each(each),
        }
    }

    /// Empties it, and gives the objects that only it held to `parts`.
    fn release(&mut self, parts: &mut Vec<Rc<Object>>) {
        let is_last_copy = |object: &Rc<Object>| Rc::strong_count(object) == 1;
        let mut keep = |value: Value| parts.extend(value.into_object().filter(is_last_copy));
        match self {
            Object::String(_) | Object::BigInt(_) => {}
            Object::List(list) | Object::Instance(_, list) => {
                list.items.get_mut().drain(..).for_each(keep)
            }
            Object::Map(map) => map.entries.drain(..).for_each(|(_, value)| keep(value)),
            Object::Function(closure) => {
                parts.extend(closure.environment.take().filter(is_last_copy))
            }
            Object::Environment(environment) => {
                environment.variables.items.get_mut().drain(..).flatten().for_each(keep);
                parts.extend(environment.parent.take().filter(is_last_copy));
            }
            Object::Constant(value) => keep(std::mem::replace(value, Value::NULL)),
        }
    }

    /// Empties it, and drops what it held.
    fn clear(&mut self) {
        match self {
            Object::String(_) | Object::BigInt(_) => {}
            Object::List(list) | Object::Instance(_, list) => list.items.get_mut().clear(),
            Object::Map(map) => map.entries.clear(),
            Object::Function(closure) => closure.environment = None,
            Object::Environment(environment) => {
                environment.variables.items.get_mut().clear();
                environment.parent = None;
            }
            Object::Constant(value) => *value = Value::NULL,
        }
    }
}

/// Recursion is quickest, but would overflow on a list that is nested a million deep. So below some
/// depth a loop takes over.
impl Drop for Object {
    fn drop(&mut self) {
        thread_local! {
            static LEVELS_LEFT: Cell<u32> = const { Cell::new(32) };
        }
        let levels = LEVELS_LEFT.get();
        if levels > 0 {
            LEVELS_LEFT.set(levels - 1);
            self.clear();
            return LEVELS_LEFT.set(levels);
        }
        let mut parts = Vec::new();
        self.release(&mut parts);
        while let Some(part) = parts.pop() {
            if let Some(mut last_copy) = Rc::into_inner(part) {
                last_copy.release(&mut parts);
            }
        }
    }
}

/// A weak reference to a list or an object, for the explorer.
#[cfg(feature = "cli")]
pub(crate) struct WeakValue(std::rc::Weak<Object>);

#[cfg(feature = "cli")]
impl WeakValue {
    /// `None` for a value that can never change.
    pub fn new(value: &Value) -> Option<WeakValue> {
        let can_change = |it: &&Rc<Object>| matches!(***it, Object::List(_) | Object::Instance(..));
        Some(WeakValue(Rc::downgrade(value.object().filter(can_change)?)))
    }

    /// No other value has this address for as long as this is held.
    pub fn address(&self) -> usize {
        self.0.as_ptr().addr()
    }

    pub fn upgrade(&self) -> Option<Value> {
        self.0.upgrade().map(Value::shared)
    }
}
