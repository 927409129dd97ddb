//! Gives a run of a case its verdict.

use super::copy::Project;
use super::executor::{Executor, Worker};
use super::refusals::says_any;
use crate::grading::hints::Observation;
use crate::grading::judge::{
    ERROR_LINES, Expected, ExpectedErrors, Finding, Verdict, first_lines, judge,
};
use crate::grading::limits::Limit;
use crate::grading::outcome::{Ending, Outcome};
use crate::grading::results::Symptoms;
use crate::grading::run::Run;
use crate::grading::suite::{Case, InputForm};
use crate::grading::{Error, Result};

const HEAP_IS_FULL: &str = "java.lang.OutOfMemoryError";

/// A case's verdict, and what hints and the search for a cause may learn from it.
pub(crate) struct Judged<'a> {
    pub(crate) finding: Finding,
    pub(crate) observation: Option<Observation<'a>>,
    pub(crate) symptoms: Symptoms,
}

impl Judged<'_> {
    /// For a case that did not run.
    pub(crate) fn unseen(verdict: Verdict, reason: impl ToString) -> Self {
        Judged {
            finding: Finding::new(verdict, reason),
            observation: None,
            symptoms: Symptoms::default(),
        }
    }
}

impl Executor<'_> {
    /// Runs a case and judges it. A fault of the grader's own is a verdict too.
    pub(crate) fn test<'c>(
        &self,
        worker: &mut Worker,
        project: Option<&Project>,
        case: &'c Case,
    ) -> Judged<'c> {
        let judged = self.run(worker, project, case).and_then(|run| self.judge(worker, case, run));
        judged.unwrap_or_else(|error| Judged::unseen(Verdict::GraderError, error))
    }

    /// It is an error if the fault is not the work's own.
    pub(crate) fn judge<'c>(
        &self,
        worker: &mut Worker,
        case: &'c Case,
        mut run: Run,
    ) -> Result<Judged<'c>> {
        let filter = case.filter();
        let alternatives = case.alternatives()?;
        let alternatives =
            Vec::from_iter(alternatives.iter().map(|it| it.map(|text| filter.golden(text))));
        if has_filled_its_heap(&run.outcome, &alternatives[0]) {
            run.outcome.ending = Ending::Exceeded(Limit::Memory(case.rules.limits.memory));
        }
        let Outcome { ending, stdout, stderr } = &run.outcome;
        let outcome = Outcome {
            ending: ending.clone(),
            stdout: filter.output(stdout),
            stderr: filter.output(stderr),
        };
        let mut finding = match failed_step(case, &run) {
            Some(finding) => finding,
            None if case.rules.checker.is_some() => {
                self.check(worker, case, &alternatives, &outcome)?
            }
            None => closest(case, &alternatives, &outcome),
        };
        let mut symptoms = Symptoms::default();
        // A missing file or program must not pass for a rejection either.
        if !finding.passed() || outcome.ending != Ending::Exited(0) {
            self.blame_suite(case, &run.outcome, finding.passed())?;
        }
        if !finding.passed() {
            self.blame_machine(&run.outcome)?;
            if let InputForm::NotText(why) = case.input()?.form {
                finding.reason += &format!("; check the input, for {why}");
            }
            symptoms = Symptoms::of(case, &alternatives[0], &outcome, finding.verdict);
        }
        let observation = Observation::of(case, finding.verdict, &run.outcome);
        Ok(Judged { finding, observation, symptoms })
    }

    /// It is an error if the program names a file of the suite that it was not given.
    fn blame_suite(&self, case: &Case, outcome: &Outcome, has_passed: bool) -> Result<()> {
        let is_given_everything = self.view.is_none() && self.suite.settings.support.is_none();
        let absent = [
            "No such file",
            "not found",
            "annot open",
            "can't open",
            "ould not open",
            "annot find",
            "NoSuchFile",
        ];
        if is_given_everything || !says_any(outcome, &absent) {
            return Ok(());
        }
        let said =
            String::from_utf8_lossy(&outcome.stderr) + String::from_utf8_lossy(&outcome.stdout);
        let complaints = String::from_iter(
            said.lines().filter(|line| absent.iter().any(|it| line.contains(it))),
        );
        match self
            .suite
            .withheld_from(case, &complaints)
            .filter(|_| !has_passed || self.view.is_some())
        {
            Some(file) => Err(Error::new(format!(
                "{} needs {file}, which it is not given; name that in `support` in suite.toml",
                case.path
            ))),
            None => Ok(()),
        }
    }
}

/// A JVM that runs out of heap exits with 1, which must not pass for a rejection.
fn has_filled_its_heap(outcome: &Outcome, expected: &Expected) -> bool {
    let is_expected = match &expected.errors {
        ExpectedErrors::Contain(texts) => texts.iter().any(|text| text.contains("OutOfMemory")),
        ExpectedErrors::Equal(text) => String::from_utf8_lossy(text).contains(HEAP_IS_FULL),
        _ => false,
    };
    outcome.ending == Ending::Exited(1)
        && says_any(outcome, &[HEAP_IS_FULL])
        && !is_expected
        && !expected
            .stdout
            .as_ref()
            .is_some_and(|it| String::from_utf8_lossy(it).contains(HEAP_IS_FULL))
}

/// The finding for a run that stopped before its last step, or could not start a later one.
pub(crate) fn failed_step(case: &Case, Run { outcome, step, .. }: &Run) -> Option<Finding> {
    let (steps, mut finding) = (&case.rules.steps, Finding::cut_short(outcome));
    let has_not_begun = finding.verdict == Verdict::BuildFailed;
    if step + 1 >= steps.len() && !(has_not_begun && *step > 0) {
        return None;
    }
    // The steps share their limits, so a limit keeps its own verdict.
    if !matches!(outcome.ending, Ending::Exceeded(_)) {
        finding.verdict = Verdict::StepFailed;
    }
    let reason = format!(
        "step {} of {}, `{}`, failed: {}",
        step + 1,
        steps.len(),
        steps[*step].text,
        outcome.ending
    );
    finding.reason = Finding::new(finding.verdict, reason).reason;
    finding.printed = first_lines(&outcome.stdout, ERROR_LINES);
    Some(finding)
}

/// Passes if any alternative does, and else shows how the first one differs.
pub(super) fn closest(case: &Case, alternatives: &[Expected], outcome: &Outcome) -> Finding {
    let mut findings = alternatives.iter().map(|it| judge(it, case.rules.comparison, outcome));
    let first = findings.next().unwrap_or_else(|| Finding::cut_short(outcome));
    if first.passed() { first } else { findings.find(Finding::passed).unwrap_or(first) }
}
