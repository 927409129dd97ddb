//! Which of a suite's files a submission or a student may have, and in what form.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::comments::{self, Tag};
use super::listing::is_golden;
use super::{Case, Rules, SUITE_FILE, Source, Suite};
use crate::grading::Result;
use crate::grading::files::{self, folders, stem, stems};

/// A file that programs need.
#[derive(Debug)]
pub(crate) struct Support {
    /// From the suite's folder.
    pub(crate) path: String,
    /// Whether only hidden cases get it, since it belongs with them.
    pub(crate) is_hidden: bool,
    /// Whether it is some case's program, and so may hold expectations.
    pub(crate) is_program: bool,
}

impl Suite {
    /// Whether `private` matches a file, or a folder that it lies in.
    pub(crate) fn is_private(&self, path: &str) -> bool {
        self.settings.private.covers(path)
    }

    pub(super) fn is_support(&self, path: &str) -> bool {
        self.settings.support.as_ref().is_some_and(|globs| globs.covers(path))
    }

    /// Returns a test of whether a file has the stem of a hidden case, or is in a folder that has
    /// only hidden cases.
    pub(crate) fn near_hidden_cases(&self) -> impl Fn(&str) -> bool {
        let (hidden, open): (Vec<_>, Vec<_>) = self.cases.iter().partition(|it| it.rules.hidden);
        let hidden_stems = BTreeSet::from_iter(hidden.iter().map(|case| stem(&case.path)));
        let open_folders = BTreeSet::from_iter(open.iter().flat_map(|it| folders(&it.path)));
        let mut closed = BTreeSet::from_iter(hidden.iter().flat_map(|it| folders(&it.path)));
        closed.retain(|folder| !open_folders.contains(folder));
        move |path| {
            stems(path).any(|it| hidden_stems.contains(it))
                || folders(path).any(|it| closed.contains(it))
        }
    }

    /// The files that a group's checker names. Programs on the `PATH` are not included.
    pub(crate) fn checker_files(&self, rules: &Rules) -> Vec<PathBuf> {
        let words = rules.checker.iter().flat_map(|checker| checker.words());
        let words =
            words.flat_map(|word| [word.as_str()].into_iter().chain(word.split([' ', '='])));
        let files = words.filter(|word| !word.is_empty()).map(|word| {
            match word.trim_start_matches("{suite}/") {
                word if Path::new(word).is_absolute() => word.into(),
                word => self.listing.locate(&files::join("", word)),
            }
        });
        files.filter(|file| file.is_file()).collect()
    }

    /// The files that `support` matches, except answers, hidden cases, checkers and private files.
    pub(super) fn find_support(&self) -> Vec<Support> {
        if self.settings.support.is_none() {
            return Vec::new();
        }
        let open = self.cases.iter().filter(|case| !case.rules.hidden);
        let open_programs = BTreeSet::from_iter(open.map(|case| case.program.as_path()));
        let checkers = Vec::from_iter(self.rules().flat_map(|it| self.checker_files(it)));
        let mut secret = BTreeSet::from_iter(checkers.iter().map(PathBuf::as_path));
        for case in &self.cases {
            secret.extend(case.sources.expectations().filter_map(Source::file));
            if case.rules.hidden {
                secret.extend(case.files().filter(|it| !open_programs.contains(it)));
            }
        }
        // A link is another name for the same file.
        let real = |path: &Path| path.canonicalize().unwrap_or_default();
        let secret = BTreeSet::from_iter(secret.into_iter().map(real));
        let is_near_hidden = self.near_hidden_cases();
        let matched = Vec::from_iter(self.listing.files.iter().filter(|it| self.is_support(it)));
        let support = matched.into_iter().filter_map(|path| {
            let file = self.listing.locate(path);
            let is_program = open_programs.contains(file.as_path());
            let is_secret = is_golden(path)
                || path == SUITE_FILE
                || self.is_private(path)
                || secret.contains(&real(&file));
            let is_hidden = !is_program && is_near_hidden(path);
            (!is_secret).then(|| Support { path: path.clone(), is_hidden, is_program })
        });
        support.collect()
    }

    /// Makes a redactor for the answers of the groups that `is_secret` accepts.
    pub(crate) fn redactor(&self, is_secret: impl Fn(&Rules) -> bool) -> Redactor {
        let (mut secret, mut kept) = (BTreeSet::new(), BTreeSet::new());
        for rules in self.rules() {
            kept.extend(rules.input_tags());
            if is_secret(rules) { &mut secret } else { &mut kept }.extend(rules.secret_tags());
        }
        Redactor { secret: secret.difference(&kept).cloned().collect(), kept: Vec::from_iter(kept) }
    }

    /// A file of the suite that a case's program names but is not given, if `errors` names it too.
    pub(crate) fn withheld_from(&self, case: &Case, errors: &str) -> Option<&str> {
        let program = String::from_utf8_lossy(&files::read(&case.program).ok()?).into_owned();
        let words = program.split(['"', '\'', '<', '>', ' ', '\n', '\r']);
        let find = |word| self.listing.files.get(&files::join(files::folder(&case.path), word));
        let given = self.support.iter().filter(|it| case.rules.hidden || !it.is_hidden);
        let is_given = |path: &str| path == case.path || given.clone().any(|it| it.path == path);
        let mut named = words.filter(|it| it.contains('.')).filter_map(find).map(String::as_str);
        named.find(|it| !is_given(it) && !is_golden(it) && errors.contains(files::base_name(it)))
    }
}

/// Cuts the comments that hold answers out of programs.
#[derive(Debug, Default)]
pub(crate) struct Redactor {
    secret: Vec<Tag>,
    kept: Vec<Tag>,
}

impl Redactor {
    pub(crate) fn read(&self, program: &Path) -> Result<Vec<u8>> {
        Ok(comments::cut(&files::read(program)?, &self.secret, &self.kept))
    }
}
