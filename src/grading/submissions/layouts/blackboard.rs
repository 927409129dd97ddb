//! Blackboard: `ASSIGNMENT_USER_attempt_TIME_FILE`, with a receipt for each attempt,
//! `ASSIGNMENT_USER_attempt_TIME.txt`.

use std::collections::BTreeMap;

use super::attempts::{Attempt, take_last};
use super::{Download, Entry, Submission, uploads};
use crate::grading::calendar::Moment;

const TIME: &str = "0000-00-00-00-00-00";

pub(super) struct Name<'a> {
    /// The assignment and the user name. Either may hold underscores.
    owner: &'a str,
    time: &'a str,
    /// `None` for a receipt.
    file: Option<&'a str>,
}

pub(super) fn parse(entry: &str) -> Option<Name<'_>> {
    entry.match_indices('_').find_map(|(at, _)| {
        let (time, rest) = entry[at + 1..].split_at_checked(TIME.len())?;
        time.replace(|it: char| it.is_ascii_digit(), "0").eq(TIME).then_some(())?;
        // The word before the time is `attempt`, or its translation.
        let (owner, _) = entry[..at].rsplit_once('_')?;
        owner.trim_matches('_').contains('_').then_some(())?;
        let file = if rest == ".txt" { None } else { Some(rest.strip_prefix('_')?) };
        (file != Some("")).then_some(Name { owner, time, file })
    })
}

pub(super) fn gather(entries: Vec<Entry>, download: &Download) -> Vec<Submission> {
    let mut owners = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
    for entry in &entries {
        let Some(Name { owner, time, file }) = parse(&entry.name) else { continue };
        owners.entry(owner).or_default().entry(time).or_default().push((file, entry));
    }
    let assignment = shared_start(owners.keys().copied());
    let mut students = BTreeMap::new();
    for (owner, attempts) in &owners {
        let receipts = Vec::from_iter(attempts.values().map(|files| {
            let receipt = files.iter().find(|(file, _)| file.is_none());
            receipt.and_then(|(_, entry)| download.read(entry).ok()).unwrap_or_default()
        }));
        let found = receipts.iter().rev().find_map(|receipt| submitter(receipt));
        let (name, user) = found.unwrap_or(("", &owner[assignment.len()..]));
        let user = if user.is_empty() || students.contains_key(user) { owner } else { user };
        let mut submission = uploads(user, if name.is_empty() { user } else { name });
        let attempts = attempts.iter().zip(&receipts).map(|((&time, files), receipt)| {
            let files = files.iter().filter_map(|&(file, entry)| Some((file?, entry)));
            let parts = files.flat_map(|(file, entry)| {
                entry.clone().into_parts(original_name(receipt, &entry.name).unwrap_or(file))
            });
            Attempt { time: time.to_owned(), moment: Moment::parse(time), parts: parts.collect() }
        });
        take_last(attempts.collect(), &mut submission);
        students.insert(user.to_owned(), submission);
    }
    students.into_values().collect()
}

/// The longest start that ends in an underscore and that all have: the assignment's title.
fn shared_start<'a>(mut owners: impl Iterator<Item = &'a str> + Clone) -> &'a str {
    let first = owners.next().unwrap_or_default();
    let mut starts = first.rmatch_indices('_').map(|(at, _)| &first[..=at]);
    starts.find(|start| owners.clone().all(|owner| owner.starts_with(start))).unwrap_or_default()
}

/// A receipt begins `Name: FULL NAME (USER)`.
fn submitter(receipt: &str) -> Option<(&str, &str)> {
    let (_label, who) = receipt.lines().next()?.split_once(':')?;
    let (name, user) = who.trim().strip_suffix(')')?.rsplit_once('(')?;
    Some((name.trim(), user))
}

/// A receipt lists each file as `Original filename: NAME`, then `Filename: NAME IN THE ZIP`.
fn original_name<'a>(receipt: &'a str, entry: &str) -> Option<&'a str> {
    let values: Vec<&str> =
        receipt.lines().filter_map(|it| Some(it.split_once(": ")?.1.trim())).collect();
    let original = values.windows(2).rfind(|pair| pair[1] == entry)?[0];
    // Some browsers send the whole path.
    original.rsplit(['/', '\\']).next().filter(|name| !name.is_empty())
}
