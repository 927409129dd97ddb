//! Compares the names in a download with those in a gradebook.

use std::collections::BTreeSet;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const GROUP_WORDS: [&str; 12] = [
    "group", "groups", "team", "pair", "gruppe", "groupe", "grupo", "gruppo", "groep", "grupa",
    "equipe", "equipo",
];

/// A name as Moodle puts it into a download, which loses some characters and escapes a group's.
pub(super) fn as_moodle_writes(name: &str) -> String {
    let unescaped = ["amp;", "lt;", "gt;", "quot;", "#039;"]
        .iter()
        .fold(name.to_owned(), |name, it| name.replace(it, ""));
    let kept = unescaped.nfc().filter(|it| !it.is_control() && !"&<>\"`|':\\/".contains(*it));
    Vec::from_iter(String::from_iter(kept).replace(['_', '*', '?'], " ").split_whitespace())
        .join(" ")
}

/// The words of a name, without capitals, accents or punctuation.
pub(super) fn words(name: &str) -> BTreeSet<String> {
    let plain =
        String::from_iter(name.nfd().filter(|&it| !is_combining_mark(it) && !"'’`".contains(it)))
            .to_lowercase();
    plain
        .split(|it: char| !it.is_alphanumeric())
        .filter(|it| !it.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Whether the name in a download can be that of a row. Sites change the order and add to a name.
pub(super) fn can_be(downloaded: &str, listed: &str) -> bool {
    let (one, other) = (words(&as_moodle_writes(downloaded)), words(&as_moodle_writes(listed)));
    one.is_subset(&other)
        || other.is_subset(&one)
        || (!one.is_disjoint(&other) && !looks_like_a_group(downloaded))
}

/// People have two names and no number.
pub(crate) fn looks_like_a_group(name: &str) -> bool {
    let words = words(name);
    !super::columns::is_participant(name)
        && (name.split_whitespace().count() < 2
            || name.contains(|it: char| it.is_ascii_digit())
            || name.contains("amp;")
            || GROUP_WORDS.iter().any(|word| words.contains(*word)))
}
