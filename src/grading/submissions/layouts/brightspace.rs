//! Brightspace: `USER-ASSIGNMENT - NAME - TIME/PATH`. Without folders, the `/` is ` - ` too.

use std::collections::{BTreeMap, BTreeSet};

use super::attempts::{Attempt, take_last};
use super::{Entry, Submission, is_digits, uploads};
use crate::grading::calendar::{Moment, numbers_in};

/// The page that lists the attempts. It is nobody's work.
pub(super) const INDEX: &str = "index.html";

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

pub(super) struct Name<'a> {
    ids: &'a str,
    name: String,
    time: &'a str,
    /// Empty in the folder form.
    file: String,
}

pub(super) fn parse(entry: &str) -> Option<Name<'_>> {
    let pieces = Vec::from_iter(entry.split(" - "));
    let ids = pieces[0];
    ids.split_once('-').filter(|(user, assignment)| is_digits(user) && is_digits(assignment))?;
    // Names may contain ` - ` too. In any language, the time has a year and two more numbers.
    let is_time = |piece: &str| {
        let numbers = Vec::from_iter(numbers_in(piece));
        numbers.len() >= 3 && numbers.iter().any(|it| it.len() == 4 && it.starts_with("20"))
    };
    let at = (2..pieces.len()).find(|&at| is_time(pieces[at]))?;
    let (name, file) = (pieces[1..at].join(" - "), pieces[at + 1..].join(" - "));
    Some(Name { ids, name, time: pieces[at], file })
}

pub(super) fn gather(entries: Vec<Entry>) -> Vec<Submission> {
    let mut students = BTreeMap::<_, (String, BTreeMap<_, Vec<_>>)>::new();
    for entry in &entries {
        let Some(Name { ids, name, time, file }) = parse(&entry.name) else { continue };
        let file = if file.is_empty() && !entry.is_folder { &entry.name } else { &file };
        let (_, attempts) = students.entry(ids).or_insert((name, BTreeMap::new()));
        attempts.entry(time).or_default().extend(entry.clone().into_parts(file));
    }
    // Brightspace does not document which of the two numbers is the student's. So this uses the one
    // that differs between students.
    let halves: [fn(&str) -> &str; 3] = [
        |it| it.split('-').next().unwrap_or(it),
        |it| it.rsplit('-').next().unwrap_or(it),
        |it| it,
    ];
    let is_distinct = |half: &fn(&str) -> &str| {
        BTreeSet::from_iter(students.keys().map(|it| half(it))).len() == students.len()
    };
    let id_of = halves.into_iter().find(is_distinct).unwrap_or(halves[2]);

    let submissions = students.into_iter().map(|(ids, (name, attempts))| {
        let mut submission = uploads(id_of(ids), &name);
        let last = attempts.keys().max_by_key(|time| moment(time));
        submission.return_name = last.map(|time| format!("{ids} - {name} - {time}/feedback.html"));
        let attempts = attempts.into_iter().map(|(time, parts)| Attempt {
            time: time.to_owned(),
            moment: moment(time),
            parts,
        });
        take_last(attempts.collect(), &mut submission);
        submission
    });
    submissions.collect()
}

/// `Sep 24, 2024 926 PM`, or `24 September 2024 21:26`. The last two digits are the minutes.
fn moment(time: &str) -> Option<Moment> {
    let lower = time.to_lowercase();
    let mut words = lower.split(|it: char| !it.is_alphabetic());
    let month = words.clone().find_map(|word| MONTHS.iter().position(|it| word.starts_with(it)))?;
    let [day, year, clock @ ..] = &Vec::from_iter(numbers_in(time))[..] else { return None };
    let clock: i64 = clock.iter().take(2).copied().collect::<String>().parse().ok()?;
    let hour = match words.rfind(|word| matches!(*word, "am" | "pm" | "a" | "p")) {
        Some(half) => clock / 100 % 12 + if half.starts_with('p') { 12 } else { 0 },
        None => clock / 100,
    };
    Moment::of([year.parse().ok()?, month as i64 + 1, day.parse().ok()?, hour, clock % 100, 0])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_read_on_either_clock() {
        for (written, meant) in [
            ("Sep 24, 2024 926 PM", "2024-09-24 21:26:00"),
            ("Dec 5, 2024 1205 AM", "2024-12-05 00:05:00"),
            ("December 5, 2024 12:05 PM", "2024-12-05 12:05:00"),
            ("5 March 2026 1605", "2026-03-05 16:05:00"),
        ] {
            assert_eq!(moment(written), Moment::parse(meant), "{written}");
        }
        assert_eq!(moment("5 mrt 2026 1605"), None);
    }
}
