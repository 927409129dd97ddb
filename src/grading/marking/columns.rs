//! The columns of the overrides file, and those of `grades.csv`, which a marker may have copied.

use std::collections::BTreeMap;

use crate::diagnostic::wording::{brief, nearest};
use crate::grading::results::Outline;
use crate::grading::spreadsheet::{Sheet, cell, column, defused};
use crate::grading::{Error, Result};

/// The last of these stands after the groups, and only if a marker has decided a score.
pub(crate) const RELEASED_COLUMNS: [&str; 7] =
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
    match RELEASED_COLUMNS.iter().chain(own).any(|column| column.eq_ignore_ascii_case(group.trim()))
    {
        true => format!("{group} (group)"),
        false => defused(group),
    }
}

/// Where each known column is.
pub(super) fn find(
    sheet: &Sheet,
    suite: &Outline,
    warnings: &mut Vec<String>,
) -> Result<BTreeMap<Column, usize>> {
    let manual = suite.groups.iter().enumerate().filter(|(_, group)| group.manual);
    let mut known = Vec::from_iter(FIXED.map(|(name, column)| (name.to_owned(), column)));
    known.extend(
        manual.map(|(index, group)| (group_heading(&group.name, true), Column::Marks(index))),
    );
    let groups = suite.groups.iter().map(|group| group_heading(&group.name, group.manual));
    let of_grades = Vec::from_iter(
        RELEASED_COLUMNS.into_iter().chain(SUM_COLUMNS).map(str::to_owned).chain(groups),
    );

    let (mut found, mut ignored, path) = (BTreeMap::new(), Vec::new(), sheet.path.display());
    for (at, heading) in sheet.header.iter().map(|it| it.trim()).enumerate() {
        let exact = known.iter().find(|(name, _)| name == heading);
        if let Some((name, column)) =
            exact.or(known.iter().find(|(name, _)| plain(name) == plain(heading)))
        {
            if found.insert(column.clone(), at).is_some() {
                return Err(Error::new(format!("{path} has two columns named `{name}`")));
            }
        } else if of_grades.iter().any(|name| plain(name) == plain(heading)) {
            ignored.push(heading);
        } else if !heading.is_empty()
            || sheet.rows.iter().any(|(_, cells)| !cell(cells, at).is_empty())
        {
            let names = known.iter().map(|(name, _)| name.as_str());
            let closest = || {
                names
                    .clone()
                    .min_by_key(|name| strsim::osa_distance(&plain(name), &plain(&brief(heading))))
            };
            let meant = nearest(heading, names.clone()).or_else(closest).unwrap_or_default();
            let complaint = format!(
                "{path} has the unknown column `{}`; the nearest known one is `{meant}`",
                brief(heading)
            );
            if !is_of_first_release(sheet) {
                return Err(Error::new(format!(
                    "{complaint}\nThe columns are {}.",
                    Vec::from_iter(names).join(", ")
                )));
            }
            warnings.push(format!("{complaint}. It is ignored"));
        }
    }
    if !ignored.is_empty() {
        let freezes =
            found.contains_key(&Column::Score) && column(&sheet.header, &["max"]).is_some();
        let more = if freezes {
            ". Each `score` in it is a final mark, which no rerun changes"
        } else {
            ""
        };
        warnings.push(format!(
            "{path} has columns of grades.csv, which are ignored: {}{more}",
            ignored.join(", ")
        ));
    }
    Ok(found)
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
