//! A line for each student, as the class page and `grades.csv` have it.

use serde::Serialize;

use super::pages::file_name;
use crate::grading::cause::Cause;
use crate::grading::judge::Verdict;
use crate::grading::marking::{RELEASED_COLUMNS, SUM_COLUMNS, group_heading};
use crate::grading::results::{Decision, Lateness, Outline, Overridden, Record, Status, Sum};
use crate::grading::spreadsheet::{Sheet, defused};
use crate::grading::submissions::System;

/// How many of a student's failures the class page lists.
const LISTED_FAILURES: usize = 3;

/// A student, in brief.
#[derive(Serialize)]
pub(crate) struct Line {
    pub(crate) student: String,
    pub(super) name: String,
    pub(crate) status: Status,
    pub(crate) score: Option<f64>,
    pub(crate) reason: String,
    pub(crate) overridden: Option<Overridden>,
    pub(super) late: bool,
    pub(super) late_by: Option<Lateness>,
    /// Whether the download or the gradebook could say that it is late.
    pub(super) has_time: bool,
    pub(super) sum: Sum,
    pub(super) decision: Decision,
    pub(super) groups: Vec<Option<f64>>,
    pub(super) causes: Vec<Cause>,
    notes: Vec<String>,
    /// The name of its pages, without their folder or their ending.
    page: String,
    has_source: bool,
    failed: usize,
    /// The first few, hidden ones first: name, verdict and reason.
    failures: Vec<(String, Verdict, String)>,
}

impl Line {
    pub(super) fn of(record: Record, suite: &Outline, has_source: bool) -> Line {
        let mut failed = Vec::from_iter(
            record
                .cases
                .iter()
                .filter(|case| record.status == Status::Graded && !case.finding.passed()),
        );
        failed.sort_by_key(|case| !suite.is_hidden(&case.group));
        let listed = failed.iter().take(LISTED_FAILURES);
        let has_deadline = suite.late.as_ref().is_some_and(|it| it.deadline().is_some());
        Line {
            failures: listed
                .map(|it| (it.name.clone(), it.finding.verdict, it.finding.reason.clone()))
                .collect(),
            failed: failed.len(),
            groups: record.groups.iter().map(|it| it.score).collect(),
            page: file_name(&record.student),
            has_source,
            has_time: record.late_by.is_some()
                || record.system == Some(System::Canvas)
                || (has_deadline && record.handed_in.is_some()),
            student: record.student,
            name: record.name,
            status: record.status,
            score: record.score,
            reason: record.reason,
            overridden: record.overridden,
            late: record.late,
            late_by: record.late_by,
            sum: record.sum.unwrap_or_default(),
            decision: record.decision.unwrap_or_default(),
            causes: record.causes,
            notes: record.notes,
        }
    }

    /// What the marker has written for the student to read.
    pub(super) fn comment_for_student(&self) -> String {
        [self.decision.comment.as_str(), &self.decision.reason].join("\n").trim().to_owned()
    }
}

/// `grades.csv`. The columns after the groups are there only if they are used.
pub(super) fn grades(suite: &Outline, lines: &[Line]) -> Sheet {
    let has_overrides = lines.iter().any(|line| line.overridden.is_some());
    let has_sum = suite.late.is_some() || lines.iter().any(|line| line.decision.adjust.is_some());
    let has_comments = lines.iter().any(|line| !line.decision.comment.is_empty());
    let [first @ .., last] = RELEASED_COLUMNS;
    let mut header = first.map(String::from).to_vec();
    header.extend(suite.groups.iter().map(|group| group_heading(&group.name, group.manual)));
    header.extend(has_overrides.then(|| last.to_owned()));
    for name in SUM_COLUMNS.iter().filter(|_| has_sum).chain(has_comments.then_some(&"comment")) {
        let is_taken = header.iter().any(|it| it.eq_ignore_ascii_case(name));
        header.push(if is_taken { format!("{name} (mark)") } else { (*name).to_owned() });
    }

    let mark = |score: Option<f64>| score.map(|score| score.to_string()).unwrap_or_default();
    let rows = lines.iter().map(|line| {
        let mut row = vec![defused(&line.student), defused(&line.name), mark(line.score)];
        let late = if line.late { "yes" } else { "" };
        row.extend([suite.max.to_string(), line.status.to_string(), late.to_owned()]);
        row.extend(line.groups.iter().copied().map(mark));
        let reason = line
            .overridden
            .as_ref()
            .map(|it| if it.reason.is_empty() { "yes" } else { &it.reason });
        row.extend(has_overrides.then(|| defused(reason.unwrap_or_default())));
        let Sum { groups, adjust, days_late, penalty } = line.sum;
        row.extend(
            [groups, Some(adjust), days_late.map(f64::from), Some(penalty)]
                .map(mark)
                .into_iter()
                .filter(|_| has_sum),
        );
        row.extend(has_comments.then(|| defused(&line.decision.comment)));
        row
    });
    Sheet::new(header, rows)
}
