//! A command with placeholders to fill in, such as `java Main {flags} {file}`.
//!
//! A command with placeholders, such as `java Main {flags} {file}`. It is split into arguments
//! before they are filled in, so no file name reaches a shell.

use std::path::Path;
use std::str::FromStr;

use serde::Deserialize;

use super::{Places, Stage};
use crate::diagnostic::wording::nearest;
use crate::grading::files;

/// The first four describe the case.
const PLACEHOLDERS: [&str; 11] = [
    "{file}",
    "{flags}",
    "{stage}",
    "{name}",
    "{passlab}",
    "{prepared}",
    "{tmp}",
    "{dir}",
    "{suite}",
    "{args}",
    "{expected}",
];
/// From this one on, a placeholder after `$` is left alone, for `${tmp}` is a shell's variable.
const FIRST_SHELL_NAME: usize = 6;

/// What the placeholders stand for in one run.
#[derive(Clone, Copy)]
pub(crate) struct Values<'a> {
    pub(crate) file: &'a Path,
    pub(crate) stage: &'a Stage,
    pub(crate) places: &'a Places,
    /// The case's scratch folder.
    pub(crate) tmp: &'a Path,
    /// The folder that holds the program and the support files.
    pub(crate) suite: &'a Path,
    /// The case's own arguments.
    pub(crate) args: &'a [String],
    /// The file that holds the right output. Only a checker gets one.
    pub(crate) expected: Option<&'a Path>,
}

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

    /// The value of `--with`. If it has no placeholder for the case, the flags, the file and the
    /// arguments are added to it.
    pub(crate) fn with(text: &str) -> Result<Template, String> {
        let mut template: Template = text.parse()?;
        if !PLACEHOLDERS[..4].iter().any(|it| template.has(it)) {
            template.words.extend(["{flags}", "{file}", "{args}"].map(String::from));
        }
        Ok(template)
    }

    /// The program and its arguments.
    pub(crate) fn arguments(&self, values: Values<'_>) -> Vec<String> {
        let arguments = self.words.iter().flat_map(|word| match word.as_str() {
            "{flags}" => values.stage.flags(),
            "{args}" => values.args.to_vec(),
            word => vec![values.fill(word)],
        });
        arguments.collect()
    }

    /// A command from its words, however they were quoted.
    pub(super) fn of_words(words: Vec<String>) -> Result<Template, String> {
        let is_no_program = |it: &String| matches!(it.as_str(), "" | "{flags}" | "{args}");
        if words.first().is_none_or(is_no_program) {
            return Err("the command names no program".to_owned());
        }
        words.iter().try_for_each(|word| refuse_misspelt_placeholders(word))?;
        Ok(Template { words })
    }

    pub(crate) fn has(&self, placeholder: &str) -> bool {
        self.words.iter().any(|word| word.contains(placeholder))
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

impl Values<'_> {
    /// Fills in the placeholders in one pass, so that a file named `{stage}` keeps its name.
    pub(crate) fn fill(&self, mut word: &str) -> String {
        let mut filled = String::new();
        while let Some(first) = word.chars().next() {
            let known = if filled.ends_with('$') { FIRST_SHELL_NAME } else { PLACEHOLDERS.len() };
            let found = PLACEHOLDERS[..known].iter().find(|it| word.starts_with(**it));
            match found {
                Some(placeholder) => filled += &self.value_of(placeholder),
                None => filled.push(first),
            }
            word = &word[found.map_or(first.len_utf8(), |it| it.len())..];
        }
        filled
    }

    fn value_of(&self, placeholder: &str) -> String {
        let text = |path: &Path| path.to_string_lossy().into_owned();
        match placeholder {
            // A name that begins with a dash must not be taken for a flag.
            "{file}" if text(self.file).starts_with('-') => format!("./{}", text(self.file)),
            "{file}" => text(self.file),
            "{flags}" => self.stage.flags().join(" "),
            "{stage}" => self.stage.as_str().to_owned(),
            "{name}" => files::stem(&files::name_of(self.file)).to_owned(),
            "{passlab}" => self.places.passlab.clone(),
            "{prepared}" => self.places.prepared.clone().unwrap_or_default(),
            "{dir}" => text(files::folder_of(self.file)),
            "{tmp}" => text(self.tmp),
            "{suite}" => text(self.suite),
            "{args}" => self.args.join(" "),
            _ => self.expected.map_or(placeholder.to_owned(), text),
        }
    }
}

/// Refuses a word such as `{flie}`. Other braces are allowed, because awk and shells use them.
pub(crate) fn refuse_misspelt_placeholders(text: &str) -> Result<(), String> {
    for (at, _) in text.match_indices('{').filter(|(at, _)| !text[..*at].ends_with('$')) {
        let braced = text[at..].split_inclusive('}').next().unwrap_or_default();
        if !PLACEHOLDERS.contains(&braced)
            && braced.len() > 4
            && braced.chars().all(|letter| letter.is_alphabetic() || "{}".contains(letter))
            && let Some(meant) = nearest(braced, PLACEHOLDERS)
        {
            return Err(format!("`{braced}` is not a placeholder; did you mean `{meant}`?"));
        }
    }
    Ok(())
}

/// The words of a text, as a shell would split it.
pub(super) fn split(text: &str) -> Result<Vec<String>, &'static str> {
    // On Windows a backslash separates folders, and escapes nothing.
    let text = if cfg!(windows) { text.replace('\\', "\\\\") } else { text.to_owned() };
    shlex::split(&text).ok_or("the command has a quote that is never closed")
}

impl FromStr for Template {
    type Err = String;

    fn from_str(text: &str) -> Result<Template, String> {
        let template = Template::of_words(split(text)?)?;
        let is_bare = |word: &str| text.split_whitespace().any(|bare| bare == word);
        let operators = ["|", "<", ">", "&&", "||", "2>&1"];
        match template.words.iter().find(|it| operators.contains(&it.as_str()) && is_bare(it)) {
            Some(operator) => Err(format!(
                "no shell runs the command, so `{operator}` would be only an argument; \
                 use the key `steps`, or write sh -c '... \"$1\"' sh {{file}}"
            )),
            None => Ok(template),
        }
    }
}

impl TryFrom<String> for Template {
    type Error = String;

    fn try_from(text: String) -> Result<Template, String> {
        text.parse()
    }
}
