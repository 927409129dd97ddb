//! `passlab handout`.

use std::path::PathBuf;

use super::{print, print_lines, warn_about};
use crate::cli::exit::Exit;
use crate::diagnostic::wording::{count, printable};
use crate::grading::suite::{Options, Suite};
use crate::grading::{Result, handout};

#[derive(clap::Args)]
#[command(about = "Copy a suite for students, without its hidden groups")]
pub(in crate::cli) struct Handout {
    /// The suite's folder
    suite: PathBuf,
    /// A new or empty folder for the copy
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

impl Handout {
    pub(super) fn run(self) -> Result<Exit> {
        let suite = Suite::load(&self.suite, &Options::default())?;
        warn_about(&suite);
        let handout = handout::write(&suite, &self.out)?;
        let (cases, withheld) = (count(handout.cases, "case"), handout.withheld_cases);
        let out = printable(&self.out.to_string_lossy());
        print(&format!("wrote {cases} to {out}, and withheld {withheld}\n"))?;
        if !handout.other_files.is_empty() {
            print(
                "These files belong to no case, and were copied too. To leave a file out, add it \
                 to `private` in suite.toml.\n",
            )?;
        }
        print_lines(&Vec::from_iter(handout.other_files.iter().map(|path| format!("  {path}"))))?;
        Ok(Exit::Done)
    }
}
