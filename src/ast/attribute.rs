//! What a node holds besides its children.

use std::fmt;

use super::{Kind, NodeKind, Ty, Type};

/// A node's name or constant. It prints as it does in a dump.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Attribute<'a> {
    /// Most nodes hold nothing.
    None,
    /// The name of a variable, function, method or built-in.
    Name(&'a str),
    /// A name, and the type that it is declared with.
    Declaration(&'a str, Type),
    /// A 32-bit integer.
    Int(i32),
    /// A larger integer, in decimal.
    Digits(&'a str),
    /// A floating-point number.
    Number(f64),
    /// A string's value.
    Text(&'a str),
    /// Why an [`Invalid`](super::Invalid) node fails.
    Reason(&'a str),
    /// A name, and a declared type that is not built in. [`Attribute::declaring`] chooses between
    /// this and [`Declaration`](Self::Declaration).
    CustomDeclaration(&'a str, Ty),
}

impl<'a> Attribute<'a> {
    /// A name, and any type that it is declared with.
    pub fn declaring(name: &'a str, ty: Ty) -> Attribute<'a> {
        match ty {
            Ty::Basic(basic) => Attribute::Declaration(name, basic),
            _ => Attribute::CustomDeclaration(name, ty),
        }
    }
}

/// Which [`Attribute`] a kind of node has, and so which method its view has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Holds {
    /// None.
    Nothing,
    /// A name: `name()`.
    Name,
    /// A name or nothing: `name()`.
    OptionalName,
    /// A name and a type: `name()` and `full_type()`.
    Declaration,
    /// A 32-bit integer: `value()`.
    Int,
    /// A larger integer: `digits()`.
    Digits,
    /// A floating-point number: `value()`.
    Number,
    /// A string: `value()`.
    Text,
    /// Why the node fails: `reason()`.
    Reason,
}

impl NodeKind {
    pub(super) fn allows(&self, attribute: Attribute<'_>) -> bool {
        let holds = self.holds;
        match attribute {
            Attribute::None => matches!(holds, Holds::Nothing | Holds::OptionalName),
            Attribute::Name(_) => matches!(holds, Holds::Name | Holds::OptionalName),
            Attribute::Declaration(..) | Attribute::CustomDeclaration(..) => {
                holds == Holds::Declaration || self.kind.may_declare_a_type()
            }
            Attribute::Int(_) => holds == Holds::Int,
            Attribute::Digits(_) => holds == Holds::Digits,
            Attribute::Number(_) => holds == Holds::Number,
            Attribute::Text(_) => holds == Holds::Text,
            Attribute::Reason(_) => holds == Holds::Reason,
        }
    }
}

impl Kind {
    /// These have a type beside their name only in a typed language. A function's is its result's.
    pub(crate) fn may_declare_a_type(self) -> bool {
        matches!(self, Kind::Function | Kind::Parameter | Kind::VarBinding)
    }
}

impl fmt::Display for Attribute<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Attribute::None => Ok(()),
            Attribute::Name(text) | Attribute::Digits(text) | Attribute::Reason(text) => {
                f.write_str(text)
            }
            Attribute::Declaration(name, ty) => write!(f, "{name} {}", ty.name().to_uppercase()),
            Attribute::CustomDeclaration(name, ty) => write!(f, "{name} {ty}"),
            Attribute::Int(value) => write!(f, "{value}"),
            // Goldens depend on these two forms, so neither is left to `Debug`, which may change.
            Attribute::Number(value) => f.write_str(ryu::Buffer::new().format(value)),
            Attribute::Text(text) => write!(f, "{}", serde_json::Value::from(text)),
        }
    }
}
