//! Reads the overrides file: a CSV with a row of the marker's own decisions for each student.

use std::collections::BTreeMap;
use std::path::Path;

use super::columns::{self, Column};
use super::people::{People, Person};
use super::{Decisions, cells};
use crate::grading::Result;
use crate::grading::results::{Decision, Outline};
use crate::grading::spreadsheet::{Sheet, cell, column};

pub(super) fn read(
    path: &Path,
    suite: &Outline,
    people: &People,
    warnings: &mut Vec<String>,
) -> Result<Decisions> {
    let is_header = |header: &[String]| header.len() > 1 && column(header, &["student"]).is_some();
    let wanted = "the column student, and others such as score, adjust or comment";
    let sheet = Sheet::read(path, wanted, is_header, warnings)?;
    let columns = columns::find(&sheet, suite, warnings)?;
    let (mut decisions, mut lines) = (Decisions::new(), BTreeMap::new());
    for (line, cells) in &sheet.rows {
        let error = |message: String| sheet.error(*line, &message);
        let person = people.find(cell(cells, columns[&Column::Student])).map_err(error)?;
        let Person { student, absent } = person;
        if has_split_cell(&sheet, &columns, cells) {
            let message = "there are too many cells; put quotes around a cell that has a comma";
            return Err(error(message.to_owned()));
        }
        let decision = decision(suite, &columns, cells).map_err(error)?;
        if let Some(first) = lines.insert(student, line) {
            let message =
                format!("`{student}` has a second row here; the first is on line {first}");
            return Err(error(message));
        }
        check(&decision, person, columns.contains_key(&Column::Reason)).map_err(error)?;
        if decision.score.is_some() && decision.adjust.is_some() {
            let message = format!(
                "the `score` of `{student}` is the final mark, so their `adjust` changes nothing"
            );
            warnings.push(error(message).to_string());
        }
        if decision != Decision::default() {
            let absent = absent.map(str::to_owned);
            decisions.insert(student.to_owned(), Decision { absent, ..decision });
        }
    }
    Ok(decisions)
}

fn check(decision: &Decision, person: Person, has_reasons: bool) -> Result<(), String> {
    let Decision { score, adjust, marks, days_late, reason, comment, .. } = decision;
    let changes_sum = adjust.is_some() || !marks.is_empty() || days_late.is_some();
    let Person { student, absent } = person;
    if score.is_some() && has_reasons && reason.is_empty() && comment.is_empty() {
        Err(format!("the score of `{student}` has no reason"))
    } else if score.is_none() && absent.is_some() && changes_sum {
        Err(format!(
            "`{student}` has no submission to add marks to; give the whole mark as `score`"
        ))
    } else {
        Ok(())
    }
}

fn decision(
    suite: &Outline,
    columns: &BTreeMap<Column, usize>,
    cells: &[String],
) -> Result<Decision, String> {
    let mut decision = Decision::default();
    for (column, &at) in columns {
        let text = cell(cells, at);
        match column {
            _ if text.is_empty() => {}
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

/// Whether a decimal comma has split `7,5` into two cells. Then the row is too long, or a text
/// column has a bare number, right after another number.
fn has_split_cell(sheet: &Sheet, columns: &BTreeMap<Column, usize>, cells: &[String]) -> bool {
    use Column::{Adjust, Comment, Marks, Note, Reason, Score};
    let is_number = |at| cell(cells, at).trim_start_matches(['-', '+']).parse::<u32>().is_ok();
    let is_text = |at| [Comment, Reason, Note].iter().any(|it| columns.get(it) == Some(&at));
    let mut numbers = columns.iter().filter(|it| matches!(it.0, Score | Adjust | Marks(_)));
    let is_split = |at| is_number(at) && is_text(at + 1) && is_number(at + 1);
    cells.len() > sheet.header.len() || (sheet.has_commas() && numbers.any(|(_, &at)| is_split(at)))
}
