//! What a hunt tries: the stages, and the command for each. They come from the flags, or else from
//! the `suite.toml` of the current folder.

use std::path::Path;

use crate::cli::grading::{print, warn};
use crate::grading::command::{Places, Stage, Step, Values};
use crate::grading::run::{Job, Limits, Process, Template};
use crate::grading::suite::{Case, Options, SUITE_FILE, Suite};
use crate::grading::testing::Session;
use crate::grading::testing::console::Console;
use crate::grading::{Error, Result, files};
use crate::teaching::hunting::check::is_simple;
use crate::teaching::hunting::stage::Plan;

/// A command to run on generated programs.
pub(super) struct Target {
    steps: Vec<Step>,
    places: Places,
    variables: Vec<(String, String)>,
}

/// The suite that the current folder is a part of, if it has a `suite.toml`.
pub(super) fn enclosing_suite() -> Result<Option<Suite>> {
    let here = std::env::current_dir().unwrap_or_default();
    let levels = here.ancestors().position(|folder| folder.join(SUITE_FILE).is_file());
    let folder = levels.map(|up| if up == 0 { ".".to_owned() } else { "../".repeat(up) });
    folder.map(|folder| Suite::load(Path::new(&folder), &Options::default())).transpose()
}

/// The stages of a suite's SIMPLE cases, from its first group to its last.
pub(super) fn plans_of(suite: &Suite) -> Vec<Plan> {
    let mut stages: Vec<&Stage> = Vec::new();
    for case in suite.cases.iter().filter(|case| is_simple(case)) {
        if !stages.contains(&&case.stage) {
            stages.push(&case.stage);
        }
    }
    let plan = |stage: &Stage| {
        let left_out =
            |why: &String| warn(&format!("the stage {} is left out: {why}", stage.as_str()));
        Plan::new(stage).inspect_err(left_out).ok()
    };
    stages.into_iter().filter_map(plan).collect()
}

/// Runs a suite's `prepare` and `build`, as `passlab test` does.
pub(super) fn build(suite: &Suite) -> Result<Session<'_>> {
    let mut session = Session::new(suite, 1, false)?;
    if let Some(failure) = session.build()? {
        print(&Console::default().failed_build(&failure))?;
        return Err(Error::new("there is nothing to hunt until the build succeeds"));
    }
    Ok(session)
}

/// A SIMPLE case whose command suits a stage: one of that stage, or else the first.
pub(super) fn case_for<'a>(suite: &'a Suite, stage: &Stage) -> Option<&'a Case> {
    let cases = || suite.cases.iter().filter(|it| is_simple(it) && !it.rules.steps.is_empty());
    cases().find(|case| case.stage == *stage).or_else(|| cases().next())
}

impl Target {
    /// The command of `--with` or `--reference`.
    pub fn of_command(command: &Template) -> Result<Target> {
        Ok(Target {
            steps: vec![command.clone().into()],
            places: Places::new()?,
            variables: vec![],
        })
    }

    /// The command that a suite runs for a case.
    pub fn of_case(session: &Session<'_>, case: &Case) -> Target {
        let (places, variables) = session.surroundings();
        Target { steps: case.rules.steps.clone(), places, variables }
    }

    pub fn job(&self, file: &Path, stage: &Stage) -> Job {
        let (tmp, suite, places) = (files::folder_of(file), files::folder_of(file), &self.places);
        let values = Values { file, stage, places, tmp, suite, args: &[], expected: None };
        let processes = |step: &Step| {
            Vec::from_iter(step.pipeline.iter().map(|piece| Process {
                arguments: piece.command.arguments(values),
                input: piece.input.as_ref().map(|word| values.fill(word)),
            }))
        };
        Job {
            steps: self.steps.iter().map(processes).collect(),
            environment: self
                .variables
                .iter()
                .cloned()
                .map(|(name, it)| (name, Some(it)))
                .collect(),
            ..Job::new(Vec::new(), Limits::default())
        }
    }
}
