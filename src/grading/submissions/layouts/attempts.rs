//! Chooses among a student's attempts, where a download has them all.

use super::{Part, Submission};
use crate::grading::calendar::Moment;
use crate::grading::cause::{Cause, CauseKind};
use crate::grading::files::base_name;
use crate::grading::submissions::archive::split_name;
use crate::grading::submissions::arrange::is_substance;

pub(super) struct Attempt {
    /// As the download writes it.
    pub(super) time: String,
    pub(super) moment: Option<Moment>,
    pub(super) parts: Vec<Part>,
}

impl Attempt {
    fn code(&self) -> impl Iterator<Item = &str> {
        let names = self.parts.iter().map(|part| part.name.as_str());
        names.filter(|name| !name.ends_with('/') && is_substance(base_name(name)))
    }
}

/// Gives a submission the last attempt's files. One that has only a report, or only a comment, does
/// not take the place of the code.
pub(super) fn take_last(mut attempts: Vec<Attempt>, submission: &mut Submission) {
    attempts.sort_by(|one, other| (one.moment, &one.time).cmp(&(other.moment, &other.time)));
    let has_code = |attempt: &Attempt| attempt.code().next().is_some();
    let first = attempts.iter().rposition(has_code).unwrap_or(attempts.len().saturating_sub(1));
    let (earlier, counted) = attempts.split_at(first);
    let Some((code, last)) = counted.first().zip(counted.last()) else { return };
    submission.handed_in = code.moment;
    submission.parts = counted.iter().flat_map(|attempt| attempt.parts.clone()).collect();

    let mut doubt =
        |detail: String| submission.causes.push(Cause::new(CauseKind::SeveralVersions, detail));
    let has_archive = code.code().any(|name| split_name(name).is_some());
    let mut lost = earlier
        .iter()
        .flat_map(Attempt::code)
        .filter(|name| !has_archive && code.code().all(|it| it != *name));
    if attempts.len() > 1 && attempts.iter().any(|attempt| attempt.moment.is_none()) {
        doubt(format!(
            "the attempt of {} was graded, but its date cannot be read, so another may be later",
            code.time
        ));
    } else if counted.len() > 1 {
        doubt(format!(
            "the attempt of {} has no code, so that of {} was graded",
            last.time, code.time
        ));
    } else if let Some(name) = lost.next() {
        doubt(format!(
            "the last attempt, of {}, was graded, and lacks the `{name}` of an earlier one",
            last.time
        ));
    } else if attempts.len() > 1 {
        submission.notes.push(format!(
            "the last of {} attempts counts, of {}",
            attempts.len(),
            last.time
        ));
    }
}
