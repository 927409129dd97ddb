//! The steps of a case, such as compiling, linking and running. Each is a pipeline.

use std::str::FromStr;

use serde::Deserialize;

use super::quoting::Quoting;
use super::template::{Template, split};

/// One command of a pipeline.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SimpleCommand {
    pub(crate) command: Template,
    /// The word after `<`.
    pub(crate) input: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Step {
    /// As the suite has it.
    pub(crate) text: String,
    pub(crate) pipeline: Vec<SimpleCommand>,
}

impl Step {
    pub(crate) fn has(&self, placeholder: &str) -> bool {
        self.text.contains(placeholder)
    }
}

impl From<Template> for Step {
    fn from(command: Template) -> Step {
        Step {
            text: command.words().join(" "),
            pipeline: vec![SimpleCommand { command, input: None }],
        }
    }
}

/// step = command ("|" command)*, where a command is words with at most one `< FILE`.
impl FromStr for Step {
    type Err = String;

    fn from_str(text: &str) -> Result<Step, String> {
        let is_bare = |word: &str| split_unquoted(text, word).len() > 1;
        let advice = [
            ("2>", "write `stderr = \"merge\"` to compare standard error with the output"),
            (">", "have the program write the file, or pipe into `tee FILE`"),
            ("&", "make each command a step of its own"),
            (";", "make each command a step of its own"),
            ("||", "use sh -c '...' to run a shell"),
        ];
        if let Some((operator, advice)) = advice.iter().find(|(operator, _)| is_bare(operator)) {
            return Err(format!("a step can use `|` and `<`, but not `{operator}`; {advice}"));
        }
        let pipeline = split_unquoted(text, "|").into_iter().map(simple_command);
        Ok(Step { text: text.to_owned(), pipeline: pipeline.collect::<Result<_, _>>()? })
    }
}

fn simple_command(text: &str) -> Result<SimpleCommand, String> {
    let (before, after) = match split_unquoted(text, "<")[..] {
        [whole] => {
            return Ok(SimpleCommand { command: Template::of_words(split(whole)?)?, input: None });
        }
        [before, after] => (split(before)?, split(after)?),
        _ => return Err("a command can have only one `<`".to_owned()),
    };
    let (input, after) = after.split_first().ok_or("`<` needs a file after it")?;
    super::refuse_misspelt_placeholders(input)?;
    let command = Template::of_words([&before, after].concat())?;
    Ok(SimpleCommand { command, input: Some(input.clone()) })
}

/// Splits a text at each `operator` that is outside quotes.
fn split_unquoted<'a>(text: &'a str, operator: &str) -> Vec<&'a str> {
    let (mut parts, mut start, mut quoting) = (Vec::new(), 0, Quoting::default());
    for (at, character) in text.char_indices() {
        let is_bare = quoting.open.is_none() && !quoting.is_escaped;
        if is_bare && at >= start && text[at..].starts_with(operator) {
            parts.push(&text[start..at]);
            start = at + operator.len();
        }
        quoting.advance(character);
    }
    parts.push(&text[start..]);
    parts
}

impl TryFrom<String> for Step {
    type Error = String;

    fn try_from(text: String) -> Result<Step, String> {
        text.parse()
    }
}
