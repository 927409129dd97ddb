//! `passlab generate`.

use std::path::PathBuf;

use super::{cases, plan, print};
use crate::cli::exit::Exit;
use crate::cli::grading::up_to;
use crate::diagnostic::wording::{count, printable};
use crate::grading::{Error, Result};
use crate::teaching::hunting::check::Check;
use crate::teaching::hunting::generate;
use crate::teaching::hunting::program::Flaws;
use crate::teaching::hunting::stage::Plan;

const MAX_PROGRAMS: usize = 10_000;

const EXAMPLES: &str = "\
Examples:
  passlab generate --out hidden --seed 2027
  passlab generate --out hidden --stage dump --stage types
  passlab generate --out hidden --ill-typed --stage typecheck.classic";

#[derive(clap::Args)]
#[command(about = "Generate a suite of random SIMPLE programs, with goldens", after_help = EXAMPLES)]
pub(in crate::cli) struct Generate {
    /// The folder to write it in
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The random seed. The same seed gives the same files on any system
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// How many programs to generate
    #[arg(long, value_name = "N", default_value_t = 40, value_parser = up_to(MAX_PROGRAMS))]
    count: usize,
    /// A stage to write goldens for [default: run, or typecheck with --ill-typed]
    #[arg(long = "stage", value_name = "STAGE", value_parser = plan)]
    stages: Vec<Plan>,
    /// Put exactly one type error in each program
    #[arg(long)]
    ill_typed: bool,
    /// Put undeclared and redeclared names in each program
    #[arg(long)]
    misnamed: bool,
    /// End every fifth program with a run-time error
    #[arg(long)]
    run_time_errors: bool,
}

impl Generate {
    pub(super) fn run(&self) -> Result<Exit> {
        let mut plans = self.stages.clone();
        if plans.is_empty() {
            plans.push(plan(if self.ill_typed { "typecheck" } else { "run" }).map_err(Error::new)?);
        }
        plans.sort_by(|a, b| a.stage.cmp(&b.stage));
        plans.dedup_by(|a, b| a.stage == b.stage);
        let (misnamed, ill_typed, failing) = (self.misnamed, self.ill_typed, self.run_time_errors);

        let mut files = Vec::new();
        for index in 0..self.count {
            let (name, program) =
                generate::for_suite(self.seed, index, Flaws { misnamed, ill_typed, failing });
            let path = self.out.join(name + ".simple");
            for (position, plan) in plans.iter().enumerate() {
                // The first two, the program and its input, are the same at every stage.
                let case = cases::files_of(&path, &Check::of_program(plan, &program));
                files.extend(case.into_iter().skip(if position == 0 { 0 } else { 2 }));
            }
        }
        cases::protect(&files)?;
        cases::write(&files)?;

        let stages = Vec::from_iter(plans.iter().map(|plan| plan.stage.as_str())).join(", ");
        let (programs, folder) = (count(self.count, "program"), self.out.to_string_lossy());
        print(&format!("wrote {programs} to {}, with goldens for {stages}\n", printable(&folder)))?;
        Ok(Exit::Done)
    }
}
