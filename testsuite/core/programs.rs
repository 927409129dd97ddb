//! Running programs in memory, and finding those of the suite.

use std::path::{Path, PathBuf};

use passlab::languages::ALL;
use passlab::pipeline::Transcript;
use passlab::prelude::*;

use crate::support::{files_below, repository};

pub fn language_of(path: impl AsRef<Path>) -> Option<&'static dyn Language> {
    let extension = path.as_ref().extension()?;
    ALL.iter().copied().find(|language| language.file_extensions().any(|it| extension == it))
}

/// Runs passes on a text. Its name picks the language.
pub fn capture(
    passes: &[&str],
    name: &str,
    text: &str,
    input: &str,
    options: Options,
) -> Transcript {
    let (language, source) = (language_of(name).unwrap(), Source::new(name, text));
    Pipeline::standard().capture(passes, language, source, input, options).unwrap()
}

pub fn with_steps(steps: u64) -> Options {
    let mut options = Options::default();
    options.max_steps = Some(steps);
    options
}

pub struct Program {
    pub path: PathBuf,
    pub name: String,
    pub language: &'static dyn Language,
    pub text: String,
    pub input: String,
}

impl Program {
    pub fn tree(&self) -> Option<Tree> {
        self.language.parse(&Source::new(&self.name, &self.text)).ok()
    }

    pub fn run(&self, passes: &[&str], options: Options) -> Transcript {
        capture(passes, &self.name, &self.text, &self.input, options)
    }
}

/// Every program below a folder of the repository.
pub fn programs_in(folder: &str) -> Vec<Program> {
    let program = |path: PathBuf| {
        Some(Program {
            language: language_of(&path)?,
            name: path.file_name()?.to_str()?.to_owned(),
            text: std::fs::read_to_string(&path).unwrap(),
            input: std::fs::read_to_string(path.with_extension("in")).unwrap_or_default(),
            path,
        })
    };
    let programs: Vec<_> =
        files_below(&repository(folder)).into_iter().filter_map(program).collect();
    assert!(!programs.is_empty(), "no programs in {folder}");
    programs
}

pub fn suite() -> Vec<Program> {
    programs_in("testsuite/programs")
}
