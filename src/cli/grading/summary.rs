//! What `grade` and `merge` tell the marker at the end.

use std::collections::BTreeMap;
use std::path::Path;

use super::{print, warn};
use crate::cli::exit::Exit;
use crate::diagnostic::wording::{count, printable};
use crate::grading::class::record::Status;
use crate::grading::reports::Summary;
use crate::grading::{Error, Result};

/// `kept` is how many results came from an earlier run.
pub(super) fn tell(summary: &Summary, kept: usize, out: &Path) -> Result<Exit> {
    let (mut text, mut statuses) = (String::new(), BTreeMap::new());
    for line in &summary.lines {
        *statuses.entry(line.status).or_insert(0) += 1;
        if line.status == Status::Unreadable {
            text += &format!("unreadable {}: {}\n", printable(&line.student), line.reason);
        }
    }
    let mut facts: Vec<String> =
        statuses.iter().map(|(status, n)| format!("{n} {status}")).collect();
    let overridden = summary.lines.iter().filter(|line| line.overridden.is_some()).count();
    facts.extend((overridden > 0).then(|| count(overridden, "override")));
    facts.extend((kept > 0).then(|| format!("{kept} unchanged since the last run")));
    facts.extend(summary.mean.map(|mean| format!("mean {mean} / {}", summary.max)));
    text.extend((!facts.is_empty()).then(|| facts.join(", ") + "\n"));
    let gradebook = if summary.has_gradebook { "gradebook.csv, " } else { "" };
    let out = printable(&out.to_string_lossy());
    text +=
        &format!("wrote {gradebook}grades.csv, results.json, index.html and feedback/ in {out}\n");
    let printed = print(&text);
    summary.warnings.iter().for_each(|warning| warn(warning));
    unmarked(summary).map_or(printed.map(|()| Exit::Done), Err)
}

/// The grader's own faults, each with whom it left without a mark.
fn unmarked(summary: &Summary) -> Option<Error> {
    let mut faults = BTreeMap::<_, Vec<_>>::new();
    for line in summary.lines.iter().filter(|line| line.score.is_none()) {
        faults.entry(line.reason.as_str()).or_default().push(line.student.as_str());
    }
    let faults = faults.iter().map(|(reason, students)| {
        let others = students.len() - 1;
        let others =
            if others == 0 { String::new() } else { format!(" and {}", count(others, "other")) };
        format!("grader-error for {}{others}: {reason}\n", students[0])
    });
    let faults: String = faults.collect();
    (!faults.is_empty())
        .then(|| Error::new(faults + "They have no mark yet. Mend this, and run again."))
}
