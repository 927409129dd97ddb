//! Finds students by their ids, as they come back from a spreadsheet.

use std::collections::BTreeMap;

use crate::diagnostic::wording::brief;

/// A class's ids. A student is given by their index among those that it was made from.
pub(crate) struct Ids<'a> {
    exact: BTreeMap<&'a str, usize>,
    /// `None` where two students have the same essence.
    loose: BTreeMap<String, Option<usize>>,
}

impl<'a> Ids<'a> {
    pub(crate) fn new(students: impl Iterator<Item = &'a str>) -> Ids<'a> {
        let mut ids = Ids { exact: BTreeMap::new(), loose: BTreeMap::new() };
        for (index, student) in students.enumerate() {
            ids.exact.insert(student, index);
            ids.loose.entry(essence(student)).and_modify(|it| *it = None).or_insert(Some(index));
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
        self.exactly(written).or_else(quoted).or_else(|| *self.loose.get(&essence(written))?)
    }
}

/// What survives of an id: not its capitals, nor a number's leading zeros, nor its spelling as
/// `'007`, `="007"` or `7.0`.
fn essence(id: &str) -> String {
    let id = id.trim();
    let id = id.strip_prefix("=\"").and_then(|it| it.strip_suffix('"')).unwrap_or(id);
    let id = id.strip_prefix('\'').unwrap_or(id);
    let number = id.strip_suffix(".0").unwrap_or(id);
    match is_digits(number) {
        true => format!("0{}", number.trim_start_matches('0')),
        false => id.to_lowercase(),
    }
}

/// A complaint about a long number that has become `1.23E+08`. Its last digits are gone for good.
pub(crate) fn damage_to(id: &str) -> Option<String> {
    let (digits, exponent) = id.split_once("E+").or(id.split_once("e+"))?;
    (is_digits(&digits.replacen(['.', ','], "", 1)) && is_digits(exponent)).then(|| {
        let advice = "format that column as text, and put the ids back";
        format!("a spreadsheet has rounded an id to `{}`; {advice}", brief(id))
    })
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
