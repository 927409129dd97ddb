//! What an interpreter stands on: values, the operand stack, variables, limits, input and output.
//!
//! Start at [`Machine`]. Nothing here knows a language: what an operator means is up to
//! [`Operators`](crate::languages::Operators).

mod calls;
pub(crate) mod chain;
pub(crate) mod collector;
mod console;
mod environment;
mod heap;
mod input;
mod instance;
mod layout;
pub(crate) mod limits;
mod list;
mod machine;
mod native_stack;
pub(crate) mod nesting;
pub mod observer;
mod slot;
pub(crate) mod stack_use;
mod stop;
mod text;
mod trace;
mod value;
mod variables;

pub use crate::options::{Format, Options};
pub use console::{Console, Files};
#[cfg(feature = "cli")]
pub(crate) use heap::WeakValue;
pub use heap::{BigInt, Closure, Map};
pub use instance::{Class, Instance};
pub use list::List;
pub use machine::Machine;
pub use native_stack::deeper;
pub(crate) use native_stack::with_room;
pub use slot::Slot;
pub use stop::{Flow, Stop};
pub use text::{Text, TextBuffer};
pub use value::{Value, View};
