//! The columns of the overrides file, and those of `grades.csv`, which a marker may have copied.

use std::collections::BTreeMap;

use crate::diagnostic::wording::{brief, nearest};
use crate::grading::results::Outline;
use crate::grading::spreadsheet::{Sheet, cell, column, escape_formula};
use crate::grading::{Error, Result};

/// The first columns of `grades.csv`. The last one comes after the groups, and only if a marker has
/// decided a score.
pub(crate) const MAIN_COLUMNS: [&str; 7] =
    ["student", "name", "score", "max", "status", "late", "override"];
pub(crate) const SUM_COLUMNS: [&str; 4] = ["groups", "adjust", "days-late", "penalty"];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Column {
    Student,
    Score,
    Adjust,
    DaysLate,
    Comment,
    Reason,
    Note,
    /// The manual group with this index.
    Marks(usize),
}

const FIXED: [(&str, Column); 7] = [
    ("student", Column::Student),
    ("score", Column::Score),
    ("adjust", Column::Adjust),
    ("days-late", Column::DaysLate),
    ("comment", Column::Comment),
    ("reason", Column::Reason),
    ("note", Column::Note),
];

/// A group's column must not be taken for one of the fixed ones.
pub(crate) fn group_heading(group: &str, is_manual: bool) -> String {
    let own = FIXED.iter().map(|(name, _)| name).filter(|_| is_manual);
    let mut taken = MAIN_COLUMNS.iter().chain(own);
    match taken.any(|column| column.eq_ignore_ascii_case(group.trim())) {
        true => format!("{group} (group)"),
        false => escape_formula(group),
    }
}

/// Where each known column is.
pub(super) fn find(
    sheet: &Sheet,
    suite: &Outline,
    warnings: &mut Vec<String>,
) -> Result<BTreeMap<Column, usize>> {
    let mut known = Vec::from_iter(FIXED.map(|(name, column)| (name.to_owned(), column)));
    let mut of_grades = Vec::from_iter(MAIN_COLUMNS.into_iter().chain(SUM_COLUMNS).map(plain));
    for (index, group) in suite.groups.iter().enumerate() {
        let heading = group_heading(&group.name, group.manual);
        of_grades.push(plain(&heading));
        known.extend(group.manual.then_some((heading, Column::Marks(index))));
    }
    let names = Vec::from_iter(known.iter().map(|(name, _)| name.as_str()));

    let (mut found, mut ignored, path) = (BTreeMap::new(), Vec::new(), sheet.path.display());
    for (at, heading) in sheet.header.iter().map(|it| it.trim()).enumerate() {
        let exact = known.iter().find(|(name, _)| name == heading);
        let similar = known.iter().find(|(name, _)| plain(name) == plain(heading));
        let has_cells = || sheet.rows.iter().any(|(_, cells)| !cell(cells, at).is_empty());
        if let Some((name, column)) = exact.or(similar) {
            if found.insert(column.clone(), at).is_some() {
                return Err(Error::new(format!("{path} has two columns named `{name}`")));
            }
        } else if of_grades.contains(&plain(heading)) {
            ignored.push(heading);
        } else if !heading.is_empty() || has_cells() {
            let message = format!("{path} has {}", unknown(heading, &names));
            if !is_of_first_release(sheet) {
                let names = names.join(", ");
                return Err(Error::new(format!("{message}\nThe columns are {names}.")));
            }
            warnings.push(format!("{message}. It is ignored"));
        }
    }
    if !ignored.is_empty() {
        let mut warning =
            format!("{path} has columns of grades.csv, which are ignored: {}", ignored.join(", "));
        if found.contains_key(&Column::Score) && column(&sheet.header, &["max"]).is_some() {
            warning += ". Each `score` in it is a final mark, which no rerun changes";
        }
        warnings.push(warning);
    }
    Ok(found)
}

fn unknown(heading: &str, known: &[&str]) -> String {
    let (shown, names) = (brief(heading), known.iter().copied());
    let distance = |name: &&str| strsim::osa_distance(&plain(name), &plain(&shown));
    let meant = nearest(heading, names.clone()).or(names.min_by_key(distance)).unwrap_or_default();
    format!("the unknown column `{shown}`; the nearest known one is `{meant}`")
}

/// A heading without capitals, and with `days late` and `days_late` as `days-late`.
fn plain(heading: &str) -> String {
    heading.trim().trim_start_matches('\'').to_lowercase().replace([' ', '_', '\u{a0}'], "-")
}

/// The first release wanted a score and a reason in every row, and ignored any other column.
fn is_of_first_release(sheet: &Sheet) -> bool {
    ["score", "reason"].iter().all(|heading| {
        column(&sheet.header, &[heading])
            .is_some_and(|at| sheet.rows.iter().all(|(_, cells)| !cell(cells, at).is_empty()))
    })
}
