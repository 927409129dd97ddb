//! What is known of one student's submission, as `results.json` stores it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Decision, Lateness, Overridden, Sum, Symptoms};
use crate::grading::calendar::Moment;
use crate::grading::cause::Cause;
use crate::grading::hints::Mistake;
use crate::grading::judge::{Finding, Verdict, escape};
use crate::grading::submissions::{SourceFile, Submission, System};
use crate::grading::suite::{Earned, Group, earned, maximum, rounded};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Record {
    pub(crate) student: String,
    pub(crate) name: String,
    pub(crate) status: Status,
    /// `None` after a `grader-error`, which never becomes a zero, and while a manual group has no
    /// marks.
    pub(crate) score: Option<f64>,
    pub(crate) max: f64,
    pub(crate) late: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) sum: Option<Sum>,
    #[serde(rename = "override", default, skip_serializing_if = "Option::is_none")]
    pub(crate) overridden: Option<Overridden>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) decision: Option<Decision>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) late_by: Option<Lateness>,
    /// Why its status is not `graded`.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) reason: String,
    /// What a failed build printed, from its first error.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) log: Vec<String>,
    /// What passlab decided for the student, and then the detail of each cause.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) notes: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) causes: Vec<Cause>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) mistakes: Vec<Mistake>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) system: Option<System>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) handed_in: Option<Moment>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) return_name: Option<String>,
    pub(crate) isolation: String,
    /// A hash of the submission's files.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) files: String,
    /// A hash of the files, and of everything that all cases depend on.
    pub(crate) fingerprint: String,
    pub(crate) groups: Vec<GroupScore>,
    /// In the suite's order. An unreadable submission has none.
    pub(crate) cases: Vec<CaseResult>,
    /// Only a shard's results hold these, so that `merge` needs no other file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) sources: Option<Vec<SourceFile>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Status {
    #[default]
    Graded,
    BuildFailed,
    Unreadable,
    GraderError,
    /// The student is only in the gradebook, and a marker has decided something for them.
    NoSubmission,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct GroupScore {
    pub(crate) name: String,
    pub(crate) score: Option<f64>,
    pub(crate) max: f64,
    /// A group that this one needs, and in which no case passed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) lacking: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct CaseResult {
    pub(crate) name: String,
    pub(crate) group: String,
    #[serde(flatten)]
    pub(crate) finding: Finding,
    /// A hash of all that this case alone depends on.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) key: String,
    #[serde(default, skip_serializing_if = "Symptoms::is_empty")]
    pub(crate) symptoms: Symptoms,
}

impl Record {
    pub(crate) fn new(submission: &Submission, isolation: String) -> Record {
        let Submission { student, name, system, late, handed_in, return_name, notes, .. } =
            submission.clone();
        let mut record = Record {
            student,
            name,
            system,
            late,
            handed_in,
            return_name,
            notes,
            isolation,
            ..Record::default()
        };
        record.add_causes(submission.causes.iter().cloned());
        record
    }

    pub(crate) fn stop(&mut self, status: Status, reason: &impl ToString) {
        (self.status, self.reason) = (status, escape(reason.to_string().as_bytes()));
    }

    pub(crate) fn add_causes(&mut self, causes: impl IntoIterator<Item = Cause>) {
        for cause in causes {
            if !self.causes.contains(&cause) {
                self.notes.push(cause.detail.clone());
                self.causes.push(cause);
            }
        }
    }

    /// The notes that do not describe a cause.
    pub(crate) fn plain_notes(&self) -> impl Iterator<Item = &String> {
        self.notes.iter().filter(|note| self.causes.iter().all(|cause| cause.detail != **note))
    }

    /// Computes the score of each group and the total, without the manual groups. Returns the total
    /// before rounding.
    pub(crate) fn add_up(&mut self, groups: &[Group]) -> Option<f64> {
        let fault = self.cases.iter().find(|case| case.finding.verdict == Verdict::GraderError);
        if let Some(fault) = fault.filter(|_| self.status == Status::Graded) {
            self.stop(Status::GraderError, &fault.finding.reason.clone());
        }
        let is_known = !matches!(self.status, Status::GraderError | Status::NoSubmission);
        let passed = |group: &Group| {
            self.cases.iter().filter(|it| it.group == group.name && it.finding.passed()).count()
        };
        let earned = earned(groups, &Vec::from_iter(groups.iter().map(passed)));
        let scores = earned.iter().map(|&Earned { group, passed, score, lacking }| GroupScore {
            name: group.name.clone(),
            score: (is_known && !group.manual).then(|| rounded(score)),
            max: rounded(group.points),
            lacking: lacking.filter(|_| passed > 0).map(str::to_owned),
        });
        self.groups = scores.collect();
        let total = is_known.then(|| earned.iter().map(|it| it.score).sum());
        (self.score, self.max) = (total.map(rounded), maximum(groups));
        total
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
