//! Stoffle's scoping and typing rules.

use super::Stoffle;
use crate::ast::{BinaryOperator, BinaryOperator::*, Type, UnaryOperator};
use crate::languages::{Creation, DynamicTyping, Functions, Reach, Rules, TopLevelReturn};

pub(super) const RULES: Rules = Rules {
    creation: Creation::Assignment,
    reach: Reach::Globals,
    globals_win: true,
    functions: Functions::GlobalValues,
    top_level_return: TopLevelReturn::FailsAfterOperand,
    assignment_has_value: true,
    statements_have_values: true,
    ..Rules::DEFAULT
};

impl DynamicTyping for Stoffle {
    fn value_types(&self) -> &[Type] {
        &[Type::Number, Type::String, Type::Bool, Type::Null, Type::Function]
    }

    fn binary_type(&self, operator: BinaryOperator, left: Type, right: Type) -> Option<Type> {
        use Type::{Bool, Number, String};
        match (operator, left, right) {
            (Add | Subtract | Mul | Div, Number, Number) => Some(Number),
            (Add, String, String) | (Mul, String, Number) => Some(String),
            (LT | LE | GT | GE, Number, Number) | (LT | LE | GT | GE, String, String) => Some(Bool),
            (EQ | NE, _, _) => Some(Bool),
            (And | Or, _, _) => Some(if left == right { left } else { Type::Any }),
            _ => None,
        }
    }

    fn unary_type(&self, operator: UnaryOperator, operand: Type) -> Option<Type> {
        match (operator, operand) {
            (UnaryOperator::Not, _) => Some(Type::Bool),
            (_, Type::Number | Type::String) => Some(operand),
            _ => None,
        }
    }

    fn builtin_type(&self, _println: &str, argument: Option<Type>) -> Option<Type> {
        argument.and(Some(Type::Null))
    }
}
