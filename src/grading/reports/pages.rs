//! The class page and the feedback pages. Each stands alone, and its template escapes every value.

use std::path::Path;

use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior, Value, context};
use serde::Serialize;

use super::Line;
use super::overview::Overview;
use super::results::{CaseOutline, Header, Outline};
use crate::diagnostic::wording::printable;
use crate::grading::Result;
use crate::grading::class::fingerprint::Fingerprint;
use crate::grading::class::record::{Record, Status};
use crate::grading::error::OrCannot;
use crate::grading::judge::Finding;

const TEMPLATES: [(&str, &str); 5] = [
    ("prose.html", include_str!("templates/prose.html")),
    ("style.css", include_str!("templates/style.css")),
    ("page.html", include_str!("templates/page.html")),
    ("class.html", include_str!("templates/class.html")),
    ("feedback.html", include_str!("templates/feedback.html")),
];

pub(super) struct Pages {
    templates: Environment<'static>,
}

/// All that a student may see. The template is given nothing else, so it can leak nothing.
#[derive(Serialize)]
struct Feedback<'a> {
    title: &'a str,
    student: &'a str,
    name: &'a str,
    status: Status,
    score: Option<f64>,
    max: f64,
    late: bool,
    overridden: Option<(&'a str, Option<f64>)>,
    reason: &'a str,
    log: &'a [String],
    notes: &'a [String],
    hints: Vec<&'a str>,
    groups: Vec<GroupFeedback<'a>>,
}

#[derive(Serialize)]
struct GroupFeedback<'a> {
    name: &'a str,
    score: Option<f64>,
    max: f64,
    hidden: bool,
    all_or_nothing: bool,
    passed: Vec<&'a str>,
    failed: Vec<(&'a CaseOutline, &'a Finding)>,
}

impl Pages {
    pub(super) fn new() -> Result<Pages> {
        let mut templates = Environment::new();
        templates.set_undefined_behavior(UndefinedBehavior::SemiStrict);
        templates
            .add_filter("mark", |mark: Option<f64>| mark.map_or("–".into(), |it| it.to_string()));
        templates.add_filter("plain", |text: &str| printable(text));
        templates.add_filter("pieces", pieces);
        for (name, text) in TEMPLATES {
            templates.add_template(name, text).or_cannot("read the template", Path::new(name))?;
        }
        Ok(Pages { templates })
    }

    pub(super) fn feedback(&self, suite: &Outline, record: &Record) -> Result<String> {
        let groups = suite.groups.iter().zip(&record.groups).map(|(group, earned)| {
            let is_shown = !group.hidden && record.status == Status::Graded;
            let cases = suite.cases.iter().zip(record.cases.iter().map(|case| &case.finding));
            let cases = cases.filter(|(case, _)| is_shown && case.group == group.name);
            let (passed, failed): (Vec<_>, _) = cases.partition(|(_, finding)| finding.passed());
            GroupFeedback {
                name: &group.name,
                score: earned.score,
                max: earned.max,
                hidden: group.hidden,
                all_or_nothing: group.all_or_nothing && !group.hidden,
                passed: passed.iter().map(|(case, _)| case.name.as_str()).collect(),
                failed,
            }
        });
        let feedback = Feedback {
            title: &suite.title,
            student: &record.student,
            name: &record.name,
            status: record.status,
            score: record.score,
            max: record.max,
            late: record.late,
            overridden: record.overridden.as_ref().map(|it| (it.reason.as_str(), it.automatic)),
            // The grader's own trouble may have come in a hidden case.
            reason: if record.status == Status::GraderError { "" } else { &record.reason },
            log: &record.log,
            notes: &record.notes,
            hints: record.mistakes.iter().map(|mistake| mistake.sentence.as_str()).collect(),
            groups: groups.collect(),
        };
        self.render("feedback.html", Serde(feedback).into())
    }

    pub(super) fn class(
        &self,
        header: &Header,
        lines: &[Line],
        overview: &Overview,
    ) -> Result<String> {
        let values = context! {
            title => header.suite.title.as_str(),
            run => Serde(header),
            lines => Serde(lines),
            overview => Serde(overview),
        };
        self.render("class.html", values)
    }

    fn render(&self, template: &str, values: Value) -> Result<String> {
        let html = self.templates.get_template(template).and_then(|it| it.render(values));
        // The engine escapes `/` too, which is never needed, and hides paths from a search.
        Ok(html.or_cannot("fill in", Path::new(template))?.replace("&#x2f;", "/"))
    }
}

/// One of passlab's sentences in pieces, every second of which stood between backticks. If the code
/// has backticks of its own, they are evidence, and the sentence stays in one piece.
fn pieces(sentence: &str) -> Vec<String> {
    let sentence = printable(sentence);
    let pieces = Vec::from_iter(sentence.split('`').map(str::to_owned));
    let is_code = |pair: &[String]| match pair {
        [before, code] => {
            !code.is_empty() && code.trim() == code && (before.is_empty() || before.ends_with(' '))
        }
        _ => true,
    };
    let is_clear = pieces.len() % 2 == 1 && pieces.chunks(2).all(is_code);
    if is_clear { pieces } else { vec![sentence] }
}

/// Where a student's feedback goes. A name that cannot be a file's is mended, and kept distinct.
pub(super) fn page_of(student: &str) -> String {
    let forbidden = if cfg!(windows) { "/\\<>:\"|?*" } else { "/\\" };
    let mut name = student.replace(|it: char| it.is_control() || forbidden.contains(it), "_");
    while name.len() > 200 {
        name.pop();
    }
    if name != student {
        name += &format!("-{}", &Fingerprint::of([student])[..8]);
    }
    format!("feedback/{name}.html")
}
