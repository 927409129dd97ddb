//! Stoffle, by Alex Braha Stoll: everything is an expression, and globals win.

mod habits;
mod lexer;
mod operators;
mod parser;
mod rules;

use super::{Language, Rules, Typing};
use crate::syntax::{Habit, Infix, Parsed, Parser, Tokens};

/// Stoffle, by Alex Braha Stoll: everything is an expression, and globals win.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stoffle;

impl Language for Stoffle {
    fn name(&self) -> &'static str {
        "Stoffle"
    }

    fn extension(&self) -> &'static str {
        "sfe"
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
