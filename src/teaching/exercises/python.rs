//! The modules of an exercise in Python.

use super::template::fill;
use super::{Exercise, Project, Starter};

pub(super) fn project(exercise: Exercise) -> Result<Project, String> {
    let work = match exercise {
        Exercise::Dump => include_str!("templates/python/dump.py"),
        Exercise::Identify => include_str!("templates/python/identify.py"),
        Exercise::Typecheck => include_str!("templates/python/typecheck.py"),
        Exercise::Interpret => include_str!("templates/python/interpret.py"),
        Exercise::Extend | Exercise::MiniJava => {
            return Err("this exercise has no Python starter\nuse --in java or --in rust".into());
        }
    };
    let files = [
        ("guard.py", include_str!("templates/python/guard.py")),
        ("passlab.py", include_str!("templates/python/passlab.py")),
        ("visitor.py", include_str!("templates/python/visitor.py")),
        (&exercise.work_file(&Starter::Python), work),
    ];
    let commands = include_str!("templates/python/suite-head.toml");
    Ok(Project {
        files: files.map(|(path, text)| (path.to_owned(), text.to_owned())).into(),
        commands: fill(commands, &[("name", exercise.name())]),
    })
}
