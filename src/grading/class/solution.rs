//! `--solution`: grades the model solution first, just as a student's work.

use std::path::Path;
use std::sync::OnceLock;

use super::grader::{Grader, Work};
use super::queue::{Queue, Recorder};
use crate::grading::results::{CaseResult, Record, Status};
use crate::grading::submissions::Download;
use crate::grading::{Error, OrCannot, Result};

/// How many of its failures are shown.
const MAX_SHOWN: usize = 5;

struct OnlyRecord(OnceLock<Record>);

impl Recorder for OnlyRecord {
    fn opened(&self, _: &Work) -> Result<Option<Record>> {
        Ok(None)
    }

    fn finished(&self, record: Record, _: Option<usize>) -> Result<()> {
        self.0.get_or_init(|| record);
        Ok(())
    }
}

/// Returns an error, with the evidence, if the solution loses a mark.
pub(super) fn check(class: &Grader, path: &Path, jobs: usize) -> Result<()> {
    path.metadata().or_cannot("read", path)?;
    let (download, recorder) = (&Download::of_one(path), OnlyRecord(OnceLock::new()));
    Queue::grade(&Grader { download, ..*class }, &recorder, &[0], jobs)?;
    let record = recorder.0.into_inner().ok_or(Error::new("the solution was not graded"))?;
    // A group without points still costs marks if another group needs it.
    let is_worth_something = |group: &str| {
        let mut with_points = record.groups.iter().filter(|it| it.max > 0.0);
        with_points.any(|it| it.name == group || it.lacking.as_deref() == Some(group))
    };
    let mut failed = record.cases.clone();
    failed.retain(|it| !it.finding.passed() && is_worth_something(&it.group));
    if record.status == Status::Graded && failed.is_empty() {
        return Ok(());
    }
    let mut lines =
        vec![format!("the solution in {} loses marks, so nobody was graded", path.display())];
    if record.status == Status::Graded {
        for CaseResult { name, finding, .. } in failed.iter().take(MAX_SHOWN) {
            lines.push(format!("{} {name}: {}", finding.verdict, finding.render(false).trim_end()));
        }
        let more = failed.len().saturating_sub(MAX_SHOWN);
        lines.extend((more > 0).then(|| format!("{more} more cases failed")));
    } else {
        lines.push(format!("{}: {}", record.status, record.reason));
        lines.extend(record.log);
    }
    lines.extend(record.notes.iter().map(|note| format!("note: {note}")));
    Err(Error::new(lines.join("\n")))
}
