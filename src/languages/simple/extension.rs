//! The parts of SIMPLE's grammar that an extension can add to or replace.

use crate::ast::Ty;
use crate::languages::Language;
use crate::syntax::{Parsed, Parser, TokenKind};

/// SIMPLE's grammar, with a method for each rule. Write the methods that differ, and inherit the
/// rest with their hints and their recovery from errors.
///
/// New binary operators come from [`Language::infixes`]. SIMPLE's own have these levels: `or` 1,
/// `and` 2, `==` 3, `<` 4, `+` 5 and `*` 6. `docs/students/extend-a-language.md` has worked
/// examples.
#[allow(unused_variables)]
pub trait SimpleGrammar: Language + Sized {
    /// New keywords that start a statement, such as `repeat`.
    fn statement_keywords(&self) -> &[&'static str] {
        &[]
    }

    /// Other new keywords, such as `until`.
    fn keywords(&self) -> &[&'static str] {
        &[]
    }

    /// New punctuation, such as `[` and `]`. A binary operator need not be listed.
    fn symbols(&self) -> &[&'static str] {
        &[]
    }

    /// New types, each with its keyword.
    fn types(&self) -> &[(&'static str, Ty)] {
        &[]
    }

    /// The kind and the length in bytes of any other new token, if `rest` starts with one. This is
    /// asked first, wherever a token may start.
    fn token(&self, rest: &str) -> Option<(TokenKind, usize)> {
        None
    }

    /// Whether a [`declaration`](Self::declaration) starts at the next token.
    fn at_declaration(&self, p: &Parser<'_>) -> bool {
        super::at_declaration(self, p)
    }

    /// `declaration = type name ";"`
    fn declaration(&self, p: &mut Parser<'_>) -> Parsed {
        super::declaration(self, p)
    }

    /// `type = "int" | "boolean"`
    fn declared_type(&self, p: &mut Parser<'_>) -> Parsed<Ty> {
        super::declared_type(self, p)
    }

    /// `statement = skip | read | write | if | while | assignment`
    fn statement(&self, p: &mut Parser<'_>) -> Parsed {
        super::statement(self, p)
    }

    /// `assignment = name "=" expression ";"`
    fn assignment(&self, p: &mut Parser<'_>) -> Parsed {
        super::assignment(self, p)
    }

    /// `if = "if" condition block [ "else" block ]`
    fn if_statement(&self, p: &mut Parser<'_>) -> Parsed {
        super::if_statement(self, p)
    }

    /// `while = "while" condition block`
    fn while_statement(&self, p: &mut Parser<'_>) -> Parsed {
        super::while_statement(self, p)
    }

    /// `condition = "(" expression ")"`
    fn condition(&self, p: &mut Parser<'_>) -> Parsed {
        super::condition(self, p)
    }

    /// `block = "{" statement { statement } "}"`
    fn block(&self, p: &mut Parser<'_>) -> Parsed {
        super::block(self, p)
    }

    /// `expression = operand { operator operand }`
    fn expression(&self, p: &mut Parser<'_>) -> Parsed {
        super::expression(self, p)
    }

    /// `operand = number | "true" | "false" | name | "(" expression ")"`
    fn operand(&self, p: &mut Parser<'_>) -> Parsed {
        super::operand(self, p)
    }
}
