//! `sources/`: each submission's text files as they were graded, and a page that shows them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::pages::{Pages, file_name};
use crate::grading::Result;
use crate::grading::files::{self, Batch};
use crate::grading::results::{Outline, Record, Status, Store};

/// passlab writes only to a folder that has this file, because the marker may have a `sources` too.
const OWNER_FILE: &str = ".written-by-passlab";
/// A browser would run such a file, so its copy gets `.txt` too.
const ACTIVE: [&str; 9] = ["html", "htm", "xhtml", "xht", "shtml", "svg", "xml", "xsl", "mhtml"];
/// A longer file is folded on the page.
const LONGEST_OPEN: usize = 1500;

pub(super) struct Sources<'a> {
    out: &'a Path,
    /// `None` if the folder is the marker's own.
    folder: Option<PathBuf>,
}

#[derive(Serialize)]
struct SourcePage<'a> {
    title: &'a str,
    name: &'a str,
    page: String,
    files: Vec<Shown<'a>>,
    others: Vec<&'a str>,
}

#[derive(Serialize)]
struct Shown<'a> {
    path: &'a str,
    lines: usize,
    is_open: bool,
    numbers: String,
    text: String,
}

impl<'a> Sources<'a> {
    pub(super) fn open(
        out: &'a Path,
        batch: &mut Batch,
        warnings: &mut Vec<String>,
    ) -> Result<Sources<'a>> {
        let folder = out.join("sources");
        if !folder.join(OWNER_FILE).exists() && finished_files(&folder).next().is_some() {
            let folder = folder.display();
            warnings.push(format!(
                "{folder} was not made by passlab, so the students' files are not copied there"
            ));
            return Ok(Sources { out, folder: None });
        }
        batch.update(&folder.join(OWNER_FILE), "")?;
        Ok(Sources { out, folder: Some(folder) })
    }

    /// Returns whether the student has any source.
    pub(super) fn write(
        &self,
        batch: &mut Batch,
        pages: &Pages,
        suite: &Outline,
        record: &Record,
    ) -> Result<bool> {
        let sources = Store::sources(self.out, &record.student)
            .filter(|it| !it.is_empty() && record.status != Status::NoSubmission);
        let (Some(folder), Some(sources)) = (&self.folder, sources) else {
            self.remove(batch, &record.student);
            return Ok(false);
        };
        let texts = sources.iter().filter_map(|it| Some((it.path.as_str(), it.text.as_deref()?)));
        let own = own_folder(folder, &record.student);
        let copies =
            texts.clone().filter_map(|(path, text)| Some((own.join(copy_name(path)?), text)));
        let copies = BTreeMap::from_iter(copies);
        // A file of the last run may have become a folder, or the reverse.
        if copies.keys().any(|path| path.is_dir() || path.ancestors().skip(1).any(Path::is_file)) {
            let _ = files::remove(&own);
        }
        finished_files(&own).filter(|it| !copies.contains_key(it)).for_each(|it| batch.remove(&it));
        copies.iter().try_for_each(|(path, text)| batch.update(path, text))?;

        let others = sources.iter().filter(|it| it.text.is_none());
        let page = SourcePage {
            title: &suite.title,
            name: &record.name,
            page: file_name(&record.student),
            files: texts.map(|(path, text)| shown(path, text)).collect(),
            others: others.map(|it| it.path.as_str()).collect(),
        };
        let html = pages.render("source.html", &page)?;
        batch.update(&folder.join(page.page + ".html"), html)?;
        Ok(true)
    }

    pub(super) fn remove(&self, batch: &mut Batch, student: &str) {
        let Some(folder) = &self.folder else { return };
        finished_files(&own_folder(folder, student)).for_each(|it| batch.remove(&it));
        batch.remove(&folder.join(file_name(student) + ".html"));
    }
}

/// The files below a folder, without the drafts of this run or of one that was killed.
fn finished_files(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let paths = files::files_below(folder).unwrap_or_default().into_iter();
    paths.filter(|it| !it.contains(".passlab-")).map(|it| folder.join(it))
}

/// The folder for a student's files. It must not be another student's page, or the folder above.
fn own_folder(sources: &Path, student: &str) -> PathBuf {
    let name = file_name(student);
    let is_unsafe = name.ends_with(".html") || name.starts_with('.') || name.is_empty();
    sources.join(if is_unsafe { format!("_{name}_") } else { name })
}

/// `None` for a path that would leave the folder, as one in a damaged shard might, or is too long.
fn copy_name(path: &str) -> Option<String> {
    let is_safe = path
        .split(['/', '\\'])
        .all(|step| !matches!(step, "" | "." | "..") && step.len() < 240 && !step.contains(':'));
    let is_active = ACTIVE.contains(&files::extension(&path.to_lowercase()));
    is_safe.then(|| format!("{path}{}", if is_active { ".txt" } else { "" }))
}

fn shown<'a>(path: &'a str, text: &str) -> Shown<'a> {
    let text = super::pages::visible(text.trim_end());
    let lines = text.lines().count();
    let numbers = Vec::from_iter((1..=lines).map(|it| it.to_string())).join("\n");
    Shown { path, lines, is_open: lines <= LONGEST_OPEN, numbers, text }
}
