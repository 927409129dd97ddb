//! Says in words why a mark has changed between two runs.

use std::collections::{BTreeMap, BTreeSet};

use crate::grading::results::{CaseOutline, Outline, Record};
use crate::grading::suite::Group;
use crate::grading::wording::{first_names, mark_or_none};

/// How many cases a reason names.
const MAX_NAMED: usize = 3;

/// A case that passed in one run and failed in the other.
pub(super) struct ChangedCase<'a> {
    pub(super) name: &'a str,
    pub(super) passes_now: bool,
    /// Whether its files or its rules have changed.
    pub(super) was_edited: bool,
}

/// Two runs have the same case if it has the same group and name.
pub(super) fn identity(case: &CaseOutline) -> (&str, &str) {
    (&case.group, &case.name)
}

/// The changes that affect everybody.
pub(super) fn in_suite(old: &Outline, new: &Outline) -> Vec<String> {
    let [before, after] =
        [old, new].map(|suite| BTreeSet::from_iter(suite.cases.iter().map(identity)));
    let mut reasons = Vec::new();
    for (verb, cases) in [("dropped", &before - &after), ("added", &after - &before)] {
        let names = Vec::from_iter(cases.iter().map(|(_, name)| *name));
        reasons.extend((!names.is_empty()).then(|| format!("the suite {verb} {}", named(&names))));
    }
    for group in &new.groups {
        reasons.extend(in_group(old.groups.iter().find(|it| it.name == group.name), group));
    }
    reasons
}

fn in_group(old: Option<&Group>, new: &Group) -> Option<String> {
    let name = &new.name;
    let Some(old) = old else {
        return new.manual.then(|| format!("the suite added the group {name}"));
    };
    // By default each case is worth a point. Then the added or dropped cases explain the change.
    let follows_cases = old.cases != new.cases && new.points == new.cases as f64;
    if old.points != new.points && !follows_cases {
        return Some(format!("the points of {name} went from {} to {}", old.points, new.points));
    }
    let [before, after] = [old, new].map(|it| (it.all_or_nothing, &it.needs, it.bonus));
    (before != after).then(|| format!("the group {name} is scored in another way"))
}

/// The changes in one student's submission and verdicts.
pub(super) fn in_results(old: &Record, new: &Record, cases: &[ChangedCase]) -> Vec<String> {
    let is_other_work = old.files != new.files && !old.files.is_empty() && !new.files.is_empty();
    let mut reasons = Vec::from_iter(is_other_work.then(|| "the submission changed".to_owned()));
    if old.status != new.status {
        reasons.push(format!("it was {}, and is now {}", old.status, new.status));
        return reasons;
    }
    let is_unexplained = !is_other_work && cases.iter().any(|case| !case.was_edited);
    if is_unexplained && old.fingerprint != new.fingerprint {
        reasons.push("the build, the machine or passlab changed".to_owned());
    }
    let mut kinds = BTreeMap::<_, Vec<&str>>::new();
    for case in cases {
        kinds.entry((case.was_edited, case.passes_now)).or_default().push(case.name);
    }
    for ((was_edited, passes_now), names) in kinds {
        let edited = if was_edited { " changed, and" } else { "" };
        let verb = if passes_now { "passed" } else { "failed" };
        reasons.push(format!("{}{edited} {verb} this time", named(&names)));
    }
    reasons
}

/// The changes in what the marker has decided for one student.
pub(super) fn in_decisions(old: &Record, new: &Record) -> Vec<String> {
    let mut reasons = Vec::new();
    let mut compare = |what: &str, value: &dyn Fn(&Record) -> Option<f64>| {
        let [before, after] = [old, new].map(|it| mark_or_none(value(it)));
        if value(old) != value(new) {
            reasons.push(format!("{what} went from {before} to {after}"));
        }
    };
    let decisions = old.decision.iter().chain(&new.decision);
    for name in BTreeSet::from_iter(decisions.flat_map(|it| it.marks.keys())) {
        let marks = |it: &Record| it.decision.as_ref()?.marks.get(name).copied();
        compare(&format!("the marks for {name}"), &marks);
    }
    compare("the adjustment", &|it| Some(it.sum.unwrap_or_default().adjust));
    compare("the late penalty", &|it| Some(it.sum.unwrap_or_default().penalty));
    compare("the marker's score", &|it| it.overridden.as_ref().and(it.score));
    reasons
}

fn named(cases: &[&str]) -> String {
    let noun = if cases.len() == 1 { "case" } else { "cases" };
    format!("the {noun} {}", first_names(cases, MAX_NAMED))
}
