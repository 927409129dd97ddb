//! `passlab merge`.

use std::path::PathBuf;

use super::summary;
use crate::cli::exit::Exit;
use crate::grading::marking::MarkerFiles;
use crate::grading::{Result, class};

#[derive(clap::Args)]
#[command(about = "Put the shards of a graded class together")]
pub(in crate::cli) struct Merge {
    /// The --out folders of all the runs of `passlab grade --shard`
    #[arg(value_name = "SHARD", required = true)]
    shards: Vec<PathBuf>,
    /// The folder for the marks and the reports
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    marker_files: MarkerFiles,
}

impl Merge {
    pub(super) fn run(self) -> Result<Exit> {
        let merged = class::merge(&self.shards, &self.out, &self.marker_files)?;
        summary::tell(&merged, summary::Reuse::default(), &self.out)
    }
}
