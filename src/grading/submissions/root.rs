//! Finds a project's root: the folder that holds the files which the suite runs.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use glob::{MatchOptions, Pattern};

use super::Unpacked;
use super::unpacker::UnpackError;
use super::uploads::modified;
use crate::grading::cause::{Cause, CauseKind};
use crate::grading::files;

/// The files that build tools read without being told to.
const BUILD_FILES: [(&str, &[&str]); 11] = [
    ("make", &["Makefile", "makefile", "GNUmakefile"]),
    ("cargo", &["Cargo.toml"]),
    ("cmake", &["CMakeLists.txt"]),
    ("mvn", &["pom.xml"]),
    ("gradle", &["build.gradle", "build.gradle.kts"]),
    ("ant", &["build.xml"]),
    ("sbt", &["build.sbt"]),
    ("dune", &["dune-project"]),
    ("stack", &["stack.yaml"]),
    ("npm", &["package.json"]),
    ("go", &["go.mod"]),
];
/// If a suite's command has one of these words, it enters folders by itself.
const ENTERING_WORDS: [&str; 8] =
    ["cd", "-C", "find", "-m", "-sourcepath", "--manifest-path", "-S", "-r"];
/// Words in the name of a backup copy.
const BACKUP_WORDS: [&str; 7] = ["copy", "backup", "bak", "old", "kopie", "copie", "copia"];

/// The files and patterns that a suite's words name or imply, such as `Makefile` and `*.java`.
pub(crate) fn wanted_files(words: &BTreeSet<String>) -> BTreeSet<String> {
    let is_file = |word: &&String| {
        !word.starts_with(['-', '/', '.'])
            && !word.contains(['{', '$', '=', ':'])
            && files::extension(word).starts_with(char::is_alphabetic)
    };
    let tools = BUILD_FILES.iter().filter(|(tool, _)| words.contains(*tool));
    let classes = words.iter().filter(|it| {
        words.contains("java")
            && it.starts_with(char::is_uppercase)
            && it.chars().all(char::is_alphanumeric)
    });
    (words.iter().filter(is_file).cloned())
        .chain(tools.flat_map(|(_, files)| files.iter().map(|it| (*it).to_owned())))
        .chain(classes.map(|class| format!("{class}.java")))
        .collect()
}

/// For each folder, the suite's words that name a file from there.
fn matches<'a>(
    paths: &'a [String],
    words: &BTreeSet<String>,
) -> BTreeMap<&'a str, BTreeSet<String>> {
    let mut names = wanted_files(words);
    names.extend(words.iter().filter(|word| word.starts_with(char::is_alphabetic)).cloned());
    let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
    let mut found = BTreeMap::<_, BTreeSet<_>>::new();
    for name in names {
        let Ok(pattern) = Pattern::new(&name) else { continue };
        for path in paths {
            let slash = path.rmatch_indices('/').nth(name.matches('/').count());
            let (folder, rest) =
                slash.map_or(("", &path[..]), |(at, _)| (&path[..at], &path[at + 1..]));
            let is_ignored = folder.split('/').any(|it| {
                it.starts_with('.') || matches!(it, "node_modules" | "site-packages" | "venv")
            });
            if !is_ignored && pattern.matches_with(rest, options) {
                found.entry(folder).or_default().insert(name.clone());
            }
        }
    }
    found
}

/// Whether no folder has what the suite runs. With no suite, nothing is known to be the project.
pub(super) fn lacks_project(top: &Path, words: &BTreeSet<String>) -> Result<bool, UnpackError> {
    let names_files = words.is_empty() || !wanted_files(words).is_empty();
    Ok(names_files && matches(&files::files_below(top)?, words).is_empty())
}

/// Chooses the root. Nothing is moved, so the project can still reach the files outside it.
pub(super) fn find(
    top: &Path,
    words: &BTreeSet<String>,
    unpacked: &mut Unpacked,
) -> Result<(), UnpackError> {
    let paths = files::files_below(top)?;
    let mut found = matches(&paths, words);
    let at_top = found.remove("").unwrap_or_default();
    let enters = ENTERING_WORDS.iter().any(|it| words.contains(*it));
    let is_entered = |word: &String| {
        word.starts_with(char::is_alphabetic) && files::is_real_folder(&top.join(word))
    };
    // A file that is named says more than one that only matches a pattern such as `*.java`.
    let has_file = |names: &BTreeSet<String>| names.iter().any(|name| !name.contains('*'));
    if has_file(&at_top) || words.contains("find") || (enters && words.iter().any(is_entered)) {
        return Ok(());
    }
    found.retain(|_, names| names.len() > at_top.len() && names.is_superset(&at_top));
    // `cd src && make` finds its Makefile in `src`, and starts above that.
    let start_of = |folder: &'_ str| match enters && words.contains(files::base_name(folder)) {
        true => files::folder(folder).to_owned(),
        false => folder.to_owned(),
    };
    let has_named_file = |folder| found.get(folder).is_some_and(has_file);
    let outermost = found.iter().filter(|(folder, _)| !files::folders(folder).any(has_named_file));
    let most = outermost.clone().map(|(_, names)| names.len()).max();
    let best = outermost.filter(|(_, names)| Some(names.len()) == most);
    let mut best = Vec::from_iter(best.map(|(folder, _)| *folder));
    best.sort_by_cached_key(|folder| {
        let lower = folder.to_lowercase();
        let is_backup =
            lower.split(|it: char| !it.is_alphabetic()).any(|word| BACKUP_WORDS.contains(&word));
        let inside = paths.iter().filter(|it| Path::new(it).starts_with(folder));
        let newest = inside.filter_map(|it| modified(&top.join(it))).max();
        (is_backup, folder.matches('/').count(), std::cmp::Reverse(newest))
    });
    let Some(chosen) = best.first() else { return Ok(()) };
    unpacked.root = start_of(chosen);
    match best.get(1) {
        None => unpacked.notes.push(format!("the project is in the folder {}", unpacked.root)),
        Some(other) => {
            let detail = format!(
                "the folder `{chosen}` was graded, but `{other}` also has the files that the \
                 suite runs"
            );
            unpacked.causes.push(Cause::new(CauseKind::SeveralVersions, detail));
        }
    }
    Ok(())
}
