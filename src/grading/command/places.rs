//! The paths that `{passlab}` and `{prepared}` stand for.

use std::env;
use std::path::Path;

use crate::diagnostic::wording::system_reason;
use crate::grading::error::OrCannot;
use crate::grading::{Error, Result};

/// The placeholders that are the same for every case.
#[derive(Clone, Debug)]
pub(crate) struct Places {
    /// The running executable.
    pub(crate) passlab: String,
    /// The folder that the suite's `prepare` has filled.
    pub(crate) prepared: Option<String>,
}

impl Places {
    pub(crate) fn new() -> Result<Places> {
        let passlab = env::current_exe().map_err(|error| {
            Error::new(format!("cannot find passlab: {}", system_reason(&error)))
        })?;
        Ok(Places { passlab: passlab.to_string_lossy().into_owned(), prepared: None })
    }

    /// The places, once the suite's `prepare` has a folder.
    pub(crate) fn with_prepared(folder: &Path) -> Result<Places> {
        let folder = folder.canonicalize().or_cannot("read", folder)?;
        Ok(Places { prepared: Some(folder.to_string_lossy().into_owned()), ..Places::new()? })
    }

    /// The variables that a command finds these places by.
    pub(crate) fn environment(&self) -> Vec<(String, String)> {
        Vec::from_iter(self.prepared.clone().map(|path| ("PASSLAB_PREPARED".to_owned(), path)))
    }
}
