//! TL's scoping and typing rules.

use super::Tl;
use crate::ast::{BinaryOperator, BinaryOperator::*, Type, UnaryOperator};
use crate::languages::{Creation, DynamicTyping, Functions, Reach, Rules, TopLevelReturn};

pub(super) const RULES: Rules = Rules {
    creation: Creation::Assignment,
    block_scopes: true,
    reach: Reach::Nothing,
    functions: Functions::Table,
    top_level_return: TopLevelReturn::PrintsAndEnds,
    short_circuit: false,
    mutable_lists: true,
    ..Rules::DEFAULT
};

impl DynamicTyping for Tl {
    fn value_types(&self) -> &[Type] {
        &[Type::Number, Type::Bool, Type::String, Type::List, Type::Null, Type::Void]
    }

    fn binary_type(&self, operator: BinaryOperator, left: Type, right: Type) -> Option<Type> {
        use Type::{Bool, List, Number, String, Void};
        match (operator, left, right) {
            (Add | Subtract | Mul | Div | Mod | Power, Number, Number) => Some(Number),
            (Add | Subtract, List, _) | (Mul, List, Number) => Some(List),
            (Add, String, _) | (Add, _, String) | (Mul, String, Number) => Some(String),
            (LT | LE | GT | GE, Number, Number) | (LT | LE | GT | GE, String, String) => Some(Bool),
            (EQ | NE, Void, _) | (EQ | NE, _, Void) => None,
            (EQ | NE, _, _) | (And | Or, Bool, Bool) | (In, _, List) => Some(Bool),
            _ => None,
        }
    }

    fn unary_type(&self, operator: UnaryOperator, operand: Type) -> Option<Type> {
        let takes = if operator == UnaryOperator::Not { Type::Bool } else { Type::Number };
        (operand == takes).then_some(takes)
    }

    fn is_condition(&self, ty: Type) -> bool {
        ty == Type::Bool
    }

    fn counter_type(&self) -> Type {
        Type::Number
    }

    fn index_type(&self, collection: Type, index: Type) -> Option<Type> {
        match (collection, index) {
            (Type::List, Type::Number) => Some(Type::Any),
            (Type::String, Type::Number) => Some(Type::String),
            _ => None,
        }
    }

    fn builtin_type(&self, name: &str, argument: Option<Type>) -> Option<Type> {
        match (name, argument) {
            ("print" | "println", _) | ("assert", Some(Type::Bool)) => Some(Type::Void),
            ("size", Some(Type::String | Type::List)) => Some(Type::Number),
            ("input", _) => Some(Type::String),
            _ => None,
        }
    }
}
