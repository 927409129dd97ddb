//! Bytecode, and the register machine that runs it. `docs/students/bytecode.md` teaches both.
//!
//! The compiler is the pass in `passes/bytecode`. It builds a [`Program`] from [`Instruction`]s.
//!
//! | File | Holds |
//! |---|---|
//! | `instruction`, `program` | what the compiler gives |
//! | `listing`, `trace`, `notation` | `--bytecode` and `--trace` |
//! | `machine`, `step`, `variables`, `calls`, `checks` | what each instruction means |
//! | `fast` | the same again for the commonest cases, tuned for speed. You can skip it |

mod calls;
mod checks;
mod fast;
mod instruction;
mod listing;
mod machine;
mod notation;
mod program;
mod step;
mod trace;
mod variables;

pub use instruction::{
    Check, ChunkId, ClassId, ConstantId, Instruction, Label, Native, Operand, Register,
    RegisterRange, Variable,
};
pub use program::Program;
