//! An assignment's suite: its `suite.toml`, its programs, and goldens from the reference passes.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{Exercise, File, text_for};
use crate::languages::Simple;
use crate::pipeline::{Outcome, Pipeline, Transcript};
use crate::runtime::Options;
use crate::source::Source;

/// A file of `cases/`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Sheet {
    pub title: String,
    pub task: String,
    #[serde(rename = "group")]
    groups: Vec<Group>,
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
    pub programs: BTreeMap<String, String>,
    #[serde(default)]
    inputs: BTreeMap<String, String>,
    /// Text that a case's standard error must contain.
    #[serde(default)]
    errors: BTreeMap<String, Vec<String>>,
}

impl Sheet {
    pub fn of(exercise: Exercise) -> Result<Sheet, String> {
        toml::from_str(text_for!(exercise, "cases", "toml")).map_err(|error| error.to_string())
    }

    /// Each group, after the name of its folder. The numbers keep the folders in order.
    pub fn groups(&self) -> impl Iterator<Item = (String, &Group)> {
        (1..).zip(&self.groups).map(|(number, group)| (format!("{number}-{}", group.name), group))
    }

    /// The text of `suite.toml`, with the lines that build and run a submission.
    pub fn settings(&self, commands: &str) -> String {
        let mut text = format!("format = 1\ntitle = \"{}\"\n{commands}", self.title);
        for (folder, Group { name, points, stage, hidden, .. }) in self.groups() {
            text +=
                &format!("\n[[group]]\nname = \"{name}\"\ncases = \"cases/{folder}/*.simple\"\n");
            text += &format!("stage = \"{stage}\"\npoints = {points}\n");
            text += if *hidden { "hidden = true\n" } else { "" };
        }
        text
    }

    /// The programs, their inputs and their goldens.
    pub fn cases(&self) -> Result<Vec<File>, String> {
        let mut files = Vec::new();
        for (folder, group) in self.groups() {
            for name in group.programs.keys() {
                let path = |ending| format!("cases/{folder}/{name}.{ending}");
                files.extend(group.case(name)?.into_iter().map(|(end, text)| (path(end), text)));
            }
        }
        Ok(files)
    }
}

impl Group {
    /// The stage as it is typed.
    pub fn flags(&self) -> String {
        format!("--{}", self.stage.replace('.', " --"))
    }

    /// The files of one case, by what follows its stem.
    fn case(&self, name: &str) -> Result<Vec<File>, String> {
        let program = format!("{}\n", self.programs[name]);
        let input = self.inputs.get(name).map(|input| format!("{input}\n"));
        let ran = self.reference(Source::new(name, &program), input.clone().unwrap_or_default())?;
        let golden = |kind: &str| match &*self.stage {
            "run" => kind.to_owned(),
            stage => format!("{stage}.{kind}"),
        };
        let mut files = vec![("simple".to_owned(), program), (golden("out"), ran.output)];
        files.extend(input.map(|input| ("in".to_owned(), input)));
        let errors = self.errors.get(name).map_or(&[][..], Vec::as_slice);
        if ran.outcome != Outcome::Done || !errors.is_empty() {
            let lines = String::from_iter(errors.iter().map(|line| format!("{line}\n")));
            files.push((golden("fail"), format!("{}\n{lines}", ran.outcome.exit_code())));
        }
        Ok(files)
    }

    fn reference(&self, source: Source, input: String) -> Result<Transcript, String> {
        let (mut passes, mut options) = (Vec::new(), Options::default());
        for word in self.stage.split('.') {
            match word {
                "classic" => options.classic = true,
                "deny-warnings" => options.deny_warnings = true,
                pass => passes.push(pass),
            }
        }
        match Pipeline::standard().capture(&passes, &Simple, source, input, options) {
            Ok(ran) if ran.outcome == Outcome::Refused => Err(ran.messages),
            ran => ran.map_err(|error| error.to_string()),
        }
    }
}
