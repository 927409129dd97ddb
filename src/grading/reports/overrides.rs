//! A marker's own decisions: a CSV of `student,score,reason`.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::sheet::{Sheet, cell, column, defused, number};
use crate::diagnostic::wording::{brief, nearest};
use crate::grading::Result;
use crate::grading::class::record::{Overridden, Record};
use crate::grading::suite::rounded;

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Overrides(BTreeMap<String, Decision>);

#[derive(Debug, Serialize, Deserialize)]
struct Decision {
    score: f64,
    reason: String,
}

impl Overrides {
    pub(super) fn read(path: &Path, students: &[String], max: f64) -> Result<Overrides> {
        let columns =
            |header: &[String]| ["student", "score", "reason"].map(|it| column(header, &[it]));
        let has_columns = |header: &[String]| columns(header).iter().all(Option::is_some);
        let sheet = Sheet::read(path, "the columns student, score and reason", has_columns)?;
        let columns = columns(&sheet.header).map(Option::unwrap_or_default);
        let mut overrides = Overrides::default();
        for (line, cells) in &sheet.rows {
            let refuse = |message: String| Err(sheet.error(*line, &message));
            let [written, score, reason] = columns.map(|column| cell(cells, column));
            // The name may have been copied from grades.csv, with the quote that keeps it text.
            let Some(student) = students.iter().find(|it| *it == written || defused(it) == written)
            else {
                let meant = nearest(written, students.iter().map(String::as_str));
                let hint =
                    meant.map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
                return refuse(format!("there is no student `{}`{hint}", brief(written)));
            };
            let Some(score) = number(score).filter(|score| (0.0..=max).contains(score)) else {
                return refuse(format!(
                    "the score `{}` is no number from 0 to {max}",
                    brief(score)
                ));
            };
            if cells.iter().skip(sheet.header.len()).any(|cell| !cell.trim().is_empty()) {
                return refuse(
                    "there are too many cells; put quotes around one with a comma".into(),
                );
            } else if reason.is_empty() {
                return refuse(format!("the score of `{student}` has no reason"));
            }
            let decision = Decision { score: rounded(score), reason: reason.to_owned() };
            if overrides.0.insert(student.clone(), decision).is_some() {
                return refuse(format!("`{student}` has a second score here"));
            }
        }
        Ok(overrides)
    }

    pub(super) fn apply(&self, mut record: Record) -> Record {
        if let Some(Decision { score, reason }) = self.0.get(&record.student) {
            let automatic = record.score.replace(*score);
            record.overridden = Some(Overridden { reason: reason.clone(), automatic });
        }
        record
    }

    /// Undoes [`Overrides::apply`], and keeps the decision.
    pub(crate) fn take_from(&mut self, record: &mut Record) {
        if let Some(Overridden { reason, automatic }) = record.overridden.take() {
            let score = std::mem::replace(&mut record.score, automatic).unwrap_or_default();
            self.0.insert(record.student.clone(), Decision { score, reason });
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
