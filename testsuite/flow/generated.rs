//! SIMPLE programs from `passlab generate`.

use std::path::{Path, PathBuf};

use crate::support::{files_below, passlab, repository, run};

/// The suite's SIMPLE programs, and so many fresh ones of each sort, written in a folder.
pub fn simple_programs(folder: &Path, count: usize) -> Vec<PathBuf> {
    for flaw in ["--run-time-errors", "--ill-typed", "--misnamed"] {
        let arguments = ["generate", "--out", &flaw[2..], "--count", &count.to_string(), flaw];
        let ran = run(&mut passlab(folder, arguments), "");
        assert_eq!(ran.code, Some(0), "{}", ran.stderr);
    }
    let mut files = files_below(folder);
    files.extend(files_below(&repository("testsuite/programs/simple")));
    files.retain(|file| file.extension().is_some_and(|it| it == "simple"));
    assert!(files.len() > 3 * count);
    files
}

pub fn input_of(program: &Path) -> Vec<u8> {
    std::fs::read(program.with_extension("in")).unwrap_or_default()
}
