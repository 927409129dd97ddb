//! Gives a run of a case its verdict.

use super::blame::printed_any;
use super::executor::{Executor, Worker};
use super::project::Project;
use crate::grading::Result;
use crate::grading::hints::Observation;
use crate::grading::judge::{
    ERROR_LINES, Expected, ExpectedErrors, Finding, Verdict, first_lines, judge,
};
use crate::grading::limits::Limit;
use crate::grading::outcome::{Ending, Outcome};
use crate::grading::results::Symptoms;
use crate::grading::run::Run;
use crate::grading::suite::{Case, InputForm};

const HEAP_IS_FULL: &str = "java.lang.OutOfMemoryError";

/// A case's verdict, with the details that hints and the diagnosis need.
pub(crate) struct Judged<'a> {
    pub(crate) finding: Finding,
    pub(crate) observation: Option<Observation<'a>>,
    pub(crate) symptoms: Symptoms,
}

impl Judged<'_> {
    /// For a case that did not run.
    pub(crate) fn not_run(verdict: Verdict, reason: impl ToString) -> Self {
        Judged {
            finding: Finding::new(verdict, reason),
            observation: None,
            symptoms: Symptoms::default(),
        }
    }
}

impl Executor<'_> {
    /// Runs a case and judges it. An error becomes the verdict `grader-error`.
    pub(crate) fn test<'c>(
        &self,
        worker: &mut Worker,
        project: Option<&Project>,
        case: &'c Case,
    ) -> Judged<'c> {
        let judged = self.run(worker, project, case).and_then(|run| self.judge(worker, case, run));
        judged.unwrap_or_else(|error| Judged::not_run(Verdict::GraderError, error))
    }

    /// Returns an error only if the failure is not the student's fault.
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
            None => judge_alternatives(case, &alternatives, &outcome),
        };
        let mut symptoms = Symptoms::default();
        // A missing file or program must not count as rejecting the program.
        if !finding.passed() || outcome.ending != Ending::Exited(0) {
            self.check_support_files(case, &run.outcome, finding.passed())?;
        }
        if !finding.passed() {
            self.check_machine(&run.outcome)?;
            if let InputForm::NotText(why) = case.input()?.form {
                finding.reason += &format!("; check the input, because {why}");
            }
            symptoms = Symptoms::of(case, &alternatives[0], &outcome, finding.verdict);
        }
        let observation = Observation::of(case, finding.verdict, &run.outcome);
        Ok(Judged { finding, observation, symptoms })
    }
}

/// A JVM that runs out of heap exits with 1, which must not count as rejecting the program.
fn has_filled_its_heap(outcome: &Outcome, expected: &Expected) -> bool {
    let mentions_it = |text: &Vec<u8>| String::from_utf8_lossy(text).contains(HEAP_IS_FULL);
    let is_expected = || match &expected.errors {
        _ if expected.stdout.as_ref().is_some_and(mentions_it) => true,
        ExpectedErrors::Contain(texts) => texts.iter().any(|text| text.contains("OutOfMemory")),
        ExpectedErrors::Equal(text) => mentions_it(text),
        _ => false,
    };
    outcome.ending == Ending::Exited(1) && printed_any(outcome, &[HEAP_IS_FULL]) && !is_expected()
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
    let (number, count, text) = (step + 1, steps.len(), &steps[*step].text);
    let reason = format!("step {number} of {count}, `{text}`, failed: {}", outcome.ending);
    finding.reason = Finding::new(finding.verdict, reason).reason;
    finding.printed = first_lines(&outcome.stdout, ERROR_LINES);
    Some(finding)
}

/// Passes if any alternative does, and else shows how the first one differs.
pub(super) fn judge_alternatives(
    case: &Case,
    alternatives: &[Expected],
    outcome: &Outcome,
) -> Finding {
    let mut findings = alternatives.iter().map(|it| judge(it, case.rules.comparison, outcome));
    let first = findings.next().unwrap_or_else(|| Finding::cut_short(outcome));
    if first.passed() { first } else { findings.find(Finding::passed).unwrap_or(first) }
}
