//! The built-in passes. Each is independent: it imports no other pass and no one language, and uses
//! only what the crate makes public. Start with dump, then identify, typecheck and interpret.

mod calls;
mod cfg;
mod dump;
mod identify;
mod interpret;
mod pretty;
mod symbols;
mod tokens;
mod typecheck;

pub use calls::ListCalls;
pub use cfg::ListFlowGraphs;
pub use dump::{Dump, DumpTypes};
pub use identify::Identify;
pub use interpret::Interpret;
pub use pretty::Pretty;
pub use symbols::ListSymbols;
pub use tokens::ListTokens;
pub use typecheck::Typecheck;

use passlab::pipeline::Pipeline;

/// Adds every built-in pass, in the order that they run.
pub(crate) fn register(pipeline: Pipeline) -> Pipeline {
    pipeline
        .with(ListTokens)
        .with(Dump)
        .with(Identify)
        .with(ListSymbols)
        .with(Typecheck)
        .with(DumpTypes)
        .with(Pretty)
        .with(ListFlowGraphs)
        .with(ListCalls)
        .with(Interpret)
}
