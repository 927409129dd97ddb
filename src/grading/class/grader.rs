//! Grades one submission: unpacks it, builds it, runs its cases, and adds up.

use std::collections::BTreeMap;

use super::dependencies::{self, Dependencies};
use crate::grading::cause::CauseKind;
use crate::grading::diagnosis::{self, Inventory};
use crate::grading::execution::{Executor, Judged, Project, Worker};
use crate::grading::fingerprint::Fingerprint;
use crate::grading::hints::{self, Hints, Observation};
use crate::grading::judge::{Finding, Verdict};
use crate::grading::results::{CaseResult, Record, Status};
use crate::grading::submissions::{Download, Submission, UnpackError};
use crate::grading::suite::Case;

/// How many failed cases of a submission are run again, to learn what confinement refuses them.
const MAX_TRACED: usize = 3;

pub(crate) struct Grader<'a> {
    pub(crate) executor: &'a Executor<'a>,
    pub(crate) dependencies: &'a Dependencies,
    pub(crate) download: &'a Download,
    pub(crate) hints: &'a dyn Hints,
}

/// A submission that is being graded.
pub(crate) struct Work {
    pub(crate) project: Project,
    /// What is known before any case has run.
    pub(crate) record: Record,
    inventory: Inventory,
    /// The results of an earlier run that still hold, by the index of their case.
    kept: BTreeMap<usize, CaseResult>,
    /// Whether the earlier run's hints still hold too.
    has_hints: bool,
}

/// The cases that have been run, by their index.
pub(crate) type Tested<'a> = BTreeMap<usize, Judged<'a>>;

impl<'a> Grader<'a> {
    /// Unpacks a submission.
    pub(crate) fn open(&self, index: usize) -> Work {
        let submission = &self.download.submissions[index];
        let mut work = Work {
            project: Project::new(self.executor.new_folder()),
            record: Record::new(submission, self.executor.isolation.to_string()),
            inventory: Inventory::default(),
            kept: BTreeMap::new(),
            has_hints: false,
        };
        match self.unpack(submission, &mut work) {
            Ok(()) => {}
            Err(UnpackError::Unreadable(why)) => work.record.stop(Status::Unreadable, &why),
            Err(UnpackError::Grader(error)) => work.record.stop(Status::GraderError, &error),
        }
        work
    }

    fn unpack(&self, submission: &Submission, work: &mut Work) -> Result<(), UnpackError> {
        let (top, limit) = (work.project.files(), self.executor.suite.settings.submission_limit());
        let unpacked = self.download.unpack(submission, &top, &self.executor.tools.words, limit)?;
        let record = &mut work.record;
        record.files = dependencies::of_submission(&top, &unpacked.root)?;
        record.fingerprint = Fingerprint::of([record.files.as_str(), &self.dependencies.shared]);
        record.notes.extend(unpacked.notes);
        record.add_causes(unpacked.causes);
        work.inventory = Inventory::of(&top.join(&unpacked.root))?;
        work.project.start = unpacked.root.into();
        Ok(())
    }

    /// Keeps the parts of an earlier result that are still valid.
    pub(crate) fn resume(&self, work: &mut Work, earlier: Record) {
        if !work.can_continue() || earlier.fingerprint != work.record.fingerprint {
            return;
        } else if earlier.status == Status::BuildFailed {
            (work.record.status, work.record.reason, work.record.log) =
                (earlier.status, earlier.reason, earlier.log);
            let refusals = earlier.causes.into_iter().filter(|it| it.kind == CauseKind::Refused);
            return work.record.add_causes(refusals);
        }
        let judged =
            earlier.cases.iter().filter(|case| case.finding.verdict != Verdict::GraderError);
        let by_key = BTreeMap::from_iter(judged.map(|case| (&case.key, case)));
        let keys = self.dependencies.keys.iter().enumerate();
        work.kept =
            keys.filter_map(|(index, key)| Some((index, (*by_key.get(key)?).clone()))).collect();
        let cases = &self.executor.suite.cases;
        // If a long output was stored only as a hash, new hints would be worse than the earlier
        // ones.
        let is_whole = |case: &CaseResult| case.symptoms.output_hash.is_none();
        work.has_hints = [work.kept.len(), earlier.cases.len()] == [cases.len(); 2]
            && !earlier.cases.iter().all(is_whole);
        work.record.mistakes = earlier.mistakes;
    }

    /// The indices of the cases that must be run. The hidden ones come last, so that nothing of
    /// them can reach an output that the student is shown.
    pub(crate) fn to_run(&self, work: &Work) -> Vec<usize> {
        let cases = &self.executor.suite.cases;
        let is_due = |index: &usize| work.can_continue() && !work.kept.contains_key(index);
        let mut order = Vec::from_iter((0..cases.len()).filter(is_due));
        order.sort_by_key(|&index| cases[index].rules.hidden);
        order
    }

