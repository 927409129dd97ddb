//! Shares a class out among threads.
//!
//! A thread takes a submission, builds it and works through its cases. One that finds no
//! submission left helps with another's cases, so a single slow submission still uses every core.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::marker::{Desk, Marker, Script};
use super::record::Record;
use super::store::Store;
use crate::grading::attempt::Judged;
use crate::grading::run::Runner;
use crate::grading::{Result, parallel};

/// Is told of each submission as it is finished, and whether an earlier run's result was kept.
pub(crate) type Progress<'a> = &'a (dyn Fn(&Record, bool) + Sync);

pub(super) struct Queue<'a> {
    marker: &'a Marker<'a>,
    store: &'a Store,
    /// Whether results of earlier runs may be kept.
    resumes: bool,
    progress: Progress<'a>,
    order: Vec<usize>,
    state: Mutex<State<'a>>,
    change: Condvar,
}

struct State<'a> {
    /// The submissions that nobody has taken, the last first.
    waiting: Vec<usize>,
    /// How many are being built, and may soon have cases to share.
    building: usize,
    marking: Vec<Arc<Marking<'a>>>,
}

/// A built submission, whose cases any thread may take.
struct Marking<'a> {
    script: Script,
    taken: AtomicUsize,
    judged: Mutex<Vec<(usize, Judged<'a>)>>,
}

impl<'a> Queue<'a> {
    pub(super) fn new(
        marker: &'a Marker<'a>,
        store: &'a Store,
        resumes: bool,
        progress: Progress<'a>,
    ) -> Self {
        let state = Mutex::new(State { waiting: Vec::new(), building: 0, marking: Vec::new() });
        Queue {
            marker,
            store,
            resumes,
            progress,
            order: marker.order(),
            state,
            change: Condvar::new(),
        }
    }

    /// Marks these submissions and saves their records. It fails only if one cannot be saved.
    pub(super) fn mark_all(&self, submissions: &[usize], jobs: usize) -> Result<()> {
        self.state().waiting = submissions.iter().rev().copied().collect();
        let desks = AtomicUsize::new(0);
        parallel::on_threads(jobs.min(submissions.len() * self.order.len()), || {
            let mut runner = self.marker.facility.runner();
            let number = desks.fetch_add(1, Ordering::Relaxed);
            let mut work = || {
                while let Some(marking) = self.next(&mut runner, number)? {
                    self.work_on(&marking, &mut runner, &mut Desk::new(number))?;
                }
                Ok(())
            };
            work().inspect_err(|_| self.state().waiting.clear())
        })
    }

    /// A submission with cases to run, or `None` once there will be no more.
    fn next(&self, runner: &mut Runner, desk: usize) -> Result<Option<Arc<Marking<'a>>>> {
        let mut state = self.state();
        loop {
            state.marking.retain(|it| it.taken.load(Ordering::Relaxed) < self.order.len());
            if let Some(index) = state.waiting.pop() {
                state.building += 1;
                drop(state);
                let begun = self.begin(index, runner, desk);
                state = self.state();
                state.building -= 1;
                self.change.notify_all();
                if let Some(marking) = begun? {
                    state.marking.push(Arc::clone(&marking));
                    return Ok(Some(marking));
                }
            } else if let Some(marking) = state.marking.first() {
                return Ok(Some(Arc::clone(marking)));
            } else if state.building == 0 {
                return Ok(None);
            } else {
                state = self.change.wait(state).unwrap_or_else(PoisonError::into_inner);
            }
        }
    }

    /// Unpacks and builds a submission. It is `None` if that has settled its result already.
    fn begin(
        &self,
        index: usize,
        runner: &mut Runner,
        desk: usize,
    ) -> Result<Option<Arc<Marking<'a>>>> {
        let mut script = self.marker.open(index);
        if script.is_sound() {
            let earlier = self.store.load(&script.record.student).ok().filter(|_| self.resumes);
            if let Some(record) = earlier.and_then(|it| it.carried_over_to(&script.record)) {
                return self.finish(&record, true).map(|()| None);
            }
            self.marker.build(&mut script, runner, &Desk::new(desk));
        }
        if !script.is_sound() {
            return self.finish(&self.marker.close(&script, Vec::new()), false).map(|()| None);
        }
        Ok(Some(Arc::new(Marking { script, taken: AtomicUsize::new(0), judged: Mutex::default() })))
    }

    /// Runs cases until none is left to take. Whoever finishes the last one adds up.
    fn work_on(&self, marking: &Marking<'a>, runner: &mut Runner, desk: &mut Desk) -> Result<()> {
        while let Some(&index) = self.order.get(marking.taken.fetch_add(1, Ordering::Relaxed)) {
            let case = &self.marker.suite.cases[index];
            let result = self.marker.mark(&marking.script, case, runner, desk);
            let mut judged = marking.judged.lock().unwrap_or_else(PoisonError::into_inner);
            judged.push((index, result));
            if judged.len() == self.order.len() {
                judged.sort_by_key(|&(index, _)| index);
                let judged = judged.drain(..).map(|(_, result)| result).collect();
                self.finish(&self.marker.close(&marking.script, judged), false)?;
            }
        }
        Ok(())
    }

    fn finish(&self, record: &Record, was_kept: bool) -> Result<()> {
        self.store.save(record).map(|()| (self.progress)(record, was_kept))
    }

    fn state(&self) -> MutexGuard<'_, State<'a>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
