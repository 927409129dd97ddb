//! The settings that a group's cases share: the group's own keys, or else the suite's.

use toml::Spanned;

use super::comments::Tag;
use super::inline;
use super::settings::{Compare, Expect, GroupSettings, Settings};
use super::source_keys::{ErrorKey, ExitKey, OutputKey, SourceKey};
use crate::grading::command::{Step, Template};
use crate::grading::judge::{Comparison, ExpectedExit, Replacement};
use crate::grading::limits::Limits;

/// What FileCheck lets follow a prefix such as `CHECK`.
const DIRECTIVES: [&str; 9] =
    [":", "{", "-NEXT", "-SAME", "-NOT", "-DAG", "-LABEL", "-EMPTY", "-COUNT-"];

#[derive(Debug, Default)]
pub(crate) struct Rules {
    /// A `command` is one step. If there are no steps, passlab tests itself.
    pub(crate) steps: Vec<Step>,
    pub(crate) comparison: Comparison,
    pub(crate) replacements: Vec<Replacement>,
    pub(crate) checker: Option<Template>,
    pub(crate) limits: Limits,
    pub(crate) hidden: bool,
    pub(crate) is_inline: bool,
    pub(crate) stdin: Option<SourceKey>,
    pub(crate) args: Option<SourceKey>,
    pub(crate) stdout: Vec<SourceKey>,
    pub(crate) stderr: Option<ErrorKey>,
    pub(crate) exit: Option<ExitKey>,
    /// Further comments to keep from a submission.
    cut: Vec<String>,
}

impl Rules {
    /// `command` replaces every other, and `is_inline` overrules the key `expect`.
    pub(super) fn new(
        suite: &Settings,
        group: Option<&GroupSettings>,
        command: Option<&Template>,
        is_inline: bool,
    ) -> Rules {
        macro_rules! key {
            ($key:ident) => {
                group.and_then(|it| it.$key.as_ref()).or(suite.$key.as_ref()).map(Spanned::get_ref)
            };
        }
        let steps_of = |command: Option<&Template>, steps: Option<&Spanned<Vec<Step>>>| {
            command.map(|it| vec![it.clone().into()]).or(steps.map(|it| it.get_ref().clone()))
        };
        let steps = steps_of(command, None)
            .or_else(|| group.and_then(|it| steps_of(it.command.as_ref(), it.steps.as_ref())))
            .or_else(|| steps_of(suite.command.as_ref(), suite.steps.as_ref()));
        let replacements = key!(replace).into_iter().flatten();
        let is_inline = is_inline || key!(expect) == Some(&Expect::Inline);
        let limits = suite.limits.over(Limits::default());
        Rules {
            steps: steps.unwrap_or_default(),
            comparison: match key!(compare) {
                None if is_inline => Comparison::Lines,
                None | Some(Compare::Text) => Comparison::Text,
                Some(Compare::Exact) => Comparison::Exact,
                Some(Compare::Words) => {
                    Comparison::Words { tolerance: key!(tolerance).map(|it| it.0) }
                }
                Some(Compare::Unordered) => Comparison::Unordered,
                Some(Compare::Json) => Comparison::Json,
            },
            replacements: replacements.map(|it| it.get_ref().clone()).collect(),
            checker: key!(checker).cloned(),
            limits: group.map_or(limits, |group| group.limits.over(limits)),
            hidden: group.is_some_and(|group| group.hidden),
            is_inline,
            stdin: key!(stdin).cloned(),
            args: key!(args).cloned(),
            stdout: key!(stdout).map(|OutputKey(keys)| keys.clone()).unwrap_or_default(),
            stderr: key!(stderr).cloned(),
            exit: key!(exit).cloned(),
            cut: key!(cut).cloned().unwrap_or_default(),
        }
    }

    /// Whether a step has a placeholder, such as `{passlab}`.
    pub(crate) fn has(&self, placeholder: &str) -> bool {
        self.steps.iter().any(|step| step.has(placeholder))
    }

