//! The values of the keys `stdin`, `args`, `stdout`, `stderr` and `exit`.

use serde::Deserialize;
use toml::Value;

use super::comments::Tag;
use crate::grading::command::{Stage, refuse_misspelt_placeholders};
use crate::grading::files;
use crate::grading::judge::ExpectedExit;

const FORMS: &str = "expected a file such as \"{name}.txt\", { after = \"...\" }, \
                     { below = \"...\", prefix = \"...\" } or { json = \"...\", key = \"...\" }";

/// A source as `suite.toml` describes it, for every program of a group.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "Value")]
pub(crate) enum SourceKey {
    File(FilePattern),
    Comment(Tag),
    Json { file: String, key: String },
}

/// The name of a file beside the program, such as `{file}.ast`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FilePattern(pub(super) String);

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "Value")]
pub(crate) struct OutputKey(pub(crate) Vec<SourceKey>);

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "Value")]
pub(crate) enum ErrorKey {
    /// It is compared as part of the output.
    Merge,
    From(SourceKey),
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(try_from = "Value")]
pub(crate) enum ExitKey {
    Fixed(ExpectedExit),
    /// The golden's last line is the exit code, and no part of the output.
    LastLine,
    From(SourceKey),
}

impl FilePattern {
    /// The file's path in the suite, given the program's.
    pub(crate) fn beside(&self, program: &str, stage: &Stage) -> String {
        let name = files::base_name(program);
        let parts = self.0.split("{file}").map(|part| {
            part.replace("{stage}", stage.as_str()).replace("{name}", files::stem(name))
        });
        files::join(files::folder(program), &parts.collect::<Vec<_>>().join(name))
    }

    /// What the name of every such file ends in.
    pub(super) fn ending(&self) -> &str {
        self.0.rsplit(['}', '/']).next().unwrap_or_default()
    }
}

impl TryFrom<Value> for SourceKey {
    type Error = String;

    fn try_from(value: Value) -> Result<SourceKey, String> {
        if let Some(name) = value.as_str().filter(|name| !name.is_empty()) {
            refuse_misspelt_placeholders(name)?;
            return Ok(SourceKey::File(FilePattern(name.replace('\\', "/"))));
        }
        let table = value.as_table().ok_or(FORMS)?;
        let text = |key: &str| table.get(key).and_then(Value::as_str).map(str::to_owned);
        let filled = |key: &str| text(key).filter(|it| !it.trim().is_empty() && !it.contains('\n'));
        let source = match table.len() {
            1 => filled("after").map(|text| SourceKey::Comment(Tag::After(text))),
            2 => match filled("below").zip(text("prefix")) {
                Some((heading, prefix)) => Some(SourceKey::Comment(Tag::Below { heading, prefix })),
                None => {
                    filled("json").zip(text("key")).map(|(file, key)| SourceKey::Json { file, key })
                }
            },
            _ => None,
        };
        Ok(source.ok_or(FORMS)?)
    }
}

impl TryFrom<Value> for OutputKey {
    type Error = String;

    fn try_from(value: Value) -> Result<OutputKey, String> {
        match value {
            Value::Array(values) if !values.is_empty() => {
                values.into_iter().map(SourceKey::try_from).collect::<Result<_, _>>().map(OutputKey)
            }
            value => Ok(OutputKey(vec![SourceKey::try_from(value)?])),
        }
    }
}

impl TryFrom<Value> for ErrorKey {
    type Error = String;

    fn try_from(value: Value) -> Result<ErrorKey, String> {
        match value.as_str() {
            Some("merge") => Ok(ErrorKey::Merge),
            Some(word) if !word.contains(['.', '{']) => Err(format!("{FORMS}, or \"merge\"")),
            _ => SourceKey::try_from(value).map(ErrorKey::From),
        }
    }
}

impl TryFrom<Value> for ExitKey {
    type Error = String;

    fn try_from(value: Value) -> Result<ExitKey, String> {
        let expected = "expected a number from 0 to 255, a list of them, \"nonzero\", \"any\", \
                        \"last-line\", or a source such as \"{name}.exit\"";
        let one_of = |values: &[Value]| {
            let codes = values.iter().map(|it| Some(u8::try_from(it.as_integer()?).ok()?.into()));
            let codes = codes.collect::<Option<Vec<i32>>>().filter(|codes| !codes.is_empty());
            Ok(ExitKey::Fixed(ExpectedExit::OneOf(codes.ok_or(expected)?)))
        };
        match (&value, value.as_str()) {
            (_, Some("nonzero")) => Ok(ExitKey::Fixed(ExpectedExit::Nonzero)),
            (_, Some("any")) => Ok(ExitKey::Fixed(ExpectedExit::Any)),
            (_, Some("last-line")) => Ok(ExitKey::LastLine),
            (_, Some(word)) if !word.contains(['.', '{']) => Err(expected.to_owned()),
            (Value::String(_) | Value::Table(_), _) => {
                SourceKey::try_from(value).map(ExitKey::From)
            }
            (Value::Array(values), _) => one_of(values),
            _ => one_of(&[value]),
        }
    }
}
