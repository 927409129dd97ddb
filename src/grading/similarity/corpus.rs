//! The code that is compared: a class's, that of earlier years, and what was handed out.

use std::collections::BTreeMap;
use std::path::Path;

use super::Progress;
use super::selection::{Exclusion, Selection, SourceText};
use super::terms::Terms;
use crate::grading::files::{self, stem};
use crate::grading::submissions::{Download, Submission, UnpackError};
use crate::grading::suite::Globs;
use crate::grading::units::Size;
use crate::grading::{Error, OrCannot, Result, parallel};

const LARGEST_SUBMISSION: Size = Size(256 << 20);
/// Memory grows with the square of this number.
const MAX_AUTHORS: usize = 10_000;
/// If fewer students than this have a file, they may all have copied it.
const FEWEST_SHARING: usize = 5;

pub(crate) struct Corpus {
    patterns: Vec<Globs>,
    pub(super) authors: Vec<Author>,
    pub(super) base: Vec<SourceText>,
    /// Where the base and the earlier work came from.
    pub(super) origins: Vec<(&'static str, String)>,
}

/// A student or a group, with their work.
#[derive(Default)]
pub(super) struct Author {
    /// One for each member of a group. An earlier student's begins with where it is from.
    pub(super) ids: Vec<String>,
    pub(super) name: String,
    pub(super) is_earlier: bool,
    pub(super) texts: Vec<SourceText>,
    pub(super) left_out: Vec<(String, Exclusion)>,
    /// Why their work could not be opened.
    pub(super) fault: Option<String>,
}

impl Corpus {
    /// With `patterns`, only the files that they match are read.
    pub(crate) fn new(patterns: Vec<Globs>) -> Corpus {
        Corpus { patterns, authors: Vec::new(), base: Vec::new(), origins: Vec::new() }
    }

    /// Reads this year's class, or the work of an earlier one that is found at a path.
    pub(crate) fn add_class(
        &mut self,
        download: &Download,
        earlier: Option<&Path>,
        jobs: usize,
        progress: Progress,
    ) -> Result<()> {
        let mut teams = BTreeMap::<_, Vec<&Submission>>::new();
        for submission in &download.submissions {
            let team = (&submission.team, submission.team.is_none().then_some(&submission.student));
            teams.entry(team).or_default().push(submission);
        }
        let teams = Vec::from_iter(teams.into_values());
        if self.authors.len() + teams.len() > MAX_AUTHORS {
            return Err(Error::new(format!(
                "there are more submissions than the limit of {MAX_AUTHORS}"
            )));
        }
        let prefix = earlier.map_or(String::new(), |path| self.prefix_for(path));
        let work = |members: &Vec<&Submission>| select(download, members[0], &self.patterns);
        parallel::map_in_order(&teams, jobs, work, |members, selection| {
            let ids = members.iter().map(|it| format!("{prefix}{}", it.student)).collect();
            let name = Vec::from_iter(members.iter().map(|it| it.name.as_str())).join(", ");
            let mut author =
                Author { ids, name, is_earlier: earlier.is_some(), ..Author::default() };
            match selection {
                Ok(mut selection) => {
                    if self.patterns.is_empty() {
                        selection.drop_test_data();
                    }
                    (author.texts, author.left_out) = (selection.texts, selection.left_out);
                }
                Err(UnpackError::Unreadable(why)) => author.fault = Some(why),
                Err(UnpackError::Grader(error)) => return Err(error),
            }
            self.authors.push(author);
            progress();
            Ok(())
        })?;
        self.origins.extend(earlier.map(|path| ("Earlier work", path.display().to_string())));
        Ok(())
    }

