//! Fills in the teacher's own Moodle worksheet or Canvas export, ready to be uploaded again.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::Line;
use super::sheet::{Sheet, cell, column, defused, number};
use crate::diagnostic::wording::count;
use crate::grading::suite::rounded;
use crate::grading::{Error, Result};

/// Moodle heads its columns in the teacher's language.
const MOODLE_GRADE: &[&str] =
    &["Grade", "Bewertung", "Note", "Calificación", "Valutazione", "Cijfer", "Nota", "Ocena"];
const MOODLE_GROUP: &[&str] = &["Group", "Gruppe", "Groupe", "Grupo", "Gruppo", "Groep", "Grupa"];
/// Columns by which a student who has no id of the system's may still be found.
const OTHER_IDS: &[&str] =
    &["SIS User ID", "SIS Login ID", "ID number", "Username", "Email address"];

pub(super) struct Gradebook {
    sheet: Sheet,
    system: System,
    /// The column to fill in.
    target: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum System {
    Moodle,
    Canvas,
}

impl Gradebook {
    /// `heading` is the column that the marker chose, and `title` is the suite's.
    pub(super) fn read(path: &Path, heading: Option<&str>, title: &str) -> Result<Gradebook> {
        let is_canvas =
            |header: &[String]| ["ID", "Section"].iter().all(|it| column(header, &[it]).is_some());
        let grade = |header: &[String]| {
            column(header, heading.as_ref().map_or(MOODLE_GRADE, std::slice::from_ref))
        };
        let wanted =
            "Canvas's ID and Section, or Moodle's Grade; --column names a translated Grade";
        let mut sheet =
            Sheet::read(path, wanted, |it| is_canvas(it) || (it.len() > 2 && grade(it).is_some()))?;
        let (system, target) = match grade(&sheet.header) {
            Some(target) if !is_canvas(&sheet.header) => (System::Moodle, target),
            _ => (System::Canvas, assignment(&mut sheet, heading, title)?),
        };
        Ok(Gradebook { sheet, system, target })
    }

    /// Writes a filled-in copy, and gives what the marker should know about it.
    pub(super) fn fill(self, lines: &[Line], max: f64, to: &Path) -> Result<Vec<String>> {
        let by_student: BTreeMap<&str, &Line> =
            lines.iter().map(|it| (it.student.as_str(), it)).collect();
        let owners: Vec<_> =
            self.sheet.rows.iter().map(|(_, it)| self.owner(it, lines, &by_student)).collect();
        let maxima: Vec<_> =
            self.sheet.rows.iter().map(|(_, cells)| self.maximum(cells).to_owned()).collect();
        let Gradebook { mut sheet, system, target } = self;
        let (mut warnings, mut placed, mut absent) = (BTreeSet::new(), BTreeSet::new(), 0);
        let names =
            [column(&sheet.header, &["Student", "Full name"]), column(&sheet.header, &["Group"])];
        for (((_, cells), owner), maximum) in sheet.rows.iter_mut().zip(owners).zip(maxima) {
            cells.resize(cells.len().max(sheet.header.len()), String::new());
            for &name in names.iter().flatten() {
                cells[name] = defused(&cells[name]);
            }
            let is_student = system == System::Moodle || !cell(cells, 1).is_empty();
            if is_maxima(cells) && maximum.is_empty() {
                cells[target] = max.to_string();
            }
            let Some(line) = owner else {
                absent += usize::from(is_student);
                continue;
            };
            placed.insert(&line.student);
            let Some(mut score) = line.score else { continue };
            if let Some(theirs) = number(&maximum).filter(|&it| it != max && it > 0.0 && max > 0.0)
            {
                score = rounded(score * theirs / max);
                warnings.insert(format!(
                    "the gradebook is out of {theirs}, so scores out of {max} were scaled"
                ));
            }
            let mark = if maximum.contains(',') { "," } else { "." };
            if cell(cells, target) == "EX" {
                warnings
                    .insert(format!("{} is excused in the gradebook, and stays so", line.student));
            } else {
                cells[target] = score.to_string().replace('.', mark);
            }
        }
        let unplaced = lines.iter().filter(|line| !placed.contains(&line.student));
        warnings
            .extend(unplaced.map(|line| format!("{} has no row in the gradebook", line.student)));
        if absent > 0 {
            let rows = count(absent, "row");
            warnings.insert(format!("the gradebook has {rows} with no submission, left unchanged"));
        }
        sheet.write(to).map(|()| warnings.into_iter().collect())
    }

