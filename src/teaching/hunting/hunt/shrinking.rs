//! Shrinks a difference, with the command as the judge.

use std::time::{Duration, Instant};

use super::Progress;
use super::timeouts::Timeout;
use super::trial::{Tester, Trial};
use crate::grading::Result;
use crate::teaching::hunting::candidates::Observed;
use crate::teaching::hunting::mistakes::Mistake;
use crate::teaching::hunting::program::Program;
use crate::teaching::hunting::shrink::{Judge, shrink};

/// Shrinking stops after this long, with the smallest program so far.
pub(crate) const MAX_SHRINKING: Duration = Duration::from_secs(60);

pub(super) struct Shrunk {
    pub smallest: Trial,
    /// What the command did along the way.
    pub seen: Vec<Observed>,
    pub is_fully_shrunk: bool,
}

/// `None` if the command was only slow for a moment.
pub(super) fn shrink_difference(tester: &mut Tester<'_>, first: Trial) -> Result<Option<Shrunk>> {
    let shrunk = shrink_with(tester, first.clone(), Timeout::Short)?;
    if !shrunk.smallest.finding.passed() {
        return Ok(Some(shrunk));
    }
    // The short limit has taken a slow run for a hang.
    let first = tester.confirm(first)?;
    if first.finding.passed() {
        return Ok(None);
    }
    let shrunk = shrink_with(tester, first.clone(), Timeout::Long)?;
    // A command that does not always do the same thing has still differed once.
    let is_lost = shrunk.smallest.finding.passed();
    Ok(Some(if is_lost { Shrunk { smallest: first, ..shrunk } } else { shrunk }))
}

fn shrink_with(tester: &mut Tester<'_>, first: Trial, timeout: Timeout) -> Result<Shrunk> {
    // If a known mistake does just this, its own short program is likely to show it too.
    let seen = first.seen();
    let candidates = Mistake::ALL.iter().copied().filter(|&it| seen.fits(it.into()));
    let guesses = candidates.map(Mistake::witness).collect();
    let (program, is_run, seen) = (first.program.clone(), tester.plan.runs(), vec![seen]);
    let until = Instant::now() + MAX_SHRINKING;
    let mut shrinking = Shrinking { tester, timeout, until, last: first, seen };
    let smallest = shrink(program, guesses, is_run, &mut shrinking)?;

    let is_fully_shrunk = !shrinking.is_out_of_time();
    let Shrinking { last, seen, .. } = shrinking;
    let last = if last.program == smallest { last } else { tester.try_one(smallest, timeout)? };
    Ok(Shrunk { smallest: tester.confirm(last)?, seen, is_fully_shrunk })
}

struct Shrinking<'t, 'a> {
    tester: &'t mut Tester<'a>,
    timeout: Timeout,
    until: Instant,
    /// The last trial that showed a difference.
    last: Trial,
    seen: Vec<Observed>,
}

impl Judge for Shrinking<'_, '_> {
    fn width(&self) -> usize {
        self.tester.subject.width()
    }

    /// If no run has ever ended, each step would take the whole of the first limit.
    fn is_out_of_time(&self) -> bool {
        Instant::now() >= self.until || (self.last.hangs() && self.tester.clock.typical().is_none())
    }

    fn first_faulty(&mut self, programs: &[Program]) -> Result<Option<usize>> {
        self.tester.subject.show(Progress::Shrinking { tokens: self.last.program.token_count() });
        let mut trials = self.tester.try_all(programs, self.timeout)?;
        self.seen.extend(trials.iter().filter(|it| !it.hangs()).map(Trial::seen));
        // A wrong answer says more than a hang, and is faster to repeat. So once there is a wrong
        // answer, a hang no longer counts.
        let counts = |it: &Trial| !it.finding.passed() && (!it.hangs() || self.last.hangs());
        let found = trials.iter().position(counts);
        if let Some(index) = found {
            self.last = trials.swap_remove(index);
        }
        Ok(found)
    }
}
