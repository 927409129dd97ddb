//! SIMPLE's scoping and typing rules.

use super::Simple;
use crate::ast::{BinaryOperator, BinaryOperator::*, Type};
use crate::languages::{Rules, Signature, StaticTyping};

/// One scope, of declared variables.
pub(super) const RULES: Rules = Rules::DEFAULT;

impl StaticTyping for Simple {
    fn signature(&self, operator: BinaryOperator) -> Signature {
        let (operands, result) = match operator {
            LT | GT | LE | GE => (Some(Type::Int), Type::Bool),
            EQ | NE => (None, Type::Bool),
            And | Or => (Some(Type::Bool), Type::Bool),
            _ => (Some(Type::Int), Type::Int),
        };
        Signature { operands, result }
    }
}
