//! What is known of one student's submission, as `results.json` stores it.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::grading::hints::Mistake;
use crate::grading::judge::{Finding, Verdict, escape};
use crate::grading::sandbox::Isolation;
use crate::grading::submissions::Submission;
use crate::grading::suite::{Group, rounded};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Record {
    pub(crate) student: String,
    pub(crate) name: String,
    pub(crate) status: Status,
    /// `None` after a fault of the grader's, which is never turned into a zero.
    pub(crate) score: Option<f64>,
    pub(crate) max: f64,
    pub(crate) late: bool,
    #[serde(rename = "override", default, skip_serializing_if = "Option::is_none")]
    pub(crate) overridden: Option<Overridden>,
    /// Why its status is not `graded`.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) reason: String,
    /// The first lines that a failed build printed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) log: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) notes: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) mistakes: Vec<Mistake>,
    pub(crate) isolation: String,
    /// A hash of the submission's files, the suite, the isolation and passlab's version.
    pub(crate) fingerprint: String,
    pub(crate) groups: Vec<GroupScore>,
    /// In the suite's order. An unreadable submission has none.
    pub(crate) cases: Vec<CaseResult>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Status {
    Graded,
    BuildFailed,
    Unreadable,
    GraderError,
}

/// A marker has decided the score.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Overridden {
    pub(crate) reason: String,
    /// What the cases came to.
    pub(crate) automatic: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct GroupScore {
    pub(crate) name: String,
    pub(crate) score: Option<f64>,
    pub(crate) max: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct CaseResult {
    pub(crate) name: String,
    pub(crate) group: String,
    #[serde(flatten)]
    pub(crate) finding: Finding,
}

impl Record {
    pub(super) fn new(submission: &Submission, isolation: Isolation) -> Record {
        Record {
            student: submission.student.clone(),
            name: submission.name.clone(),
            status: Status::Graded,
            score: None,
            max: 0.0,
            late: submission.late,
            overridden: None,
            reason: String::new(),
            log: Vec::new(),
            notes: submission.notes.clone(),
            mistakes: Vec::new(),
            isolation: isolation.to_string(),
            fingerprint: String::new(),
            groups: Vec::new(),
            cases: Vec::new(),
        }
    }

    pub(super) fn stop(&mut self, status: Status, reason: &impl ToString) {
        (self.status, self.reason) = (status, escape(reason.to_string().as_bytes()));
    }

    /// Takes the cases' results, and works out the scores.
    pub(super) fn add_up(&mut self, groups: &[Group], cases: Vec<CaseResult>) {
        let fault = cases.iter().find(|case| case.finding.verdict == Verdict::GraderError);
        if let Some(fault) = fault.filter(|_| self.status == Status::Graded) {
            self.stop(Status::GraderError, &fault.finding.reason);
        }
        let score_of = |group: &Group| {
            let passed = cases.iter().filter(|it| it.group == group.name && it.finding.passed());
            (self.status != Status::GraderError).then(|| group.score(passed.count()))
        };
        self.score = groups.iter().map(score_of).sum::<Option<f64>>().map(rounded);
        self.max = rounded(groups.iter().map(|group| group.points).sum());
        let scores = groups.iter().map(|group| GroupScore {
            name: group.name.clone(),
            score: score_of(group).map(rounded),
            max: rounded(group.points),
        });
        self.groups = scores.collect();
        self.cases = cases;
    }

    /// This result, if it still holds for a submission that has just been unpacked.
    pub(super) fn carried_over_to(self, fresh: &Record) -> Option<Record> {
        let holds = self.fingerprint == fresh.fingerprint
            && matches!(self.status, Status::Graded | Status::BuildFailed);
        let Record { name, late, notes, .. } = fresh.clone();
        holds.then_some(Record { name, late, notes, ..self })
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}
