//! Runs the command on programs, and judges each run against the reference.

use std::sync::Arc;
use std::time::Duration;

use super::Subject;
use super::timeouts::{Clock, Timeout};
use crate::grading::judge::{Finding, Verdict, judge};
use crate::grading::run::{Ending, Outcome};
use crate::grading::{Error, Result};
use crate::teaching::hunting::candidates::Observed;
use crate::teaching::hunting::check::Check;
use crate::teaching::hunting::program::Program;
use crate::teaching::hunting::stage::Plan;

/// How long the command of `--reference` may take on one program.
const REFERENCE_LIMIT: Duration = Duration::from_secs(60);

/// One run of the command.
#[derive(Clone)]
pub(crate) struct Trial {
    pub(crate) program: Program,
    pub(crate) check: Arc<Check>,
    pub(crate) outcome: Outcome,
    pub(crate) finding: Finding,
    pub(crate) limit: Duration,
    /// Whether the right answer is one that passlab's own passes do not give.
    is_unusual: bool,
}

pub(super) struct Tester<'a> {
    pub plan: &'a Plan,
    pub subject: &'a mut dyn Subject,
    /// The command that knows the right answers, if passlab's own passes do not.
    pub reference: Option<&'a mut dyn Subject>,
    /// Whether that command has ever differed from those passes.
    pub has_unusual_answers: bool,
    pub clock: Clock,
}

impl Tester<'_> {
    pub fn try_all(&mut self, programs: &[Program], timeout: Timeout) -> Result<Vec<Trial>> {
        let checks = Vec::from_iter(programs.iter().map(|it| Check::of_program(self.plan, it)));
        let (checks, are_unusual): (Vec<_>, Vec<_>) = self.answer(checks)?.into_iter().unzip();
        self.has_unusual_answers |= are_unusual.contains(&true);
        let limit = |check: &Check| self.clock.limit(timeout, check.right.steps);
        let limits = Vec::from_iter(checks.iter().map(limit));
        let jobs = Vec::from_iter(checks.iter().map(|it| &it.sample).zip(limits.iter().copied()));
        let runs = self.subject.run(&jobs)?;

        let mut trials = Vec::new();
        for (index, (check, (outcome, time))) in checks.into_iter().zip(runs).enumerate() {
            if let Ending::Exited(_) = outcome.ending {
                self.clock.note(time);
            }
            let finding = judge(&check.expected, check.comparison, &outcome);
            let (program, limit) = (programs[index].clone(), limits[index]);
            trials.push(Trial {
                program,
                check: Arc::new(check),
                outcome,
                finding,
                limit,
                is_unusual: are_unusual[index],
            });
        }
        Ok(trials)
    }

    /// Takes the right answers from the reference command, and says of each whether it is unusual.
    fn answer(&mut self, checks: Vec<Check>) -> Result<Vec<(Check, bool)>> {
        let Some(reference) = &mut self.reference else {
            return Ok(checks.into_iter().map(|check| (check, false)).collect());
        };
        let runs = reference
            .run(&Vec::from_iter(checks.iter().map(|it| (&it.sample, REFERENCE_LIMIT))))?;
        let answered = checks.into_iter().zip(runs).map(|(check, (outcome, _))| {
            let Ending::Exited(exit) = outcome.ending else {
                let (ending, program) = (outcome.ending, check.sample.source.text());
                return Err(Error::new(format!(
                    "the reference gave no answer: {ending}\nThe program was:\n{program}"
                )));
            };
            let is_unusual = !judge(&check.expected, check.comparison, &outcome).passed();
            Ok((check.answered_by(&outcome.stdout, exit), is_unusual))
        });
        answered.collect()
    }

    pub fn try_one(&mut self, program: Program, timeout: Timeout) -> Result<Trial> {
        Ok(self.try_all(&[program], timeout)?.remove(0))
    }

    /// The same trial, unless it ran out of time: then another, with plenty.
    pub fn confirm(&mut self, trial: Trial) -> Result<Trial> {
        let plenty = self.clock.limit(Timeout::Long, trial.check.right.steps);
        match trial.hangs() && trial.limit < plenty {
            true => self.try_one(trial.program, Timeout::Long),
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
        self.check.plan.classic().filter(|_| !self.is_unusual).is_some_and(|plan| {
            let check = Check::of_program(&plan, &self.program);
            judge(&check.expected, check.comparison, &self.outcome).passed()
        })
    }

    pub(super) fn seen(&self) -> Observed {
        let (passed, stdout) = (self.finding.passed(), Some(self.outcome.stdout.clone()));
        let (wrote_errors, exit) =
            (!self.outcome.stderr.trim_ascii().is_empty(), self.outcome.ending.exit());
        Observed { check: Arc::clone(&self.check), passed, stdout, wrote_errors, exit }
    }
}
