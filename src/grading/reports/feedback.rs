//! The data for one student's page. A template gets nothing else, so it cannot leak a hidden case.

use serde::Serialize;

use super::pages::file_name;
use crate::grading::judge::Finding;
use crate::grading::results::{CaseOutline, Outline, Overridden, Record, Status, Sum};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reader {
    Student,
    /// Sees the hidden cases and the notes too.
    Marker {
        has_source: bool,
    },
}

#[derive(Serialize)]
pub(super) struct Feedback<'a> {
    title: &'a str,
    student: &'a str,
    name: &'a str,
    status: Status,
    score: Option<f64>,
    max: f64,
    late: bool,
    sum: Sum,
    overridden: Option<&'a Overridden>,
    comment: &'a str,
    /// The marker's reason, if it is not the reason for a `score`.
    explanation: &'a str,
    reason: &'a str,
    log: &'a [String],
    causes: Vec<&'a str>,
    notes: Vec<&'a String>,
    hints: Vec<&'a str>,
    groups: Vec<GroupFeedback<'a>>,
    marker: Option<ForMarker<'a>>,
}

#[derive(Serialize)]
struct ForMarker<'a> {
    page: String,
    has_source: bool,
    note: &'a str,
}

#[derive(Serialize)]
struct GroupFeedback<'a> {
    name: &'a str,
    score: Option<f64>,
    max: f64,
    hidden: bool,
    all_or_nothing: bool,
    manual: bool,
    bonus: bool,
    lacking: Option<&'a str>,
    passed: Vec<&'a str>,
    failed: Vec<(&'a CaseOutline, &'a Finding)>,
}

impl<'a> Feedback<'a> {
    pub(super) fn of(suite: &'a Outline, record: &'a Record, reader: Reader) -> Feedback<'a> {
        let is_marker = reader != Reader::Student;
        let groups = suite.groups.iter().zip(&record.groups).map(|(group, earned)| {
            let has_run = record.status == Status::Graded
                || (is_marker && record.cases.iter().any(|case| !case.finding.reason.is_empty()));
            let is_shown = has_run && (is_marker || !group.hidden);
            let cases = suite.cases.iter().zip(record.cases.iter().map(|case| &case.finding));
            let cases = cases.filter(|(case, _)| is_shown && case.group == group.name);
            let (passed, failed): (Vec<_>, _) = cases.partition(|(_, finding)| finding.passed());
            GroupFeedback {
                name: &group.name,
                score: earned.score,
                max: earned.max,
                hidden: group.hidden,
                all_or_nothing: group.all_or_nothing && (is_marker || !group.hidden),
                manual: group.manual,
                bonus: group.bonus,
                lacking: earned.lacking.as_deref().filter(|_| is_shown),
                passed: passed.iter().map(|(case, _)| case.name.as_str()).collect(),
                failed,
            }
        });
        let decision = record.decision.as_ref();
        // The message of a `grader-error` may quote a hidden case.
        let is_secret = record.status == Status::GraderError && !is_marker;
        let causes = record.causes.iter().filter(|cause| is_marker || !cause.hidden);
        Feedback {
            title: &suite.title,
            student: &record.student,
            name: &record.name,
            status: record.status,
            score: record.score,
            max: record.max,
            late: record.late && decision.is_none_or(|it| it.days_late != Some(0)),
            sum: record.sum.unwrap_or_default(),
            overridden: record.overridden.as_ref(),
            comment: decision.map_or("", |it| &it.comment),
            explanation: decision.filter(|it| it.score.is_none()).map_or("", |it| &it.reason),
            reason: if is_secret { "" } else { &record.reason },
            log: &record.log,
            causes: causes.map(|cause| cause.detail.as_str()).collect(),
            notes: record.plain_notes().collect(),
            hints: record.mistakes.iter().map(|mistake| mistake.sentence.as_str()).collect(),
            groups: groups.collect(),
            marker: match reader {
                Reader::Student => None,
                Reader::Marker { has_source } => Some(ForMarker {
                    page: file_name(&record.student),
                    has_source,
                    note: decision.map_or("", |it| &it.note),
                }),
            },
        }
    }
}
