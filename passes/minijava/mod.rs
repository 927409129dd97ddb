//! MiniJava, the subset of Java from Appel and Palsberg's *Modern Compiler Implementation in Java*.
//!
//! It is written as your own language would be, with only what passlab makes public. It shares the
//! built-in nodes where they mean the same, and inherits the passes' rules for those.
//!
//! | File | Holds |
//! |---|---|
//! | `nodes`, `syntax` | its own kinds of node, and its grammar |
//! | `identify` | the class table, and then the names in the bodies |
//! | `typecheck` | the typing rules for objects and arrays |
//! | `operators`, `interpret`, `bytecode` | what a program does, in both engines |
//! | `flow` | flow graphs, for `--cfg` and `--lint` |

mod bytecode;
mod flow;
mod identify;
mod interpret;
mod nodes;
mod operators;
mod syntax;
mod typecheck;

use passlab::languages::{Rules, Typing};
use passlab::prelude::*;
use passlab::syntax::{Infix, Parsed, Parser, Tokens};

pub use nodes::*;

/// MiniJava: classes, inheritance and arrays, with Java's meaning.
#[derive(Clone, Copy, Debug, Default)]
pub struct MiniJava;

const RULES: Rules = {
    let mut rules = Rules::DEFAULT;
    rules.block_scopes = true;
    rules.checked_before_running = true;
    rules
};

impl Language for MiniJava {
    fn name(&self) -> &'static str {
        "MiniJava"
    }

    fn extension(&self) -> &'static str {
        "java"
    }

    fn other_extensions(&self) -> &[&'static str] {
        &["mj"]
    }

    fn tokenize(&self, text: &str) -> Tokens {
        syntax::tokenize(text)
    }

    fn program(&self, parser: &mut Parser<'_>) -> Parsed {
        syntax::program(parser)
    }

    fn infixes(&self) -> &[Infix] {
        syntax::OPERATORS
    }

    fn rules(&self) -> &Rules {
        &RULES
    }

    fn typing(&self) -> Typing<'_> {
        Typing::Static(self)
    }

    fn extensions(&self) -> Extensions {
        let passes =
            [identify::rules, typecheck::rules, interpret::rules, bytecode::rules, flow::rules];
        passes.iter().fold(Extensions::new(), |all, rules| all.and(&rules()))
    }
}
