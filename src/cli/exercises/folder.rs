//! Writes a set of files: all or none, and never over anything.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::cli::exit::Failure;
use crate::exercises::File;

pub(super) fn write_new(folder: &Path, files: &[File]) -> Result<(), Failure> {
    let mut taken = files.iter().map(|(path, _)| folder.join(path));
    if let Some(path) = taken.find(|path| path.symlink_metadata().is_ok()) {
        return Err(Failure::Message(format!(
            "{} is there already, so nothing was written\nchoose another folder",
            path.display()
        )));
    }
    let mut made = Vec::new();
    let written = files.iter().try_for_each(|(path, text)| {
        let path = folder.join(path);
        create(&path, text, &mut made).map_err(|error| Failure::file("write", &path, &error))
    });
    if written.is_err() {
        for path in made.iter().rev() {
            let _ = fs::remove_file(path).or_else(|_| fs::remove_dir(path));
        }
    }
    written
}

/// Adds to `made` each folder and file that it makes.
fn create(path: &Path, text: &str, made: &mut Vec<PathBuf>) -> io::Result<()> {
    let folders = Vec::from_iter(path.ancestors().skip(1).filter(|it| *it != Path::new("")));
    for folder in folders.into_iter().rev().filter(|folder| !folder.exists()) {
        fs::create_dir(folder)?;
        made.push(folder.to_owned());
    }
    let mut file = fs::File::create_new(path)?;
    made.push(path.to_owned());
    file.write_all(text.as_bytes())
}
