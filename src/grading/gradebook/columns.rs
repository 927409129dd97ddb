//! Recognises which system a gradebook comes from, and finds the column to fill in.

use super::Gradebook;
use crate::grading::spreadsheet::{Sheet, cell, column, escape_formula, number};
use crate::grading::submissions::System;
use crate::grading::{Error, OrCannot, Result};

pub(super) const WANTED: &str = "the columns of a Moodle grading worksheet, or of a Canvas, \
    Blackboard or Brightspace export; if Moodle's Grade column is in another language, name it \
    with --column";

/// Moodle heads its columns in the teacher's language.
const GRADE: &[&str] =
    &["Grade", "Bewertung", "Note", "Calificación", "Valutazione", "Cijfer", "Nota", "Ocena"];
const MAXIMUM: &[&str] =
    &["Maximum grade", "Bestwertung", "Note maximale", "Calificación máxima", "Nota máxima"];
const SCALE: &[&str] = &["Scale", "Skala", "Barème", "Escala", "Scala", "Schaal"];
pub(super) const GROUP: &[&str] =
    &["Group", "Gruppe", "Groupe", "Grupo", "Gruppo", "Groep", "Grupa"];
pub(super) const STATUS: &[&str] = &["Status", "Statut", "Estado", "Stato"];
pub(super) const FULL_NAME: &[&str] = &[
    "Full name",
    "Vollständiger Name",
    "Nom complet",
    "Nombre completo",
    "Nome completo",
    "Volledige naam",
    "Name",
];
pub(super) const COMMENTS: &[&str] = &[
    "Feedback comments",
    "Feedback als Kommentar",
    "Feedback par commentaires",
    "Comentarios de retroalimentación",
    "Feedback to Learner",
];
/// How the word `Participant` begins, in Moodle's languages.
const PARTICIPANT: [&str; 12] = [
    "particip",
    "partecip",
    "teilnehm",
    "deelnem",
    "uczestni",
    "osallistu",
    "deltag",
    "deltak",
    "účastn",
    "участ",
    "参加",
    "参与",
];

pub(super) fn may_be_header(header: &[String], heading: Option<&str>) -> bool {
    by_header(header).is_some() || (header.len() > 1 && grade_column(header, heading).is_some())
}

fn by_header(header: &[String]) -> Option<System> {
    let has = |headings: &[&str]| column(header, headings).is_some();
    let has_part = |part: &str| header.iter().any(|it| it.contains(part));
    if has(&["ID"]) && has(&["Section"]) && has(&["Student", "LastName"]) {
        Some(System::Canvas)
    } else if has(&["Username"]) && has_part("[Total Pts:") {
        Some(System::Blackboard)
    } else {
        let is_brightspace = has(&["End-of-Line Indicator"]) || has_part(" Points Grade");
        (is_brightspace && has(&["OrgDefinedId", "Username"])).then_some(System::Brightspace)
    }
}

fn grade_column(header: &[String], heading: Option<&str>) -> Option<usize> {
    column(header, heading.as_ref().map_or(GRADE, std::slice::from_ref))
}

pub(super) fn system_of(sheet: &Sheet, heading: Option<&str>) -> Result<System> {
    let moodle = || identifier_column(sheet, heading.is_some()).map(|_| System::Moodle);
    let why = "it is not a gradebook that passlab knows: a Moodle grading worksheet, whose rows \
        are \
               `Participant 12` and so on, or an export from Canvas, Blackboard or Brightspace";
    by_header(&sheet.header).or_else(moodle).ok_or(why).or_cannot("fill in", &sheet.path)
}

pub(super) fn is_participant(text: &str) -> bool {
    PARTICIPANT.iter().any(|start| text.to_lowercase().starts_with(start))
}

/// Moodle's column of `Participant 12`. If the language is unknown, it is the first column,
/// provided that the marker has named the grade's column and every row has the same word before its
/// number.
pub(super) fn identifier_column(sheet: &Sheet, is_named: bool) -> Option<usize> {
    let words = |at| sheet.rows.iter().map(move |(_, cells)| word_before_number(cell(cells, at)));
    let is_known = |at: &usize| words(*at).flatten().any(is_participant);
    let first = words(0).next().flatten().filter(|it| it.len() > 4 && it.ends_with(' '));
    let is_uniform =
        is_named && sheet.header.len() > 4 && first.is_some() && words(0).all(|it| it == first);
    let headed =
        column(&sheet.header, &["Identifier"]).filter(|at| sheet.rows.is_empty() || is_known(at));
    headed.or((0..sheet.header.len().min(4)).find(is_known)).or(is_uniform.then_some(0))
}

