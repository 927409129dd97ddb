//! A suite: a folder of programs and goldens, and perhaps a `suite.toml` that weighs them.

mod case;
mod finder;
mod inline;
pub(super) mod listing;
pub(super) mod mistakes;
mod settings;
mod stage;
mod values;

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

pub(crate) use case::{Answer, Case, InputForm, read_fail};
pub(crate) use inline::Dialect;
pub(crate) use stage::Stage;
pub(crate) use values::Globs;

use super::error::OrCannot;
use super::run::Template;
use super::{Error, Result, files};
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use finder::Finder;
use listing::Listing;
use settings::Settings;

pub(crate) const SUITE_FILE: &str = "suite.toml";

#[derive(Debug)]
pub(crate) struct Suite {
    pub(crate) folder: PathBuf,
    /// The text of `suite.toml`, if there is one.
    pub(crate) source: Option<Source>,
    pub(crate) settings: Settings,
    pub(crate) listing: Listing,
    /// A suite that declares no group has one, in which every case is worth a point.
    pub(crate) groups: Vec<Group>,
    /// In order of group, then of name.
    pub(crate) cases: Vec<Case>,
    /// Whether only a file or a sub-folder was asked for.
    is_part: bool,
}

/// Cases that share some points.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Group {
    pub(crate) name: String,
    pub(crate) points: f64,
    pub(crate) all_or_nothing: bool,
    pub(crate) hidden: bool,
    /// How many cases it has.
    pub(crate) cases: usize,
}

/// What the command line changes about a suite.
#[derive(Debug, Default)]
pub(crate) struct Options {
    /// Takes the place of every command in `suite.toml`.
    pub(crate) command: Option<Template>,
    /// The programs to take expectations from, in place of the suite's own cases.
    pub(crate) inline: Option<Globs>,
    pub(crate) dialect: Option<Dialect>,
    /// Keeps only these stages. When blessing, every program gets them.
    pub(crate) stages: Vec<Stage>,
    /// Whether a program that has no golden yet is a case.
    pub(crate) blessing: bool,
    /// Canonical paths in the suite's folder that are no part of it.
    pub(crate) excluded: Vec<PathBuf>,
}

impl Suite {
    /// The suite in a folder, or beside a `suite.toml`. Finding no case is an error.
    pub(crate) fn load(path: &Path, options: &Options) -> Result<Suite> {
        let folder = if path.ends_with(SUITE_FILE) { files::folder_of(path) } else { path };
        let suite = Suite::load_part(folder, "", options)?;
        if suite.cases.is_empty() { Err(no_case(path)) } else { Ok(suite) }
    }

    /// As [`Suite::load`], for a suite that must say how to run a submission.
    pub(crate) fn load_for_grading(path: &Path, options: &Options) -> Result<Suite> {
        let suite = Suite::load(path, options)?;
        let file = suite.folder.join(SUITE_FILE);
        let mut commands = suite.cases.iter().map(|case| case.rules.command.as_ref());
        if commands.clone().any(|command| command.is_none()) {
            return Err(Error::new(format!(
                "grading needs {} with a `command`, such as\n\
                 command = \"java Main {{flags}} {{file}}\"",
                file.display()
            )));
        } else if commands.any(|command| command.is_some_and(|it| it.words()[0] == "passlab")) {
            let why = "a submission may run passlab only where the suite writes {passlab}";
            return Err(Error::new(format!("{}: {why}", file.display())));
        }
        Ok(suite)
    }

    /// What a path asks for: a suite, a part of the suite above it, or the suites below it.
    pub(crate) fn find(path: &Path, options: &Options) -> Result<Vec<Suite>> {
        let (folder, part) = enclosing_suite(path)?;
        let suite = Suite::load_part(&folder, &part, options)?;
        let mut suites = Vec::new();
        if suite.source.is_none() && part.is_empty() && options.inline.is_none() {
            for inner in &suite.listing.inner_suites {
                suites.push(Suite::load_part(inner, "", options)?);
            }
        }
        suites.insert(0, suite);
        suites.retain(|suite| !suite.cases.is_empty());
        if suites.is_empty() { Err(no_case(path)) } else { Ok(suites) }
    }

