//! A marker's own decisions: a CSV of `student,score,reason`.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::ids::{self, Ids};
use super::sheet::{Sheet, cell, column, number};
use crate::diagnostic::wording::{brief, nearest};
use crate::grading::class::record::{Overridden, Record};
use crate::grading::suite::rounded;
use crate::grading::{Error, Result};

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Overrides(BTreeMap<String, Decision>);

#[derive(Debug, Serialize, Deserialize)]
struct Decision {
    score: f64,
    reason: String,
}

impl Overrides {
    pub(super) fn read(
        path: &Path,
        students: &[String],
        max: f64,
        warnings: &mut Vec<String>,
    ) -> Result<Overrides> {
        let columns =
            |header: &[String]| ["student", "score", "reason"].map(|it| column(header, &[it]));
        let has_columns = |header: &[String]| columns(header).iter().all(Option::is_some);
        let wanted = "the columns student, score and reason";
        let sheet = Sheet::read(path, wanted, has_columns, warnings)?;
        let columns = columns(&sheet.header).map(Option::unwrap_or_default);
        let (ids, mut overrides) = (Ids::new(students.iter().map(String::as_str)), BTreeMap::new());
        for (line, cells) in &sheet.rows {
            let refusal = |message: String| sheet.error(*line, &message);
            let [written, score, reason] = columns.map(|column| cell(cells, column));
            let found = ids.find(written).ok_or_else(|| refusal(stranger(written, students)))?;
            let (student, score) = (&students[found], read_score(score, max).map_err(refusal)?);
            // `7,5` has become two cells if the next one is a bare number.
            let is_split = sheet.has_commas()
                && cell(cells, columns[1] + 1) == reason
                && reason.parse::<u32>().is_ok();
            let decision = Decision { score, reason: reason.to_owned() };
            if cells.len() > sheet.header.len() || is_split {
                let advice = "there are too many cells; put quotes around one with a comma";
                return Err(refusal(advice.to_owned()));
            } else if reason.is_empty() {
                return Err(refusal(format!("the score of `{student}` has no reason")));
            } else if overrides.insert(student.clone(), decision).is_some() {
                return Err(refusal(format!("`{student}` has a second score here")));
            }
        }
        Ok(Overrides(overrides))
    }

    /// The suite may have lost points since an earlier run took these in.
    pub(super) fn refuse_above(&self, max: f64) -> Result<()> {
        match self.0.iter().find(|(_, decision)| decision.score > max) {
            None => Ok(()),
            Some((student, Decision { score, .. })) => Err(Error::new(format!(
                "an earlier override gives `{student}` {score}, but the suite is now out of {max}\n\
                 Give the scores again, with --overrides."
            ))),
        }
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

fn stranger(written: &str, students: &[String]) -> String {
    ids::damage_to(written).unwrap_or_else(|| {
        let meant = nearest(written, students.iter().map(String::as_str));
        let hint = meant.map(|meant| format!("; did you mean `{meant}`?")).unwrap_or_default();
        format!("there is no student `{}`{hint}", brief(written))
    })
}

fn read_score(text: &str, max: f64) -> Result<f64, String> {
    let score = number(text).filter(|score| (0.0..=max).contains(score));
    let score = score.ok_or(format!("the score `{}` is no number from 0 to {max}", brief(text)))?;
    let may_be_thousands = text.split_once([',', '.']).is_some_and(|(_, after)| after.len() == 3);
    if may_be_thousands && score >= 1.0 && score * 1000.0 <= max {
        return Err(format!(
            "`{text}` could be {score} or {}; write that",
            rounded(score * 1000.0)
        ));
    }
    Ok(rounded(score))
}
