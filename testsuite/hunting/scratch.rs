//! A folder to run passlab in, and its passes in this process.

use std::collections::BTreeMap;
use std::fs;

use passlab::pipeline::Transcript;
use passlab::prelude::*;
use tempfile::TempDir;

use crate::support::{self, Ran};

pub struct Scratch(pub TempDir);

impl Scratch {
    pub fn new() -> Scratch {
        Scratch(TempDir::new().unwrap())
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Scratch {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The name and the text of each file in a folder.
    pub fn files(&self, folder: &str) -> BTreeMap<String, String> {
        let named = |path: std::path::PathBuf| {
            (path.file_name().unwrap().to_str().unwrap().into(), fs::read_to_string(path).unwrap())
        };
        support::files_below(&self.0.path().join(folder)).into_iter().map(named).collect()
    }

    /// Runs passlab with the words of a line, in which single quotes keep words together.
    pub fn passlab(&self, line: &str) -> Ran {
        let words = line.split('\'').enumerate().flat_map(|(index, part)| match index % 2 {
            0 => part.split_whitespace().collect(),
            _ => vec![part],
        });
        support::run(&mut support::passlab(self.0.path(), words), "")
    }

    /// As `passlab`, for a line that must end with some exit code. Gives its output.
    pub fn expect(&self, code: i32, line: &str) -> String {
        let ran = self.passlab(line);
        assert_eq!(ran.code, Some(code), "passlab {line}\n{}{}", ran.stdout, ran.stderr);
        ran.stdout
    }
}

/// The programs that `passlab generate` writes with some options, each with its input.
pub fn generated(options: &str) -> Vec<(String, String)> {
    let scratch = Scratch::new();
    scratch.expect(0, &format!("generate --out suite {options}"));
    let files = scratch.files("suite");
    let with_input = |(name, text): (&String, &String)| {
        let input = files.get(&format!("{}.in", name.strip_suffix(".simple")?));
        Some((text.clone(), input.cloned().unwrap_or_default()))
    };
    let programs = Vec::from_iter(files.iter().filter_map(with_input));
    assert!(!programs.is_empty());
    programs
}

pub fn passes(chosen: &[&str], text: &str, input: &str) -> Transcript {
    let source = Source::new("test.simple", text);
    Pipeline::standard().capture(chosen, &Simple, source, input, Options::default()).unwrap()
}

/// What some passes print of a program that they have nothing against.
pub fn listing(chosen: &[&str], text: &str) -> String {
    let ran = passes(chosen, text, "");
    assert_eq!(ran.messages, "", "in\n{text}");
    ran.output
}
