//! A line for each student, as the class page and `grades.csv` have it.

use serde::Serialize;

use super::pages::page_of;
use super::results::Outline;
use super::sheet::{Sheet, defused};
use crate::grading::class::record::{Overridden, Record, Status};
use crate::grading::judge::Verdict;

/// How many of a student's failures the class page lists.
const LISTED_FAILURES: usize = 8;

const COLUMNS: [&str; 6] = ["student", "name", "score", "max", "status", "late"];
const OVERRIDE_COLUMN: &str = "override";

/// A student, in brief.
#[derive(Serialize)]
pub(crate) struct Line {
    pub(crate) student: String,
    pub(super) name: String,
    pub(crate) status: Status,
    pub(crate) score: Option<f64>,
    pub(crate) reason: String,
    pub(crate) overridden: Option<Overridden>,
    late: bool,
    groups: Vec<Option<f64>>,
    notes: Vec<String>,
    page: String,
    failed: usize,
    /// The first few, hidden ones first since no other page has them: name, verdict and reason.
    failures: Vec<(String, Verdict, String)>,
}

impl Line {
    pub(super) fn of(record: Record, suite: &Outline) -> Line {
        let Record { student, name, status, score, reason, overridden, late, notes, .. } = record;
        let mut failures = record.cases;
        failures.retain(|case| status == Status::Graded && !case.finding.passed());
        failures
            .sort_by_key(|case| !suite.groups.iter().any(|it| it.hidden && it.name == case.group));
        let failed = failures.len();
        let listed = failures.iter().take(LISTED_FAILURES);
        let failures = listed
            .map(|it| (it.name.clone(), it.finding.verdict, it.finding.reason.clone()))
            .collect();
        let (groups, page) = (record.groups.iter().map(|it| it.score).collect(), page_of(&student));
        Line {
            student,
            name,
            status,
            score,
            reason,
            overridden,
            late,
            groups,
            notes,
            page,
            failed,
            failures,
        }
    }
}

/// `grades.csv`. It has a last column, `override`, only if a marker has decided a score.
pub(super) fn grades(suite: &Outline, lines: &[Line]) -> Sheet {
    let has_overrides = lines.iter().any(|line| line.overridden.is_some());
    let mark = |score: Option<f64>| score.map(|score| score.to_string()).unwrap_or_default();
    let mut header = COLUMNS.map(String::from).to_vec();
    header.extend(suite.groups.iter().map(|group| heading(&group.name)));
    header.extend(has_overrides.then(|| OVERRIDE_COLUMN.to_owned()));
    let rows = lines.iter().map(|line| {
        let mut row = vec![defused(&line.student), defused(&line.name), mark(line.score)];
        let late = if line.late { "yes" } else { "" };
        row.extend([suite.max.to_string(), line.status.to_string(), late.to_owned()]);
        row.extend(line.groups.iter().copied().map(mark));
        let reason = line.overridden.as_ref().map_or("", |overridden| &overridden.reason);
        row.extend(has_overrides.then(|| defused(reason)));
        row
    });
    Sheet::new(header, rows)
}

/// A group's column must not be taken for one of the fixed ones.
fn heading(group: &str) -> String {
    let mut fixed = COLUMNS.iter().chain([&OVERRIDE_COLUMN]);
    match fixed.any(|column| column.eq_ignore_ascii_case(group.trim())) {
        true => format!("{group} (group)"),
        false => defused(group),
    }
}
