//! A command with blanks to fill in, such as `java Main {flags} {file}`.
//!
//! It is split into arguments first and filled in afterwards, so no file name ever meets a shell.

use std::path::Path;
use std::str::FromStr;

use serde::Deserialize;

use super::Places;
use crate::diagnostic::wording::nearest;
use crate::grading::files;
use crate::grading::suite::{Stage, listing};

/// The first four say something of the case.
const BLANKS: [&str; 6] = ["{file}", "{flags}", "{stage}", "{name}", "{passlab}", "{prepared}"];

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Template {
    words: Vec<String>,
}

impl Template {
    /// passlab itself.
    pub(crate) fn passlab() -> Template {
        Template { words: ["{passlab}", "{flags}", "{file}"].map(String::from).into() }
    }

    /// The value of `--with`. If it says nothing of the case, it gets the flags and the file.
    pub(crate) fn with(text: &str) -> Result<Template, String> {
        let mut template: Template = text.parse()?;
        if !BLANKS[..4].iter().any(|blank| template.has(blank)) {
            template.words.extend(["{flags}", "{file}"].map(String::from));
        }
        Ok(template)
    }

    /// The program and its arguments, for one file at one stage.
    pub(crate) fn expand(&self, file: &Path, stage: &Stage, places: &Places) -> Vec<String> {
        let (path, name, flags) = (file.to_string_lossy(), files::name_of(file), stage.flags());
        let values = [
            // A name that begins with a dash must not be taken for a flag.
            &format!("{}{path}", if path.starts_with('-') { "./" } else { "" }),
            &flags.join(" "),
            stage.as_str(),
            listing::stem(&name),
            &places.passlab,
            places.prepared.as_deref().unwrap_or_default(),
        ];
        let arguments = self.words.iter().flat_map(|word| match word.as_str() {
            "{flags}" => flags.clone(),
            word => vec![fill(word, &values)],
        });
        arguments.collect()
    }

    pub(crate) fn has(&self, blank: &str) -> bool {
        self.words.iter().any(|word| word.contains(blank))
    }

    /// Whether one of its words is this file.
    pub(crate) fn names(&self, file: &Path) -> bool {
        let Ok(file) = file.canonicalize() else { return false };
        self.words.iter().any(|word| Path::new(word).canonicalize().is_ok_and(|it| it == file))
    }

    pub(crate) fn words(&self) -> &[String] {
        &self.words
    }
}

/// Fills in the blanks in one pass, so that a file named `{stage}` keeps its name.
fn fill(mut word: &str, values: &[&str; BLANKS.len()]) -> String {
    let mut filled = String::new();
    while let Some(first) = word.chars().next() {
        let blank = BLANKS.iter().zip(values).find(|(blank, _)| word.starts_with(**blank));
        let same = &word[..first.len_utf8()];
        let (taken, value) = blank.map_or((same, same), |(blank, value)| (blank, value));
        filled += value;
        word = &word[taken.len()..];
    }
    filled
}

impl FromStr for Template {
    type Err = String;

    fn from_str(text: &str) -> Result<Template, String> {
        // On Windows a backslash parts folders, and escapes nothing.
        let text = if cfg!(windows) { text.replace('\\', "\\\\") } else { text.to_owned() };
        let words = shlex::split(&text).ok_or("the command has a quote that is never closed")?;
        if words.first().is_none_or(|program| program.is_empty() || program == "{flags}") {
            return Err("the command names no program".to_owned());
        }
        // Other braces are left alone, for they may be awk's or a shell's.
        for (at, _) in text.match_indices('{').filter(|(at, _)| !text[..*at].ends_with('$')) {
            let braced = text[at..].split_inclusive('}').next().unwrap_or_default();
            if !BLANKS.contains(&braced)
                && braced.len() > 4
                && braced.chars().all(|letter| letter.is_alphabetic() || "{}".contains(letter))
                && let Some(meant) = nearest(braced, BLANKS)
            {
                return Err(format!("`{braced}` is not filled in; did you mean `{meant}`?"));
            }
        }
        let is_bare = |word: &str| text.split_whitespace().any(|bare| bare == word);
        let operators = ["|", "<", ">", "&&", "||", "2>&1"];
        match words.iter().find(|word| operators.contains(&word.as_str()) && is_bare(word)) {
            Some(operator) => Err(format!(
                "no shell runs the command, so `{operator}` would be only an argument; \
                 write sh -c '... \"$1\"' sh {{file}}"
            )),
            None => Ok(Template { words }),
        }
    }
}

impl TryFrom<String> for Template {
    type Error = String;

    fn try_from(text: String) -> Result<Template, String> {
        text.parse()
    }
}
