//! Expr: a calculator of big integers, with functions that are defined by cases.

mod habits;
mod lexer;
mod operators;
mod parser;
mod rules;

use super::{Language, Rules, Typing};
use crate::syntax::{Habit, Infix, Parsed, Parser, Tokens};

/// Expr: a calculator of big integers, with functions that are defined by cases.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expr;

impl Language for Expr {
    fn name(&self) -> &'static str {
        "Expr"
    }

    fn extension(&self) -> &'static str {
        "expr"
    }

    fn tokenize(&self, text: &str) -> Tokens {
        lexer::tokenize(text)
    }

    fn program(&self, parser: &mut Parser<'_>) -> Parsed {
        parser::program(parser)
    }

    fn habits(&self) -> &[Habit] {
        habits::HABITS
    }

    fn infixes(&self) -> &[Infix] {
        parser::OPERATORS
    }

    #[inline]
    fn rules(&self) -> &Rules {
        &rules::RULES
    }

    fn typing(&self) -> Typing<'_> {
        Typing::Dynamic(self)
    }
}
