//! Recognises a download by its names, and sorts its entries by student.

mod attempts;
mod blackboard;
mod brightspace;
mod canvas;
mod gradescope;
mod moodle;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{Download, Entry, Packaging, Part, Submission, archive};
use crate::grading::Result;
use crate::grading::files::stem;
use crate::grading::units::is_digits;

/// A learning system. Each names its downloads, and numbers its students, in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum System {
    Moodle,
    Canvas,
    Blackboard,
    Brightspace,
    Gradescope,
}

impl System {
    pub(crate) fn name(self) -> &'static str {
        match self {
            System::Moodle => "Moodle",
            System::Canvas => "Canvas",
            System::Blackboard => "Blackboard",
            System::Brightspace => "Brightspace",
            System::Gradescope => "Gradescope",
        }
    }

    /// The layout that at least half of the entries fit. A stray file should not hide it.
    fn of(entries: &[Entry]) -> Option<System> {
        if entries.iter().any(|entry| entry.name == gradescope::METADATA) {
            return Some(System::Gradescope);
        }
        let systems = [System::Moodle, System::Brightspace, System::Blackboard, System::Canvas];
        systems.into_iter().find(|system| {
            let fitting = entries.iter().filter(|entry| system.fits(entry)).count();
            fitting > 0 && fitting * 2 >= entries.len()
        })
    }

    fn fits(self, entry: &Entry) -> bool {
        match self {
            System::Moodle => moodle::parse(&entry.name).is_some(),
            System::Canvas => !entry.is_folder && canvas::parse(&entry.name).is_some(),
            System::Blackboard => blackboard::parse(&entry.name).is_some(),
            System::Brightspace => brightspace::parse(&entry.name).is_some(),
            System::Gradescope => entry.is_folder || entry.name == gradescope::METADATA,
        }
    }
}

/// The layout's name, and the submissions in order of student.
pub(super) fn recognise(
    entries: Vec<Entry>,
    download: &Download,
) -> Result<(&'static str, Vec<Submission>)> {
    let layout = System::of(&entries);
    let (fitting, mut others): (_, Vec<_>) =
        entries.into_iter().partition(|it| layout.is_some_and(|l| l.fits(it)));
    let mut submissions = match layout {
        None => Vec::new(),
        Some(System::Moodle) => moodle::gather(fitting),
        Some(System::Canvas) => canvas::gather(fitting),
        Some(System::Blackboard) => blackboard::gather(fitting, download),
        Some(System::Brightspace) => {
            others.retain(|entry| entry.name != brightspace::INDEX);
            brightspace::gather(fitting)
        }
        Some(System::Gradescope) => gradescope::gather(fitting, download)?,
    };
    submissions.iter_mut().for_each(|submission| submission.system = layout);
    let name = layout.map_or("one entry per student", System::name);
    // An entry that fits no layout may still be somebody's work, so it is never dropped.
    submissions.extend(by_entry(others, &submissions));
    submissions.sort_by(|one, other| one.student.cmp(&other.student));
    Ok((name, submissions))
}

/// Whether the only folder of a download holds the class, and is not its only student.
pub(super) fn is_wrapper(folder: &Entry, inner: &[Entry], is_zipped: bool) -> bool {
    let is_whole = |entry: &Entry| entry.is_folder || archive::split_name(&entry.name).is_some();
    !System::Moodle.fits(folder)
        && !System::Brightspace.fits(folder)
        && (System::of(inner).is_some()
            || folder.name.ends_with("submissions")
            || (is_zipped && inner.len() > 1 && inner.iter().all(is_whole)))
}

/// Makes a student of each entry. A file's extension is left out of the name, unless two students
/// would then have the same name.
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
        let packaging = if is_single { Packaging::SingleFile } else { Packaging::Whole };
        let file_name = if entry.is_folder { String::new() } else { entry.name.clone() };
        let parts = entry.into_parts(&file_name);
        Submission { student, name, packaging, parts, ..Submission::default() }
    });
    submissions.collect()
}

/// A student's submission, without any files yet.
fn uploads(student: &str, name: &str) -> Submission {
    let (student, name) = (student.to_owned(), name.to_owned());
    Submission { student, name, packaging: Packaging::Uploads, ..Submission::default() }
}
