//! A case that passlab has made: as files, and as a person is shown it.

use std::path::{Path, PathBuf};

use crate::grading::judge::first_lines;
use crate::grading::{Error, Result, files};
use crate::teaching::hunting::check::Check;

/// How many lines of an output are shown.
const OUTPUT_LINES: usize = 30;

/// A file and its contents. `None` means that there must be no such file.
pub(super) type File = (PathBuf, Option<String>);

/// A program, its input and its goldens for one stage.
pub(super) fn files_of(program: &Path, check: &Check) -> [File; 4] {
    let beside = |ending: &str| {
        let mut name = program.file_stem().unwrap_or_default().to_owned();
        name.push(ending);
        program.with_file_name(name)
    };
    let (stage, input) = (check.plan.stage.infix(), String::from_utf8_lossy(&check.sample.input));
    let exit = check.right.exit.filter(|&code| code != 0);
    [
        (program.to_owned(), Some(check.sample.source.text().to_owned())),
        (beside(".in"), (!input.is_empty()).then(|| input.into_owned())),
        (beside(&format!("{stage}.out")), Some(check.right.stdout.clone())),
        (beside(&format!("{stage}.fail")), exit.map(|code| format!("{code}\n"))),
    ]
}

/// Refuses files that would take the place of different ones.
pub(super) fn protect(new: &[File]) -> Result<()> {
    for (path, contents) in new.iter().filter(|(path, _)| path.exists()) {
        let old = files::read_text(path)?;
        if contents.as_deref() != Some(old.text()) {
            return Err(Error::new(format!(
                "{} already exists with other contents, so nothing was written\n\
                 Remove it, or choose another folder.",
                path.display()
            )));
        }
    }
    Ok(())
}

/// Writes all of the files or none.
pub(super) fn write(new: &[File]) -> Result<()> {
    let mut batch = files::Batch::default();
    for (path, contents) in new {
        match contents {
            Some(contents) => batch.write(path, contents)?,
            None => batch.remove(path),
        }
    }
    batch.publish()
}

/// A case's program, its input and what it should do.
pub(super) fn describe(check: &Check) -> String {
    let program = check.sample.source.text().lines().map(str::to_owned).collect();
    let input = first_lines(&check.sample.input, usize::MAX);
    section("program", program)
        + &if input.is_empty() { String::new() } else { section("input", input) }
        + &output("expected", check.right.stdout.as_bytes(), check.right.exit)
}

pub(super) fn output(whose: &str, stdout: &[u8], exit: Option<i32>) -> String {
    let exit = exit.map(|code| format!(", with exit code {code}")).unwrap_or_default();
    section(&format!("{whose} output{exit}"), first_lines(stdout, OUTPUT_LINES))
}

pub(super) fn section(heading: &str, mut lines: Vec<String>) -> String {
    if lines.is_empty() {
        lines.push("(nothing)".to_owned());
    }
    let lines = lines.iter().map(|line| format!("    {line}").trim_end().to_owned() + "\n");
    format!("{heading}:\n{}", String::from_iter(lines))
}
