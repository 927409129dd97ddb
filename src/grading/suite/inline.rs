//! Expectations in a program's comments, as the tests of Crafting Interpreters have them.

use std::collections::BTreeSet;
use std::path::Path;

use serde::Deserialize;

use super::comments::Tag;
use crate::grading::judge::{Expected, ExpectedErrors};
use crate::grading::{Error, Result, files};

/// How the comments that hold expectations begin.
const TAGS: [&str; 5] = ["// expect", "// Error", "// [line ", "// [c line ", "// [java line "];
const COMPILE_ERROR: i32 = 65;
const RUNTIME_ERROR: i32 = 70;

/// Which of the book's two implementations a comment is meant for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Dialect {
    C,
    Java,
}

/// Whether a file is meant as a test. Its `name` is its path from the suite's folder.
pub(super) fn is_test(name: &str, program: &Path) -> Result<bool> {
    Ok(!name.contains("benchmark") && !files::read_text(program)?.text().contains("// nontest"))
}

/// Whether a file clearly holds expectations.
pub(super) fn has_expectations(program: &Path) -> bool {
    let tags = ["// expect:", "// expect runtime error:", "// Error at", "// Error:"];
    let mut tags = tags.iter().chain(&TAGS[2..]);
    files::read_text(program).is_ok_and(|source| tags.any(|&it| source.text().contains(it)))
}

/// The comments that a submission must not see.
pub(super) fn tags() -> impl Iterator<Item = Tag> {
    TAGS.into_iter().map(|tag| Tag::After(tag.to_owned()))
}

pub(super) fn read(program: &Path, dialect: Option<Dialect>) -> Result<Expected> {
    let mut stdout = String::new();
    let mut compile_errors = BTreeSet::new();
    let mut runtime_error = None;
    for (text, line) in files::read_text(program)?.text().lines().zip(1..) {
        if let Some((_, printed)) = text.split_once("// expect:") {
            stdout.extend([printed.strip_prefix(' ').unwrap_or(printed), "\n"]);
        } else if let Some((_, rest)) = text.split_once("// Error") {
            compile_errors.insert(format!("[line {line}] Error{rest}"));
        } else if let Some((only, error)) = error_on_another_line(text) {
            compile_errors.extend((only.is_none() || only == dialect).then_some(error));
        } else if let Some((_, message)) = text.split_once("// expect runtime error: ") {
            runtime_error = Some(ExpectedErrors::Runtime { message: message.to_owned(), line });
        }
    }
    let (exit, errors) = match (runtime_error, compile_errors.is_empty()) {
        (None, true) => (0, ExpectedErrors::Compile(compile_errors)),
        (None, false) => (COMPILE_ERROR, ExpectedErrors::Compile(compile_errors)),
        (Some(error), true) => (RUNTIME_ERROR, error),
        (Some(_), false) => {
            let program = program.display();
            return Err(Error::new(format!(
                "{program} expects both a compile error and a runtime error; no run can give both"
            )));
        }
    };
    Ok(Expected { stdout: Some(stdout.into_bytes()), exit: exit.into(), errors })
}

/// `// [line 3] Error...`, with `c` or `java` before `line` if it holds for that one only.
fn error_on_another_line(text: &str) -> Option<(Option<Dialect>, String)> {
    let (place, rest) = text.split_once("// [")?.1.split_once("] Error")?;
    let (only, line) = match place.split_once("line ")? {
        ("", line) => (None, line),
        ("c ", line) => (Some(Dialect::C), line),
        ("java ", line) => (Some(Dialect::Java), line),
        _ => return None,
    };
    Some((only, format!("[line {}] Error{rest}", line.parse::<usize>().ok()?)))
}
