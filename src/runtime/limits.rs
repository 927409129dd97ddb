//! The limits on a running program, and the errors that name them.

use super::Value;
use crate::diagnostic::{Code, Diagnostic};

/// The size of the largest string, list or integer.
pub(crate) const VALUE_BYTES: usize = 256 << 20;
pub(crate) const LIST_ITEMS: usize = VALUE_BYTES / size_of::<Value>();
/// How much stack the calls in progress may use.
pub(crate) const STACK_BYTES: usize = 1 << 30;
/// How deeply lists may lie inside each other, and still be printed or compared.
pub(super) const NESTING: usize = 100_000;

#[cold]
pub(crate) fn too_large(what: &str) -> Diagnostic {
    error(format!("the {what} would be over the limit of {} MiB for one value", VALUE_BYTES >> 20))
}

#[cold]
pub(crate) fn too_many_steps(limit: u64) -> Diagnostic {
    error(format!("the program is still running at the limit of {limit} steps"))
        .with_help("look for a loop that never ends, or raise `--max-steps`")
}

/// Refuses a call that would pass the limit on depth, or the one on the stack.
#[inline]
pub(crate) fn check_call(
    depth: usize,
    stack_bytes: usize,
    max_depth: usize,
) -> Result<(), Diagnostic> {
    if depth >= max_depth {
        Err(too_many_calls(max_depth))
    } else if stack_bytes > STACK_BYTES {
        Err(stack_used_up())
    } else {
        Ok(())
    }
}

#[cold]
fn too_many_calls(limit: usize) -> Diagnostic {
    error(format!("stack overflow: calls nest deeper than the limit of {limit}"))
        .with_help("look for a recursion that never ends, or raise `--max-depth`")
}

#[cold]
pub(super) fn stack_used_up() -> Diagnostic {
    error(format!(
        "stack overflow: calls have used the limit of {} GiB of stack",
        STACK_BYTES >> 30
    ))
    .with_help("look for a recursion that never ends")
}

#[cold]
pub(crate) fn no_memory_for_stack() -> Diagnostic {
    error("stack overflow: calls have reached the system's limit on memory".to_owned())
        .with_help("look for a recursion that never ends, or raise `ulimit -v`")
}

#[cold]
pub(super) fn nested_too_deeply() -> Diagnostic {
    error(format!("stack overflow: lists nest deeper than the limit of {NESTING}"))
}

#[cold]
pub(super) fn contains_itself() -> Diagnostic {
    nested_too_deeply().with_note("a list contains itself, so its nesting has no end")
}

fn error(message: String) -> Diagnostic {
    Diagnostic::error(Code::RUN_LIMIT, message)
}
