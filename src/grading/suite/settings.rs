//! The keys of `suite.toml`.

use std::ops::Range;
use std::path::Path;

use serde::Deserialize;
use toml::Spanned;

use super::Stage;
use super::inline::Dialect;
use super::mistakes::{explain, mistake};
use super::values::{Count, Globs, OutputSize, Quantity};
use crate::diagnostic::Diagnostic;
use crate::grading::judge::Comparison;
use crate::grading::run::{Limits, Size, Template, Time};
use crate::grading::{Error, Result, files};
use crate::source::{Source, Span};

/// The newest form of `suite.toml` that this release reads.
const FORMAT: u32 = 1;
const LARGEST_FILE: Size = Size(1 << 20);
/// Each group is matched against every file, and is a column in the reports.
const MOST_GROUPS: usize = 1000;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Settings {
    format: Option<u32>,
    pub(crate) title: Option<String>,
    pub(crate) prepare: Option<String>,
    pub(crate) build: Option<String>,
    pub(super) command: Option<Template>,
    pub(super) compare: Option<Spanned<Compare>>,
    pub(super) tolerance: Option<Spanned<Quantity>>,
    pub(super) expect: Option<Expect>,
    pub(super) dialect: Option<Dialect>,
    /// Programs that must be installed, beyond those that `build` and `command` start.
    pub(crate) requires: Vec<String>,
    /// Paths that a confined submission may read, beyond the system's and the toolchains'.
    pub(crate) readable: Vec<Spanned<String>>,
    /// Files that `passlab handout` and `passlab gradescope` leave out.
    pub(super) private: Globs,
    pub(super) limits: LimitSettings,
    #[serde(rename = "group")]
    pub(super) groups: Vec<GroupSettings>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct GroupSettings {
    pub(super) name: Spanned<String>,
    pub(super) cases: Spanned<Globs>,
    pub(super) stage: Option<Stage>,
    pub(super) points: Option<Quantity>,
    #[serde(default)]
    pub(super) all_or_nothing: bool,
    #[serde(default)]
    pub(super) hidden: bool,
    pub(super) command: Option<Template>,
    pub(super) compare: Option<Spanned<Compare>>,
    pub(super) tolerance: Option<Spanned<Quantity>>,
    pub(super) expect: Option<Expect>,
    #[serde(default)]
    pub(super) limits: LimitSettings,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct LimitSettings {
    time: Option<Time>,
    memory: Option<Size>,
    output: Option<OutputSize>,
    processes: Option<Count>,
    disk: Option<Size>,
    build_time: Option<Spanned<Time>>,
    build_memory: Option<Spanned<Size>>,
    build_disk: Option<Spanned<Size>>,
    submission: Option<Spanned<Size>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Compare {
    Text,
    Exact,
    Words,
    Unordered,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Expect {
    Goldens,
    Inline,
}

impl Settings {
    pub(super) fn read(path: &Path) -> Result<(Source, Settings)> {
        let source = files::read_text_within(path, LARGEST_FILE)?;
        match Settings::parse(source.text()) {
            Ok(settings) => Ok((source, settings)),
            Err(mistake) => Err(Error::InSuite(Box::new(source), mistake)),
        }
    }

    fn parse(text: &str) -> Result<Settings, Diagnostic> {
        // The format is checked first, since a later one may have keys that this release lacks.
        #[derive(Deserialize)]
        struct Header {
            format: Option<Spanned<u32>>,
        }
        let header: Header = toml::from_str(text).map_err(|error| explain(&error, text))?;
        if let Some(format) = header.format.filter(|format| *format.get_ref() != FORMAT) {
            let message = format!("this passlab does not know format {}", format.get_ref());
            return Err(mistake(message, format.span(), &format!("it reads format {FORMAT}"))
                .with_help("a suite from a later release needs that release"));
        }
        let settings: Settings = toml::from_str(text).map_err(|error| explain(&error, text))?;
        settings.check_groups()?;
        settings.check_tolerances()?;
        Ok(settings)
    }

    fn check_groups(&self) -> Result<(), Diagnostic> {
        if let Some(group) = self.groups.get(MOST_GROUPS) {
            let message = format!("there are more groups than the limit of {MOST_GROUPS}");
            return Err(mistake(message, group.name.span(), "this is one too many"));
        }
        for (index, group) in self.groups.iter().enumerate() {
            let name = &group.name;
            if name.get_ref().trim().is_empty() {
                return Err(mistake("a group needs a name", name.span(), "this is empty"));
            }
            if let Some(first) = self.groups[..index].iter().find(|other| other.name == *name) {
                let message = format!("two groups are named `{}`", name.get_ref());
                return Err(mistake(message, name.span(), "the second")
                    .also_at(Span::new(first.name.span()), "the first"));
            }
            if let Some(span) = group.limits.for_whole_submission() {
                return Err(mistake("a group cannot set this limit", span, "it holds for no case")
                    .with_help("move it to the suite's own `[limits]`"));
            }
        }
        Ok(())
    }

    fn check_tolerances(&self) -> Result<(), Diagnostic> {
        let groups = (self.groups.iter())
            .map(|group| (&group.tolerance, group.compare.as_ref().or(self.compare.as_ref())));
        for (tolerance, compare) in groups.chain([(&self.tolerance, self.compare.as_ref())]) {
            if let Some(tolerance) = tolerance
                && compare.is_none_or(|compare| *compare.get_ref() != Compare::Words)
            {
                return Err(mistake("only words have a tolerance", tolerance.span(), "never used")
                    .with_help("write `compare = \"words\"` beside it"));
            }
        }
        Ok(())
    }

    /// How a group's output is compared, or that of a suite without groups.
    pub(super) fn comparison(&self, group: Option<&GroupSettings>, inline: bool) -> Comparison {
        let compare = group.and_then(|group| group.compare.as_ref()).or(self.compare.as_ref());
        let tolerance = group.and_then(|group| group.tolerance.as_ref());
        let tolerance = tolerance.or(self.tolerance.as_ref()).map(|number| number.get_ref().0);
        match compare.map(Spanned::get_ref) {
            None if inline => Comparison::Lines,
            None | Some(Compare::Text) => Comparison::Text,
            Some(Compare::Exact) => Comparison::Exact,
            Some(Compare::Words) => Comparison::Words { tolerance },
            Some(Compare::Unordered) => Comparison::Unordered,
        }
    }

    /// A compiler needs far more than the programs that it builds, so a build has its own limits.
    pub(crate) fn build_limits(&self) -> Limits {
        let limits = &self.limits;
        Limits {
            time: or(&limits.build_time, Time::seconds(300)),
            memory: or(&limits.build_memory, Size::mebibytes(4096)),
            disk: or(&limits.build_disk, Size::mebibytes(2048)),
            ..Limits::default()
        }
    }

    /// How large a submission may be, once unpacked.
    pub(crate) fn submission_limit(&self) -> Size {
        or(&self.limits.submission, Size::mebibytes(256))
    }
}

fn or<T: Copy>(setting: &Option<Spanned<T>>, default: T) -> T {
    setting.as_ref().map_or(default, |value| *value.get_ref())
}

impl LimitSettings {
    /// These limits, and `outer`'s where they say nothing.
    pub(super) fn over(&self, outer: Limits) -> Limits {
        Limits {
            time: self.time.unwrap_or(outer.time),
            memory: self.memory.unwrap_or(outer.memory),
            output: self.output.map_or(outer.output, |size| size.0),
            processes: self.processes.map_or(outer.processes, |count| count.0),
            disk: self.disk.unwrap_or(outer.disk),
        }
    }

    fn for_whole_submission(&self) -> Option<Range<usize>> {
        let sizes = [&self.build_memory, &self.build_disk, &self.submission];
        let size = sizes.into_iter().flatten().next().map(Spanned::span);
        self.build_time.as_ref().map(Spanned::span).or(size)
    }
}
