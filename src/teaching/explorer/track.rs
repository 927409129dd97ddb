//! The recording of one pass: its changes, cut into the steps that the page shows.
//!
//! What happens belongs to the innermost node being visited. A leaf takes one step. Any other node
//! takes one as the visitor arrives, one for whatever it does between two children, and one as it
//! finishes.

use super::change::{Change, Moment};

#[derive(Default)]
pub(super) struct Track {
    numbers: Vec<u32>,
    /// The size of `numbers` on the page.
    bytes: usize,
    /// The visits in progress, outermost first.
    visits: Vec<usize>,
    /// How many visits have begun.
    visited: u64,
    /// The innermost visit has had no step yet.
    arriving: bool,
    /// There are changes that no step has shown.
    unshown: bool,
    /// The innermost visit has returned. Its step waits, as its type or its trace line may follow.
    leaving: bool,
    /// Where visits began to return without finishing, as they do under an error, and whose first.
    unwinding: Option<(usize, usize)>,
}

impl Track {
    pub fn enter(&mut self, node: usize) {
        self.finish_pending();
        if self.arriving || self.unshown {
            self.pause();
        }
        self.put(Change::Enter { node });
        self.visits.push(node);
        self.visited += 1;
        (self.arriving, self.unwinding) = (true, None);
    }

    pub fn leave(&mut self) {
        self.finish_pending();
        if let Some(&node) = self.visits.last() {
            self.leaving = true;
            self.unwinding.get_or_insert((self.numbers.len(), node));
        }
    }

    /// A line of `--trace`: the end of a node, or a turn of a loop that goes on.
    pub fn trace(&mut self, node: usize) {
        if self.leaving && self.visits.last() == Some(&node) {
            self.finish(true);
        } else {
            self.finish_pending();
            self.step(Moment::Midway, Some(node), true);
        }
        self.unwinding = None;
    }

    pub fn change(&mut self, change: Change) {
        self.finish_pending();
        self.put(change);
        self.unshown = true;
        // A block forgets its variables even while an error passes through it.
        if !matches!(change, Change::Forget { .. }) {
            self.unwinding = None;
        }
    }

    /// A change about one node. If the visitor is elsewhere, as in hoisting, it is a step alone.
    pub fn annotate(&mut self, node: usize, change: Change) {
        if self.visits.last() != Some(&node) {
            self.finish_pending();
        }
        if self.visits.last() == Some(&node) {
            self.put(change);
            self.unshown = true;
        } else {
            self.change(change);
            self.step(Moment::Midway, Some(node), false);
        }
    }

    /// A diagnostic that is found outside every visit is a step alone.
    pub fn report(&mut self, diagnostic: usize) {
        self.change(Change::Report { diagnostic });
        if self.visits.is_empty() {
            self.pause();
        }
    }

    /// A run-time error is reported only once every visit has returned. It is put back where it
    /// arose, while the calls and variables that explain it are still there.
    pub fn fail(&mut self, diagnostic: usize) {
        self.finish_pending();
        let Some((length, node)) = self.unwinding.filter(|_| self.visits.is_empty()) else {
            return self.report(diagnostic);
        };
        self.numbers.truncate(length);
        self.put(Change::Report { diagnostic });
        self.step(Moment::Halt, Some(node), false);
        self.unwinding = None;
    }

    /// Ends the first step, which shows how things stand before the pass begins.
    pub fn begin(&mut self) {
        self.step(Moment::Arrive, None, false);
    }

    /// The whole recording. Visits that are still in progress were cut short.
    pub fn end(mut self) -> Vec<u32> {
        self.finish_pending();
        match self.visits.last() {
            Some(&node) => self.step(Moment::Halt, Some(node), false),
            None if self.unshown => self.pause(),
            None => {}
        }
        self.numbers
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn visited(&self) -> u64 {
        self.visited
    }

    fn pause(&mut self) {
        let moment = if self.arriving { Moment::Arrive } else { Moment::Midway };
        self.step(moment, self.visits.last().copied(), false);
    }

    fn finish_pending(&mut self) {
        if self.leaving {
            self.finish(false);
        }
    }

    fn finish(&mut self, traced: bool) {
        let node = self.visits.pop();
        self.step(Moment::Finish, node, traced);
        self.put(Change::Leave);
        self.leaving = false;
    }

    fn step(&mut self, moment: Moment, node: Option<usize>, traced: bool) {
        self.put(Change::Step { moment, node, traced });
        (self.arriving, self.unshown) = (false, false);
    }

    fn put(&mut self, change: Change) {
        let before = self.numbers.len();
        change.encode(&mut self.numbers);
        for number in &self.numbers[before..] {
            // Its digits, and a comma.
            self.bytes += number.checked_ilog10().unwrap_or(0) as usize + 2;
        }
    }
}
