//! Judges what a command did against what it should have done.

mod compare;
mod diff;
mod expected;
mod filter;
pub(crate) mod json;
#[cfg(any(test, fuzzing))]
pub(super) mod laws;
mod replacement;
mod verdict;
mod visible;

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

pub(crate) use compare::{Comparison, without_bom};
pub(crate) use diff::Diff;
pub(crate) use expected::{Expected, ExpectedErrors, ExpectedExit};
pub(crate) use filter::{Filter, replaced};
pub(crate) use replacement::Replacement;
pub(crate) use verdict::Verdict;
pub(crate) use visible::{escape, first_lines};

use super::files::plain_text;
use super::limits::Limit;
use super::outcome::{Ending, Outcome};

/// How many lines of standard error are kept with a failure.
pub(crate) const ERROR_LINES: usize = 10;

/// A verdict, and the evidence for it. All of its text is short and printable.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Finding {
    pub(crate) verdict: Verdict,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(crate) reason: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) diff: Option<Diff>,
    /// The first lines of standard error.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) stderr: Vec<String>,
    /// The first lines that a failed step or a checker printed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) printed: Vec<String>,
}

pub(crate) fn judge(expected: &Expected, comparison: Comparison, outcome: &Outcome) -> Finding {
    let Ending::Exited(exit) = outcome.ending else { return Finding::cut_short(outcome) };
    let stderr = || first_lines(&outcome.stderr, ERROR_LINES);
    if !matches!(expected.exit, ExpectedExit::OneOf(_)) && is_crash_in_a_script(exit, outcome) {
        let reason = Ending::Signalled(exit - 128);
        return Finding { stderr: stderr(), ..Finding::new(Verdict::Crashed, reason) };
    }
    let mut diff =
        expected.stdout.as_ref().and_then(|it| difference(comparison, it, &outcome.stdout));
    if let (None, ExpectedErrors::Equal(golden)) = (&diff, &expected.errors) {
        let comparison = if comparison == Comparison::Json { Comparison::Text } else { comparison };
        diff = difference(comparison, golden, &outcome.stderr);
        diff.iter_mut().for_each(|diff| diff.headline.insert_str(0, "on standard error, "));
    }
    let (verdict, reason) = if !expected.exit.accepts(exit) {
        (Verdict::WrongExit, format!("the exit code is {exit}, and should be {}", expected.exit))
    } else if let Some(diff) = &diff {
        (Verdict::WrongOutput, diff.headline.clone())
    } else if let Some(fault) = expected.errors.fault(&outcome.stderr) {
        (Verdict::WrongOutput, fault)
    } else {
        return Finding::new(Verdict::Passed, "");
    };
    Finding { verdict, reason, diff, stderr: stderr(), printed: Vec::new() }
}

/// A shell whose command is ended by signal N says so, and exits with 128 + N.
fn is_crash_in_a_script(exit: i32, outcome: &Outcome) -> bool {
    let words = match exit - 128 {
        4 => "Illegal instruction",
        6 => "Aborted",
        7 => "Bus error",
        8 => "Floating point exception",
        9 => "Killed",
        11 => "Segmentation fault",
        _ => return false,
    };
    [&outcome.stderr, &outcome.stdout].iter().any(|it| String::from_utf8_lossy(it).contains(words))
}

/// How an output differs from its golden. A golden in another encoding is also compared as plain
/// text, unless the comparison is `exact`.
pub(crate) fn difference(comparison: Comparison, golden: &[u8], output: &[u8]) -> Option<Diff> {
    let mut diff = Diff::between(comparison, golden, output)?;
    match (comparison, plain_text(golden)) {
        (_, Ok(Cow::Borrowed(_))) => {}
        (Comparison::Exact, _) if str::from_utf8(golden).is_ok() => {}
        (Comparison::Exact, _) => diff.headline += "; the expected output is not UTF-8",
        (_, Ok(text)) => return Diff::between(comparison, text.as_bytes(), output),
        (_, Err(why)) => diff.headline += &format!("; check the golden, because {why}"),
    }
    Some(diff)
}

impl Finding {
    pub(crate) fn new(verdict: Verdict, reason: impl ToString) -> Finding {
        let reason = escape(reason.to_string().as_bytes());
        Finding { verdict, reason, diff: None, stderr: Vec::new(), printed: Vec::new() }
    }

    /// The finding for a run that did not exit by itself, whatever was expected of it.
    pub(crate) fn cut_short(outcome: &Outcome) -> Finding {
        let verdict = match outcome.ending {
            Ending::Exited(_) => Verdict::WrongExit,
            Ending::Signalled(_) => Verdict::Crashed,
            Ending::Exceeded(Limit::Time(_) | Limit::Waiting(_) | Limit::Budget) => {
                Verdict::TimeLimit
            }
            Ending::Exceeded(Limit::Memory(_)) => Verdict::MemoryLimit,
            Ending::Exceeded(Limit::Output(_)) => Verdict::OutputLimit,
            Ending::Exceeded(Limit::Processes(_) | Limit::Threads(_)) => Verdict::ProcessLimit,
            Ending::Exceeded(Limit::Disk(_)) => Verdict::DiskLimit,
            // The program that the build should have made is not there.
            Ending::NotStarted { .. } | Ending::NoInput { .. } => Verdict::BuildFailed,
        };
        let stderr = first_lines(&outcome.stderr, ERROR_LINES);
        Finding { stderr, ..Finding::new(verdict, &outcome.ending) }
    }

    pub(crate) fn passed(&self) -> bool {
        self.verdict == Verdict::Passed
    }

    /// The reason, the diff and standard error, as lines of text.
    pub(crate) fn render(&self, colored: bool) -> String {
        let mut text = self.reason.clone();
        match &self.diff {
            Some(diff) => text += &format!(" (- expected, + actual)\n{}", diff.render(colored)),
            None => text += "\n",
        }
        for (heading, lines) in [("it printed", &self.printed), ("standard error", &self.stderr)] {
            text.extend((!lines.is_empty()).then(|| format!("{heading}:\n")));
            text.extend(lines.iter().map(|line| format!("  {line}").trim_end().to_owned() + "\n"));
        }
        text
    }
}
