//! Which of a suite's files a submission or a student may have, and in what form.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::comments::{self, Marker};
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
    /// The rules of each group that has a case.
    pub(crate) fn rules(&self) -> impl Iterator<Item = &Rules> + Clone {
        self.cases.chunk_by(|one, next| one.group == next.group).map(|cases| &*cases[0].rules)
    }

    /// Whether `private` matches a file, or a folder that it lies in.
    pub(crate) fn is_private(&self, path: &str) -> bool {
        self.settings.private.covers(path)
    }

    pub(super) fn is_support(&self, path: &str) -> bool {
        self.settings.support.as_ref().is_some_and(|globs| globs.covers(path))
    }

    /// Tests whether a file has the stem of a hidden case, or lies among hidden cases only.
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

    /// The files that a group's checker names, but for programs on the `PATH`.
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

    /// What `support` matches, but for answers, hidden cases, checkers and private files.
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
            secret
                .extend(case.files().filter(|it| case.rules.hidden && !open_programs.contains(it)));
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

    /// Cuts out of programs the comments that hold the answers of the groups that are `secret`.
    pub(crate) fn censor(&self, is_secret: impl Fn(&Rules) -> bool) -> Censor {
        let mut censor = Censor::default();
        for rules in self.rules() {
            let (answers, inputs) = (rules.secret_markers(), rules.input_markers());
            let list = if is_secret(rules) { &mut censor.secret } else { &mut censor.kept };
            list.extend(Vec::from_iter(answers.into_iter().filter(|it| !list.contains(it))));
            censor
                .kept
                .extend(Vec::from_iter(inputs.into_iter().filter(|it| !censor.kept.contains(it))));
        }
        censor.secret.retain(|marker| !censor.kept.contains(marker));
        censor
    }

    /// A suite's file that a program names and does not get, if `said` names it too.
    pub(crate) fn withheld_from(&self, case: &Case, said: &str) -> Option<&str> {
        let program = String::from_utf8_lossy(&files::read(&case.program).ok()?).into_owned();
        let quoted =
            program.split(['"', '\'', '<', '>', ' ', '\n', '\r']).filter(|it| it.contains('.'));
        let named = quoted
            .filter_map(|it| self.listing.files.get(&files::join(files::folder(&case.path), it)));
        let is_given = |path: &str| {
            path == case.path
                || self
                    .support
                    .iter()
                    .any(|it| it.path == path && (case.rules.hidden || !it.is_hidden))
        };
        named
            .map(String::as_str)
            .find(|it| !is_given(it) && !is_golden(it) && said.contains(files::base_name(it)))
    }
}

/// Knows which comments to cut.
#[derive(Debug, Default)]
pub(crate) struct Censor {
    secret: Vec<Marker>,
    kept: Vec<Marker>,
}

impl Censor {
    pub(crate) fn read(&self, program: &Path) -> Result<Vec<u8>> {
        Ok(comments::cut(&files::read(program)?, &self.secret, &self.kept))
    }
}
