//! Mistakes in `suite.toml`, shown in place and in a lecturer's words.

use std::ops::Range;

use crate::diagnostic::wording::nearest;
use crate::diagnostic::{Code, Diagnostic};
use crate::grading::judge::json::{self, Malformed};
use crate::grading::{Error, Result};
use crate::source::{Source, Span};

pub(crate) fn mistake(message: impl Into<String>, place: Range<usize>, label: &str) -> Diagnostic {
    Diagnostic::error(Code::BAD_SUITE, message).at(Span::new(place), label)
}

/// Refuses a file unless its `filtered` text is JSON.
pub(super) fn malformed_json(file: &Source, filtered: &[u8]) -> Result<()> {
    let Err(Malformed { why, offset }) = json::check(filtered) else { return Ok(()) };
    let text = file.text();
    let start = text.floor_char_boundary(offset);
    let place = start..text.ceil_char_boundary(start + 1);
    let label = why.split(" at line ").next().unwrap_or_default();
    Err(Error::InSuite(Box::new(file.clone()), mistake("this is not JSON", place, label)))
}

/// Rewrites an error of the TOML parser for a lecturer.
pub(super) fn explain(error: &toml::de::Error, text: &str) -> Diagnostic {
    let (original, place) = (error.message().trim(), error.span().unwrap_or_default());
    // For a wrong name, the parser says "unknown field `x`, expected one of `a`, `b`".
    let mut quoted = original.split('`').skip(1).step_by(2);
    let name = quoted.next().unwrap_or_default();
    let known: Vec<&str> = quoted.collect();
    let unknown = |what: &str| {
        let beginning = || known.iter().copied().find(|key| name.starts_with(key));
        let help = match nearest(name, known.iter().copied()).or_else(beginning) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("the {what}s here are {}", known.join(", ")),
        };
        mistake(format!("unknown {what} `{name}`"), place.clone(), "not known here").with_help(help)
    };
    if original.starts_with("unknown field") {
        return unknown("key");
    } else if original.starts_with("unknown variant") {
        return unknown("value");
    } else if original.starts_with("missing field") {
        return mistake(format!("this group has no `{name}`"), place, "every group needs one");
    }
    let line_number = text.get(..place.start).unwrap_or_default().matches('\n').count();
    let line = text.lines().nth(line_number).unwrap_or_default();
    let message = original.replace("a sequence", "a list").replace("u32", "a whole number");
    mistake(message, place, "here").with_any_help(typing_help(line, original))
}

/// Help for mistakes that come from a word processor, Windows paths or a decimal comma.
fn typing_help(line: &str, original: &str) -> Option<&'static str> {
    let is_decimal_comma = |it: &[u8]| matches!(it, [b'0'..=b'9', b',', b'0'..=b'9']);
    let mistakes = [
        (original.contains("escape") || original.contains("unicode"), BACKSLASH),
        (
            line.contains('\u{a0}'),
            "this line has a no-break space, as pasted text often does: type a plain one",
        ),
        (line.contains(['“', '”', '„']), "TOML does not accept curly quotes: write \""),
        (line.contains(['‘', '’']), "TOML does not accept curly quotes: write '"),
        (line.contains("[group]") && !line.contains("[[group]]"), GROUP_HEADING),
        (line.as_bytes().windows(3).any(is_decimal_comma), "the decimal mark is a point: 2.5"),
    ];
    mistakes.into_iter().find_map(|(is_made, help)| is_made.then_some(help))
}

const GROUP_HEADING: &str = "each group begins with `[[group]]`";
const BACKSLASH: &str =
    "between double quotes a backslash begins an escape; write paths with `/`, on Windows too";
