//! Works on a list in parallel, and hands the results over in the list's order.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::grading::Result;

/// Gives each item to `work`, on up to `jobs` threads with a worker each from `start`. A result goes to
/// `deliver` as soon as all earlier ones have. The first error from `deliver` stops the work.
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

/// Runs a function on several threads at once, this one among them, and gives the first error. If
/// the system has fewer threads to give, the work goes on with those.
pub(crate) fn on_threads(count: usize, worker: impl Fn() -> Result<()> + Sync) -> Result<()> {
    thread::scope(|scope| {
        let start = |_| thread::Builder::new().spawn_scoped(scope, &worker).ok();
        let others: Vec<_> = (1..count).map_while(start).collect();
        worker()?;
        (others.into_iter())
            .try_for_each(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
