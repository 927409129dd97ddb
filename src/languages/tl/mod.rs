//! TL, Bart Kiers's Tiny Language: numbers, strings, mutable lists and functions.

mod builtins;
mod habits;
mod lexer;
mod operators;
mod parser;
mod rules;

use super::{Language, Rules, Typing};
use crate::syntax::{Habit, Infix, Parsed, Parser, Tokens};

/// TL, Bart Kiers's Tiny Language: numbers, strings, mutable lists and functions.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tl;

impl Language for Tl {
    fn name(&self) -> &'static str {
        "TL"
    }

    fn extension(&self) -> &'static str {
        "tl"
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
