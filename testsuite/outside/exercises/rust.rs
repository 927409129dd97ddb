//! The six exercises in Rust. They take turns, so as to share one build of passlab's dependencies.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::sync::Mutex;

use super::{Course, EXERCISES};
use crate::support::require;

static TURN: Mutex<()> = Mutex::new(());

/// A course whose handout has been followed.
fn course(exercise: &str) -> Course {
    require("cc", "gcc");
    let shared = Path::new(env!("CARGO_TARGET_TMPDIR")).join("exercise-dependencies");
    fs::create_dir_all(&shared).unwrap();
    let course = Course::new(exercise, "rust");
    for folder in ["suite/.passlab", "marks"].map(|it| course.path(it)) {
        fs::create_dir(&folder).unwrap();
        symlink(&shared, folder.join("prepared")).unwrap();
    }
    course.follow_the_handout();
    course
}

#[test]
fn the_starters_of_extend_and_minijava_fail_and_their_solutions_get_full_marks() {
    let _turn = TURN.lock();
    for exercise in ["minijava", "extend"] {
        let course = course(exercise);
        course.submit("solved", &[(&course.work, &course.solution)]);
        assert_eq!(course.grade(), ["solved,100,graded"], "{}", course.feedback("solved"));
    }
}

#[test]
fn each_starter_fails_each_solution_gets_full_marks_and_the_reference_is_out_of_reach() {
    let _turn = TURN.lock();
    for exercise in EXERCISES {
        let course = course(exercise);
        let main = |pipeline: &str| {
            let body = format!("passlab::cli::run(passlab::pipeline::Pipeline::{pipeline})");
            format!("fn main() -> std::process::ExitCode {{ {body} }}")
        };
        let reference = format!("{}{}", exercise[..1].to_uppercase(), &exercise[1..]);
        let direct = main(&format!("standard().with(passlab::passes::{reference})"));
        course.submit("calls-it", &[("src/main.rs", &direct)]);
        course.submit("leaves-it", &[("src/main.rs", &main("standard()"))]);
        course.submit("solved", &[(&course.work, &course.solution)]);
        let expected = ["calls-it,0,build-failed", "leaves-it,0,graded", "solved,100,graded"];
        assert_eq!(course.grade(), expected, "{}", course.feedback("solved"));
        assert!(course.feedback("calls-it").contains("is private"));
        assert!(course.feedback("leaves-it").contains("is withheld"));
    }
}
