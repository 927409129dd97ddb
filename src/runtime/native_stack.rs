//! Room for visitors to recurse.
//!
//! A visitor uses the processor's own stack, and a thread's is only a few megabytes. So passes run
//! on a large segment of their own, and deep calls move on to further ones. The system commits only
//! the pages that are touched. Where the address space is limited, the segments are smaller.

use std::cell::Cell;

use super::{Flow, limits};
use crate::ast::top_of_stack;

/// The size of a segment, where there is room for it.
const LARGEST: usize = 352 << 20;
/// A smaller segment would give a visitor no more than its thread does.
const SMALLEST: usize = 4 << 20;
/// What a new segment must leave free. An allocator gives so large a block straight back to the
/// system.
const LEAST_HEAP: usize = 40 << 20;
/// Enough to visit the deepest tree, also in a build without optimisation.
const ROOM_FOR_A_TREE: usize = 96 << 20;
/// [`StackUse`](super::stack_use::StackUse) stops a program before this, unless the visitor has
/// unusually large frames, as it has in a build without optimisation.
const MAX_BYTES_FOR_CALLS: usize = limits::STACK_BYTES * if cfg!(debug_assertions) { 1 } else { 2 };

#[derive(Clone, Copy)]
struct Segment {
    /// The stack grows downwards, and no call may start below this address.
    floor: usize,
    /// How much of this segment calls may use, and how much of all the segments so far.
    room: usize,
    total_room: usize,
}

thread_local! {
    static CURRENT: Cell<Segment> =
        const { Cell::new(Segment { floor: usize::MAX, room: 0, total_room: 0 }) };
}

/// Does some work that may recurse as deeply as a tree can nest.
pub(crate) fn with_large_stack<R>(work: impl FnOnce() -> R) -> R {
    match (!has_room()).then(available_size).flatten() {
        Some(size) => on_new_segment(size, work),
        None => work(),
    }
}

/// Runs the body of a call with room for it, or fails with `stack overflow`.
#[inline]
pub fn deeper(body: impl FnOnce() -> Flow) -> Flow {
    if has_room() { body() } else { grow_for(body) }
}

#[cold]
#[inline(never)]
fn grow_for(body: impl FnOnce() -> Flow) -> Flow {
    if CURRENT.get().total_room >= MAX_BYTES_FOR_CALLS {
        return Err(limits::stack_used_up().into());
    }
    on_new_segment(available_size().ok_or_else(limits::no_memory_for_stack)?, body)
}

/// The largest segment that leaves as much again for the heap. `stacker` would panic if the system
/// refused it, as under `ulimit -v`, so the allocator is asked first.
fn available_size() -> Option<usize> {
    let sizes = std::iter::successors(Some(LARGEST), |size| Some(size / 2));
    sizes.take_while(|&size| size >= SMALLEST).find(|size| {
        let mut trial = Vec::<u8>::new();
        let fits = trial.try_reserve_exact(size + LEAST_HEAP.max(*size)).is_ok();
        std::hint::black_box(&trial);
        fits
    })
}

fn on_new_segment<R>(size: usize, work: impl FnOnce() -> R) -> R {
    /// Goes back to the previous segment, even if the work panics.
    struct Restore(Segment);

    impl Drop for Restore {
        fn drop(&mut self) {
            CURRENT.set(self.0);
        }
    }

    let (previous, room) = (Restore(CURRENT.get()), size - ROOM_FOR_A_TREE.min(size / 3));
    stacker::grow(size, || {
        // With some slack, because `work` may be inlined, and have its variables above ours.
        let floor = (top_of_stack() + (64 << 10)).saturating_sub(room);
        CURRENT.set(Segment { floor, room, total_room: previous.0.total_room + room });
        work()
    })
}

#[inline]
fn has_room() -> bool {
    // Above the segment means on another one, which `stacker` has made for somebody else.
    let segment = CURRENT.get();
    top_of_stack().wrapping_sub(segment.floor) <= segment.room
}
