//! mark = groups + adjustment - late penalty, and never below 0.

use super::Marking;
use crate::grading::results::{Decision, Lateness, Outline, Overridden, Record, Status, Sum};
use crate::grading::suite::rounded;

impl Marking {
    /// A saved result, with its final mark and the sum that makes it.
    pub(crate) fn apply(&self, mut record: Record, suite: &Outline) -> Record {
        let (none, found) = (Decision::default(), self.decisions.get(&record.student));
        let decision = found.unwrap_or(&none);
        let mut total = record.add_up(&suite.groups);
        let scores = suite.groups.iter().zip(&mut record.groups);
        for (group, earned) in scores.filter(|(group, _)| group.manual) {
            earned.score = decision.marks.get(&group.name).copied();
            total = total.zip(earned.score).map(|(total, marks)| total + marks);
        }
        record.late_by = self.worksheet.lateness.get(&record.student).copied();
        let days_late = decision.days_late.or_else(|| days_late(&record, suite));
        let groups = total.map(rounded);
        let adjust = rounded(decision.adjust.map_or(0.0, |it| it.points(suite.max)));
        let before_penalty = groups.map(|groups| (groups + adjust).max(0.0));
        let policy = suite.late.as_ref().zip(days_late);
        let penalty = policy.map_or(0.0, |(policy, days)| {
            rounded(policy.penalty(days, before_penalty.unwrap_or(suite.max), suite.max))
        });
        let automatic = before_penalty.map(|mark| rounded(mark - penalty).max(0.0));

        record.late |= suite.late.is_some() && days_late != Some(0);
        record.score = decision.score.or(automatic);
        record.overridden =
            decision.score.map(|_| Overridden { reason: decision.reason.clone(), automatic });
        record.sum = Some(Sum { groups, adjust, days_late, penalty });
        record.decision = found.cloned();
        record
    }
}

/// `None` if the work is late, and nothing says by how much.
fn days_late(record: &Record, suite: &Outline) -> Option<u32> {
    let Some(policy) = suite.late.as_ref().filter(|_| record.status != Status::NoSubmission) else {
        return Some(0);
    };
    match (record.late_by, record.handed_in.zip(policy.deadline())) {
        (Some(Lateness::Seconds(seconds)), _) => Some(policy.days(seconds)),
        (Some(Lateness::Unknown), _) => None,
        (None, Some((time, deadline))) => Some(policy.days((time.0 - deadline.0).max(0) as u64)),
        (None, None) => (!record.late).then_some(0),
    }
}
