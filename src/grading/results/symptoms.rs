//! Details of a failed run that are stored with its verdict. A rerun that keeps the result can then
//! find the same causes and hints as a fresh run.

use serde::{Deserialize, Serialize};

use crate::grading::fingerprint::Fingerprint;
use crate::grading::judge::{Expected, ExpectedExit, Verdict, difference};
use crate::grading::outcome::Outcome;
use crate::grading::sandbox::Refusal;
use crate::grading::suite::{Case, ExitKey};
use crate::source::encoding;

/// A longer output is kept only as a hash.
const LONGEST_OUTPUT: usize = 2048;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Symptoms {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) exit: Option<i32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) output: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) output_hash: Option<String>,
    #[serde(rename = "sign", skip_serializing_if = "Option::is_none")]
    pub(crate) near_miss: Option<NearMiss>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) refusals: Vec<Refusal>,
}

/// A way in which the answer is right, although the case failed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum NearMiss {
    /// Only the exit code is wrong.
    ExitCode,
    /// The output is right, in another encoding.
    Encoding,
    /// The right output is on standard error.
    WrongStream,
    /// The right output is there, with this text around it.
    ExtraText(String),
}

impl Symptoms {
    pub(crate) fn of(
        case: &Case,
        expected: &Expected,
        outcome: &Outcome,
        verdict: Verdict,
    ) -> Symptoms {
        let Some(exit) = outcome.ending.exit() else { return Symptoms::default() };
        let output = str::from_utf8(&outcome.stdout).ok().filter(|it| it.len() <= LONGEST_OUTPUT);
        let output_hash = output.is_none().then(|| {
            let mut hash = Fingerprint::default();
            hash.text(&outcome.stdout);
            hash.short()
        });
        let is_judged = matches!(verdict, Verdict::WrongExit | Verdict::WrongOutput)
            && case.rules.checker.is_none();
        let near_miss = is_judged.then(|| near_miss(case, expected, outcome, exit)).flatten();
        let (exit, output) = (Some(exit), output.map(str::to_owned));
        Symptoms { exit, output, output_hash, near_miss, refusals: Vec::new() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        *self == Symptoms::default()
    }
}

fn near_miss(case: &Case, expected: &Expected, outcome: &Outcome, exit: i32) -> Option<NearMiss> {
    let golden = expected.stdout.as_deref().unwrap_or_default().trim_ascii();
    let matches =
        |golden: &[u8], output: &[u8]| difference(case.rules.comparison, golden, output).is_none();
    let is_right = |output: &[u8]| expected.stdout.as_ref().is_none_or(|it| matches(it, output));
    if is_right(&outcome.stdout) {
        // Where the exit code is what the program computes, a wrong one is a wrong answer.
        let is_answer = matches!(case.rules.exit, Some(ExitKey::From(_) | ExitKey::LastLine));
        let is_rejection = exit != 0
            && matches!(&expected.exit, ExpectedExit::OneOf(codes) if !codes.contains(&0));
        return (!expected.exit.accepts(exit)
            && (!golden.is_empty() || (is_rejection && !is_answer)))
            .then_some(NearMiss::ExitCode);
    } else if golden.is_empty() {
        return None;
    }
    let (output, text) = (&outcome.stdout, String::from_utf8_lossy(golden));
    let without_zeros = Vec::from_iter(output.iter().copied().filter(|&byte| byte != 0));
    let as_ascii = text.replace(|it: char| !it.is_ascii(), "?");
    if is_right(encoding::decode_unmarked(output.clone()).as_bytes())
        || (without_zeros.len() * 2 == output.len() && is_right(&without_zeros))
        || output.trim_ascii() == as_ascii.as_bytes()
    {
        return Some(NearMiss::Encoding);
    } else if output.trim_ascii().is_empty() {
        return is_right(&outcome.stderr).then_some(NearMiss::WrongStream);
    }
    let output = String::from_utf8_lossy(output);
    let (before, after) = output.rsplit_once(&*text)?;
    let is_inside_word = before.ends_with(char::is_alphanumeric)
        || before.ends_with('-')
        || after.starts_with(char::is_alphanumeric);
    let extra = [before.trim(), after.trim()].join(" ");
    (!is_inside_word && extra.len() < 200 && extra.contains(char::is_alphabetic))
        .then(|| NearMiss::ExtraText(extra.trim().to_owned()))
}
