//! Compares the names in a download with those in a gradebook.

use std::collections::BTreeSet;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const GROUP_WORDS: [&str; 12] = [
    "group", "groups", "team", "pair", "gruppe", "groupe", "grupo", "gruppo", "groep", "grupa",
    "equipe", "equipo",
];

/// A name as Moodle writes it in a download. It drops some characters, and escapes a group's name.
pub(super) fn as_moodle_writes(name: &str) -> String {
    let entities = ["amp;", "lt;", "gt;", "quot;", "#039;"];
    let unescaped = entities.iter().fold(name.to_owned(), |name, it| name.replace(it, ""));
    let kept = unescaped.nfc().filter(|it| !it.is_control() && !"&<>\"`|':\\/".contains(*it));
    let spaced = String::from_iter(kept).replace(['_', '*', '?'], " ");
    Vec::from_iter(spaced.split_whitespace()).join(" ")
}

/// The words of a name, without capitals, accents or punctuation.
pub(super) fn words(name: &str) -> BTreeSet<String> {
    let letters = name.nfd().filter(|&it| !is_combining_mark(it) && !"'’`".contains(it));
    let plain = String::from_iter(letters).to_lowercase();
    let words = plain.split(|it: char| !it.is_alphanumeric());
    words.filter(|it| !it.is_empty()).map(str::to_owned).collect()
}

/// Whether the name in a download can be the name in a row. Sites may reorder a name, or add to it.
pub(super) fn can_be(downloaded: &str, listed: &str) -> bool {
    let (one, other) = (words(&as_moodle_writes(downloaded)), words(&as_moodle_writes(listed)));
    one.is_subset(&other)
        || other.is_subset(&one)
        || (!one.is_disjoint(&other) && !looks_like_a_group(downloaded))
}

/// A person's name has at least two words, and no digit.
pub(crate) fn looks_like_a_group(name: &str) -> bool {
    let words = words(name);
    !super::columns::is_participant(name)
        && (name.split_whitespace().count() < 2
            || name.contains(|it: char| it.is_ascii_digit())
            || name.contains("amp;")
            || GROUP_WORDS.iter().any(|word| words.contains(*word)))
}
