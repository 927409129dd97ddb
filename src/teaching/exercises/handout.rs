//! An assignment's README.md, which is what the student is told.

use std::collections::BTreeMap;

use super::suite::Assignment;
use super::template::{fill, select};
use super::{Exercise, Starter};
use crate::ast::{Arity, Holds, Kind};

pub(super) fn readme(
    exercise: Exercise,
    starter: &Starter,
    assignment: &Assignment,
) -> Result<String, String> {
    let parts = match starter {
        Starter::Rust(_) => include_str!("templates/handout/rust.toml"),
        Starter::Python => include_str!("templates/handout/python.toml"),
        Starter::Java => include_str!("templates/handout/java.toml"),
    };
    let parts: BTreeMap<String, String> =
        toml::from_str(&select(parts, exercise.key())).map_err(|it| it.to_string())?;
    let rules = match exercise {
        Exercise::Dump => include_str!("templates/handout/dump.md"),
        Exercise::Identify => include_str!("templates/handout/identify.md"),
        Exercise::Typecheck => include_str!("templates/handout/typecheck.md"),
        Exercise::Interpret => include_str!("templates/handout/interpret.md"),
        Exercise::Extend => include_str!("templates/handout/extend.md"),
        Exercise::MiniJava => include_str!("templates/handout/minijava.md"),
    };
    let (folder, first) = assignment.groups().next().ok_or("an exercise has no group")?;
    let program = first.programs.keys().next().ok_or("a group has no program")?;
    let stem = format!("cases/{folder}/{program}");
    let example = format!("{} {stem}.{}", first.flags(), assignment.language().extension());
    // The `passlab` command does not know the new constructs.
    let reference = match exercise {
        Exercise::Extend => format!("cat {stem}.{}", first.golden("out")),
        _ => format!("passlab {example}"),
    };
    let own = [
        ("title", &*assignment.title),
        ("task", &assignment.task),
        ("nodes", &nodes(exercise, starter)),
        ("rules", rules),
        ("groups", &groups(assignment)),
        ("first_folder", &folder),
        ("example", &example),
        ("reference", &reference),
        ("work_file", &exercise.work_file(starter)),
        ("name", exercise.name()),
    ];
    let parts = parts.iter().map(|(placeholder, text)| (placeholder.as_str(), text.trim_end()));
    let template = select(include_str!("templates/handout/readme.md"), exercise.key());
    Ok(fill(&template, &Vec::from_iter(parts.chain(own))))
}

/// A row for each of SIMPLE's nodes. They come first in the node table, and first among operators.
fn nodes(exercise: Exercise, starter: &Starter) -> String {
    let between = |first, last| Kind::ALL.iter().filter(move |it| (first..=last).contains(*it));
    let kinds = between(Kind::CompilationUnit, Kind::False).chain(between(Kind::Or, Kind::Div));
    let row = |&kind: &Kind| {
        let parts = Vec::from_iter(held(kind, starter).into_iter().chain(children(kind, starter)));
        format!("| `{kind}` | `{}` | {} |\n", method(kind, exercise, starter), parts.join(", "))
    };
    kinds.map(row).collect()
}

/// The head of a node's visit method.
fn method(kind: Kind, exercise: Exercise, starter: &Starter) -> String {
    let view = if kind >= Kind::Or { "Binary".to_owned() } else { format!("{kind:?}") };
    let [in_rust, in_python, in_java] = match exercise {
        Exercise::Dump => [" -> Result<(), Halt>", "None", "Object"],
        Exercise::Typecheck => [" -> Type", "Type", "Type"],
        Exercise::Interpret => [" -> Flow", "None", "Object"],
        _ => ["", "None", "Object"],
    };
    let name = kind.method();
    match starter {
        Starter::Rust(_) => format!("fn {name}(&mut self, node: {view}<'_>){in_rust}"),
        Starter::Python => {
            // In Python these two names are taken.
            let view = if matches!(kind, Kind::True | Kind::False) { "Node" } else { &view };
            format!("def {name}(self, node: tree.{view}) -> {in_python}")
        }
        Starter::Java => format!("public {in_java} visit(AST{kind} node, Object data)"),
    }
}

/// How to get the name, type or value in a node.
fn held(kind: Kind, starter: &Starter) -> Vec<String> {
    let names: &[&str] = match (kind.description().holds, starter) {
        (Holds::Declaration, Starter::Java) => &["name", "declaredType"],
        (Holds::Declaration, _) => &["name", "declared_type"],
        (Holds::Name, _) => &["name"],
        (Holds::Int, Starter::Java) => &["intValue"],
        (Holds::Int, _) => &["value"],
        _ => &[],
    };
    let call = if matches!(starter, Starter::Python) { "" } else { "()" };
    names.iter().map(|name| format!("`{name}{call}`")).collect()
}

/// How to get a node's children.
fn children(kind: Kind, starter: &Starter) -> Vec<String> {
    let roles = kind.roles().iter().enumerate().map(|(index, role)| {
        let (name, words) = (role.name, role.name.replace('_', " "));
        let perhaps = if role.arity == Arity::Optional { "perhaps " } else { "" };
        match starter {
            Starter::Rust(_) => format!("{perhaps}`{name}()`"),
            Starter::Python => format!("{perhaps}`{name}`"),
            Starter::Java if role.arity == Arity::Many => format!("`children()` ({words})"),
            Starter::Java => format!("{perhaps}`child({index})` ({words})"),
        }
    });
    roles.collect()
}

fn groups(assignment: &Assignment) -> String {
    let rows = assignment.groups().map(|(_, group)| {
        let (name, points, about) = (&group.name, group.points, &group.about);
        let hidden = if group.hidden { ". Only the marker has these" } else { "" };
        let (flags, needs) = (group.flags(), group.needs.join(", "));
        format!("| {name} | {points} | `{flags}` | {needs} | {about}{hidden} |\n")
    });
    rows.collect()
}
