//! What `results.json` says of the run and the suite: enough to write all other reports again.

use serde::{Deserialize, Serialize};

use super::Shard;
use super::store::FORMAT;
use crate::grading::fingerprint::Fingerprint;
use crate::grading::judge::first_lines;
use crate::grading::sandbox::Isolation;
use crate::grading::suite::{Case, Group, LatePolicy, Suite, maximum, rounded};
use crate::grading::{Result, files};

/// How many lines of a program and of its input feedback shows.
const PROGRAM_LINES: usize = 120;
const INPUT_LINES: usize = 40;

/// Everything but the students.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Header {
    format: u64,
    /// The sandbox that was used. If the machines differed, this lists each kind, with commas.
    pub(crate) isolation: String,
    pub(crate) shard: Shard,
    pub(crate) class: Class,
    pub(crate) suite: Outline,
}

/// Identifies the whole class, so that `merge` can check that its shards belong together.
#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Class {
    pub(crate) size: usize,
    hash: String,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Outline {
    pub(crate) hash: String,
    pub(crate) title: String,
    pub(crate) max: f64,
    pub(crate) groups: Vec<Group>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) late: Option<LatePolicy>,
    pub(crate) cases: Vec<CaseOutline>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct CaseOutline {
    pub(crate) name: String,
    pub(crate) group: String,
    file: String,
    stage: String,
    /// A hash of its files and its rules.
    #[serde(default)]
    pub(crate) hash: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    args: String,
    /// The first lines of its program and its input. Only markers see those of a hidden case.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    program: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    input: Vec<String>,
}

impl Header {
    pub(crate) fn new(
        suite: Outline,
        everyone: &[String],
        shard: Shard,
        isolation: Isolation,
    ) -> Header {
        let (isolation, class) = (isolation.to_string(), Class::of(everyone));
        Header { format: FORMAT, isolation, shard, class, suite }
    }
}

impl Class {
    pub(crate) fn of(students: &[String]) -> Class {
        Class { size: students.len(), hash: Fingerprint::of(students.iter().map(String::as_str)) }
    }
}

impl Outline {
    /// `hash` is that of the whole suite, and `hashes` are those of its cases.
    pub(crate) fn of(suite: &Suite, hash: String, hashes: &[String]) -> Result<Outline> {
        // A hidden group may have its answers in the comments of a visible group's program.
        let redactor = suite.redactor(|rules| rules.hidden);
        let outline = |(case, hash): (&Case, &String)| {
            let program = match case.is_only_input() {
                true => Vec::new(),
                false if case.rules.hidden => files::read(&case.program)?,
                false => redactor.read(&case.program)?,
            };
            Ok(CaseOutline {
                name: case.name.clone(),
                group: suite.groups[case.group].name.clone(),
                file: case.path.clone(),
                stage: case.stage.as_str().to_owned(),
                hash: hash.clone(),
                args: case.arguments()?.join(" "),
                program: excerpt(&program, PROGRAM_LINES),
                input: excerpt(&case.input()?.bytes, INPUT_LINES),
            })
        };
        Ok(Outline {
            hash,
            // The folder's name would differ from one machine to the next.
            title: suite.settings.title.clone().unwrap_or_else(|| "Coursework".to_owned()),
            max: maximum(&suite.groups),
            groups: suite.groups.clone(),
            late: suite.settings.late.clone(),
            cases: suite.cases.iter().zip(hashes).map(outline).collect::<Result<_>>()?,
        })
    }

    /// The maximum, with every bonus.
    pub(crate) fn highest(&self) -> f64 {
        rounded(self.groups.iter().map(|group| group.points).sum())
    }

    pub(crate) fn is_hidden(&self, group: &str) -> bool {
        self.groups.iter().any(|it| it.hidden && it.name == group)
    }
}

fn excerpt(bytes: &[u8], most: usize) -> Vec<String> {
    let text = files::plain_text(bytes);
    first_lines(text.as_ref().map_or(bytes, |it| it.as_bytes()), most)
}
