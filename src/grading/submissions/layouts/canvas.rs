//! Canvas: `NAME_[LATE_]USER_ATTACHMENT_FILE`, or `[LATE_]anon_ID_ATTACHMENT_FILE`.

use std::collections::{BTreeMap, BTreeSet};

use super::{Entry, Packaging, Submission, is_digits, uploads};
use crate::grading::cause::{Cause, CauseKind};
use crate::grading::submissions::archive::split_name;
use crate::grading::submissions::arrange::may_be_code;
use crate::grading::submissions::renaming::without_suffix;

#[derive(Clone)]
pub(super) struct Name {
    name: String,
    id: String,
    late: bool,
    /// Higher for a later upload. Typed text has none.
    attachment: Option<u128>,
    file: String,
}

pub(super) fn parse(entry: &str) -> Option<Name> {
    readings(entry).into_iter().next()
}

/// Each way to read a name, the likeliest first. A group may be called `team_1`, and a file
/// `1_intro.c`.
fn readings(entry: &str) -> Vec<Name> {
    let words: Vec<&str> = entry.split('_').collect();
    let reading = |at: usize| {
        let (attachment, file) = match words[at + 1..] {
            [typed @ ("text.html" | "link.html")] => (None, typed.to_owned()),
            [number, _, ..] if is_digits(number) => {
                (Some(number.parse().ok()?), words[at + 2..].join("_"))
            }
            _ => return None,
        };
        let name =
            Vec::from_iter(words[..at].iter().copied().filter(|word| *word != "LATE")).join("_");
        let (id, late) = (words[at].to_owned(), words[..at].contains(&"LATE"));
        (!file.is_empty() && !id.is_empty()).then_some(Name { name, id, late, attachment, file })
    };
    let can_be_id = |&at: &usize| is_digits(words[at]) && reading(at).is_some();
    let mut places = Vec::from_iter((1..words.len()).filter(can_be_id));
    match words[..] {
        ["anon", _, ..] => places = vec![1],
        ["LATE", "anon", _, ..] => places = vec![2],
        _ if places.iter().any(|&at| words[at - 1] == "LATE") => {
            places.retain(|&at| words[at - 1] == "LATE")
        }
        // A group's own number is short.
        _ => places.sort_by_key(|&at| words[at].len() < 3),
    }
    places.into_iter().filter_map(reading).collect()
}

pub(super) fn gather(entries: Vec<Entry>) -> Vec<Submission> {
    let all = Vec::from_iter(entries.into_iter().map(|entry| (readings(&entry.name), entry)));
    // The ids in one class have about the same length, which helps to choose a reading.
    let lengths = |it: &Name| (it.id.len(), it.attachment.unwrap_or_default().to_string().len());
    let certain = all.iter().filter(|(readings, _)| readings.len() == 1);
    let certain = Vec::from_iter(certain.map(|(readings, _)| readings[0].clone()));
    let usual = BTreeSet::from_iter(certain.iter().map(lengths));
    let owners = BTreeSet::from_iter(certain.iter().map(|it| (&it.name, &it.id)));
    let unlikeliness = |name: &Name| {
        let (user, attachment) = lengths(name);
        let distance = usual.iter().map(|it| it.0.abs_diff(user) + it.1.abs_diff(attachment)).min();
        (!owners.contains(&(&name.name, &name.id)), distance)
    };
    let named = all.into_iter().filter_map(|(readings, entry)| {
        Some((readings.into_iter().min_by_key(unlikeliness)?, entry))
    });
    let mut named = Vec::from_iter(named);
    named.sort_by_key(|(name, _)| std::cmp::Reverse(name.attachment));

    let mut students = BTreeMap::new();
    for (name, entry) in named {
        let submission = (students.entry(name.id.clone())).or_insert_with(|| Submission {
            packaging: Packaging::Numbered,
            ..uploads(&name.id, &name.name)
        });
        let file = with_its_ending(&name.file);
        submission.late |= name.late;
        // Canvas attaches feedback under the name of this file, so it should be a text file.
        let is_text = |file: &str| split_name(file).is_none() && may_be_code(file);
        if submission.return_name.is_none()
            || (is_text(&file) && !submission.parts.iter().any(|it| is_text(&it.name)))
        {
            submission.return_name = return_name(&name).or(submission.return_name.take());
        }
        if submission.parts.iter().any(|part| part.name == file) {
            let detail = format!("`{file}` was uploaded twice, and the later one was graded");
            submission.causes.push(Cause::new(CauseKind::SeveralVersions, detail));
        } else {
            submission.parts.extend(entry.into_parts(&file));
        }
    }
    students.into_values().collect()
}

/// Canvas takes the first two numbers between underscores for the ids, so the name must have none.
fn return_name(Name { name, id, attachment, .. }: &Name) -> Option<String> {
    let name = name.replace('_', "");
    let name = if name.is_empty() || is_digits(&name) { format!("student{name}") } else { name };
    Some(format!("{name}_{id}_{}_feedback.txt", (*attachment)?))
}

/// Old versions of Canvas make `a.tar.gz` into `a.tar-1.gz`, which no longer looks like an archive.
fn with_its_ending(file: &str) -> String {
    match without_suffix(file) {
        Some((own, _)) if split_name(&own).is_some() && split_name(file).is_none() => {
            let ending = &own[own.rfind(".tar").unwrap_or(0)..];
            format!("{}{ending}", crate::grading::files::stem(file).replace(".tar-", "-"))
        }
        _ => file.to_owned(),
    }
}
