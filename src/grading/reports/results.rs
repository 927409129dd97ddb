//! `results.json`: every verdict, and enough of the suite to write all other reports again.
//!
//! It is written and read a student at a time, so a class of any size takes little memory.

use std::fs::File;
use std::io::{BufReader, Write};
use std::path::Path;

use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::grading::class::Shard;
use crate::grading::class::fingerprint::Fingerprint;
use crate::grading::class::record::Record;
use crate::grading::class::store::{FORMAT, RESULTS};
use crate::grading::error::OrCannot;
use crate::grading::files::Batch;
use crate::grading::judge::first_lines;
use crate::grading::sandbox::Isolation;
use crate::grading::stored::check_format;
use crate::grading::suite::{Group, Suite, rounded};
use crate::grading::{Error, Result, files};

/// How many lines of a program and of its input feedback shows.
const PROGRAM_LINES: usize = 120;
const INPUT_LINES: usize = 40;

/// Everything but the students.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Header {
    format: u64,
    /// The isolation in force. If machines differed, each kind, with commas between.
    pub(crate) isolation: String,
    pub(crate) shard: Shard,
    pub(crate) class: Class,
    pub(crate) suite: Outline,
}

/// Who is in the whole class, by which shards know that they belong together.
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
    pub(crate) cases: Vec<CaseOutline>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct CaseOutline {
    pub(crate) name: String,
    pub(crate) group: String,
    file: String,
    stage: String,
    /// The first lines of its program and its input. A hidden case has none here.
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
    pub(crate) fn of(suite: &Suite, hash: String) -> Result<Outline> {
        let cases = suite.cases.iter().map(|case| {
            let excerpt = |file: Option<&Path>, most| {
                let bytes = file.filter(|_| !case.rules.hidden).map(files::read).transpose()?;
                let bytes = bytes.unwrap_or_default();
                let text = files::plain_text(&bytes);
                Ok(first_lines(text.as_ref().map_or(&bytes[..], |it| it.as_bytes()), most))
            };
            Ok(CaseOutline {
                name: case.name.clone(),
                group: suite.groups[case.group].name.clone(),
                file: case.path.clone(),
                stage: case.stage.as_str().to_owned(),
                program: excerpt((!case.is_only_input()).then_some(&case.program), PROGRAM_LINES)?,
                input: excerpt(case.input_file.as_deref(), INPUT_LINES)?,
            })
        });
        Ok(Outline {
            hash,
            // The folder's name would differ from one machine to the next.
            title: suite.settings.title.clone().unwrap_or_else(|| "Coursework".to_owned()),
            max: rounded(suite.groups.iter().map(|group| group.points).sum()),
            groups: suite.groups.clone(),
            cases: cases.collect::<Result<_>>()?,
        })
    }
}

pub(super) fn write(
    batch: &mut Batch,
    out: &Path,
    header: &Header,
    records: impl Iterator<Item = Result<Record>>,
) -> Result<()> {
    let path = out.join(RESULTS);
    let header = serde_json::to_string_pretty(header).or_cannot("write", &path)?;
    let open_header = header.trim_end_matches('}').trim_end();
    batch.write_with(&path, |file| {
        write!(file, "{open_header},\n  \"students\": [").or_cannot("write", &path)?;
        for (index, record) in records.enumerate() {
            let line = serde_json::to_string(&record?).or_cannot("write", &path)?;
            let comma = if index == 0 { "" } else { "," };
            write!(file, "{comma}\n    {line}").or_cannot("write", &path)?;
        }
        file.write_all(b"\n  ]\n}\n").or_cannot("write", &path)
    })
}

pub(crate) fn read_header(folder: &Path) -> Result<Header> {
    let path = folder.join(RESULTS);
    check_format(open(&path)?, FORMAT, &path)?;
    serde_json::from_reader(open(&path)?).or_cannot("read", &path)
}

pub(crate) fn read_records(
    folder: &Path,
    mut each: impl FnMut(Record) -> Result<()>,
) -> Result<()> {
    let path = folder.join(RESULTS);
    let mut json = serde_json::Deserializer::from_reader(open(&path)?);
    Students(&mut each).deserialize(&mut json).or_cannot("merge", &path)
}

fn open(path: &Path) -> Result<BufReader<File>> {
    let unfinished =
        |error| Error::new(format!("{error}\nA run writes it last. Has that shard finished?"));
    File::open(path).map(BufReader::new).or_cannot("read", path).map_err(unfinished)
}

/// Finds the list `students`, and hands each over as soon as it is read.
struct Students<'a>(&'a mut dyn FnMut(Record) -> Result<()>);

impl<'de> DeserializeSeed<'de> for Students<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Students<'_> {
    type Value = ();

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("results with a list of students")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                "students" => map.next_value_seed(Students(self.0))?,
                _ => map.next_value::<IgnoredAny>().map(drop)?,
            }
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        while let Some(record) = list.next_element()? {
            (self.0)(record).map_err(de::Error::custom)?;
        }
        Ok(())
    }
}
