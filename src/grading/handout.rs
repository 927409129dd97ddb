//! `passlab handout`: a copy of a suite for students, without anything of its hidden groups.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use toml::{Table, Value};

use super::error::OrCannot;
use super::suite::listing::{folder, is_golden, stem, stems};
use super::suite::{SUITE_FILE, Suite};
use super::{Error, Result, files};

/// What went into a handout.
pub(crate) struct Handout {
    pub(crate) cases: usize,
    pub(crate) withheld_cases: usize,
    /// The files that belong to no case, which the lecturer should look over.
    pub(crate) other_files: Vec<String>,
}

/// Makes the folder `out`, whole or not at all.
pub(crate) fn write(suite: &Suite, out: &Path) -> Result<Handout> {
    let (hidden, visible): (Vec<_>, Vec<_>) = suite.cases.iter().partition(|it| it.rules.hidden);
    if visible.is_empty() {
        return Err(Error::new("every group is hidden, so there is nothing to hand out"));
    } else if files::list(out).is_ok_and(|entries| !entries.is_empty()) {
        return Err("it is not empty, and what is there might be hidden")
            .or_cannot("hand out to", out);
    }
    let case_files: BTreeSet<PathBuf> =
        visible.iter().flat_map(|it| it.files().map(Path::to_owned)).collect();
    let hidden_stems: BTreeSet<&str> = hidden.iter().map(|case| stem(&case.path)).collect();
    let open_folders: BTreeSet<&str> = visible.iter().flat_map(|it| folders(&it.path)).collect();
    let mut closed_folders: BTreeSet<&str> =
        hidden.iter().flat_map(|it| folders(&it.path)).collect();
    closed_folders.retain(|folder| !open_folders.contains(folder));
    let is_secret = |path: &str| {
        is_golden(path)
            || stems(path).any(|stem| hidden_stems.contains(stem))
            || folders(path).any(|folder| closed_folders.contains(folder))
            || suite.is_private(path)
    };

    let parent = files::folder_of(out);
    fs::create_dir_all(parent).or_cannot("make the folder", parent)?;
    let draft =
        tempfile::Builder::new().prefix(".passlab-").tempdir_in(parent).or_cannot("write", out)?;
    let mut other_files = Vec::new();
    for path in suite.listing.everything() {
        let (from, to) = (suite.listing.locate(path), draft.path().join(path));
        if path == SUITE_FILE {
            files::write_whole(&to, settings_for_students(suite)?)?;
        } else if case_files.contains(&from) || !is_secret(path) {
            other_files.extend((!case_files.contains(&from)).then(|| path.to_owned()));
            fs::create_dir_all(files::folder_of(&to)).or_cannot("write", out)?;
            fs::copy(&from, to).or_cannot("copy", &from)?;
        }
    }
    files::set_mode(draft.path(), 0o755).or_cannot("write", out)?;
    fs::rename(draft.path(), out).or_cannot("write", out)?;
    Ok(Handout { cases: visible.len(), withheld_cases: hidden.len(), other_files })
}

/// The folders that a path lies in, from the nearest, but for the suite's own.
fn folders(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(folder(path)), |it| Some(folder(it))).take_while(|it| !it.is_empty())
}

/// If anything is hidden, `suite.toml` is written afresh: any comment might speak of it.
fn settings_for_students(suite: &Suite) -> Result<String> {
    let text = suite.source.as_ref().map_or("", |source| source.text());
    let whole: Table = text.parse().or_cannot("read", Path::new(SUITE_FILE))?;
    let mut table = whole.clone();
    table.remove("private");
    if let Some(Value::Array(groups)) = table.get_mut("group") {
        groups.retain(|group| group.get("hidden") != Some(&Value::Boolean(true)));
    }
    Ok(if table == whole { text.to_owned() } else { table.to_string() })
}
