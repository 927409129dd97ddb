//! Room for visitors to recurse.
//!
//! A visitor uses the processor's own stack, and a thread's is only a few megabytes. So passes run
//! on a large segment of their own, and deep calls move on to further ones. The system commits only
//! the pages that are touched.

use std::cell::Cell;

use super::{Flow, limits};

/// Enough to visit the deepest tree, also in a build without optimisation.
const ROOM_FOR_A_TREE: usize = 96 << 20;
/// How much of a segment calls may use.
const ROOM_FOR_CALLS: usize = 256 << 20;

thread_local! {
    static SEGMENTS: Cell<usize> = const { Cell::new(1) };
}

/// Does some work that may recurse as deeply as a tree can nest.
pub(crate) fn with_room<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(ROOM_FOR_A_TREE, ROOM_FOR_A_TREE + ROOM_FOR_CALLS, work)
}

/// Runs the body of a call with room for it, or fails with `stack overflow` at 1 GiB.
#[inline]
pub fn deeper(body: impl FnOnce() -> Flow) -> Flow {
    if stacker::remaining_stack().is_some_and(|room| room < ROOM_FOR_A_TREE) {
        return on_new_segment(body);
    }
    body()
}

#[cold]
#[inline(never)]
fn on_new_segment(body: impl FnOnce() -> Flow) -> Flow {
    let segments = SEGMENTS.get();
    if segments * ROOM_FOR_CALLS >= limits::STACK_BYTES {
        return Err(limits::stack_used_up().into());
    }
    SEGMENTS.set(segments + 1);
    let flow = stacker::grow(ROOM_FOR_A_TREE + ROOM_FOR_CALLS, body);
    SEGMENTS.set(segments);
    flow
}
