//! Values in `suite.toml` that are checked as they are read.

use glob::{MatchOptions, Pattern};
use serde::Deserialize;
use toml::Value;

use crate::grading::files::{LARGEST_FILE, folders};
use crate::grading::units::Size;

/// A number that is not negative: points, or a tolerance.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "Value")]
pub(super) struct Quantity(pub(super) f64);

impl TryFrom<Value> for Quantity {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Quantity, Self::Error> {
        let number = value.as_float().or(value.as_integer().map(|whole| whole as f64));
        let number = number.filter(|number| (0.0..=1e9).contains(number));
        number.map(Quantity).ok_or("expected a number from 0 to the limit of 1e9, without quotes")
    }
}

/// A whole number, from 1.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "Value")]
pub(super) struct Count(pub(super) usize);

impl TryFrom<Value> for Count {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Count, Self::Error> {
        let count = value.as_integer().filter(|count| (1..=1_000_000).contains(count));
        count
            .map(|count| Count(count as usize))
            .ok_or("expected a whole number from 1 to the limit of 1000000")
    }
}

/// How much a command may print. All of it is held in memory.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "Size")]
pub(super) struct OutputSize(pub(super) Size);

impl TryFrom<Size> for OutputSize {
    type Error = String;

    fn try_from(size: Size) -> Result<OutputSize, String> {
        let is_within = size.0 <= LARGEST_FILE.0;
        is_within
            .then_some(OutputSize(size))
            .ok_or(format!("the limit of `output` is {LARGEST_FILE}"))
    }
}

/// One pattern or a list of them. `*` stays within a folder, and `**/` is any number of folders.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(try_from = "Value")]
pub(crate) struct Globs(Vec<Pattern>);

impl Globs {
    pub(crate) fn parse(text: &str) -> Result<Globs, String> {
        Globs::try_from(Value::from(text))
    }

    /// Whether any of them matches a path from the suite's folder.
    pub(crate) fn matches(&self, path: &str) -> bool {
        let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
        self.0.iter().any(|pattern| pattern.matches_with(path, options))
    }

    /// Whether any of them matches a file, or a folder that it lies in.
    pub(crate) fn covers(&self, path: &str) -> bool {
        self.matches(path) || folders(path).any(|folder| self.matches(folder))
    }
}

impl TryFrom<Value> for Globs {
    type Error = String;

    fn try_from(value: Value) -> Result<Globs, String> {
        let values = if let Value::Array(values) = value { values } else { vec![value] };
        let patterns = values.iter().map(|value| {
            let text = value.as_str().ok_or("expected a pattern in quotes, or a list of them")?;
            if text.contains(char::is_control) {
                return Err("a pattern cannot hold an escape such as `\\n`".to_owned());
            }
            let text = text.replace('\\', "/");
            Pattern::new(text.trim_start_matches("./").trim_end_matches('/'))
                .map_err(|error| format!("`{text}` is not a pattern: {}", error.msg))
        });
        patterns.collect::<Result<_, String>>().map(Globs)
    }
}
