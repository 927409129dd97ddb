//! The output folder's `saved`, where each result is put as soon as it is known.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::fingerprint::Fingerprint;
use super::record::Record;
use crate::grading::error::OrCannot;
use crate::grading::{Error, Result, files};

/// The newest form of results that this release reads, and the one that it writes.
pub(crate) const FORMAT: u32 = 1;
const OVERRIDES: &str = "overrides.json";

pub(crate) struct Store {
    pub(crate) out: PathBuf,
    /// Held for as long as the store is open. The system lets go of it if the process is killed.
    _lock: File,
}

#[derive(Serialize, Deserialize)]
struct Saved<T> {
    format: u32,
    saved: T,
}

impl Store {
    pub(crate) fn open(out: &Path) -> Result<Store> {
        let path = out.join(files::RESULTS_MARK);
        fs::create_dir_all(files::folder_of(&path)).or_cannot("make the folder", out)?;
        let lock = File::create(&path).or_cannot("write", &path)?;
        // Some network file systems have no locks, and that should not stop the work.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            let out = out.display();
            return Err(Error::new(format!(
                "another passlab is writing to {out}; give each its own"
            )));
        }
        Ok(Store { out: out.to_owned(), _lock: lock })
    }

    pub(crate) fn save(&self, record: &Record) -> Result<()> {
        self.write(&file_of(&record.student), record)
    }

    pub(crate) fn load(&self, student: &str) -> Result<Record> {
        self.read(&file_of(student))
    }

    pub(crate) fn save_overrides(&self, overrides: &impl Serialize) -> Result<()> {
        self.write(OVERRIDES, overrides)
    }

    pub(crate) fn load_overrides<T: DeserializeOwned + Default>(&self) -> Result<T> {
        if self.path(OVERRIDES).exists() { self.read(OVERRIDES) } else { Ok(T::default()) }
    }

    /// The students of earlier runs who are not among these.
    pub(crate) fn others_than(&self, students: &[String]) -> Vec<String> {
        let current: BTreeSet<String> = students.iter().map(|it| file_of(it)).collect();
        let names = files::list(&self.path("")).unwrap_or_default().into_iter();
        let others = names.map(|path| files::name_of(&path)).filter(|it| !current.contains(it));
        others.filter_map(|name| Some(self.read::<Record>(&name).ok()?.student)).collect()
    }

    fn write(&self, name: &str, saved: &impl Serialize) -> Result<()> {
        let path = self.path(name);
        let json =
            serde_json::to_vec(&Saved { format: FORMAT, saved }).or_cannot("write", &path)?;
        files::write_whole(&path, json)
    }

    fn read<T: DeserializeOwned>(&self, name: &str) -> Result<T> {
        let path = self.path(name);
        let Saved { format, saved } =
            serde_json::from_slice(&files::read(&path)?).or_cannot("read", &path)?;
        check_format(format, &path).map(|()| saved)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.out.join("saved").join(name)
    }
}

pub(crate) fn check_format(format: u32, path: &Path) -> Result<()> {
    let why = format!("it has format {format}, from a later passlab; this one reads {FORMAT}");
    (format <= FORMAT).then_some(()).ok_or(why).or_cannot("read", path)
}

/// A student may be called anything, and a file may not.
fn file_of(student: &str) -> String {
    format!("{}.json", &Fingerprint::of([student])[..32])
}
