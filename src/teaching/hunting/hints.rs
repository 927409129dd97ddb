//! The hints of `test` and `grade`: they name the known mistakes that explain a submission's
//! results.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use super::candidates::{Candidates, Observed};
use super::check::{Budget, Check, is_simple};
use crate::grading::hints::{self, Hints, Observation};
use crate::grading::judge::Verdict;
use crate::grading::run::Size;
use crate::grading::suite::Case;

/// A larger case is skipped, so that finding a hint stays fast.
const BUDGET: Budget =
    Budget { program: Size(16 << 10), output: hints::LONGEST_OUTPUT, steps: 200_000 };

/// Each case is looked into once, and only when it is needed.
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
        check.get_or_init(|| Check::of_case(case, BUDGET).ok()?.ok().map(Arc::new)).clone()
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
                Some(Observed {
                    check,
                    passed,
                    stdout,
                    wrote_errors: it.wrote_errors,
                    exit: it.exit,
                })
            })
        };
        let mut failures = seen(false).peekable();
        if failures.peek().is_none() {
            return Vec::new();
        }
        Candidates::after(failures.chain(seen(true))).explanation()
    }
}
