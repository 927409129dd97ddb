//! The keys of `suite.toml`.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use serde::Deserialize;
use toml::Spanned;

use super::inline::Dialect;
use super::late::LatePolicy;
use super::mistakes::{explain, mistake};
use super::source_keys::{ErrorKey, ExitKey, OutputKey, SourceKey};
use super::values::{Count, Globs, OutputSize, Quantity};
use super::{Stage, checks};
use crate::diagnostic::Diagnostic;
use crate::grading::command::{Step, Template};
use crate::grading::judge::Replacement;
use crate::grading::limits::Limits;
use crate::grading::units::{Size, Time};
use crate::grading::{Error, Result, files};
use crate::source::Source;

/// The newest form of `suite.toml` that this release reads.
const FORMAT: u32 = 1;
const LARGEST_FILE: Size = Size(1 << 20);

/// Declares a table with its own keys, plus the keys that are allowed both at the top and in a
/// group. Serde's `flatten` could do that, but it loses the positions of mistakes.
macro_rules! with_shared_keys {
    ($(#[$attribute:meta])* $visible:vis struct $name:ident { $($own:tt)* }) => {
        $(#[$attribute])*
        $visible struct $name {
            $($own)*
            pub(super) command: Option<Template>,
            pub(super) steps: Option<Spanned<Vec<Step>>>,
            pub(super) compare: Option<Spanned<Compare>>,
            pub(super) tolerance: Option<Spanned<Quantity>>,
            pub(super) expect: Option<Spanned<Expect>>,
            pub(super) stdin: Option<Spanned<SourceKey>>,
            pub(super) args: Option<Spanned<SourceKey>>,
            pub(super) stdout: Option<Spanned<OutputKey>>,
            pub(super) stderr: Option<Spanned<ErrorKey>>,
            pub(super) exit: Option<Spanned<ExitKey>>,
            pub(super) replace: Option<Spanned<Vec<Spanned<Replacement>>>>,
            pub(super) checker: Option<Spanned<Template>>,
            pub(super) cut: Option<Spanned<Vec<String>>>,
            #[serde(default)]
            pub(super) limits: LimitSettings,
        }

        impl $name {
            /// Where one of the keys that name a source is written.
            pub(super) fn place_of(&self, key: &str) -> Option<Range<usize>> {
                match key {
                    "stdin" => self.stdin.as_ref().map(Spanned::span),
                    "args" => self.args.as_ref().map(Spanned::span),
                    "stdout" => self.stdout.as_ref().map(Spanned::span),
                    "stderr" => self.stderr.as_ref().map(Spanned::span),
                    _ => self.exit.as_ref().map(Spanned::span),
                }
            }

            fn check_shared_keys(&self) -> Result<(), Diagnostic> {
                checks::steps(self.steps.as_ref(), self.command.is_some())?;
                self.checker.iter().try_for_each(checks::checker)?;
                self.cut.iter().try_for_each(checks::cut)
            }
        }
    };
}

with_shared_keys! {
    #[derive(Debug, Default, Deserialize)]
    #[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
    pub(crate) struct Settings {
        format: Option<u32>,
        pub(crate) title: Option<String>,
        pub(crate) prepare: Option<String>,
        pub(crate) build: Option<String>,
        pub(super) dialect: Option<Dialect>,
        /// Programs that must be installed, beyond those that `build` and `command` start.
        pub(crate) requires: Vec<String>,
        /// Paths that a confined submission may read, beyond the system's and the toolchains'.
        pub(crate) readable: Vec<Spanned<String>>,
        /// Files that `passlab handout` and `passlab gradescope` leave out.
        pub(super) private: Globs,
        /// Files that the programs need beside them.
        pub(crate) support: Option<Globs>,
        /// Variables for the build and the cases.
        pub(crate) env: BTreeMap<String, Spanned<String>>,
        pub(crate) late: Option<LatePolicy>,
        #[serde(rename = "group")]
        pub(super) groups: Vec<GroupSettings>,
    }
}

with_shared_keys! {
    #[derive(Debug, Deserialize)]
    #[serde(deny_unknown_fields, rename_all = "kebab-case")]
    pub(super) struct GroupSettings {
        pub(super) name: Spanned<String>,
        /// Only a manual group has none.
        pub(super) cases: Option<Spanned<Globs>>,
        pub(super) stage: Option<Stage>,
        pub(super) points: Option<Quantity>,
        #[serde(default)]
        pub(super) all_or_nothing: bool,
        #[serde(default)]
        pub(super) hidden: bool,
        #[serde(default)]
        pub(super) needs: Vec<Spanned<String>>,
        #[serde(default)]
        pub(super) manual: bool,
        #[serde(default)]
        pub(super) bonus: bool,
    }
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct LimitSettings {
    time: Option<Time>,
    memory: Option<Size>,
    output: Option<OutputSize>,
    processes: Option<Count>,
    disk: Option<Size>,
    stack: Option<Size>,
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
    Json,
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
        settings.check_shared_keys()?;
        settings.groups.iter().try_for_each(GroupSettings::check_shared_keys)?;
        checks::groups(&settings)?;
        checks::tolerances(&settings)?;
        checks::variables(&settings)?;
        Ok(settings)
    }

    /// A compiler needs far more than the programs that it builds, so a build has its own limits.
    pub(crate) fn build_limits(&self) -> Limits {
        let limits = &self.limits;
        Limits {
            time: or(&limits.build_time, Time::seconds(300)),
            memory: or(&limits.build_memory, Size::mebibytes(4096)),
            disk: or(&limits.build_disk, Size::mebibytes(2048)),
            stack: limits.stack.unwrap_or(Limits::default().stack),
            ..Limits::default()
        }
    }

    /// The limits on memory that the suite states for its build and its cases.
    pub(crate) fn stated_memory(&self) -> impl Iterator<Item = Size> {
        let limits = self.groups.iter().map(|group| &group.limits).chain([&self.limits]);
        limits
            .filter_map(|it| it.memory)
            .chain(self.limits.build_memory.as_ref().map(|it| *it.get_ref()))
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
    /// These limits, with those of `outer` as the defaults.
    pub(super) fn over(&self, outer: Limits) -> Limits {
        Limits {
            time: self.time.unwrap_or(outer.time),
            memory: self.memory.unwrap_or(outer.memory),
            output: self.output.map_or(outer.output, |size| size.0),
            processes: self.processes.map_or(outer.processes, |count| count.0),
            disk: self.disk.unwrap_or(outer.disk),
            stack: self.stack.unwrap_or(outer.stack),
        }
    }

    pub(super) fn for_whole_submission(&self) -> Option<Range<usize>> {
        let sizes = [&self.build_memory, &self.build_disk, &self.submission];
        let size = sizes.into_iter().flatten().next().map(Spanned::span);
        self.build_time.as_ref().map(Spanned::span).or(size)
    }
}
