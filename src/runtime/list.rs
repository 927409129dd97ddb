//! Lists, which every copy of a value shares.

use std::fmt;
use std::rc::Rc;

use super::heap::{Mutable, Object};
use super::{Value, collector, limits};
use crate::diagnostic::Diagnostic;

/// The list inside a [`Value`].
#[derive(Clone, Copy)]
pub struct List<'a> {
    pub(super) object: &'a Rc<Object>,
    pub(super) contents: &'a Mutable<Value>,
}

impl Value {
    /// A new list, unless it would be over the limit for one value.
    pub fn list(items: Vec<Value>) -> Result<Value, Diagnostic> {
        if items.len() > limits::LIST_ITEMS {
            return Err(limits::too_large("list"));
        }
        items.iter().for_each(collector::note_held);
        Ok(Value::of(Object::List(Mutable::new(items))))
    }

    /// A new list of so many copies of one item, unless it would be over the limit for one value.
    pub fn filled_list(item: Value, length: usize) -> Result<Value, Diagnostic> {
        if length > limits::LIST_ITEMS {
            return Err(limits::too_large("list"));
        }
        Value::list(vec![item; length])
    }

    /// The list, if it is one.
    #[inline]
    pub fn as_list(&self) -> Option<List<'_>> {
        let object = self.object()?;
        if let Object::List(contents) = &**object { Some(List { object, contents }) } else { None }
    }
}

impl<'a> List<'a> {
    /// How many items it has.
    #[inline]
    pub fn len(self) -> usize {
        self.contents.items.borrow().len()
    }

    /// Whether it has no items.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// One item, counting from 0.
    #[inline]
    pub fn get(self, index: usize) -> Option<Value> {
        self.contents.items.borrow().get(index).cloned()
    }

    /// An item of the list that is one of its items.
    #[inline]
    pub(crate) fn get_inside(self, index: usize, inner: usize) -> Option<Value> {
        self.contents.items.borrow().get(index)?.as_list()?.get(inner)
    }

    /// Its items, from the front.
    pub fn iter(self) -> impl Iterator<Item = Value> + use<'a> {
        (0..).map_while(move |index| self.get(index))
    }

    /// Replaces an item and gives the old one, if there is one at that index.
    #[inline(always)]
    pub fn replace(self, index: usize, item: Value) -> Option<Value> {
        collector::before_storing(self.object, self.contents, &item);
        Some(std::mem::replace(self.contents.items.borrow_mut().get_mut(index)?, item))
    }

    /// Adds an item at the end, unless the list would then be over the limit for one value.
    pub fn push(self, item: Value) -> Result<(), Diagnostic> {
        if self.len() >= limits::LIST_ITEMS {
            return Err(limits::too_large("list"));
        }
        collector::before_storing(self.object, self.contents, &item);
        self.contents.items.borrow_mut().push(item);
        Ok(())
    }

    /// Takes out an item, if there is one at that index.
    pub fn remove(self, index: usize) -> Option<Value> {
        (index < self.len()).then(|| self.contents.items.borrow_mut().remove(index))
    }

    /// A new list with these items over and over, unless it would be over the limit for one value.
    pub fn repeated(self, times: usize) -> Result<Value, Diagnostic> {
        let items = self.contents.items.borrow();
        let length = items.len().saturating_mul(times);
        if length > limits::LIST_ITEMS {
            return Err(limits::too_large("list"));
        }
        let mut repeated = Vec::with_capacity(length);
        repeated.extend(items.iter().cycle().take(length).cloned());
        Value::list(repeated)
    }

    /// The same for two values exactly when they share one list.
    pub(super) fn address(self) -> *const Object {
        Rc::as_ptr(self.object)
    }
}

impl fmt::Debug for List<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "List of {}", self.len())
    }
}
