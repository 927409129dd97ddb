//! Looks for causes of failure other than wrong answers.
//!
//! A cause never changes a mark. It tells the marker where to look, so an ordinary wrong answer
//! must not produce one.

mod files;
mod missing;
mod patterns;

use std::collections::BTreeSet;

pub(crate) use files::Inventory;

use super::cause::{Cause, CauseKind};
use super::results::{Record, Status};
use super::sandbox::Refusal;
use super::suite::Suite;

/// How many refusals are named for one submission.
const MAX_REFUSALS: usize = 3;

/// The causes for a record that has a result for each of the suite's cases.
pub(crate) fn causes(
    suite: &Suite,
    record: &Record,
    inventory: &Inventory,
    words: &BTreeSet<String>,
) -> Vec<Cause> {
    let is_failure = match record.status {
        Status::Graded => record.cases.iter().any(|case| !case.finding.passed()),
        status => status == Status::BuildFailed,
    };
    if !is_failure {
        return Vec::new();
    }
    let cases = Vec::from_iter(suite.cases.iter().zip(&record.cases));
    let refusals = cases.iter().flat_map(|(case, result)| {
        refused(&result.symptoms.refusals).map(|cause| Cause { hidden: case.rules.hidden, ..cause })
    });
    let mut causes = Vec::from_iter(refusals);
    causes.sort_by(|one, other| (&one.detail, one.hidden).cmp(&(&other.detail, other.hidden)));
    causes.dedup_by(|later, first| later.detail == first.detail);
    causes.truncate(MAX_REFUSALS);
    causes.extend(inventory.causes(record, words));
    if record.status == Status::Graded {
        let is_explained = !causes.is_empty();
        causes.extend(patterns::causes(&cases, is_explained));
    }
    causes
}

pub(crate) fn refused(refusals: &[Refusal]) -> impl Iterator<Item = Cause> {
    let first = refusals.iter().take(MAX_REFUSALS);
    first.map(|refusal| Cause::new(CauseKind::Refused, refusal.to_string()))
}

/// Whether a failure's messages suggest that the sandbox has refused it something.
pub(crate) fn suggests_refusal(messages: &str) -> bool {
    let messages = messages.to_lowercase();
    let signs =
        ["denied", "not permitted", "eacces", "socket", "read-only", "cannot open", "can't open"];
    signs.iter().any(|it| messages.contains(it))
}
