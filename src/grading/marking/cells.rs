//! The numbers in the overrides file, as they are typed in a spreadsheet.

use crate::diagnostic::wording::brief;
use crate::grading::results::Adjustment;
use crate::grading::spreadsheet::number;
use crate::grading::suite::rounded;

pub(super) fn score(text: &str, most: f64) -> Result<f64, String> {
    if plain(text).starts_with(['+', '-']) {
        let text = brief(text);
        return Err(format!(
            "the score `{text}` has a sign, but a score is the final mark; to add or take away marks, use the column `adjust`"
        ));
    }
    marks("the score", text, most)
}

/// `what` names the cell in a complaint.
pub(super) fn marks(what: &str, text: &str, most: f64) -> Result<f64, String> {
    let marks = number(&plain(text)).filter(|marks| (0.0..=most).contains(marks));
    let marks = marks.ok_or(format!("{what} `{}` is no number from 0 to {most}", brief(text)))?;
    unambiguous(text, marks, most)
}

pub(super) fn adjustment(text: &str, most: f64) -> Result<Adjustment, String> {
    let plain = plain(text);
    let complaint = || {
        format!(
            "the adjustment `{}` is not like 2, -2 or -10%, or is more than the maximum",
            brief(text)
        )
    };
    match plain.strip_suffix('%') {
        Some(percent) => number(percent)
            .filter(|it| it.abs() <= 100.0)
            .map(Adjustment::Percent)
            .ok_or_else(complaint),
        None => {
            let points = number(&plain).filter(|it| it.abs() <= most).ok_or_else(complaint)?;
            unambiguous(text, points, most).map(Adjustment::Points)
        }
    }
}

pub(super) fn days(text: &str) -> Result<u32, String> {
    let days =
        number(&plain(text)).filter(|days| days.fract() == 0.0 && (0.0..=10_000.0).contains(days));
    days.map(|days| days as u32)
        .ok_or(format!("`days-late` is `{}`, and must be a whole number from 0", brief(text)))
}

/// Without the quote that keeps a sign from being a formula, and with a plain minus sign.
fn plain(text: &str) -> String {
    text.trim_start_matches('\'').replace(['−', '–'], "-").replace("- ", "-").replace("+ ", "+")
}

fn unambiguous(text: &str, value: f64, most: f64) -> Result<f64, String> {
    let may_be_thousands = text.split_once([',', '.']).is_some_and(|(_, after)| after.len() == 3);
    match may_be_thousands && value.abs() >= 1.0 && value.abs() * 1000.0 <= most {
        true => {
            Err(format!("`{text}` could be {value} or {}; write that", rounded(value * 1000.0)))
        }
        false => Ok(rounded(value)),
    }
}
