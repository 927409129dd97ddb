//! `changes.csv`: whose marks have moved since the last run into this folder, and why.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde::Serialize;

use crate::diagnostic::wording::count;
use crate::grading::Result;
use crate::grading::files::Batch;
use crate::grading::results::{CaseOutline, Header, Outline, Record, Status, file};
use crate::grading::spreadsheet::{Sheet, Style, defused};

pub(super) const FILE: &str = "changes.csv";
/// How many cases a reason names.
const MOST_NAMED: usize = 3;

#[derive(Serialize)]
pub(crate) struct Change {
    pub(crate) student: String,
    pub(crate) before: Option<f64>,
    pub(crate) after: Option<f64>,
    pub(crate) why: String,
}

/// The last run's results, in brief.
pub(super) struct Earlier {
    suite: Outline,
    /// Each record without its cases, and whether each of those passed. One goes once it is compared.
    records: BTreeMap<String, (Record, Vec<bool>)>,
    /// For each case that the suite has now, its index in the last run.
    places: Vec<Option<usize>>,
    /// How the suite has changed for everybody.
    suite_changes: Vec<String>,
    changes: Vec<Change>,
}

impl Earlier {
    /// `None` on a first run, or if the last one's results are damaged.
    pub(super) fn read(out: &Path, header: &Header) -> Option<Earlier> {
        let suite = file::read_header(out).ok()?.suite;
        let mut records = BTreeMap::new();
        let keep = |record: Record| {
            let passed = record.cases.iter().map(|case| case.finding.passed()).collect();
            records.insert(
                record.student.clone(),
                (Record { cases: Vec::new(), log: Vec::new(), sources: None, ..record }, passed),
            );
            Ok(())
        };
        file::read_records(out, keep).ok()?;
        let indices = BTreeMap::from_iter(suite.cases.iter().map(identity).zip(0..));
        let places =
            header.suite.cases.iter().map(|case| indices.get(&identity(case)).copied()).collect();
        Some(Earlier {
            suite_changes: suite_changes(&suite, &header.suite),
            suite,
            records,
            places,
            changes: Vec::new(),
        })
    }

    /// Those of the last run who have not been compared.
    pub(super) fn students(&self) -> impl Iterator<Item = &String> {
        self.records.keys()
    }

    pub(super) fn compare(&mut self, suite: &Outline, record: &Record, warnings: &mut Vec<String>) {
        let earlier = self.records.remove(&record.student);
        let (student, before, after) =
            (record.student.clone(), earlier.as_ref().and_then(|it| it.0.score), record.score);
        let Some((old, passed)) = earlier else {
            let why = if record.status == Status::NoSubmission {
                "a marker gave a score"
            } else {
                "the submission is new"
            };
            return self.changes.extend(after.map(|_| Change {
                student,
                before,
                after,
                why: why.to_owned(),
            }));
        };
        if let (Some(old), Some(new)) = (&old.overridden, &record.overridden)
            && old.automatic != new.automatic
        {
            let [old, new, score] = [old.automatic, new.automatic, after]
                .map(|it| it.map_or("none".to_owned(), |it| it.to_string()));
            warnings.push(format!("the automatic score of {student} has moved from {old} to {new}, but your `score` of {score} stands"));
        }
        if before != after {
            let mut reasons = self.automatic_reasons(suite, &old, &passed, record);
            reasons.extend(markers_reasons(&old, record));
            let why = if reasons.is_empty() {
                "the suite changed".to_owned()
            } else {
                reasons.join("; ")
            };
            self.changes.push(Change { student, before, after, why });
        }
    }

    fn automatic_reasons(
        &self,
        suite: &Outline,
        old: &Record,
        passed: &[bool],
        new: &Record,
    ) -> Vec<String> {
        let mut reasons = self.suite_changes.clone();
        let is_other_work =
            old.files != new.files && !old.files.is_empty() && !new.files.is_empty();
        reasons.extend(is_other_work.then(|| "the submission changed".to_owned()));
        if old.status != new.status {
            reasons.push(format!("it was {}, and is now {}", old.status, new.status));
            return reasons;
        }
        let mut moved = BTreeMap::<_, Vec<&str>>::new();
        for ((case, result), place) in suite.cases.iter().zip(&new.cases).zip(&self.places) {
            if let Some(place) =
                place.filter(|&it| passed.get(it).is_some_and(|&it| it != result.finding.passed()))
            {
                let old_hash = &self.suite.cases[place].hash;
                moved
                    .entry((
                        !old_hash.is_empty() && *old_hash != case.hash,
                        result.finding.passed(),
                    ))
                    .or_default()
                    .push(&case.name);
            }
        }
        let is_unexplained = moved.keys().any(|(has_changed, _)| !has_changed) && !is_other_work;
        if is_unexplained && old.fingerprint != new.fingerprint {
            reasons.push("the build, the machine or passlab changed".to_owned());
        }
        reasons.extend(moved.iter().map(|((has_changed, passes), names)| {
            let (changed, verb) = (
                if *has_changed { " changed, and" } else { "" },
                if *passes { "passed" } else { "failed" },
            );
            format!("{}{changed} {verb} this time", named(names))
        }));
        reasons
    }

