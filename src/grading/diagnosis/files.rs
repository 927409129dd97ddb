//! Causes that lie in a submission's files: their names, line ends, packages and encodings.

use std::collections::BTreeSet;
use std::io;
use std::path::Path;

use encoding_rs::Encoding;

use crate::grading::cause::{Cause, CauseKind};
use crate::grading::files::{self, base_name, extension, stem};
use crate::grading::results::Record;
use crate::grading::submissions::wanted_files;
use crate::grading::units::Size;

/// Only the files that may be source code are read, and only so many.
const LARGEST_FILE: Size = Size(1 << 20);
const MOST_FILES: usize = 500;
/// How programs say that a file is not there.
const ABSENT: [&str; 10] = [
    "no such file",
    "not found",
    "can't open",
    "cannot open",
    "no module named",
    "no rule to make",
    "could not find",
    "cannot find",
    "no makefile",
    "cannot start",
];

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
        for path in inventory.paths.iter().filter(|it| !it.starts_with('.')).take(MOST_FILES) {
            let bytes = files::read_within(&root.join(path), LARGEST_FILE).unwrap_or_default();
            let Ok(text) = files::plain_text(&bytes) else { continue };
            let is_script = text.starts_with("#!")
                || extension(path) == "sh"
                || base_name(path).eq_ignore_ascii_case("makefile");
            if is_script && bytes.windows(2).any(|it| it == b"\r\n") {
                inventory.windows_scripts.push(path.clone());
            }
            let package = text
                .lines()
                .find_map(|line| line.trim().strip_prefix("package ")?.split(';').next());
            if let Some(package) = package.filter(|_| extension(path) == "java") {
                inventory.packages.push((path.clone(), package.trim().to_owned()));
            }
            let form = match Encoding::for_bom(&bytes) {
                Some((encoding, _)) if encoding == encoding_rs::UTF_8 => {
                    Some("begins with a byte-order mark")
                }
                Some(_) => Some("is in UTF-16"),
                None => str::from_utf8(&bytes).is_err().then_some("is not in UTF-8"),
            };
            inventory.encodings.extend(form.map(|form| (path.clone(), form)));
        }
        Ok(inventory)
    }

    /// Each cause needs something in the files, and something in the failures that fits it.
    pub(super) fn causes(&self, record: &Record, words: &BTreeSet<String>) -> Vec<Cause> {
        let findings = record.cases.iter().map(|case| &case.finding).filter(|it| !it.passed());
        let lines = findings
            .take(50)
            .flat_map(|it| [&it.reason].into_iter().chain(&it.stderr).chain(&it.printed));
        let said = Vec::from_iter(record.log.iter().chain(lines).map(String::as_str)).join("\n");
        let says = |texts: &[&str]| texts.iter().any(|text| said.contains(text));
        let nothing_passed = !record.cases.iter().any(|case| case.finding.passed());
        let is_involved =
            |path: &str| said.contains(base_name(path)) || (nothing_passed && words.contains(path));

        let mut causes = Vec::from_iter(self.missing_file(&said, words, nothing_passed));
        // A shell runs such a script, and trips on the CR. Python reads it well, if it is started by name.
        let is_tripped = |path: &&String| {
            says(&["Windows line end", "␍", "\\r", "bad interpreter"])
                || (!matches!(extension(path), "py" | "rb" | "pl" | "js")
                    && !path.to_lowercase().ends_with("makefile")
                    && is_involved(path))
                || (said.contains(base_name(path)) && says(&["not found", "No such file"]))
        };
        if let Some(path) = self.windows_scripts.iter().find(is_tripped) {
            causes.retain(|_| !said.contains(base_name(path)));
            causes.push(Cause::new(
                CauseKind::LineEnds,
                format!(
                    "`{path}` has Windows line ends (CRLF), which Linux does not take in a script"
                ),
            ));
        }
        let is_main = |(path, _): &&(String, String)| words.contains(stem(base_name(path)));
        if let Some((path, package)) =
            self.packages.iter().find(is_main).filter(|_| nothing_passed || says(&["main class"]))
        {
            causes.retain(|cause| cause.kind != CauseKind::FileName);
            let class = stem(base_name(path));
            causes.push(Cause::new(CauseKind::Package, format!("the class `{class}` is in the package `{package}`, and the suite runs it without one")));
        }
        let is_blamed = |(path, form): &&(String, &str)| {
            let marks = [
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
            (is_involved(path)
                && (says(&marks)
                    || form.contains("UTF-16")
                    || (form.contains("mark") && extension(path) == "sh")))
                || says(&["unmappable", "Non-UTF-8"]) && said.contains(base_name(path))
        };
        if let Some((path, form)) = self.encodings.iter().find(is_blamed) {
            causes.push(Cause::new(
                CauseKind::Encoding,
                format!("`{path}` {form}; its encoding should be plain UTF-8"),
            ));
        }
        causes
    }

    fn missing_file(
        &self,
        said: &str,
        words: &BTreeSet<String>,
        nothing_passed: bool,
    ) -> Option<Cause> {
        let cause = |detail: String| Some(Cause::new(CauseKind::FileName, detail));
        if self.paths.is_empty() {
            return cause("the submission has no file".to_owned());
        }
        let is_complaint = |line: &&str| ABSENT.iter().any(|it| line.to_lowercase().contains(it));
        let complaints = Vec::from_iter(said.lines().filter(is_complaint)).join("\n");
        let named = complaints.split(|it: char| it.is_whitespace() || "'\"`‘’:,<>()".contains(it));
        let named = BTreeSet::from_iter(
            named
                .map(|it| it.trim_start_matches("./").trim_end_matches('.'))
                .filter(|it| it.len() > 2),
        );
        let wanted = wanted_files(words);
        let has_makefile = self
            .paths
            .iter()
            .any(|it| matches!(it.as_str(), "Makefile" | "makefile" | "GNUmakefile"));
        let is_sought = |it: &&String| {
            let is_makefile = it.to_lowercase().ends_with("makefile");
            !it.contains('*')
                && if is_makefile {
                    *it == "Makefile" && !has_makefile
                } else {
                    named.contains(it.as_str()) || named.contains(stem(it))
                }
        };
        let sought = Vec::from_iter(
            wanted.iter().filter(|it| !complaints.is_empty() && is_sought(it)).cloned(),
        );
        let modules = named
            .iter()
            .filter(|_| complaints.contains("No module named"))
            .map(|it| format!("{it}.py"));
        let others = named
            .iter()
            .filter(|it| it.contains('.') || words.contains(**it))
            .map(|it| (*it).to_owned());
        let missing = wanted
            .iter()
            .filter(|it| {
                nothing_passed && !it.contains('*') && !it.to_lowercase().ends_with("makefile")
            })
            .cloned();
        let names = sought
            .iter()
            .cloned()
            .chain(modules)
            .chain(others)
            .map(|it| (it, true))
            .chain(missing.map(|it| (it, false)));
        for (name, is_missed) in
            names.filter(|(name, _)| !self.paths.contains(name) && !name.starts_with('/'))
        {
            if let Some(near) = self.paths.iter().find(|path| is_near(path, &name, is_missed)) {
                return cause(format!("there is no `{name}`, but there is `{near}`"));
            }
        }
        let patterns = wanted.iter().filter(|it| it.contains('*') && named.contains(it.as_str()));
        cause(format!(
            "there is no `{}`",
            sought.iter().chain(patterns).find(|it| !self.paths.contains(it))?
        ))
    }
}

/// Whether a file has a name but for capitals, a second ending, a number or its folder. If a
/// command has missed that name, a mistake in one letter counts too.
fn is_near(path: &str, name: &str, is_missed: bool) -> bool {
    let [own, wanted] = [path, name].map(|it| base_name(it).to_lowercase());
    let unnumbered =
        stem(&own).trim_end_matches(|it: char| it.is_ascii_digit() || " ()-_".contains(it));
    let has_same_ending = extension(&own) == extension(&wanted);
    let has_second_ending =
        stem(&own) == wanted && (extension(&own) == "txt" || extension(&own) == extension(&wanted));
    (own == wanted && (is_missed || base_name(path) != base_name(name)))
        || has_second_ending
        || (is_missed
            && has_same_ending
            && (unnumbered == stem(&wanted)
                || (wanted.len() > 5 && strsim::osa_distance(&own, &wanted) == 1)))
}
