//! `sources/`: each submission's text files as they were graded, and a page that shows them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::pages::{Pages, file_name};
use crate::grading::Result;
use crate::grading::files::{self, Batch};
use crate::grading::results::{Outline, Record, Status, Store};
use crate::grading::submissions::SourceFile;

/// Only a folder with this file in it is written to, for the marker may have one of that name.
const MARK: &str = ".written-by-passlab";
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
        // A run that was killed may have left drafts and empty folders.
        let is_foreign = !folder.join(MARK).exists()
            && files::files_below(&folder)
                .is_ok_and(|all| all.iter().any(|it| !it.contains(".passlab-")));
        if is_foreign {
            warnings.push(format!(
                "{} is not passlab's, so the students' source is not copied there",
                folder.display()
            ));
            return Ok(Sources { out, folder: None });
        }
        batch.update(&folder.join(MARK), "")?;
        Ok(Sources { out, folder: Some(folder) })
    }

    /// Says whether the student has any.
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
        let (own, mut written) = (own_folder(folder, &record.student), BTreeSet::new());
        let texts = Vec::from_iter(
            sources
                .iter()
                .filter_map(|SourceFile { path, text }| Some((path.as_str(), text.as_deref()?))),
        );
        let copies = Vec::from_iter(
            texts.iter().filter_map(|&(path, text)| Some((own.join(copy_name(path)?), text))),
        );
        // A file of the last run may have become a folder, or the reverse.
        if copies
            .iter()
            .any(|(path, _)| path.is_dir() || path.ancestors().skip(1).any(Path::is_file))
        {
            let _ = files::remove(&own);
        }
        for (path, text) in copies {
            batch.update(&path, text)?;
            written.insert(path);
        }
        let stale = files::files_below(&own)
            .unwrap_or_default()
            .into_iter()
            .filter(|it| !it.contains(".passlab-"))
            .map(|it| own.join(it));
        stale.filter(|it| !written.contains(it)).for_each(|it| batch.remove(&it));

        let page = SourcePage {
            title: &suite.title,
            name: &record.name,
            page: file_name(&record.student),
            files: texts.iter().map(|&(path, text)| shown(path, text)).collect(),
            others: sources
                .iter()
                .filter(|it| it.text.is_none())
                .map(|it| it.path.as_str())
                .collect(),
        };
        batch.update(
            &folder.join(format!("{}.html", page.page)),
            pages.render("source.html", &page)?,
        )?;
        Ok(true)
    }

    pub(super) fn remove(&self, batch: &mut Batch, student: &str) {
        let Some(folder) = &self.folder else { return };
        let own = own_folder(folder, student);
        files::files_below(&own)
            .unwrap_or_default()
            .iter()
            .for_each(|it| batch.remove(&own.join(it)));
        batch.remove(&folder.join(file_name(student) + ".html"));
    }
}

/// It must not be another student's page, nor the folder above.
fn own_folder(sources: &Path, student: &str) -> PathBuf {
    let name = file_name(student);
    sources.join(if name.ends_with(".html") || name.starts_with('.') || name.is_empty() {
        format!("_{name}_")
    } else {
        name
    })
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
