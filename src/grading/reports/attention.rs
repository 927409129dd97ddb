//! What a marker should look at before the marks go out.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Line;
use crate::diagnostic::wording::count;
use crate::grading::results::{Header, Lateness, Shard, Status};

/// How many students a warning names.
const MOST_NAMED: usize = 20;

/// One kind of cause, and who has it.
#[derive(Serialize)]
pub(crate) struct Concern {
    pub(crate) title: &'static str,
    /// Each detail, with its students by their indices among the lines.
    pub(crate) details: Vec<(String, Vec<usize>)>,
}

pub(super) fn concerns(lines: &[Line]) -> Vec<Concern> {
    let mut kinds = BTreeMap::<_, BTreeMap<_, Vec<usize>>>::new();
    for (index, line) in lines.iter().enumerate() {
        for cause in &line.causes {
            kinds
                .entry(cause.kind)
                .or_default()
                .entry(cause.detail.clone())
                .or_default()
                .push(index);
        }
    }
    let concerns = kinds.into_iter().map(|(kind, details)| {
        let mut details = Vec::from_iter(details);
        details.sort_by_key(|(_, students)| std::cmp::Reverse(students.len()));
        Concern { title: kind.title(), details }
    });
    concerns.collect()
}

pub(super) fn warnings(header: &Header, lines: &[Line]) -> Vec<String> {
    let (suite, mut warnings) = (&header.suite, Vec::new());
    let has_submission = |line: &&Line| line.status != Status::NoSubmission;
    let mut warn = |is_meant: &dyn Fn(&Line) -> bool, what: &str| {
        let open = lines.iter().filter(has_submission).filter(|line| line.overridden.is_none());
        let students =
            Vec::from_iter(open.filter(|line| is_meant(line)).map(|line| line.student.as_str()));
        warnings.extend((!students.is_empty()).then(|| format!("{what}: {}", listed(&students))));
    };
    for (index, group) in suite.groups.iter().enumerate().filter(|(_, group)| group.manual) {
        let what =
            format!("there is no final mark until the overrides have a mark for `{}`", group.name);
        warn(&|line| line.groups[index].is_none(), &what);
    }
    if let Some(policy) = &suite.late {
        let is_open = |line: &Line| line.decision.days_late.is_none();
        warn(
            &|line| line.sum.days_late.is_none(),
            "late by a time that is not known, and not penalised until you give `days-late`",
        );
        // Moodle cuts `1 day 59 mins` down to `1 day`.
        let may_be_later = |line: &Line| matches!(line.late_by, Some(Lateness::Seconds(it)) if it >= 3600 && policy.days(it + 59) > policy.days(it));
        warn(
            &|line| is_open(line) && may_be_later(line),
            "Moodle has rounded the lateness down, so it may be a day more than was counted; `days-late` settles it",
        );
        let what = "nothing says when this work came, so it counts as on time; `[late]` needs a Moodle worksheet, or a `deadline` and a download with times";
        warn(&|line| is_open(line) && !line.has_time && !line.late, what);
    }

    let automatic = |line: &Line| {
        suite
            .groups
            .iter()
            .zip(&line.groups)
            .filter(|it| !it.0.manual)
            .map(|it| *it.1)
            .sum::<Option<f64>>()
    };
    if lines.is_empty() && header.shard != Shard::WHOLE {
        warnings.push(format!("shard {} has no submission", header.shard));
    } else if lines.len() > 1
        && lines.iter().all(|line| line.overridden.is_none() && automatic(line) == Some(0.0))
    {
        warnings.push("nobody scored anything; check the suite's `build` and `command`".to_owned());
    }
    warnings
}

/// The first of some students, and how many more there are.
pub(crate) fn listed(students: &[&str]) -> String {
    let (named, others) = students.split_at(students.len().min(MOST_NAMED));
    match others.len() {
        0 => named.join(", "),
        more => format!("{} and {}", named.join(", "), count(more, "other")),
    }
}
