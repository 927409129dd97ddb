//! Unpacks the archives in a submission, and removes folders that contain only another folder.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::unpacker::{UnpackError, Unpacker};
use super::uploads::{self, Upload};
use super::{Packaging, Submission, Unpacked, archive, renaming, root};
use crate::grading::files;

/// How many archives may be packed one inside another.
const DEEPEST_ARCHIVE: usize = 4;
/// Files that come with the code. They are ignored in finding its top folder.
const DOCUMENTS: [&str; 7] = ["pdf", "doc", "docx", "odt", "html", "md", "rtf"];

/// `words` are those of the suite's commands.
pub(super) fn arrange(
    mut unpacker: Unpacker,
    submission: &Submission,
    words: &BTreeSet<String>,
) -> Result<Unpacked, UnpackError> {
    unpacker.make_links()?;
    let (top, packaging, mut unpacked) =
        (unpacker.root.clone(), submission.packaging, Unpacked::default());
    let latest_first = Vec::from_iter(
        submission
            .parts
            .iter()
            .filter(|_| packaging == Packaging::Numbered)
            .map(|it| it.name.as_str()),
    );
    renaming::remove_suffixes(&top, &latest_first, words, &mut unpacked)?;
    for depth in 0.. {
        let uploaded = depth == 0 && matches!(packaging, Packaging::Uploads | Packaging::Numbered);
        if !uploaded || archives_in(&top, true, words)?.is_empty() {
            unwrap_folders(&top, words)?;
        }
        let mut archives = archives_in(&top, uploaded, words)?;
        if archives.is_empty() && depth == 0 && root::lacks_project(&top, words)? {
            archives = archives_in(&top, true, words)?;
        }
        if archives.is_empty() {
            break;
        } else if depth == DEEPEST_ARCHIVE {
            let excess =
                format!("its archives are nested deeper than the limit of {DEEPEST_ARCHIVE}");
            return Err(UnpackError::Unreadable(excess));
        }
        let mut extracted = Vec::new();
        for (index, archive) in archives.iter().enumerate() {
            unpacker.root = top.with_file_name(format!("upload-{index}"));
            fs::create_dir(&unpacker.root)?;
            archive::extract(archive, &mut unpacker)?;
            unwrap_folders(&unpacker.root, words)?;
            extracted.push(Upload::new(archive, &unpacker.root)?);
            fs::remove_file(archive)?;
        }
        uploads::combine(extracted, &top, &latest_first, &mut unpacked)?;
    }
    unpacker.root.clone_from(&top);
    unpacker.remove_stray_links()?;
    if packaging == Packaging::SingleFile {
        unpacked.notes.extend(renaming::rename_only_file(&top, words)?);
    }
    root::find(&top, words, &mut unpacked)?;
    unpacker.adjust_times()?;
    unpacked.notes.splice(..0, unpacker.notes);
    Ok(unpacked)
}

/// The archives that hold the code. Beside other code an archive is only data, unless the student
/// `uploaded` it separately.
fn archives_in(
    root: &Path,
    uploaded: bool,
    words: &BTreeSet<String>,
) -> Result<Vec<PathBuf>, UnpackError> {
    let is_archive = |path: &PathBuf| {
        let name = files::name_of(path);
        archive::split_name(&name).is_some() && files::is_real_file(path) && !words.contains(&name)
    };
    let (mut archives, others): (Vec<_>, Vec<_>) =
        code_entries(root)?.into_iter().partition(is_archive);
    let is_readable = |path: &PathBuf| !archive::is_unsupported(&files::name_of(path));
    if !others.is_empty() || archives.iter().any(is_readable) {
        archives.retain(|path| (others.is_empty() || uploaded) && is_readable(path));
    }
    Ok(archives)
}

/// While `root` contains only one folder, this replaces that folder by its contents.
fn unwrap_folders(root: &Path, words: &BTreeSet<String>) -> Result<(), UnpackError> {
    while let [only] = &code_entries(root)?[..]
        && files::is_real_folder(only)
        && !is_expected(only, words)
    {
        let aside = root.with_file_name("aside");
        fs::rename(only, &aside)?;
        move_into(&aside, root)?;
    }
    Ok(())
}

/// Whether the suite needs this folder itself, as `javac src/*.java` needs `src`. A student's outer
/// folder may have such a name by chance. Then the files that the suite names are inside it.
fn is_expected(folder: &Path, words: &BTreeSet<String>) -> bool {
    let name = files::name_of(folder);
    let leads_through = |word: &String| {
        word.strip_prefix(&name)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with(['/', '.', ':']))
    };
    let lies_inside = |word: &String| {
        let path = folder.join(word);
        !word.starts_with(['/', '.']) && (path.is_file() || (*word != name && path.exists()))
    };
    let is_path = |word: &String| word.starts_with(&format!("{name}/"));
    let is_built_inside =
        ["Makefile", "makefile", "Cargo.toml"].iter().any(|it| folder.join(it).exists());
    !folder.join(&name).is_dir()
        && (words.iter().any(is_path)
            || (words.iter().any(leads_through)
                && !words.iter().any(lies_inside)
                && !is_built_inside))
}

/// A folder's entries, without dot-files and documents.
fn code_entries(folder: &Path) -> Result<Vec<PathBuf>, UnpackError> {
    let mut paths = files::list(folder)?;
    paths.retain(|path| may_be_code(&files::name_of(path)));
    Ok(paths)
}

pub(super) fn may_be_code(name: &str) -> bool {
    let name = name.to_lowercase();
    let is_readme = name.starts_with("readme") && archive::split_name(&name).is_none();
    !name.starts_with('.') && !is_readme && !DOCUMENTS.contains(&files::extension(&name))
}

/// Moves a folder's contents into another, and removes it. It overwrites nothing.
pub(super) fn move_into(from: &Path, to: &Path) -> Result<(), UnpackError> {
    for path in files::list(from)? {
        let target = to.join(path.file_name().unwrap_or_default());
        if fs::symlink_metadata(&target).is_err() {
            fs::rename(path, target)?;
        } else if files::is_real_folder(&path) && files::is_real_folder(&target) {
            move_into(&path, &target)?;
        }
    }
    Ok(files::remove(from)?)
}
