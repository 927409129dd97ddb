//! What a marker adds to the results: a gradebook to fill in, and scores of their own.

use std::path::{Path, PathBuf};

use super::Overrides;
use super::gradebook::Gradebook;
use super::results::Outline;
use crate::grading::Result;
use crate::grading::class::store::Store;

/// The marker's own files, as the command line names them.
#[derive(Default, clap::Args)]
pub(crate) struct Additions {
    /// Your Moodle grading worksheet or Canvas export. A filled-in copy becomes DIR/gradebook.csv
    #[arg(long, value_name = "FILE")]
    gradebook: Option<PathBuf>,
    /// The gradebook's column to fill in [default: the grade, or the suite's title]
    #[arg(long, value_name = "HEADING", requires = "gradebook")]
    column: Option<String>,
    /// A CSV of student,score,reason. Its scores stand in later runs too, until another is given
    #[arg(long, value_name = "FILE")]
    overrides: Option<PathBuf>,
}

/// The marker's own files, read and checked.
pub(crate) struct Extras {
    pub(super) gradebook: Option<Gradebook>,
    pub(super) overrides: Overrides,
    pub(super) warnings: Vec<String>,
}

impl Additions {
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.gradebook.iter().chain(&self.overrides).map(PathBuf::as_path)
    }

    /// The overrides are those of `--overrides`, or else those `carried` by shards, or else those
    /// of the last run.
    pub(crate) fn read(
        &self,
        suite: &Outline,
        everyone: &[String],
        store: &Store,
        carried: Overrides,
    ) -> Result<Extras> {
        let mut warnings = Vec::new();
        let read =
            |path| Gradebook::read(path, self.column.as_deref(), &suite.title, &mut warnings);
        let gradebook = self.gradebook.as_deref().map(read).transpose()?;
        let overrides = match &self.overrides {
            Some(path) => Overrides::read(path, everyone, suite.max, &mut warnings)?,
            None if carried.is_empty() => store.load_overrides()?,
            None => carried,
        };
        overrides.refuse_above(suite.max)?;
        store.save_overrides(&overrides)?;
        Ok(Extras { gradebook, overrides, warnings })
    }
}
