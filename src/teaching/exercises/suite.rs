//! An assignment's suite: its `suite.toml`, its programs, and goldens from the reference passes.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::repeat::WithRepeat;
use super::{Exercise, File};
use crate::languages::{Language, MiniJava, Simple};
use crate::pipeline::{Outcome, Pipeline, Transcript};
use crate::runtime::Options;
use crate::source::Source;

/// The lines of `suite.toml` with which only the verdict and the line of the first error count.
const FIRST_ERROR_ONLY: &str = "
# A case asks for the exit code and the line of the first error, and not for the words.
stderr = \"merge\"
checker = \"sh first-error.sh {expected}\"
";

/// A file of `cases/`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Assignment {
    #[serde(default)]
    language: Subject,
    pub title: String,
    pub task: String,
    #[serde(rename = "group")]
    groups: Vec<Group>,
}

/// The language of the programs.
#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
enum Subject {
    #[default]
    Simple,
    WithRepeat,
    MiniJava,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Group {
    pub name: String,
    pub points: u32,
    stage: String,
    pub about: String,
    #[serde(default)]
    pub hidden: bool,
    #[serde(default)]
    pub needs: Vec<String>,
    pub programs: BTreeMap<String, String>,
    #[serde(default)]
    inputs: BTreeMap<String, String>,
    /// Text that a case's standard error must contain.
    #[serde(default)]
    errors: BTreeMap<String, Vec<String>>,
}

impl Assignment {
    pub fn of(exercise: Exercise) -> Result<Assignment, String> {
        let text = match exercise {
            Exercise::Dump => include_str!("cases/dump.toml"),
            Exercise::Identify => include_str!("cases/identify.toml"),
            Exercise::Typecheck => include_str!("cases/typecheck.toml"),
            Exercise::Interpret => include_str!("cases/interpret.toml"),
            Exercise::Extend => include_str!("cases/extend.toml"),
            Exercise::MiniJava => include_str!("cases/minijava.toml"),
        };
        toml::from_str(text).map_err(|error| error.to_string())
    }

    pub fn language(&self) -> &'static dyn Language {
        match self.language {
            Subject::Simple => &Simple,
            Subject::WithRepeat => &WithRepeat,
            Subject::MiniJava => &MiniJava,
        }
    }

    /// Each group, after the name of its folder. The numbers keep the folders in order.
    pub fn groups(&self) -> impl Iterator<Item = (String, &Group)> {
        (1..).zip(&self.groups).map(|(number, group)| (format!("{number}-{}", group.name), group))
    }

    /// The whole suite. `commands` are the lines of `suite.toml` that build and run a submission.
    pub fn files(&self, commands: &str) -> Result<Vec<File>, String> {
        let mut files = Vec::new();
        let mut settings = format!("format = 1\ntitle = \"{}\"\n{commands}", self.title);
        if self.language == Subject::MiniJava {
            settings += FIRST_ERROR_ONLY;
            files.push(("first-error.sh".into(), include_str!("templates/first-error.sh").into()));
        }
        for (folder, group) in self.groups() {
            settings +=
                &group.settings(&format!("cases/{folder}/*.{}", self.language().extension()));
            for name in group.programs.keys() {
                let path = |ending| format!("cases/{folder}/{name}.{ending}");
                let case = self.case(group, name)?;
                files.extend(case.into_iter().map(|(ending, text)| (path(ending), text)));
            }
        }
        files.push(("suite.toml".to_owned(), settings));
        Ok(files)
    }

    /// The files of one case, by what follows its stem.
    fn case(&self, group: &Group, name: &str) -> Result<Vec<File>, String> {
        let (extension, is_minijava) =
            (self.language().extension(), self.language == Subject::MiniJava);
        let program = format!("{}\n", group.programs[name]);
        let program = if is_minijava { with_main_class(&program) } else { program };
        let input = group.inputs.get(name).map(|input| format!("{input}\n"));
        let source = Source::new(format!("{name}.{extension}"), &program);
        let ran = group.reference(self.language(), source, input.clone().unwrap_or_default())?;
        let output = if is_minijava { ran.messages } else { ran.output };
        let mut files = vec![(extension.to_owned(), program), (group.golden("out"), output)];
        files.extend(input.map(|input| ("in".to_owned(), input)));
        let errors = group.errors.get(name).map_or(&[][..], Vec::as_slice);
        if ran.outcome != Outcome::Done || !errors.is_empty() {
            let lines = String::from_iter(errors.iter().map(|line| format!("{line}\n")));
            files.push((group.golden("fail"), format!("{}\n{lines}", ran.outcome.exit_code())));
        }
        Ok(files)
    }
}

/// A whole MiniJava program, from the statements of `main` and then any classes.
fn with_main_class(text: &str) -> String {
    let mut lines = text.lines().peekable();
    let mut program = "class Main {\n    public static void main(String[] args) {\n".to_owned();
    while let Some(line) = lines.next_if(|line| !line.starts_with("class ")) {
        program += &format!("        {line}\n");
    }
    program += "    }\n}\n";
    for line in lines {
        program += &format!("{}{line}\n", if line.starts_with("class ") { "\n" } else { "" });
    }
    program
}

impl Group {
    /// The stage as it is typed.
    pub fn flags(&self) -> String {
        format!("--{}", self.stage.replace('.', " --"))
    }

    /// What follows a case's stem in the name of its `out` or `fail` file.
    pub fn golden(&self, kind: &str) -> String {
        if self.stage == "run" { kind.to_owned() } else { format!("{}.{kind}", self.stage) }
    }

    /// Its table in `suite.toml`.
    fn settings(&self, cases: &str) -> String {
        let Group { name, points, stage, hidden, needs, .. } = self;
        let mut text = format!("\n[[group]]\nname = \"{name}\"\ncases = \"{cases}\"\n");
        text += &format!("stage = \"{stage}\"\npoints = {points}\n");
        if !needs.is_empty() {
            text += &format!("needs = {needs:?}\n");
        }
        text + if *hidden { "hidden = true\n" } else { "" }
    }

    fn reference(
        &self,
        language: &'static dyn Language,
        source: Source,
        input: String,
    ) -> Result<Transcript, String> {
        let (mut passes, mut options) = (Vec::new(), Options::default());
        for word in self.stage.split('.') {
            match word {
                "classic" => options.classic = true,
                "deny-warnings" => options.deny_warnings = true,
                pass => passes.push(pass),
            }
        }
        match Pipeline::standard().capture(&passes, language, source, input, options) {
            Ok(ran) if ran.outcome == Outcome::Refused => Err(ran.messages),
            ran => ran.map_err(|error| error.to_string()),
        }
    }
}
