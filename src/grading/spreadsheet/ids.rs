//! Finds students by their ids, as they come back from a spreadsheet.

use std::collections::BTreeMap;

use crate::diagnostic::wording::brief;
use crate::grading::units::is_digits;

/// A class's ids. A student is identified by their index in the list that this was made from.
pub(crate) struct Ids<'a> {
    exact: BTreeMap<&'a str, usize>,
    /// By [`normalised`] id. It is `None` where two students have the same one.
    loose: BTreeMap<String, Option<usize>>,
}

impl<'a> Ids<'a> {
    pub(crate) fn new(students: impl Iterator<Item = &'a str>) -> Ids<'a> {
        let mut ids = Ids { exact: BTreeMap::new(), loose: BTreeMap::new() };
        for (index, student) in students.enumerate() {
            ids.exact.insert(student, index);
            ids.loose.entry(normalised(student)).and_modify(|it| *it = None).or_insert(Some(index));
        }
        ids
    }

    pub(crate) fn exactly(&self, written: &str) -> Option<usize> {
        self.exact.get(written).copied()
    }

    /// The student with this id, or else the only one whose id could have been turned into it.
    pub(crate) fn find(&self, written: &str) -> Option<usize> {
        // `grades.csv` puts a quote before an id that looks like a formula.
        let quoted = || self.exactly(written.strip_prefix('\'')?);
        self.exactly(written).or_else(quoted).or_else(|| *self.loose.get(&normalised(written))?)
    }
}

/// An id without what a spreadsheet may change: its capitals, a number's leading zeros, and the
/// spellings `'007`, `="007"` and `7.0`.
fn normalised(id: &str) -> String {
    let id = id.trim();
    let id = id.strip_prefix("=\"").and_then(|it| it.strip_suffix('"')).unwrap_or(id);
    let id = id.strip_prefix('\'').unwrap_or(id);
    let number = id.strip_suffix(".0").unwrap_or(id);
    match is_digits(number) {
        true => format!("0{}", number.trim_start_matches('0')),
        false => id.to_lowercase(),
    }
}

/// A message, if a spreadsheet has turned a long number into `1.23E+08`. Its last digits are lost.
pub(crate) fn rounding_error(id: &str) -> Option<String> {
    let (digits, exponent) = id.split_once("E+").or(id.split_once("e+"))?;
    (is_digits(&digits.replacen(['.', ','], "", 1)) && is_digits(exponent)).then(|| {
        let advice = "format that column as text, and put the ids back";
        format!("a spreadsheet has rounded an id to `{}`; {advice}", brief(id))
    })
}
