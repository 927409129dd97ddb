//! SIMPLE: declared ints and booleans, `if`, `while`, `read` and `write`.
//!
//! To extend it, implement [`SimpleGrammar`]. The functions here are SIMPLE's own rules, which an
//! extension falls back to.

mod extension;
mod grammar;
mod habits;
mod lexer;
mod operators;
mod rules;
mod syntax_errors;

pub use extension::SimpleGrammar;
pub use grammar::{
    assignment, block, condition, declaration, declared_type, expression, if_statement, operand,
    program, statement, while_statement,
};
pub use lexer::tokenize;
pub use syntax_errors::{at_declaration, semicolon};

use super::{Language, Rules, Typing};
use crate::syntax::{Habit, Infix, Parsed, Parser, Tokens};

/// SIMPLE: declared ints and booleans, `if`, `while`, `read` and `write`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Simple;

impl SimpleGrammar for Simple {}

impl Language for Simple {
    fn name(&self) -> &'static str {
        "SIMPLE"
    }

    fn extension(&self) -> &'static str {
        "simple"
    }

    fn tokenize(&self, text: &str) -> Tokens {
        tokenize(self, text)
    }

    fn program(&self, parser: &mut Parser<'_>) -> Parsed {
        program(self, parser)
    }

    fn habits(&self) -> &[Habit] {
        habits::HABITS
    }

    fn infixes(&self) -> &[Infix] {
        grammar::OPERATORS
    }

    #[inline]
    fn rules(&self) -> &Rules {
        &rules::RULES
    }

    fn typing(&self) -> Typing<'_> {
        Typing::Static(self)
    }
}
