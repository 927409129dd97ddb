//! Finds who handed in what, and unpacks it safely.

mod archive;
mod arrange;
#[cfg(any(test, fuzzing))]
pub(super) mod laws;
mod layouts;
mod renaming;
mod root;
mod sources;
mod unpacker;
mod uploads;
mod yaml;

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use zip::ZipArchive;

pub(crate) use layouts::System;
pub(crate) use root::wanted_files;
pub(crate) use sources::{SourceFile, text_files};
pub(crate) use unpacker::UnpackError;

use super::calendar::Moment;
use super::cause::Cause;
use super::error::OrCannot;
use super::parallel::lock;
use super::units::Size;
use super::{Error, Result, files};
use crate::source::Source;
use unpacker::Unpacker;

/// A class's submissions: a folder, or the zip that a learning system hands out.
pub(crate) struct Download {
    zip: Option<Mutex<ZipArchive<BufReader<File>>>>,
    /// The name of the layout that was recognised.
    pub(crate) layout: &'static str,
    /// In order of student.
    pub(crate) submissions: Vec<Submission>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Submission {
    /// The entry's name, or the learning system's id.
    pub(crate) student: String,
    pub(crate) name: String,
    /// The learning system whose id `student` is.
    pub(crate) system: Option<System>,
    pub(crate) late: bool,
    /// When it was handed in, if the download says.
    pub(crate) handed_in: Option<Moment>,
    /// The name under which its learning system takes feedback back.
    pub(crate) return_name: Option<String>,
    /// It is the same for all the members of a group that handed in together.
    pub(crate) team: Option<String>,
    /// What passlab decided for the student, such as which attempt counts.
    pub(crate) notes: Vec<String>,
    /// Such decisions that may be wrong.
    pub(crate) causes: Vec<Cause>,
    packaging: Packaging,
    parts: Vec<Part>,
}

/// What is learnt by unpacking a submission.
#[derive(Debug, Default)]
pub(crate) struct Unpacked {
    /// The folder that is the project's root. It is empty for the top one.
    pub(crate) root: String,
    pub(crate) notes: Vec<String>,
    pub(crate) causes: Vec<Cause>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Packaging {
    /// A folder or an archive, to be taken as it is.
    #[default]
    Whole,
    /// Files that were uploaded separately. Any archive among them is unpacked.
    Uploads,
    /// The same, from Canvas: the latest comes first, and a name may have gained a suffix.
    Numbered,
    /// One file, which has the student's name instead of its own.
    SingleFile,
}

/// Something to put in a submission's folder.
#[derive(Clone, Debug)]
struct Part {
    /// Where it goes. This is empty for the folder itself.
    name: String,
    origin: Origin,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    /// A file or a folder.
    Path(PathBuf),
    /// An entry of the download's zip, by its index.
    Member(usize),
}

/// A file or a folder at the top of a download.
#[derive(Clone, Debug)]
struct Entry {
    name: String,
    is_folder: bool,
    parts: Vec<Part>,
}

impl Download {
    /// Finds the submissions.
    pub(crate) fn open(path: &Path) -> Result<Download> {
        let mut download = Download { zip: None, layout: "", submissions: Vec::new() };
        let mut entries = if path.metadata().or_cannot("read", path)?.is_dir() {
            entries_of_folder(path)?
        } else {
            let file = BufReader::new(File::open(path).or_cannot("read", path)?);
            let zip = ZipArchive::new(file).map_err(|error| {
                let path = path.display();
                Error::new(format!("{path} is neither a folder nor a complete zip file: {error}"))
            })?;
            let members = archive::names_in(&zip).or_cannot("read", path)?.into_iter().enumerate();
            download.zip = Some(Mutex::new(zip));
            group(members.map(|(index, name)| Part { name, origin: Origin::Member(index) }))
        };
        // A download may have a folder of its own around everything.
        if let [only] = &entries[..]
            && only.is_folder
        {
            let inner = only.entries()?;
            if layouts::is_wrapper(only, &inner, download.zip.is_some()) {
                entries = inner;
            }
        }
        (download.layout, download.submissions) = layouts::recognise(entries, &download)?;
        if download.submissions.is_empty() {
            return Err(Error::new(format!("found no submission in {}", path.display())));
        }
        Ok(download)
    }

