//! Recognises a download by its names, and sorts its entries by student.

mod blackboard;
mod canvas;
mod gradescope;
mod moodle;

use std::collections::{BTreeMap, BTreeSet};

use super::{Arrival, Download, Entry, Submission, archive};
use crate::grading::Result;
use crate::grading::suite::listing::stem;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    Moodle,
    Canvas,
    Blackboard,
    Gradescope,
}

impl Layout {
    /// The layout that at least half of the entries fit. A stray file should not hide it.
    fn of(entries: &[Entry]) -> Option<Layout> {
        if entries.iter().any(|entry| entry.name == gradescope::METADATA) {
            return Some(Layout::Gradescope);
        }
        [Layout::Moodle, Layout::Blackboard, Layout::Canvas].into_iter().find(|layout| {
            let fitting = entries.iter().filter(|entry| layout.fits(entry)).count();
            fitting > 0 && fitting * 2 >= entries.len()
        })
    }

    fn fits(self, entry: &Entry) -> bool {
        match self {
            Layout::Moodle => moodle::parse(&entry.name).is_some(),
            Layout::Canvas => !entry.is_folder && canvas::parse(&entry.name).is_some(),
            Layout::Blackboard => blackboard::parse(&entry.name).is_some(),
            Layout::Gradescope => entry.is_folder || entry.name == gradescope::METADATA,
        }
    }
}

/// The layout's name, and the submissions in order of student.
pub(super) fn recognise(
    entries: Vec<Entry>,
    download: &Download,
    words: &BTreeSet<String>,
) -> Result<(&'static str, Vec<Submission>)> {
    let layout = Layout::of(&entries);
    let (fitting, others) = entries.into_iter().partition(|it| layout.is_some_and(|l| l.fits(it)));
    let (name, mut submissions) = match layout {
        None => ("an entry a student", Vec::new()),
        Some(Layout::Moodle) => ("Moodle", moodle::gather(fitting)),
        Some(Layout::Canvas) => ("Canvas", canvas::gather(fitting, words)),
        Some(Layout::Blackboard) => ("Blackboard", blackboard::gather(fitting, download)),
        Some(Layout::Gradescope) => ("Gradescope", gradescope::gather(fitting, download)?),
    };
    // An entry that fits no layout may still be somebody's work, so it is never dropped.
    submissions.extend(by_entry(others, &submissions));
    submissions.sort_by(|one, other| one.student.cmp(&other.student));
    Ok((name, submissions))
}

/// Whether the only folder of a download holds the class, and is not its only student.
pub(super) fn is_wrapper(folder: &Entry, inner: &[Entry], is_zipped: bool) -> bool {
    let is_whole = |entry: &Entry| entry.is_folder || archive::split_name(&entry.name).is_some();
    !Layout::Moodle.fits(folder)
        && (Layout::of(inner).is_some()
            || folder.name.ends_with("submissions")
            || (is_zipped && inner.len() > 1 && inner.iter().all(is_whole)))
}

/// A student for each entry. A file's ending is no part of the name, unless that would make two
/// students one.
fn by_entry(entries: Vec<Entry>, known: &[Submission]) -> Vec<Submission> {
    let short_name = |entry: &Entry| match archive::split_name(&entry.name) {
        _ if entry.is_folder => entry.name.clone(),
        Some((stem, _)) => stem.to_owned(),
        None => stem(&entry.name).to_owned(),
    };
    let mut claims = BTreeMap::<String, usize>::new();
    let names =
        entries.iter().flat_map(|entry| BTreeSet::from([short_name(entry), entry.name.clone()]));
    for name in names.chain(known.iter().map(|it| it.student.clone())) {
        *claims.entry(name).or_default() += 1;
    }
    let submissions = entries.into_iter().map(|entry| {
        let name =
            Some(short_name(&entry)).filter(|it| claims[it] == 1).unwrap_or(entry.name.clone());
        let is_taken = known.iter().any(|it| it.student == name);
        let student = if is_taken { format!("{name} (entry)") } else { name.clone() };
        let is_single = !entry.is_folder && archive::split_name(&entry.name).is_none();
        let arrival = if is_single { Arrival::SingleFile } else { Arrival::Whole };
        let file_name = if entry.is_folder { String::new() } else { entry.name.clone() };
        Submission {
            student,
            name,
            arrival,
            parts: entry.into_parts(&file_name),
            ..Submission::default()
        }
    });
    submissions.collect()
}

/// A student's submission, as yet without files.
fn uploads(student: &str, name: &str) -> Submission {
    let (student, name) = (student.to_owned(), name.to_owned());
    Submission { student, name, arrival: Arrival::Uploads, ..Submission::default() }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
