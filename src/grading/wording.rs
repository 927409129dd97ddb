//! Phrases that several messages and reports use.

use crate::diagnostic::wording::count;

/// How many students a message names.
const MAX_STUDENTS: usize = 20;

/// The first `most` names, and how many more there are: `a, b and 3 others`.
pub(crate) fn first_names(names: &[impl AsRef<str>], most: usize) -> String {
    let named = Vec::from_iter(names.iter().take(most).map(AsRef::as_ref)).join(", ");
    match names.len().saturating_sub(most) {
        0 => named,
        more => format!("{named} and {}", count(more, "other")),
    }
}

pub(crate) fn student_list(students: &[impl AsRef<str>]) -> String {
    first_names(students, MAX_STUDENTS)
}

/// A mark in a sentence.
pub(crate) fn mark_or_none(mark: Option<f64>) -> String {
    mark.map_or("none".to_owned(), |mark| mark.to_string())
}
