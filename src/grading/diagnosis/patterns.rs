//! Causes that show in the pattern of a submission's verdicts.

use std::collections::BTreeSet;

use crate::diagnostic::wording::{brief, count};
use crate::grading::cause::{Cause, CauseKind};
use crate::grading::files::base_name;
use crate::grading::judge::Verdict;
use crate::grading::results::{CaseResult, NearMiss};
use crate::grading::suite::Case;

type Tested<'a> = (&'a Case, &'a CaseResult);

/// With fewer cases, one output for all of them is an ordinary wrong answer.
const FEWEST_ALIKE: usize = 3;

/// `is_explained` says whether a more exact cause has been found already.
pub(super) fn causes(cases: &[Tested], is_explained: bool) -> Vec<Cause> {
    let (passed, mut failed): (Vec<Tested>, Vec<Tested>) =
        cases.iter().partition(|it| it.1.finding.passed());
    // A cause should quote a visible case if it can, so that the student may read it too.
    failed.sort_by_key(|(case, _)| case.rules.hidden);
    let mut causes = near_misses(&failed, cases.len());
    if failed.iter().any(has_checker_crashed) {
        let detail =
            "the checker ended with a stack trace and exit code 1, which counts as a rejection";
        causes.push(Cause::new(CauseKind::Checker, detail));
    }
    let passes_only_rejections = || {
        passed.iter().all(must_reject)
            && !failed.iter().all(must_reject)
            && accepts_nothing(&failed)
    };
    if causes.is_empty() && !passed.is_empty() && passes_only_rejections() {
        let detail = "it passes only cases that must be rejected, and may reject every program";
        causes.push(Cause::new(CauseKind::OnlyRejections, detail));
    } else if causes.is_empty()
        && passed.is_empty()
        && !is_explained
        && let Some(how) = shared_failure(&failed)
    {
        let detail = format!("every case fails in the same way: {how}");
        causes.push(quoting(&failed[0], CauseKind::SameFailure, &detail));
    }
    causes
}

/// The causes for the cases that failed although their answers are right.
fn near_misses(failed: &[Tested], cases: usize) -> Vec<Cause> {
    let with = |kind: &NearMiss| {
        Vec::from_iter(failed.iter().filter(|it| it.1.symptoms.near_miss.as_ref() == Some(kind)))
    };
    let mut causes = Vec::new();
    let exits = with(&NearMiss::ExitCode);
    if !exits.is_empty() && (exits.len() == failed.len() || exits.len() * 2 >= cases) {
        let detail = format!("the output is right, but {}", exits[0].1.finding.reason);
        causes.push(quoting(exits[0], CauseKind::ExitCode, &detail));
    }
    if !with(&NearMiss::Encoding).is_empty() {
        let detail = "an output is right, but its encoding is not UTF-8";
        causes.push(Cause::new(CauseKind::Encoding, detail));
    }
    let mut kinds = failed.iter().filter_map(|it| it.1.symptoms.near_miss.as_ref());
    let kind = kinds.find(|it| matches!(it, NearMiss::ExtraText(_) | NearMiss::WrongStream));
    let alike = kind.map(with).filter(|alike| alike.len() * 2 >= cases).unwrap_or_default();
    match (kind, &alike[..]) {
        (Some(NearMiss::ExtraText(text)), [first, _, ..]) => {
            let detail = format!("the answers are there, but so is `{}`", brief(text));
            causes.push(quoting(first, CauseKind::SameFailure, &detail));
        }
        (Some(NearMiss::WrongStream), [first, ..]) => {
            causes.push(quoting(
                first,
                CauseKind::SameFailure,
                "the answers are on standard error",
            ));
        }
        _ => {}
    }
    causes
}

/// A cause that quotes a case is hidden if the case is.
fn quoting((case, _): &Tested, kind: CauseKind, detail: &str) -> Cause {
    Cause { hidden: case.rules.hidden, ..Cause::new(kind, detail) }
}

fn has_checker_crashed((case, CaseResult { finding, .. }): &Tested) -> bool {
    let begins_trace =
        |line: &String| line.starts_with("Traceback (") || line.starts_with("Exception in thread");
    case.rules.checker.is_some()
        && finding.verdict == Verdict::WrongOutput
        && finding.printed.iter().any(begins_trace)
}

fn must_reject((case, _): &Tested) -> bool {
    case.expected().is_ok_and(|it| !it.exit.accepts(0))
}

/// A compiler that accepts a valid program, even with a wrong answer, does not reject everything.
fn accepts_nothing(failed: &[Tested]) -> bool {
    failed.iter().filter(|it| !must_reject(it)).all(|(_, result)| result.symptoms.exit != Some(0))
}

/// What all the failures have in common, if that is more than being wrong.
fn shared_failure(failed: &[Tested]) -> Option<String> {
    let CaseResult { finding, symptoms, .. } = failed.first()?.1;
    if !all_alike(failed, |it| (it.1.finding.verdict == Verdict::StepFailed, it.1.symptoms.exit)) {
        return None;
    }
    let message = error_message(&failed[0]).filter(|_| all_alike(failed, error_message));
    let quoted = message.as_ref().map_or(String::new(), |it| {
        format!(", and it says `{}`", String::from_iter(it.chars().take(120)).replace('`', "'"))
    });
    let is_silent = failed.len() > 1
        && all_alike(failed, |it| &it.1.symptoms.output)
        && symptoms.output.as_ref().is_some_and(|it| it.trim().is_empty());
    let is_constant = || {
        let answers = failed.iter().map(|(case, _)| case.expected().ok().and_then(|it| it.stdout));
        all_alike(failed, |it| (&it.1.symptoms.output, &it.1.symptoms.output_hash))
            && BTreeSet::from_iter(answers).len() >= FEWEST_ALIKE
    };
    // A single crash or timeout may be an ordinary bug.
    let is_telling = failed.len() > 1
        || finding.verdict == Verdict::BuildFailed
        || (finding.verdict == Verdict::StepFailed && message.is_some());
    match finding.verdict {
        Verdict::WrongOutput | Verdict::WrongExit => match symptoms.exit? {
            exit if exit != 0 && (message.is_some() || is_silent) => {
                Some(format!("it ends with exit code {exit}{quoted}"))
            }
            _ if is_silent => Some(format!("it prints nothing{quoted}")),
            _ => is_constant()
                .then(|| format!("it prints the same output for {}", count(failed.len(), "case"))),
        },
        _ => (is_telling && all_alike(failed, |it| &it.1.finding.reason))
            .then(|| format!("{}{quoted}", finding.reason)),
    }
}

fn all_alike<'a, T: PartialEq>(failed: &'a [Tested], of: impl Fn(&'a Tested) -> T) -> bool {
    failed.iter().all(|it| of(it) == of(&failed[0]))
}

/// The first line of standard error, or the last line of a Python traceback.
fn error_message((case, result): &Tested) -> Option<String> {
    let lines = &result.finding.stderr;
    let line = match lines.first()? {
        first if first.starts_with("Traceback") => lines.iter().rfind(|it| !it.starts_with('…'))?,
        first => first,
    };
    Some(line.trim().replace(&case.path, "{file}").replace(base_name(&case.path), "{file}"))
}
