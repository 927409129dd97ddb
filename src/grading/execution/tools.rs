//! The programs that a suite needs, and whether they are installed.
//!
//! A missing compiler fails every build, just as a syntax error would. The two must not be
//! confused, because only one of them is the student's fault.

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use crate::grading::files;
use crate::grading::outcome::{Ending, Outcome};
use crate::grading::suite::Suite;

/// Tools that a student's own Makefile or script may reasonably use, and their Debian packages.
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
    (&["cargo", "rustc"], "rustup"),
    (&["node"], "nodejs"),
    (&["ruby"], "ruby"),
    (&["go"], "golang-go"),
    (&["ghc"], "ghc"),
    (&["ocaml", "ocamlopt"], "ocaml"),
    (&["lli", "llc", "opt", "llvm-as"], "llvm"),
    (&["FileCheck-14", "FileCheck"], "llvm-14-tools"),
    (&["nasm"], "nasm"),
    (&["spim"], "spim"),
];

/// Words after which a shell, or a program that starts another, expects a program.
const COMMAND_PREFIXES: &[&str] = &[
    "!", "{", "do", "elif", "else", "env", "exec", "if", "nice", "then", "time", "timeout",
    "until", "while",
];

/// What ends a simple command in a shell line.
const SEPARATORS: [char; 7] = [';', '&', '|', '(', ')', '`', '\n'];

pub(crate) struct Tools {
    /// The programs that the suite's own commands start, except those in the submission.
    pub(crate) named: BTreeSet<String>,
    /// Every word of those commands. Some of them are files that a submission should have.
    pub(crate) words: BTreeSet<String>,
    required: Vec<String>,
    search_path: OsString,
}

impl Tools {
    pub(crate) fn of(suite: &Suite) -> Tools {
        let required = suite.settings.requires.clone();
        let commands =
            BTreeSet::from_iter(suite.rules().flat_map(|it| it.commands()).map(|it| it.words()));
        let pipelines = suite.rules().flat_map(|it| &it.steps).flat_map(|step| &step.pipeline);
        let lines =
            commands.iter().map(|words| words.join(" ")).chain(suite.settings.build.clone());
        let lines = Vec::from_iter(lines);

        let mut named = BTreeSet::from_iter(lines.iter().flat_map(|line| programs_in(line)));
        // A program's own path may hold spaces, which reading it as a line takes apart.
        named.extend(
            commands.iter().map(|words| words[0].clone()).filter(|it| is_installed_by_name(it)),
        );
        named.extend(required.iter().cloned());
        let words = lines.iter().flat_map(|line| line.split(SEPARATORS)).flat_map(words_of);
        let words = words.chain(pipelines.filter_map(|it| it.input.as_deref()));
        let words = words.map(|word| word.trim_start_matches("./").to_owned()).collect();
        let mut tools = Tools { named, words, required, search_path: OsString::new() };
        tools.search(&std::env::var_os("PATH").unwrap_or_default(), suite);
        tools
    }

    /// Looks for programs on this `PATH`, unless the suite sets its own.
    pub(super) fn search(&mut self, path: &OsStr, suite: &Suite) {
        self.search_path =
            suite.settings.env.get("PATH").map_or(path.to_owned(), |it| it.get_ref().into());
    }

    pub(super) fn search_path(&self) -> &OsStr {
        &self.search_path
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

    /// A message, if the suite `requires` a program that is not installed.
    pub(crate) fn missing_requirement(&self) -> Option<String> {
        let missing = self.required.iter().find(|program| self.find(program).is_none());
        missing.map(|program| not_installed(program))
    }

    /// A message, if a failed run needed a program that is not installed.
    pub(crate) fn missing_in(&self, outcome: &Outcome) -> Option<String> {
        if let Ending::NotStarted { program, .. } = &outcome.ending {
            let is_the_suites = is_installed_by_name(program) || program.starts_with("{prepared}");
            return is_the_suites.then(|| match self.find(program) {
                Some(_) => outcome.ending.to_string(),
                None => not_installed(program),
            });
        }
        // sh, bash, env and make all say `NAME: not found`, or words much like it.
        let streams = [&outcome.stderr, &outcome.stdout];
        let ends = streams.map(|it| String::from_utf8_lossy(&it[it.len().saturating_sub(8192)..]));
        let not_found = ends.iter().flat_map(|text| text.lines()).filter_map(|line| {
            let (before, message) = line.rsplit_once(": ")?;
            let known = ["not found", "command not found", "no such file or directory"];
            known.contains(&message.to_lowercase().as_str()).then_some(())?;
            Some(before.rsplit(' ').next()?.trim_matches(['\'', '‘', '’']))
        });
        let is_common = |name: &&str| COMMON_TOOLS.iter().any(|(names, _)| names.contains(name));
        let mut relied_on = not_found.filter(|name| self.named.contains(*name) || is_common(name));
        relied_on.find(|name| self.find(name).is_none()).map(not_installed)
    }
}

/// The installed programs that a shell line starts. This is only a guess. A wrong guess does no
/// harm, because a program counts as missing only after a run has failed to find it.
pub(crate) fn programs_in(line: &str) -> Vec<String> {
    let mut programs = Vec::new();
    for command in line.split(SEPARATORS) {
        let (mut expects_program, mut previous) = (true, "");
        for word in words_of(command) {
            let is_option =
                word.contains('=') || word.starts_with(|c| matches!(c, '-' | '0'..='9'));
            if expects_program && !is_option && is_installed_by_name(word) {
                programs.push(word.to_owned());
            }
            let is_script = matches!(word, "-c" | "-ec") && previous.ends_with("sh");
            expects_program =
                COMMAND_PREFIXES.contains(&word) || is_script || (expects_program && is_option);
            previous = word;
        }
    }
    programs
}

fn words_of(command: &str) -> impl Iterator<Item = &str> {
    command.split([' ', '\t', '"', '\'', '<', '>']).filter(|it| !it.is_empty())
}

/// `java` and `/opt/cc` are the machine's to provide. `./main` and `{tmp}/a` are the submission's.
fn is_installed_by_name(program: &str) -> bool {
    let is_in_submission =
        Path::new(program).is_relative() && program.contains(std::path::is_separator);
    !is_in_submission && !program.contains(['{', '$'])
}

fn not_installed(program: &str) -> String {
    format!("the program `{program}` is not installed here, or cannot be reached")
}
