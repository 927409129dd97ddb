//! The Cargo package of an exercise in Rust.

use super::template::{fill, select};
use super::{Exercise, Origin, Project};

pub(super) fn project(exercise: Exercise, origin: &Origin) -> Project {
    let (work, withheld) = match exercise {
        // `--types` is a dump with a little more.
        Exercise::Dump => (include_str!("templates/rust/dump.rs"), "dump,types"),
        Exercise::Identify => (include_str!("templates/rust/identify.rs"), "identify"),
        Exercise::Typecheck => (include_str!("templates/rust/typecheck.rs"), "typecheck"),
        Exercise::Interpret => (include_str!("templates/rust/interpret.rs"), "interpret"),
        Exercise::MiniJava => (include_str!("templates/rust/minijava.rs"), "typecheck"),
        // The student adds to the built-in passes, and none of them has the answer.
        Exercise::Extend => (include_str!("templates/rust/extend.rs"), ""),
    };
    let placeholders = [
        ("name", exercise.name()),
        ("type", &exercise.type_name()),
        ("withheld", withheld),
        ("origin", &origin.dependency()),
    ];
    let written = |template| fill(&select(template, exercise.key()), &placeholders);
    let templates = [
        ("Cargo.toml", include_str!("templates/rust/manifest.toml")),
        // Cargo trims this to what the starter needs, and keeps the versions that are tested.
        ("Cargo.lock", include_str!("../../../Cargo.lock")),
        (".cargo/config.toml", include_str!("templates/rust/cargo-config.toml")),
        ("src/main.rs", include_str!("templates/rust/main.rs.txt")),
        (&format!("src/{}.rs", exercise.name()), work),
    ];
    Project {
        files: templates.map(|(path, text)| (path.to_owned(), written(text))).into(),
        commands: written(include_str!("templates/rust/suite-head.toml")),
    }
}