    /// A download of one student's uploads: a folder, an archive or a file.
    pub(crate) fn of_one(path: &Path) -> Download {
        let name = if path.is_file() { files::name_of(path) } else { String::new() };
        let parts = vec![Part { name, origin: Origin::Path(path.to_owned()) }];
        let student = files::name_of(path);
        let submission = Submission {
            name: student.clone(),
            student,
            packaging: Packaging::Uploads,
            parts,
            ..Submission::default()
        };
        Download { zip: None, layout: "one", submissions: vec![submission] }
    }

    /// The places that its files come from, which a link may have put outside it.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        let parts = self.submissions.iter().flat_map(|submission| &submission.parts);
        parts.filter_map(|part| match &part.origin {
            Origin::Path(path) => Some(path.as_path()),
            Origin::Member(_) => None,
        })
    }

    /// Makes the folder `to`, with a submission's files as the student had them. `words` are those
    /// of the suite's commands. The folder above `to` is used for work in progress.
    pub(crate) fn unpack(
        &self,
        submission: &Submission,
        to: &Path,
        words: &BTreeSet<String>,
        limit: Size,
    ) -> Result<Unpacked, UnpackError> {
        let mut unpacker = Unpacker::new(to, limit)?;
        for Part { name, origin } in &submission.parts {
            match (origin, &self.zip) {
                (Origin::Path(path), _) => unpacker.copy(name, path)?,
                (Origin::Member(index), Some(zip)) => {
                    let mut zip = lock(zip);
                    archive::extract_member(&mut zip, *index, name, &mut unpacker)?;
                }
                (Origin::Member(_), None) => {}
            }
        }
        arrange::arrange(unpacker, submission, words)
    }

    /// The text of a file at the top.
    fn read(&self, entry: &Entry) -> Result<String> {
        let (mut bytes, name) = (Vec::new(), Path::new(&entry.name));
        match (entry.parts.first().map(|part| &part.origin), &self.zip) {
            (Some(Origin::Path(path)), _) => bytes = files::read(path)?,
            (Some(Origin::Member(index)), Some(zip)) => {
                let mut zip = lock(zip);
                let member = zip.by_index(*index).or_cannot("read", name)?;
                // One byte more than may be decoded, so that a long file is refused and not cut.
                let mut start = member.take(Source::MAX_BYTES as u64 + 1);
                start.read_to_end(&mut bytes).or_cannot("read", name)?;
            }
            _ => {}
        }
        let source = Source::decode("", bytes).or_cannot("read", name)?;
        Ok(source.text().to_owned())
    }
}

impl Entry {
    fn is_from_a_person(&self) -> bool {
        !self.name.is_empty() && !self.name.starts_with('.') && !unpacker::is_ignored(&self.name)
    }

    /// What a folder holds.
    fn entries(&self) -> Result<Vec<Entry>> {
        match &self.parts[..] {
            [Part { origin: Origin::Path(folder), .. }] => entries_of_folder(folder),
            parts => Ok(group(parts.iter().cloned())),
        }
    }

    /// A folder's contents, or a file under the name that the student gave it.
    fn into_parts(self, file_name: &str) -> Vec<Part> {
        let place = |part: Part| match file_name {
            "" => part,
            _ if part.name.is_empty() => Part { name: file_name.to_owned(), ..part },
            _ => Part { name: format!("{file_name}/{}", part.name), ..part },
        };
        self.parts.into_iter().map(place).collect()
    }
}

fn entries_of_folder(folder: &Path) -> Result<Vec<Entry>> {
    let entries = files::list(folder).or_cannot("read", folder)?.into_iter().map(|path| Entry {
        name: archive::decode_name(path.file_name().unwrap_or_default().as_encoded_bytes()),
        is_folder: path.is_dir(),
        parts: vec![Part { name: String::new(), origin: Origin::Path(path) }],
    });
    Ok(entries.filter(Entry::is_from_a_person).collect())
}

/// Groups a zip's members by the first part of their names.
fn group(members: impl Iterator<Item = Part>) -> Vec<Entry> {
    let mut entries = BTreeMap::new();
    for Part { name, origin } in members {
        let path = name.trim_start_matches("./").trim_start_matches('/');
        let (top, rest) = path.split_once('/').unwrap_or((path, ""));
        let entry = (entries.entry(top.to_owned())).or_insert_with(|| Entry {
            name: top.to_owned(),
            is_folder: false,
            parts: Vec::new(),
        });
        entry.is_folder |= path.contains('/');
        entry.parts.push(Part { name: rest.to_owned(), origin });
    }
    entries.into_values().filter(Entry::is_from_a_person).collect()
}
