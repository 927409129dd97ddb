//! A framework for teaching compilers: one syntax tree, one [`Visitor`](ast::Visitor) trait with a
//! method for each kind of node, and small independent passes.
//!
//! ```text
//! text -> tokens -> tree -+-> dump
//!                         +-> identify -> symbols -+-> typecheck -> node types
//!                                                  +-> interpret -> output
//! ```
//!
//! | To | Start at |
//! |---|---|
//! | look at a tree | [`ast`] |
//! | write a pass, or replace one | [`pipeline::Pass`] |
//! | fill a symbol table or a type table | [`analysis`] |
//! | write an interpreter | [`runtime::Machine`] |
//! | compile to bytecode | [`passes::Compiler`] and [`vm`] |
//! | report an error | [`diagnostic::Diagnostic`] |
//! | add a kind of node, or change one rule of a pass | [`nodes!`] and [`ast::Extensions`] |
//! | add a language | [`languages::Language`] and [`syntax::Parser`] |

// The passes name the crate as a student's code does, so they can be copied out and changed.
extern crate self as passlab;

pub mod ast;
#[cfg(feature = "cli")]
pub mod cli;
pub mod diagnostic;
#[cfg(feature = "cli")]
mod files;
#[cfg(all(fuzzing, feature = "grading"))]
pub mod fuzzing;
#[cfg(feature = "grading")]
mod grading;
pub mod json;
#[path = "languages/mod.rs"]
mod lower_languages;
mod options;
#[cfg(not(withholding))]
#[path = "../passes/mod.rs"]
pub mod passes;
#[path = "analysis/mod.rs"]
mod tables;
// A coursework's build keeps the reference passes out of reach: see `build.rs`.
#[cfg(withholding)]
#[allow(unused)]
#[path = "../passes/mod.rs"]
mod passes;
pub mod pictures;
pub mod pipeline;
pub mod runtime;
pub mod source;
pub mod syntax;
#[cfg(feature = "cli")]
mod teaching;
pub mod vm;
#[cfg(feature = "wasm")]
pub mod wasm;

use analysis::flow;

/// Watching passes work.
///
/// The tree, the tables and the machine tell an observer what is done to them, so any pass can be
/// watched without a line written for it.
///
/// ```
/// use std::{cell::RefCell, rc::Rc};
/// use passlab::observer::{Event, observe};
/// use passlab::prelude::*;
///
/// let pushed = Rc::new(RefCell::new(Vec::new()));
/// let log = Rc::clone(&pushed);
/// let source = Source::new("sum.simple", "int n; n = 2 + 3;");
/// observe(
///     move |event| if let Event::Push(value) = event { log.borrow_mut().push(value.to_string()) },
///     || Pipeline::standard().capture(&["interpret"], &Simple, source, "", Options::default()),
/// ).unwrap();
/// assert_eq!(*pushed.borrow(), ["2", "3", "5"]);
/// ```
pub mod observer {
    pub use crate::runtime::observer::{Event, observe};
}

/// What passes give each other, and the flow analyses that stand on it.
///
/// The tables belong to no pass, so any pass that fills one can be swapped for a student's.
pub mod analysis {
    #[path = "../flow/mod.rs"]
    pub mod flow;
    pub use crate::tables::*;
}

/// The [`Language`](languages::Language) contract, and the languages that keep it.
///
/// Languages differ in four things: syntax, scoping and control [`Rules`](languages::Rules),
/// [`Typing`](languages::Typing), and what their [`Operators`](languages::Operators) do. A pass
/// asks for those, and never which language it has. MiniJava also adds nodes, and rules for them.
pub mod languages {
    #[path = "../../passes/minijava/mod.rs"]
    pub mod minijava;
    pub use minijava::MiniJava;

    pub use crate::lower_languages::*;

    /// The languages that come with passlab.
    pub const ALL: &[&dyn Language] = &[&Simple, &Tl, &Expr, &Stoffle, &Calc, &MiniJava];
}

/// What nearly every pass needs, for `use passlab::prelude::*`.
pub mod prelude {
    pub use std::io::Write as _;

    pub use crate::analysis::{Symbol, SymbolId, SymbolKind, SymbolTable, TypeTable};
    pub use crate::ast::*;
    pub use crate::diagnostic::{Code, Diagnostic};
    pub use crate::languages::{Language, Simple};
    pub use crate::pipeline::{Context, Halt, Pass, PassInfo, Pipeline};
    pub use crate::runtime::{Flow, Machine, Options, Stop, Value, View};
    pub use crate::source::{Source, Span};
}

impl pipeline::Pipeline {
    /// The pipeline of the `passlab` command, with every built-in pass.
    pub fn standard() -> pipeline::Pipeline {
        let withheld = option_env!("PASSLAB_WITHHOLD").unwrap_or_default();
        passes::register(pipeline::Pipeline::new()).withholding(withheld)
    }
}
