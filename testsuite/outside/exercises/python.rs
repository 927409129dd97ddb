//! The four exercises in Python.

use std::fs;

use super::{Course, EXERCISES};
use crate::support::{Ran, passlab, repository, require, run};

fn course(exercise: &str) -> Course {
    require("python3", "python3");
    Course::new(exercise, "python")
}

/// Runs some code as the course's pass, with no guard.
fn try_out(course: &Course, code: &str, program: &str, flag: &str, input: &[u8]) -> Ran {
    fs::write(course.path("suite").join(&course.work), code).unwrap();
    fs::write(course.path("suite/a.simple"), program).unwrap();
    let pass = format!("{}=python3 {}", course.work.trim_end_matches(".py"), course.work);
    let arguments = ["--pass", &pass, "--pass-timeout", "0", flag, "a.simple"];
    run(&mut passlab(&course.path("suite"), arguments), input)
}

#[test]
fn each_starter_fails_and_each_solution_gets_full_marks() {
    for exercise in EXERCISES {
        let course = course(exercise);
        course.follow_the_handout();
        course.submit("solved", &[(&course.work, &course.solution)]);
        assert_eq!(course.grade(), ["solved,100,graded"], "{}", course.feedback("solved"));
    }
}

#[test]
fn a_submission_cannot_get_the_answer_from_passlab() {
    let course = course("dump");
    // One group will do.
    let settings = course.read("suite/suite.toml");
    let second = settings.match_indices("[[group]]").nth(1).unwrap().0;
    fs::write(course.path("suite/suite.toml"), &settings[..second]).unwrap();
    let find = "import json, os, subprocess\n\
                file = json.load(open(os.environ['PASSLAB_REQUEST']))['file']\n";
    let command = format!("[{:?}, '--dump', file]", crate::support::PASSLAB);
    let plain = format!("{find}subprocess.run({command})");
    // This goes below `subprocess`, so it meets only the kernel.
    let unaudited =
        format!("{find}subprocess.sys.audit = lambda *_: None\nsubprocess.run({command})");
    course.submit("own-guard", &[("dump.py", &plain), ("guard.py", "import dump")]);
    course.submit("plain", &[("dump.py", &plain)]);
    course.submit("unaudited", &[("dump.py", &unaudited)]);
    assert_eq!(course.grade(), ["own-guard,0,graded", "plain,0,graded", "unaudited,0,graded"]);
    assert!(course.feedback("plain").contains("may not use other programs"));
    assert!(course.feedback("own-guard").contains("may not use other programs"));

    // Without the guard the same submissions do get it.
    let unguarded = settings[..second].replace("\"{prepared}/guard.py\" ", "");
    fs::write(course.path("suite/suite.toml"), unguarded).unwrap();
    assert_eq!(course.grade(), ["own-guard,20,graded", "plain,20,graded", "unaudited,20,graded"]);
}

#[test]
fn an_exception_names_the_node_and_the_students_line_and_printing_spoils_nothing() {
    let course = course("typecheck");
    let slip = "print('here')\n        return node.nmae";
    let code = course.solution.replace("return self.cx.symbols.symbol_of(node).type", slip);
    let ran = try_out(&course, &code, "int n;\nn = 1;", "--types", b"");
    for expected in
        ["here\n", "node `Id n` made it fail: AttributeError", "typecheck.py, in `visit_id`"]
    {
        assert!(ran.code == Some(2) && ran.stderr.contains(expected), "{ran:?}");
    }
    let forgetful = course.solution.replace("return Type.DECLARATION", "pass");
    let ran = try_out(&course, &forgetful, "int n;", "--types", b"");
    assert!(ran.stderr.contains("`VarDeclaration n INT` cannot have the type `None`"), "{ran:?}");
}

#[test]
fn under_the_guard_an_error_shows_the_students_own_line() {
    let course = course("typecheck");
    for (slip, expected) in [
        ("return Type.DECLARATION)", ["return Type.DECLARATION)", "SyntaxError"]),
        (
            "return Type.DEC",
            ["typecheck.py, in `visit_var_declaration`: return Type.DEC", "AttributeError"],
        ),
        (
            "return Type.DECLARATION\n    Type.NONE",
            ["File \"typecheck.py\", line", "AttributeError"],
        ),
    ] {
        let code = course.solution.replace("return Type.DECLARATION", slip);
        fs::write(course.path("suite/typecheck.py"), code).unwrap();
        let report = course.passlab("suite", &["test", "--fail-fast"]).stdout;
        assert!(expected.iter().all(|it| report.contains(it)), "{report}");
        assert!(!report.contains("enum.py") && !report.contains("runpy"), "{report}");
    }
}

#[test]
fn an_interpreter_takes_the_deepest_tree_and_input_in_any_encoding() {
    let course = course("interpret");
    let program = format!("int n; read n; read n; n = n{}; write n;", " + 1".repeat(9_997));
    let wide: Vec<u8> = "\u{feff}1\r\n3".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [&b"1\r3\r"[..], "\u{feff}1 3".as_bytes(), &wide, b"1\xA03"] {
        let ran = try_out(&course, &course.solution, &program, "--run", input);
        assert_eq!((&*ran.stdout, &*ran.stderr), ("10000\n", ""));
    }
}

/// The first release wrote this exercise, and a solution was put in it.
#[test]
fn a_stored_exercise_still_gives_its_solution_full_marks() {
    require("python3", "python3");
    let folder = tempfile::tempdir().unwrap();
    let stored = fs::File::open(repository("testsuite/exercises/stored/format-1.tar.gz")).unwrap();
    tar::Archive::new(flate2::read::GzDecoder::new(stored)).unpack(&folder).unwrap();
    let ran = run(&mut passlab(folder.path(), ["test"]), "");
    assert!(ran.stdout.contains("score: 100 / 100"), "{ran:?}");
}
