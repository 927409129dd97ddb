//! Bytecode, and the register machine that runs it. `docs/students/bytecode.md` teaches both.
//!
//! The compiler is the pass in `passes/bytecode`. It builds a [`Program`] from [`Instruction`]s.
//!
//! | File | Holds |
//! |---|---|
//! | `instruction`, `program` | what the compiler gives |
//! | `listing`, `notation` | `--bytecode` |
//! | `machine`, `step`, `variables`, `calls`, `checks` | what each instruction means |
//! | `quick` | the same again for the commonest cases, tuned for speed. You can leave it closed |

mod calls;
mod checks;
mod instruction;
mod listing;
mod machine;
mod notation;
mod program;
mod quick;
mod step;
mod variables;

pub use instruction::{
    Check, ChunkId, ClassId, ConstantId, Instruction, Label, Native, Operand, Register, Row,
    Variable,
};
pub use program::Program;
