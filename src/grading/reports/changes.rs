//! `changes.csv`: whose marks have changed since the last run into this folder, and why.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;

use super::reasons::{self, ChangedCase, identity};
use crate::grading::Result;
use crate::grading::files::Batch;
use crate::grading::results::{Outline, Record, Status, file};
use crate::grading::spreadsheet::{Sheet, escape_formula, mark_cell};
use crate::grading::wording::mark_or_none;

pub(super) const FILE: &str = "changes.csv";

#[derive(Serialize)]
pub(crate) struct Change {
    pub(crate) student: String,
    pub(crate) before: Option<f64>,
    pub(crate) after: Option<f64>,
    pub(crate) why: String,
}

/// A summary of the last run's results.
pub(super) struct Earlier {
    suite: Outline,
    /// Each record without its cases, and whether each case passed. `compare` removes it.
    records: BTreeMap<String, (Record, Vec<bool>)>,
    /// For each case that the suite has now, its index in the last run.
    old_indices: Vec<Option<usize>>,
    suite_changes: Vec<String>,
    changes: Vec<Change>,
}

impl Earlier {
    /// `None` on a first run, or if the last run's results are damaged.
    pub(super) fn read(out: &Path, new: &Outline) -> Option<Earlier> {
        let suite = file::read_header(out).ok()?.suite;
        let mut records = BTreeMap::new();
        let keep = |record: Record| {
            let passed = record.cases.iter().map(|case| case.finding.passed()).collect();
            let record = Record { cases: Vec::new(), log: Vec::new(), sources: None, ..record };
            records.insert(record.student.clone(), (record, passed));
            Ok(())
        };
        file::read_records(out, keep).ok()?;
        let indices = BTreeMap::from_iter(suite.cases.iter().map(identity).zip(0..));
        let old_indices = new.cases.iter().map(|it| indices.get(&identity(it)).copied()).collect();
        let suite_changes = reasons::in_suite(&suite, new);
        Some(Earlier { suite, records, old_indices, suite_changes, changes: Vec::new() })
    }

    /// The students of the last run who have not been compared.
    pub(super) fn students(&self) -> impl Iterator<Item = &String> {
        self.records.keys()
    }

    pub(super) fn compare(&mut self, suite: &Outline, new: &Record, warnings: &mut Vec<String>) {
        let student = &new.student;
        let Some((old, passed)) = self.records.remove(student) else {
            let is_absent = new.status == Status::NoSubmission;
            let why = if is_absent { "a marker gave a score" } else { "the submission is new" };
            return self.add(student, None, new.score, why);
        };
        if let (Some(before), Some(after)) = (&old.overridden, &new.overridden)
            && before.automatic != after.automatic
        {
            let [before, after, score] =
                [before.automatic, after.automatic, new.score].map(mark_or_none);
            warnings.push(format!(
                "the automatic score of {student} has moved from {before} to \
                {after}, but your `score` of {score} still applies"
            ));
        }
        let mut why = self.suite_changes.clone();
        why.extend(reasons::in_results(&old, new, &self.changed_cases(suite, &passed, new)));
        why.extend(reasons::in_decisions(&old, new));
        why.extend(why.is_empty().then(|| "the suite changed".to_owned()));
        self.add(student, old.score, new.score, &why.join("; "));
    }

    fn changed_cases<'a>(
        &self,
        suite: &'a Outline,
        passed: &[bool],
        new: &Record,
    ) -> Vec<ChangedCase<'a>> {
        let cases = suite.cases.iter().zip(&new.cases).zip(&self.old_indices);
        let changed = cases.filter_map(|((case, result), &index)| {
            let (passes_now, old_hash) = (result.finding.passed(), &self.suite.cases[index?].hash);
            // The first release stored no hash for a case.
            let was_edited = !old_hash.is_empty() && *old_hash != case.hash;
            (*passed.get(index?)? != passes_now).then_some(ChangedCase {
                name: &case.name,
                passes_now,
                was_edited,
            })
        });
        changed.collect()
    }

    fn add(&mut self, student: &str, before: Option<f64>, after: Option<f64>, why: &str) {
        if before != after {
            self.changes.push(Change { student: student.into(), before, after, why: why.into() });
        }
    }

    /// Writes the file, and returns its rows.
    pub(super) fn write(mut self, batch: &mut Batch, out: &Path) -> Result<Vec<Change>> {
        for (student, (old, _)) in std::mem::take(&mut self.records) {
            let why = match old.status {
                Status::NoSubmission => "the marker's score was dropped",
                _ => "the submission was removed",
            };
            self.add(&student, old.score, None, why);
        }
        self.changes.sort_by(|one, other| one.student.cmp(&other.student));
        let rows = self.changes.iter().map(|Change { student, before, after, why }| {
            vec![
                escape_formula(student),
                mark_cell(*before),
                mark_cell(*after),
                escape_formula(why),
            ]
        });
        Sheet::write_new(batch, &out.join(FILE), ["student", "before", "after", "why"], rows)?;
        Ok(self.changes)
    }
}
