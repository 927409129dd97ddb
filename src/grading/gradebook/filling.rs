//! Writes marks and comments into a copy of the gradebook.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::columns::{COMMENTS, is_maxima};
use super::{Gradebook, Owner};
use crate::diagnostic::wording::{brief, count};
use crate::grading::Result;
use crate::grading::files::Batch;
use crate::grading::spreadsheet::{Style, escape_formula, number};
use crate::grading::submissions::System;
use crate::grading::suite::rounded;

/// The columns whose text comes from students, and so could be a formula.
const NAMES: [&[&str]; 4] =
    [&["Student", "Full name"], &["Group"], &["First Name"], &["Last Name"]];

/// What goes into the rows of one student.
pub(crate) struct Entry<'a> {
    pub(crate) score: Option<f64>,
    pub(crate) comment: &'a str,
}

impl Gradebook {
    /// Writes a filled-in copy. `entries` are by student, and their scores are out of `max`.
    /// Returns warnings.
    pub(crate) fn fill(
        mut self,
        entries: &BTreeMap<&str, Entry>,
        max: f64,
        batch: &mut Batch,
        path: &Path,
    ) -> Result<Vec<String>> {
        let maxima = Vec::from_iter(self.rows().map(|cells| self.maximum(cells).to_owned()));
        let names = NAMES.map(|headings| self.column(headings));
        let (comments, format) = (self.column(COMMENTS), self.column(&["Feedback Format"]));
        let locks = self.column(&["Grade can be changed"]);
        let (width, mut absent, mut warnings) = (self.sheet.header.len(), 0, BTreeSet::new());
        let rows = self.sheet.rows.iter_mut().map(|(_, cells)| cells);
        for ((cells, owner), maximum) in rows.zip(&self.owners).zip(maxima) {
            cells.resize(cells.len().max(width), String::new());
            names.iter().flatten().for_each(|&name| cells[name] = escape_formula(&cells[name]));
            let Some((student, entry)) = owner.student().and_then(|it| entries.get_key_value(it))
            else {
                absent += usize::from(matches!(owner, Owner::Absent { .. }));
                if is_maxima(cells) && maximum.is_empty() {
                    cells[self.target] = max.to_string();
                }
                continue;
            };
            if let Some(score) = entry.score {
                let cell = &mut cells[self.target];
                warnings.extend(enter(student, score, max, &maximum, self.system, cell));
                if locks.is_some_and(|at| cells[at].trim().eq_ignore_ascii_case("No")) {
                    warnings.insert(format!(
                        "the grade of {student} is locked, so Moodle will ignore the new one"
                    ));
                }
            }
            // An empty cell would erase the comment that is there.
            if let Some(at) = comments.filter(|_| !entry.comment.is_empty()) {
                let old = std::mem::replace(&mut cells[at], as_html(entry.comment));
                if !old.trim().is_empty() && old != cells[at] && old != entry.comment {
                    let old = brief(&old);
                    warnings.insert(format!(
                        "the gradebook's comment for {student}, `{old}`, is replaced"
                    ));
                }
                format.iter().for_each(|&at| "SMART_TEXT".clone_into(&mut cells[at]));
            }
        }
        let placed = BTreeSet::from_iter(self.owners.iter().filter_map(Owner::student));
        let unplaced = entries.keys().filter(|student| !placed.contains(*student));
        warnings.extend(unplaced.map(|student| format!("{student} has no row in the gradebook")));
        if absent > 0 {
            let rows = count(absent, "row");
            warnings.insert(format!("the gradebook has {rows} with no submission, left unchanged"));
        }
        let style = match self.system {
            System::Canvas => Style::NoTabs,
            System::Blackboard => Style::Quoted,
            _ => Style::Plain,
        };
        self.sheet.write(batch, path, style)?;
        Ok(warnings.into_iter().collect())
    }
}

/// Writes a score out of `max` into a cell that is out of `maximum`. Returns warnings.
fn enter(
    student: &str,
    score: f64,
    max: f64,
    maximum: &str,
    system: System,
    cell: &mut String,
) -> Vec<String> {
    if cell.trim().eq_ignore_ascii_case("EX") {
        return vec![format!(
            "{student} is excused in the gradebook, so their mark is not entered"
        )];
    }
    let (mut score, mut warnings) = (score, Vec::new());
    let theirs = number(maximum).filter(|&it| it > 0.0);
    if let Some(theirs) = theirs.filter(|&it| it != max && max > 0.0) {
        score = rounded(score * theirs / max);
        warnings
            .push(format!("the gradebook is out of {theirs}, so scores out of {max} were scaled"));
    }
    match theirs.filter(|&it| score > it) {
        Some(most) if system == System::Moodle => {
            warnings.push(format!(
                "{student} has {score} with a bonus, but Moodle takes no more \
                than {most}, so {most} is written"
            ));
            score = most;
        }
        Some(most) if system == System::Brightspace => {
            warnings.push(format!(
                "{student} has {score}, which Brightspace reduces to {most} \
                unless the grade item has Can Exceed turned on"
            ));
        }
        _ => {}
    }
    // Blackboard writes `Needs Grading(99.00)` for a new attempt after a mark.
    let old = cell.trim().trim_end_matches(')').rsplit('(').next().unwrap_or_default();
    let is_unmarked = old.starts_with("Needs ") || matches!(old, "" | "In Progress" | "-");
    if !is_unmarked && number(old) != Some(score) {
        let old = brief(old);
        warnings
            .push(format!("the gradebook had {old} for {student}, which is replaced by {score}"));
    }
    let has_decimal_comma = maximum.rfind(',') > maximum.rfind('.');
    *cell = score.to_string().replace('.', if has_decimal_comma { "," } else { "." });
    warnings
}

/// Moodle and Blackboard read a comment as HTML. One that looks like a formula is put in a `<p>`.
fn as_html(comment: &str) -> String {
    let entities = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\n", "<br>")];
    let html = entities.iter().fold(comment.to_owned(), |text, (old, new)| text.replace(old, new));
    if escape_formula(&html) == html { html } else { format!("<p>{html}</p>") }
}
