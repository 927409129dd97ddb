//! Lets a coursework build the crate without its answers.
//!
//! With `PASSLAB_WITHHOLD=typecheck` the standard pipeline has no reference typechecker, and the
//! module `passes` is private, so a submission that links to this build cannot call one.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

fn main() -> io::Result<()> {
    let mut cargo = io::stdout();
    writeln!(cargo, "cargo::rerun-if-env-changed=PASSLAB_WITHHOLD")?;
    writeln!(cargo, "cargo::rustc-check-cfg=cfg(fuzzing, withholding)")?;
    if std::env::var_os("PASSLAB_WITHHOLD").is_some_and(|passes| !passes.is_empty()) {
        writeln!(cargo, "cargo::rustc-cfg=withholding")?;
    }
    if std::env::var_os("CARGO_FEATURE_GRADING").is_some() {
        writeln!(cargo, "cargo::rerun-if-changed=passes")?;
        list_reference_passes()?;
    }
    Ok(())
}

/// Lists the files of each pass that is an exercise, for `passlab similar` to compare work with.
fn list_reference_passes() -> io::Result<()> {
    let folder = |variable| PathBuf::from(std::env::var_os(variable).unwrap_or_default());
    let (passes, mut list) = (folder("CARGO_MANIFEST_DIR").join("passes"), String::new());
    for pass in ["dump", "identify", "typecheck", "interpret", "minijava"] {
        let answer = if pass == "minijava" { "minijava/typecheck" } else { pass };
        let inner = std::fs::read_dir(passes.join(answer)).into_iter().flatten().flatten();
        let mut files =
            Vec::from_iter(inner.map(|it| it.path()).chain([passes.join(format!("{pass}.rs"))]));
        files.sort();
        for file in files.iter().filter(|file| file.is_file()) {
            let name = Path::new("passes").join(file.strip_prefix(&passes).unwrap_or(file));
            list += &format!("({pass:?}, {name:?}, include_str!({file:?})),");
        }
    }
    let example = "docs/examples/repeat.rs";
    let file = folder("CARGO_MANIFEST_DIR").join(example);
    list += &format!("(\"extend\", {example:?}, include_str!({file:?})),");
    std::fs::write(folder("OUT_DIR").join("reference_passes.rs"), format!("&[{list}]"))
}
