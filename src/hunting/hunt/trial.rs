//! Runs the command on programs, and judges each run against the reference.

use std::sync::Arc;
use std::time::Duration;

use super::Quarry;
use super::patience::{Clock, Patience};
use crate::grading::Result;
use crate::grading::judge::{Finding, Verdict, judge};
use crate::grading::run::{Ending, Outcome};
use crate::hunting::check::Check;
use crate::hunting::hints::Seen;
use crate::hunting::program::Program;
use crate::hunting::stage::Plan;

/// One run of the command.
#[derive(Clone)]
pub(crate) struct Trial {
    pub(crate) program: Program,
    pub(crate) check: Arc<Check>,
    pub(crate) outcome: Outcome,
    pub(crate) finding: Finding,
    pub(crate) limit: Duration,
}

pub(super) struct Tester<'a> {
    pub plan: &'a Plan,
    pub quarry: &'a mut dyn Quarry,
    pub clock: Clock,
}

impl Tester<'_> {
    pub fn try_all(&mut self, programs: &[Program], patience: Patience) -> Result<Vec<Trial>> {
        let checks = Vec::from_iter(programs.iter().map(|it| Check::of_program(self.plan, it)));
        let limit = |check: &Check| self.clock.limit(patience, check.right.steps);
        let limits = Vec::from_iter(checks.iter().map(limit));
        let jobs = Vec::from_iter(checks.iter().map(|it| &it.sample).zip(limits.iter().copied()));
        let runs = self.quarry.run(&jobs)?;

        let mut trials = Vec::new();
        for (index, (check, (outcome, time))) in checks.into_iter().zip(runs).enumerate() {
            if let Ending::Exited(_) = outcome.ending {
                self.clock.note(time);
            }
            let finding = judge(&check.expected, check.comparison, &outcome);
            let (program, limit) = (programs[index].clone(), limits[index]);
            trials.push(Trial { program, check: Arc::new(check), outcome, finding, limit });
        }
        Ok(trials)
    }

    pub fn try_one(&mut self, program: Program, patience: Patience) -> Result<Trial> {
        Ok(self.try_all(&[program], patience)?.remove(0))
    }

    /// The same trial, unless it ran out of time: then another, with plenty.
    pub fn confirm(&mut self, trial: Trial) -> Result<Trial> {
        let plenty = self.clock.limit(Patience::Long, trial.check.right.steps);
        match trial.hangs() && trial.limit < plenty {
            true => self.try_one(trial.program, Patience::Long),
            false => Ok(trial),
        }
    }
}

impl Trial {
    pub(crate) fn hangs(&self) -> bool {
        self.finding.verdict == Verdict::TimeLimit
    }

    /// Whether all that differs is that the command prints the course's own message lines.
    pub(crate) fn is_classic(&self) -> bool {
        self.check.plan.classic().is_some_and(|plan| {
            let check = Check::of_program(&plan, &self.program);
            judge(&check.expected, check.comparison, &self.outcome).passed()
        })
    }

    pub(super) fn seen(&self) -> Seen {
        let (passed, stdout) = (self.finding.passed(), Some(self.outcome.stdout.clone()));
        Seen { check: Arc::clone(&self.check), passed, stdout, exit: self.outcome.ending.exit() }
    }
}
