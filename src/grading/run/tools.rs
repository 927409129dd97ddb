//! The programs that a suite relies on, and noticing that one of them is not installed.
//!
//! A missing compiler fails every build just as a syntax error would. The two must not be
//! confused, for only one of them is the student's fault.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::{Ending, Outcome};
use crate::grading::files;
use crate::grading::suite::Suite;

/// Tools that a student's own Makefile or script may fairly count on, and their Debian packages.
pub(crate) const COMMON_TOOLS: &[(&[&str], &str)] = &[
    (&["cc", "gcc", "c++", "g++", "make", "as", "ld"], "build-essential"),
    (&["clang", "clang++"], "clang"),
    (&["cmake"], "cmake"),
    (&["flex"], "flex"),
    (&["bison"], "bison"),
    (&["java", "javac", "jar"], "default-jdk-headless"),
    (&["javacc", "jjtree"], "javacc"),
    (&["mvn"], "maven"),
    (&["python3"], "python3"),
    (&["cargo", "rustc"], "cargo"),
    (&["node"], "nodejs"),
    (&["ruby"], "ruby"),
    (&["go"], "golang-go"),
    (&["ghc"], "ghc"),
    (&["ocaml", "ocamlopt"], "ocaml"),
];

/// Words after which a shell, or a program that starts another, expects a program.
const LEAD_INS: &[&str] = &[
    "!", "{", "do", "elif", "else", "env", "exec", "if", "nice", "then", "time", "timeout",
    "until", "while",
];

pub(crate) struct Tools {
    /// The programs that the suite's own lines start, but for those in the submission.
    pub(crate) named: BTreeSet<String>,
    /// Every word of those lines. Some of them are files that a submission should have.
    pub(crate) words: BTreeSet<String>,
    required: Vec<String>,
    search_path: OsString,
}

impl Tools {
    pub(crate) fn of(suite: &Suite) -> Tools {
        let required = suite.settings.requires.clone();
        let mut tools = Tools {
            named: required.iter().cloned().collect(),
            words: BTreeSet::new(),
            required,
            search_path: std::env::var_os("PATH").unwrap_or_default(),
        };
        let commands = suite.cases.iter().filter_map(|case| case.rules.command.as_ref());
        let commands: BTreeSet<&[String]> = commands.map(|command| command.words()).collect();
        for line in commands.iter().map(|words| words.join(" ")).chain(suite.settings.build.clone())
        {
            line.split([';', '&', '|', '(', ')', '`', '\n']).for_each(|part| tools.read(part));
        }
        // A program's own path may hold spaces, which the reading above takes apart.
        tools.named.extend(commands.iter().map(|words| words[0].clone()));
        tools.named.retain(|program| !is_in_submission(program) && !program.contains(['{', '$']));
        tools
    }

    /// Reads a simple command. This is no shell's parser, and a wrong guess does no harm: a
    /// program counts as missing only once something has failed to find it.
    fn read(&mut self, command: &str) {
        let (mut expects_program, mut previous) = (true, "");
        for word in command.split([' ', '\t', '"', '\'', '<', '>']).filter(|it| !it.is_empty()) {
            self.words.insert(word.trim_start_matches("./").to_owned());
            let is_option =
                word.contains('=') || word.starts_with(|c| matches!(c, '-' | '0'..='9'));
            if expects_program && !is_option {
                self.named.insert(word.to_owned());
            }
            let is_script = matches!(word, "-c" | "-ec") && previous.ends_with("sh");
            expects_program =
                LEAD_INS.contains(&word) || is_script || (expects_program && is_option);
            previous = word;
        }
    }

    /// Looks for programs on another `PATH` than the grader's own.
    pub(crate) fn searching(self, search_path: OsString) -> Tools {
        Tools { search_path, ..self }
    }

    /// Where a program is installed.
    pub(crate) fn find(&self, program: &str) -> Option<PathBuf> {
        let folders = std::env::split_paths(&self.search_path);
        let suffixes = ["", std::env::consts::EXE_SUFFIX];
        (folders.flat_map(|folder| suffixes.map(|end| folder.join(format!("{program}{end}")))))
            .find(|path| {
                path.metadata().is_ok_and(|it| it.is_file() && files::mode(&it) & 0o111 != 0)
            })
    }

    /// A complaint, if the suite `requires` a program that is not installed.
    pub(crate) fn lacking(&self) -> Option<String> {
        let missing = self.required.iter().find(|program| self.find(program).is_none());
        missing.map(|program| not_installed(program))
    }

    /// A complaint, if a run that went wrong did so for want of a program.
    pub(crate) fn blame(&self, outcome: &Outcome) -> Option<String> {
        if let Ending::NotStarted { program, .. } = &outcome.ending {
            return (!is_in_submission(program)).then(|| match self.find(program) {
                Some(_) => outcome.ending.to_string(),
                None => not_installed(program),
            });
        }
        // sh, bash, env and make all say `NAME: not found`, or words much like it.
        let streams = [&outcome.stderr, &outcome.stdout];
        let ends = streams.map(|it| String::from_utf8_lossy(&it[it.len().saturating_sub(8192)..]));
        let sought = ends.iter().flat_map(|text| text.lines()).filter_map(|line| {
            let (before, complaint) = line.rsplit_once(": ")?;
            let complaints = ["not found", "command not found", "no such file or directory"];
            complaints.contains(&complaint.to_lowercase().as_str()).then_some(())?;
            Some(before.rsplit(' ').next()?.trim_matches(['\'', '‘', '’']))
        });
        let is_common = |name: &&str| COMMON_TOOLS.iter().any(|(names, _)| names.contains(name));
        let mut relied_on = sought.filter(|name| self.named.contains(*name) || is_common(name));
        relied_on.find(|name| self.find(name).is_none()).map(not_installed)
    }
}

/// `./main` and `build/main` are the submission's to provide; `java` and `/opt/cc` are not.
fn is_in_submission(program: &str) -> bool {
    Path::new(program).is_relative() && program.contains(std::path::is_separator)
}

fn not_installed(program: &str) -> String {
    format!("the program `{program}` is not installed here, or cannot be reached")
}
