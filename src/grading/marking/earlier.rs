//! Checks the decisions of an earlier run against today's suite and today's overrides file.

use super::Decisions;
use crate::grading::results::{Decision, Outline};
use crate::grading::{Error, Result};

/// Refuses marks that no longer fit the suite. Returns warnings.
pub(super) fn check_against(decisions: &Decisions, suite: &Outline) -> Result<Vec<String>> {
    let (mut warnings, highest) = (Vec::new(), suite.highest());
    let refuse = |what: String| {
        let advice = "Give the scores again, with --overrides.";
        Err(Error::new(format!("an earlier override gives {what}\n{advice}")))
    };
    for (student, decision) in decisions {
        if let Some(score) = decision.score.filter(|&it| it > highest) {
            return refuse(format!("`{student}` {score}, but the suite is now out of {highest}"));
        }
        for (name, &marks) in &decision.marks {
            let group = suite.groups.iter().find(|group| group.manual && group.name == *name);
            match group.map(|it| it.points) {
                None => warnings.push(format!(
                    "there is no manual group `{name}` now, so its marks are ignored"
                )),
                Some(most) if marks > most => {
                    return refuse(format!(
                        "`{student}` {marks} for `{name}`, but that is now out of {most}"
                    ));
                }
                Some(_) => {}
            }
        }
        if decision.days_late.is_some_and(|days| days > 0) && suite.late.is_none() {
            warnings
                .push("`days-late` has no effect, because suite.toml has no `[late]`".to_owned());
        }
    }
    warnings.sort();
    warnings.dedup();
    Ok(warnings)
}

/// A warning for each student who had a decision that the new file does not have.
pub(super) fn dropped(earlier: &Decisions, decisions: &Decisions) -> Vec<String> {
    let warnings = earlier.iter().filter_map(|(student, old)| {
        let lost = lost(old, decisions.get(student).unwrap_or(&Decision::default())).join(", ");
        (!lost.is_empty())
            .then(|| format!("the new overrides drop an earlier decision for {student}: {lost}"))
    });
    warnings.collect()
}

fn lost(old: &Decision, new: &Decision) -> Vec<String> {
    let values = [
        old.score.filter(|_| new.score.is_none()).map(|it| format!("the score {it}")),
        old.adjust.filter(|_| new.adjust.is_none()).map(|it| format!("the adjustment {it}")),
        old.days_late.filter(|_| new.days_late.is_none()).map(|it| format!("days-late {it}")),
    ];
    let mut lost = Vec::from_iter(values.into_iter().flatten());
    let groups = old.marks.iter().filter(|(name, _)| !new.marks.contains_key(*name));
    lost.extend(groups.map(|(name, marks)| format!("{marks} for {name}")));
    let texts = [("the comment", &old.comment, &new.comment), ("the note", &old.note, &new.note)];
    for (what, old, new) in texts {
        lost.extend((!old.is_empty() && new.is_empty()).then(|| what.to_owned()));
    }
    lost
}