fn word_before_number(text: &str) -> Option<&str> {
    Some(text.trim_end_matches(|it: char| it.is_ascii_digit())).filter(|word| *word != text)
}

pub(super) fn target(
    sheet: &mut Sheet,
    system: System,
    heading: Option<&str>,
    title: &str,
) -> Result<usize> {
    if system != System::Moodle {
        return assignment(sheet, system, heading, title);
    }
    let target = grade_column(&sheet.header, heading).ok_or("it has no Grade column");
    let target = target.or_cannot("fill in", &sheet.path)?;
    // In any language, the items of a scale are in the next column, one per line.
    let has_items = column(&sheet.header, &["Identifier"]).is_none()
        && sheet.rows.iter().any(|(_, cells)| cell(cells, target + 1).contains('\n'));
    if column(&sheet.header, SCALE).is_some() || has_items {
        let why = "its assignment is graded on a scale, and Moodle would ignore a number; \
                   set the assignment's grade type to Point, and download the worksheet again";
        return Err(why).or_cannot("fill in", &sheet.path);
    }
    Ok(target)
}

/// The assignment's title in a heading, if that column takes points.
fn title_of(system: System, heading: &str) -> Option<&str> {
    match system {
        System::Blackboard => {
            let (title, rest) = heading.split_once("[Total Pts:")?;
            let mut words = rest.split(']').next()?.split_whitespace();
            (number(words.next()?).is_some() && words.all(|it| it == "Score"))
                .then_some(title.trim())
        }
        System::Brightspace => Some(heading.split_once(" Points Grade")?.0.trim()),
        _ => {
            let (title, id) = heading.trim().strip_suffix(')')?.rsplit_once(" (")?;
            id.parse::<u64>().ok().map(|_| title)
        }
    }
}

/// The column for this coursework. If a Canvas export has no assignment at all, one is added.
fn assignment(
    sheet: &mut Sheet,
    system: System,
    heading: Option<&str>,
    title: &str,
) -> Result<usize> {
    let (wanted, header) = (heading.unwrap_or(title), &sheet.header);
    let all =
        Vec::from_iter((0..header.len()).filter(|&it| title_of(system, &header[it]).is_some()));
    let is_titled = |at: &usize| {
        title_of(system, &header[*at]).is_some_and(|it| it.to_lowercase() == wanted.to_lowercase())
    };
    let titled = Vec::from_iter(all.iter().copied().filter(is_titled));
    let exact = column(header, &[wanted]).filter(|at| system == System::Canvas || all.contains(at));
    // If the coursework has a column that takes no points, another column must not be used instead.
    let prefix = wanted.to_lowercase() + " ";
    let is_named_otherwise = header.iter().any(|it| it.to_lowercase().starts_with(&prefix));
    match (exact, &titled[..], &all[..]) {
        (Some(only), ..) | (_, &[only], _) => Ok(only),
        (_, [], &[only])
            if heading.is_none() && (system == System::Canvas || !is_named_otherwise) =>
        {
            Ok(only)
        }
        (_, _, []) if system == System::Canvas => {
            sheet.header.push(escape_formula(wanted));
            Ok(sheet.header.len() - 1)
        }
        (_, _, []) => Err("none of its columns takes points").or_cannot("fill in", &sheet.path),
        _ => {
            let choices = if titled.is_empty() { all } else { titled };
            Err(Error::new(format!(
                "{} has no single column for `{wanted}`; choose with --column from: {}",
                sheet.path.display(),
                Vec::from_iter(choices.iter().map(|&it| header[it].as_str())).join(", ")
            )))
        }
    }
}

impl Gradebook {
    /// The maximum mark of a row, as the system has written it.
    pub(super) fn maximum<'a>(&'a self, cells: &'a [String]) -> &'a str {
        let after = |mark: &str| {
            let rest =
                self.sheet.header[self.target].split_once(mark).map_or("", |it| it.1.trim_start());
            rest.split([' ', ']', '>']).next().unwrap_or_default()
        };
        match self.system {
            System::Blackboard => after("[Total Pts:"),
            System::Brightspace => after("MaxPoints:"),
            System::Canvas => {
                let maxima = self.rows().take(3).find(|cells| is_maxima(cells));
                maxima.map_or("", |cells| cell(cells, self.target))
            }
            _ => {
                // In a language that is not known, the maximum is still the next column.
                let next = self.is_translated().then_some(self.target + 1);
                self.column(MAXIMUM).or(next).map_or("", |at| cell(cells, at))
            }
        }
    }
}

/// Canvas's row of maxima.
pub(super) fn is_maxima(cells: &[String]) -> bool {
    cell(cells, 0).contains("Points Possible")
}
