//! The built-in passes. Each is independent: it imports no other pass and no one language, and uses
//! only what the crate makes public. Start with dump, then identify, typecheck and interpret.
//!
//! The folder `minijava` is not a pass. It is a language that extends these passes, so it may
//! import them.

mod bytecode;
mod calls;
mod cfg;
mod classes;
mod dump;
mod fold;
mod identify;
mod interpret;
mod lint;
mod pretty;
mod symbols;
mod tokens;
mod typecheck;
#[cfg(feature = "wasm")]
mod wasm;

pub use bytecode::{Bytecode, Compiler, RunBytecode};
pub use calls::ListCalls;
pub use cfg::ListFlowGraphs;
pub use classes::ListClasses;
pub use dump::{Dump, DumpTypes, Dumper};
pub use fold::Fold;
pub use identify::{Identifier, Identify};
pub use interpret::{Interpret, Interpreter};
pub use lint::Lint;
pub use pretty::{Pretty, Printer};
pub use symbols::ListSymbols;
pub use tokens::ListTokens;
pub use typecheck::{Checker, Typecheck};
#[cfg(feature = "wasm")]
pub use wasm::CompileToWasm;

use passlab::pipeline::Pipeline;

/// Adds every built-in pass, in the order that they run.
pub(crate) fn register(pipeline: Pipeline) -> Pipeline {
    let pipeline = pipeline
        .with(ListTokens)
        .with(Dump)
        .with(Identify)
        .with(ListSymbols)
        .with(Typecheck)
        .with(DumpTypes)
        .with(Lint)
        .with(Fold)
        .with(Pretty)
        .with(ListFlowGraphs)
        .with(ListCalls)
        .with(ListClasses);
    #[cfg(feature = "wasm")]
    let pipeline = pipeline.with(CompileToWasm);
    pipeline.with(Bytecode).with(Interpret).with(RunBytecode)
}
