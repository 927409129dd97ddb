//! Functions as values.

use std::fmt;
use std::rc::Rc;

use super::Value;
use super::heap::Object;
use crate::ast::NodeId;

/// A function as a value: its definition, and the variables that it has captured.
pub struct Closure {
    name: Rc<str>,
    definition: Option<NodeId>,
    /// The number of its bytecode, if the VM made it.
    pub(crate) chunk: Option<u32>,
    pub(super) environment: Option<Rc<Object>>,
}

impl Closure {
    /// The name in its definition. It is empty if there is none.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The [`Function`](crate::ast::Function) node that made it. A built-in has none.
    #[inline]
    pub fn definition(&self) -> Option<NodeId> {
        self.definition
    }
}

impl fmt::Debug for Closure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Closure").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Value {
    pub(super) fn function(
        name: Rc<str>,
        definition: Option<NodeId>,
        environment: Option<Rc<Object>>,
    ) -> Value {
        Value::of(Object::Function(Closure { name, definition, chunk: None, environment }))
    }

    /// A function for the VM. It sees the variables of `outer`, an environment or a closure.
    #[inline]
    pub(crate) fn compiled(name: Rc<str>, node: NodeId, chunk: u32, outer: &Value) -> Value {
        let (definition, environment) = (Some(node), outer.environment().cloned());
        Value::of(Object::Function(Closure { name, definition, chunk: Some(chunk), environment }))
    }

    /// A function that the language provides.
    pub(crate) fn builtin(name: &str) -> Value {
        Value::function(name.into(), None, None)
    }

    /// A function as it is stored in a variable that cannot be assigned to.
    pub(crate) fn into_constant(self) -> Value {
        Value::of(Object::Constant(self))
    }

    /// The function, if this is the content of a variable that cannot be assigned to.
    #[inline]
    pub(crate) fn as_constant(&self) -> Option<&Value> {
        if let Object::Constant(value) = &**self.object()? { Some(value) } else { None }
    }
}
