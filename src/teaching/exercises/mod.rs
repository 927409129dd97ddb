//! The ready assignments of `passlab new`: a handout, a starter and a suite for each exercise.
//!
//! `templates/` has the text of the files, and `cases/` the programs. The goldens are stored
//! nowhere: the reference passes make them, so they cannot go stale.

mod exercise;
mod handout;
mod java;
mod origin;
mod python;
mod rust;
mod suite;
mod template;

// The worked example of the docs is the reference for `extend`.
#[allow(dead_code)]
#[path = "../../../docs/examples/repeat.rs"]
mod repeat;

pub(crate) use exercise::{Exercise, Starter};
pub(crate) use origin::Origin;
use suite::Assignment;

/// A file of an assignment: its path in the folder, and its text.
pub(crate) type File = (String, String);

/// The code that a student starts from.
struct Project {
    files: Vec<File>,
    /// The lines of `suite.toml` that build it and run it.
    commands: String,
}

/// Every file of an assignment.
pub(crate) fn files(exercise: Exercise, starter: &Starter) -> Result<Vec<File>, String> {
    let assignment = Assignment::of(exercise)?;
    let Project { mut files, commands } = match starter {
        Starter::Rust(origin) => rust::project(exercise, origin),
        Starter::Python => python::project(exercise)?,
        Starter::Java => java::project(exercise),
    };
    files.push(("README.md".to_owned(), handout::readme(exercise, starter, &assignment)?));
    files.extend(assignment.files(&commands)?);
    Ok(files)
}
