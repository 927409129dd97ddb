//! Runs work on several threads.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::grading::Result;

/// Calls `work` for each item, on up to `jobs` threads. Each thread has its own state, which
/// `start` makes. The results go to `deliver` in the order of the items. The first error from
/// `deliver` stops the work.
pub(crate) fn in_order<'a, T: Sync, W, R: Send>(
    items: &'a [T],
    jobs: usize,
    start: impl Fn() -> W + Sync,
    work: impl Fn(&mut W, &'a T) -> R + Sync,
    deliver: impl FnMut(&'a T, R) -> Result<()> + Send,
) -> Result<()> {
    let next = AtomicUsize::new(0);
    let queue = Mutex::new((0, BTreeMap::new(), deliver));
    let worker = || {
        let mut state = start();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { return Ok(()) };
            let result = work(&mut state, item);
            let Ok(mut queue) = queue.lock() else { return Ok(()) };
            let (delivered, waiting, deliver) = &mut *queue;
            waiting.insert(index, result);
            while let Some(result) = waiting.remove(delivered) {
                deliver(&items[*delivered], result)
                    .inspect_err(|_| next.store(items.len(), Ordering::Relaxed))?;
                *delivered += 1;
            }
        }
    };
    on_threads(jobs.min(items.len()), worker)
}

/// As [`in_order`], for work that needs no state.
pub(crate) fn map_in_order<'a, T: Sync, R: Send>(
    items: &'a [T],
    jobs: usize,
    work: impl Fn(&'a T) -> R + Sync,
    deliver: impl FnMut(&'a T, R) -> Result<()> + Send,
) -> Result<()> {
    in_order(items, jobs, || (), |(), item| work(item), deliver)
}

/// Runs a function on `count` threads, including this one, and returns the first error. If the
/// system cannot start so many threads, it uses fewer.
pub(crate) fn on_threads(count: usize, worker: impl Fn() -> Result<()> + Sync) -> Result<()> {
    thread::scope(|scope| {
        let start = |_| thread::Builder::new().spawn_scoped(scope, &worker).ok();
        let others: Vec<_> = (1..count).map_while(start).collect();
        worker()?;
        (others.into_iter())
            .try_for_each(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// Locks a mutex, even if another thread has panicked. That panic is reported when it is joined.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
