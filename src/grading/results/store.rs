//! The folder `saved` in `--out`. Each result is stored there as soon as it is known.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::io::BufReader;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Record;
use crate::grading::error::OrCannot;
use crate::grading::files::Batch;
use crate::grading::fingerprint::Fingerprint;
use crate::grading::stored::check_format;
use crate::grading::submissions::SourceFile;
use crate::grading::{Error, Result, files};

/// The newest form of results that this release reads, and the one that it writes.
pub(crate) const FORMAT: u64 = 1;
pub(crate) const RESULTS: &str = "results.json";

pub(crate) struct Store {
    pub(crate) out: PathBuf,
    /// Held while the store is open. The system releases it if the process is killed.
    _lock: File,
}

#[derive(Serialize, Deserialize)]
struct Saved<T> {
    format: u64,
    saved: T,
}

impl Store {
    pub(crate) fn open(out: &Path) -> Result<Store> {
        let path = out.join(files::RESULTS_LOCK);
        fs::create_dir_all(files::folder_of(&path)).or_cannot("make the folder", out)?;
        let lock = File::create(&path).or_cannot("write", &path)?;
        // Some network file systems have no locks, and that should not stop the work.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            let out = out.display();
            return Err(Error::new(format!(
                "another passlab is writing to {out}; give each run its own --out"
            )));
        }
        let store = Store { out: out.to_owned(), _lock: lock };
        store.refuse_later_formats().map(|()| store)
    }

    /// A damaged result is simply graded again, but one from a later release must not be
    /// overwritten.
    fn refuse_later_formats(&self) -> Result<()> {
        let saved = files::list(&self.path("")).unwrap_or_default();
        for path in saved.into_iter().chain([self.out.join(RESULTS)]).filter(|it| it.is_file()) {
            let file = File::open(&path).or_cannot("read", &path)?;
            check_format(BufReader::new(file), FORMAT, &path)?;
        }
        Ok(())
    }

    pub(crate) fn save(&self, record: &Record) -> Result<()> {
        self.write(&file_of(&record.student), record)
    }

    pub(crate) fn load(&self, student: &str) -> Result<Record> {
        self.read(&file_of(student))
    }

    pub(crate) fn save_sources(&self, student: &str, sources: &[SourceFile]) -> Result<()> {
        self.write(&format!("sources/{}", file_of(student)), &sources)
    }

    /// A result that the first release wrote has none.
    pub(crate) fn sources(out: &Path, student: &str) -> Option<Vec<SourceFile>> {
        let bytes = files::read(&out.join("saved/sources").join(file_of(student))).ok()?;
        serde_json::from_slice(&bytes).ok().map(|Saved { saved, .. }| saved)
    }

    /// Stores one of the marker's files for later runs, once the batch is published.
    pub(crate) fn keep(&self, batch: &mut Batch, name: &str, saved: &impl Serialize) -> Result<()> {
        let path = self.path(name);
        let json = serde_json::to_vec(&Saved { format: FORMAT, saved });
        batch.write(&path, json.or_cannot("write", &path)?)
    }

    /// What an earlier run has kept under this name.
    pub(crate) fn kept<T: DeserializeOwned + Default>(&self, name: &str) -> Result<T> {
        if self.path(name).exists() { self.read(name) } else { Ok(T::default()) }
    }

    /// The students of earlier runs who are not among these.
    pub(crate) fn others_than(&self, students: &[String]) -> Vec<String> {
        let current: BTreeSet<String> = students.iter().map(|it| file_of(it)).collect();
        let names = files::list(&self.path("")).unwrap_or_default().into_iter();
        // A run that was killed may have left a draft, whose name begins with a dot.
        let is_other = |name: &String| !current.contains(name) && !name.starts_with('.');
        let others = names.map(|path| files::name_of(&path)).filter(is_other);
        others.filter_map(|name| Some(self.read::<Record>(&name).ok()?.student)).collect()
    }

    fn write(&self, name: &str, saved: &impl Serialize) -> Result<()> {
        let mut batch = Batch::default();
        self.keep(&mut batch, name, saved)?;
        batch.publish()
    }

    fn read<T: DeserializeOwned>(&self, name: &str) -> Result<T> {
        let path = self.path(name);
        let Saved { saved, .. } =
            serde_json::from_slice(&files::read(&path)?).or_cannot("read", &path)?;
        Ok(saved)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.out.join("saved").join(name)
    }
}

/// A student's id may not be a valid file name, so its hash is used.
fn file_of(student: &str) -> String {
    format!("{}.json", &Fingerprint::of([student])[..32])
}
