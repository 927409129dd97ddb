//! Finds the mistakes in `suite.toml` that involve more than one value.

use toml::Spanned;

use super::mistakes::mistake;
use super::settings::{Compare, GroupSettings, Settings};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::wording::nearest;
use crate::grading::command::{Step, Template, refuse_misspelt_placeholders};
use crate::source::Span;

/// Each group is matched against every file, and is a column in the reports.
const MAX_GROUPS: usize = 1000;

type Checked = Result<(), Diagnostic>;

pub(super) fn groups(settings: &Settings) -> Checked {
    let groups = &settings.groups;
    if let Some(group) = groups.get(MAX_GROUPS) {
        let message = format!("there are more groups than the limit of {MAX_GROUPS}");
        return Err(mistake(message, group.name.span(), "this is one too many"));
    }
    for (index, group) in groups.iter().enumerate() {
        let name = &group.name;
        if name.get_ref().trim().is_empty() {
            return Err(mistake("a group needs a name", name.span(), "this is empty"));
        }
        if let Some(first) = groups[..index].iter().find(|other| other.name == *name) {
            let message = format!("two groups are named `{}`", name.get_ref());
            return Err(mistake(message, name.span(), "the second")
                .also_at(Span::new(first.name.span()), "the first"));
        }
        if let Some(span) = group.limits.for_whole_submission() {
            return Err(mistake(
                "a group cannot set this limit",
                span,
                "this is not a limit on a case",
            )
            .with_help("move it to the suite's own `[limits]`"));
        }
        cases(group)?;
        needs(group, groups)?;
    }
    Ok(())
}

fn cases(group: &GroupSettings) -> Checked {
    let name = group.name.span();
    match (&group.cases, group.manual) {
        (None, false) => Err(mistake("this group has no `cases`", name, "it needs a pattern")
            .with_help("if the group is marked by hand, write `manual = true` instead")),
        (Some(cases), true) => Err(mistake(
            "a manual group cannot have `cases`",
            cases.span(),
            "a marker gives its marks",
        )),
        (None, true) if group.points.is_none() => {
            Err(mistake("this group has no `points`", name, "a manual group needs them"))
        }
        _ => Ok(()),
    }
}

fn needs(group: &GroupSettings, groups: &[GroupSettings]) -> Checked {
    let others = groups.iter().filter(|other| other.name != group.name && !other.manual);
    let names = others.map(|other| other.name.get_ref().as_str());
    for needed in &group.needs {
        let (name, place) = (needed.get_ref(), needed.span());
        if group.manual {
            return Err(mistake(
                "a manual group cannot have `needs`",
                place,
                "a marker gives its marks",
            ));
        } else if !names.clone().any(|it| it == name) {
            let meant = nearest(name, names.clone()).map(|it| format!("did you mean `{it}`?"));
            let message = format!("no other group with cases is named `{name}`");
            return Err(mistake(message, place, "needed here").with_any_help(meant));
        }
    }
    Ok(())
}

pub(super) fn tolerances(settings: &Settings) -> Checked {
    let outer = settings.compare.as_ref();
    let groups = settings.groups.iter().map(|it| (&it.tolerance, it.compare.as_ref().or(outer)));
    for (tolerance, compare) in groups.chain([(&settings.tolerance, outer)]) {
        if let Some(tolerance) = tolerance
            && compare.is_none_or(|compare| *compare.get_ref() != Compare::Words)
        {
            return Err(mistake(
                "`tolerance` needs the comparison `words`",
                tolerance.span(),
                "never used",
            )
            .with_help("write `compare = \"words\"` beside it"));
        }
    }
    Ok(())
}

pub(super) fn variables(settings: &Settings) -> Checked {
    for (name, value) in &settings.env {
        let (text, refuse) = (value.get_ref(), |why: String| mistake(why, value.span(), "here"));
        if name.is_empty() || name.contains(['=', '\0']) || text.contains('\0') {
            return Err(refuse(format!("`{name}` is not a valid environment variable")));
        }
        refuse_misspelt_placeholders(text).map_err(refuse)?;
        let of_one_case =
            ["{file}", "{name}", "{flags}", "{stage}", "{args}", "{expected}", "{suite}", "{dir}"];
        if let Some(placeholder) = of_one_case.iter().find(|it| text.contains(**it)) {
            return Err(refuse(format!(
                "`env` cannot use `{placeholder}`, because the build gets these variables too"
            )));
        }
    }
    Ok(())
}

pub(super) fn steps(steps: Option<&Spanned<Vec<Step>>>, has_command: bool) -> Checked {
    let Some(steps) = steps else { return Ok(()) };
    if has_command {
        Err(mistake(
            "`steps` and `command` cannot be used together",
            steps.span(),
            "keep one of the two",
        ))
    } else if steps.get_ref().is_empty() {
        Err(mistake("there is no step", steps.span(), "this is empty"))
    } else {
        Ok(())
    }
}

pub(super) fn checker(checker: &Spanned<Template>) -> Checked {
    match checker.get_ref().has("{tmp}") {
        true => Err(mistake("a checker cannot use `{tmp}`", checker.span(), "it is not confined")
            .with_help(
                "a checker reads the output on its standard input; make the last step print the \
                 file",
            )),
        false => Ok(()),
    }
}

pub(super) fn cut(texts: &Spanned<Vec<String>>) -> Checked {
    match texts.get_ref().iter().any(|text| text.trim().is_empty()) {
        true => Err(mistake("an empty text would cut every line", texts.span(), "here")),
        false => Ok(()),
    }
}
