//! Objects with fields, for a language that has records or classes.

use std::cell::OnceCell;
use std::fmt;
use std::rc::Rc;

use super::heap::{Mutable, Object};
use super::{Value, collector};

/// What some objects have in common: a name, and their fields. A copy is cheap.
///
/// An object's fields may refer to other objects, and to itself. The collector reclaims such
/// cycles.
///
/// ```
/// use passlab::runtime::{Class, Value};
///
/// let cell = Class::new("Cell", 0, None, [("item", Value::int(0)), ("next", Value::NULL)]);
/// let value = Value::instance(&cell);
/// let object = value.as_instance().unwrap();
/// object.set(cell.offset("item").unwrap(), Value::int(7));
/// assert_eq!(value.to_string(), "Cell{item: 7, next: null}");
/// ```
#[derive(Clone)]
pub struct Class(Rc<ClassData>);

struct ClassData {
    name: String,
    number: usize,
    parent: Option<Class>,
    /// Its own fields, each with its first value. They follow those of its parent.
    fields: Vec<(String, Value)>,
    size: usize,
    /// The first values of all its fields, worked out when its first object is made.
    first_values: OnceCell<Box<[Value]>>,
}

/// The object inside a [`Value`]. Every copy of the value shares it.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub(super) object: &'a Rc<Object>,
    pub(super) class: &'a Class,
    pub(super) fields: &'a Mutable<Value>,
}

impl Class {
    /// A class with the fields of its parent, and then its own, each with its first value. The
    /// `number` is yours to choose, so that you can find the class's methods from an object.
    pub fn new<'n>(
        name: &str,
        number: usize,
        parent: Option<&Class>,
        fields: impl IntoIterator<Item = (&'n str, Value)>,
    ) -> Class {
        let fields = Vec::from_iter(fields.into_iter().map(|(name, it)| (name.to_owned(), it)));
        fields.iter().for_each(|(_, value)| collector::note_held(value));
        Class(Rc::new(ClassData {
            name: name.to_owned(),
            number,
            size: parent.map_or(0, Class::size) + fields.len(),
            parent: parent.cloned(),
            fields,
            first_values: OnceCell::new(),
        }))
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The number that it was made with.
    #[inline]
    pub fn number(&self) -> usize {
        self.0.number
    }

    /// How many fields its objects have.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// The position of a field. A field of the class itself hides one of its parent's.
    pub fn offset(&self, name: &str) -> Option<usize> {
        self.fields_backward().position(|(own, _)| own == name).map(|back| self.size() - 1 - back)
    }

    /// The names of its fields, in order of offset.
    pub fn field_names(&self) -> Vec<&str> {
        let mut names = Vec::from_iter(self.fields_backward().map(|(name, _)| name.as_str()));
        names.reverse();
        names
    }

    /// The names of the fields that it does not inherit.
    pub(crate) fn own_field_names(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.0.fields.iter().map(|(name, _)| name.as_str())
    }

    fn fields_backward(&self) -> impl Iterator<Item = &(String, Value)> {
        let classes = std::iter::successors(Some(self), |class| class.0.parent.as_ref());
        classes.flat_map(|class| class.0.fields.iter().rev())
    }

    fn first_values(&self) -> &[Value] {
        self.0.first_values.get_or_init(|| {
            let mut values = Box::from_iter(self.fields_backward().map(|(_, it)| it.clone()));
            values.reverse();
            values
        })
    }
}

/// A loop, because the usual recursion would overflow on a long chain of subclasses.
impl Drop for ClassData {
    fn drop(&mut self) {
        let mut parent = self.parent.take();
        while let Some(mut last_copy) = parent.and_then(|class| Rc::into_inner(class.0)) {
            parent = last_copy.parent.take();
        }
    }
}

impl Value {
    /// A new object, whose fields have their first values.
    pub fn instance(class: &Class) -> Value {
        Value::of(Object::Instance(class.clone(), Mutable::new(class.first_values().to_vec())))
    }

    /// The object, if it is one.
    #[inline]
    pub fn as_instance(&self) -> Option<Instance<'_>> {
        let object = self.object()?;
        let Object::Instance(class, fields) = &**object else { return None };
        Some(Instance { object, class, fields })
    }
}

impl<'a> Instance<'a> {
    /// Its class.
    #[inline]
    pub fn class(self) -> &'a Class {
        self.class
    }

    /// The value of the field at an offset.
    #[inline]
    pub fn get(self, offset: usize) -> Option<Value> {
        self.fields.items.borrow().get(offset).cloned()
    }

    /// Replaces the value of a field and gives the old one, if there is a field at that offset.
    #[inline(always)]
    pub fn set(self, offset: usize, value: Value) -> Option<Value> {
        collector::before_storing(self.object, self.fields, &value);
        Some(std::mem::replace(self.fields.items.borrow_mut().get_mut(offset)?, value))
    }
}

impl fmt::Debug for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Class {}", self.name())
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Instance of {}", self.class.name())
    }
}
