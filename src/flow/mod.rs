//! Flow graphs, the call graph, and a solver for dataflow analyses.
//!
//! [`FlowGraphs`] holds a [`FlowGraph`] for the program and one for each function. A [`BasicBlock`]
//! has [`Step`]s, which are its lines, and [`Access`]es, which say what it does to variables. To
//! add an analysis, implement [`Dataflow`] and call [`FlowGraph::solve`].
//!
//! ```
//! use passlab::analysis::flow::{FlowGraphs, Liveness};
//! use passlab::prelude::*;
//!
//! let inputs = PassInfo::new("inputs", "Print what is live at the start").needs::<SymbolTable>();
//! let pipeline = Pipeline::standard().with(inputs.run_with(|cx| {
//!     let flows = FlowGraphs::new(cx.tree()?, cx.get()?, cx.language());
//!     let program = &flows.graphs()[0];
//!     let live = program.solve(&Liveness::new(&flows, program));
//!     for variable in live.before(program.entry()).iter() {
//!         writeln!(cx.output(), "{}", flows.name(variable))?;
//!     }
//!     Ok(())
//! }));
//!
//! let source = Source::new("copy.simple", "int a; int b; b = a; write b;");
//! let ran = pipeline.capture(&["inputs"], &Simple, source, "", Options::default())?;
//! assert_eq!(ran.output, "a\n");
//! # Ok::<(), passlab::pipeline::PlanError>(())
//! ```

mod block;
mod builder;
mod call_sites;
mod calls;
mod constants;
mod graph;
mod graphs;
mod liveness;
mod loops;
mod lowering;
mod notation;
mod set;
mod solver;
mod worklist;

pub use block::{Access, BasicBlock, BlockId, Effect, Step, Variable};
pub use builder::{BuildFlowGraphs, FlowBuilder, Jumps};
pub use calls::{CallGraph, Recursion, Routine};
pub use constants::Constants;
pub use graph::{Edge, FlowGraph, Jump};
pub use graphs::{FlowGraphs, Place};
pub use liveness::Liveness;
pub use loops::Loops;
pub use set::VariableSet;
pub use solver::{Dataflow, Direction, Solution};
