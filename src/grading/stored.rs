//! The `format` number of a stored JSON file. It is read first, because a later format may change
//! every other key.

use std::io::Read;
use std::path::Path;

use serde::Deserialize;

use super::{OrCannot, Result};

/// Refuses a file of a later format than the `newest`. One that is damaged is not refused here.
pub(super) fn check_format(json: impl Read, newest: u64, path: &Path) -> Result<()> {
    #[derive(Deserialize)]
    struct Version {
        format: u64,
    }
    match serde_json::from_reader(json) {
        Ok(Version { format }) if format > newest => Err(format!(
            "it has format {format}, from a later passlab; this passlab reads format {newest}"
        ))
        .or_cannot("read", path),
        _ => Ok(()),
    }
}