    /// Writes the file, and gives its rows.
    pub(super) fn write(mut self, batch: &mut Batch, out: &Path) -> Result<Vec<Change>> {
        for (student, (old, _)) in
            self.records.into_iter().filter(|(_, (old, _))| old.score.is_some())
        {
            let why = if old.status == Status::NoSubmission {
                "the marker's score was dropped"
            } else {
                "the submission has gone"
            };
            self.changes.push(Change {
                student,
                before: old.score,
                after: None,
                why: why.to_owned(),
            });
        }
        self.changes.sort_by(|one, other| one.student.cmp(&other.student));
        let mark = |score: Option<f64>| score.map(|it| it.to_string()).unwrap_or_default();
        let rows = self.changes.iter().map(|it| {
            vec![defused(&it.student), mark(it.before), mark(it.after), defused(&it.why)]
        });
        Sheet::new(["student", "before", "after", "why"].map(String::from).into(), rows).write(
            batch,
            &out.join(FILE),
            Style::Plain,
        )?;
        Ok(self.changes)
    }
}

fn identity(case: &CaseOutline) -> (&str, &str) {
    (&case.group, &case.name)
}

fn suite_changes(old: &Outline, new: &Outline) -> Vec<String> {
    let [before, after] =
        [old, new].map(|suite| BTreeSet::from_iter(suite.cases.iter().map(identity)));
    let mut changes = Vec::new();
    for (verb, cases) in
        [("dropped", before.difference(&after)), ("added", after.difference(&before))]
    {
        let names = Vec::from_iter(cases.map(|(_, name)| *name));
        changes.extend((!names.is_empty()).then(|| format!("the suite {verb} {}", named(&names))));
    }
    for group in &new.groups {
        let name = &group.name;
        match old.groups.iter().find(|it| it.name == *name) {
            None if group.manual => changes.push(format!("the suite added the group {name}")),
            // By default a group is worth a point a case, which the lines above explain.
            Some(old)
                if old.points != group.points
                    && (old.cases == group.cases || group.points != group.cases as f64) =>
            {
                changes.push(format!(
                    "the points of {name} went from {} to {}",
                    old.points, group.points
                ));
            }
            Some(old)
                if (old.all_or_nothing, &old.needs, old.bonus)
                    != (group.all_or_nothing, &group.needs, group.bonus) =>
            {
                changes.push(format!("the group {name} is scored in another way"));
            }
            _ => {}
        }
    }
    changes
}

fn markers_reasons(old: &Record, new: &Record) -> Vec<String> {
    let mut reasons = Vec::new();
    let mut compare = |what: &str, old: Option<f64>, new: Option<f64>| {
        let [before, after] =
            [old, new].map(|it| it.map_or("none".to_owned(), |it| it.to_string()));
        reasons.extend((old != new).then(|| format!("{what} went from {before} to {after}")));
    };
    let [before, after] = [old, new]
        .map(|it| (it.decision.clone().unwrap_or_default().marks, it.sum.unwrap_or_default()));
    for name in BTreeSet::from_iter(before.0.keys().chain(after.0.keys())) {
        compare(
            &format!("the marks for {name}"),
            before.0.get(name).copied(),
            after.0.get(name).copied(),
        );
    }
    compare("the adjustment", Some(before.1.adjust), Some(after.1.adjust));
    compare("the late penalty", Some(before.1.penalty), Some(after.1.penalty));
    let [before, after] = [old, new].map(|it| it.overridden.as_ref().and(it.score));
    compare("the marker's score", before, after);
    reasons
}

fn named(cases: &[&str]) -> String {
    let (named, others) = cases.split_at(cases.len().min(MOST_NAMED));
    let others = if others.is_empty() {
        String::new()
    } else {
        format!(" and {}", count(others.len(), "other"))
    };
    format!("the case{} {}{others}", if cases.len() == 1 { "" } else { "s" }, named.join(", "))
}
