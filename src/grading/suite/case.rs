//! A case: one program at one stage, and what it should do.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Stage;
use super::inline::{self, Dialect};
use crate::diagnostic::wording::brief;
use crate::grading::judge::{Comparison, Expected, ExpectedErrors};
use crate::grading::run::{Limits, Template};
use crate::grading::{Error, Result, files};

#[derive(Clone, Debug)]
pub(crate) struct Case {
    /// The name of its goldens without their ending, such as `loops/gcd` or `loops/gcd.dump`.
    pub(crate) name: String,
    /// Which of the suite's groups it is in.
    pub(crate) group: usize,
    pub(crate) rules: Arc<Rules>,
    pub(crate) stage: Stage,
    /// The program, as a path from the current folder.
    pub(crate) program: PathBuf,
    /// The program, as a path from the suite's folder with `/` between its parts.
    pub(crate) path: String,
    pub(crate) input_file: Option<PathBuf>,
    pub(crate) answer: Answer,
}

/// What the cases of a group have in common.
#[derive(Debug, Default)]
pub(crate) struct Rules {
    pub(crate) command: Option<Template>,
    pub(crate) comparison: Comparison,
    pub(crate) limits: Limits,
    pub(crate) hidden: bool,
}

/// Where a case's expectations are written.
#[derive(Clone, Debug)]
pub(crate) enum Answer {
    /// In a `.out` file, a `.fail` file or both. A case that awaits blessing has neither.
    Goldens { out: Option<PathBuf>, fail: Option<PathBuf> },
    /// In the program's comments.
    Inline(Option<Dialect>),
}

/// A case's standard input, as the command gets it.
pub(crate) struct Input {
    pub(crate) bytes: Vec<u8>,
    pub(crate) form: InputForm,
}

#[derive(PartialEq, Eq)]
pub(crate) enum InputForm {
    AsSaved,
    /// The file has another encoding or other line ends.
    MadePlain,
    /// It is given as it was saved, because of this.
    NotText(String),
}

impl Case {
    /// Reads its standard input. Text is given plain, unless outputs are compared exactly.
    pub(crate) fn input(&self) -> Result<Input> {
        let bytes = self.input_file.as_deref().map_or(Ok(Vec::new()), files::read)?;
        let text = (self.rules.comparison != Comparison::Exact).then(|| files::plain_text(&bytes));
        Ok(match text {
            None | Some(Ok(Cow::Borrowed(_))) => Input { bytes, form: InputForm::AsSaved },
            Some(Ok(Cow::Owned(text))) => Input { bytes: text.into(), form: InputForm::MadePlain },
            Some(Err(why)) => Input { bytes, form: InputForm::NotText(why) },
        })
    }

    /// Reads its program as a submission may see it: without the answers, if they are inline.
    pub(crate) fn question(&self) -> Result<Vec<u8>> {
        let program = files::read(&self.program)?;
        Ok(match self.answer {
            Answer::Inline(_) => inline::without_expectations(&program),
            Answer::Goldens { .. } => program,
        })
    }

    /// Reads what it should print, and how it should end.
    pub(crate) fn expected(&self) -> Result<Expected> {
        match &self.answer {
            Answer::Inline(dialect) => inline::read(&self.program, *dialect),
            Answer::Goldens { out, fail } => {
                let stdout = out.as_deref().map(files::read).transpose()?;
                let (exit, texts) = fail.as_deref().map(read_fail).transpose()?.unwrap_or_default();
                Ok(Expected { stdout, exit, errors: ExpectedErrors::Contain(texts) })
            }
        }
    }

    /// Whether the program is itself the standard input, as when students write the programs.
    pub(crate) fn is_only_input(&self) -> bool {
        self.input_file.as_ref() == Some(&self.program)
    }

    /// Every file that belongs to it.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        let (out, fail) = match &self.answer {
            Answer::Goldens { out, fail } => (out.as_deref(), fail.as_deref()),
            Answer::Inline(_) => (None, None),
        };
        [Some(self.program.as_path()), self.input_file.as_deref(), out, fail].into_iter().flatten()
    }
}

/// A `.fail` file: the exit code, then a line for each text that standard error must contain.
pub(crate) fn read_fail(path: &Path) -> Result<(i32, Vec<String>)> {
    let source = files::read_text(path)?;
    let mut lines = source.text().lines();
    let first = lines.next().unwrap_or_default().trim();
    let exit: u8 = first.parse().map_err(|_| {
        Error::new(format!(
            "{}:1: the first line must be an exit code from 0 to 255, but it is `{}`",
            path.display(),
            brief(first)
        ))
    })?;
    let texts = lines.map(str::trim_end).filter(|line| !line.is_empty());
    Ok((exit.into(), texts.map(str::to_owned).collect()))
}
