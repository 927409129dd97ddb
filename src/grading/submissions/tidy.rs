//! Takes off a submission's wrappings: archives, and folders that hold only another folder.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::unpacker::{Fault, Unpacker};
use super::{Arrival, archive};
use crate::grading::files;

/// How many archives may be packed one inside another.
const DEEPEST_ARCHIVE: usize = 4;
/// Files that go along with the code, and do not make a folder its top.
const DOCUMENTS: [&str; 7] = ["pdf", "doc", "docx", "odt", "html", "md", "rtf"];

/// Gives the unpacker's notes. `words` are those of the suite's `build` and `command`.
pub(super) fn tidy(
    mut unpacker: Unpacker,
    arrival: Arrival,
    words: &BTreeSet<String>,
) -> Result<Vec<String>, Fault> {
    unpacker.make_links()?;
    let root = unpacker.root.clone();
    let staging = root.with_file_name("staging");
    for depth in 0.. {
        let uploaded = depth == 0 && arrival == Arrival::Uploads;
        if !uploaded || archives_in(&root, true, words)?.is_empty() {
            unwrap_folders(&root, words)?;
        }
        let archives = archives_in(&root, uploaded, words)?;
        if archives.is_empty() {
            break;
        } else if depth == DEEPEST_ARCHIVE {
            let excess = format!("its archives are nested past the limit of {DEEPEST_ARCHIVE}");
            return Err(Fault::Unreadable(excess));
        }
        for archive in archives {
            fs::create_dir(&staging)?;
            unpacker.root.clone_from(&staging);
            archive::extract(&archive, &mut unpacker)?;
            fs::remove_file(archive)?;
            unwrap_folders(&staging, words)?;
            move_into(&staging, &root)?;
        }
    }
    unpacker.root.clone_from(&root);
    unpacker.check_links()?;
    if arrival == Arrival::SingleFile {
        unpacker.notes.extend(rename_only_file(&root, words)?);
    }
    Ok(unpacker.notes)
}

/// The archives that hold the code. Beside other code an archive is only data, unless the student
/// `uploaded` it separately.
fn archives_in(
    root: &Path,
    uploaded: bool,
    words: &BTreeSet<String>,
) -> Result<Vec<PathBuf>, Fault> {
    let is_archive = |path: &PathBuf| {
        let name = files::name_of(path);
        archive::split_name(&name).is_some()
            && is_plain(path, fs::Metadata::is_file)
            && !words.contains(&name)
    };
    let (mut archives, others): (Vec<_>, Vec<_>) =
        substance(root)?.into_iter().partition(is_archive);
    let is_readable = |path: &PathBuf| !archive::is_foreign(&files::name_of(path));
    if !others.is_empty() || archives.iter().any(is_readable) {
        archives.retain(|path| (others.is_empty() || uploaded) && is_readable(path));
    }
    Ok(archives)
}

/// While a folder holds only another, that one's contents move up.
fn unwrap_folders(root: &Path, words: &BTreeSet<String>) -> Result<(), Fault> {
    while let [only] = &substance(root)?[..]
        && is_plain(only, fs::Metadata::is_dir)
        && !is_expected(only, words)
    {
        let aside = root.with_file_name("aside");
        fs::rename(only, &aside)?;
        move_into(&aside, root)?;
    }
    Ok(())
}

/// Whether the suite means this very folder, as `javac src/*.java` means `src`. A wrapping may
/// have such a name by chance, but then what the suite names lies inside it.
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

/// `sample.py` becomes `main.py`, if that is the one file of its kind that the suite names.
fn rename_only_file(root: &Path, words: &BTreeSet<String>) -> Result<Option<String>, Fault> {
    let [file] = &files::list(root)?[..] else { return Ok(None) };
    let is_namesake = |word: &&String| {
        let is_plain_name = word.chars().all(|it| it.is_alphanumeric() || "._-".contains(it));
        is_plain_name
            && file.extension().is_some()
            && Path::new(word).extension() == file.extension()
    };
    let old = files::name_of(file);
    match words.iter().filter(is_namesake).collect::<Vec<_>>()[..] {
        [new] if *new != old && !words.iter().any(|word| word.contains('*')) => {
            fs::rename(file, root.join(new))?;
            Ok(Some(format!("{old} was run as {new}")))
        }
        _ => Ok(None),
    }
}

/// What a folder holds, but for dot-files and documents.
fn substance(folder: &Path) -> Result<Vec<PathBuf>, Fault> {
    let mut paths = files::list(folder)?;
    paths.retain(|path| {
        let (name, kind) =
            (files::name_of(path).to_lowercase(), path.extension().unwrap_or_default());
        let is_document =
            name.starts_with("readme") || DOCUMENTS.iter().any(|it| kind.eq_ignore_ascii_case(it));
        !name.starts_with('.') && !is_document
    });
    Ok(paths)
}

/// Moves a folder's contents into another, in which what is there already stays, and removes it.
fn move_into(from: &Path, to: &Path) -> Result<(), Fault> {
    for path in files::list(from)? {
        let target = to.join(path.file_name().unwrap_or_default());
        if fs::symlink_metadata(&target).is_err() {
            fs::rename(path, target)?;
        } else if [&path, &target].iter().all(|it| is_plain(it, fs::Metadata::is_dir)) {
            move_into(&path, &target)?;
        }
    }
    Ok(files::remove(from)?)
}

/// Asks about the path itself, and never about what a link leads to.
fn is_plain(path: &Path, test: fn(&fs::Metadata) -> bool) -> bool {
    fs::symlink_metadata(path).is_ok_and(|metadata| test(&metadata))
}
