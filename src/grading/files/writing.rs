//! Writes files that belong together, such as a case or a class's reports: all of them or none.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::mem;
use std::path::{Path, PathBuf};

use crate::files::{self, Draft, folder_of};
use crate::grading::error::{OrCannot, Result};

/// Writes one file whole or not at all, and makes its folder if need be.
pub(crate) fn write_whole(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    fs::create_dir_all(folder_of(path)).or_cannot("make the folder", folder_of(path))?;
    files::write_whole(path, contents.as_ref()).or_cannot("write", path)
}

/// Each file is first written as a temporary draft. No real file changes until all drafts are
/// written, so a full disk loses nothing. If a batch is dropped before it is published, its drafts
/// and its new folders are removed.
#[derive(Default)]
pub(crate) struct Batch {
    /// A path with no draft is to be removed.
    changes: Vec<(PathBuf, Option<Draft>)>,
    new_folders: Vec<PathBuf>,
}

impl Batch {
    pub(crate) fn write(&mut self, path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
        self.write_with(path, |file| file.write_all(contents.as_ref()).or_cannot("write", path))
    }

    /// As [`Batch::write`], unless the file has these contents already.
    pub(crate) fn update(&mut self, path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
        let has_length = path.metadata().is_ok_and(|it| it.len() == contents.as_ref().len() as u64);
        match has_length && fs::read(path).is_ok_and(|old| old == contents.as_ref()) {
            true => Ok(()),
            false => self.write(path, contents),
        }
    }

    /// As [`Batch::write`], for contents that are made piece by piece.
    pub(crate) fn write_with(
        &mut self,
        path: &Path,
        fill: impl FnOnce(&mut BufWriter<File>) -> Result<()>,
    ) -> Result<()> {
        self.make_folder(folder_of(path))?;
        let (draft, file) = Draft::begin(path).or_cannot("write", path)?;
        let mut writer = BufWriter::new(file);
        fill(&mut writer)?;
        writer.flush().or_cannot("write", path)?;
        self.changes.push((path.to_owned(), Some(draft)));
        Ok(())
    }

    /// Removes a file, if there is one.
    pub(crate) fn remove(&mut self, path: &Path) {
        self.changes.extend(path.is_file().then(|| (path.to_owned(), None)));
    }

    /// Makes the changes, in the order in which they were asked for.
    pub(crate) fn publish(mut self) -> Result<()> {
        for (path, draft) in mem::take(&mut self.changes) {
            match draft {
                Some(draft) => draft.publish().or_cannot("write", &path)?,
                None if !path.exists() => {}
                None => fs::remove_file(&path).or_cannot("remove", &path)?,
            }
        }
        self.new_folders.clear();
        Ok(())
    }

    fn make_folder(&mut self, folder: &Path) -> Result<()> {
        let missing = folder.ancestors().take_while(|it| !it.exists());
        let missing = Vec::from_iter(missing.map(Path::to_owned));
        self.new_folders.extend(missing.into_iter().rev());
        fs::create_dir_all(folder).or_cannot("make the folder", folder)
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        self.changes.clear();
        for folder in self.new_folders.iter().rev() {
            let _ = fs::remove_dir(folder);
        }
    }
}
