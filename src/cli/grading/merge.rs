//! `passlab merge`.

use std::path::PathBuf;

use super::summary;
use crate::cli::exit::Exit;
use crate::grading::marking::Additions;
use crate::grading::{Result, class};

#[derive(clap::Args)]
#[command(about = "Put the shards of a graded class together")]
pub(in crate::cli) struct Merge {
    /// The --out folder of every shard
    #[arg(value_name = "SHARD", required = true)]
    shards: Vec<PathBuf>,
    /// The folder for the marks and the reports
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    additions: Additions,
}

impl Merge {
    pub(super) fn run(self) -> Result<Exit> {
        summary::tell(
            &class::merge(&self.shards, &self.out, &self.additions)?,
            summary::Reuse::default(),
            &self.out,
        )
    }
}