    /// Whether a step is told where the program or the suite is.
    pub(crate) fn needs_program(&self) -> bool {
        ["{file}", "{dir}", "{suite}"].iter().any(|placeholder| self.has(placeholder))
    }

    /// Each command of each step.
    pub(crate) fn commands(&self) -> impl Iterator<Item = &Template> {
        self.steps.iter().flat_map(|step| &step.pipeline).map(|it| &it.command)
    }

    pub(crate) fn merges_errors(&self) -> bool {
        self.stderr == Some(ErrorKey::Merge)
    }

    /// Whether a case is useless without a golden of its output.
    pub(crate) fn needs_output(&self) -> bool {
        self.exit == Some(ExitKey::LastLine)
            || self.checker.as_ref().is_some_and(|it| it.has("{expected}"))
    }

    /// Whether its keys give every case an expectation, so that a case needs no golden.
    pub(crate) fn says_what_to_expect(&self) -> bool {
        self.checker.is_some()
            || matches!(&self.exit, Some(key) if *key != ExitKey::Fixed(ExpectedExit::Any))
    }

    /// The keys that name sources, each with its name in `suite.toml`.
    pub(crate) fn source_keys(&self) -> [(&'static str, &[SourceKey]); 5] {
        let stderr = if let Some(ErrorKey::From(key)) = &self.stderr { Some(key) } else { None };
        let exit = if let Some(ExitKey::From(key)) = &self.exit { Some(key) } else { None };
        [
            ("stdin", self.stdin.as_slice()),
            ("args", self.args.as_slice()),
            ("stdout", &self.stdout),
            ("stderr", stderr.map_or(&[], std::slice::from_ref)),
            ("exit", exit.map_or(&[], std::slice::from_ref)),
        ]
    }

    /// The sources of the input and the arguments.
    fn input_sources(&self) -> impl Iterator<Item = &SourceKey> {
        self.stdin.iter().chain(&self.args)
    }

    /// The sources of the output, standard error and the exit code.
    pub(super) fn answer_sources(&self) -> impl Iterator<Item = &SourceKey> {
        let [_, _, answers @ ..] = self.source_keys();
        answers.into_iter().flat_map(|(_, keys)| keys)
    }

    pub(super) fn all_sources(&self) -> impl Iterator<Item = &SourceKey> {
        self.input_sources().chain(self.answer_sources())
    }

    /// The comments that hold its input and arguments.
    pub(super) fn input_tags(&self) -> Vec<Tag> {
        tags_of(self.input_sources())
    }

    /// The comments that hold its answers.
    pub(super) fn secret_tags(&self) -> Vec<Tag> {
        let mut tags = tags_of(self.answer_sources());
        tags.extend(inline::tags().filter(|_| self.is_inline));
        tags.extend(self.cut.iter().cloned().map(Tag::After));
        for prefix in self.file_check_prefixes() {
            tags.extend(DIRECTIVES.map(|it| Tag::After(format!("{prefix}{it}"))));
        }
        tags
    }

    /// What begins a pattern, if the checker is LLVM's FileCheck.
    fn file_check_prefixes(&self) -> Vec<String> {
        let line = self.checker.as_ref().map(|it| it.words().join(" ")).unwrap_or_default();
        let words = Vec::from_iter(line.split([' ', '=']));
        let is_option = |it: &str| it.trim_start_matches('-').starts_with("check-prefix");
        let given = words.windows(2).filter(|it| is_option(it[0])).flat_map(|it| it[1].split(','));
        let prefixes = given.chain(["CHECK"]).filter(|_| line.to_lowercase().contains("filecheck"));
        prefixes.filter(|it| !it.is_empty()).map(str::to_owned).collect()
    }
}

fn tags_of<'a>(keys: impl Iterator<Item = &'a SourceKey>) -> Vec<Tag> {
    let tags = keys.filter_map(|key| match key {
        SourceKey::Comment(tag) => Some(tag.clone()),
        _ => None,
    });
    tags.collect()
}
