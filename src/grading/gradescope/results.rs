//! A record as Gradescope's `results.json`.

use serde_json::{Value, json};

use crate::grading::results::{Record, Status};
use crate::grading::suite::Suite;

/// Every text is declared to be plain, or Gradescope would read some of it as HTML.
pub(super) fn render(suite: &Suite, record: &Record) -> Value {
    // With neither a score nor tests, Gradescope reports a failed autograder, and gives no zero.
    let Some(score) = record.score else { return failure() };
    let mut output = vec![record.reason.clone()];
    output.extend(record.log.iter().cloned());
    output.extend(record.mistakes.iter().map(|mistake| format!("hint: {}", mistake.sentence)));
    let causes = record.causes.iter().filter(|cause| !cause.hidden).map(|cause| &cause.detail);
    output.extend(record.plain_notes().chain(causes).map(|note| format!("note: {note}")));

    let mut tests = Vec::new();
    let is_visible = |name: &str| suite.groups.iter().any(|it| it.name == name && !it.hidden);
    for (group, earned) in suite.groups.iter().zip(&record.groups).filter(|it| !it.0.manual) {
        let is_itemised = !group.hidden && record.status == Status::Graded;
        let is_scored_whole = group.all_or_nothing || earned.lacking.is_some();
        if let Some(needed) = earned.lacking.as_ref().filter(|it| is_itemised && is_visible(it)) {
            output.push(format!("{} counts only once a case of {needed} passes", group.name));
        }
        if !is_itemised || is_scored_whole {
            let visibility = if group.hidden { "after_published" } else { "visible" };
            let (name, score, max) =
                (&group.name, earned.score, if group.bonus { 0.0 } else { earned.max });
            tests.push(
                json!({ "name": name, "score": score, "max_score": max, "visibility": visibility }),
            );
        }
        for case in record.cases.iter().filter(|case| is_itemised && case.group == group.name) {
            let (finding, share) = (&case.finding, group.points / group.cases as f64);
            let mut test = json!({
                "name": format!("{}: {}", group.name, case.name),
                "status": if finding.passed() { "passed" } else { "failed" },
                "visibility": "visible",
            });
            if !is_scored_whole {
                test["score"] = json!(if finding.passed() { share } else { 0.0 });
                test["max_score"] = json!(if group.bonus { 0.0 } else { share });
            }
            if !finding.passed() {
                test["output"] = json!(format!("{}: {}", finding.verdict, finding.render(false)));
            }
            tests.push(test);
        }
    }
    json!({
        "score": score,
        "output": output.join("\n").trim(),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "stdout_visibility": "hidden",
        "extra_data": { "isolation": record.isolation },
        "tests": tests,
    })
}

pub(super) fn failure() -> Value {
    json!({
        "output": "The autograder could not do its work. This is not your fault. Please tell the \
            staff.",
        "output_format": "text",
        "stdout_visibility": "hidden",
    })
}
