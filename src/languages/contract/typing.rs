//! A language's typing rules.

use crate::ast::{BinaryOperator, Ty, Type, UnaryOperator};

/// When a language checks types, and by what rules.
#[derive(Clone, Copy)]
pub enum Typing<'a> {
    /// Before running. A mismatch is an error.
    Static(&'a dyn StaticTyping),
    /// While running. Types can be inferred, and a certain mismatch is a warning.
    Dynamic(&'a dyn DynamicTyping),
}

impl Typing<'_> {
    /// Dynamic typing with no rules: an operator takes anything, and may give anything.
    pub const UNKNOWN: Typing<'static> = Typing::Dynamic(&Unknown);
}

/// The rules of a statically typed language.
pub trait StaticTyping {
    /// What an operator takes and gives.
    fn signature(&self, operator: BinaryOperator) -> Signature;

    /// The type of `left operator right`, or `None` if the operator cannot take these two types.
    /// By default it follows from the [`signature`](Self::signature).
    fn binary_result(&self, operator: BinaryOperator, left: Ty, right: Ty) -> Option<Ty> {
        let Signature { operands, result } = self.signature(operator);
        let fits = left == right && operands.is_none_or(|wanted| left == wanted.into());
        fits.then_some(result.into())
    }

    /// The type of `operator operand`, or `None` if the operator cannot take this type. By default
    /// `!` takes a bool, and a sign takes an int.
    fn unary_result(&self, operator: UnaryOperator, operand: Ty) -> Option<Ty> {
        let takes = if operator == UnaryOperator::Not { Ty::BOOL } else { Ty::INT };
        (operand == takes).then_some(takes)
    }

    /// Whether a value of type `found` may stand where the other type `wanted` is needed.
    /// [`Operators::convert`](super::Operators::convert) then changes the value, if it has to.
    fn converts(&self, found: Ty, wanted: Ty) -> bool {
        let _ = (found, wanted);
        false
    }
}

/// What a binary operator takes and gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature {
    /// The type of both operands. `None` allows any, if the two are alike.
    pub operands: Option<Type>,
    /// The type of the result.
    pub result: Type,
}

/// The rules of a dynamically typed language.
///
/// A method gets the types of actual values, so never [`Type::Any`]. It gives the type of the
/// result, or `None` if the operation fails for all such values. The defaults claim nothing.
#[allow(unused_variables)]
pub trait DynamicTyping {
    /// The types that a value may have.
    fn value_types(&self) -> &[Type] {
        &[
            Type::Int,
            Type::Bool,
            Type::Number,
            Type::String,
            Type::List,
            Type::Map,
            Type::Function,
            Type::Null,
        ]
    }

    /// `left operator right`
    fn binary_type(&self, operator: BinaryOperator, left: Type, right: Type) -> Option<Type> {
        Some(Type::Any)
    }

    /// `operator operand`
    fn unary_type(&self, operator: UnaryOperator, operand: Type) -> Option<Type> {
        Some(Type::Any)
    }

    /// Whether a value of this type can be a condition.
    fn is_condition(&self, ty: Type) -> bool {
        true
    }

    /// The type of the counter of a `for`, and of its bounds.
    fn counter_type(&self) -> Type {
        Type::Any
    }

    /// `collection[index]`
    fn index_type(&self, collection: Type, index: Type) -> Option<Type> {
        Some(Type::Any)
    }

    /// A call of a built-in, by its first argument.
    fn builtin_type(&self, name: &str, argument: Option<Type>) -> Option<Type> {
        Some(Type::Any)
    }

    /// `receiver.name(arguments)`, by the number of arguments.
    fn method_type(&self, receiver: Type, name: &str, arguments: usize) -> Option<Type> {
        Some(Type::Any)
    }
}

struct Unknown;

impl DynamicTyping for Unknown {}

impl std::fmt::Debug for Typing<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(if matches!(self, Typing::Static(_)) { "Static" } else { "Dynamic" })
    }
}
