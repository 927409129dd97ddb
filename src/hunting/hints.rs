//! Recognises a known mistake in what a submission printed.
//!
//! A mistake explains a submission only if it would pass just the cases that the submission passed,
//! and print just what the submission printed on the others. A wrong hint costs a student more than
//! none does, so there is none if two mistakes fit, or if the fit could be chance.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::check::{Check, Effort, is_simple};
use super::mistakes::Mistake;
use crate::grading::hints::{self, Hints, Observation};
use crate::grading::judge::Verdict;
use crate::grading::run::Size;
use crate::grading::suite::Case;

/// A larger case is passed over, so that a hint takes no time to speak of.
const EFFORT: Effort =
    Effort { program: Size(16 << 10), output: hints::LONGEST_OUTPUT, steps: 200_000 };

/// What a submission did on a check.
pub(super) struct Seen {
    pub(super) check: Arc<Check>,
    pub(super) passed: bool,
    /// `None` if it was too long to keep.
    pub(super) stdout: Option<Vec<u8>>,
    /// `None` after a signal or a limit.
    pub(super) exit: Option<i32>,
}

/// The mistakes that fit all that has been seen so far.
pub(super) struct Suspects {
    pub(super) mistakes: Vec<Mistake>,
    seen: Vec<Seen>,
}

impl Suspects {
    /// It is quickest to give the failures first, since they rule out nearly all.
    pub(super) fn after(seen: impl IntoIterator<Item = Seen>) -> Suspects {
        let mut suspects = Suspects { mistakes: Mistake::ALL.to_vec(), seen: Vec::new() };
        suspects.narrow(seen);
        suspects
    }

    pub(super) fn narrow(&mut self, seen: impl IntoIterator<Item = Seen>) {
        let mut seen = seen.into_iter();
        while !self.mistakes.is_empty()
            && let Some(seen) = seen.next()
        {
            self.mistakes.retain(|&mistake| seen.fits(mistake));
            self.seen.push(seen);
        }
    }

    /// The one mistake that is left, if the evidence for it is strong.
    pub(super) fn culprit(&self) -> Option<hints::Mistake> {
        // Where a mistake and a wider one both fit, what is said of the narrower is true of both.
        let is_narrowest =
            |it: &&Mistake| !it.includes().iter().any(|it| self.mistakes.contains(it));
        let &[&mistake] = &Vec::from_iter(self.mistakes.iter().filter(is_narrowest))[..] else {
            return None;
        };
        let was_run = self.seen.iter().any(|seen| !seen.passed && seen.check.plan.runs());
        self.is_convincing(mistake).then(|| hints::Mistake {
            name: mistake.name().to_owned(),
            sentence: mistake.sentence(was_run),
        })
    }

    /// It takes two programs that fail as the mistake would, or one with a telling line. A
    /// submission that does the same whatever it is given has made no such mistake.
    fn is_convincing(&self, mistake: Mistake) -> bool {
        let answers: FxHashSet<_> = self.seen.iter().map(|it| (&it.stdout, it.exit)).collect();
        let matched =
            || self.seen.iter().filter(|it| !it.passed && it.check.predict(mistake).exit.is_some());
        let samples = matched().map(|it| (it.check.sample.source.text(), &it.check.sample.input));
        answers.len() > 1
            && (FxHashSet::from_iter(samples).len() > 1 || matched().any(|it| it.tells_of(mistake)))
    }
}

impl Seen {
    /// Where a mistake does not seem to end, any failure fits it, and none is evidence.
    fn fits(&self, mistake: Mistake) -> bool {
        let predicted = self.check.predict(mistake);
        let prints_it = |it: &Vec<u8>| self.check.comparison.equal(predicted.stdout.as_bytes(), it);
        predicted.passes == self.passed
            && (self.passed
                || predicted.exit.is_none()
                || (predicted.exit == self.exit && self.stdout.as_ref().is_some_and(prints_it)))
    }

    /// Whether the mistake prints a line that the reference does not, and that many other faults
    /// would not print too.
    fn tells_of(&self, mistake: Mistake) -> bool {
        let mut usual: FxHashSet<&str> = self.check.right.stdout.lines().collect();
        usual.extend(["", "0", "1", "-1", "true", "false"]);
        self.check.predict(mistake).stdout.lines().any(|line| !usual.contains(line))
    }
}

/// The hints of `test` and `grade`. Each case is looked into once, and only when it is needed.
#[derive(Default)]
pub(crate) struct Catalogue {
    checks: Mutex<FxHashMap<CaseKey, Arc<LazyCheck>>>,
}

/// A case's program, name and group.
type CaseKey = (PathBuf, String, usize);
type LazyCheck = OnceLock<Option<Arc<Check>>>;

impl Catalogue {
    fn check(&self, case: &Case) -> Option<Arc<Check>> {
        let key = (case.program.clone(), case.name.clone(), case.group);
        let mut checks = self.checks.lock().unwrap_or_else(PoisonError::into_inner);
        let check = Arc::clone(checks.entry(key).or_default());
        drop(checks);
        check.get_or_init(|| Check::of_case(case, EFFORT).ok()?.ok().map(Arc::new)).clone()
    }
}

impl Hints for Catalogue {
    fn mistakes(&self, observations: &[Observation<'_>]) -> Vec<hints::Mistake> {
        let seen = |passed: bool| {
            let chosen = observations
                .iter()
                .filter(move |it| is_simple(it.case) && (it.verdict == Verdict::Passed) == passed);
            chosen.filter_map(move |it| {
                let (check, stdout) = (self.check(it.case)?, it.stdout.clone());
                Some(Seen { check, passed, stdout, exit: it.exit })
            })
        };
        let mut failures = seen(false).peekable();
        if failures.peek().is_none() {
            return Vec::new();
        }
        Vec::from_iter(Suspects::after(failures.chain(seen(true))).culprit())
    }
}
