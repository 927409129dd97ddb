//! Expr's scoping and typing rules.

use super::Expr;
use crate::ast::Type;
use crate::languages::{Creation, DynamicTyping, Functions, Reach, Rules};

pub(super) const RULES: Rules = Rules {
    creation: Creation::Assignment,
    reach: Reach::Globals,
    functions: Functions::Cases,
    ..Rules::DEFAULT
};

/// With one type, "any value" is an int, and that is every rule there is.
impl DynamicTyping for Expr {
    fn value_types(&self) -> &[Type] {
        &[Type::Int]
    }
}
