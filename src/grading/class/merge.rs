//! `passlab merge`: puts the shards of a class together.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::grading::marking::{FromShards, MarkerFiles};
use crate::grading::reports::{self, Summary};
use crate::grading::results::{Class, Header, Record, Shard, Status, Store, file};
use crate::grading::{Error, Result};

/// Writes to `out` what one run over the whole class would have written. It needs only each
/// shard's `results.json`.
pub(crate) fn merge(
    folders: &[PathBuf],
    out: &Path,
    marker_files: &MarkerFiles,
) -> Result<Summary> {
    let mut header = check(folders)?;
    header.shard = Shard::WHOLE;
    let store = Store::open(out)?;
    let (mut everyone, mut from_shards) = (Vec::new(), FromShards::default());
    for folder in folders {
        file::read_records(folder, |mut record| {
            from_shards.take_from(&mut record, &header.suite);
            if record.status == Status::NoSubmission {
                return Ok(());
            }
            let sources = record.sources.take().or_else(|| Store::sources(folder, &record.student));
            sources.iter().try_for_each(|sources| store.save_sources(&record.student, sources))?;
            store.save(&record)?;
            everyone.push(Record { cases: Vec::new(), ..record });
            Ok(())
        })?;
    }
    everyone.sort_by(|one, other| one.student.cmp(&other.student));
    let students = Vec::from_iter(everyone.iter().map(|record| record.student.clone()));
    if header.class != Class::of(&students) {
        return Err(Error::new("the shards' results do not contain every student exactly once"));
    }
    let marking = marker_files.read(&header.suite, &everyone, &store, from_shards)?;
    reports::write(&store, header, &students, marking)
}

/// The header that the shards share, if they are all the shards of one run.
fn check(folders: &[PathBuf]) -> Result<Header> {
    let first_folder = folders.first().ok_or(Error::new("there is nothing to merge"))?;
    let first = file::read_header(first_folder)?;
    let mut found = BTreeMap::new();
    for folder in folders {
        let Header { suite, class, shard, .. } = file::read_header(folder)?;
        let refuse = |other: &Path, why: &str| {
            Err(Error::new(format!("{} and {} {why}", other.display(), folder.display())))
        };
        if suite.hash != first.suite.hash {
            let why = "were graded with different suites, or by different releases of passlab";
            return refuse(first_folder, why);
        } else if class != first.class {
            return refuse(first_folder, "were graded from different sets of submissions");
        } else if shard.count != first.shard.count {
            return refuse(first_folder, &format!("are shards {} and {shard}", first.shard));
        } else if let Some(other) = found.insert(shard.index, folder) {
            return refuse(other, &format!("are both shard {shard}"));
        }
    }
    let count = first.shard.count;
    let missing = (1..=count).filter(|index| !found.contains_key(index));
    let missing: Vec<String> = missing.take(20).map(|index| format!("{index}/{count}")).collect();
    match missing.len() {
        0 => Ok(first),
        1 => Err(Error::new(format!("shard {} is missing", missing[0]))),
        _ => Err(Error::new(format!("shards {} are missing", missing.join(", ")))),
    }
}
