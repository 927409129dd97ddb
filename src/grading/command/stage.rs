//! Which passes a case asks for.

use std::str::FromStr;

use serde::Deserialize;

/// Dotted words, each of which is a flag: `dump.run` is `--dump --run`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Stage(String);

impl Stage {
    pub(crate) fn run() -> Stage {
        Stage("run".to_owned())
    }

    /// The stage of an inline case: it has no flags, since the book's interpreters take none.
    pub(crate) fn plain() -> Stage {
        Stage(String::new())
    }

    pub(crate) fn as_str(&self) -> &str {
        if self.0.is_empty() { "run" } else { &self.0 }
    }

    pub(crate) fn flags(&self) -> Vec<String> {
        self.0.split_terminator('.').map(|word| format!("--{word}")).collect()
    }

    /// The part of a golden's name between the program's stem and `.out`, such as `.dump`.
    pub(crate) fn infix(&self) -> String {
        if self.as_str() == "run" { String::new() } else { format!(".{}", self.0) }
    }
}

impl FromStr for Stage {
    type Err = String;

    fn from_str(text: &str) -> Result<Stage, String> {
        let is_word = |word: &str| {
            word.starts_with(char::is_alphanumeric)
                && word.chars().all(|letter| letter.is_alphanumeric() || "-_=".contains(letter))
        };
        match text.split('.').all(is_word) {
            true => Ok(Stage(text.to_owned())),
            false => {
                Err("a stage is flags without their dashes, joined by dots: `dump.run`".into())
            }
        }
    }
}

impl TryFrom<String> for Stage {
    type Error = String;

    fn try_from(text: String) -> Result<Stage, String> {
        text.parse()
    }
}
