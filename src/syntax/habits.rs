//! Habits from other languages, such as `&&` where this one has `and`.
//!
//! A parser need not know them. When a line has an error, a table says whether the line also has a
//! habit. The error then gets the habit's help, and the errors that only follow from it are
//! dropped.

use rustc_hash::FxHashSet;

use super::Token;
use super::characters::is_curly_quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};

/// One row of a language's table of habits.
#[derive(Clone, Copy, Debug)]
pub struct Habit {
    texts: &'static str,
    help: &'static str,
    closers: &'static str,
}

impl Habit {
    /// `texts` has the ways to write the habit, with spaces between them. `help` says what to write
    /// here.
    pub const fn new(texts: &'static str, help: &'static str) -> Habit {
        Habit { texts, help, closers: "" }
    }

    /// The habit opens a block, which one of these ends. An error there is the same mistake.
    #[must_use]
    pub const fn closed_by(self, closers: &'static str) -> Habit {
        Habit { closers, ..self }
    }
}

/// How long the match is, if `text` starts with one of `words`. Half of a name is no match.
fn starts_with(text: &str, words: &str) -> Option<usize> {
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    let is_match = |word: &&str| {
        text.strip_prefix(*word)
            .is_some_and(|rest| !(word.ends_with(is_letter) && rest.starts_with(is_letter)))
    };
    words.split_whitespace().filter(is_match).map(str::len).max()
}

/// The help for a name that means nothing here, if it is a habit such as `True`.
pub(crate) fn help_for_name(habits: &[Habit], text: &str) -> Option<&'static str> {
    habits.iter().find(|it| starts_with(text, it.texts).is_some()).map(|it| it.help)
}

/// Adds help to the syntax errors that come from habits, and drops the errors that follow from
/// those. The errors are in the order of the source.
pub(super) fn explain(
    habits: &[Habit],
    source: &Source,
    tokens: &[Token],
    errors: Vec<Diagnostic>,
) -> Vec<Diagnostic> {
    let (mut kept, mut explained_lines) = (Vec::new(), FxHashSet::default());
    // The words that close the habits found so far.
    let mut closers = Vec::<&str>::new();
    for error in errors {
        let Some(place) = error.span().filter(|_| *error.code() != Code::SOURCE_LIMIT) else {
            kept.push(error);
            continue;
        };
        let line = source.position(place.start()).line;
        let mut starts = starts_near(place, source.line_span(line), tokens);
        let is_closer =
            |at: usize| closers.iter().any(|it| starts_with(&source.text()[at..], it).is_some());
        let is_unclosed = !closers.is_empty()
            && *error.code() == Code::MISSING_TOKEN
            && tokens.last().is_none_or(|last| last.span.start() < place.end());
        if explained_lines.contains(&line) || is_unclosed || starts.clone().any(is_closer) {
            continue;
        }
        let found = starts.find_map(|at| habit_at(habits, source.text(), at));
        // The second of two curly quotes, and the words between them, are no further mistakes.
        if found.is_some() || source.slice(place).starts_with(is_curly_quote) {
            explained_lines.insert(line);
        }
        let Some((habit, span)) = found else {
            kept.push(error);
            continue;
        };
        closers.extend(Some(habit.closers).filter(|it| !it.is_empty() && !closers.contains(it)));
        let error = match span.end() <= place.start() || place.end() <= span.start() {
            true => error.also_at(span, "this is from another language"),
            false => error,
        };
        kept.push(error.with_help(habit.help));
    }
    kept
}

/// Where the tokens near an error start. An error may point just past a habit, or at the token
/// before it.
fn starts_near(error: Span, line: Span, tokens: &[Token]) -> impl Iterator<Item = usize> + Clone {
    /// How many bytes before an error a habit may start.
    const NEAR: usize = 80;
    let earliest = line.start().max(error.start().saturating_sub(NEAR));
    let from = tokens.partition_point(|it| it.span.start() < earliest);
    let to = tokens.partition_point(|it| it.span.start() < error.end()) + 1;
    tokens.iter().take(to).skip(from).map(|it| it.span.start()).filter(move |&it| it < line.end())
}

fn habit_at<'h>(habits: &'h [Habit], text: &str, at: usize) -> Option<(&'h Habit, Span)> {
    habits.iter().find_map(|it| Some((it, Span::new(at..at + starts_with(&text[at..], it.texts)?))))
}
