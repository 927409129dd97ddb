//! Checks the cases that were found. A faulty expectation should stop the run now, and not fail
//! one case of every student.

use std::collections::BTreeMap;
use std::ops::Range;

use super::mistakes::{malformed_json, mistake};
use super::source_keys::{ExitKey, SourceKey};
use super::{Case, Options, Source, Suite, inline, suggestion};
use crate::diagnostic::wording::count;
use crate::grading::judge::Comparison;
use crate::grading::{Error, Result, files};

/// Returns the warnings.
pub(super) fn validate(suite: &Suite, options: &Options) -> Result<Vec<String>> {
    let warnings = [check_sources(suite, options)?, exposed_cases(suite)].concat();
    for cases in suite.cases_by_group() {
        check_placeholders(suite, &cases[0], options)?;
        if !options.blessing {
            check_goldens(suite, cases)?;
        }
    }
    let mut inline = suite.cases.iter().filter(|case| case.rules.is_inline).peekable();
    if inline.peek().is_some() && !inline.any(|case| inline::has_expectations(&case.program)) {
        return Err(Error::new(format!(
            "no program has an inline expectation, so any command that prints nothing would pass\n\
             They are written `// expect: TEXT`. {}",
            suggestion::for_suite(&suite.listing).unwrap_or_else(|| {
                "For other comments, write stdout = { after = \"TEXT\" } in suite.toml.".to_owned()
            })
        )));
    }
    Ok(warnings)
}

/// Reads each file of a case that can be malformed.
pub(super) fn check_files(suite: &Suite, case: &Case, is_blessing: bool) -> Result<()> {
    case.files().try_for_each(|file| suite.listing.check(file))?;
    case.arguments()?;
    let is_json = case.rules.comparison == Comparison::Json && case.rules.checker.is_none();
    if case.sources.exit.is_some() || case.sources.stderr.is_some() {
        case.expected_with(None)?;
    }
    let reads_goldens = !is_blessing && (is_json || case.rules.exit == Some(ExitKey::LastLine));
    for source in case.sources.stdout.iter().filter(|_| reads_goldens) {
        let golden = case.expected_with(Some(source))?.stdout.unwrap_or_default();
        if is_json {
            let shown = crate::source::Source::new(
                source.place(&case.program),
                source.text(&case.program)?,
            );
            let plain = files::plain_text(&golden).unwrap_or_default();
            malformed_json(&shown, &case.filter().output(plain.as_bytes()))?;
        }
    }
    Ok(())
}

/// A source that no case has is probably misspelt. A key at the top applies to every group that
/// does not have its own.
fn check_sources(suite: &Suite, options: &Options) -> Result<Vec<String>> {
    let mut by_key = BTreeMap::<_, (Range<usize>, &[SourceKey], Vec<&Case>)>::new();
    for case in &suite.cases {
        for (name, keys) in case.rules.source_keys().into_iter().filter(|it| !it.1.is_empty()) {
            let place = place_of(suite, case, name);
            by_key.entry((place.start, name)).or_insert((place, keys, Vec::new())).2.push(case);
        }
    }
    let mut warnings = Vec::new();
    for ((_, name), (place, keys, cases)) in by_key {
        let lacks_it = |case: &&&Case| !keys.iter().any(|key| has(suite, case, key));
        let lacking = Vec::from_iter(cases.iter().filter(lacks_it));
        let is_file = matches!(keys[0], SourceKey::File(_));
        if options.blessing && is_file && !matches!(name, "stdin" | "args") {
            continue;
        } else if lacking.len() == cases.len() {
            let label = what_is_missing(suite, cases[0], &keys[0]);
            let mistake = mistake(format!("no case has this source of `{name}`"), place, &label);
            return Err(suite.error(
                mistake.with_any_help(suggestion::for_program(&suite.listing, &cases[0].path)),
            ));
        } else if let (Some(first), true, "stderr") = (lacking.first(), is_file, name) {
            let (cases, why) =
                (count(lacking.len(), "case"), what_is_missing(suite, first, &keys[0]));
            warnings.push(format!("standard error is not compared in {cases}: {why}"));
        }
        for key in keys.iter().filter(|key| !cases.iter().any(|case| has(suite, case, key))) {
            warnings.push(format!(
                "one of the sources of `{name}` is in no case: {}",
                what_is_missing(suite, cases[0], key)
            ));
        }
    }
    Ok(warnings)
}

