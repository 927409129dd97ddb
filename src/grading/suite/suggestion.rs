//! Looks at a course's own files, and suggests the keys that would read them.

use std::collections::BTreeMap;

use super::SUITE_FILE;
use super::finder::NOT_PROGRAMS;
use super::listing::Listing;
use crate::grading::files::{self, extension, stem};
use crate::grading::units::Size;

/// How many files are looked at, and how large each may be.
const MAX_FILES: usize = 300;
const LARGEST: Size = Size(4 << 20);
/// Endings that goldens often have in place of the program's own.
const GOLDEN_ENDINGS: [&str; 12] = [
    "expected", "expect", "exp", "ans", "answer", "output", "stdout", "golden", "ref", "result",
    "ok", "txt",
];
/// The words of comments that hold something, and the key that reads each.
const LABELS: [(&str, &[&str]); 4] = [
    ("stdout", &["output", "stdout", "expect", "expected", "prints", "result"]),
    ("exit", &["exit", "return", "status", "exit code"]),
    ("stdin", &["input", "stdin"]),
    ("args", &["args", "arguments"]),
];

/// Suggests a group, for the extension that has the most programs with recognised expectations.
pub(super) fn for_suite(listing: &Listing) -> Option<String> {
    let programs = listing.files.iter().filter(|it| !NOT_PROGRAMS.contains(&extension(it)));
    let step = listing.files.len().div_ceil(MAX_FILES).max(1);
    let tables = json_tables(listing);
    let mut kinds = BTreeMap::<_, (usize, BTreeMap<_, _>)>::new();
    // The step is odd, because every second file may be a golden.
    for path in programs.step_by(step | 1) {
        let keys = keys_for(listing, &tables, path);
        let (programs, all) = kinds.entry(extension(path)).or_default();
        *programs += usize::from(!keys.is_empty());
        keys.into_iter().for_each(|(key, value)| _ = all.entry(key).or_insert(value));
    }
    let is_source = |kind: &str| matches!(kind, "ast" | "json" | "in");
    let (kind, (_, keys)) = (kinds.into_iter().filter(|(_, (programs, _))| *programs > 0))
        .max_by_key(|(kind, (programs, _))| (!is_source(kind), *programs))?;
    let lines: String = keys.iter().map(|(key, value)| format!("\n  {key} = {value}")).collect();
    Some(format!(
        "These files look like a course's own tests. Try this in {SUITE_FILE}:\n  \
         [[group]]\n  name = \"all\"\n  cases = \"**/*.{kind}\"{lines}"
    ))
}

/// The keys that would read one program's expectations, as a help.
pub(super) fn for_program(listing: &Listing, path: &str) -> Option<String> {
    let keys = keys_for(listing, &json_tables(listing), path);
    let keys = Vec::from_iter(keys.iter().map(|(key, value)| format!("`{key} = {value}`")));
    (!keys.is_empty()).then(|| format!("for the files that are there, try {}", keys.join(", ")))
}

type Keys = BTreeMap<&'static str, String>;

fn keys_for(listing: &Listing, tables: &[(&str, serde_json::Value)], path: &str) -> Keys {
    let mut keys = in_comments(&text_of(listing, path).unwrap_or_default());
    for (file, entry) in tables.iter().filter_map(|(file, it)| Some((file, it[path].as_object()?)))
    {
        for (name, value) in entry {
            let key = if value.is_number() { "exit" } else { "stdout" };
            keys.entry(key).or_insert(format!("{{ json = {file:?}, key = {name:?} }}"));
        }
    }
    let same_stem = listing.files.range(format!("{}.", stem(path))..format!("{}/", stem(path)));
    let pattern_of = |other: &str| match other.strip_prefix(path) {
        Some(ending) if ending.starts_with('.') && ending != ".in" => {
            Some(format!("{{file}}{ending}"))
        }
        _ => {
            let is_golden = |path: &str| GOLDEN_ENDINGS.contains(&extension(path));
            (stem(other) == stem(path) && is_golden(other) && !is_golden(path))
                .then(|| format!("{{name}}.{}", extension(other)))
        }
    };
    let golden = same_stem.filter(|it| *it != path).find_map(|it| Some((it, pattern_of(it)?)));
    if let Some((file, pattern)) = golden {
        keys.insert("stdout", format!("{pattern:?}"));
        if json_in(listing, file).is_some_and(|it| it.is_object() || it.is_array()) {
            keys.insert("compare", "\"json\"".to_owned());
        }
    }
    keys
}

fn in_comments(program: &str) -> Keys {
    let mut keys = Keys::new();
    for line in program.lines() {
        let Some((before, rest)) = line.split_once(':') else { continue };
        let Some((at, opener)) =
            ["//", "#", "--", ";", "%"].iter().find_map(|it| Some((before.find(it)?, it)))
        else {
            continue;
        };
        let (tag, label) = (format!("{}:", &before[at..]), before[at + opener.len()..].trim());
        if label.starts_with("CHECK") {
            keys.insert("checker", "\"FileCheck {file}\"".to_owned());
        } else if let Some((key, _)) =
            LABELS.iter().find(|it| it.1.contains(&&*label.to_lowercase()))
        {
            keys.entry(key).or_insert(match rest.trim() {
                "" => format!("{{ below = {tag:?}, prefix = {opener:?} }}"),
                _ => format!("{{ after = {tag:?} }}"),
            });
        }
    }
    keys
}

/// The JSON files near the top, which may have an entry for each program.
fn json_tables(listing: &Listing) -> Vec<(&str, serde_json::Value)> {
    let near_top =
        listing.files.iter().filter(|it| extension(it) == "json" && it.matches('/').count() < 2);
    near_top.take(20).filter_map(|it| Some((it.as_str(), json_in(listing, it)?))).collect()
}

fn json_in(listing: &Listing, path: &str) -> Option<serde_json::Value> {
    serde_json::from_str(&text_of(listing, path)?).ok()
}

fn text_of(listing: &Listing, path: &str) -> Option<String> {
    Some(files::read_text_within(&listing.locate(path), LARGEST).ok()?.text().to_owned())
}
