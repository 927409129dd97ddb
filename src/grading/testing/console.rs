//! What `passlab test` tells a person.

use std::collections::BTreeSet;

use anstyle::{AnsiColor, Style};

use super::bless::Recorded;
use super::{Results, Tested};
use crate::diagnostic::wording::printable;
use crate::grading::execution::FailedBuild;
use crate::grading::judge::{Finding, Verdict};
use crate::grading::suite::{Earned, rounded};

const GOOD: Style = AnsiColor::Green.on_default().bold();
const BAD: Style = AnsiColor::Red.on_default().bold();

/// Each method gives the lines to print next.
#[derive(Default)]
pub(crate) struct Console {
    colored: bool,
    /// Whether cases that pass are listed too.
    verbose: bool,
    /// The grader's own faults that have been shown. One that hits every case is shown once.
    faults: BTreeSet<String>,
}

impl Console {
    pub(crate) fn new(colored: bool, verbose: bool) -> Console {
        Console { colored, verbose, faults: BTreeSet::new() }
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
                format!("{}\n  repeat: {}\n\n", failure.trim_end(), printable(repeat))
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
        let lines = recorded
            .changes
            .iter()
            .map(|(deed, path)| format!("{deed} {}\n", printable(&path.to_string_lossy())));
        let remarks = recorded.remarks.iter().map(|line| indent(&printable(line)));
        lines.chain(remarks).collect()
    }

    /// The hints for a suite, and its score if it has a `suite.toml`.
    pub(crate) fn suite(&self, results: &Results) -> String {
        let hints =
            results.mistakes.iter().map(|it| format!("hint: {}\n", printable(&it.sentence)));
        let mut text: String = hints.collect();
        let Some((score, most)) = results.score().filter(|_| results.suite.source.is_some()) else {
            return text;
        };
        let groups = &results.suite.groups;
        let width = groups.iter().map(|group| group.name.chars().count()).max().unwrap_or(0);
        for Earned { group, passed, score, lacking } in
            results.groups().into_iter().filter(|_| groups.len() > 1)
        {
            let (name, earned, points) =
                (printable(&group.name), rounded(score), rounded(group.points));
            text += &format!(
                "{name:width$}  {earned:>5} / {points:<5} {passed} of {} passed",
                group.cases
            );
            text.extend(group.bonus.then_some(", as a bonus"));
            text.extend(
                lacking.map(|it| format!("; it counts once a case of {} passes", printable(it))),
            );
            text.push('\n');
        }
        for group in groups.iter().filter(|group| group.manual) {
            let (name, points) = (printable(&group.name), rounded(group.points));
            text += &format!(
                "{name:width$}  {:>5} / {points:<5} marked by hand, and not counted here\n",
                "?"
            );
        }
        text + &format!("score: {score} / {most}\n")
    }

    pub(crate) fn total(&self, passed: usize, failed: usize) -> String {
        let style = if failed == 0 { GOOD } else { BAD };
        self.paint(style, format!("{passed} passed, {failed} failed")) + "\n"
    }

    fn paint(&self, style: Style, text: impl std::fmt::Display) -> String {
        if self.colored { format!("{style}{text}{style:#}") } else { text.to_string() }
    }
}

fn indent(text: &str) -> String {
    text.lines().map(|line| format!("  {line}").trim_end().to_owned() + "\n").collect()
}
