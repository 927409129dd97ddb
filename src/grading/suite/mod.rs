//! A suite: a folder of programs and goldens, with an optional `suite.toml`.

mod case;
mod checks;
mod comments;
mod finder;
mod group;
mod inline;
mod late;
#[cfg(any(test, fuzzing))]
pub(super) mod laws;
pub(super) mod listing;
pub(super) mod mistakes;
mod resolver;
mod rules;
mod secrets;
mod settings;
mod source;
mod source_keys;
mod suggestion;
mod validation;
mod values;

use std::path::{Component, Path, PathBuf};

pub(crate) use case::{Case, InputForm};
pub(crate) use group::{Earned, Group, earned, maximum, rounded};
pub(crate) use inline::Dialect;
pub(crate) use late::LatePolicy;
pub(crate) use rules::Rules;
pub(crate) use secrets::{Redactor, Support};
pub(crate) use source::{Source, read_fail};
pub(crate) use source_keys::{ErrorKey, ExitKey, SourceKey};
pub(crate) use values::Globs;

pub(crate) use super::command::Stage;
use super::command::Template;
use super::error::OrCannot;
use super::{Error, Result, files};
use crate::diagnostic::Diagnostic;
use crate::source::Source as SourceText;
use finder::Finder;
use listing::Listing;
use settings::Settings;

pub(crate) const SUITE_FILE: &str = "suite.toml";

#[derive(Debug)]
pub(crate) struct Suite {
    pub(crate) folder: PathBuf,
    /// The text of `suite.toml`, if there is one.
    pub(crate) source: Option<SourceText>,
    pub(crate) settings: Settings,
    pub(crate) listing: Listing,
    /// A suite that declares no group has one, in which every case is worth a point.
    pub(crate) groups: Vec<Group>,
    /// In order of group, then of name.
    pub(crate) cases: Vec<Case>,
    pub(crate) support: Vec<Support>,
    /// Warnings for the suite's author.
    pub(crate) warnings: Vec<String>,
    /// Whether only a file or a sub-folder was asked for.
    is_part: bool,
}

/// What the command line changes about a suite.
#[derive(Debug, Default)]
pub(crate) struct Options {
    /// Replaces every command in `suite.toml`.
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
        if suite.cases.is_empty() {
            Err(no_case(path, suggestion::for_suite(&suite.listing)))
        } else {
            Ok(suite)
        }
    }

    /// As [`Suite::load`], for a suite that must say how to run a submission.
    pub(crate) fn load_for_grading(path: &Path, options: &Options) -> Result<Suite> {
        let suite = Suite::load(path, options)?;
        let file = suite.folder.join(SUITE_FILE);
        if suite.rules().any(|rules| rules.steps.is_empty()) {
            return Err(Error::new(format!(
                "grading needs {} with a `command`, such as\n\
                 command = \"java Main {{flags}} {{file}}\"",
                file.display()
            )));
        } else if suite.rules().flat_map(Rules::commands).any(|it| it.words()[0] == "passlab") {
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
        if suites.iter().all(|suite| suite.cases.is_empty()) {
            return Err(no_case(path, suggestion::for_suite(&suites[0].listing)));
        }
        suites.retain(|suite| !suite.cases.is_empty());
        Ok(suites)
    }

    fn load_part(folder: &Path, part: &str, options: &Options) -> Result<Suite> {
        let listing = Listing::read(folder, &options.excluded)?;
        let (source, settings) = match listing.find(SUITE_FILE) {
            Some(path) => Settings::read(&path).map(|(text, settings)| (Some(text), settings))?,
            None => (None, Settings::default()),
        };
        let mut suite = Suite {
            folder: folder.to_owned(),
            source,
            settings,
            listing,
            groups: Vec::new(),
            cases: Vec::new(),
            support: Vec::new(),
            warnings: Vec::new(),
            is_part: !part.is_empty(),
        };
        suite.refuse_misnamed_files()?;
        (suite.groups, suite.cases) = Finder::new(&suite, options, part).find()?;
        suite.warnings = validation::validate(&suite, options)?;
        suite.support = suite.find_support();
        let is_wanted =
            |case: &Case| options.stages.iter().any(|it| it.as_str() == case.stage.as_str());
        suite.cases.retain(|it| {
            finder::is_part_of(it, part) && (options.stages.is_empty() || is_wanted(it))
        });
        for case in &suite.cases {
            validation::check_files(&suite, case, options.blessing)?;
        }
        Ok(suite)
    }

    fn refuse_misnamed_files(&self) -> Result<()> {
        let groups = self.settings.groups.iter().map(Some).chain([None]);
        let rules = Vec::from_iter(groups.map(|it| Rules::new(&self.settings, it, None, false)));
        let keys = rules.iter().flat_map(Rules::all_sources);
        let endings = keys.filter_map(|key| match key {
            SourceKey::File(pattern) => Some(pattern.ending()).filter(|it| !it.is_empty()),
            _ => None,
        });
        self.listing.refuse_misnamed_files(&Vec::from_iter(endings))
    }

    /// The cases of each group that has any.
    pub(crate) fn cases_by_group(&self) -> impl Iterator<Item = &[Case]> + Clone {
        self.cases.chunk_by(|one, next| one.group == next.group)
    }

    /// The rules of each group that has a case.
    pub(crate) fn rules(&self) -> impl Iterator<Item = &Rules> + Clone {
        self.cases_by_group().map(|cases| &*cases[0].rules)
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

    /// Whether its `build`, a variable or any step has a placeholder, such as `{passlab}`.
    pub(crate) fn has_placeholder(&self, placeholder: &str) -> bool {
        let variables = self.settings.env.values().map(|value| value.get_ref());
        variables.chain(&self.settings.build).any(|text| text.contains(placeholder))
            || self.rules().any(|rules| rules.has(placeholder))
    }

    /// A mistake in `suite.toml`, to be shown in place.
    pub(crate) fn error(&self, mistake: Diagnostic) -> Error {
        let source = self.source.clone().unwrap_or_else(|| SourceText::new(SUITE_FILE, ""));
        Error::InSuite(Box::new(source), mistake)
    }
}

/// The nearest folder at or above a path that has a `suite.toml`, and the relative path from there.
/// If there is none, the path's own folder is the suite.
fn enclosing_suite(path: &Path) -> Result<(PathBuf, String)> {
    let (own_folder, file) = match path.metadata().or_cannot("read", path)?.is_dir() {
        true => (path, None),
        false => (files::folder_of(path), Some(files::name_of(path))),
    };
    let file = file.filter(|name| name != SUITE_FILE);
    let real = own_folder.canonicalize().or_cannot("read", own_folder)?;
    let mut folder = own_folder.to_owned();
    let mut relative = Vec::from_iter(file.clone());
    for ancestor in real.ancestors() {
        if ancestor.join(SUITE_FILE).is_file() {
            return Ok((folder, relative.join("/")));
        }
        relative.insert(0, files::name_of(ancestor));
        folder = match folder.components().next_back() {
            Some(Component::Normal(_)) if !folder.is_symlink() => files::folder_of(&folder).into(),
            _ => folder.join(".."),
        };
    }
    Ok((own_folder.to_owned(), file.unwrap_or_default()))
}

fn no_case(path: &Path, suggestion: Option<String>) -> Error {
    let usual = "A case is a program with a golden beside it, such as gcd.simple with gcd.out.\n\
                 `passlab test --bless` writes the goldens of new programs.";
    let advice = suggestion.as_deref().unwrap_or(usual);
    Error::new(format!("found no case in {}\n{advice}", path.display()))
}
