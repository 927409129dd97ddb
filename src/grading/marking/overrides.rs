//! Reads the overrides file: a CSV with a row of the marker's own decisions for each student.

use std::collections::BTreeMap;
use std::path::Path;

use super::columns::{self, Column};
use super::{Decisions, cells};
use crate::diagnostic::wording::brief;
use crate::grading::gradebook::Owner;
use crate::grading::results::{Decision, Outline, Record};
use crate::grading::spreadsheet::ids::{self, Ids};
use crate::grading::spreadsheet::{Sheet, cell, column};
use crate::grading::{Error, Result};

/// Everybody that a row may name.
pub(super) struct People<'a> {
    /// Each id, with the student whose it is, and their name if they have no submission.
    all: Vec<(&'a str, &'a str, Option<&'a str>)>,
    ids: Ids<'a>,
}

impl<'a> People<'a> {
    /// `rows` are the gradebook's. Without one, those whom an `earlier` run found in it are known too.
    pub(super) fn new(
        class: &'a [Record],
        rows: &'a [Owner],
        earlier: &'a Decisions,
    ) -> People<'a> {
        let mut all = BTreeMap::new();
        for (student, decision) in earlier.iter().filter(|_| rows.is_empty()) {
            all.extend(
                decision
                    .absent
                    .as_deref()
                    .map(|name| (student.as_str(), Some((student.as_str(), Some(name))))),
            );
        }
        for row in rows {
            let Owner::Absent { ids, name } = row else { continue };
            let person = ids.first().map(|first| (first.as_str(), Some(name.as_str())));
            // An id that two rows have names neither.
            ids.iter().for_each(|id| {
                _ = all
                    .entry(id)
                    .and_modify(|it| *it = it.filter(|_| *it == person))
                    .or_insert(person)
            });
        }
        all.extend(class.iter().map(|it| (it.student.as_str(), Some((it.student.as_str(), None)))));
        let all = Vec::from_iter(
            all.into_iter()
                .filter_map(|(id, person)| person.map(|(student, name)| (id, student, name))),
        );
        People { ids: Ids::new(all.iter().map(|it| it.0)), all }
    }

    /// No other id is ever suggested, for a near one is another student's.
    fn find(&self, written: &str) -> Result<(&'a str, Option<&'a str>), String> {
        let found = self.ids.find(written).filter(|_| !written.is_empty());
        found.map(|at| (self.all[at].1, self.all[at].2)).ok_or_else(|| match written {
            "" => "this row names no student".to_owned(),
            _ => ids::damage_to(written).unwrap_or(format!(
                "there is no student `{}`; the ids are in the first column of grades.csv, and one who has no submission needs --gradebook",
                brief(written)
            )),
        })
    }
}

pub(super) fn read(
    path: &Path,
    suite: &Outline,
    people: &People,
    warnings: &mut Vec<String>,
) -> Result<Decisions> {
    let is_header = |header: &[String]| header.len() > 1 && column(header, &["student"]).is_some();
    let sheet = Sheet::read(
        path,
        "the column student, and others such as score, adjust or comment",
        is_header,
        warnings,
    )?;
    let columns = columns::find(&sheet, suite, warnings)?;
    let (mut decisions, mut lines) = (Decisions::new(), BTreeMap::new());
    for (line, cells) in &sheet.rows {
        let refusal = |message: String| sheet.error(*line, &message);
        let (student, absent) =
            people.find(cell(cells, columns[&Column::Student])).map_err(refusal)?;
        if has_split_cell(&sheet, &columns, cells) {
            return Err(refusal(
                "there are too many cells; put quotes around one with a comma".to_owned(),
            ));
        }
        let decision = decision(suite, &columns, cells).map_err(refusal)?;
        let changes_sum =
            decision.adjust.is_some() || !decision.marks.is_empty() || decision.days_late.is_some();
        if let Some(first) = lines.insert(student, line) {
            return Err(refusal(format!(
                "`{student}` has a second row here; the first is on line {first}"
            )));
        } else if decision.score.is_some()
            && columns.contains_key(&Column::Reason)
            && decision.reason.is_empty()
            && decision.comment.is_empty()
        {
            return Err(refusal(format!("the score of `{student}` has no reason")));
        } else if absent.is_some() && decision.score.is_none() && changes_sum {
            return Err(refusal(format!(
                "`{student}` has no submission to add marks to; give the whole mark as `score`"
            )));
        } else if decision.score.is_some() && decision.adjust.is_some() {
            warnings.push(refusal(format!("the `score` of `{student}` is the final mark, so their `adjust` changes nothing")).to_string());
        }
        if decision != Decision::default() {
            decisions.insert(
                student.to_owned(),
                Decision { absent: absent.map(str::to_owned), ..decision },
            );
        }
    }
    Ok(decisions)
}

