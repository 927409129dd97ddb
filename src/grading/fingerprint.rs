//! Hashes that say whether something has changed.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use sha2::{Digest, Sha256};

use super::files;

/// In a folder, a larger file is hashed by its size and its modification time.
const LARGEST_READ: u64 = 256 << 20;

#[derive(Clone, Default)]
pub(crate) struct Fingerprint(Sha256);

impl Fingerprint {
    /// The hash of some texts, in hexadecimal.
    pub(crate) fn of<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
        let mut fingerprint = Fingerprint::default();
        texts.into_iter().for_each(|text| fingerprint.text(text));
        fingerprint.finish()
    }

    /// The length is hashed first, so that `["ab", "c"]` and `["a", "bc"]` differ.
    pub(crate) fn text(&mut self, text: impl AsRef<[u8]>) {
        self.0.update((text.as_ref().len() as u64).to_le_bytes());
        self.0.update(text);
    }

    /// Hashes a file, or a folder with its names and contents. It leaves out the `skipped` entries.
    pub(crate) fn tree(&mut self, path: &Path, skipped: fn(&Path) -> bool) -> io::Result<()> {
        let metadata = fs::symlink_metadata(path)?;
        if metadata.is_symlink() {
            self.text(format!("link {}", fs::read_link(path)?.display()));
        } else if metadata.is_file() && metadata.len() > LARGEST_READ {
            self.metadata(path);
        } else if metadata.is_file() {
            self.file(path)?;
        } else if metadata.is_dir() {
            for entry in files::list(path)?.iter().filter(|entry| !skipped(entry)) {
                self.text(files::name_of(entry));
                self.tree(entry, skipped)?;
            }
            self.text("/");
        }
        Ok(())
    }

    pub(crate) fn file(&mut self, path: &Path) -> io::Result<()> {
        let (mut file, mut chunk) = (File::open(path)?, [0; 8192]);
        self.0.update(file.metadata()?.len().to_le_bytes());
        while let read @ 1.. = file.read(&mut chunk)? {
            self.0.update(&chunk[..read]);
        }
        Ok(())
    }

    /// Hashes the size and the modification time of a file that is too large to read.
    pub(crate) fn metadata(&mut self, path: &Path) {
        let stamp = path.metadata().ok().map(|it| (it.len(), it.modified().ok()));
        self.text(format!("{stamp:?}"));
    }

    /// A hash that is long enough to tell a suite's cases apart.
    pub(crate) fn short(self) -> String {
        self.finish()[..16].to_owned()
    }

    pub(crate) fn finish(self) -> String {
        self.0.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
    }
}