    /// Whose submission a row is for.
    fn owner<'a>(
        &self,
        cells: &[String],
        lines: &'a [Line],
        by_student: &BTreeMap<&str, &'a Line>,
    ) -> Option<&'a Line> {
        let under =
            |headings: &[&str]| column(&self.sheet.header, headings).map(|it| cell(cells, it));
        let id = match self.system {
            System::Canvas => under(&["ID"]).unwrap_or_default(),
            // `Participant 12`, with the word translated.
            System::Moodle => {
                let identifier = under(&["Identifier"]).unwrap_or(cell(cells, 0));
                identifier.rsplit(|it: char| !it.is_ascii_digit()).next()?
            }
        };
        // Group work bears the group's name and id, and that id may be some participant's too.
        let groups =
            column(&self.sheet.header, MOODLE_GROUP).filter(|_| self.system == System::Moodle);
        let is_of = |line: &Line, cells: &[String]| {
            groups.is_some_and(|it| cell(cells, it).replace('_', " ") == line.name)
        };
        let is_group = |line: &Line| {
            groups.is_some() && self.sheet.rows.iter().any(|(_, row)| is_of(line, row))
        };
        let ids = [id].into_iter().chain(OTHER_IDS.iter().filter_map(|heading| under(&[heading])));
        let own = ids.filter_map(|id| by_student.get(id).copied()).find(|line| !is_group(line));
        own.or_else(|| groups.and_then(|_| lines.iter().find(|line| is_of(line, cells))))
    }

    /// What the system marks a row out of, as it is written there.
    fn maximum<'a>(&'a self, cells: &'a [String]) -> &'a str {
        match self.system {
            System::Moodle => {
                let named = column(&self.sheet.header, &["Maximum Grade"]);
                cell(cells, named.unwrap_or(self.target + 1))
            }
            System::Canvas => (self.sheet.rows.iter().take(3).find(|(_, cells)| is_maxima(cells)))
                .map_or("", |(_, cells)| cell(cells, self.target)),
        }
    }
}

fn is_maxima(cells: &[String]) -> bool {
    cell(cells, 0).contains("Points Possible")
}

/// Canvas's column for this coursework, headed `TITLE (ID)`. If there is none at all, one is added.
fn assignment(sheet: &mut Sheet, heading: Option<&str>, title: &str) -> Result<usize> {
    let title_of = |heading: &'_ str| {
        let (title, id) = heading.trim().strip_suffix(')')?.rsplit_once(" (")?;
        id.parse::<u64>().ok().map(|_| title.to_lowercase())
    };
    let wanted = heading.unwrap_or(title);
    let mut assignments: Vec<usize> =
        (0..sheet.header.len()).filter(|&it| title_of(&sheet.header[it]).is_some()).collect();
    if assignments.iter().any(|&it| title_of(&sheet.header[it]) == Some(wanted.to_lowercase())) {
        assignments.retain(|&it| title_of(&sheet.header[it]) == Some(wanted.to_lowercase()));
    } else if heading.is_some()
        && column(&sheet.header, &[wanted]).is_none()
        && !assignments.is_empty()
    {
        return Err(no_column(sheet, wanted, &assignments));
    }
    match (column(&sheet.header, &[wanted]), &assignments[..]) {
        (Some(only), _) | (None, &[only]) => Ok(only),
        (None, []) => {
            sheet.header.push(defused(wanted));
            Ok(sheet.header.len() - 1)
        }
        (None, _) => Err(no_column(sheet, wanted, &assignments)),
    }
}

fn no_column(sheet: &Sheet, wanted: &str, assignments: &[usize]) -> Error {
    let headings: Vec<&str> = assignments.iter().map(|&it| sheet.header[it].as_str()).collect();
    Error::new(format!(
        "{} has no single column for `{wanted}`; choose with --column from: {}",
        sheet.path.display(),
        headings.join(", ")
    ))
}