    fn load_part(folder: &Path, part: &str, options: &Options) -> Result<Suite> {
        let listing = Listing::read(folder, &options.excluded)?;
        listing.refuse_near_misses()?;
        let (source, settings) = match listing.find(SUITE_FILE) {
            Some(path) => Settings::read(&path).map(|(text, settings)| (Some(text), settings))?,
            None => (None, Settings::default()),
        };
        let folder = folder.to_owned();
        let (groups, cases, is_part) = (Vec::new(), Vec::new(), !part.is_empty());
        let mut suite = Suite { folder, source, settings, listing, groups, cases, is_part };
        (suite.groups, suite.cases) = Finder::new(&suite, options, part).find()?;
        if !options.stages.is_empty() {
            let is_wanted =
                |case: &Case| options.stages.iter().any(|it| it.as_str() == case.stage.as_str());
            suite.cases.retain(is_wanted);
        }
        if suite.settings.prepare.is_none() && suite.has_blank("{prepared}") {
            return Err(Error::new(
                "{prepared} is used, but the suite has no `prepare` to fill it",
            ));
        }
        // A faulty expectation should stop the run now, and not fail one case of every student.
        for case in &suite.cases {
            case.files().try_for_each(|file| suite.listing.check(file))?;
            if !matches!(case.answer, Answer::Goldens { fail: None, .. }) {
                case.expected()?;
            }
        }
        Ok(suite)
    }

    /// Its title, or else the name of its folder.
    pub(crate) fn title(&self) -> String {
        let folder = || files::name_of(&self.folder.canonicalize().unwrap_or_default());
        self.settings.title.clone().unwrap_or_else(folder)
    }

    /// Whether no case has been left out, so that a score means something.
    pub(crate) fn is_whole(&self) -> bool {
        // Without groups, the cases outside a part are not even counted.
        (!self.is_part || !self.settings.groups.is_empty())
            && self.groups.iter().map(|group| group.cases).sum::<usize>() == self.cases.len()
    }

    /// The hidden cases that a visible group gives away, by having them too.
    pub(crate) fn exposed(&self) -> impl Iterator<Item = &Case> {
        let visible = self.cases.iter().filter(|case| !case.rules.hidden);
        let visible: BTreeSet<&str> = visible.map(|case| case.name.as_str()).collect();
        self.cases.iter().filter(move |case| case.rules.hidden && visible.contains(&*case.name))
    }

    /// Whether its `build` or any of its commands has a blank, such as `{passlab}`.
    pub(crate) fn has_blank(&self, blank: &str) -> bool {
        let mut commands = self.cases.iter().filter_map(|case| case.rules.command.as_ref());
        self.settings.build.as_ref().is_some_and(|line| line.contains(blank))
            || commands.any(|command| command.has(blank))
    }

    /// Whether `private` matches a file, or a folder that it lies in.
    pub(crate) fn is_private(&self, path: &str) -> bool {
        let mut folders = path.match_indices('/').map(|(end, _)| &path[..end]);
        self.settings.private.matches(path) || folders.any(|it| self.settings.private.matches(it))
    }

    /// A mistake in `suite.toml`, to be shown in place.
    pub(crate) fn error(&self, mistake: Diagnostic) -> Error {
        let source = self.source.clone().unwrap_or_else(|| Source::new(SUITE_FILE, ""));
        Error::InSuite(Box::new(source), mistake)
    }
}

impl Group {
    /// What passing some of its cases is worth.
    pub(crate) fn score(&self, passed: usize) -> f64 {
        if passed == self.cases {
            self.points
        } else if self.all_or_nothing {
            0.0
        } else {
            self.points * passed as f64 / self.cases as f64
        }
    }
}

/// A mark as it is reported: to two decimal places, with a half rounded up.
pub(crate) fn rounded(points: f64) -> f64 {
    // As a float, 1.005 is a little less than that.
    (points * 100.0 + 1e-7).round() / 100.0
}

/// The nearest folder at or above a path that has a `suite.toml`, and the way down from there.
/// Without one, the path's own folder is the suite.
fn enclosing_suite(path: &Path) -> Result<(PathBuf, String)> {
    let (own_folder, file) = match path.metadata().or_cannot("read", path)?.is_dir() {
        true => (path, None),
        false => (files::folder_of(path), Some(files::name_of(path))),
    };
    let file = file.filter(|name| name != SUITE_FILE);
    let real = own_folder.canonicalize().or_cannot("read", own_folder)?;
    let mut folder = own_folder.to_owned();
    let mut way_down = Vec::from_iter(file.clone());
    for ancestor in real.ancestors() {
        if ancestor.join(SUITE_FILE).is_file() {
            return Ok((folder, way_down.join("/")));
        }
        way_down.insert(0, files::name_of(ancestor));
        folder = match folder.components().next_back() {
            Some(Component::Normal(_)) if !folder.is_symlink() => files::folder_of(&folder).into(),
            _ => folder.join(".."),
        };
    }
    Ok((own_folder.to_owned(), file.unwrap_or_default()))
}

fn no_case(path: &Path) -> Error {
    Error::new(format!(
        "found no case in {}\n\
         A case is a program with a golden beside it, such as gcd.simple with gcd.out.\n\
         `passlab test --bless` writes the goldens of new programs.",
        path.display()
    ))
}
