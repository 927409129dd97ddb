//! `suite.toml`, as `passlab test` reads it.

use crate::assert_has;
use crate::scratch::Scratch;

const WEIGHTED: &str = r#"
format = 1
title = "Coursework"
build = "echo 'cat \"$2\"' > cc.sh"
command = "sh cc.sh {flags} {file}"

[[group]]
name = "shared"
cases = "a/*.txt"
points = 10

[[group]]
name = "whole"
cases = ["a/*.txt"]
points = 5
all-or-nothing = true

[[group]]
name = "own"
cases = "b/**/*"
stage = "types"
command = "echo {stage} 1.01"
compare = "words"
tolerance = 0.1
hidden = true
"#;

fn weighted() -> Scratch {
    Scratch::with(&[
        ("suite/suite.toml", WEIGHTED),
        ("suite/a/1.txt", "1"),
        ("suite/a/1.out", "1"),
        ("suite/a/2.txt", "2"),
        ("suite/a/2.out", "2"),
        ("suite/a/3.txt", "wrong"),
        ("suite/a/3.out", "3"),
        ("suite/b/c/4.txt", ""),
        ("suite/b/c/4.in", ""),
        ("suite/b/c/4.types.out", "types 1"),
    ])
}

#[test]
fn groups_share_points_and_override_the_suite() {
    let ran = weighted().passlab("test suite");
    insta::assert_snapshot!(ran.stdout.rsplit("\n\n").next().unwrap(), @r"
    shared   6.67 / 10    2 of 3 passed
    whole       0 / 5     2 of 3 passed
    own         1 / 1     1 of 1 passed
    score: 7.67 / 16
    5 passed, 2 failed
    ");
}

#[test]
fn part_of_a_suite_uses_its_settings_and_has_no_score() {
    let scratch = weighted();
    assert_eq!(scratch.ok("test suite/a/1.txt"), "2 passed, 0 failed\n");
    assert_eq!(scratch.shell("cd suite/b/c && $PASSLAB test --no-build"), "1 passed, 0 failed\n");
    assert_eq!(scratch.report("suite --filter 4")["score"], serde_json::Value::Null);
    assert_eq!(scratch.report("")["score"], 7.67);
    scratch.write("suite/suite.toml", "command = 'cat {file}'");
    assert_eq!(scratch.ok("test suite/a/1.txt"), "1 passed, 0 failed\n");
}

#[test]
fn a_case_that_is_a_dot_in_file_is_the_standard_input() {
    let scratch =
        Scratch::with(&[("suite.toml", "command = 'cat'"), ("1.in", "5"), ("1.out", "5")]);
    assert_eq!(scratch.tested(""), ["1 passed"]);
    scratch.write("suite.toml", "command = 'cat'\n[[group]]\nname = 'g'\ncases = '*.in'");
    assert_eq!(scratch.tested(""), ["1 passed"]);
}

#[test]
fn a_failed_build_fails_every_case_and_is_shown_once() {
    let scratch = Scratch::with(&[
        ("suite.toml", "build = 'echo Main.java:3: error >&2; exit 1'\ncommand = 'true'"),
        ("a.x", ""),
        ("a.out", ""),
        ("b.x", ""),
        ("b.out", ""),
    ]);
    insta::assert_snapshot!(scratch.passlab("test").stdout, @r"
    build-failed
      the build failed: it ended with exit code 1
      Main.java:3: error

    score: 0 / 2
    0 passed, 2 failed
    ");
    assert_eq!(scratch.tested(""), ["a build-failed", "b build-failed"]);
    assert_eq!(scratch.tested("--no-build"), ["a passed", "b passed"]);
    assert_eq!(scratch.tested("--with true"), ["a passed", "b passed"]);
}

#[test]
fn prepare_runs_in_the_suites_folder_and_its_path_survives_any_quotes() {
    let scratch = Scratch::with(&[
        (
            "it's a suite/suite.toml",
            r#"prepare = "cp cc.txt {prepared}/1; cp cc.txt \"$PASSLAB_PREPARED/2\""
               build = '''cat "{prepared}/1" '{prepared}/2' > built; test -x {passlab}'''
               command = "cat built {prepared}/1""#,
        ),
        ("it's a suite/cc.txt", "x"),
        ("it's a suite/a.in", ""),
        ("it's a suite/a.out", "xxx"),
    ]);
    assert_eq!(scratch.tested(""), ["a passed"]);
    scratch.write("it's a suite/suite.toml", "prepare = 'echo offline >&2; false'");
    assert_has!(scratch.refused("test"), "`prepare` failed (exit status: 1)\noffline");
}

#[test]
fn a_hidden_case_in_a_visible_group_gets_a_warning() {
    let scratch = weighted();
    scratch.write("suite/suite.toml", WEIGHTED.replace("all-or-nothing", "hidden"));
    assert_has!(scratch.passlab("test suite").stderr, "the hidden case a/1 is in a visible group");
}

#[test]
fn mistakes_are_shown_in_place() {
    let group = "[[group]]\nname = 'g'\ncases = '*.x'\n";
    let mistakes = [
        "comand = 'x'".to_owned(),
        "colour = 'red'".to_owned(),
        "format = 2\nnew-key = 1".to_owned(),
        "compare = 'exakt'".to_owned(),
        "title = “Coursework”".to_owned(),
        "command = 'cc {flie}'".to_owned(),
        "tolerance = 0.1".to_owned(),
        "title =\u{a0}'pasted'".to_owned(),
        "[limits]\ntime = 10".to_owned(),
        "[limits]\nmemory = '1 gig'".to_owned(),
        "[limits]\nprocesses = 0".to_owned(),
        "[limits]\nbuild_time = '1m'".to_owned(),
        "[group]\nname = 'g'".to_owned(),
        "[[groups]]\nname = 'g'".to_owned(),
        "[[group]]\nname = 'g'".to_owned(),
        format!("{group}points = -1"),
        format!("{group}hidden = 'yes'"),
        format!("{group}stage = '--dump'"),
        format!("{group}stage = 'dump'"),
        format!("{group}limits = {{ build-time = '1m' }}"),
        format!("{group}{group}"),
        group.replace("*.x", "*.y"),
        group.replace("*.x", "a**"),
        r#"private = "model\*.java""#.to_owned(),
        r#"private = "model\new.java""#.to_owned(),
        format!("{group}points = 2,5"),
    ];
    let shown = mistakes.map(|text| {
        Scratch::with(&[("suite.toml", &text), ("a.x", ""), ("a.out", "")]).refused("test")
    });
    insta::assert_snapshot!(shown.concat());
}

#[test]
fn the_example_in_the_reference_is_a_suite() {
    let page =
        std::fs::read_to_string(crate::support::repository("docs/lecturers/suites.md")).unwrap();
    let example = page.split("```").find_map(|block| block.strip_prefix("toml\n")).unwrap();
    let scratch = Scratch::with(&[
        ("suite.toml", example),
        ("trees/a.simple", ""),
        ("trees/a.dump.out", "--dump"),
        ("typing/deep/b.simple", ""),
        ("typing/deep/b.types.out", ""),
    ]);
    assert_has!(scratch.passlab("test --no-build --with 'echo {flags}'").stdout, "score: 60 / 100");
}
