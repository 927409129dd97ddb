//! Tests of the JSON form, outside passes and `passlab new`.

#[cfg(unix)]
mod first_test;
mod half_written;
mod json_form;
#[cfg(unix)]
mod outside_passes;
#[cfg(unix)]
mod replies;
mod rust_passes;
mod scaffold;
mod shown;
mod stored;
#[path = "../support/mod.rs"]
mod support;
mod typed_as_shown;

use std::fs;
use std::path::{Path, PathBuf};

use support::{Ran, files_below, passlab, repository, run};

/// A scratch folder with these files in it.
fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn passlab_in(folder: impl AsRef<Path>, arguments: &[&str]) -> Ran {
    run(&mut passlab(folder.as_ref(), arguments), "")
}

/// The golden programs of every language.
fn programs() -> Vec<PathBuf> {
    let mut files = files_below(&repository("testsuite/programs"));
    files.retain(|file| {
        let extension = file.extension().unwrap_or_default();
        passlab::languages::ALL.iter().any(|language| extension == language.extension())
    });
    assert!(files.len() > 100);
    files
}
