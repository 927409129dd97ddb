//! What `passlab test --report` tells a program: JSON, JUnit XML or TAP.

use std::time::Duration;

use serde::Serialize;
use serde_json::json;

use super::{Results, Tested};
use crate::grading::execution::FailedBuild;
use crate::grading::hints::Mistake;
use crate::grading::judge::{Finding, Verdict, escape};
use crate::grading::suite::rounded;

const JSON_FORMAT: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Report {
    Json,
    Junit,
    Tap,
}

impl Report {
    pub(crate) fn render(self, suites: &[Results]) -> String {
        match self {
            Report::Json => json(suites),
            Report::Junit => junit(suites),
            Report::Tap => tap(suites),
        }
    }
}

#[derive(Serialize)]
struct JsonReport<'a> {
    format: u32,
    passed: usize,
    failed: usize,
    score: Option<f64>,
    max: Option<f64>,
    build: Option<&'a FailedBuild>,
    mistakes: Vec<&'a Mistake>,
    groups: Vec<JsonGroup<'a>>,
    cases: Vec<JsonCase<'a>>,
}

#[derive(Serialize)]
struct JsonGroup<'a> {
    name: &'a str,
    passed: usize,
    cases: usize,
    score: Option<f64>,
    max: f64,
}

#[derive(Serialize)]
struct JsonCase<'a> {
    name: &'a str,
    group: &'a str,
    file: String,
    stage: &'a str,
    #[serde(flatten)]
    finding: &'a Finding,
    #[serde(skip_serializing_if = "str::is_empty")]
    repeat: &'a str,
}

fn json(suites: &[Results]) -> String {
    let (mut groups, mut cases) = (Vec::new(), Vec::new());
    for results in suites {
        let has_score = results.score().is_some();
        groups.extend(results.groups().iter().map(|earned| JsonGroup {
            name: &earned.group.name,
            passed: earned.passed,
            cases: earned.group.cases,
            score: has_score.then(|| rounded(earned.score)),
            max: rounded(earned.group.points),
        }));
        cases.extend(results.cases.iter().map(|Tested { case, finding, repeat, .. }| JsonCase {
            name: &case.name,
            group: &results.suite.groups[case.group].name,
            file: case.program.to_string_lossy().into_owned(),
            stage: case.stage.as_str(),
            finding,
            repeat,
        }));
    }
    let scores: Option<(Vec<f64>, Vec<f64>)> = suites.iter().map(Results::score).collect();
    let passed = cases.iter().filter(|case| case.finding.passed()).count();
    let report = JsonReport {
        format: JSON_FORMAT,
        passed,
        failed: cases.len() - passed,
        score: scores.as_ref().map(|(scores, _)| rounded(scores.iter().sum())),
        max: scores.as_ref().map(|(_, most)| rounded(most.iter().sum())),
        build: suites.iter().find_map(|results| results.failed_build.as_ref()),
        mistakes: suites.iter().flat_map(|results| &results.mistakes).collect(),
        groups,
        cases,
    };
    serde_json::to_string_pretty(&report).expect("text and numbers are always valid JSON") + "\n"
}

fn junit(suites: &[Results]) -> String {
    let all: Vec<&Tested> = suites.iter().flat_map(|results| &results.cases).collect();
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml += &format!("<testsuites name=\"passlab\" {}>\n", counts(&all));
    for results in suites {
        for (index, group) in results.suite.groups.iter().enumerate().filter(|it| !it.1.manual) {
            let cases: Vec<_> = results.cases.iter().filter(|it| it.case.group == index).collect();
            let class = xml_text(&format!("{}.{}", results.suite.title(), group.name));
            xml += &format!("  <testsuite name=\"{class}\" {}>\n", counts(&cases));
            xml.extend(cases.iter().map(|tested| test_case(&class, tested, results)));
            xml += "  </testsuite>\n";
        }
    }
    xml + "</testsuites>\n"
}

fn counts(cases: &[&Tested]) -> String {
    let count = |verdict| cases.iter().filter(|it| it.finding.verdict == verdict).count();
    let (tests, errors) = (cases.len(), count(Verdict::GraderError));
    let failures = tests - errors - count(Verdict::Passed);
    let time = cases.iter().map(|it| it.time).sum::<Duration>().as_secs_f64();
    format!(
        r#"tests="{tests}" failures="{failures}" errors="{errors}" skipped="0" time="{time:.3}""#
    )
}

fn test_case(class: &str, tested: &Tested, results: &Results) -> String {
    let Tested { case, finding, time, .. } = tested;
    let (name, file) = (xml_text(&case.name), xml_text(&case.program.to_string_lossy()));
    let time = time.as_secs_f64();
    let start = format!(
        r#"    <testcase name="{name}" classname="{class}" file="{file}" time="{time:.3}""#
    );
    let tag = match finding.verdict {
        Verdict::Passed => return start + "/>\n",
        Verdict::GraderError => "error",
        _ => "failure",
    };
    let (verdict, message) = (finding.verdict, xml_text(&finding.reason));
    let body: Vec<String> = details(tested, results).lines().map(xml_text).collect();
    format!(
        "{start}>\n      <{tag} type=\"{verdict}\" message=\"{message}\">{}</{tag}>\n    \
         </testcase>\n",
        body.join("\n")
    )
}

/// XML 1.0 has no way at all to write most control characters, so they are made visible first.
fn xml_text(text: &str) -> String {
    let entities = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;")];
    entities
        .iter()
        .fold(escape(text.as_bytes()), |text, (plain, entity)| text.replace(plain, entity))
}

/// Version 13, because Perl's `prove` fails a stream that says 14.
fn tap(suites: &[Results]) -> String {
    let cases = suites.iter().flat_map(|results| results.cases.iter().map(move |it| (it, results)));
    let mut tap = format!("TAP version 13\n1..{}\n", cases.clone().count());
    for ((tested, results), number) in cases.zip(1..) {
        let name = escape(tested.case.name.as_bytes()).replace('\\', "\\\\").replace('#', "\\#");
        if tested.finding.passed() {
            tap += &format!("ok {number} - {name}\n");
            continue;
        }
        // A JSON string is a YAML string too.
        let (verdict, message) = (tested.finding.verdict, json!(tested.finding.reason));
        let details = json!(details(tested, results));
        tap += &format!("not ok {number} - {name}\n  ---\n  verdict: {verdict}\n");
        tap += &format!("  message: {message}\n  details: {details}\n  ...\n");
    }
    tap
}

fn details(tested: &Tested, results: &Results) -> String {
    match &results.failed_build {
        Some(build) => format!("{}\n{}", build.reason, build.log.join("\n")),
        None => format!("{}repeat: {}", tested.finding.render(false), tested.repeat),
    }
}
