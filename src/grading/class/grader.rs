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
use crate::grading::submissions::{Download, Fault};
use crate::grading::suite::Case;

/// How many failed cases of a submission are run again, to learn what confinement refuses them.
const MOST_TRACED: usize = 3;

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
        let (top, limit) = (work.project.files(), self.executor.suite.settings.submission_limit());
        let unpacked = self
            .download
            .unpack(submission, &top, &self.executor.tools.words, limit)
            .and_then(|unpacked| {
                work.record.files = dependencies::of_submission(&top, &unpacked.root)?;
                work.record.fingerprint =
                    Fingerprint::of([work.record.files.as_str(), &self.dependencies.shared]);
                work.record.notes.extend(unpacked.notes);
                work.record.add_causes(unpacked.causes);
                work.inventory = Inventory::of(&top.join(&unpacked.root))?;
                work.project.start = unpacked.root.into();
                Ok(())
            });
        match unpacked {
            Ok(()) => {}
            Err(Fault::Unreadable(why)) => work.record.stop(Status::Unreadable, &why),
            Err(Fault::Grader(error)) => work.record.stop(Status::GraderError, &error),
        }
        work
    }

    /// Takes over what still holds of an earlier result.
    pub(crate) fn resume(&self, work: &mut Work, earlier: Record) {
        if !work.is_sound() || earlier.fingerprint != work.record.fingerprint {
            return;
        } else if earlier.status == Status::BuildFailed {
            (work.record.status, work.record.reason, work.record.log) =
                (earlier.status, earlier.reason, earlier.log);
            return work
                .record
                .add_causes(earlier.causes.into_iter().filter(|it| it.kind == CauseKind::Refused));
        }
        let sound =
            earlier.cases.iter().filter(|case| case.finding.verdict != Verdict::GraderError);
        let by_key = BTreeMap::from_iter(sound.map(|case| (&case.key, case)));
        let keys = self.dependencies.keys.iter().enumerate();
        work.kept =
            keys.filter_map(|(index, key)| Some((index, (*by_key.get(key)?).clone()))).collect();
        let cases = &self.executor.suite.cases;
        // Hints that were worked out from whole outputs are better than those from what was kept.
        let is_whole = |case: &CaseResult| case.symptoms.output_hash.is_none();
        work.has_hints = [work.kept.len(), earlier.cases.len()] == [cases.len(); 2]
            && !earlier.cases.iter().all(is_whole);
        work.record.mistakes = earlier.mistakes;
    }

    /// The indices of the cases that must be run. The hidden ones come last, so that nothing of
    /// them can reach an output that the student is shown.
    pub(crate) fn to_run(&self, work: &Work) -> Vec<usize> {
        let cases = &self.executor.suite.cases;
        let mut order = Vec::from_iter(
            (0..cases.len()).filter(|it| work.is_sound() && !work.kept.contains_key(it)),
        );
        order.sort_by_key(|&index| cases[index].rules.hidden);
        order
    }

    pub(crate) fn build(&self, work: &mut Work, worker: &mut Worker) {
        if let Some(complaint) = self.executor.tools.lacking() {
            return work.record.stop(Status::GraderError, &complaint);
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

    /// The record as it stands. Each case must have been tested or kept, unless the work is unsound.
    pub(crate) fn tally(&self, work: &Work, tested: &Tested) -> Record {
        let (suite, mut record) = (self.executor.suite, work.record.clone());
        let results = suite.cases.iter().enumerate().filter_map(|(index, case)| {
            let (finding, symptoms) =
                match (record.status, tested.get(&index), work.kept.get(&index)) {
                    (Status::Graded, Some(judged), _) => {
                        (judged.finding.clone(), judged.symptoms.clone())
                    }
                    (Status::Graded, None, Some(kept)) => {
                        (kept.finding.clone(), kept.symptoms.clone())
                    }
                    (Status::BuildFailed, ..) => {
                        (Finding::new(Verdict::BuildFailed, ""), Default::default())
                    }
                    (Status::Unreadable, ..) => return None,
                    _ => (Finding::new(Verdict::GraderError, ""), Default::default()),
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
        record.add_causes(diagnosis::causes(
            suite,
            &record,
            &work.inventory,
            &self.executor.tools.words,
        ));
        if !work.has_hints {
            let kept = work.kept.iter().filter(|_| work.is_sound());
            let mut seen = BTreeMap::from_iter(
                kept.map(|(&index, result)| (index, recalled(&suite.cases[index], result))),
            );
            seen.extend(tested.into_iter().map(|(index, judged)| (index, judged.observation)));
            record.mistakes =
                hints::consult(self.hints, &Vec::from_iter(seen.into_values().flatten()));
        }
        record
    }

    /// Runs a few failed cases again: those that complain of a refusal, or else the first.
    fn trace(&self, work: &Work, tested: &mut Tested<'a>, worker: &mut Worker) {
        let is_quick_failure = |it: &Judged| {
            matches!(
                it.finding.verdict,
                Verdict::WrongOutput
                    | Verdict::WrongExit
                    | Verdict::Crashed
                    | Verdict::StepFailed
                    | Verdict::BuildFailed
            )
        };
        let failed = Vec::from_iter(
            self.to_run(work)
                .into_iter()
                .filter(|index| tested.get(index).is_some_and(is_quick_failure)),
        );
        let complains =
            |index: &usize| diagnosis::hints_at_refusal(&tested[index].finding.render(false));
        let mut chosen = Vec::from_iter(failed.iter().copied().filter(complains).take(MOST_TRACED));
        if chosen.is_empty() {
            chosen.extend(failed.first());
        }
        for index in chosen {
            let Some(judged) = tested.get_mut(&index) else { continue };
            match self.executor.refusals(worker, &work.project, &self.executor.suite.cases[index]) {
                Ok(refusals) => judged.symptoms.refusals = refusals,
                Err(error) => {
                    // The others may have failed for the same reason, so none of them is kept.
                    tested.extend(
                        failed
                            .iter()
                            .map(|&index| (index, Judged::unseen(Verdict::GraderError, &error))),
                    );
                    return;
                }
            }
        }
    }
}

/// What hints may know of a case that an earlier run has tested.
fn recalled<'a>(case: &'a Case, result: &CaseResult) -> Option<Observation<'a>> {
    let (stdout, exit) = match result.finding.passed() {
        true => case
            .expected()
            .ok()
            .map(|it| (it.stdout, (0..=255).find(|&code| it.exit.accepts(code))))?,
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
    pub(crate) fn is_sound(&self) -> bool {
        self.record.status == Status::Graded
    }
}
