//! Small helpers for writing messages.

use std::borrow::Cow;

/// How many characters of a name or a value a message quotes.
const QUOTED: usize = 100;
/// How many names are tried as the one that was meant, so that many errors stay quick.
const CANDIDATES: usize = 2000;

/// The text, cut short if it would flood a message.
pub fn brief(text: &str) -> Cow<'_, str> {
    match text.char_indices().nth(QUOTED) {
        Some((end, _)) => Cow::Owned(format!("{}…", &text[..end])),
        None => Cow::Borrowed(text),
    }
}

/// `1 argument`, `2 arguments`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > QUOTED {
        return None;
    }
    // A third of the letters may be wrong, so `x` is never taken for `y`. Case is free.
    let most_edits = word.chars().count() / 3;
    let folded = word.to_lowercase();
    (candidates.into_iter().take(CANDIDATES))
        .filter(|&candidate| {
            candidate != word && candidate.len().abs_diff(word.len()) <= most_edits
        })
        .map(|candidate| (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= most_edits)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// The system's words for an error, without its number.
pub(crate) fn system_reason(error: &impl std::fmt::Display) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}

/// The text with nothing left in it that would steer a terminal or break a line.
pub(crate) fn printable(text: &str) -> String {
    text.chars().map(printable_character).collect()
}

pub(super) fn printable_character(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' => '\t',
        '\0'..='\x1F' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or('?'),
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}
