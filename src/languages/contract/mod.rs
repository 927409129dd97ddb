//! What a language has to tell the passes.

mod operators;
mod problem;
mod rules;
mod typing;

use std::any::Any;

pub use operators::Operators;
pub use problem::Problem;
pub use rules::{Creation, Functions, Reach, Rules, TopLevelReturn};
pub use typing::{DynamicTyping, Signature, StaticTyping, Typing};

use crate::ast::Tree;
use crate::diagnostic::Diagnostic;
use crate::runtime::with_room;
use crate::source::Source;
use crate::syntax::{Infix, Parsed, Parser, Tokens};

/// A language that the passes can work on.
///
/// ```
/// use passlab::prelude::*;
///
/// let tree = Simple.parse(&Source::new("one.simple", "int n; n = 1;")).unwrap();
/// assert_eq!(tree.root().child(1).unwrap().kind(), Kind::Assign);
/// ```
pub trait Language: Operators + Any + Sync {
    /// Its name. `--lang` takes this in any letter case.
    fn name(&self) -> &'static str;

    /// The extension of its files, without the dot.
    fn extension(&self) -> &'static str;

    /// Splits a program into tokens.
    fn tokenize(&self, text: &str) -> Tokens;

    /// The first rule of its grammar.
    fn program(&self, parser: &mut Parser<'_>) -> Parsed;

    /// How its binary operators are written, and how tightly they bind.
    fn infixes(&self) -> &[Infix] {
        &[]
    }

    /// How its names, functions and control flow work.
    fn rules(&self) -> &Rules {
        &Rules::DEFAULT
    }

    /// Its typing rules.
    fn typing(&self) -> Typing<'_> {
        Typing::UNKNOWN
    }

    /// A program's tree, or else all its syntax errors.
    fn parse(&self, source: &Source) -> Result<Tree, Vec<Diagnostic>> {
        let text = source.text();
        with_room(|| Parser::run(text, self.tokenize(text), |parser| self.program(parser)))
    }
}
