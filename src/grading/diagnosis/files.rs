//! Causes in a submission's files: their names, line ends, packages and encodings.

use std::collections::BTreeSet;
use std::io;
use std::path::Path;

use encoding_rs::Encoding;

use super::missing;
use crate::grading::cause::{Cause, CauseKind};
use crate::grading::files::{self, base_name, extension, is_makefile, stem};
use crate::grading::results::Record;
use crate::grading::units::Size;

/// Only the files that may be source code are read, and only so many.
const LARGEST_FILE: Size = Size(1 << 20);
const MAX_FILES: usize = 500;
/// Parts of the messages that tools print about a wrong encoding.
const ENCODING_ERRORS: [&str; 10] = [
    "unmappable",
    "ncoding",
    "UTF-8",
    "utf-8",
    "feff",
    "FEFF",
    "stray",
    "illegal character",
    "null",
    "#!",
];

const BYTE_ORDER_MARK: &str = "begins with a byte-order mark";
const UTF_16: &str = "is in UTF-16";

/// What a submission held before it was built.
#[derive(Default)]
pub(crate) struct Inventory {
    paths: Vec<String>,
    /// The scripts that end their lines in CR LF.
    windows_scripts: Vec<String>,
    /// The Java files that are in a package, with its name.
    packages: Vec<(String, String)>,
    /// The text files that are not plain UTF-8, with what they are.
    encodings: Vec<(String, &'static str)>,
}

impl Inventory {
    pub(crate) fn of(root: &Path) -> io::Result<Inventory> {
        let mut inventory = Inventory { paths: files::files_below(root)?, ..Inventory::default() };
        for path in inventory.paths.iter().filter(|it| !it.starts_with('.')).take(MAX_FILES) {
            let bytes = files::read_within(&root.join(path), LARGEST_FILE).unwrap_or_default();
            let Ok(text) = files::plain_text(&bytes) else { continue };
            let is_script = text.starts_with("#!")
                || extension(path) == "sh"
                || base_name(path).eq_ignore_ascii_case("makefile");
            if is_script && bytes.windows(2).any(|it| it == b"\r\n") {
                inventory.windows_scripts.push(path.clone());
            }
            let mut packages = text.lines().filter_map(|line| line.trim().strip_prefix("package "));
            let package = packages.next().and_then(|rest| rest.split(';').next());
            if let Some(package) = package.filter(|_| extension(path) == "java") {
                inventory.packages.push((path.clone(), package.trim().to_owned()));
            }
            let form = match Encoding::for_bom(&bytes) {
                Some((encoding, _)) if encoding == encoding_rs::UTF_8 => Some(BYTE_ORDER_MARK),
                Some(_) => Some(UTF_16),
                None => str::from_utf8(&bytes).is_err().then_some("is not in UTF-8"),
            };
            inventory.encodings.extend(form.map(|form| (path.clone(), form)));
        }
        Ok(inventory)
    }

    /// Each cause needs both something in the files, and a failure that fits it.
    pub(super) fn causes(&self, record: &Record, words: &BTreeSet<String>) -> Vec<Cause> {
        let failures = Failures::of(record, words);
        let Failures { messages, nothing_passed, .. } = &failures;
        let missing = missing::describe(&self.paths, messages, words, *nothing_passed);
        let mut causes = Vec::from_iter(missing.map(|it| Cause::new(CauseKind::FileName, it)));
        if let Some(path) = self.windows_scripts.iter().find(|it| failures.fit_line_ends(it)) {
            // Such a script is reported as "not found", though it is there.
            causes.retain(|_| !failures.name(path));
            let detail = format!(
                "`{path}` has Windows line ends (CRLF), which do not work in a script on Linux"
            );
            causes.push(Cause::new(CauseKind::LineEnds, detail));
        }
        let main = self.packages.iter().find(|(path, _)| words.contains(stem(base_name(path))));
        if let Some((path, package)) =
            main.filter(|_| *nothing_passed || failures.say(&["main class"]))
        {
            causes.retain(|cause| cause.kind != CauseKind::FileName);
            let class = stem(base_name(path));
            let detail = format!(
                "the class `{class}` is in the package `{package}`, and the suite runs it without \
                 one"
            );
            causes.push(Cause::new(CauseKind::Package, detail));
        }
        if let Some((path, form)) =
            self.encodings.iter().find(|it| failures.fit_encoding(&it.0, it.1))
        {
            let detail = format!("`{path}` {form}; its encoding should be plain UTF-8");
            causes.push(Cause::new(CauseKind::Encoding, detail));
        }
        causes
    }
}

/// What is known of a submission's failures.
struct Failures<'a> {
    /// What the build and the failed cases printed.
    messages: String,
    nothing_passed: bool,
    /// The words of the suite's commands.
    words: &'a BTreeSet<String>,
}

impl<'a> Failures<'a> {
    fn of(record: &Record, words: &'a BTreeSet<String>) -> Failures<'a> {
        let failed = record.cases.iter().map(|case| &case.finding).filter(|it| !it.passed());
        let mut lines = record.log.clone();
        for finding in failed.take(50) {
            lines.extend(
                [&finding.reason]
                    .into_iter()
                    .chain(&finding.stderr)
                    .chain(&finding.printed)
                    .cloned(),
            );
        }
        let nothing_passed = !record.cases.iter().any(|case| case.finding.passed());
        Failures { messages: lines.join("\n"), nothing_passed, words }
    }

    fn say(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.messages.contains(text))
    }

    fn name(&self, path: &str) -> bool {
        self.say(&[base_name(path)])
    }

    fn involve(&self, path: &str) -> bool {
        self.name(path) || (self.nothing_passed && self.words.contains(path))
    }

    /// CR LF breaks a shell script. Python and the like accept it, except in the `#!` line.
    fn fit_line_ends(&self, path: &str) -> bool {
        let is_for_shell =
            !matches!(extension(path), "py" | "rb" | "pl" | "js") && !is_makefile(path);
        self.say(&["Windows line end", "␍", "\\r", "bad interpreter"])
            || (is_for_shell && self.involve(path))
            || (self.name(path) && self.say(&["not found", "No such file"]))
    }

    fn fit_encoding(&self, path: &str, form: &str) -> bool {
        let never_works = form == UTF_16 || (form == BYTE_ORDER_MARK && extension(path) == "sh");
        (self.involve(path) && (never_works || self.say(&ENCODING_ERRORS)))
            || (self.name(path) && self.say(&["unmappable", "Non-UTF-8"]))
    }
}
