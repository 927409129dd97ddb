//! `passlab grade`.

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::{Jobs, print, summary, warn, warn_of_exposed_cases};
use crate::cli::exit::Exit;
use crate::diagnostic::wording::{count, printable};
use crate::grading::Result;
use crate::grading::class::{Class, Plan, Shard};
use crate::grading::reports::Additions;
use crate::hunting::hints::Catalogue;

const EXAMPLES: &str = "\
Examples:
  passlab grade suite download.zip --out marks
  passlab grade suite download.zip --out marks --gradebook worksheet.csv --overrides mine.csv

Run the same command again to resume, or to grade only what has changed.";

#[derive(clap::Args)]
#[command(about = "Grade a class's submissions, each in confinement", after_help = EXAMPLES)]
pub(in crate::cli) struct Grade {
    /// A folder with a suite.toml
    suite: PathBuf,
    /// A folder with an entry a student, or the zip from Moodle, Canvas, Blackboard or Gradescope
    submissions: PathBuf,
    /// The folder for the marks and the reports
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    additions: Additions,
    /// Grade only the Kth of N shares of the class, counting from 1; see `passlab merge`
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Grade every submission again, even if nothing has changed
    #[arg(long)]
    fresh: bool,
    /// Run submissions with all of your rights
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
            additions: self.additions,
        };
        let class = Class::open(&plan)?;
        warn_of_exposed_cases(&class.suite);
        if self.no_sandbox {
            warn("submissions are not confined: they can read and change whatever you can");
        }
        let (submissions, cases) =
            (count(class.size(), "submission"), count(class.suite.cases.len(), "case"));
        // The marks are wanted even if nobody is reading.
        let _ = print(&format!("grading {submissions} ({}) on {cases}\n", class.layout()));

        let (bar, kept) = (progress_bar(class.size()), AtomicUsize::new(0));
        let graded = class.grade(&Catalogue::default(), &|record, was_kept| {
            kept.fetch_add(was_kept.into(), Ordering::Relaxed);
            bar.set_message(printable(&record.name));
            bar.inc(1);
        });
        bar.finish_and_clear();
        summary::tell(&graded?, kept.into_inner(), &plan.out)
    }
}

/// It is drawn on standard error, and only if that is a terminal.
fn progress_bar(submissions: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len}, {elapsed} so far  {wide_msg}");
    let bar = ProgressBar::new(submissions as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear);
    bar.enable_steady_tick(Duration::from_millis(500));
    bar
}
