//! `passlab hunt`.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::quarry::OutsideCommand;
use super::{cases, plan, print};
use crate::cli::exit::Exit;
use crate::cli::grading::{MOST_JOBS, cores, up_to};
use crate::cli::terminal::Color;
use crate::diagnostic::wording::{count, printable};
use crate::grading::Result;
use crate::grading::run::{Template, Time};
use crate::hunting::hunt::{self, Difference, MOST_SHRINKING};
use crate::hunting::stage::Plan;

const DEFAULT_BUDGET: Duration = Duration::from_secs(9);
const MOST_PROGRAMS: usize = 1_000_000_000;

const EXAMPLES: &str = "\
Examples:
  passlab hunt --with 'python3 simple.py'
  passlab hunt --with 'java Main' --stage typecheck.classic --out tests/found.simple";

#[derive(clap::Args)]
#[command(about = "Find the smallest SIMPLE program that a compiler gets wrong", after_help = EXAMPLES)]
pub(in crate::cli) struct Hunt {
    /// The compiler. It may hold {file}, {flags}, {stage}, {name} and {passlab}; with none of the
    /// first four, the flags and the file are appended
    #[arg(long, value_name = "COMMAND", value_parser = Template::with)]
    with: Template,
    /// The stage to compare, such as `dump` or `typecheck.classic`
    #[arg(long, value_name = "STAGE", default_value = "run", value_parser = plan)]
    stage: Plan,
    /// The same seed gives the same programs
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Save the program here, with its input and its golden beside it
    #[arg(long, value_name = "FILE", value_parser = program_file)]
    out: Option<PathBuf>,
    /// Try this many programs, however long that takes unless there is a --budget
    #[arg(long, value_name = "N", value_parser = up_to(MOST_PROGRAMS))]
    count: Option<usize>,
    /// Try programs for this long, such as `2m` [default: 9s]
    #[arg(long, value_name = "TIME")]
    budget: Option<Time>,
    /// Call a run that takes longer than this a hang [default: scaled from the other runs]
    #[arg(long, value_name = "TIME")]
    time_limit: Option<Time>,
    /// How many commands run at once [default: one for each core, up to 8]
    #[arg(short, long, value_name = "N", value_parser = up_to(MOST_JOBS))]
    jobs: Option<usize>,
    /// When to use colour
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub(super) color: Color,
}

impl Hunt {
    pub(super) fn run(&self) -> Result<Exit> {
        let unlimited = self.count.map(|_| Duration::MAX);
        let hunt = hunt::Hunt {
            plan: self.stage.clone(),
            seed: self.seed,
            count: self.count.unwrap_or(usize::MAX),
            budget: self.budget.map(|time| time.0).or(unlimited).unwrap_or(DEFAULT_BUDGET),
            time_limit: self.time_limit.map(|time| time.0),
        };
        let jobs = self.jobs.unwrap_or_else(|| cores().min(8));
        let (agreed, difference) =
            hunt.run(&mut OutsideCommand::new(&self.with, &self.stage.stage, jobs)?)?;

        let at = format!("at the stage {}, with seed {}", self.stage.stage.as_str(), self.seed);
        let Some(difference) = difference else {
            print(&format!("no difference: {} agreed {at}\n", count(agreed, "program")))?;
            return Ok(Exit::Done);
        };
        // It is saved first, in case nobody reads the output to its end.
        let saved = self.out.as_deref().map(|file| save(file, &difference));
        let shrunk = difference.smallest.program.token_count();
        print(&format!(
            "found a difference {at}, after {} had agreed\nshrank the program from {} to {shrunk}\n\n{}",
            count(agreed, "program"),
            count(difference.tokens, "token"),
            self.describe(&difference),
        ))?;
        print(&saved.transpose()?.unwrap_or_default())?;
        Ok(Exit::Rejected)
    }

    fn describe(&self, difference: &Difference) -> String {
        let trial = &difference.smallest;
        let mut text = cases::describe(&trial.check)
            + &cases::output("actual", &trial.outcome.stdout, trial.outcome.ending.exit());
        if !trial.finding.stderr.is_empty() {
            text += &cases::section("standard error", trial.finding.stderr.clone());
        }
        text += &format!("\n{}: ", trial.finding.verdict);
        text += &match (&trial.finding.diff, difference.typical) {
            (_, Some(typical)) if trial.hangs() => format!(
                "it had not ended after {}, and its other runs take about {}\n",
                Time(trial.limit),
                Time(typical)
            ),
            _ if trial.hangs() => format!("it had not ended after {}\n", Time(trial.limit)),
            // Short outputs are compared at a glance, unless what differs cannot be seen.
            (Some(diff), _) if diff.rows.len() > 4 || !trial.outcome.stdout.is_ascii() => {
                let rows = diff.render(self.color.enabled_for(&io::stdout()));
                format!("{} (- expected, + actual)\n{rows}", trial.finding.reason)
            }
            _ => format!("{}\n", trial.finding.reason),
        };
        if trial.hangs() {
            text += "note: if it is only slow, give it longer with --time-limit\n";
        } else if !difference.is_fully_shrunk {
            text += &format!("note: shrinking stopped at its limit of {}\n", Time(MOST_SHRINKING));
        }
        if trial.is_classic() {
            let stage = self.stage.stage.as_str();
            text +=
                &format!("note: it prints the course's own lines; try --stage {stage}.classic\n");
        }
        text + &difference.hint.as_ref().map(|hint| format!("hint: {hint}\n")).unwrap_or_default()
    }
}

fn save(file: &Path, difference: &Difference) -> Result<String> {
    let files = cases::files_of(file, &difference.smallest.check);
    cases::write(&files)?;
    let written = files.iter().filter(|it| it.1.is_some());
    let names = Vec::from_iter(written.map(|it| printable(&it.0.to_string_lossy())));
    Ok(format!("saved {}\n", names.join(", ")))
}

fn program_file(text: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(text);
    match path.extension().and_then(|it| it.to_str()) {
        _ if path.is_dir() => Err("it is a folder; name a file, such as found.simple".to_owned()),
        Some("in" | "out" | "fail") => {
            Err("the input and the goldens have that ending; name a file such as found.simple"
                .into())
        }
        _ => Ok(path),
    }
}
