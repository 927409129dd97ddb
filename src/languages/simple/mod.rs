//! SIMPLE: declared ints and booleans, `if`, `while`, `read` and `write`.

mod lexer;
mod operators;
mod parser;
mod rules;
mod slips;

use super::{Language, Rules, Typing};
use crate::syntax::{Infix, Parsed, Parser, Tokens};

/// SIMPLE: declared ints and booleans, `if`, `while`, `read` and `write`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Simple;

impl Language for Simple {
    fn name(&self) -> &'static str {
        "SIMPLE"
    }

    fn extension(&self) -> &'static str {
        "simple"
    }

    fn tokenize(&self, text: &str) -> Tokens {
        lexer::tokenize(text)
    }

    fn program(&self, parser: &mut Parser<'_>) -> Parsed {
        parser::program(parser)
    }

    fn infixes(&self) -> &[Infix] {
        parser::OPERATORS
    }

    #[inline]
    fn rules(&self) -> &Rules {
        &rules::RULES
    }

    fn typing(&self) -> Typing<'_> {
        Typing::Static(self)
    }
}