fn decision(
    suite: &Outline,
    columns: &BTreeMap<Column, usize>,
    cells: &[String],
) -> Result<Decision, String> {
    let mut decision = Decision::default();
    for (column, text) in
        columns.iter().map(|(column, &at)| (column, cell(cells, at))).filter(|it| !it.1.is_empty())
    {
        match column {
            Column::Student => {}
            Column::Score => decision.score = Some(cells::score(text, suite.highest())?),
            Column::Adjust => decision.adjust = Some(cells::adjustment(text, suite.highest())?),
            Column::DaysLate => decision.days_late = Some(cells::days(text)?),
            Column::Comment => text.clone_into(&mut decision.comment),
            Column::Reason => text.clone_into(&mut decision.reason),
            Column::Note => text.clone_into(&mut decision.note),
            Column::Marks(index) => {
                let group = &suite.groups[*index];
                let marks =
                    cells::marks(&format!("for `{}`, the mark", group.name), text, group.points)?;
                decision.marks.insert(group.name.clone(), marks);
            }
        }
    }
    Ok(decision)
}

/// `7,5` has become two cells if the row is too long, or if a bare number stands where words should.
fn has_split_cell(sheet: &Sheet, columns: &BTreeMap<Column, usize>, cells: &[String]) -> bool {
    let is_number =
        |at: usize| cell(cells, at).trim_start_matches(['-', '+']).parse::<u32>().is_ok();
    let follows_number = |at: usize| {
        let numbers = columns.iter().filter(|(column, _)| {
            matches!(column, Column::Score | Column::Adjust | Column::Marks(_))
        });
        numbers.into_iter().any(|(_, &before)| before + 1 == at && is_number(before))
    };
    let mut texts = [Column::Comment, Column::Reason, Column::Note]
        .into_iter()
        .filter_map(|it| columns.get(&it));
    cells.len() > sheet.header.len()
        || (sheet.has_commas() && texts.any(|&at| is_number(at) && follows_number(at)))
}

/// The suite may have changed since an earlier run took these in. Gives warnings.
pub(super) fn check_against(decisions: &Decisions, suite: &Outline) -> Result<Vec<String>> {
    let mut warnings = Vec::new();
    let refuse = |what: String| {
        Err(Error::new(format!(
            "an earlier override gives {what}\nGive the scores again, with --overrides."
        )))
    };
    for (student, decision) in decisions {
        if let Some(score) = decision.score.filter(|&it| it > suite.highest()) {
            return refuse(format!(
                "`{student}` {score}, but the suite is now out of {}",
                suite.highest()
            ));
        }
        for (name, marks) in &decision.marks {
            match suite.groups.iter().find(|group| group.manual && group.name == *name) {
                None => warnings.push(format!(
                    "there is no manual group `{name}` now, so its marks count for nothing"
                )),
                Some(group) if *marks > group.points => {
                    return refuse(format!(
                        "`{student}` {marks} for `{name}`, but that is now out of {}",
                        group.points
                    ));
                }
                Some(_) => {}
            }
        }
        if decision.days_late.is_some_and(|days| days > 0) && suite.late.is_none() {
            warnings.push("`days-late` costs nothing, for suite.toml has no `[late]`".to_owned());
        }
    }
    warnings.sort();
    warnings.dedup();
    Ok(warnings)
}

/// A warning for each student who had a decision that the new file lacks.
pub(super) fn dropped(earlier: &Decisions, decisions: &Decisions) -> Vec<String> {
    let none = Decision::default();
    let warnings = earlier.iter().filter_map(|(student, old)| {
        let new = decisions.get(student).unwrap_or(&none);
        let mut lost = Vec::from_iter(
            old.score.filter(|_| new.score.is_none()).map(|it| format!("the score {it}")),
        );
        lost.extend(
            old.adjust.filter(|_| new.adjust.is_none()).map(|it| format!("the adjustment {it}")),
        );
        lost.extend(
            old.days_late.filter(|_| new.days_late.is_none()).map(|it| format!("days-late {it}")),
        );
        lost.extend(
            old.marks
                .iter()
                .filter(|it| !new.marks.contains_key(it.0))
                .map(|(name, it)| format!("{it} for {name}")),
        );
        for (what, old, new) in
            [("the comment", &old.comment, &new.comment), ("the note", &old.note, &new.note)]
        {
            lost.extend((!old.is_empty() && new.is_empty()).then(|| what.to_owned()));
        }
        (!lost.is_empty()).then(|| {
            format!("the new overrides drop an earlier decision for {student}: {}", lost.join(", "))
        })
    });
    warnings.collect()
}
