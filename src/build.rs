//! Lets a coursework build the crate without its answers.
//!
//! With `PASSLAB_WITHHOLD=typecheck` the standard pipeline has no reference typechecker, and the
//! module `passes` is private, so a submission that links to this build cannot call one.

use std::io::{self, Write};

fn main() -> io::Result<()> {
    let mut cargo = io::stdout();
    writeln!(cargo, "cargo::rerun-if-env-changed=PASSLAB_WITHHOLD")?;
    writeln!(cargo, "cargo::rustc-check-cfg=cfg(fuzzing, withholding)")?;
    if std::env::var_os("PASSLAB_WITHHOLD").is_some_and(|passes| !passes.is_empty()) {
        writeln!(cargo, "cargo::rustc-cfg=withholding")?;
    }
    Ok(())
}
