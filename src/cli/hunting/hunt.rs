//! `passlab hunt`.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::command::OutsideCommand;
use super::target::{self, Target};
use super::{cases, plan, print};
use crate::cli::exit::Exit;
use crate::cli::grading::{MAX_JOBS, cores, up_to};
use crate::cli::terminal::Color;
use crate::diagnostic::wording::{count, printable};
use crate::grading::run::{Template, Time};
use crate::grading::suite::Stage;
use crate::grading::{Error, Result};
use crate::teaching::hunting::hunt::{self, Difference, MAX_SHRINKING, Subject};
use crate::teaching::hunting::stage::Plan;

const DEFAULT_BUDGET: Duration = Duration::from_secs(9);
const MAX_PROGRAMS: usize = 1_000_000_000;

const NO_COMMAND: &str = "there is no suite.toml here to say how to run your compiler\n\
    Go to the folder of your exercise, or give the command, as in --with 'java Main'.";
const NOT_FOR_SIMPLE: &str = "suite.toml has no command for SIMPLE programs, and hunt makes no others\n\
    For a compiler of SIMPLE, give the command, as in --with 'java Main'.";

const EXAMPLES: &str = "\
Examples:
  passlab hunt                      in an exercise, with the command and stages of its suite.toml
  passlab hunt --with 'python3 simple.py' --reference './model-solution'
  passlab hunt --with 'java Main' --stage typecheck.classic --out tests/found.simple";

#[derive(clap::Args)]
#[command(about = "Find the smallest SIMPLE program that a compiler gets wrong", after_help = EXAMPLES)]
pub(in crate::cli) struct Hunt {
    /// The command that runs the compiler. It may use the placeholders {file}, {flags}, {stage},
    /// {name} and {passlab}. If it uses none of the first four, the flags and the file are added at
    /// its end [default: the command in suite.toml]
    #[arg(long, value_name = "COMMAND", value_parser = Template::with)]
    with: Option<Template>,
    /// The compiler that gives the right answers, written as for --with [default: passlab's own]
    #[arg(long, value_name = "COMMAND", value_parser = Template::with)]
    reference: Option<Template>,
    /// The stage to compare, such as `dump` or `typecheck.classic`. It may be repeated [default:
    /// those of suite.toml, or else run]
    #[arg(long = "stage", value_name = "STAGE", value_parser = plan)]
    stages: Vec<Plan>,
    /// The random seed. The same seed gives the same programs
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Save the program here, with its input and its golden beside it
    #[arg(long, value_name = "FILE", value_parser = program_file)]
    out: Option<PathBuf>,
    /// Try this many programs at each stage. There is then no time limit, unless you give --budget
    #[arg(long, value_name = "N", value_parser = up_to(MAX_PROGRAMS))]
    count: Option<usize>,
    /// Try each stage for this long, such as `2m` [default: 9s]
    #[arg(long, value_name = "TIME")]
    budget: Option<Time>,
    /// Treat a run that takes longer than this as a hang [default: based on the times of the other
    /// runs]
    #[arg(long, value_name = "TIME")]
    time_limit: Option<Time>,
    /// How many commands run at once [default: one for each core, up to 8]
    #[arg(short, long, value_name = "N", value_parser = up_to(MAX_JOBS))]
    jobs: Option<usize>,
    /// When to use colour
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    pub(super) color: Color,
}

impl Hunt {
    pub(super) fn run(&self) -> Result<Exit> {
        let suite = match &self.with {
            None => target::enclosing_suite()?,
            Some(_) if !self.stages.is_empty() => None,
            // The command is known, so a faulty suite is no reason to stop.
            Some(_) => target::enclosing_suite().ok().flatten(),
        };
        let mut plans = self.stages.clone();
        if plans.is_empty() {
            plans = suite.as_ref().map(target::plans_of).unwrap_or_default();
        }
        if plans.is_empty() {
            plans.push(Plan::new(&Stage::run()).map_err(Error::new)?);
        }
        let mut session = None;
        for plan in plans {
            let case = suite.as_ref().and_then(|suite| target::case_for(suite, &plan.stage));
            let target = match (&self.with, suite.as_ref().zip(case)) {
                (Some(command), _) => Target::of_command(command)?,
                (None, Some((suite, case))) => {
                    let built = session.take().map_or_else(|| target::build(suite), Ok)?;
                    Target::of_case(session.insert(built), case)
                }
                (None, None) if suite.is_some() => return Err(Error::new(NOT_FOR_SIMPLE)),
                (None, None) => return Err(Error::new(NO_COMMAND)),
            };
            if let exit @ Exit::Rejected = self.hunt(&target, plan)? {
                return Ok(exit);
            }
        }
        Ok(Exit::Done)
    }

    /// Hunts at one stage, and says what came of it.
    fn hunt(&self, target: &Target, plan: Plan) -> Result<Exit> {
        let (stage, unlimited) = (plan.stage.clone(), self.count.map(|_| Duration::MAX));
        let hunt = hunt::Hunt {
            plan,
            seed: self.seed,
            count: self.count.unwrap_or(usize::MAX),
            budget: self.budget.map(|time| time.0).or(unlimited).unwrap_or(DEFAULT_BUDGET),
            time_limit: self.time_limit.map(|time| time.0),
        };
        let jobs = self.jobs.unwrap_or_else(|| cores().min(8));
        let (agreed, difference) = {
            let start = |target: &Target| OutsideCommand::new(target, &stage, jobs);
            let reference = self.reference.as_ref().map(|it| start(&Target::of_command(it)?));
            let (mut subject, mut reference) = (start(target)?, reference.transpose()?);
            hunt.run(&mut subject, reference.as_mut().map(|it| it as &mut dyn Subject))?
        };

        let at = format!("at the stage {}, with seed {}", stage.as_str(), self.seed);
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
            text += &format!("note: shrinking stopped at its limit of {}\n", Time(MAX_SHRINKING));
        }
        if trial.is_classic() {
            let stage = trial.check.plan.stage.as_str();
            text +=
                &format!("note: it prints the course's own lines; try --stage {stage}.classic\n");
        }
        text + &String::from_iter(difference.hints.iter().map(|hint| format!("hint: {hint}\n")))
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
