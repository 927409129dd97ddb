//! What a run should do.

use std::collections::BTreeSet;
use std::fmt;

use super::compare::without_bom;
use super::visible::escape;
use crate::diagnostic::wording::brief;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Expected {
    /// `None` if any output will do.
    pub(crate) stdout: Option<Vec<u8>>,
    pub(crate) exit: ExpectedExit,
    pub(crate) errors: ExpectedErrors,
}

/// The exit codes that are right. A signal never is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ExpectedExit {
    OneOf(Vec<i32>),
    Nonzero,
    Any,
}

impl ExpectedExit {
    pub(crate) fn accepts(&self, code: i32) -> bool {
        match self {
            ExpectedExit::OneOf(codes) => codes.contains(&code),
            ExpectedExit::Nonzero => code != 0,
            ExpectedExit::Any => true,
        }
    }
}

impl From<i32> for ExpectedExit {
    fn from(code: i32) -> ExpectedExit {
        ExpectedExit::OneOf(vec![code])
    }
}

impl fmt::Display for ExpectedExit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ExpectedExit::OneOf(codes) => {
                f.write_str(&Vec::from_iter(codes.iter().map(i32::to_string)).join(" or "))
            }
            ExpectedExit::Nonzero => f.write_str("anything but 0"),
            ExpectedExit::Any => f.write_str("anything"),
        }
    }
}

/// What standard error should hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ExpectedErrors {
    /// Each of these texts, and anything else.
    Contain(Vec<String>),
    /// This text, compared as an output is.
    Equal(Vec<u8>),
    /// These lines, each `[line N] Error...`, in any order, and no other.
    Compile(BTreeSet<String>),
    /// This message first, then a stack trace that starts at this line.
    Runtime { message: String, line: usize },
}

impl ExpectedErrors {
    /// What is wrong with a run's standard error, if anything.
    pub(super) fn fault(&self, stderr: &[u8]) -> Option<String> {
        let stderr = without_bom(stderr);
        let stderr = String::from_utf8_lossy(&stderr);
        let quote = |text: &str| escape(brief(text).as_bytes());
        let lacks = |text: &str| format!("standard error lacks `{}`", quote(text));
        match self {
            ExpectedErrors::Contain(texts) => {
                texts.iter().find(|text| !stderr.contains(*text)).map(|text| lacks(text))
            }
            // `judge` reports this as a diff.
            ExpectedErrors::Equal(_) => None,
            ExpectedErrors::Compile(errors) => {
                let mut lines = stderr.lines().filter(|line| !line.is_empty());
                let missing = errors.iter().find(|error| !lines.clone().any(|line| line == *error));
                missing.map(|error| lacks(error)).or_else(|| {
                    let extra = lines.find(|line| !errors.contains(*line))?;
                    Some(format!("standard error should not have `{}`", quote(extra)))
                })
            }
            ExpectedErrors::Runtime { message, line } => {
                let mut lines = stderr.lines();
                if lines.next() != Some(message) {
                    return Some(format!("standard error should begin with `{}`", quote(message)));
                }
                (lines.find_map(line_named) != Some(*line))
                    .then(|| format!("the stack trace should begin at `[line {line}]`"))
            }
        }
    }
}

fn line_named(text: &str) -> Option<usize> {
    text.split("[line ").skip(1).find_map(|rest| rest.split_once(']')?.0.parse().ok())
}
