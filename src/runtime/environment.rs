//! Captured variables. They can outlive their call, so they lie on the heap.

use std::rc::Rc;

use super::heap::{Mutable, Object};
use super::{Value, collector};
use crate::analysis::ScopeId;

/// The captured variables of one call. One that does not exist yet is `None`.
pub(super) struct Environment {
    /// The scope of the function that was called.
    scope: ScopeId,
    pub variables: Mutable<Option<Value>>,
    /// The environment of the function around that one.
    pub parent: Option<Rc<Object>>,
}

/// An environment that has been found.
#[derive(Clone, Copy)]
pub(crate) struct Captured<'a> {
    object: &'a Rc<Object>,
    variables: &'a Mutable<Option<Value>>,
}

impl Environment {
    /// An environment whose variables do not exist yet.
    #[inline]
    pub fn object(scope: ScopeId, size: u32, parent: Option<&Rc<Object>>) -> Rc<Object> {
        let variables = Mutable::new((0..size).map(|_| None).collect());
        // A closure holds it without telling the collector.
        variables.is_held.set(true);
        Rc::new(Object::Environment(Environment { scope, variables, parent: parent.cloned() }))
    }

    /// From `object` outwards: the first environment of the function with this scope.
    #[inline]
    pub fn find(mut object: &Rc<Object>, scope: ScopeId) -> Option<Captured<'_>> {
        loop {
            let Object::Environment(environment) = &**object else { return None };
            if environment.scope == scope {
                return Some(Captured { object, variables: &environment.variables });
            }
            object = environment.parent.as_ref()?;
        }
    }
}

impl Captured<'_> {
    /// Looks at what is in a variable, if it exists.
    #[inline]
    pub fn inspect<R>(self, index: u32, look: impl FnOnce(&Value) -> R) -> Option<R> {
        self.variables.items.borrow().get(index as usize)?.as_ref().map(look)
    }

    #[inline(always)]
    pub fn set(self, index: u32, value: Option<Value>) {
        if let Some(value) = &value {
            collector::before_storing(self.object, self.variables, value);
        }
        if let Some(variable) = self.variables.items.borrow_mut().get_mut(index as usize) {
            *variable = value;
        }
    }
}

// The VM keeps an environment in a register, or else the closure that holds one.
impl Value {
    #[inline]
    pub(crate) fn new_environment(scope: ScopeId, size: u32, outer: &Value) -> Value {
        Value::shared(Environment::object(scope, size, outer.environment()))
    }

    #[inline]
    pub(crate) fn captured(&self, scope: ScopeId) -> Option<Captured<'_>> {
        Environment::find(self.environment()?, scope)
    }

    #[inline]
    pub(super) fn environment(&self) -> Option<&Rc<Object>> {
        let object = self.object()?;
        match &**object {
            Object::Function(closure) => closure.environment.as_ref(),
            Object::Environment(_) => Some(object),
            _ => None,
        }
    }
}
