//! The values that programs compute.

use std::rc::Rc;

use dashu_int::IBig;

use super::heap::Object;
use super::{BigInt, Closure, Instance, List, Map, Text};
use crate::ast::{Attribute, BigIntConst, IntConst, Node, Type};

/// A value of any language. A copy is cheap, and shares a string, list or function.
///
/// To take one apart, match on its [`view`](Self::view). It prints briefly and in no language's
/// style, as `--trace` shows it.
///
/// ```
/// use passlab::runtime::{Value, View};
///
/// let value = Value::int(6);
/// assert!(matches!(value.view(), View::Int(6)));
/// assert_eq!(value.as_int(), Some(6));
/// assert_eq!(Value::string("six").to_string(), "\"six\"");
/// ```
#[derive(Clone)]
pub struct Value(Packed);

/// Every payload is one machine word of the same class, so a value travels in two registers. With
/// a `bool` or an `f64` among them, it would go through memory.
#[derive(Clone)]
enum Packed {
    Null,
    Bool(u64),
    Int(i64),
    Number(u64),
    Count(u64),
    Void,
    /// In a register of the VM: the variable does not exist. No program sees this.
    Unset,
    Object(Rc<Object>),
}

/// What a [`Value`] is, for matching on.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum View<'a> {
    /// A 32-bit integer.
    Int(i32),
    /// `true` or `false`.
    Bool(bool),
    /// An integer that does not fit 32 bits.
    BigInt(&'a BigInt),
    /// A floating-point number.
    Number(f64),
    /// A string.
    String(&'a Text),
    /// A list.
    List(List<'a>),
    /// A map from strings to values.
    Map(&'a Map),
    /// A function.
    Function(&'a Closure),
    /// `null` or `nil`.
    Null,
    /// The result of a call that returns nothing.
    Void,
    /// An object with fields.
    Instance(Instance<'a>),
}

impl Value {
    /// `null` or `nil`.
    pub const NULL: Value = Value(Packed::Null);
    /// The result of a call that returns nothing.
    pub const VOID: Value = Value(Packed::Void);
    pub(crate) const UNSET: Value = Value(Packed::Unset);

    /// A 32-bit integer.
    #[inline]
    pub fn int(value: i32) -> Value {
        Value(Packed::Int(value.into()))
    }

    /// `true` or `false`.
    #[inline]
    pub fn bool(value: bool) -> Value {
        Value(Packed::Bool(value.into()))
    }

    /// A floating-point number.
    #[inline]
    pub fn number(value: f64) -> Value {
        Value(Packed::Number(value.to_bits()))
    }

    /// A number like any other, marked as having come from counting, which may change its text.
    #[inline]
    pub(crate) fn count(value: i32) -> Value {
        Value(Packed::Count(f64::from(value).to_bits()))
    }

    /// A string.
    pub fn string(text: impl Into<String>) -> Value {
        Value::of(Object::String(Text::new(text.into())))
    }

    /// An integer of any size. One that fits 32 bits is always held as such.
    pub(crate) fn big_int(value: IBig) -> Value {
        i32::try_from(&value).map_or_else(|_| Value::of(Object::BigInt(BigInt(value))), Value::int)
    }

    /// The value of a number or a string in the source. Any other node gives null.
    pub fn literal(node: Node<'_>) -> Value {
        match node.attribute() {
            Attribute::Int(value) => Value::int(value),
            Attribute::Number(value) => Value::number(value),
            Attribute::Digits(digits) => Value::big_int(digits.parse().unwrap_or_default()),
            Attribute::Text(text) => Value::string(text),
            _ => Value::NULL,
        }
    }

    /// What a variable of a declared type holds at first: 0 or false.
    pub fn initial(ty: Type) -> Option<Value> {
        match ty {
            Type::Int => Some(Value::int(0)),
            Type::Bool => Some(Value::bool(false)),
            _ => None,
        }
    }

    /// What it is, for matching on.
    #[inline]
    pub fn view(&self) -> View<'_> {
        match &self.0 {
            Packed::Null => View::Null,
            Packed::Void | Packed::Unset => View::Void,
            Packed::Bool(value) => View::Bool(*value != 0),
            Packed::Int(value) => View::Int(*value as i32),
            Packed::Number(bits) | Packed::Count(bits) => View::Number(f64::from_bits(*bits)),
            Packed::Object(object) => Object::view(object),
        }
    }

    /// The integer, if it is one of 32 bits.
    #[inline]
    pub fn as_int(&self) -> Option<i32> {
        if let Packed::Int(value) = self.0 { Some(value as i32) } else { None }
    }

    /// The boolean, if it is one.
    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        if let Packed::Bool(value) = self.0 { Some(value != 0) } else { None }
    }

    /// The floating-point number, if it is one.
    #[inline]
    pub fn as_number(&self) -> Option<f64> {
        let (Packed::Number(bits) | Packed::Count(bits)) = self.0 else { return None };
        Some(f64::from_bits(bits))
    }

    /// The function, if it is one.
    #[inline]
    pub fn as_function(&self) -> Option<&Closure> {
        if let Object::Function(closure) = &**self.object()? { Some(closure) } else { None }
    }

    /// Whether it is [`Value::VOID`].
    #[inline]
    pub fn is_void(&self) -> bool {
        matches!(self.0, Packed::Void)
    }

    /// Whether it is [`Value::NULL`].
    #[inline]
    pub fn is_null(&self) -> bool {
        matches!(self.0, Packed::Null)
    }

    #[inline]
    pub(crate) fn is_unset(&self) -> bool {
        matches!(self.0, Packed::Unset)
    }

    /// Whether it holds a counted reference.
    #[inline]
    pub(crate) fn is_object(&self) -> bool {
        matches!(self.0, Packed::Object(_))
    }

    pub(crate) fn is_count(&self) -> bool {
        matches!(self.0, Packed::Count(_))
    }

    /// Its type.
    #[inline(always)]
    pub fn ty(&self) -> Type {
        match self.view() {
            View::Int(_) | View::BigInt(_) => Type::Int,
            View::Bool(_) => Type::Bool,
            View::Number(_) => Type::Number,
            View::String(_) => Type::String,
            View::List(_) => Type::List,
            View::Map(_) => Type::Map,
            View::Function(_) => Type::Function,
            View::Null => Type::Null,
            View::Void => Type::Void,
            View::Instance(_) => Type::Custom,
        }
    }

    /// Whether a parameter of a function takes it. A name takes any value, and an integer constant
    /// takes an equal one.
    #[inline]
    pub fn fits_pattern(&self, parameter: Node<'_>) -> bool {
        if let Some(constant) = IntConst::of(parameter) {
            return self.as_int() == Some(constant.value());
        }
        let is_equal = |constant: BigIntConst<'_>| matches!(self.view(), View::BigInt(big) if big.is(constant.digits()));
        BigIntConst::of(parameter).is_none_or(is_equal)
    }

    /// Whether both values are the very same list, object or function, or both are null.
    #[inline]
    pub fn is_same_as(&self, other: &Value) -> bool {
        match (&self.0, &other.0) {
            (Packed::Object(own), Packed::Object(other)) => Rc::ptr_eq(own, other),
            _ => self.is_null() && other.is_null(),
        }
    }

    /// Whether it is null, a boolean, or a number of one word. These cost nothing to copy or drop.
    #[inline]
    pub fn is_scalar(&self) -> bool {
        !matches!(self.0, Packed::Void | Packed::Unset | Packed::Object(_))
    }

    /// Whether two values have one type.
    #[inline]
    pub fn has_type_of(&self, other: &Value) -> bool {
        if !(self.is_scalar() && other.is_scalar()) {
            return self.ty() == other.ty();
        }
        std::mem::discriminant(&self.0) == std::mem::discriminant(&other.0)
            || (self.as_number().is_some() && other.as_number().is_some())
    }

    #[inline]
    pub(super) fn of(object: Object) -> Value {
        Value(Packed::Object(Rc::new(object)))
    }

    pub(super) fn shared(object: Rc<Object>) -> Value {
        Value(Packed::Object(object))
    }

    #[inline]
    pub(super) fn object(&self) -> Option<&Rc<Object>> {
        if let Packed::Object(object) = &self.0 { Some(object) } else { None }
    }

    pub(super) fn unshared_object(&mut self) -> Option<&mut Object> {
        if let Packed::Object(object) = &mut self.0 { Rc::get_mut(object) } else { None }
    }

    pub(super) fn into_object(self) -> Option<Rc<Object>> {
        if let Packed::Object(object) = self.0 { Some(object) } else { None }
    }
}
