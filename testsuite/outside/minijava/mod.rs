//! MiniJava beside `javac` and `java`, which are its definition.

#[path = "../../support/minijava.rs"]
mod generator;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use passlab::languages::MiniJava;
use passlab::pipeline::{Outcome, Transcript};
use passlab::prelude::*;

use crate::support::{files_below, repository, require, run};

/// Each seed gives a well-typed program, and a changed one.
const SEEDS: u64 = 2000;

const UNASSIGNED: &str = "compiler.err.var.might.not.have.been.initialized";
/// What javac refuses, and MiniJava allows.
const ALLOWED: [&str; 3] =
    [UNASSIGNED, "compiler.err.unreachable.stmt", "compiler.err.class.public.should.be.in.file"];
/// What MiniJava refuses, and javac may allow: the rest of Java, and overloading.
const REFUSED: [&str; 6] = [
    "error[E0009]",
    "MiniJava has no",
    "the parameter of `main`, cannot be used",
    "is not an int or a boolean",
    "expected `return`",
    "the first class holds only",
];
const EXCEPTIONS: [(&str, &str); 5] = [
    ("NullPointerException", "null reference"),
    ("ArrayIndexOutOfBoundsException", "index out of bounds"),
    ("NegativeArraySizeException", "negative array size"),
    ("ArithmeticException", "division by zero"),
    ("StackOverflowError", "stack overflow"),
];

fn capture(pass: &str, text: &str) -> Transcript {
    let mut options = Options::default();
    (options.max_steps, options.max_depth) = ((pass == "run").then_some(300_000), 1000);
    Pipeline::standard()
        .capture(&[pass], &MiniJava, Source::new("Program.java", text), "", options)
        .unwrap()
}

#[test]
fn random_programs_mean_what_java_says() {
    let programs = Vec::from_iter((0..SEEDS).flat_map(generator::programs));
    let tally = compare(&programs);
    println!("{tally:?}");
    for (verdict, least) in [("ran", 1500), ("threw", 150), ("rejected", 700)] {
        assert!(tally[verdict] >= least, "{tally:?}");
    }
}

#[test]
fn the_golden_programs_mean_what_java_says() {
    let files = files_below(&repository("testsuite/programs/minijava")).into_iter();
    let files = files.filter(|it| it.extension().is_some_and(|it| it == "java" || it == "mj"));
    let tally = compare(&Vec::from_iter(files.map(|it| fs::read_to_string(it).unwrap())));
    assert!(tally["ran"] >= 10 && tally["rejected"] >= 30, "{tally:?}");
}

/// Holds passlab to Java on each program, and counts how they came out.
fn compare(programs: &[String]) -> BTreeMap<&'static str, usize> {
    let (top, build) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let transcripts = Vec::from_iter(programs.iter().map(|text| capture("run", text)));
    for (number, (text, ran)) in programs.iter().zip(&transcripts).enumerate() {
        let folder = top.path().join(number.to_string());
        fs::create_dir(&folder).unwrap();
        fs::write(folder.join("Program.java"), text).unwrap();
        if let (Ok(tree), true) = (MiniJava.parse(&Source::new("", text)), ends(ran)) {
            fs::write(folder.join("main"), tree.root().child(0).unwrap().name().unwrap()).unwrap();
        }
    }
    let mut javac = Command::new(require("javac", "default-jdk-headless"));
    javac
        .args(["-Xlint:all", "-Werror", "-d"])
        .arg(build.path())
        .arg(repository("testsuite/outside/minijava/Oracle.java"));
    let mut java = Command::new(require("java", "default-jdk-headless"));
    java.args(["-Dfile.encoding=UTF-8", "-cp"]).arg(build.path()).arg("Oracle").arg(top.path());
    for ran in [&mut javac, &mut java].map(|it| run(it, "")) {
        assert_eq!(ran.code, Some(0), "{}", ran.stderr);
    }
    let mut tally = BTreeMap::new();
    for (number, (text, ran)) in programs.iter().zip(&transcripts).enumerate() {
        let verdict = judge(&top.path().join(number.to_string()), text, ran);
        *tally
            .entry(verdict.unwrap_or_else(|why| panic!("{why}\n{text}\n{}", ran.messages)))
            .or_default() += 1;
    }
    tally
}

/// A program that meets one of passlab's limits is not run in Java.
fn ends(ran: &Transcript) -> bool {
    ran.outcome != Outcome::Rejected && !ran.messages.contains("E0309")
}

fn judge(folder: &Path, text: &str, ran: &Transcript) -> Result<&'static str, String> {
    let read = |name| fs::read_to_string(folder.join(name)).unwrap();
    let (errors, says) = (read("errors"), |words: &str| ran.messages.contains(words));
    let javac_accepts = errors.lines().all(|it| ALLOWED.contains(&it));
    match (ran.outcome == Outcome::Rejected, javac_accepts) {
        (true, false) => return Ok("rejected"),
        (true, true) if REFUSED.into_iter().any(says) => return Ok("not MiniJava"),
        (false, true) => {}
        _ => return Err(format!("javac says: {errors:?}")),
    }
    if errors.contains(UNASSIGNED) != says("W0602") && !errors.contains("unreachable") {
        return Err(format!("on definite assignment, javac says: {errors:?}"));
    } else if !ends(ran) {
        return Ok("met a limit");
    } else if capture("vm", text) != *ran {
        return Err("the VM differs from the interpreter".to_owned());
    } else if !errors.is_empty() {
        return Ok("allowed");
    }
    let (output, thrown) = (read("output"), read("thrown"));
    let ours = EXCEPTIONS.iter().find(|(_, words)| says(words)).map_or("", |it| it.0);
    match (&*ran.output, ours) == (&*output, &*thrown) {
        true => Ok(if thrown.is_empty() { "ran" } else { "threw" }),
        false => Err(format!(
            "java prints {output:?} and throws {thrown:?}; passlab prints {:?}",
            ran.output
        )),
    }
}
