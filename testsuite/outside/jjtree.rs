//! SIMPLE's listings and messages, beside those of the version that is built with real JJTree.

use std::process::Command;

use crate::support::{files_below, passlab, repository, require, run};

#[test]
fn passlab_and_jjtree_agree_byte_for_byte() {
    require("jjtree", "javacc");
    let (java, build) = (require("java", "default-jdk-headless"), tempfile::tempdir().unwrap());
    let built = run(
        Command::new("sh").arg(repository("testsuite/jjtree-simple/build")).arg(build.path()),
        "",
    );
    assert_eq!(built.code, Some(0), "{}", built.stderr);

    let files = ["testsuite/programs/simple", "testsuite/core/diagnostics"]
        .map(|it| files_below(&repository(it)));
    let programs =
        files.iter().flatten().filter(|it| it.extension().is_some_and(|it| it == "simple"));
    let mut compared = 0;
    for program in programs.filter(|it| !it.ends_with("too-many-steps.simple")) {
        let input = std::fs::read(program.with_extension("in")).unwrap_or_default();
        let flags = ["--dump", "--symbols", "--types", "--run", "--classic"];
        let theirs = run(
            Command::new(&java).arg("-cp").arg(build.path()).arg("Main").args(flags).arg(program),
            &input,
        );
        let ours = run(passlab(build.path(), flags).arg(program), &input);
        assert_eq!((ours.code, ours.stdout), (theirs.code, theirs.stdout), "{}", program.display());
        compared += 1;
    }
    assert!(compared > 40, "only {compared} programs were compared");
}