    /// `2025/`, for the work in `2025.zip`. No two are the same.
    fn prefix_for(&self, path: &Path) -> String {
        let name = files::name_of(&path.canonicalize().unwrap_or_default());
        let numbered = (2..).map(|number| format!("{}-{number}/", stem(&name)));
        let mut prefixes = [format!("{}/", stem(&name))].into_iter().chain(numbered);
        let is_free =
            |prefix: &String| !self.authors.iter().any(|it| it.ids[0].starts_with(prefix));
        prefixes.find(is_free).unwrap_or_default()
    }

    /// Reads code that was handed out: a folder, an archive or a file.
    pub(crate) fn add_base(&mut self, path: &Path) -> Result<()> {
        path.metadata().or_cannot("read", path)?;
        let download = Download::of_one(path);
        let everything = [Globs::parse("**/*").map_err(Error::new)?];
        let patterns = if self.patterns.is_empty() { &[][..] } else { &everything };
        let texts = match select(&download, &download.submissions[0], patterns) {
            Ok(selection) => selection.texts,
            Err(UnpackError::Unreadable(why)) => return Err(why).or_cannot("read", path),
            Err(UnpackError::Grader(error)) => return Err(error),
        };
        if texts.is_empty() {
            return Err("it has no source file that passlab knows").or_cannot("use", path);
        }
        self.add_base_texts(&path.display().to_string(), texts);
        Ok(())
    }

    pub(crate) fn add_base_texts(&mut self, origin: &str, texts: Vec<SourceText>) {
        self.origins.push(("Handed out", origin.to_owned()));
        self.base.extend(texts);
    }

    /// Adds one piece of earlier work.
    pub(crate) fn add_earlier_texts(&mut self, id: &str, name: &str, texts: Vec<SourceText>) {
        self.origins.push(("Earlier work", name.to_owned()));
        let (ids, name) = (vec![id.to_owned()], name.to_owned());
        self.authors.push(Author { ids, name, is_earlier: true, texts, ..Author::default() });
    }

    /// How many authors are in this year's class.
    pub(super) fn class_size(&self) -> usize {
        self.authors.iter().filter(|author| !author.is_earlier).count()
    }

    /// Every file that has been read.
    pub(crate) fn texts(&self) -> impl Iterator<Item = &SourceText> + Clone {
        self.base.iter().chain(self.authors.iter().flat_map(|author| &author.texts))
    }

    /// Lowers the weight of each file that most of the class has, with identical tokens. It lists
    /// those files as left out, and also the files that contain only handed-out code.
    pub(super) fn leave_out_shared_files(&mut self, terms: &mut [Terms]) {
        let class = self.class_size();
        let mut holders = BTreeMap::<u64, (usize, &SourceText)>::new();
        for (author, own) in self.authors.iter().zip(&*terms).take(class) {
            for file in own.files.iter().filter(|file| !file.is_handed_out) {
                holders.entry(file.identity).or_insert((0, &author.texts[file.index])).0 += 1;
            }
        }
        holders.retain(|_, (count, _)| *count >= FEWEST_SHARING && *count * 2 > class);
        let shared = Vec::from_iter(holders.values().map(|(_, text)| (*text).clone()));
        let identities = Vec::from_iter(holders.into_keys());
        let common = Terms::of(&super::Base::default().read(&shared));
        for (author, own) in self.authors.iter_mut().zip(terms) {
            own.discount(&common);
            for file in &own.files {
                let why = if file.is_handed_out {
                    Some(Exclusion::HandedOut)
                } else {
                    identities.contains(&file.identity).then_some(Exclusion::Shared)
                };
                author.left_out.extend(why.map(|why| (author.texts[file.index].path.clone(), why)));
            }
        }
    }
}

/// Unpacks a submission as the grader does, and reads its source.
fn select(
    download: &Download,
    submission: &Submission,
    patterns: &[Globs],
) -> Result<Selection, UnpackError> {
    let scratch = tempfile::Builder::new().prefix("passlab-").tempdir()?;
    let top = scratch.path().join("work");
    download.unpack(submission, &top, &Default::default(), LARGEST_SUBMISSION)?;
    Ok(Selection::of(&top, patterns)?)
}
