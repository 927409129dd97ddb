//! `passlab audit`.

use std::path::{Path, PathBuf};

use super::{cases, print};
use crate::cli::exit::Exit;
use crate::cli::terminal::Color;
use crate::diagnostic::wording::{count, printable};
use crate::grading::Result;
use crate::grading::suite::{Options, Suite};
use crate::teaching::hunting::audit;
use crate::teaching::hunting::check::Check;
use crate::teaching::hunting::mistakes::Mistake;

/// How many of the cases that were left out are named.
const MAX_LEFT_OUT: usize = 10;

const EXAMPLES: &str = "\
Examples:
  passlab audit coursework                          which mistakes would get full marks
  passlab audit coursework --out coursework/extra   add a case for each";

#[derive(clap::Args)]
#[command(about = "Find the classic mistakes that a SIMPLE suite would miss", after_help = EXAMPLES)]
pub(in crate::cli) struct Audit {
    /// A folder of goldens, with or without a suite.toml
    #[arg(value_name = "SUITE")]
    suite: PathBuf,
    /// Write the suggested cases and their goldens to this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// When to use colour
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub(super) color: Color,
}

impl Audit {
    pub(super) fn run(&self) -> Result<Exit> {
        let audit = audit::audit(&Suite::find(&self.suite, &Options::default())?)?;
        let saved = self.out.as_deref().map(|folder| save(folder, &audit.survivors));

        let stages = Vec::from_iter(audit.stages.iter().map(String::as_str)).join(", ");
        let mut text = format!("audited {} at: {stages}\n\n", count(audit.cases, "case"));
        text.extend(audit.survivors.iter().map(|(mistake, check)| survivor(*mistake, check)));
        text += &gaps(&audit);
        let (caught, survived) = (count(audit.caught.len(), "mistake"), audit.survivors.len());
        print(&format!("{text}{caught} caught, {survived} would get full marks\n"))?;
        print(&saved.transpose()?.unwrap_or_default())?;
        Ok(if survived == 0 { Exit::Done } else { Exit::Rejected })
    }
}

fn survivor(mistake: Mistake, check: &Check) -> String {
    let predicted = check.predict(mistake);
    let case = format!("caught at the stage {} by this ", check.plan.stage.as_str())
        + &cases::describe(check)
        + &cases::output("its", predicted.stdout.as_bytes(), predicted.exit);
    let case = String::from_iter(case.lines().map(|line| format!("  {line}\n")));
    format!("survives: {} ({})\n{case}\n", mistake.description(), mistake.name())
}

/// What the suite does not reach, and what the audit could not look at.
fn gaps(audit: &audit::Audit) -> String {
    let kinds = Vec::from_iter(audit.unreached_kinds.iter().map(|kind| kind.name()));
    let diagnostics = audit.unreached_diagnostics.iter();
    let untested = Vec::from_iter(audit.untested.iter().map(|part| part.name()));
    let left_out = audit.left_out.iter().take(MAX_LEFT_OUT);
    let mut left_out =
        Vec::from_iter(left_out.map(|(name, why)| printable(&format!("{name}: {why}"))));
    if let Some(more @ 1..) = audit.left_out.len().checked_sub(MAX_LEFT_OUT) {
        left_out.push(format!("… and {more} more"));
    }
    let sections: [(&str, Vec<String>); 5] = [
        ("node kinds that no case reaches", kinds.chunks(6).map(|row| row.join(" ")).collect()),
        (
            "diagnostics that no case reaches",
            diagnostics.map(|(code, meaning)| format!("{code} {meaning}")).collect(),
        ),
        (
            "mistakes that these stages and comparisons cannot show",
            audit.invisible.chunks(3).map(names).collect(),
        ),
        ("parts that no stage tests", untested.chunks(5).map(|row| row.join(", ")).collect()),
        ("cases that were left out", left_out),
    ];
    let filled = sections.into_iter().filter(|(_, lines)| !lines.is_empty());
    filled.map(|(heading, lines)| cases::section(heading, lines) + "\n").collect()
}

fn names(mistakes: &[Mistake]) -> String {
    Vec::from_iter(mistakes.iter().map(|mistake| mistake.name())).join(" ")
}

/// Writes each case once, under the name of the first mistake that it catches.
fn save(folder: &Path, survivors: &[(Mistake, Check)]) -> Result<String> {
    let (mut files, mut saved) = (Vec::new(), Vec::new());
    for (mistake, check) in survivors {
        let case = (check.sample.source.text(), &check.sample.input, &check.plan.stage);
        if !saved.contains(&case) {
            saved.push(case);
            files
                .extend(cases::files_of(&folder.join(format!("{}.simple", mistake.name())), check));
        }
    }
    cases::protect(&files)?;
    cases::write(&files)?;
    Ok(format!(
        "wrote {} to {}\n",
        count(saved.len(), "case"),
        printable(&folder.to_string_lossy())
    ))
}
