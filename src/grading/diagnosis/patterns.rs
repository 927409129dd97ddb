//! Causes that show in the pattern of a submission's verdicts.

use std::collections::BTreeSet;

use crate::diagnostic::wording::{brief, count};
use crate::grading::cause::{Cause, CauseKind};
use crate::grading::files::base_name;
use crate::grading::judge::Verdict;
use crate::grading::results::{CaseResult, Sign};
use crate::grading::suite::Case;

type Tested<'a> = (&'a Case, &'a CaseResult);

/// With fewer cases, one output for all of them is an ordinary wrong answer.
const FEWEST_ALIKE: usize = 3;

/// `is_explained` says whether a more exact cause has been found already.
pub(super) fn causes(cases: &[Tested], is_explained: bool) -> Vec<Cause> {
    let (passed, mut failed): (Vec<Tested>, Vec<Tested>) =
        cases.iter().partition(|it| it.1.finding.passed());
    // What is quoted should be an open case, so that the student may read it too.
    failed.sort_by_key(|(case, _)| case.rules.hidden);
    let with = |sign: Sign| {
        Vec::from_iter(failed.iter().filter(|it| it.1.symptoms.sign.as_ref() == Some(&sign)))
    };
    let quoting = |kind, (case, _): &Tested, detail: String| Cause {
        hidden: case.rules.hidden,
        ..Cause::new(kind, detail)
    };
    let mut causes = Vec::new();

    let exits = with(Sign::ExitCode);
    if let Some(first) =
        exits.first().filter(|_| exits.len() == failed.len() || exits.len() * 2 >= cases.len())
    {
        causes.push(quoting(
            CauseKind::ExitCode,
            first,
            format!("the output is right, but {}", first.1.finding.reason),
        ));
    }
    if !with(Sign::Encoding).is_empty() {
        causes.push(Cause::new(
            CauseKind::Encoding,
            "an output is right, but its encoding is not UTF-8",
        ));
    }
    let is_around = |sign: &&Sign| matches!(sign, Sign::ExtraText(_) | Sign::WrongStream);
    if let Some((first, sign)) =
        failed.iter().find_map(|it| Some((it, it.1.symptoms.sign.as_ref().filter(is_around)?)))
    {
        let alike = with(sign.clone()).len();
        let how = match sign {
            Sign::ExtraText(text) => {
                (alike > 1).then(|| format!("the answers are there, but so is `{}`", brief(text)))
            }
            _ => Some("the answers are on standard error".to_owned()),
        };
        causes.extend(
            how.filter(|_| alike * 2 >= cases.len())
                .map(|how| quoting(CauseKind::SameFailure, first, how)),
        );
    }
    let has_traceback = |it: &&Tested| {
        it.0.rules.checker.is_some()
            && it.1.finding.verdict == Verdict::WrongOutput
            && it.1.finding.printed.iter().any(|line| {
                line.starts_with("Traceback (") || line.starts_with("Exception in thread")
            })
    };
    if failed.iter().any(|it| has_traceback(&it)) {
        causes.push(Cause::new(
            CauseKind::Checker,
            "the checker ended with a stack trace and exit code 1, which counts as a rejection",
        ));
    }
    if causes.is_empty()
        && !passed.is_empty()
        && passed.iter().all(must_reject)
        && !failed.iter().all(must_reject)
        && accepts_nothing(&failed)
    {
        causes.push(Cause::new(
            CauseKind::OnlyRejections,
            "it passes only cases that must be rejected, and may reject every program",
        ));
    }
    if passed.is_empty() && causes.is_empty() && !is_explained {
        causes.extend(shared_failure(&failed).map(|how| {
            quoting(
                CauseKind::SameFailure,
                &failed[0],
                format!("every case fails in the same way: {how}"),
            )
        }));
    }
    causes
}

fn must_reject((case, _): &Tested) -> bool {
    case.expected().is_ok_and(|it| !it.exit.accepts(0))
}

/// Work that takes a valid program and only prints the wrong answer does tell good from bad.
fn accepts_nothing(failed: &[Tested]) -> bool {
    failed.iter().filter(|it| !must_reject(it)).all(|(_, result)| result.symptoms.exit != Some(0))
}

/// What all the failures have in common, if that is more than being wrong.
fn shared_failure(failed: &[Tested]) -> Option<String> {
    fn all_alike<'a, T: PartialEq>(failed: &'a [Tested], of: impl Fn(&'a Tested) -> T) -> bool {
        failed.iter().all(|it| of(it) == of(&failed[0]))
    }
    let CaseResult { finding, symptoms, .. } = failed.first()?.1;
    // The last line of a traceback has the error. Elsewhere the first line has.
    let message = |(case, result): &Tested| {
        let lines = &result.finding.stderr;
        let is_traceback = lines.first().is_some_and(|it| it.starts_with("Traceback"));
        let line = if is_traceback {
            lines.iter().rfind(|it| !it.starts_with('…'))
        } else {
            lines.first()
        };
        line.map(|it| {
            it.trim().replace(&case.path, "{file}").replace(base_name(&case.path), "{file}")
        })
    };
    let said = message(&failed[0]).filter(|_| all_alike(failed, message));
    let quoted = said.as_ref().map(|it| {
        format!(", and it says `{}`", it.chars().take(120).collect::<String>().replace('`', "'"))
    });
    let is_silent = all_alike(failed, |it| &it.1.symptoms.output)
        && symptoms.output.as_ref().is_some_and(|it| it.trim().is_empty());

    match finding.verdict {
        _ if !all_alike(failed, |it| {
            (it.1.finding.verdict == Verdict::StepFailed, it.1.symptoms.exit)
        }) =>
        {
            None
        }
        Verdict::WrongOutput | Verdict::WrongExit => {
            let exit = symptoms.exit?;
            let is_constant =
                all_alike(failed, |it| (&it.1.symptoms.output, &it.1.symptoms.output_hash));
            let answers = BTreeSet::from_iter(
                failed.iter().map(|(case, _)| case.expected().ok().and_then(|it| it.stdout)),
            );
            if exit != 0 && (said.is_some() || (is_silent && failed.len() > 1)) {
                Some(format!("it ends with exit code {exit}{}", quoted.unwrap_or_default()))
            } else if is_silent && failed.len() > 1 {
                Some(format!("it prints nothing{}", quoted.unwrap_or_default()))
            } else {
                (is_constant && answers.len() >= FEWEST_ALIKE)
                    .then(|| format!("it prints one output for {}", count(failed.len(), "case")))
            }
        }
        // A single case may well crash, or be too slow, by a fault in the answer.
        verdict
            if failed.len() == 1
                && verdict != Verdict::BuildFailed
                && (verdict != Verdict::StepFailed || said.is_none()) =>
        {
            None
        }
        _ => all_alike(failed, |it| &it.1.finding.reason)
            .then(|| format!("{}{}", finding.reason, quoted.unwrap_or_default())),
    }
}
