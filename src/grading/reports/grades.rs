//! `grades.csv`, and the summary of each student that it shares with the class page.

use std::path::Path;

use serde::Serialize;

use super::pages::file_name;
use crate::grading::Result;
use crate::grading::cause::Cause;
use crate::grading::files::Batch;
use crate::grading::judge::Verdict;
use crate::grading::marking::{MAIN_COLUMNS, SUM_COLUMNS, group_heading};
use crate::grading::results::{Decision, Lateness, Outline, Overridden, Record, Status, Sum};
use crate::grading::spreadsheet::{Sheet, escape_formula, mark_cell};
use crate::grading::submissions::System;

/// How many of a student's failures the class page lists.
const LISTED_FAILURES: usize = 3;

/// The summary of one student.
#[derive(Serialize)]
pub(crate) struct StudentRow {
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

impl StudentRow {
    pub(super) fn of(record: Record, suite: &Outline, has_source: bool) -> StudentRow {
        let mut failed = Vec::from_iter(&record.cases);
        failed.retain(|case| record.status == Status::Graded && !case.finding.passed());
        failed.sort_by_key(|case| !suite.is_hidden(&case.group));
        let listed = failed.iter().take(LISTED_FAILURES);
        let listed =
            listed.map(|it| (it.name.clone(), it.finding.verdict, it.finding.reason.clone()));
        let has_deadline = suite.late.as_ref().is_some_and(|it| it.deadline().is_some());
        StudentRow {
            failures: listed.collect(),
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

/// Writes `grades.csv`. The columns after the groups are there only if they are used.
pub(super) fn write(
    batch: &mut Batch,
    path: &Path,
    suite: &Outline,
    lines: &[StudentRow],
) -> Result<()> {
    let has_overrides = lines.iter().any(|line| line.overridden.is_some());
    let has_sum = suite.late.is_some() || lines.iter().any(|line| line.decision.adjust.is_some());
    let has_comments = lines.iter().any(|line| !line.decision.comment.is_empty());
    let [first @ .., last] = MAIN_COLUMNS;
    let mut header = first.map(String::from).to_vec();
    header.extend(suite.groups.iter().map(|group| group_heading(&group.name, group.manual)));
    header.extend(has_overrides.then(|| last.to_owned()));
    for name in SUM_COLUMNS.iter().filter(|_| has_sum).chain(has_comments.then_some(&"comment")) {
        let is_taken = header.iter().any(|it| it.eq_ignore_ascii_case(name));
        header.push(if is_taken { format!("{name} (mark)") } else { (*name).to_owned() });
    }

    let rows = lines.iter().map(|line| {
        let late = if line.late { "yes" } else { "" };
        let mut row = vec![escape_formula(&line.student), escape_formula(&line.name)];
        row.extend([line.score, Some(suite.max)].map(mark_cell));
        row.extend([line.status.to_string(), late.to_owned()]);
        row.extend(line.groups.iter().copied().map(mark_cell));
        let reason = match &line.overridden {
            Some(overridden) if overridden.reason.is_empty() => "yes",
            Some(overridden) => &overridden.reason,
            None => "",
        };
        row.extend(has_overrides.then(|| escape_formula(reason)));
        if has_sum {
            let Sum { groups, adjust, days_late, penalty } = line.sum;
            row.extend(
                [groups, Some(adjust), days_late.map(f64::from), Some(penalty)].map(mark_cell),
            );
        }
        row.extend(has_comments.then(|| escape_formula(&line.decision.comment)));
        row
    });
    Sheet::write_new(batch, path, header, rows)
}
