//! `passlab handout`: a copy of a suite for students, without anything of its hidden groups.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use toml::{Table, Value};

use super::files;
use super::suite::listing::is_golden;
use super::suite::{Case, Options, SUITE_FILE, Source, Suite};
use super::{Error, OrCannot, Result};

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
    let mut open_files =
        BTreeSet::from_iter(visible.iter().flat_map(|it| it.files().map(Path::to_owned)));
    let programs = BTreeSet::from_iter(visible.iter().map(|it| &it.program));
    let mut hidden_files =
        BTreeSet::from_iter(hidden.iter().flat_map(|it| it.files().map(Path::to_owned)));
    for rules in suite.rules() {
        let is_private = |file: &PathBuf| {
            suite.is_private(&file.strip_prefix(&suite.folder).unwrap_or(file).to_string_lossy())
        };
        let checkers = suite.checker_files(rules).into_iter();
        if rules.hidden {
            hidden_files.extend(checkers)
        } else {
            open_files.extend(checkers.filter(|it| !is_private(it)))
        }
    }
    let is_near_hidden = suite.near_hidden_cases();
    let is_secret = |path: &str| {
        is_golden(path)
            || is_near_hidden(path)
            || suite.is_private(path)
            || hidden_files.contains(&suite.listing.locate(path))
    };
    // A hidden group may have its answers in an open group's program, or in the same JSON file.
    let (redactor, tables) = (suite.redactor(|rules| rules.hidden), open_entries(&visible)?);

    let parent = files::folder_of(out);
    fs::create_dir_all(parent).or_cannot("make the folder", parent)?;
    let draft =
        tempfile::Builder::new().prefix(".passlab-").tempdir_in(parent).or_cannot("write", out)?;
    let mut other_files = Vec::new();
    for path in suite.listing.everything() {
        let (from, to) = (suite.listing.locate(path), draft.path().join(path));
        if path == SUITE_FILE {
            files::write_whole(&to, settings_for_students(suite, &visible)?)?;
        } else if let Some(table) = tables.get(from.as_path()).filter(|_| !hidden.is_empty()) {
            files::write_whole(&to, format!("{table:#}\n"))?;
        } else if open_files.contains(&from) || !is_secret(path) {
            other_files.extend((!open_files.contains(&from)).then(|| path.to_owned()));
            fs::create_dir_all(files::folder_of(&to)).or_cannot("write", out)?;
            fs::copy(&from, &to).or_cannot("copy", &from)?;
            if programs.contains(&from) && !hidden.is_empty() {
                files::write_whole(&to, redactor.read(&from)?)?;
            }
        }
    }
    if let Err(error) = Suite::load(draft.path(), &Options::default()) {
        let why =
            error.to_string().replace(&*draft.path().to_string_lossy(), &out.to_string_lossy());
        return Err(Error::new(format!(
            "without its hidden groups the suite would not work: {why}"
        )));
    }
    files::set_mode(draft.path(), 0o755).or_cannot("write", out)?;
    fs::rename(draft.path(), out).or_cannot("write", out)?;
    Ok(Handout { cases: visible.len(), withheld_cases: hidden.len(), other_files })
}

/// Each JSON source, with only the entries and keys that these cases use.
fn open_entries<'a>(cases: &[&'a Case]) -> Result<BTreeMap<&'a Path, serde_json::Value>> {
    let (mut whole, mut open) = (BTreeMap::new(), BTreeMap::new());
    for source in cases.iter().flat_map(|case| case.sources.all()) {
        let Source::Json { file, entry, key, value } = source else { continue };
        if !whole.contains_key(file) {
            let table: serde_json::Value =
                serde_json::from_str(files::read_text(file)?.text()).or_cannot("read", file)?;
            whole.insert(file, table);
        }
        let table = open.entry(file.as_path()).or_insert_with(|| serde_json::json!({}));
        if value.is_some() {
            table[entry][key] = whole[file][entry][key].clone();
        }
    }
    Ok(open)
}

/// If anything is hidden, `suite.toml` is written afresh: any comment might speak of it.
fn settings_for_students(suite: &Suite, visible: &[&Case]) -> Result<String> {
    let text = suite.source.as_ref().map_or("", |source| source.text());
    let whole: Table = text.parse().or_cannot("read", Path::new(SUITE_FILE))?;
    let mut table = whole.clone();
    table.remove("private");
    let is_hidden = |name: Option<&Value>| {
        suite.groups.iter().any(|it| it.hidden && name.and_then(Value::as_str) == Some(&it.name))
    };
    if let Some(Value::Array(groups)) = table.get_mut("group") {
        groups.retain(|group| !is_hidden(group.get("name")));
        for needs in groups.iter_mut().filter_map(|group| group.get_mut("needs")?.as_array_mut()) {
            needs.retain(|name| !is_hidden(Some(name)));
        }
    }
    // A source that only hidden cases have would be an error now.
    let is_used = |of: fn(&Case) -> &Option<Source>| {
        visible.iter().any(|it| of(it).as_ref().is_some_and(|source| !source.is_absent()))
    };
    let unused =
        [("stdin", is_used(|it| &it.sources.stdin)), ("args", is_used(|it| &it.sources.args))];
    for (key, _) in unused.into_iter().filter(|(_, is_used)| !is_used) {
        table.remove(key);
    }
    if let Some(exit) =
        table.get_mut("exit").filter(|it| it.is_table() && !is_used(|it| &it.sources.exit))
    {
        *exit = Value::Integer(0);
    }
    Ok(if table == whole { text.to_owned() } else { table.to_string() })
}
