//! What an interpreter stands on: values, the operand stack, variables, limits, input and output.
//!
//! Start at [`Machine`]. Nothing here knows a language: what an operator means is up to
//! [`Operators`](crate::languages::Operators).

// Inlining is forced only in optimised builds. Elsewhere each inlined copy would have stack space of
// its own, and 100,000 nested calls would not fit.

mod calls;
mod collector;
mod console;
mod heap;
mod input;
mod layout;
pub(crate) mod limits;
mod list;
mod machine;
mod native_stack;
pub(crate) mod nesting;
mod options;
mod slot;
mod stop;
mod text;
mod trace;
mod value;
mod variables;

pub use console::{Console, Files};
pub use heap::{BigInt, Closure, Map};
pub use list::List;
#[cfg(feature = "cli")]
pub(crate) use list::WeakList;
pub use machine::Machine;
pub use native_stack::deeper;
pub(crate) use native_stack::with_room;
pub use options::{Format, Options};
pub use slot::Slot;
pub use stop::{Flow, Stop};
pub use text::{Text, TextBuffer};
pub use value::{Value, View};
