//! Reads files within a limit, however an editor saved them.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::grading::error::{OrCannot, Result};
use crate::grading::units::Size;
use crate::source::{Source, encoding};

/// A case's files and its output are held in memory, so none may be larger than this.
pub(crate) const LARGEST_FILE: Size = Size(1 << 30);

/// Old Windows programs end a text file with this, Ctrl-Z.
const END_OF_FILE: char = '\x1A';

pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    read_within(path, LARGEST_FILE)
}

pub(crate) fn read_within(path: &Path, limit: Size) -> Result<Vec<u8>> {
    let file = File::open(path).or_cannot("read", path)?;
    let (length, mut bytes) = (file.metadata().or_cannot("read", path)?.len(), Vec::new());
    if length <= limit.0 {
        bytes.try_reserve_exact(length as usize).or_cannot("read", path)?;
        // A device or a pipe does not say how long it is.
        file.take(limit.0 + 1).read_to_end(&mut bytes).or_cannot("read", path)?;
    }
    match length.max(bytes.len() as u64) <= limit.0 {
        true => Ok(bytes),
        false => Err(too_large(limit)).or_cannot("read", path),
    }
}

pub(crate) fn too_large(limit: Size) -> String {
    format!("it is over the limit of {limit}")
}

/// Reads a file that a person wrote.
pub(crate) fn read_text(path: &Path) -> Result<Source> {
    read_text_within(path, Size(Source::MAX_BYTES as u64))
}

pub(crate) fn read_text_within(path: &Path, limit: Size) -> Result<Source> {
    let bytes = read_within(path, limit)?;
    Ok(Source::new(path.display().to_string(), plain_text(&bytes).or_cannot("read", path)?))
}

/// Decodes a text file. The result has LF line ends, no byte-order mark and no final Ctrl-Z. It is
/// borrowed if nothing had to change. The error says why the bytes are not text.
pub(crate) fn plain_text(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    if let Ok(text) = str::from_utf8(bytes)
        && !text.starts_with('\u{feff}')
        && !bytes.contains(&b'\r')
        && !bytes.contains(&0)
        && without_end_mark(text).is_none()
    {
        return Ok(text.into());
    }
    let text = encoding::normalise(encoding::decode(bytes.to_vec())?);
    Ok(without_end_mark(&text).map(str::to_owned).unwrap_or(text).into())
}

fn without_end_mark(text: &str) -> Option<&str> {
    text.trim_end_matches('\n').strip_suffix(END_OF_FILE)
}
