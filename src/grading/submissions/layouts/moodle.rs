//! Moodle: `NAME_ID_assignsubmission_file/PATH`, or flat, `NAME_ID_assignsubmission_file_FILE`.

use std::collections::BTreeMap;

use super::{Entry, Submission, is_digits, uploads};

pub(super) struct Name<'a> {
    name: &'a str,
    /// The participant's id, or the group's. The default group has only its name.
    id: &'a str,
    /// Empty in the folder form.
    file: &'a str,
}

pub(super) fn parse(entry: &str) -> Option<Name<'_>> {
    let (owner, rest) = entry.split_once("_assignsubmission_")?;
    let numbered = owner.rsplit_once('_').filter(|(_, id)| is_digits(id));
    let (name, id) = numbered.unwrap_or((owner, owner));
    let file = rest.split_once('_').map_or("", |(_plugin, file)| file);
    (!id.is_empty()).then_some(Name { name: name.trim_end_matches('_'), id, file })
}

pub(super) fn gather(entries: Vec<Entry>) -> Vec<Submission> {
    let mut students = BTreeMap::new();
    for entry in &entries {
        let Some(Name { name, id, file }) = parse(&entry.name) else { continue };
        let file = if file.is_empty() && !entry.is_folder { &entry.name } else { file };
        let submission = students.entry(id).or_insert_with(|| uploads(id, name));
        // Moodle takes the id from after the first underscore. The default group has none.
        let folder = format!("{}_{id}_assignsubmission_file", name.replace('_', " "));
        submission.return_name = is_digits(id).then(|| format!("{folder}/feedback.html"));
        submission.parts.extend(entry.clone().into_parts(file));
    }
    students.into_values().collect()
}
