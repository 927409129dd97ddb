//! `passlab grade`.

use std::path::PathBuf;
use std::sync::Mutex;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::{Jobs, print, summary, warn, warn_about};
use crate::cli::exit::Exit;
use crate::diagnostic::wording::{count, printable};
use crate::grading::Result;
use crate::grading::class::{Class, Plan};
use crate::grading::execution::dropped_variables;
use crate::grading::marking::MarkerFiles;
use crate::grading::parallel::lock;
use crate::grading::results::Shard;
use crate::teaching::hunting::hints::Catalogue;

const EXAMPLES: &str = "\
Examples:
  passlab grade suite download.zip --out marks
  passlab grade suite download.zip --out marks --gradebook worksheet.csv --overrides mine.csv

If a run was stopped, give the same command again to continue it. After a change, the same command
grades only what has changed.";

#[derive(clap::Args)]
#[command(about = "Grade a class's submissions, each in confinement", after_help = EXAMPLES)]
pub(in crate::cli) struct Grade {
    /// The suite: a folder with a suite.toml
    suite: PathBuf,
    /// The class's work: a folder with one entry per student, or the zip file from Moodle, Canvas,
    /// Blackboard, Brightspace or Gradescope
    submissions: PathBuf,
    /// The folder for the marks and the reports
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    marker_files: MarkerFiles,
    /// Grade this model solution first. If it loses a mark, stop and grade nobody
    #[arg(long, value_name = "DIR")]
    solution: Option<PathBuf>,
    /// Split the class into N parts, and grade only part K, counting from 1. `passlab merge`
    /// combines the parts
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Grade every submission again, even if nothing has changed
    #[arg(long)]
    fresh: bool,
    /// Do not use the sandbox. Submissions can then read and change everything that you can
    #[arg(long)]
    no_sandbox: bool,
    #[command(flatten)]
    jobs: Jobs,
}

impl Grade {
    pub(super) fn run(self) -> Result<Exit> {
        let plan = Plan {
            suite: self.suite,
            submissions: self.submissions,
            out: self.out,
            jobs: self.jobs.count(),
            shard: self.shard.unwrap_or(Shard::WHOLE),
            confined: !self.no_sandbox,
            resumes: !self.fresh,
            solution: self.solution,
            marker_files: self.marker_files,
        };
        let class = Class::open(&plan)?;
        warn_about(&class.suite);
        dropped_variables(&class.suite).iter().for_each(|warning| warn(warning));
        if self.no_sandbox {
            warn("submissions are not confined: they can read and change whatever you can");
        }
        let (submissions, cases) =
            (count(class.size(), "submission"), count(class.suite.cases.len(), "case"));
        // The marks are wanted even if nobody is reading.
        let _ = print(&format!("grading {submissions} ({}) on {cases}\n", class.layout()));

        let (bar, reuse) = (progress_bar(class.size()), Mutex::new(summary::Reuse::default()));
        let graded = class.grade(&Catalogue::default(), &|record, cases_run| {
            let mut reuse = lock(&reuse);
            match cases_run {
                None => reuse.unchanged += 1,
                Some(run) if (1..class.suite.cases.len()).contains(&run) => {
                    reuse.partly += 1;
                    reuse.cases_run += run;
                }
                Some(_) => {}
            }
            bar.set_message(printable(&record.name));
            bar.inc(1);
        });
        bar.finish_and_clear();
        summary::tell(&graded?, *lock(&reuse), &plan.out)
    }
}

/// It is drawn on standard error, and only if that is a terminal.
pub(super) fn progress_bar(submissions: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len}, {elapsed} so far  {wide_msg}");
    let bar = ProgressBar::new(submissions as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(500));
    bar
}
