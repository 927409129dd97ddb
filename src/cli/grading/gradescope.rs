//! `passlab gradescope`, and the hidden subcommand that its zip runs.

use std::path::PathBuf;

use super::{print, warn, warn_about};
use crate::cli::exit::Exit;
use crate::diagnostic::wording::{count, printable};
use crate::grading::Result;
use crate::grading::gradescope::{Autograder, package};
use crate::grading::run::{Places, Time};
use crate::grading::suite::{Options, Suite};
use crate::teaching::hunting::hints::Catalogue;

#[derive(clap::Args)]
#[command(about = "Pack a suite as a Gradescope autograder")]
pub(in crate::cli) struct Gradescope {
    /// The suite: a folder with a suite.toml
    suite: PathBuf,
    /// The zip to write
    #[arg(long, value_name = "ZIP")]
    out: PathBuf,
    /// The total time for grading one submission. Keep it below Gradescope's own time limit, which
    /// is 10m by default
    #[arg(long, value_name = "TIME", default_value = "9m")]
    budget: Time,
    /// Another Debian package to install. You can repeat this option
    #[arg(long = "install", value_name = "PACKAGE", value_parser = package_name)]
    packages: Vec<String>,
    /// The passlab program to put in the zip. It must be built for x86-64 Linux [default: this one]
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
}

impl Gradescope {
    pub(super) fn run(self) -> Result<Exit> {
        let suite = Suite::load_for_grading(&self.suite, &Options::default())?;
        warn_about(&suite);
        let binary = self.binary.unwrap_or(Places::new()?.passlab.into());
        let packed = package::write(&suite, &binary, self.budget, &self.packages, &self.out)?;
        let (out, cases) =
            (printable(&self.out.to_string_lossy()), count(suite.cases.len(), "case"));
        print(&format!("wrote {out}, with {cases} and a budget of {}\n", self.budget))?;
        if !packed.packages.is_empty() {
            print(&format!("its setup.sh installs {}\n", packed.packages.join(", ")))?;
        }
        print(
            "Gradescope gives a run 10 minutes and 768 MB, unless you choose more in its \
             settings\n",
        )?;
        packed.warnings.iter().for_each(|warning| warn(warning));
        Ok(Exit::Done)
    }
}

fn package_name(text: &str) -> Result<String, &'static str> {
    let is_name = text.starts_with(|first: char| first.is_ascii_alphanumeric())
        && text.chars().all(|it| it.is_ascii_alphanumeric() || "+-.:=~".contains(it));
    is_name.then(|| text.to_owned()).ok_or("expected the name of one Debian package")
}

/// Runs inside Gradescope.
#[derive(clap::Args)]
pub(in crate::cli) struct Autograde {
    root: PathBuf,
    /// Only check the suite and run its `prepare`
    #[arg(long)]
    prepare: bool,
}

impl Autograde {
    pub(super) fn run(self) -> Result<Exit> {
        let autograder = Autograder::open(&self.root)?;
        match self.prepare {
            true => autograder.prepare().map(drop)?,
            false => autograder.grade(&Catalogue::default())?,
        }
        Ok(Exit::Done)
    }
}
