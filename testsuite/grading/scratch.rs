//! A scratch folder to build suites and classes in, and to run passlab in.

// The outside checks and the benchmark use their own parts of this module.
#![allow(dead_code)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::support::{self, Ran};

pub struct Scratch {
    _folder: tempfile::TempDir,
    pub root: PathBuf,
}

impl Scratch {
    pub fn new() -> Scratch {
        let folder = tempfile::tempdir().unwrap();
        Scratch { root: folder.path().canonicalize().unwrap(), _folder: folder }
    }

    pub fn with(files: &[(&str, &str)]) -> Scratch {
        let scratch = Scratch::new();
        scratch.write_all(files);
        scratch
    }

    /// A suite with these settings, and one case worth 10 whose input and output are `ok`.
    pub fn one_case(settings: &str) -> Scratch {
        let suite = format!(
            "title = 'Task'\n{settings}\n[[group]]\nname = 'all'\ncases = '*.in'\npoints = 10"
        );
        Scratch::with(&[
            ("suite/suite.toml", &suite),
            ("suite/a.in", "ok\n"),
            ("suite/a.out", "ok\n"),
        ])
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.root.join(path)
    }

    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), contents).unwrap();
    }

    /// Writes text files. `@ROOT@` in them becomes the scratch folder's path.
    pub fn write_all(&self, files: &[(&str, &str)]) {
        for (path, text) in files {
            self.write(path, text.replace("@ROOT@", self.root.to_str().unwrap()));
        }
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
    }

    pub fn json(&self, path: &str) -> Value {
        serde_json::from_str(&self.read(path)).unwrap()
    }

    /// Every file below a folder, by its path from there, with its bytes.
    pub fn tree(&self, folder: &str) -> Vec<(String, Vec<u8>)> {
        let name =
            |path: &Path| path.strip_prefix(self.path(folder)).unwrap().display().to_string();
        let files = support::files_below(&self.path(folder));
        files.iter().map(|path| (name(path), fs::read(path).unwrap())).collect()
    }

    pub fn names(&self, folder: &str) -> Vec<String> {
        self.tree(folder).into_iter().map(|(name, _)| name).collect()
    }

    /// passlab, with arguments that are split as a shell would.
    pub fn command(&self, arguments: &str) -> Command {
        support::passlab(&self.root, shlex::split(arguments).unwrap())
    }

    pub fn passlab(&self, arguments: &str) -> Ran {
        support::run(&mut self.command(arguments), "")
    }

    /// Runs passlab, which must succeed, and gives its output.
    #[track_caller]
    pub fn ok(&self, arguments: &str) -> String {
        let ran = self.passlab(arguments);
        assert_eq!(ran.code, Some(0), "{}{}", ran.stdout, ran.stderr);
        ran.stdout
    }

    /// Runs passlab, which must exit 2, and gives its complaint.
    #[track_caller]
    pub fn refused(&self, arguments: &str) -> String {
        let ran = self.passlab(arguments);
        assert_eq!(ran.code, Some(2), "{}{}", ran.stdout, ran.stderr);
        ran.stderr
    }

    /// Runs a shell line, which must succeed, and gives its output.
    #[track_caller]
    pub fn shell(&self, line: &str) -> String {
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(&self.root).env("PASSLAB", support::PASSLAB);
        let ran = support::run(&mut command, "");
        assert_eq!(ran.code, Some(0), "{line}\n{}{}", ran.stdout, ran.stderr);
        ran.stdout
    }

    /// The JSON report of `passlab test`.
    #[track_caller]
    pub fn report(&self, arguments: &str) -> Value {
        let ran = self.passlab(&format!("test --report json {arguments}"));
        serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{ran:?}"))
    }

    /// `name verdict` for each case of `passlab test`.
    #[track_caller]
    pub fn tested(&self, arguments: &str) -> Vec<String> {
        let report = self.report(arguments);
        let cases = report["cases"].as_array().unwrap().iter();
        cases.map(|case| format!("{} {}", text(&case["name"]), text(&case["verdict"]))).collect()
    }

    /// Grades `class` with `suite` into `out`.
    #[track_caller]
    pub fn grade(&self) -> String {
        self.ok("grade suite class --out out")
    }

    /// A student's entry in `out/results.json`.
    #[track_caller]
    pub fn student(&self, student: &str) -> Value {
        let results = self.json("out/results.json");
        let found =
            results["students"].as_array().unwrap().iter().find(|it| it["student"] == student);
        found.unwrap_or_else(|| panic!("no {student} in {results:#}")).clone()
    }

    /// A student's verdicts, in order.
    #[track_caller]
    pub fn verdicts(&self, student: &str) -> Vec<String> {
        let student = self.student(student);
        student["cases"].as_array().unwrap().iter().map(|it| text(&it["verdict"]).into()).collect()
    }

    /// A student's notes, a line each.
    #[track_caller]
    pub fn notes(&self, student: &str) -> String {
        let notes = self.student(student)["notes"].as_array().cloned().unwrap_or_default();
        Vec::from_iter(notes.iter().map(text)).join("\n")
    }

    /// `student score` for each row of `out/grades.csv`.
    pub fn scores(&self) -> Vec<String> {
        let score = |row: &String| {
            let cells = Vec::from_iter(row.split(','));
            format!("{} {}", cells[0], cells[2]).trim().to_owned()
        };
        self.grades().iter().map(score).collect()
    }

    /// The rows of `out/grades.csv`, without its header.
    pub fn grades(&self) -> Vec<String> {
        self.read("out/grades.csv").lines().skip(1).map(str::to_owned).collect()
    }
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is not text"))
}

/// Whether a process with this word in its command line is alive. Give `sleep` an odd number.
pub fn is_running(word: &str) -> bool {
    let processes = fs::read_dir("/proc").unwrap().flatten();
    let mut lines = processes.filter_map(|entry| fs::read(entry.path().join("cmdline")).ok());
    lines.any(|line| line.split(|&byte| byte == 0).any(|it| it == word.as_bytes()))
}

/// A number of seconds for `sleep` that no other process on the machine is using.
pub fn odd_seconds(which: u32) -> String {
    format!("100.{}{which}", std::process::id())
}

/// Waits for something that another process will bring about.
#[track_caller]
pub fn eventually(condition: impl Fn() -> bool) {
    for _ in 0..3000 {
        if condition() {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    panic!("it never happened");
}

/// Asserts that a text holds another, and shows both if it does not.
#[macro_export]
macro_rules! assert_has {
    ($text:expr, $part:expr) => {{
        let (text, part) = (&$text, &$part);
        assert!(text.contains(&part[..]), "`{part}` is not in:\n{text}");
    }};
}
