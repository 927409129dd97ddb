//! An assignment's README.md, which is what the student is told.

use std::collections::BTreeMap;

use super::suite::Sheet;
use super::{Exercise, Starter, fill, text_for};
use crate::ast::{Arity, Holds, Kind};

pub(super) fn readme(
    exercise: Exercise,
    starter: &Starter,
    sheet: &Sheet,
) -> Result<String, String> {
    let (start, tools, hand_in) = match starter {
        Starter::Rust(_) => (
            include_str!("templates/handout/start-rust.md"),
            include_str!("templates/handout/tools-rust.toml"),
            "Hand in the folder `src`. It may use passlab and the standard library, but no other crate\n\
             and no `unsafe`.\n",
        ),
        Starter::Python => (
            include_str!("templates/handout/start-python.md"),
            include_str!("templates/handout/tools-python.toml"),
            "Hand in `{{name}}.py`, and any modules of your own beside it. They may use the standard\n\
             library, but for `ctypes`, and may start no other program.\n",
        ),
    };
    let tools: BTreeMap<String, String> = toml::from_str(tools).map_err(|it| it.to_string())?;
    let rules = text_for!(exercise, "templates/handout", "md");
    let (folder, first) = sheet.groups().next().ok_or("an exercise has no group")?;
    let program = first.programs.keys().next().ok_or("a group has no program")?;
    let blanks = [
        ("title", &*sheet.title),
        ("task", &sheet.task),
        ("start", &format!("{}\n", start.trim_end())),
        ("nodes", &nodes(starter)),
        ("rules", &format!("{rules}\n{}", tools[exercise.name()])),
        ("groups", &groups(sheet)),
        ("hand_in", hand_in),
        ("first_folder", &folder),
        ("example", &format!("{} cases/{folder}/{program}.simple", first.flags())),
        ("name", exercise.name()),
    ];
    Ok(fill(include_str!("templates/handout/readme.md"), &blanks))
}

/// A row for each of SIMPLE's nodes. They come first in the node table, and first among operators.
fn nodes(starter: &Starter) -> String {
    let between = |first, last| Kind::ALL.iter().filter(move |it| (first..=last).contains(*it));
    let kinds = between(Kind::CompilationUnit, Kind::False).chain(between(Kind::Or, Kind::Div));
    let call = if matches!(starter, Starter::Rust(_)) { "()" } else { "" };
    let row = |kind: &Kind| {
        let held: &[&str] = match kind.description().holds {
            Holds::Declaration => &["name", "declared_type"],
            Holds::Name => &["name"],
            Holds::Int => &["value"],
            _ => &[],
        };
        let children = kind.roles().iter().map(|role| match role.arity {
            Arity::Optional => format!("perhaps `{}{call}`", role.name),
            _ => format!("`{}{call}`", role.name),
        });
        let parts = Vec::from_iter(held.iter().map(|it| format!("`{it}{call}`")).chain(children));
        format!("| `{kind}` | `{}` | {} |\n", kind.method(), parts.join(", "))
    };
    kinds.map(row).collect()
}

fn groups(sheet: &Sheet) -> String {
    let rows = sheet.groups().map(|(_, group)| {
        let (name, points, about) = (&group.name, group.points, &group.about);
        let hidden = if group.hidden { ", which only the marker has" } else { "" };
        format!("| {name} | {points} | `{}` | {about}{hidden} |\n", group.flags())
    });
    rows.collect()
}