    pub(crate) fn build(&self, work: &mut Work, worker: &mut Worker) {
        if let Some(message) = self.executor.tools.missing_requirement() {
            return work.record.stop(Status::GraderError, &message);
        }
        match self.executor.build(worker, Some(&work.project)) {
            Ok(None) => {}
            Ok(Some(failure)) => {
                work.record.stop(Status::BuildFailed, &failure.reason);
                work.record.add_causes(diagnosis::refused(&failure.refusals));
                work.record.log = failure.log;
            }
            Err(error) => work.record.stop(Status::GraderError, &error),
        }
    }

    pub(crate) fn test(&self, work: &Work, index: usize, worker: &mut Worker) -> Judged<'a> {
        self.executor.test(worker, Some(&work.project), &self.executor.suite.cases[index])
    }

    /// The record so far. Each case must have been tested or kept, unless grading has stopped.
    pub(crate) fn tally(&self, work: &Work, tested: &Tested) -> Record {
        let (suite, mut record) = (self.executor.suite, work.record.clone());
        let results = suite.cases.iter().enumerate().filter_map(|(index, case)| {
            let new = tested.get(&index).map(|it| (&it.finding, &it.symptoms));
            let known = new.or(work.kept.get(&index).map(|it| (&it.finding, &it.symptoms)));
            let not_run = |verdict| (Finding::new(verdict, ""), Default::default());
            let (finding, symptoms) = match (record.status, known) {
                (Status::Graded, Some((finding, symptoms))) => (finding.clone(), symptoms.clone()),
                (Status::BuildFailed, _) => not_run(Verdict::BuildFailed),
                (Status::Unreadable, _) => return None,
                _ => not_run(Verdict::GraderError),
            };
            let (name, group) = (case.name.clone(), suite.groups[case.group].name.clone());
            let key = self.dependencies.keys.get(index).cloned().unwrap_or_default();
            Some(CaseResult { name, group, finding, key, symptoms })
        });
        record.cases = results.collect();
        record.add_up(&suite.groups);
        record
    }

    /// The final record, with causes and hints.
    pub(crate) fn close(&self, work: &Work, mut tested: Tested<'a>, worker: &mut Worker) -> Record {
        let suite = self.executor.suite;
        self.trace(work, &mut tested, worker);
        let mut record = self.tally(work, &tested);
        let words = &self.executor.tools.words;
        record.add_causes(diagnosis::causes(suite, &record, &work.inventory, words));
        if !work.has_hints {
            let kept = work.kept.iter().filter(|_| work.can_continue());
            let kept =
                kept.map(|(&index, result)| (index, observation(&suite.cases[index], result)));
            let new = tested.into_iter().map(|(index, judged)| (index, judged.observation));
            let in_order = BTreeMap::from_iter(kept.chain(new)).into_values().flatten();
            record.mistakes = hints::consult(self.hints, &Vec::from_iter(in_order));
        }
        record
    }

    /// Runs a few failed cases again, to learn what the sandbox refuses them. These are the cases
    /// whose messages suggest a refusal, or else the first one.
    fn trace(&self, work: &Work, tested: &mut Tested<'a>, worker: &mut Worker) {
        use Verdict::{BuildFailed, Crashed, StepFailed, WrongExit, WrongOutput};
        // A case that went over a limit would be slow to run again.
        let quick_failures = [WrongOutput, WrongExit, Crashed, StepFailed, BuildFailed];
        let mut failed = self.to_run(work);
        failed.retain(|it| {
            tested.get(it).is_some_and(|it| quick_failures.contains(&it.finding.verdict))
        });
        let is_likely =
            |index: &usize| diagnosis::suggests_refusal(&tested[index].finding.render(false));
        let mut chosen = Vec::from_iter(failed.iter().copied().filter(is_likely).take(MAX_TRACED));
        if chosen.is_empty() {
            chosen.extend(failed.first());
        }
        for index in chosen {
            let Some(judged) = tested.get_mut(&index) else { continue };
            match self.executor.refusals(worker, &work.project, &self.executor.suite.cases[index]) {
                Ok(refusals) => judged.symptoms.refusals = refusals,
                Err(error) => {
                    // The others may have failed for the same reason, so none of them is kept.
                    let not_run = |index| (index, Judged::not_run(Verdict::GraderError, &error));
                    return tested.extend(failed.into_iter().map(not_run));
                }
            }
        }
    }
}

/// What hints may know of a case that an earlier run has tested.
fn observation<'a>(case: &'a Case, result: &CaseResult) -> Option<Observation<'a>> {
    let (stdout, exit) = match result.finding.passed() {
        true => {
            let expected = case.expected().ok()?;
            (expected.stdout, (0..=255).find(|&code| expected.exit.accepts(code)))
        }
        false => (result.symptoms.output.clone().map(String::into_bytes), result.symptoms.exit),
    };
    (!case.rules.hidden).then_some(Observation {
        case,
        verdict: result.finding.verdict,
        stdout,
        wrote_errors: !result.finding.stderr.is_empty(),
        exit,
    })
}

impl Work {
    /// Whether nothing has stopped its grading yet.
    pub(crate) fn can_continue(&self) -> bool {
        self.record.status == Status::Graded
    }
}
