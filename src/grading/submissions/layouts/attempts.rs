//! Chooses among a student's attempts, where a download has them all.

use super::{Part, Submission};
use crate::grading::calendar::Moment;
use crate::grading::cause::{Cause, CauseKind};
use crate::grading::files::base_name;
use crate::grading::submissions::archive::split_name;
use crate::grading::submissions::arrange::may_be_code;

pub(super) struct Attempt {
    /// As the download writes it.
    pub(super) time: String,
    pub(super) moment: Option<Moment>,
    pub(super) parts: Vec<Part>,
}

impl Attempt {
    fn code(&self) -> impl Iterator<Item = &str> {
        let names = self.parts.iter().map(|part| part.name.as_str());
        names.filter(|name| !name.ends_with('/') && may_be_code(base_name(name)))
    }
}

/// Gives a submission the last attempt's files. An attempt with only a report or a comment does not
/// replace the code.
pub(super) fn take_last(mut attempts: Vec<Attempt>, submission: &mut Submission) {
    attempts.sort_by(|one, other| (one.moment, &one.time).cmp(&(other.moment, &other.time)));
    let has_code = |attempt: &Attempt| attempt.code().next().is_some();
    let first = attempts.iter().rposition(has_code).unwrap_or(attempts.len().saturating_sub(1));
    let (earlier, counted) = attempts.split_at(first);
    let Some((code, last)) = counted.first().zip(counted.last()) else { return };
    submission.handed_in = code.moment;
    submission.parts = counted.iter().flat_map(|attempt| attempt.parts.clone()).collect();

    let has_archive = code.code().any(|name| split_name(name).is_some());
    let is_lost = |name: &&str| !has_archive && code.code().all(|it| it != *name);
    let lost = earlier.iter().flat_map(Attempt::code).find(is_lost);
    let (count, graded, last) = (attempts.len(), &code.time, &last.time);
    let doubt = if count > 1 && attempts.iter().any(|attempt| attempt.moment.is_none()) {
        format!(
            "the attempt of {graded} was graded, but its date cannot be read, so another may be \
             later"
        )
    } else if counted.len() > 1 {
        format!("the attempt of {last} has no code, so that of {graded} was graded")
    } else if let Some(name) = lost {
        format!("the last attempt, of {last}, was graded, but only an earlier one has `{name}`")
    } else {
        let note = format!("the last of {count} attempts counts, of {last}");
        return submission.notes.extend((count > 1).then_some(note));
    };
    submission.causes.push(Cause::new(CauseKind::SeveralVersions, doubt));
}
