//! `results.json`: every verdict and every mark.
//!
//! It is written and read a student at a time, so a class of any size takes little memory.

use std::fs::File;
use std::io::{BufReader, Write};
use std::path::Path;

use serde::Deserializer;
use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::store::{FORMAT, RESULTS};
use super::{Header, Record};
use crate::grading::files::Batch;
use crate::grading::stored::check_format;
use crate::grading::{Error, OrCannot, Result};

pub(crate) fn write(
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
    let unfinished = |error| {
        Error::new(format!(
            "{error}\npasslab writes this file last, so that shard may not have finished."
        ))
    };
    File::open(path).map(BufReader::new).or_cannot("read", path).map_err(unfinished)
}

/// Finds the list `students`, and passes on each record as soon as it is read.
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
