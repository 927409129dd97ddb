//! Hashes that say whether a suite or a submission has changed.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use sha2::{Digest, Sha256};

use crate::grading::error::OrCannot;
use crate::grading::suite::Suite;
use crate::grading::{Result, files};

#[derive(Default)]
pub(crate) struct Fingerprint(Sha256);

impl Fingerprint {
    /// The hash of some texts, in hexadecimal.
    pub(crate) fn of<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
        let mut fingerprint = Fingerprint::default();
        texts.into_iter().for_each(|text| fingerprint.text(text));
        fingerprint.finish()
    }

    /// Covers the settings, the cases, and the suite's files that `prepare` or `readable` names.
    /// It does not depend on where the suite lies, nor on comments in `suite.toml`.
    pub(super) fn of_suite(suite: &Suite) -> Result<String> {
        let mut fingerprint = Fingerprint::default();
        let settings = suite.source.as_ref().and_then(|it| it.text().parse::<toml::Table>().ok());
        fingerprint.text(&settings.unwrap_or_default().to_string());
        for case in &suite.cases {
            fingerprint.text(&case.path);
            for file in case.files() {
                fingerprint.text(&files::name_of(file));
                fingerprint.file(file).or_cannot("read", file)?;
            }
        }
        let prepare = suite.settings.prepare.iter();
        let words = prepare.flat_map(|line| line.split(|it: char| " \t\n\"';&|<>()=".contains(it)));
        let readable = suite.settings.readable.iter().map(|path| path.get_ref().as_str());
        for word in words.chain(readable).map(|word| word.trim_start_matches("./")) {
            let path = suite.folder.join(word);
            let is_outside =
                matches!(word, "" | ".") || word.starts_with("..") || word.starts_with('/');
            if !is_outside && !word.starts_with(".passlab") && path.exists() {
                fingerprint.tree(&path).or_cannot("read", &path)?;
            }
        }
        Ok(fingerprint.finish())
    }

    /// The length comes first, so that no two lists of texts run together.
    pub(super) fn text(&mut self, text: &str) {
        self.0.update((text.len() as u64).to_le_bytes());
        self.0.update(text);
    }

    /// A file, or a folder with all its names and contents but for build caches.
    pub(super) fn tree(&mut self, path: &Path) -> io::Result<()> {
        let metadata = fs::symlink_metadata(path)?;
        if metadata.is_symlink() {
            self.text(&format!("link {}", fs::read_link(path)?.display()));
        } else if metadata.is_file() {
            self.file(path)?;
        } else if metadata.is_dir() {
            for entry in files::list(path)?.iter().filter(|entry| !files::is_cache(entry)) {
                self.text(&files::name_of(entry));
                self.tree(entry)?;
            }
            self.text("/");
        }
        Ok(())
    }

    fn file(&mut self, path: &Path) -> io::Result<()> {
        let (mut file, mut chunk) = (File::open(path)?, [0; 8192]);
        self.0.update(file.metadata()?.len().to_le_bytes());
        while let read @ 1.. = file.read(&mut chunk)? {
            self.0.update(&chunk[..read]);
        }
        Ok(())
    }

    pub(super) fn finish(self) -> String {
        self.0.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
    }
}
