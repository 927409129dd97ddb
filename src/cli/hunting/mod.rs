//! `passlab generate`, `hunt`, `audit` and `mistake`.

mod audit;
mod cases;
mod command;
mod generate;
mod hunt;
mod mistake;
mod target;

use super::exit::{Exit, Failure};
use super::grading::{print, report};
use super::terminal::Color;
use crate::teaching::hunting::stage::Plan;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    Generate(generate::Generate),
    Hunt(hunt::Hunt),
    Audit(audit::Audit),
    Mistake(mistake::Mistake),
}

impl Command {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        match self {
            Command::Generate(it) => report(it.run(), Color::Auto),
            Command::Hunt(it) => report(it.run(), it.color),
            Command::Audit(it) => report(it.run(), it.color),
            Command::Mistake(it) => it.run(),
        }
    }
}

/// The value of `--stage`.
fn plan(stage: &str) -> Result<Plan, String> {
    Plan::new(&stage.parse()?)
}
