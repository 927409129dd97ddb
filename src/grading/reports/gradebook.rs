//! Fills in the teacher's own Moodle worksheet or Canvas export, ready to be uploaded again.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::Line;
use super::ids::{self, Ids};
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
    pub(super) fn read(
        path: &Path,
        heading: Option<&str>,
        title: &str,
        warnings: &mut Vec<String>,
    ) -> Result<Gradebook> {
        let is_canvas =
            |header: &[String]| ["ID", "Section"].iter().all(|it| column(header, &[it]).is_some());
        let grade = |header: &[String]| {
            column(header, heading.as_ref().map_or(MOODLE_GRADE, std::slice::from_ref))
        };
        let wanted =
            "Canvas's ID and Section, or Moodle's Grade; --column names a translated Grade";
        let is_header = |it: &[String]| is_canvas(it) || (it.len() > 2 && grade(it).is_some());
        let mut sheet = Sheet::read(path, wanted, is_header, warnings)?;
        let (system, target) = match grade(&sheet.header) {
            Some(target) if !is_canvas(&sheet.header) => (System::Moodle, target),
            _ => (System::Canvas, assignment(&mut sheet, heading, title)?),
        };
        Ok(Gradebook { sheet, system, target })
    }

    /// A filled-in copy. What the marker should know about it is added to `warnings`.
    pub(super) fn fill(mut self, lines: &[Line], max: f64, warnings: &mut Vec<String>) -> Sheet {
        let (owners, mut remarks) = (self.owners(lines), BTreeSet::new());
        warnings.extend(self.damage());
        let maxima = Vec::from_iter(self.rows().map(|cells| self.maximum(cells).to_owned()));
        let names = [&["Student", "Full name"][..], &["Group"]].map(|it| self.column(it));
        let (width, mut absent) = (self.sheet.header.len(), 0);
        for (((_, cells), owner), maximum) in self.sheet.rows.iter_mut().zip(&owners).zip(maxima) {
            cells.resize(cells.len().max(width), String::new());
            names.iter().flatten().for_each(|&name| cells[name] = defused(&cells[name]));
            match owner {
                Some(owner) => {
                    remarks.extend(enter(&lines[*owner], max, &maximum, &mut cells[self.target]));
                }
                None if is_maxima(cells) && maximum.is_empty() => {
                    cells[self.target] = max.to_string();
                }
                None => {
                    absent += usize::from(self.system == System::Moodle || !cells[1].is_empty())
                }
            }
        }
        let placed = BTreeSet::from_iter(owners.into_iter().flatten());
        for (_, line) in lines.iter().enumerate().filter(|(index, _)| !placed.contains(index)) {
            remarks.insert(format!("{} has no row in the gradebook", line.student));
        }
        if absent > 0 {
            let rows = count(absent, "row");
            remarks.insert(format!("the gradebook has {rows} with no submission, left unchanged"));
        }
        warnings.extend(remarks);
        self.sheet
    }

    /// Whose submission each row is for, by its index among the lines.
    fn owners(&self, lines: &[Line]) -> Vec<Option<usize>> {
        // Group work bears the group's name and id, and that id may be some participant's too.
        let groups = self.groups(lines);
        let teams = BTreeSet::from_iter(groups.iter().flatten());
        let is_alone = |student: &usize| !teams.contains(student);
        let ids = Ids::new(lines.iter().map(|line| line.student.as_str()));
        let (own_column, other_columns) = (self.own_id_column(), self.other_id_columns());
        let by_own_id = |cells| ids.exactly(self.own_id(cell(cells, own_column))).filter(is_alone);
        let by_other_id =
            |cells| other_columns.iter().filter_map(|&it| ids.find(cell(cells, it))).find(is_alone);
        // One person's number in the system may be another's student number. So the whole sheet
        // goes by one kind of id: the kind that finds more.
        let own = Vec::from_iter(self.rows().map(by_own_id));
        let other = Vec::from_iter(self.rows().map(by_other_id));
        let found = |owners: &[Option<usize>]| owners.iter().flatten().count();
        let owners = if found(&other) > found(&own) { other } else { own };
        owners.into_iter().zip(&groups).map(|(owner, &group)| owner.or(group)).collect()
    }

    /// For each row, the submission that bears the name of its Moodle group.
    fn groups(&self, lines: &[Line]) -> Vec<Option<usize>> {
        let column = self.column(MOODLE_GROUP).filter(|_| self.system == System::Moodle);
        let by_name = BTreeMap::from_iter(lines.iter().map(|line| line.name.as_str()).zip(0..));
        let group = |cells| by_name.get(&*cell(cells, column?).replace('_', " ")).copied();
        self.rows().map(group).collect()
    }

    /// The system's own id for a student, from the cell that holds it.
    fn own_id<'a>(&self, written: &'a str) -> &'a str {
        match self.system {
            System::Canvas => written.strip_suffix(".0").unwrap_or(written),
            // `Participant 12`, with the word translated.
            System::Moodle => written.rsplit(|it: char| !it.is_ascii_digit()).next().unwrap_or(""),
        }
    }

    /// The first id that a spreadsheet has ruined. The system may refuse the file for it.
    fn damage(&self) -> Option<String> {
        let columns = [vec![self.own_id_column()], self.other_id_columns()].concat();
        self.sheet.rows.iter().find_map(|(line, cells)| {
            let damage = columns.iter().find_map(|&it| ids::damage_to(cell(cells, it)))?;
            Some(self.sheet.error(*line, &damage).to_string())
        })
    }

    fn own_id_column(&self) -> usize {
        self.column(&[if self.system == System::Canvas { "ID" } else { "Identifier" }]).unwrap_or(0)
    }

    fn other_id_columns(&self) -> Vec<usize> {
        OTHER_IDS.iter().filter_map(|heading| self.column(&[heading])).collect()
    }

    fn column(&self, headings: &[&str]) -> Option<usize> {
        column(&self.sheet.header, headings)
    }

    fn rows(&self) -> impl Iterator<Item = &[String]> {
        self.sheet.rows.iter().map(|(_, cells)| cells.as_slice())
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

/// Writes a score out of `max` into a cell that is out of `maximum`, and remarks on anything odd.
fn enter(line: &Line, max: f64, maximum: &str, cell: &mut String) -> Option<String> {
    let score = line.score?;
    if cell.trim().eq_ignore_ascii_case("EX") {
        return Some(format!("{} is excused in the gradebook, and stays so", line.student));
    }
    let theirs = number(maximum).filter(|&it| it != max && it > 0.0 && max > 0.0);
    let score = theirs.map_or(score, |theirs| rounded(score * theirs / max));
    let has_decimal_comma = maximum.rfind(',') > maximum.rfind('.');
    *cell = score.to_string().replace('.', if has_decimal_comma { "," } else { "." });
    theirs.map(|it| format!("the gradebook is out of {it}, so scores out of {max} were scaled"))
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
