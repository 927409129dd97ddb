//! Divides a class among threads.
//!
//! A thread takes a submission, builds it and works through its cases. One that finds no
//! submission left helps with another's cases, so a single slow submission still uses every core.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, PoisonError};

use super::grader::{Grader, Tested, Work};
use crate::grading::Result;
use crate::grading::execution::Worker;
use crate::grading::parallel::{self, lock};
use crate::grading::results::{Record, Status};

/// Where results come from and go to.
pub(super) trait Recorder: Sync {
    /// Is called as soon as a submission is unpacked. Returns any earlier result that may be used.
    fn opened(&self, work: &Work) -> Result<Option<Record>>;
    /// `cases_run` is `None` if nothing at all was run.
    fn finished(&self, record: Record, cases_run: Option<usize>) -> Result<()>;
}

pub(super) struct Queue<'a> {
    grader: &'a Grader<'a>,
    recorder: &'a dyn Recorder,
    state: Mutex<State<'a>>,
    change: Condvar,
}

#[derive(Default)]
struct State<'a> {
    /// The submissions that nobody has taken, the last first.
    waiting: Vec<usize>,
    /// How many are being built, and may soon have cases to share.
    building: usize,
    built: Vec<Arc<Built<'a>>>,
}

/// A built submission, whose cases any thread may take.
struct Built<'a> {
    work: Work,
    cases: Vec<usize>,
    taken: AtomicUsize,
    tested: Mutex<Tested<'a>>,
}

impl<'a> Queue<'a> {
    /// Grades these submissions. It fails only if the recorder does.
    pub(super) fn grade(
        grader: &'a Grader<'a>,
        recorder: &'a dyn Recorder,
        submissions: &[usize],
        jobs: usize,
    ) -> Result<()> {
        let state =
            State { waiting: submissions.iter().rev().copied().collect(), ..State::default() };
        let queue = Queue { grader, recorder, state: Mutex::new(state), change: Condvar::new() };
        let threads = jobs.min(submissions.len() * grader.executor.suite.cases.len());
        // After an error, the other threads start no more submissions.
        parallel::on_threads(threads, || {
            queue.work().inspect_err(|_| lock(&queue.state).waiting.clear())
        })
    }

    /// The main loop of one thread.
    fn work(&self) -> Result<()> {
        let mut worker = self.grader.executor.worker();
        while let Some(built) = self.next(&mut worker)? {
            self.work_on(&built, &mut worker)?;
            worker.leave_project();
        }
        Ok(())
    }

    /// A submission with cases to run, or `None` once there will be no more.
    fn next(&self, worker: &mut Worker) -> Result<Option<Arc<Built<'a>>>> {
        let mut state = lock(&self.state);
        loop {
            state.built.retain(|it| it.taken.load(Ordering::Relaxed) < it.cases.len());
            if let Some(index) = state.waiting.pop() {
                state.building += 1;
                drop(state);
                let begun = self.begin(index, worker);
                state = lock(&self.state);
                state.building -= 1;
                self.change.notify_all();
                if let Some(built) = begun? {
                    state.built.push(Arc::clone(&built));
                    return Ok(Some(built));
                }
            } else if let Some(built) = state.built.first() {
                return Ok(Some(Arc::clone(built)));
            } else if state.building == 0 {
                return Ok(None);
            } else {
                state = self.change.wait(state).unwrap_or_else(PoisonError::into_inner);
            }
        }
    }

    /// Unpacks and builds a submission. It is `None` if that has settled its result already.
    fn begin(&self, index: usize, worker: &mut Worker) -> Result<Option<Arc<Built<'a>>>> {
        let mut work = self.grader.open(index);
        if let Some(earlier) = self.recorder.opened(&work)? {
            self.grader.resume(&mut work, earlier);
        }
        let cases = self.grader.to_run(&work);
        let is_kept =
            cases.is_empty() && matches!(work.record.status, Status::Graded | Status::BuildFailed);
        if !cases.is_empty() {
            self.grader.build(&mut work, worker);
        }
        if cases.is_empty() || !work.can_continue() {
            let record = self.grader.close(&work, Tested::new(), worker);
            return self.recorder.finished(record, (!is_kept).then_some(0)).map(|()| None);
        }
        let (taken, tested) = Default::default();
        Ok(Some(Arc::new(Built { work, cases, taken, tested })))
    }

    /// Runs cases until none is left to take. Whoever finishes the last one adds up.
    fn work_on(&self, built: &Built<'a>, worker: &mut Worker) -> Result<()> {
        while let Some(&index) = built.cases.get(built.taken.fetch_add(1, Ordering::Relaxed)) {
            let judged = self.grader.test(&built.work, index, worker);
            let mut tested = lock(&built.tested);
            tested.insert(index, judged);
            if tested.len() == built.cases.len() {
                let record = self.grader.close(&built.work, std::mem::take(&mut tested), worker);
                self.recorder.finished(record, Some(built.cases.len()))?;
            }
        }
        Ok(())
    }
}
