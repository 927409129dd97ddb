//! A submission's text files, as a marker reads them.

use std::io;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::grading::files;
use crate::grading::units::Size;

/// How much of a submission is kept to be read.
const LARGEST_FILE: Size = Size(1 << 20);
const MAX_BYTES: u64 = 8 << 20;
const MAX_FILES: usize = 1000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SourceFile {
    pub(crate) path: String,
    /// `None` if it is not text, or is over a limit.
    pub(crate) text: Option<String>,
}

/// The files below a folder, in order. Dot-files and libraries come last, so that they are the
/// first to be left out.
pub(crate) fn text_files(top: &Path) -> io::Result<Vec<SourceFile>> {
    let mut paths = files::files_below(top)?;
    paths.sort_by_key(|path| {
        path.split('/').any(|it| it.starts_with('.') || matches!(it, "node_modules" | "venv"))
    });
    let mut room = MAX_BYTES;
    let files = paths.into_iter().take(MAX_FILES).map(|path| {
        let bytes = files::read_within(&top.join(&path), Size(LARGEST_FILE.0.min(room))).ok();
        let text = bytes.and_then(|bytes| match String::from_utf8(bytes) {
            Ok(text) if !text.contains('\0') => Some(text),
            Ok(_) => None,
            Err(other) => files::plain_text(other.as_bytes()).ok().map(String::from),
        });
        room = room.saturating_sub(text.as_ref().map_or(0, |it| it.len() as u64));
        SourceFile { path, text }
    });
    Ok(files.collect())
}
