//! Finds a file that the suite needs and a submission does not have, or has under a similar name.

use std::collections::BTreeSet;

use crate::grading::files::{base_name, extension, is_makefile, stem};
use crate::grading::submissions::wanted_files;

/// How programs say that a file is not there.
const ABSENT: [&str; 10] = [
    "no such file",
    "not found",
    "can't open",
    "cannot open",
    "no module named",
    "no rule to make",
    "could not find",
    "cannot find",
    "no makefile",
    "cannot start",
];

/// Describes the missing file. `paths` are the submission's files, `messages` are what its failures
/// printed, and `words` are those of the suite's commands.
pub(super) fn describe(
    paths: &[String],
    messages: &str,
    words: &BTreeSet<String>,
    nothing_passed: bool,
) -> Option<String> {
    if paths.is_empty() {
        return Some("the submission has no file".to_owned());
    }
    let is_error = |line: &&str| ABSENT.iter().any(|it| line.to_lowercase().contains(it));
    let errors = Vec::from_iter(messages.lines().filter(is_error)).join("\n");
    let named = names_in(&errors);
    let (patterns, wanted): (Vec<_>, Vec<_>) =
        wanted_files(words).into_iter().partition(|it| it.contains('*'));

    // The suite's files that an error is about. `make` does not name the one that it looked for.
    let has_makefile =
        paths.iter().any(|it| matches!(&**it, "Makefile" | "makefile" | "GNUmakefile"));
    let reported = Vec::from_iter(wanted.iter().filter(|it| match is_makefile(it) {
        true => *it == "Makefile" && !has_makefile && !errors.is_empty(),
        false => named.contains(it.as_str()) || named.contains(stem(it)),
    }));
    let modules = named.iter().filter(|_| errors.contains("No module named"));
    let others = named.iter().filter(|it| it.contains('.') || words.contains(**it));
    let all_reported = (reported.iter().map(|it| it.to_string()))
        .chain(modules.map(|it| format!("{it}.py")))
        .chain(others.map(|it| it.to_string()));
    let unreported = wanted.iter().filter(|it| nothing_passed && !is_makefile(it)).cloned();

    let names = all_reported.map(|it| (it, true)).chain(unreported.map(|it| (it, false)));
    for (name, is_reported) in names.filter(|it| !paths.contains(&it.0) && !it.0.starts_with('/')) {
        if let Some(similar) = paths.iter().find(|path| is_similar(path, &name, is_reported)) {
            return Some(format!("there is no `{name}`, but there is `{similar}`"));
        }
    }
    let patterns = patterns.iter().filter(|it| named.contains(it.as_str()));
    let name = reported.into_iter().chain(patterns).find(|it| !paths.contains(it))?;
    Some(format!("there is no `{name}`"))
}

/// The words of some messages that could be file names.
fn names_in(messages: &str) -> BTreeSet<&str> {
    let words = messages.split(|it: char| it.is_whitespace() || "'\"`‘’:,<>()".contains(it));
    let words = words.map(|it| it.trim_start_matches("./").trim_end_matches('.'));
    words.filter(|it| it.len() > 2).collect()
}

/// Whether a file differs from `name` only in capitals or a second extension. If an error has
/// reported that name, another folder, a number at the end or one wrong letter counts too.
fn is_similar(path: &str, name: &str, is_reported: bool) -> bool {
    let [own, wanted] = [path, name].map(|it| base_name(it).to_lowercase());
    let has_same_extension = extension(&own) == extension(&wanted);
    let has_second_extension =
        stem(&own) == wanted && (extension(&own) == "txt" || has_same_extension);
    let unnumbered =
        stem(&own).trim_end_matches(|it: char| it.is_ascii_digit() || " ()-_".contains(it));
    let has_typo = wanted.len() > 5 && strsim::osa_distance(&own, &wanted) == 1;
    (own == wanted && (is_reported || base_name(path) != base_name(name)))
        || has_second_extension
        || (is_reported && has_same_extension && (unnumbered == stem(&wanted) || has_typo))
}
