//! `passlab test`: runs a suite in the current folder, unconfined.

pub(crate) mod bless;
pub(crate) mod console;
pub(crate) mod report;

use std::time::{Duration, Instant};

use super::attempt::{self, FailedBuild, Judged};
use super::hints::{self, Hints, Mistake};
use super::judge::{Finding, Verdict};
use super::run::tools::Tools;
use super::run::{Ending, Job, Outcome, Places, Runner, Template, shell};
use super::suite::{Case, Group, InputForm, Suite, rounded};
use super::{Error, Result, files, parallel};

/// A suite that is ready to run.
pub(crate) struct Session<'a> {
    suite: &'a Suite,
    places: Places,
    tools: Tools,
    jobs: usize,
    /// Whether the command is one from `--with`, which no build was meant to make.
    is_outside_command: bool,
    failed_build: Option<FailedBuild>,
}

/// One case, tested.
pub(crate) struct Tested<'a> {
    pub(crate) case: &'a Case,
    pub(crate) finding: Finding,
    /// The shell command that repeats it, if it ran and failed.
    pub(crate) repeat: String,
    pub(crate) time: Duration,
}

/// One suite, tested.
pub(crate) struct Results<'a> {
    pub(crate) suite: &'a Suite,
    pub(crate) failed_build: Option<FailedBuild>,
    pub(crate) cases: Vec<Tested<'a>>,
    pub(crate) mistakes: Vec<Mistake>,
}

impl<'a> Session<'a> {
    /// Runs the suite's `prepare`, into `.passlab/prepared` in the suite's folder.
    pub(crate) fn new(suite: &'a Suite, jobs: usize, is_outside_command: bool) -> Result<Self> {
        let tools = Tools::of(suite);
        if let Some(complaint) = tools.lacking().filter(|_| !is_outside_command) {
            return Err(Error::new(complaint));
        }
        if suite.settings.prepare.is_some() {
            files::write_whole(&suite.folder.join(".passlab/.gitignore"), "*\n")?;
        }
        let places = attempt::prepare(suite, &suite.folder.join(".passlab/prepared"))?;
        Ok(Session { suite, places, tools, jobs, is_outside_command, failed_build: None })
    }

    /// Runs the suite's `build`. If it fails, so does every case, unless `--with` gave the command.
    pub(crate) fn build(&mut self) -> Result<Option<FailedBuild>> {
        let Some(line) = &self.suite.settings.build else { return Ok(None) };
        let arguments = shell::arguments(line, &self.places);
        let mut job = Job::new(arguments, self.suite.settings.build_limits());
        job.environment = self.places.environment();
        let failure = match attempt::judge_build(&Runner::default().run(&job, b"")?, &self.tools) {
            Err(error) if self.is_outside_command => {
                Some(FailedBuild { reason: format!("the build failed: {error}"), log: Vec::new() })
            }
            judged => judged?,
        };
        self.failed_build = failure.clone().filter(|_| !self.is_outside_command);
        Ok(failure)
    }

    /// Tests every case, and shows each to `show` in the suite's order.
    pub(crate) fn test(
        &self,
        hints: &dyn Hints,
        mut show: impl FnMut(&Tested<'a>) -> Result<()> + Send,
    ) -> Result<Results<'a>> {
        let (mut cases, mut observations) = (Vec::new(), Vec::new());
        let work = |runner: &mut Runner, case| {
            let started = Instant::now();
            let judged = match &self.failed_build {
                Some(_) => Judged::unseen(Verdict::BuildFailed, "the build failed"),
                None => (self.run(runner, case))
                    .and_then(|ran| attempt::judge_case(case, &ran, &self.tools))
                    .unwrap_or_else(|error| Judged::unseen(Verdict::GraderError, error)),
            };
            (judged, started.elapsed())
        };
        parallel::in_order(&self.suite.cases, self.jobs, work, |case, (judged, time)| {
            let Judged { finding, observation } = judged;
            let has_run_and_failed = !finding.passed() && self.failed_build.is_none();
            let repeat = if has_run_and_failed { self.repeat(case) } else { String::new() };
            let tested = Tested { case, finding, repeat, time };
            show(&tested)?;
            cases.push(tested);
            observations.extend(observation);
            Ok(())
        })?;
        let (suite, failed_build) = (self.suite, self.failed_build.clone());
        Ok(Results { suite, failed_build, cases, mistakes: hints::consult(hints, &observations) })
    }

    fn run(&self, runner: &mut Runner, case: &Case) -> Result<Outcome> {
        let mut job = Job::new(self.arguments(case), case.rules.limits);
        job.environment = self.places.environment();
        let outcome = runner.run(&job, &case.input()?.bytes)?;
        match outcome.ending {
            Ending::NotStarted { .. } if self.is_outside_command => {
                Err(Error::new(self.tools.blame(&outcome).unwrap_or(outcome.ending.to_string())))
            }
            _ => Ok(outcome),
        }
    }

    fn arguments(&self, case: &Case) -> Vec<String> {
        let expand = |command: &Template| command.expand(&case.program, &case.stage, &self.places);
        case.rules.command.as_ref().map_or_else(|| expand(&Template::passlab()), expand)
    }

    fn repeat(&self, case: &Case) -> String {
        let mut arguments = self.arguments(case);
        let on_path = self.tools.find("passlab").and_then(|path| path.canonicalize().ok());
        if on_path.is_some_and(|path| path.as_os_str() == arguments[0].as_str()) {
            arguments[0] = "passlab".to_owned();
        }
        let variables = self.places.environment().into_iter();
        let variables: String =
            variables.map(|(name, value)| format!("{name}={} ", shell::quote(&value))).collect();
        let input = case.input_file.as_ref().map(|file| shell::quote(&file.to_string_lossy()));
        let input = input.map(|file| format!(" < {file}")).unwrap_or_default();
        let is_made_plain = case.input().is_ok_and(|input| input.form == InputForm::MadePlain);
        let remark = if is_made_plain { "  # once that is saved as UTF-8, with LF" } else { "" };
        format!("{variables}{}{input}{remark}", shell::join(&arguments))
    }
}

impl Results<'_> {
    pub(crate) fn count(&self, is_counted: impl Fn(Verdict) -> bool) -> usize {
        self.cases.iter().filter(|tested| is_counted(tested.finding.verdict)).count()
    }

    /// Each group, with how many of its cases passed.
    pub(crate) fn groups(&self) -> impl Iterator<Item = (&Group, usize)> {
        self.suite.groups.iter().enumerate().map(|(index, group)| {
            let passed =
                self.cases.iter().filter(|it| it.case.group == index && it.finding.passed());
            (group, passed.count())
        })
    }

    /// The score and the most that it could be. Part of a suite has none, nor has a run in which
    /// the grader was at fault.
    pub(crate) fn score(&self) -> Option<(f64, f64)> {
        let score = self.groups().map(|(group, passed)| group.score(passed)).sum();
        let most = self.groups().map(|(group, _)| group.points).sum();
        let is_sound = self.count(|verdict| verdict == Verdict::GraderError) == 0;
        (self.suite.is_whole() && is_sound).then(|| (rounded(score), rounded(most)))
    }
}
