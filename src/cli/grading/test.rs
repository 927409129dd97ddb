//! `passlab test`.

use std::io;
use std::path::PathBuf;

use super::{Jobs, print, warn, warn_about};
use crate::cli::exit::Exit;
use crate::cli::terminal::Color;
use crate::grading::judge::Verdict;
use crate::grading::run::Template;
use crate::grading::suite::{Dialect, Globs, Options, Stage, Suite};
use crate::grading::testing::Session;
use crate::grading::testing::bless::Blessing;
use crate::grading::testing::console::Console;
use crate::grading::testing::report::Report;
use crate::grading::{Error, Result};
use crate::teaching::hunting::hints::Catalogue;

const EXAMPLES: &str = "\
Examples:
  passlab test                                 test the suite in this folder
  passlab test cases --with 'java Main'        test another compiler on the same goldens
  passlab test cases --bless --stage types     record the goldens of another stage";

#[derive(clap::Args)]
#[command(about = "Check a compiler against golden outputs", after_help = EXAMPLES)]
pub(in crate::cli) struct Test {
    /// Suites, folders in them, or single programs
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// The command to test. It may contain {file}, {flags}, {stage}, {name} and {passlab}. If it
    /// has none of the first four, the flags and the file are added at its end
    #[arg(long, value_name = "COMMAND", value_parser = Template::with)]
    with: Option<Template>,
    /// Record what the command does now as the goldens, and list the files that changed
    #[arg(long, conflicts_with_all = ["report", "inline"])]
    bless: bool,
    /// Test only this stage, such as `types` or `dump.run`. With --bless, record this stage for
    /// every program
    #[arg(long = "stage", value_name = "STAGE")]
    stages: Vec<Stage>,
    /// Test only the cases that have this text in their name
    #[arg(long, value_name = "TEXT")]
    filter: Option<String>,
    /// Read the expected results from comments, in the programs that match this pattern
    #[arg(long, value_name = "GLOB", value_parser = Globs::parse)]
    inline: Option<Globs>,
    /// Also use the inline expectations that are only for this implementation
    #[arg(long)]
    dialect: Option<Dialect>,
    /// Print the results in this format for another program, instead of the usual text
    #[arg(long, value_name = "FORM")]
    report: Option<Report>,
    /// Do not run the suite's `build`
    #[arg(long)]
    no_build: bool,
    /// Stop at the first case that fails
    #[arg(long, conflicts_with = "bless")]
    fail_fast: bool,
    /// Show every failure in full, and list the cases that pass too
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    jobs: Jobs,
}

impl Test {
    pub(super) fn run(&self, color: Color) -> Result<Exit> {
        let suites = self.suites()?;
        let mut console = Console::new(color.enabled_for(&io::stdout()), self.verbose);
        if self.bless {
            self.bless(&suites, &mut console)
        } else {
            self.test(&suites, &mut console)
        }
    }

    fn suites(&self) -> Result<Vec<Suite>> {
        let options = Options {
            command: self.with.clone(),
            inline: self.inline.clone(),
            dialect: self.dialect,
            stages: self.stages.clone(),
            blessing: self.bless,
            ..Options::default()
        };
        let mut suites = Vec::new();
        for path in &self.paths {
            suites.extend(Suite::find(path, &options)?);
        }
        suites.iter().for_each(warn_about);
        let Some(text) = &self.filter else { return Ok(suites) };
        for suite in &mut suites {
            suite.cases.retain(|case| case.name.contains(text) || case.path.contains(text));
        }
        suites.retain(|suite| !suite.cases.is_empty());
        match suites.is_empty() {
            true => Err(Error::new(format!("found no case with `{text}` in its name"))),
            false => Ok(suites),
        }
    }

    fn test(&self, suites: &[Suite], console: &mut Console) -> Result<Exit> {
        let hints = Catalogue::default();
        let mut all = Vec::new();
        for suite in suites {
            let session = self.start(suite, console)?;
            console.begin(suite);
            let results =
                session.test(&hints, self.fail_fast, |case| self.tell(&console.case(case)))?;
            self.tell(&console.suite(&results))?;
            let is_stopped = self.fail_fast && results.count(|it| it != Verdict::Passed) > 0;
            all.push(results);
            if is_stopped {
                self.tell("stopped at the first failure\n")?;
                break;
            }
        }
        let count = |which: fn(Verdict) -> bool| all.iter().map(|it| it.count(which)).sum();
        let (passed, failed) =
            (count(|it| it == Verdict::Passed), count(|it| it != Verdict::Passed));
        print(&self.report.map_or_else(|| console.total(passed, failed), |it| it.render(&all)))?;
        Ok(exit(failed, count(|verdict| verdict == Verdict::GraderError)))
    }

    fn bless(&self, suites: &[Suite], console: &mut Console) -> Result<Exit> {
        let (mut changed, mut unchanged, mut refused, mut faults) = (0, 0, 0, 0);
        for suite in suites {
            self.start(suite, console)?.bless(|case, blessing| {
                let text = match blessing {
                    Blessing::Recorded(recorded) => {
                        unchanged += usize::from(recorded.changes.is_empty());
                        changed += usize::from(!recorded.changes.is_empty());
                        recorded.warning.iter().for_each(|warning| warn(warning));
                        console.changes(&recorded)
                    }
                    Blessing::Refused(finding) => {
                        refused += 1;
                        faults += usize::from(finding.verdict == Verdict::GraderError);
                        console.refusal(&format!("{} (not recorded)", case.name), &finding)
                    }
                };
                // Every golden is wanted, even if nobody reads the list to its end.
                let _ = print(&text);
            })?;
        }
        print(&format!("{changed} changed, {unchanged} unchanged, {refused} not recorded\n"))?;
        Ok(exit(refused, faults))
    }

    /// Prepares and builds.
    fn start<'a>(&self, suite: &'a Suite, console: &Console) -> Result<Session<'a>> {
        let mut session = Session::new(suite, self.jobs.count(), self.with.is_some())?;
        if !self.no_build
            && let Some(failure) = session.build()?
        {
            self.tell(&console.failed_build(&failure))?;
            if self.with.is_some() {
                warn("the suite's build failed; the command from --with is tested anyway");
            }
        }
        Ok(session)
    }

    /// Prints for a person, unless a program is reading.
    fn tell(&self, text: &str) -> Result<()> {
        if self.report.is_some() { Ok(()) } else { print(text) }
    }
}

fn exit(failures: usize, graders_faults: usize) -> Exit {
    match (failures, graders_faults) {
        (0, _) => Exit::Done,
        (_, 0) => Exit::Rejected,
        _ => Exit::Usage,
    }
}
