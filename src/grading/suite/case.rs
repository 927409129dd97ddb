//! A case: one program at one stage, and what it should do.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::rules::Rules;
use super::source::{Source, Sources, exit_code};
use super::source_keys::ExitKey;
use crate::grading::command::Stage;
use crate::grading::judge::{Comparison, Expected, ExpectedErrors, Filter, without_bom};
use crate::grading::{Result, files};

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
    pub(crate) sources: Sources,
}

/// A case's standard input, as the command gets it.
pub(crate) struct Input {
    pub(crate) bytes: Vec<u8>,
    pub(crate) form: InputForm,
}

#[derive(PartialEq, Eq)]
pub(crate) enum InputForm {
    AsSaved,
    /// The file has another encoding or other line ends, and was converted.
    Converted,
    /// It is not text, for this reason, so it is given as it was saved.
    NotText(String),
}

impl Case {
    /// Reads its standard input. Text becomes UTF-8 with LF line ends, unless the comparison is
    /// `exact`.
    pub(crate) fn input(&self) -> Result<Input> {
        let bytes =
            self.sources.stdin.as_ref().map_or(Ok(Vec::new()), |it| it.bytes(&self.program))?;
        let text = (self.rules.comparison != Comparison::Exact).then(|| files::plain_text(&bytes));
        Ok(match text {
            None | Some(Ok(Cow::Borrowed(_))) => Input { bytes, form: InputForm::AsSaved },
            Some(Ok(Cow::Owned(text))) => Input { bytes: text.into(), form: InputForm::Converted },
            Some(Err(why)) => Input { bytes, form: InputForm::NotText(why) },
        })
    }

    /// Reads the words of `{args}`. Quotes join words, if they are all closed.
    pub(crate) fn arguments(&self) -> Result<Vec<String>> {
        let Some(source) = &self.sources.args else { return Ok(Vec::new()) };
        let text = source.text(&self.program)?;
        let quoted = text.contains(['"', '\'']).then(|| shlex::split(&text)).flatten();
        Ok(quoted.unwrap_or_else(|| text.split_whitespace().map(str::to_owned).collect()))
    }

    /// Reads what it should print, and how it should end: the first of its alternatives.
    pub(crate) fn expected(&self) -> Result<Expected> {
        self.expected_with(self.sources.stdout.first())
    }

    /// Reads each behaviour that is right. There is at least one.
    pub(crate) fn alternatives(&self) -> Result<Vec<Expected>> {
        let others = self.sources.stdout.iter().skip(1).map(|it| self.expected_with(Some(it)));
        let mut all = [self.expected()].into_iter().chain(others).collect::<Result<Vec<_>>>()?;
        if self.rules.exit == Some(ExitKey::LastLine) && self.rules.comparison == Comparison::Exact
        {
            // The last line end may have been added only to separate the output from the exit code.
            let unended = |text: &[u8]| text.strip_suffix(b"\n").unwrap_or(text).to_vec();
            let copies = all
                .iter()
                .map(|it| Expected { stdout: it.stdout.as_deref().map(unended), ..it.clone() });
            all.extend(Vec::from_iter(copies));
        }
        Ok(all)
    }

    pub(crate) fn expected_with(&self, output: Option<&Source>) -> Result<Expected> {
        let Case { sources, program, rules, .. } = self;
        let mut stdout = output.map(|it| it.bytes(program)).transpose()?;
        let exit = match (&rules.exit, &sources.exit, output.zip(stdout.as_mut())) {
            (Some(ExitKey::Fixed(exit)), ..) => exit.clone(),
            (Some(ExitKey::LastLine), _, Some((source, golden))) => {
                take_last_line(golden, &source.place(program))?.into()
            }
            (_, Some(source), _) => source.exit(program)?,
            _ => 0.into(),
        };
        let errors = sources.stderr.as_ref().map(|it| it.errors(program)).transpose()?;
        Ok(Expected { stdout, exit, errors: errors.unwrap_or(ExpectedErrors::Contain(Vec::new())) })
    }

    /// What is done to its output and its golden before they are compared.
    pub(crate) fn filter(&self) -> Filter<'_> {
        let Rules { replacements, comparison, .. } = &*self.rules;
        let program = [self.program.to_str().unwrap_or(&self.path), &self.path];
        Filter { program, replacements, comparison: *comparison }
    }

    /// The file that is its standard input, if one is.
    pub(crate) fn input_file(&self) -> Option<&Path> {
        if let Some(Source::File(file)) = &self.sources.stdin { Some(file) } else { None }
    }

    /// Whether the program is itself the standard input, as when students write the programs.
    pub(crate) fn is_only_input(&self) -> bool {
        self.input_file() == Some(&self.program)
    }

    /// Every file that belongs to it. One may come twice.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        [self.program.as_path()].into_iter().chain(self.sources.all().filter_map(Source::file))
    }
}

/// Takes the exit code off the end of a golden.
fn take_last_line(golden: &mut Vec<u8>, place: &str) -> Result<i32> {
    let text = without_bom(golden).trim_ascii_end().to_vec();
    let start = text.iter().rposition(|byte| b"\r\n".contains(byte)).map_or(0, |at| at + 1);
    *golden = text[..start].to_vec();
    exit_code(String::from_utf8_lossy(&text[start..]).trim(), &format!("{place}: the last line"))
}
