//! Where a case's input and expectations come from.

use std::path::{Path, PathBuf};

use super::comments::Tag;
use super::inline::{self, Dialect};
use crate::diagnostic::wording::brief;
use crate::grading::judge::{ExpectedErrors, ExpectedExit};
use crate::grading::{Error, Result, files};

/// One place that holds something about a case.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Source {
    /// A whole file, such as `gcd.in`, `gcd.out` or `gcd.py.ast`.
    File(PathBuf),
    /// A `.fail` file: the exit code, then a line for each text that standard error must contain.
    Fail(PathBuf),
    /// The program's comments, as the tests of Crafting Interpreters have them.
    Inline(Option<Dialect>),
    /// The text that a tag has in the program's comments, if it is there.
    Comment(Tag, Option<String>),
    /// The text that a JSON file has for the program under a key, if it has one.
    Json { file: PathBuf, entry: String, key: String, value: Option<String> },
}

/// The source of each thing that a case has.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    pub(crate) stdin: Option<Source>,
    pub(crate) args: Option<Source>,
    /// The output may match any one of these. If there are none, any output is right.
    pub(crate) stdout: Vec<Source>,
    pub(crate) stderr: Option<Source>,
    pub(crate) exit: Option<Source>,
}

impl Sources {
    /// The sources that hold answers.
    pub(crate) fn expectations(&self) -> impl Iterator<Item = &Source> {
        self.stdout.iter().chain(&self.stderr).chain(&self.exit)
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Source> {
        self.stdin.iter().chain(&self.args).chain(self.expectations())
    }
}

impl Source {
    /// The file that it is in, unless that is the program.
    pub(crate) fn file(&self) -> Option<&Path> {
        match self {
            Source::File(file) | Source::Fail(file) | Source::Json { file, .. } => Some(file),
            Source::Inline(_) | Source::Comment(..) => None,
        }
    }

    pub(crate) fn is_absent(&self) -> bool {
        matches!(self, Source::Comment(_, None) | Source::Json { value: None, .. })
    }

    /// What it says of an input or an output. What is absent is empty.
    pub(crate) fn bytes(&self, program: &Path) -> Result<Vec<u8>> {
        Ok(match self {
            Source::File(file) | Source::Fail(file) => files::read(file)?,
            Source::Inline(dialect) => inline::read(program, *dialect)?.stdout.unwrap_or_default(),
            Source::Comment(_, value) | Source::Json { value, .. } => {
                value.clone().unwrap_or_default().into_bytes()
            }
        })
    }

    /// What it says of the exit code. What is absent is 0.
    pub(super) fn exit(&self, program: &Path) -> Result<ExpectedExit> {
        match self {
            Source::Fail(file) => Ok(read_fail(file)?.0.into()),
            Source::Inline(dialect) => Ok(inline::read(program, *dialect)?.exit),
            _ => match self.text(program)?.trim() {
                "" => Ok(0.into()),
                text => Ok(exit_code(text, &format!("{}: it", self.place(program)))?.into()),
            },
        }
    }

    /// What it says of standard error.
    pub(super) fn errors(&self, program: &Path) -> Result<ExpectedErrors> {
        match self {
            Source::Fail(file) => Ok(ExpectedErrors::Contain(read_fail(file)?.1)),
            Source::Inline(dialect) => Ok(inline::read(program, *dialect)?.errors),
            _ => self.bytes(program).map(ExpectedErrors::Equal),
        }
    }

    pub(super) fn text(&self, program: &Path) -> Result<String> {
        let bytes = self.bytes(program)?;
        let text = files::plain_text(&bytes);
        Ok(text.map_err(|why| Error::new(format!("{}: {why}", self.place(program))))?.into_owned())
    }

    /// Where it is, in words.
    pub(crate) fn place(&self, program: &Path) -> String {
        match self {
            Source::File(file) | Source::Fail(file) => file.display().to_string(),
            Source::Inline(_) => format!("the comments of {}", program.display()),
            Source::Comment(tag, _) => format!("`{}` in {}", tag.text(), program.display()),
            Source::Json { file, entry, key, .. } => {
                format!("`{key}` of `{entry}` in {}", file.display())
            }
        }
    }
}

/// The exit code and the texts of a `.fail` file.
pub(crate) fn read_fail(path: &Path) -> Result<(i32, Vec<String>)> {
    let source = files::read_text(path)?;
    let mut lines = source.text().lines();
    let first = lines.next().unwrap_or_default().trim();
    let exit = exit_code(first, &format!("{}:1: the first line", path.display()))?;
    let texts = lines.map(str::trim_end).filter(|line| !line.is_empty());
    Ok((exit, texts.map(str::to_owned).collect()))
}

pub(super) fn exit_code(text: &str, place: &str) -> Result<i32> {
    text.parse::<u8>().map(i32::from).map_err(|_| {
        let text = brief(text);
        Error::new(format!("{place} must be an exit code from 0 to 255, but it is `{text}`"))
    })
}
