//! What `passlab test` tells a person.

use std::collections::BTreeSet;

use anstyle::{AnsiColor, Style};

use super::bless::Recorded;
use super::{Results, Tested};
use crate::diagnostic::wording::printable;
use crate::grading::execution::FailedBuild;
use crate::grading::judge::{Finding, Verdict};
use crate::grading::suite::{Earned, Group, Suite, rounded};

const GOOD: Style = AnsiColor::Green.on_default().bold();
const BAD: Style = AnsiColor::Red.on_default().bold();

/// How many failures of a suite with groups are shown in full.
const FAILURES_IN_FULL: usize = 3;

/// Each method returns the lines to print next.
#[derive(Default)]
pub(crate) struct Console {
    colored: bool,
    /// Whether every case is shown, whether it passes or fails.
    verbose: bool,
    /// The messages of `grader-error` that have been shown. Each is shown only once.
    faults: BTreeSet<String>,
    /// The failures to show at the end of the suite, each with its group and its program's size.
    held: Option<Vec<((usize, u64), String)>>,
}

impl Console {
    pub(crate) fn new(colored: bool, verbose: bool) -> Console {
        Console { colored, verbose, ..Console::default() }
    }

    /// A suite's groups go from easy to hard, so only the first few failures are worth reading.
    pub(crate) fn begin(&mut self, suite: &Suite) {
        self.held = (suite.groups.len() > 1 && !self.verbose).then(Vec::new);
    }

    pub(crate) fn failed_build(&self, build: &FailedBuild) -> String {
        let heading = self.paint(BAD, Verdict::BuildFailed);
        format!("{heading}\n{}\n", indent(&format!("{}\n{}", build.reason, build.log.join("\n"))))
    }

    pub(crate) fn case(&mut self, Tested { case, finding, repeat, .. }: &Tested) -> String {
        let name = printable(&case.name);
        match finding.verdict {
            Verdict::Passed if self.verbose => format!("{} {name}\n", self.paint(GOOD, "passed")),
            Verdict::Passed => String::new(),
            Verdict::GraderError => self.refusal(&name, finding),
            _ if repeat.is_empty() => String::new(),
            _ => {
                let failure = self.refusal(&name, finding);
                let text = format!("{}\n  repeat: {}\n\n", failure.trim_end(), printable(repeat));
                let Some(held) = &mut self.held else { return text };
                held.push(((case.group, case.program.metadata().map_or(0, |it| it.len())), text));
                String::new()
            }
        }
    }

    /// A case that failed, or could not be blessed.
    pub(crate) fn refusal(&mut self, name: &str, finding: &Finding) -> String {
        if finding.verdict == Verdict::GraderError && !self.faults.insert(finding.reason.clone()) {
            return String::new();
        }
        let (verdict, name) = (self.paint(BAD, finding.verdict), printable(name));
        format!("{verdict} {name}\n{}\n", indent(&finding.render(self.colored)))
    }

    /// What blessing did to a case's goldens.
    pub(crate) fn changes(&self, recorded: &Recorded) -> String {
        let changes = recorded.changes.iter();
        let lines =
            changes.map(|(verb, path)| format!("{verb} {}\n", printable(&path.to_string_lossy())));
        let remarks = recorded.remarks.iter().map(|line| indent(&printable(line)));
        lines.chain(remarks).collect()
    }

    /// The easiest failures that were held back, and how many are left. A suite with no score has
    /// no table of groups, so then the groups are listed here.
    fn easiest_failures(&mut self, results: &Results) -> String {
        let mut held = self.held.take().unwrap_or_default();
        held.sort_by_key(|(difficulty, _)| *difficulty);
        let others = held.split_off(held.len().min(FAILURES_IN_FULL));
        let mut text = String::from_iter(held.into_iter().map(|(_, text)| text));
        if !others.is_empty() {
            text += &format!("… and {} more; --verbose shows every failure\n", others.len());
        }
        for of_group in others.chunk_by(|a, b| a.0.0 == b.0.0).filter(|_| results.score().is_none())
        {
            let name = printable(&results.suite.groups[of_group[0].0.0].name);
            text += &format!("{name}: {} more failed\n", of_group.len());
        }
        text
    }

    /// A suite's easiest failures, its hints, and its score if it has a `suite.toml`.
    pub(crate) fn suite(&mut self, results: &Results) -> String {
        let hints =
            results.mistakes.iter().map(|it| format!("hint: {}\n", printable(&it.sentence)));
        let mut text = self.easiest_failures(results);
        text.extend(hints);
        let Some((score, most)) = results.score().filter(|_| results.suite.source.is_some()) else {
            return text;
        };
        text + &group_table(results) + &format!("score: {score} / {most}\n")
    }

    pub(crate) fn total(&self, passed: usize, failed: usize) -> String {
        let style = if failed == 0 { GOOD } else { BAD };
        self.paint(style, format!("{passed} passed, {failed} failed")) + "\n"
    }

    fn paint(&self, style: Style, text: impl std::fmt::Display) -> String {
        if self.colored { format!("{style}{text}{style:#}") } else { text.to_string() }
    }
}

/// A line for each group. A suite's only group needs none.
fn group_table(results: &Results) -> String {
    let groups = &results.suite.groups;
    let width = groups.iter().map(|group| group.name.chars().count()).max().unwrap_or(0);
    let start = |group: &Group, score: &str| {
        format!("{:width$}  {score:>5} / {:<5}", printable(&group.name), rounded(group.points))
    };
    let mut table = String::new();
    for Earned { group, passed, score, lacking } in results.groups() {
        table += &start(group, &rounded(score).to_string());
        table += &format!(" {passed} of {} passed", group.cases);
        table.extend(group.bonus.then_some(", as a bonus"));
        if let Some(needed) = lacking {
            table += &format!("; it counts once a case of {} passes", printable(needed));
        }
        table.push('\n');
    }
    for group in groups.iter().filter(|group| group.manual) {
        table += &(start(group, "?") + " marked by hand, and not counted here\n");
    }
    if groups.len() > 1 { table } else { String::new() }
}

fn indent(text: &str) -> String {
    text.lines().map(|line| format!("  {line}").trim_end().to_owned() + "\n").collect()
}
