//! SIMPLE, ready to be extended. So far it adds nothing. README.md has the steps.

#![allow(unused_imports)] // until your code uses all of these

use passlab::languages::Operators;
use passlab::languages::simple::{self, SimpleGrammar};
use passlab::passes::{Checker, Interpret, Interpreter, Typecheck};
use passlab::prelude::*;
use passlab::runtime::Console;
use passlab::syntax::{Infix, Parsed, Parser, Tokens};

// Declare your node here, with `passlab::nodes!`.

pub struct WithRepeat;

impl Language for WithRepeat {
    fn name(&self) -> &'static str {
        "SIMPLE"
    }

    fn extension(&self) -> &'static str {
        "simple"
    }

    /// Whatever is not written here comes from SIMPLE.
    fn base(&self) -> Option<&'static dyn Language> {
        Some(&Simple)
    }

    fn tokenize(&self, text: &str) -> Tokens {
        simple::tokenize(self, text)
    }

    fn program(&self, p: &mut Parser<'_>) -> Parsed {
        simple::program(self, p)
    }

    /// The new binary operators.
    fn infixes(&self) -> &[Infix] {
        const { &[] }
    }

    /// The passes that have rules for the new nodes.
    fn extensions(&self) -> Extensions {
        Extensions::new()
    }
}

impl SimpleGrammar for WithRepeat {
    /// The new keywords that start a statement.
    fn statement_keywords(&self) -> &[&'static str] {
        &[]
    }

    /// The other new keywords.
    fn keywords(&self) -> &[&'static str] {
        &[]
    }

    /// Every statement is parsed here, also one inside a block.
    fn statement(&self, p: &mut Parser<'_>) -> Parsed {
        simple::statement(self, p)
    }
}

impl Operators for WithRepeat {
    /// What an operator gives for two values.
    fn binary(&self, op: BinaryOperator, a: &Value, b: &Value) -> Result<Value, Diagnostic> {
        Simple.binary(op, a, b)
    }

    fn read(&self, name: &str, ty: Type, console: &Console) -> Result<Value, Stop> {
        Simple.read(name, ty, console)
    }
}

// Your rules for `Checker` and `Interpreter` go here.
