//! Restores the original names of files, where those are certain.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use super::unpacker::UnpackError;
use super::{Unpacked, archive, root};
use crate::grading::cause::{Cause, CauseKind};
use crate::grading::files;
use crate::grading::units::Size;

/// A larger file is not searched for the names of others.
const LARGEST_SEARCHED: Size = Size(1 << 20);

/// `sample.py` becomes `main.py`, if that is the one file of its kind that the suite names.
pub(super) fn rename_only_file(
    root: &Path,
    words: &BTreeSet<String>,
) -> Result<Option<String>, UnpackError> {
    let [file] = &files::list(root)?[..] else { return Ok(None) };
    let is_candidate = |word: &&String| {
        let is_plain_name = word.chars().all(|it| it.is_alphanumeric() || "._-".contains(it));
        is_plain_name
            && file.extension().is_some()
            && Path::new(word).extension() == file.extension()
    };
    let old = files::name_of(file);
    match words.iter().filter(is_candidate).collect::<Vec<_>>()[..] {
        [new] if *new != old && !words.iter().any(|word| word.contains('*')) => {
            fs::rename(file, root.join(new))?;
            Ok(Some(format!("{old} was run as {new}")))
        }
        _ => Ok(None),
    }
}

/// Removes the suffixes that Canvas has added to the `uploads`, which are given latest first.
/// `part-1.c` may be the student's own name, so it is renamed only if something needs `part.c`.
pub(super) fn remove_suffixes(
    top: &Path,
    uploads: &[&str],
    words: &BTreeSet<String>,
    unpacked: &mut Unpacked,
) -> Result<(), UnpackError> {
    let read = |name: &str| {
        let bytes = files::read_within(&top.join(name), LARGEST_SEARCHED).unwrap_or_default();
        String::from_utf8_lossy(&bytes).into_owned()
    };
    let is_plain =
        |name: &&str| archive::split_name(name).is_none() && files::is_real_file(&top.join(name));
    let uploads = Vec::from_iter(uploads.iter().copied().filter(is_plain));
    // Each file's text by its name, and the suite's words under the empty name.
    let mut texts = BTreeMap::from_iter(uploads.iter().map(|&name| (name, read(name))));
    let suite = Vec::from_iter(words.iter().cloned().chain(root::wanted_files(words)));
    texts.insert("", suite.join(" "));

    let mut claims = BTreeMap::<_, Vec<_>>::new();
    for name in uploads {
        let meant = without_suffix(name)
            .filter(|(meant, is_uuid)| *is_uuid || is_meant(name, meant, &texts));
        claims.entry(meant.map_or(name.to_owned(), |it| it.0)).or_default().push(name);
    }
    for (meant, names) in claims {
        let latest = names[0];
        for earlier in &names[1..] {
            fs::remove_file(top.join(earlier))?;
            let detail =
                format!("`{latest}` was graded as `{meant}`, because it is later than `{earlier}`");
            unpacked.causes.push(Cause::new(CauseKind::SeveralVersions, detail));
        }
        if latest != meant && fs::symlink_metadata(top.join(&meant)).is_err() {
            fs::rename(top.join(latest), top.join(&meant))?;
            let note = format!("{latest} was renamed to {meant}");
            unpacked.notes.extend((names.len() == 1).then_some(note));
        }
    }
    Ok(())
}

/// Whether the suite, another file or the language needs the name `meant`, and nothing needs
/// `name`.
fn is_meant(name: &str, meant: &str, texts: &BTreeMap<&str, String>) -> bool {
    let mut others = texts.iter().filter(|(other, _)| **other != name).map(|(_, text)| text);
    let (stem, own) = (files::stem(meant), &texts[name]);
    if others.clone().any(|text| has_word(text, files::stem(name))) {
        return false;
    }
    let is_named = |text: &String| match files::extension(meant) {
        // These languages import a file by its stem.
        "py" | "rs" | "ml" | "hs" | "js" | "ts" | "rb" | "lua" => has_word(text, stem),
        _ => has_word(text, meant) || has_word(text, &format!("{stem}.o")),
    };
    match files::extension(meant) {
        _ if meant.eq_ignore_ascii_case("makefile") => true,
        // A Java file is named after its class, and no class has a hyphen.
        "java" => {
            has_word(own, stem)
                || !["class", "interface", "enum"].iter().any(|it| has_word(own, it))
        }
        _ => others.any(is_named) || texts.get(meant).is_some_and(|other| are_versions(own, other)),
    }
}

/// Two files that both define `main`, or that share most of their lines, are versions of one.
fn are_versions(one: &str, other: &str) -> bool {
    let [lines, others] = [one, other]
        .map(|text| BTreeSet::from_iter(text.lines().map(str::trim).filter(|it| it.len() > 8)));
    [one, other].iter().all(|text| text.contains(" main("))
        || lines.intersection(&others).count() * 4 > lines.len().max(others.len()) * 3
}

fn has_word(text: &str, word: &str) -> bool {
    let is_inside = |it: char| it.is_alphanumeric() || "_-".contains(it);
    text.match_indices(word).any(|(at, _)| {
        !text[..at].ends_with(is_inside) && !text[at + word.len()..].starts_with(is_inside)
    })
}

/// If a name was uploaded before, Canvas makes `Main.java` into `Main-1.java`. After many uploads
/// it adds a UUID instead. Returns the name without that suffix, and whether it was a UUID.
pub(super) fn without_suffix(file: &str) -> Option<(String, bool)> {
    let (stem, ending) = file.split_at(files::stem(file).len());
    let is_uuid = |text: &str| {
        text.split('-').map(str::len).eq([8, 4, 4, 4, 12])
            && text.chars().all(|it| it == '-' || it.is_ascii_hexdigit())
    };
    let is_count =
        |text: &str| text.len() <= 2 && text.parse::<u8>().is_ok() && !text.starts_with(['0', '+']);
    let mut dashes = stem.match_indices('-').map(|(at, _)| at).filter(|&at| at > 0);
    let at = dashes.find(|&at| is_count(&stem[at + 1..]) || is_uuid(&stem[at + 1..]))?;
    Some((format!("{}{ending}", &stem[..at]), is_uuid(&stem[at + 1..])))
}
