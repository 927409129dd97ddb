//! What an interpreter needs: values, the operand stack, variables, limits, input and output.
//!
//! Start at [`Machine`]. Nothing here knows a language: what an operator means is up to
//! [`Operators`](crate::languages::Operators).

pub(crate) mod backtrace;
mod calls;
mod closure;
pub(crate) mod collector;
mod console;
mod display;
mod environment;
mod heap;
mod input;
mod instance;
mod layout;
pub(crate) mod limits;
mod list;
mod machine;
mod map;
mod native_stack;
pub(crate) mod nesting;
pub(crate) mod observer;
mod slot;
pub(crate) mod stack_use;
mod stop;
mod text;
mod trace;
mod value;
mod variables;

pub use crate::options::{Format, Options};
pub use closure::Closure;
pub use console::{Console, Files};
pub use heap::BigInt;
#[cfg(feature = "cli")]
pub(crate) use heap::WeakValue;
pub use instance::{Class, Instance};
pub use list::List;
pub use machine::Machine;
pub use map::Map;
pub use native_stack::deeper;
pub(crate) use native_stack::with_large_stack;
pub use slot::Slot;
pub use stop::{Flow, Stop};
pub use text::{Text, TextBuffer};
pub use value::{Value, View};
