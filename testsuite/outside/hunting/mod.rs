//! Generated programs, through the JJTree version of SIMPLE.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::support::{files_below, passlab, repository, require, run};

const STAGES: [&str; 7] = [
    "dump",
    "identify.classic",
    "symbols.classic",
    "typecheck.classic",
    "types.classic",
    "run.classic",
    "typecheck.run.classic",
];

/// The options of `generate` for 1,000 programs.
const BATCHES: [&str; 4] = [
    "--seed 1 --count 500 --run-time-errors",
    "--seed 2 --count 250 --ill-typed",
    "--seed 3 --count 125 --misnamed",
    "--seed 4 --count 125 --misnamed --ill-typed",
];

fn succeed(command: &mut Command, input: &str) -> String {
    let ran = run(command, input);
    assert_eq!(ran.code, Some(0), "{command:?}\n{}{}", ran.stdout, ran.stderr);
    ran.stdout
}

/// Builds the JJTree version and its batch driver in `classes`.
fn build(folder: &Path) {
    require("jjtree", "javacc");
    let (javac, classes) = (require("javac", "default-jdk-headless"), folder.join("classes"));
    succeed(Command::new("sh").arg(repository("testsuite/jjtree-simple/build")).arg(&classes), "");
    let driver = repository("testsuite/outside/hunting/Batch.java");
    let options = ["-Xlint:all", "-Werror", "-implicit:none", "-cp", ".", "-d", "."];
    succeed(Command::new(javac).current_dir(classes).args(options).arg(driver), "");
}

#[test]
fn jjtree_agrees_on_a_thousand_programs_at_every_stage_and_is_cleared_by_a_hunt() {
    let scratch = TempDir::new().unwrap();
    let folder = scratch.path();
    build(folder);
    for batch in BATCHES {
        let mut generate = passlab(folder, ["generate", "--out", "suite"]);
        let stages = STAGES.into_iter().flat_map(|stage| ["--stage", stage]);
        succeed(generate.args(batch.split(' ')).args(stages), "");
    }
    let mut programs = files_below(&folder.join("suite"));
    programs.retain(|path| path.extension().unwrap() == "simple");
    assert_eq!(programs.len(), 1000);

    let cases = Vec::from_iter(programs.iter().flat_map(|path| STAGES.map(|stage| (path, stage))));
    let list = cases.iter().map(|(path, stage)| format!("{stage} {}\n", path.display()));
    let mut java = Command::new(require("java", "default-jdk-headless"));
    java.current_dir(folder).args(["-cp", "classes", "Batch"]);
    let transcript = succeed(&mut java, &String::from_iter(list));

    let answers = Vec::from_iter(transcript.split_terminator('\0'));
    assert_eq!(answers.len(), cases.len());
    for ((path, stage), answer) in cases.into_iter().zip(answers) {
        let golden = |ending| fs::read_to_string(path.with_extension(format!("{stage}.{ending}")));
        let exit = golden("fail").unwrap_or_else(|_| "0\n".to_owned());
        let expected = format!("{}exit {exit}", golden("out").unwrap());
        assert_eq!(answer, expected, "at {stage}:\n{}", fs::read_to_string(path).unwrap());
    }

    // A hunt has odder programs than a suite has.
    let hunt = ["hunt", "--with", "java -cp classes Main", "--count", "45", "--time-limit", "60s"];
    succeed(&mut passlab(folder, hunt), "");
}
