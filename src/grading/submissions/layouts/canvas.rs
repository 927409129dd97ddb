//! Canvas: `NAME_[LATE_]USER_ATTACHMENT_FILE`, or `[LATE_]anon_ID_ATTACHMENT_FILE`.

use std::collections::{BTreeMap, BTreeSet};

use super::{Entry, Submission, is_number, uploads};

pub(super) struct Name {
    name: String,
    id: String,
    late: bool,
    /// Higher for a later upload.
    attachment: u128,
    file: String,
}

pub(super) fn parse(entry: &str) -> Option<Name> {
    let words: Vec<&str> = entry.split('_').collect();
    let is_upload = |at: usize| at + 2 < words.len() && is_number(words[at + 1]);
    let is_typed = |at: usize| matches!(words[at + 1..], ["text.html" | "link.html"]);
    let at = match words[..] {
        ["anon", _, ..] => 1,
        ["LATE", "anon", _, ..] => 2,
        // A group may be called `team_1` and a file `1_intro.c`, but the two ids are long.
        _ => (1..words.len())
            .filter(|&at| is_number(words[at]) && (is_upload(at) || is_typed(at)))
            .rev()
            .max_by_key(|&at| {
                (words[at - 1] == "LATE", words[at].len().min(words[at + 1].len()).min(4))
            })?,
    };
    let late = words[..at].contains(&"LATE");
    let name: Vec<&str> = words[..at].iter().copied().filter(|word| *word != "LATE").collect();
    let (attachment, file) = match is_upload(at) {
        true => (words[at + 1].parse().ok()?, words[at + 2..].join("_")),
        false => (0, is_typed(at).then(|| words[at + 1].to_owned())?),
    };
    (!file.is_empty() && !words[at].is_empty()).then(|| Name {
        name: name.join("_"),
        id: words[at].to_owned(),
        late,
        attachment,
        file,
    })
}

/// `words` are those of the suite: a name that it uses has no suffix of Canvas's.
pub(super) fn gather(entries: Vec<Entry>, words: &BTreeSet<String>) -> Vec<Submission> {
    let mut named: Vec<_> =
        entries.into_iter().filter_map(|it| Some((parse(&it.name)?, it))).collect();
    named.sort_by_key(|(name, _)| std::cmp::Reverse(name.attachment));
    let mut students = BTreeMap::new();
    for (Name { name, id, late, file, .. }, entry) in named {
        let submission = students.entry(id.clone()).or_insert_with(|| uploads(&id, &name));
        let original = if words.contains(&file) { file.clone() } else { without_suffix(&file) };
        if submission.parts.iter().any(|part| part.name == original) {
            submission.notes.push(format!("{file} was left out: a later {original} counts"));
            continue;
        } else if original != file {
            submission.notes.push(format!("{file} was renamed {original}"));
        }
        submission.late |= late;
        submission.parts.extend(entry.into_parts(&original));
    }
    students.into_values().collect()
}

/// Canvas makes a name that was used before into `Main-1.java`, `a-1.tar.gz` or `a.tar-1.gz`.
/// After some tries it adds a UUID.
fn without_suffix(file: &str) -> String {
    let ending = [".tar.gz", ".tar.bz2", ".tar.xz"].into_iter().find(|it| file.ends_with(it));
    let dot = ending.map(|it| file.len() - it.len()).or(file.rfind('.')).unwrap_or(file.len());
    let (stem, ending) = file.split_at(dot);
    let is_uuid = |text: &str| {
        text.split('-').map(str::len).eq([8, 4, 4, 4, 12])
            && text.chars().all(|it| it == '-' || it.is_ascii_hexdigit())
    };
    let is_count = |text: &str| is_number(text) && text.len() <= 2 && !text.starts_with('0');
    let mut dashes = stem.match_indices('-').map(|(at, _)| at).filter(|&at| at > 0);
    let suffix = dashes.find(|&at| is_count(&stem[at + 1..]) || is_uuid(&stem[at + 1..]));
    format!("{}{ending}", &stem[..suffix.unwrap_or(stem.len())])
}
