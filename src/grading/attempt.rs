//! Running a case or a build, and deciding whose fault a failure is. `test` and `grade` share this,
//! so a student gets at home the verdict that the marker will get.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::error::OrCannot;
use super::hints::Observation;
use super::judge::{Finding, Verdict, first_lines, judge};
use super::run::tools::Tools;
use super::run::{Ending, Outcome, Places, shell};
use super::suite::{Case, InputForm, Suite};
use super::{Error, Result};

/// How many lines of a failed build's output are kept.
const BUILD_LINES: usize = 60;

/// A case's verdict, and what hints may learn from it.
pub(crate) struct Judged<'a> {
    pub(super) finding: Finding,
    pub(super) observation: Option<Observation<'a>>,
}

/// A build that did not succeed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct FailedBuild {
    pub(crate) reason: String,
    /// The first lines of its output.
    pub(crate) log: Vec<String>,
}

impl Judged<'_> {
    pub(super) fn unseen(verdict: Verdict, reason: impl ToString) -> Self {
        Judged { finding: Finding::new(verdict, reason), observation: None }
    }
}

/// Judges a run of a case. It is an error if a program that the suite needs was missing.
pub(super) fn judge_case<'a>(
    case: &'a Case,
    outcome: &Outcome,
    tools: &Tools,
) -> Result<Judged<'a>> {
    let mut finding = judge(&case.expected()?, case.rules.comparison, outcome);
    if !finding.passed() {
        if let Some(complaint) = tools.blame(outcome) {
            return Err(Error::new(complaint));
        } else if let InputForm::NotText(why) = case.input()?.form {
            finding.reason += &format!("; check the input, for {why}");
        }
    }
    let observation = Observation::of(case, finding.verdict, outcome);
    Ok(Judged { finding, observation })
}

/// Judges a build. It is an error if a program that the suite needs was missing.
pub(super) fn judge_build(outcome: &Outcome, tools: &Tools) -> Result<Option<FailedBuild>> {
    if outcome.ending == Ending::Exited(0) {
        return Ok(None);
    }
    if let Some(complaint) = tools.blame(outcome) {
        return Err(Error::new(complaint));
    }
    let log = [&outcome.stdout, &outcome.stderr].map(|it| first_lines(it, BUILD_LINES)).concat();
    Ok(Some(FailedBuild { reason: format!("the build failed: {}", outcome.ending), log }))
}

/// Runs the suite's `prepare`, if it has one, to fill `folder`. The line is the lecturer's own, so
/// it is neither confined nor limited. The folder is kept, so that a later run can be quick.
pub(crate) fn prepare(suite: &Suite, folder: &Path) -> Result<Places> {
    let Some(line) = &suite.settings.prepare else { return Places::new() };
    std::fs::create_dir_all(folder).or_cannot("make the folder", folder)?;
    let places = Places::with_prepared(folder)?;
    let arguments = shell::arguments(line, &places);
    let mut command = std::process::Command::new(&arguments[0]);
    command.args(&arguments[1..]).current_dir(&suite.folder).envs(places.environment());
    let output = command.output().or_cannot("run `prepare` in", &suite.folder)?;
    if output.status.success() {
        return Ok(places);
    }
    let log = [output.stdout, output.stderr].map(|it| first_lines(&it, BUILD_LINES)).concat();
    Err(Error::new(format!("the suite's `prepare` failed ({})\n{}", output.status, log.join("\n"))))
}
