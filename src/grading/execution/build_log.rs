//! Chooses the part of a failed build's output to show.

use crate::grading::judge::first_lines;
use crate::grading::outcome::Outcome;

/// How many lines are kept.
const MAX_LINES: usize = 60;
/// How many lines before the first error may say where that error is.
const LINES_BEFORE: usize = 4;
/// Texts, in lower case, that show a line to be an error.
const ERRORS: [&str; 10] = [
    "error:",
    "[error]",
    "exception:",
    "exception in",
    "traceback (",
    "undefined reference",
    ": not found",
    "no such file",
    "permission denied",
    "*** ",
];

/// A build's output with its first error at the top. Generators and `make` print much before it.
pub(super) fn from_first_error(outcome: &Outcome) -> Vec<String> {
    let text = [outcome.stdout.trim_ascii_end(), outcome.stderr.trim_ascii_end()].join(&b'\n');
    let lines = Vec::from_iter(text.trim_ascii_start().split(|&byte| byte == b'\n'));
    let shown = |lines: &[&[u8]], most| first_lines(&lines.join(&b'\n'), most);
    let error = lines.iter().position(|line| is_error(line)).unwrap_or(0);
    let place = (error.saturating_sub(LINES_BEFORE)..error).rfind(|&at| is_place(lines[at]));
    let (before, rest) = lines.split_at(place.unwrap_or(error));
    let mut log = shown(rest, MAX_LINES);
    if !before.is_empty() {
        log.extend(["", "Before that error, the build printed:"].map(String::from));
        log.extend(shown(before, MAX_LINES / 3));
    }
    log
}

/// OCaml, Python and GCC say where an error is in the lines above it.
fn is_place(line: &[u8]) -> bool {
    let line = String::from_utf8_lossy(line);
    (line.starts_with("File \"") && line.contains("\", line "))
        || line.starts_with("In file included")
}

fn is_error(line: &[u8]) -> bool {
    let line = String::from_utf8_lossy(line).to_lowercase();
    let is_warning =
        line.find("warning").is_some_and(|at| line.find("error").is_none_or(|error| at < error));
    // `-Werror ` and `src/error ` are not errors.
    let is_in_word = |it: char| it.is_alphanumeric() || "-_/\"".contains(it);
    let has_word = |word| line.match_indices(word).any(|(at, _)| !line[..at].ends_with(is_in_word));
    let has_text = ERRORS.iter().any(|text| line.contains(text));
    !is_warning && (has_text || has_word("error[") || has_word("error "))
}