fn has(suite: &Suite, case: &Case, key: &SourceKey) -> bool {
    case.sources.all().any(|source| match (key, source) {
        (SourceKey::File(pattern), Source::File(file)) => {
            *file == suite.listing.locate(&pattern.beside(&case.path, &case.stage))
        }
        (SourceKey::Comment(wanted), Source::Comment(tag, Some(_))) => wanted == tag,
        (SourceKey::Json { key: wanted, .. }, Source::Json { key, value: Some(_), .. }) => {
            wanted == key
        }
        _ => false,
    })
}

fn what_is_missing(suite: &Suite, case: &Case, key: &SourceKey) -> String {
    match key {
        SourceKey::File(pattern) => {
            format!("there is no {}", pattern.beside(&case.path, &case.stage))
        }
        SourceKey::Comment(tag) => format!("{} has no `{}`", case.path, tag.text()),
        SourceKey::Json { file, .. } if !suite.folder.join(file).is_file() => {
            format!("there is no {file}")
        }
        SourceKey::Json { file, key } => format!("{file} has no `{key}` under `{}`", case.path),
    }
}

fn place_of(suite: &Suite, case: &Case, key: &str) -> Range<usize> {
    let own = suite.settings.groups.get(case.group).and_then(|group| group.place_of(key));
    own.or(suite.settings.place_of(key)).unwrap_or_default()
}

/// A case that expects nothing would be passed by any work.
fn check_goldens(suite: &Suite, cases: &[Case]) -> Result<()> {
    let rules = &cases[0].rules;
    let some_have_output = cases.iter().any(|case| !case.sources.stdout.is_empty());
    let lacks_golden = |case: &&Case| {
        let is_failure = matches!(case.sources.exit, Some(Source::Fail(_)));
        let wants_output = !rules.stdout.is_empty() && some_have_output && !is_failure;
        (case.sources.stdout.is_empty() && (wants_output || rules.needs_output()))
            || (case.sources.expectations().next().is_none() && !rules.says_what_to_expect())
    };
    let Some(case) = cases.iter().find(lacks_golden) else { return Ok(()) };
    let Case { path, name, .. } = case;
    let message = format!("{path} has no golden");
    let group = suite.settings.groups.get(case.group).and_then(|it| it.cases.as_ref());
    Err(suite.error(match rules.stdout.first() {
        Some(key) => {
            mistake(message, place_of(suite, case, "stdout"), &what_is_missing(suite, case, key))
                .with_help("write it, or record it with `passlab test --bless`")
        }
        None => {
            let place = group.map_or_else(|| place_of(suite, case, "exit"), |it| it.span());
            let help = suggestion::for_program(&suite.listing, path).filter(|_| !some_have_output);
            mistake(message, place, "it is a case of this group").with_help(help.unwrap_or(
                format!(
                    "write {name}.out or {name}.fail, or record it with `passlab test --bless`"
                ),
            ))
        }
    }))
}

fn check_placeholders(suite: &Suite, case: &Case, options: &Options) -> Result<()> {
    let rules = &case.rules;
    let is_in_checker = |it| rules.checker.as_ref().is_some_and(|checker| checker.has(it));
    if rules.args.is_some()
        && options.command.is_none()
        && !rules.has("{args}")
        && !is_in_checker("{args}")
    {
        let own = suite.settings.groups.get(case.group).and_then(|group| group.place_of("args"));
        if own.is_some() || !suite.cases.iter().any(|it| it.rules.has("{args}")) {
            let mistake =
                mistake("no command has `{args}`", place_of(suite, case, "args"), "never used");
            return Err(suite.error(mistake));
        }
    }
    if rules.has("{expected}") {
        return Err(Error::new(
            "only a `checker` may use {expected}, because that file holds the answer",
        ));
    } else if suite.settings.prepare.is_none()
        && (suite.has_placeholder("{prepared}") || is_in_checker("{prepared}"))
    {
        return Err(Error::new("{prepared} is used, but the suite has no `prepare` to fill it"));
    }
    Ok(())
}

/// Warns of the hidden cases that are also in a visible group.
fn exposed_cases(suite: &Suite) -> Vec<String> {
    let (hidden, visible): (Vec<_>, Vec<_>) = suite.cases.iter().partition(|it| it.rules.hidden);
    let visible = BTreeMap::from_iter(visible.iter().map(|it| (&it.name, &it.sources.stdout)));
    let exposed = hidden.iter().filter(|it| visible.get(&it.name) == Some(&&it.sources.stdout));
    exposed
        .take(5)
        .map(|it| format!("the hidden case {} is in a visible group too", it.name))
        .collect()
}
