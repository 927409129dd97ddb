//! What a node holds besides its children.

use std::fmt;

use super::Type;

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
}

/// Which attribute a kind of node has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    Nothing,
    Name,
    OptionalName,
    Declaration,
    Int,
    Digits,
    Number,
    Text,
    Reason,
}

impl Holds {
    pub(super) fn allows(self, attribute: Attribute<'_>) -> bool {
        match attribute {
            Attribute::None => matches!(self, Holds::Nothing | Holds::OptionalName),
            Attribute::Name(_) => matches!(self, Holds::Name | Holds::OptionalName),
            Attribute::Declaration(..) => self == Holds::Declaration,
            Attribute::Int(_) => self == Holds::Int,
            Attribute::Digits(_) => self == Holds::Digits,
            Attribute::Number(_) => self == Holds::Number,
            Attribute::Text(_) => self == Holds::Text,
            Attribute::Reason(_) => self == Holds::Reason,
        }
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
            Attribute::Int(value) => write!(f, "{value}"),
            // Goldens depend on these two forms, so neither is left to `Debug`, which may change.
            Attribute::Number(value) => f.write_str(ryu::Buffer::new().format(value)),
            Attribute::Text(text) => write!(f, "{}", serde_json::Value::from(text)),
        }
    }
}
