//! Where two outputs differ. A diff stays small however long they are.

use std::collections::HashMap;

use anstyle::{AnsiColor, Style};
use serde::{Deserialize, Serialize};
use similar::{Algorithm, DiffOp, DiffTag};

use super::compare::{Comparison, lines, words};
use super::json;
use super::visible::{escape, with_visible_whitespace};

/// How many equal lines are shown beside a change.
const CONTEXT: usize = 2;
/// How many lines of one side of a change are shown.
const LINES_PER_CHANGE: usize = 8;
/// After this many rows no further change is begun.
const ROWS: usize = 20;
/// How many lines, from the first that differs, are lined up with each other.
const WINDOW: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Diff {
    /// Where the first difference is, in words.
    pub(crate) headline: String,
    pub(crate) rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Row {
    pub(crate) side: Side,
    /// The line's number in the output that it comes from.
    pub(crate) line: usize,
    pub(crate) text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Side {
    Both,
    Expected,
    Actual,
    /// Stands for lines that are not shown.
    Gap,
}

const GAP: Row = Row { side: Side::Gap, line: 0, text: String::new() };

impl Diff {
    /// `None` if the comparison finds them equal.
    pub(crate) fn between(comparison: Comparison, expected: &[u8], actual: &[u8]) -> Option<Diff> {
        if comparison.equal(expected, actual) {
            return None;
        }
        let (expected, actual) = (comparison.decode(expected), comparison.decode(actual));
        Some(match comparison {
            Comparison::Words { .. } => by_words(comparison, &expected, &actual),
            Comparison::Unordered => in_any_order(&expected, &actual),
            Comparison::Json => as_json(json::difference(&expected, &actual)?),
            _ => by_lines(comparison, &expected, &actual),
        })
    }

    /// The rows as lines of text: `-` for what was expected, `+` for what came.
    pub(crate) fn render(&self, colored: bool) -> String {
        let width = self.rows.iter().map(|row| row.line.to_string().len()).max().unwrap_or(1);
        let rows = self.rows.iter().map(|Row { side, line, text }| {
            let (sign, style) = match side {
                Side::Gap => return format!("  {:width$} ⋮\n", ""),
                Side::Both => (' ', Style::new()),
                Side::Expected => ('-', AnsiColor::Red.on_default()),
                Side::Actual => ('+', AnsiColor::Green.on_default()),
            };
            let style = if colored { style } else { Style::new() };
            let row = format!("{sign} {line:width$} │ {text}");
            format!("{style}{}{style:#}\n", row.trim_end())
        });
        rows.collect()
    }
}

fn by_lines(comparison: Comparison, expected: &[u8], actual: &[u8]) -> Diff {
    let pairs = comparison.pieces(expected).zip(comparison.pieces(actual));
    let agreed = pairs.take_while(|(expected, actual)| expected == actual).count();
    let skipped = agreed.saturating_sub(CONTEXT);
    let window = |text| comparison.pieces(text).skip(skipped).take(WINDOW).collect::<Vec<_>>();
    let (old, new) = (window(expected), window(actual));
    let line = agreed + 1;
    let headline = match (old.get(agreed - skipped), new.get(agreed - skipped)) {
        (_, None) if agreed == 0 => "nothing was printed".to_owned(),
        (_, None) => format!("the output ends before line {line}"),
        (None, _) if agreed == 0 => "nothing should be printed".to_owned(),
        (None, _) => format!("the output should end before line {line}"),
        _ => format!("line {line} differs"),
    };

    let is_as_long = comparison.pieces(expected).count() == comparison.pieces(actual).count();
    let mut changes = match is_as_long {
        true => line_by_line(&old, &new),
        false => similar::capture_diff_slices(Algorithm::Myers, &old, &new),
    };
    // Where the window cuts the outputs short, their ends only seem to differ.
    if !is_as_long && old.len().max(new.len()) == WINDOW && changes.len() > 2 {
        changes.pop_if(|change| change.tag() != DiffTag::Equal);
    }
    let mut rows = Vec::new();
    for hunk in similar::group_diff_ops(changes, CONTEXT) {
        rows.extend(rows.last().is_some_and(|row| *row != GAP).then_some(GAP));
        for (tag, in_old, in_new) in hunk.iter().map(DiffOp::as_tag_tuple) {
            if rows.len() >= ROWS {
                rows.extend((rows.last() != Some(&GAP)).then_some(GAP));
                return Diff { headline, rows };
            }
            let (removed, added) = (&old[in_old.clone()], &new[in_new.clone()]);
            let (old_line, new_line) = (skipped + in_old.start + 1, skipped + in_new.start + 1);
            if tag == DiffTag::Equal {
                rows.extend(rows_of(comparison, Side::Both, old_line, removed, &[]));
            } else {
                rows.extend(rows_of(comparison, Side::Expected, old_line, removed, added));
                rows.extend(rows_of(comparison, Side::Actual, new_line, added, removed));
            }
        }
    }
    Diff { headline, rows }
}

/// If two outputs have the same number of lines, line N is compared with line N.
fn line_by_line(old: &[&[u8]], new: &[&[u8]]) -> Vec<DiffOp> {
    let sameness = Vec::from_iter(old.iter().zip(new).map(|(old, new)| old == new));
    let mut next = 0;
    let runs = sameness.chunk_by(|one, other| one == other).map(|run| {
        let (at, len) = (next, run.len());
        next += len;
        match run[0] {
            true => DiffOp::Equal { old_index: at, new_index: at, len },
            false => DiffOp::Replace { old_index: at, old_len: len, new_index: at, new_len: len },
        }
    });
    runs.collect()
}

/// One side of a change. A long line is cut to the place where it differs from its line in
/// `others`.
fn rows_of(
    comparison: Comparison,
    side: Side,
    first: usize,
    lines: &[&[u8]],
    others: &[&[u8]],
) -> Vec<Row> {
    let rows = lines.iter().enumerate().take(LINES_PER_CHANGE).map(|(index, text)| {
        let focus = others.get(index).map_or(0, |other| common_start(text, other));
        Row { side, line: first + index, text: row_text(comparison, text, focus) }
    });
    rows.chain((lines.len() > LINES_PER_CHANGE).then_some(GAP)).collect()
}

/// With `exact`, a line keeps its end, and the diff must show if that is missing.
fn row_text(comparison: Comparison, line: &[u8], focus: usize) -> String {
    match line.strip_suffix(b"\n") {
        None if comparison == Comparison::Exact => {
            with_visible_whitespace(line, focus) + " (no line end)"
        }
        ended => with_visible_whitespace(ended.unwrap_or(line), focus),
    }
}

fn common_start(one: &[u8], other: &[u8]) -> usize {
    one.iter().zip(other).take_while(|(one, other)| one == other).count()
}

/// Shows the line of each output that holds the first word to differ.
fn by_words(comparison: Comparison, expected: &[u8], actual: &[u8]) -> Diff {
    let pairs = words(expected).zip(words(actual));
    let agreed = pairs.take_while(|(expected, actual)| comparison.same(expected, actual)).count();
    let find = |side, text| {
        let mut placed = (lines(text).zip(1..))
            .flat_map(|(whole, line)| words(whole).map(move |word| (word, whole, line)));
        let (word, whole, line) = placed.nth(agreed)?;
        let focus = word.as_ptr().addr() - whole.as_ptr().addr();
        Some((
            with_visible_whitespace(word, 0),
            Row { side, line, text: with_visible_whitespace(whole, focus) },
        ))
    };
    let (wanted, found) = (find(Side::Expected, expected), find(Side::Actual, actual));
    let describe = |word: &Option<(String, Row)>| {
        word.as_ref().map_or("the end".to_owned(), |(word, _)| format!("`{word}`"))
    };
    let headline =
        format!("word {}: expected {}, found {}", agreed + 1, describe(&wanted), describe(&found));
    Diff { headline, rows: wanted.into_iter().chain(found).map(|(_, row)| row).collect() }
}

/// Shows the two values at the first path where they differ.
fn as_json(difference: json::Difference) -> Diff {
    let sides = [(Side::Expected, difference.expected), (Side::Actual, difference.actual)];
    let rows = sides.into_iter().filter_map(|(side, value)| {
        Some(Row { side, line: 1, text: with_visible_whitespace(value?.as_bytes(), 0) })
    });
    Diff { headline: escape(difference.headline.as_bytes()), rows: rows.collect() }
}

/// Shows the missing lines, then the extra ones.
fn in_any_order(expected: &[u8], actual: &[u8]) -> Diff {
    let numbered = |text| Comparison::Unordered.pieces(text).zip(1..);
    let mut unmatched = HashMap::<&[u8], usize>::new();
    numbered(expected).for_each(|(text, _)| *unmatched.entry(text).or_default() += 1);
    let mut take = |text: &[u8]| {
        unmatched.get_mut(text).filter(|left| **left > 0).map(|left| *left -= 1).is_some()
    };
    let summarise = |side, lines: &mut dyn Iterator<Item = (&[u8], usize)>| {
        let shown = lines.take(LINES_PER_CHANGE);
        let rows: Vec<Row> = shown
            .map(|(text, line)| Row { side, line, text: with_visible_whitespace(text, 0) })
            .collect();
        (rows.len() + lines.count(), rows)
    };
    let (extra, extra_rows) =
        summarise(Side::Actual, &mut numbered(actual).filter(|(text, _)| !take(text)));
    let (missing, rows) =
        summarise(Side::Expected, &mut numbered(expected).filter(|(text, _)| take(text)));
    let headline = format!("lines in any order: {missing} missing, {extra} too many");
    Diff { headline, rows: [rows, extra_rows].concat() }
}
