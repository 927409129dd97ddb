//! Calc, by Mitsuaki Kuwahara: closures, arrays, maps and a few methods.

mod coercions;
mod habits;
mod lexer;
mod methods;
mod operators;
mod parser;
mod rules;

use super::{Language, Rules, Typing};
use crate::syntax::{Habit, Infix, Parsed, Parser, Tokens};

/// Calc, by Mitsuaki Kuwahara: closures, arrays, maps and a few methods.
#[derive(Clone, Copy, Debug, Default)]
pub struct Calc;

impl Language for Calc {
    fn name(&self) -> &'static str {
        "Calc"
    }

    fn extension(&self) -> &'static str {
        "calc"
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
