//! `passlab merge`: puts the shards of a class together.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::shard::Shard;
use super::store::Store;
use crate::grading::reports::results::{self, Header};
use crate::grading::reports::{self, Additions, Overrides, Summary};
use crate::grading::{Error, Result};

/// Writes to `out` what one run over the whole class would have written. It needs only each
/// shard's `results.json`.
pub(crate) fn merge(folders: &[PathBuf], out: &Path, additions: &Additions) -> Result<Summary> {
    let mut header = check(folders)?;
    header.shard = Shard::WHOLE;
    let store = Store::open(out)?;
    let (mut students, mut overrides) = (Vec::new(), Overrides::default());
    for folder in folders {
        results::read_records(folder, |mut record| {
            overrides.take_from(&mut record);
            students.push(record.student.clone());
            store.save(&record)
        })?;
    }
    students.sort();
    if header.class != results::Class::of(&students) {
        return Err(Error::new("the shards' results do not hold every student exactly once"));
    }
    let extras = additions.read(&header.suite, &students, &store, overrides)?;
    reports::write(&store, header, &students, extras)
}

/// The header that the shards share, if they are all the shards of one run.
fn check(folders: &[PathBuf]) -> Result<Header> {
    let first_folder = folders.first().ok_or(Error::new("there is nothing to merge"))?;
    let first = results::read_header(first_folder)?;
    let mut found = BTreeMap::new();
    for folder in folders {
        let Header { suite, class, shard, .. } = results::read_header(folder)?;
        let refuse = |other: &Path, why: &str| {
            Err(Error::new(format!("{} and {} {why}", other.display(), folder.display())))
        };
        if suite.hash != first.suite.hash {
            return refuse(first_folder, "were graded with different suites");
        } else if class != first.class {
            return refuse(first_folder, "were graded from different sets of submissions");
        } else if shard.count != first.shard.count {
            return refuse(first_folder, &format!("are shards {} and {shard}", first.shard));
        } else if let Some(twin) = found.insert(shard.index, folder) {
            return refuse(twin, &format!("are both shard {shard}"));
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
