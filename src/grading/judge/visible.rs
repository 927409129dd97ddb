//! Shows any bytes as short lines of text in which nothing is invisible.

use unicode_general_category::{GeneralCategory, get_general_category};

use super::compare::{lines, without_bom};
use crate::diagnostic::wording::{count, printable};

/// How many bytes of a line are shown.
const WIDTH: usize = 200;

/// A line of a diff, where whitespace may be the difference. A long one is shown around `focus`.
pub(super) fn with_visible_whitespace(line: &[u8], focus: usize) -> String {
    let shown = shorten(line, focus).replace('\t', "→");
    let text = shown.trim_end_matches([' ', '␍']);
    format!("{text}{}", shown[text.len()..].replace(' ', "·"))
}

/// The first lines of some text, and a last one that says how many more there are.
pub(crate) fn first_lines(text: &[u8], most: usize) -> Vec<String> {
    let text = without_bom(text);
    let mut lines = lines(text.trim_ascii_end());
    let mut shown: Vec<String> = lines.by_ref().take(most).map(|line| shorten(line, 0)).collect();
    match lines.count() {
        0 => {}
        more => shown.push(format!("… and {}", count(more, "more line"))),
    }
    shown
}

fn shorten(line: &[u8], focus: usize) -> String {
    // A cut should not fall inside a character, which has at most three bytes after its first.
    let boundary = |at: usize| {
        let begins = |&at: &usize| line.get(at).is_none_or(|byte| byte & 0xC0 != 0x80);
        (at.saturating_sub(3)..=at).rfind(begins).unwrap_or(at).min(line.len())
    };
    let start = if line.len() > WIDTH { boundary(focus.saturating_sub(WIDTH / 4)) } else { 0 };
    let end = boundary(start + WIDTH);
    let cut = |is_cut| if is_cut { "…" } else { "" };
    format!("{}{}{}", cut(start > 0), escape(&line[start..end]), cut(end < line.len()))
}

/// Text that is safe in a terminal and in XML, with `\xFF` for a byte that is not UTF-8.
pub(crate) fn escape(bytes: &[u8]) -> String {
    use GeneralCategory::*;
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match get_general_category(character) {
                _ if character.is_ascii() => text.push(character),
                Control | Format | SpaceSeparator | LineSeparator | ParagraphSeparator
                | Unassigned => text.extend(character.escape_unicode()),
                _ => text.push(character),
            }
        }
        text.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")));
    }
    printable(&text.replace('\x7F', "␡"))
}
