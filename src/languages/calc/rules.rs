//! Calc's scoping and typing rules.

use super::Calc;
use crate::ast::{BinaryOperator, BinaryOperator::*, Type, UnaryOperator};
use crate::languages::{Creation, DynamicTyping, Functions, Reach, Rules, TopLevelReturn};

pub(super) const RULES: Rules = Rules {
    creation: Creation::FirstUse,
    reach: Reach::Enclosing,
    functions: Functions::ScopedValues,
    builtin_functions: &["println"],
    exact_arity: false,
    distinct_parameters: true,
    top_level_return: TopLevelReturn::FailsAtOnce,
    void_is_usable: false,
    short_circuit: false,
    assignment_has_value: true,
    ..Rules::DEFAULT
};

impl DynamicTyping for Calc {
    fn value_types(&self) -> &[Type] {
        &[Type::Int, Type::String, Type::List, Type::Map, Type::Function, Type::Null]
    }

    fn binary_type(&self, operator: BinaryOperator, left: Type, right: Type) -> Option<Type> {
        use Type::{Int, String};
        match (operator, left, right) {
            (And | Or, Int | String, _) => Some(if left == right { left } else { Type::Any }),
            (Add, Int | String, Int | String) => Some(left),
            (Subtract | Mul | Div, Int, Int | String) => Some(Int),
            (EQ | NE | LT | LE | GT | GE, Int | String, Int | String) => Some(Int),
            _ => None,
        }
    }

    fn unary_type(&self, operator: UnaryOperator, operand: Type) -> Option<Type> {
        matches!((operator, operand), (_, Type::Int) | (UnaryOperator::Not, Type::String))
            .then_some(Type::Int)
    }

    fn index_type(&self, collection: Type, index: Type) -> Option<Type> {
        matches!((collection, index), (Type::List | Type::Map, Type::Int | Type::String))
            .then_some(Type::Any)
    }

    fn builtin_type(&self, _println: &str, _: Option<Type>) -> Option<Type> {
        Some(Type::Void)
    }

    fn method_type(&self, receiver: Type, name: &str, arguments: usize) -> Option<Type> {
        match (receiver, name, arguments) {
            (Type::Int | Type::String | Type::List | Type::Map, "toString", 0) => {
                Some(Type::String)
            }
            (Type::List | Type::Map, "size", 0) => Some(Type::Int),
            (Type::String, "substring", 1 | 2) => Some(Type::String),
            _ => None,
        }
    }
}
