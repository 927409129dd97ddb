//! What a marker should look at before the marks go out.

use std::collections::BTreeMap;

use serde::Serialize;

use super::StudentRow;
use crate::grading::results::{Header, Lateness, Shard, Status};
use crate::grading::wording::student_list;

/// One kind of cause, and who has it.
#[derive(Serialize)]
pub(crate) struct Concern {
    pub(crate) title: &'static str,
    /// Each detail, with its students by their indices among the lines.
    pub(crate) details: Vec<(String, Vec<usize>)>,
}

pub(super) fn concerns(lines: &[StudentRow]) -> Vec<Concern> {
    let mut kinds = BTreeMap::<_, BTreeMap<_, Vec<usize>>>::new();
    for (index, line) in lines.iter().enumerate() {
        for cause in &line.causes {
            let details = kinds.entry(cause.kind).or_default();
            details.entry(cause.detail.clone()).or_default().push(index);
        }
    }
    let concerns = kinds.into_iter().map(|(kind, details)| {
        let mut details = Vec::from_iter(details);
        details.sort_by_key(|(_, students)| std::cmp::Reverse(students.len()));
        Concern { title: kind.title(), details }
    });
    concerns.collect()
}

pub(super) fn warnings(header: &Header, lines: &[StudentRow]) -> Vec<String> {
    let (suite, mut warnings) = (&header.suite, Vec::new());
    let has_submission = |line: &&StudentRow| line.status != Status::NoSubmission;
    let mut warn = |is_meant: &dyn Fn(&StudentRow) -> bool, what: &str| {
        let open = lines.iter().filter(has_submission).filter(|line| line.overridden.is_none());
        let students =
            Vec::from_iter(open.filter(|line| is_meant(line)).map(|line| line.student.as_str()));
        warnings
            .extend((!students.is_empty()).then(|| format!("{what}: {}", student_list(&students))));
    };
    for (index, group) in suite.groups.iter().enumerate().filter(|(_, group)| group.manual) {
        let what =
            format!("there is no final mark until the overrides have a mark for `{}`", group.name);
        warn(&|line| line.groups[index].is_none(), &what);
    }
    if let Some(policy) = &suite.late {
        let what = "late by an unknown time, and not penalised until you give `days-late`";
        warn(&|line| line.sum.days_late.is_none(), what);

        // Moodle shows `1 day 59 mins` as `1 day`.
        let is_undecided = |line: &StudentRow| line.decision.days_late.is_none();
        let may_be_later = |line: &StudentRow| match line.late_by {
            Some(Lateness::Seconds(late @ 3600..)) => policy.days(late + 59) > policy.days(late),
            _ => false,
        };
        let what = "Moodle has rounded the lateness down, so it may be one day more than was \
            counted; give `days-late` to decide";
        warn(&|line| is_undecided(line) && may_be_later(line), what);

        let what = "nothing says when this work was handed in, so it counts as on time; `[late]` \
            needs a Moodle worksheet, or a `deadline` and a download with times";
        warn(&|line| is_undecided(line) && !line.has_time && !line.late, what);
    }

    let has_zero = |line: &StudentRow| {
        let mut scores = suite.groups.iter().zip(&line.groups);
        line.overridden.is_none()
            && scores.all(|(group, score)| group.manual || *score == Some(0.0))
    };
    if lines.is_empty() && header.shard != Shard::WHOLE {
        warnings.push(format!("shard {} has no submission", header.shard));
    } else if lines.len() > 1 && lines.iter().all(has_zero) {
        warnings.push("nobody scored anything; check the suite's `build` and `command`".to_owned());
    }
    warnings
}
