//! What `grade` and `merge` tell the marker at the end.

use std::collections::BTreeMap;
use std::path::Path;

use super::{print_lines, warn};
use crate::cli::exit::Exit;
use crate::diagnostic::wording::count;
use crate::grading::reports::{Change, Summary};
use crate::grading::results::Status;
use crate::grading::wording::{first_names, mark_or_none, student_list};
use crate::grading::{Error, Result};

/// How many lines are printed of a list that a report has in full.
const MAX_LINES: usize = 10;

/// How much of an earlier run was used.
#[derive(Clone, Copy, Default)]
pub(super) struct Reuse {
    /// The submissions for which nothing was run.
    pub(super) unchanged: usize,
    /// Those for which only some cases were run, and how many runs that was.
    pub(super) partly: usize,
    pub(super) cases_run: usize,
}

pub(super) fn tell(summary: &Summary, reuse: Reuse, out: &Path) -> Result<Exit> {
    let mut lines = Vec::new();
    for line in summary.lines.iter().filter(|line| line.status == Status::Unreadable) {
        lines.push(format!("unreadable {}: {}", line.student, line.reason));
    }
    for concern in &summary.concerns {
        lines.push(format!("worth a look: {}", concern.title));
        let details = concern.details.iter().map(|(detail, students)| {
            let students =
                Vec::from_iter(students.iter().map(|&it| summary.lines[it].student.as_str()));
            let detail = detail.trim_start_matches(concern.title).trim_start_matches(": ");
            format!("  {}: {detail}", student_list(&students))
        });
        lines.extend(first_of(details, "index.html"));
    }
    if !summary.changes.is_empty() {
        lines.push(format!("{} moved since the last run", count(summary.changes.len(), "mark")));
        let line = |Change { student, before, after, why }: &Change| {
            format!(
                "  {student}: {} to {}, because {why}",
                mark_or_none(*before),
                mark_or_none(*after)
            )
        };
        lines.extend(first_of(summary.changes.iter().map(line), "changes.csv"));
    }
    lines.extend(Some(facts(summary, reuse).join(", ")).filter(|it| !it.is_empty()));
    let extra = String::from_iter(summary.extra_files.iter().map(|name| format!("{name}, ")));
    lines.push(format!(
        "wrote {extra}grades.csv, results.json, index.html and feedback/ in {}",
        out.display()
    ));

    let printed = print_lines(&lines);
    summary.warnings.iter().for_each(|warning| warn(warning));
    grader_errors(summary).map_or(printed.map(|()| Exit::Done), Err)
}

fn first_of(lines: impl ExactSizeIterator<Item = String>, report: &str) -> Vec<String> {
    let more = lines.len().saturating_sub(MAX_LINES);
    let last = (more > 0).then(|| format!("  {report} has {more} more"));
    lines.take(MAX_LINES).chain(last).collect()
}

fn facts(summary: &Summary, Reuse { unchanged, partly, cases_run }: Reuse) -> Vec<String> {
    let mut statuses = BTreeMap::new();
    summary.lines.iter().for_each(|line| *statuses.entry(line.status).or_insert(0) += 1);
    let mut facts = Vec::from_iter(statuses.iter().map(|(status, n)| format!("{n} {status}")));
    let overridden = summary.lines.iter().filter(|line| line.overridden.is_some()).count();
    facts.extend((overridden > 0).then(|| count(overridden, "override")));
    facts.extend((unchanged > 0).then(|| format!("{unchanged} unchanged since the last run")));
    facts.extend(
        (partly > 0).then(|| format!("{partly} needed only {}", count(cases_run, "new run"))),
    );
    facts.extend(summary.mean.map(|mean| format!("mean {mean} / {}", summary.max)));
    facts
}

/// Each `grader-error`, with the students whom it has left without a mark.
fn grader_errors(summary: &Summary) -> Option<Error> {
    let mut errors = BTreeMap::<_, Vec<_>>::new();
    for line in summary.lines.iter().filter(|line| line.score.is_none()) {
        if line.status == Status::GraderError {
            errors.entry(&line.reason).or_default().push(&line.student);
        }
    }
    let lines = errors.iter().map(|(reason, students)| {
        format!("grader-error for {}: {reason}\n", first_names(students, 1))
    });
    let advice = "They have no mark yet. Fix this, and run the command again.";
    (!errors.is_empty()).then(|| Error::new(String::from_iter(lines) + advice))
}
