//! Gradescope's export: a folder `submission_ID` for each, and a YAML file that says whose it is.

use std::collections::BTreeMap;
use std::path::Path;

use yaml_rust2::Yaml;

use super::{Download, Entry, Submission, uploads};
use crate::grading::Result;
use crate::grading::calendar::Moment;
use crate::grading::error::OrCannot;
use crate::grading::submissions::yaml;

pub(super) const METADATA: &str = "submission_metadata.yml";

/// Each member of a group gets a row, under their student id, or else their e-mail address.
pub(super) fn gather(entries: Vec<Entry>, download: &Download) -> Result<Vec<Submission>> {
    let (folders, files): (Vec<_>, Vec<_>) = entries.into_iter().partition(|entry| entry.is_folder);
    let text = files.first().map(|file| download.read(file)).transpose()?.unwrap_or_default();
    let metadata = yaml::load(&text).or_cannot("read", Path::new(METADATA))?;

    // Oldest first, so that a student's last submission replaces the others.
    let mut folders: Vec<_> = folders.iter().map(|it| (&metadata[it.name.as_str()], it)).collect();
    folders
        .sort_by_key(|(details, it)| (text_of(&details[":created_at"]), it.name.len(), &it.name));
    let mut students = BTreeMap::new();
    for (details, folder) in folders {
        let number = folder.name.strip_prefix("submission_").filter(|it| !it.is_empty());
        let number = number.unwrap_or(&folder.name);
        let submitters = details[":submitters"].as_vec().filter(|list| !list.is_empty());
        for submitter in submitters.map_or(&[Yaml::Null][..], Vec::as_slice) {
            let field = |key| text_of(&submitter[key]);
            let name = field(":name").unwrap_or_else(|| folder.name.clone());
            let id = field(":sid").or_else(|| field(":email")).unwrap_or_else(|| number.to_owned());
            let mut submission = Submission { parts: folder.parts.clone(), ..uploads(&id, &name) };
            submission.team = Some(folder.name.clone());
            submission.handed_in =
                text_of(&details[":created_at"]).and_then(|it| Moment::parse(&it));
            if students.contains_key(&id) {
                submission.notes.push(format!("the last submission counts, {}", folder.name));
            }
            students.insert(id, submission);
        }
    }
    Ok(students.into_values().collect())
}

fn text_of(value: &Yaml) -> Option<String> {
    match value {
        Yaml::String(text) | Yaml::Real(text) if !text.is_empty() => Some(text.clone()),
        Yaml::Integer(number) => Some(number.to_string()),
        _ => None,
    }
}
