//! The numbers in the overrides file, as they are typed in a spreadsheet.

use crate::diagnostic::wording::brief;
use crate::grading::results::Adjustment;
use crate::grading::spreadsheet::number;
use crate::grading::suite::rounded;

pub(super) fn score(text: &str, most: f64) -> Result<f64, String> {
    if plain(text).starts_with(['+', '-']) {
        let text = brief(text);
        return Err(format!(
            "the score `{text}` has a sign, but a score is the final mark; to add or take away \
             marks, use the column `adjust`"
        ));
    }
    marks("the score", text, most)
}

/// `what` names the cell in the error message.
pub(super) fn marks(what: &str, text: &str, most: f64) -> Result<f64, String> {
    let marks = number(&plain(text)).filter(|marks| (0.0..=most).contains(marks));
    let marks =
        marks.ok_or(format!("{what} `{}` is not a number from 0 to {most}", brief(text)))?;
    unambiguous(text, marks, most)
}

pub(super) fn adjustment(text: &str, most: f64) -> Result<Adjustment, String> {
    let within = |text: &str, limit: f64| number(text).filter(|it| it.abs() <= limit);
    let (plain, shown) = (plain(text), brief(text));
    let error =
        format!("the adjustment `{shown}` is not like 2, -2 or -10%, or is more than the maximum");
    match plain.strip_suffix('%') {
        Some(percent) => within(percent, 100.0).map(Adjustment::Percent).ok_or(error),
        None => unambiguous(text, within(&plain, most).ok_or(error)?, most).map(Adjustment::Points),
    }
}

pub(super) fn days(text: &str) -> Result<u32, String> {
    let days =
        number(&plain(text)).filter(|days| days.fract() == 0.0 && (0.0..=10_000.0).contains(days));
    days.map(|days| days as u32)
        .ok_or(format!("`days-late` is `{}`, and must be a whole number from 0", brief(text)))
}

/// Removes the `'` that stops a spreadsheet from reading a sign as a formula, and the space after a
/// sign. A dash becomes a minus sign.
fn plain(text: &str) -> String {
    text.trim_start_matches('\'').replace(['−', '–'], "-").replace("- ", "-").replace("+ ", "+")
}

/// Refuses `1,000` or `1.000` if both 1 and 1000 are possible marks. Otherwise it rounds.
fn unambiguous(text: &str, value: f64, most: f64) -> Result<f64, String> {
    let may_be_thousands = text.split_once([',', '.']).is_some_and(|(_, after)| after.len() == 3);
    match may_be_thousands && value.abs() >= 1.0 && value.abs() * 1000.0 <= most {
        true => Err(format!(
            "`{text}` could be {value} or {}; write the one that you mean",
            rounded(value * 1000.0)
        )),
        false => Ok(rounded(value)),
    }
}
