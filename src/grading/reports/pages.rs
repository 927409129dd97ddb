//! The class page and the feedback pages. Each stands alone, and its template escapes every value.

use std::path::Path;

use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior, Value, context};
use serde::Serialize;

use super::Line;
use super::overview::Overview;
use super::results::{CaseOutline, Header, Outline};
use crate::diagnostic::wording::printable;
use crate::grading::class::fingerprint::Fingerprint;
use crate::grading::class::record::{Record, Status};
use crate::grading::error::OrCannot;
use crate::grading::judge::Finding;
use crate::grading::{Result, files};

const TEMPLATES: [(&str, &str); 4] = [
    ("style.css", include_str!("templates/style.css")),
    ("page.html", include_str!("templates/page.html")),
    ("class.html", include_str!("templates/class.html")),
    ("feedback.html", include_str!("templates/feedback.html")),
];

pub(super) struct Pages<'a> {
    templates: Environment<'static>,
    out: &'a Path,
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

impl<'a> Pages<'a> {
    pub(super) fn new(out: &'a Path) -> Result<Pages<'a>> {
        let mut templates = Environment::new();
        templates.set_undefined_behavior(UndefinedBehavior::SemiStrict);
        templates
            .add_filter("mark", |mark: Option<f64>| mark.map_or("–".into(), |it| it.to_string()));
        templates.add_filter("plain", |text: &str| printable(text));
        for (name, text) in TEMPLATES {
            templates.add_template(name, text).or_cannot("read the template", Path::new(name))?;
        }
        Ok(Pages { templates, out })
    }

    pub(super) fn feedback(&self, suite: &Outline, record: &Record) -> Result<()> {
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
        self.write("feedback.html", Serde(feedback).into(), &page_of(&record.student))
    }

    pub(super) fn class(&self, header: &Header, lines: &[Line], overview: &Overview) -> Result<()> {
        let values = context! {
            title => header.suite.title.as_str(),
            run => Serde(header),
            lines => Serde(lines),
            overview => Serde(overview),
        };
        self.write("class.html", values, "index.html")
    }

    fn write(&self, template: &str, values: Value, page: &str) -> Result<()> {
        let path = self.out.join(page);
        let html = self.templates.get_template(template).and_then(|it| it.render(values));
        // The engine escapes `/` too, which is never needed, and hides paths from a search.
        files::write_whole(&path, html.or_cannot("write", &path)?.replace("&#x2f;", "/"))
    }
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
