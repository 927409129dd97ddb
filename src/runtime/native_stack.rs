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

#[derive(Clone, Copy)]
struct Segment {
    /// How many there are, with this one.
    number: usize,
    /// The stack grows downwards, and no call may start below this address.
    floor: usize,
}

thread_local! {
    static CURRENT: Cell<Segment> = const { Cell::new(Segment { number: 0, floor: usize::MAX }) };
}

/// Does some work that may recurse as deeply as a tree can nest.
pub(crate) fn with_room<R>(work: impl FnOnce() -> R) -> R {
    if has_room() { work() } else { on_new_segment(work) }
}

/// Runs the body of a call with room for it, or fails with `stack overflow` at 1 GiB.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn deeper(body: impl FnOnce() -> Flow) -> Flow {
    if has_room() { body() } else { grow_for(body) }
}

#[cold]
#[inline(never)]
fn grow_for(body: impl FnOnce() -> Flow) -> Flow {
    if CURRENT.get().number * ROOM_FOR_CALLS >= limits::STACK_BYTES {
        return Err(limits::stack_used_up().into());
    }
    on_new_segment(body)
}

fn on_new_segment<R>(work: impl FnOnce() -> R) -> R {
    /// Goes back to the previous segment, even if the work panics.
    struct Restore(Segment);

    impl Drop for Restore {
        fn drop(&mut self) {
            CURRENT.set(self.0);
        }
    }

    let previous = Restore(CURRENT.get());
    stacker::grow(ROOM_FOR_A_TREE + ROOM_FOR_CALLS, || {
        // With some slack, because `work` may be inlined, and have its variables above ours.
        let floor = (top_of_stack() + (64 << 10)).saturating_sub(ROOM_FOR_CALLS);
        CURRENT.set(Segment { number: previous.0.number + 1, floor });
        work()
    })
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn has_room() -> bool {
    // Above the segment means on another one, which `stacker` has made for somebody else.
    top_of_stack().wrapping_sub(CURRENT.get().floor) <= ROOM_FOR_CALLS
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn top_of_stack() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}
