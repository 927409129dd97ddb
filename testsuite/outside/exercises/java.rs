//! The six exercises in Java.

use std::fs;
use std::process::Command;

use super::Course;
use crate::support::{files_below, repository, require, run};

fn course(exercise: &str) -> Course {
    require("jjtree", "javacc");
    require("javac", "default-jdk-headless");
    Course::new(exercise, "java")
}

/// A file of the starter, with some text put in before an anchor.
fn insert(course: &Course, file: &str, additions: &[(&str, &str)]) -> String {
    additions.iter().fold(course.read(&format!("suite/{file}")), |text, (anchor, addition)| {
        assert!(text.contains(anchor), "{anchor}");
        text.replacen(anchor, &format!("{addition}{anchor}"), 1)
    })
}

/// The solution gets full marks in confinement, and javac has no complaint of the code in `src`.
fn solve(course: &Course, changes: &[(&str, &str)]) {
    course.follow_the_handout();
    course.submit("solved", changes);
    assert_eq!(course.grade(), ["solved,100,graded"], "{}", course.feedback("solved"));

    let mut javac = Command::new("javac");
    javac.args(["-Xlint:all", "-Werror", "-cp", "build/classes", "-d", "build/classes"]);
    let sources = files_below(&course.path("suite/src"));
    javac.args(sources.iter().filter(|it| it.extension().unwrap() == "java"));
    let ran = run(javac.current_dir(course.path("suite")), "");
    assert_eq!(ran.code, Some(0), "{ran:?}");
}

#[test]
fn each_starter_fails_and_each_solution_gets_full_marks() {
    for exercise in super::EXERCISES.into_iter().chain(["minijava"]) {
        let course = course(exercise);
        solve(&course, &[(&course.work, &course.solution)]);
    }
}

#[test]
fn the_language_can_be_extended_as_the_handout_says() {
    let course = course("extend");
    let rule = r#"void RepeatStatement() : {} { <REPEAT> StatementBlock() <UNTIL> "(" Expression() ")" ";" }
        "#;
    let grammar = [
        ("< NUMBER", r#"< REPEAT : "repeat" > | < UNTIL : "until" > | "#),
        ("SkipStatement()\n", "RepeatStatement() | "),
        ("void StatementBlock", rule),
        (r#""/" Operand()"#, r#""%" Operand() #Mod(2) | "#),
    ];
    let types = r#"
        public Type visit(ASTMod node, Object data) { return operator(node, Type.INT, Type.INT); }
        public Type visit(ASTRepeatStatement node, Object data) {
            node.children().forEach(this::check);
            requireBool("until", node.child(1));
            return Type.STATEMENT;
        }"#;
    let meanings = r#"
        public Object visit(ASTMod node, Object data) {
            int left = intOf(node.child(0)), right = intOf(node.child(1));
            if (right == 0) throw new RunError("E0301", node, "division by zero");
            return push(left % right);
        }
        public Object visit(ASTRepeatStatement node, Object data) {
            do execute(node.child(0)); while (!boolOf(node.child(1)));
            return null;
        }"#;
    let changes = [
        ("src/Parser.jjt", &grammar[..]),
        ("src/Typecheck.java", &[("// Statements.", types)]),
        ("src/Interpret.java", &[("// Statements.", meanings)]),
    ];
    let changes = changes.map(|(file, additions)| (file, insert(&course, file, additions)));
    solve(&course, &changes.each_ref().map(|(file, text)| (*file, text.as_str())));

    // The compiler that is handed out is right about SIMPLE, at each of the suite's stages.
    let ran = course.passlab("suite", &["hunt", "--count", "12", "--time-limit", "60s"]);
    assert!(ran.code == Some(0) && ran.stdout.matches("no difference").count() == 5, "{ran:?}");
}

#[test]
fn a_prompt_and_a_wrong_exit_code_in_one_interpreter_are_both_named() {
    let course = course("interpret");
    let read = "String word = machine.readWord();";
    let prompting =
        course.solution.replace(read, &format!("System.out.print(node.name() + \"? \"); {read}"));
    fs::write(course.path("suite/src/Interpret.java"), prompting).unwrap();
    let main = course.read("suite/src/Main.java").replace("RUN_ERROR = 3", "RUN_ERROR = -1");
    fs::write(course.path("suite/src/Main.java"), main).unwrap();
    let report = course.passlab("suite", &["test"]).stdout;
    assert!(report.contains("prints a prompt") && report.contains("code is not 3"), "{report}");
}

/// The finished passes of the `extend` project answer the four exercises on SIMPLE.
pub(super) fn solution(exercise: &str, file: &str) -> String {
    let folder = match exercise {
        "minijava" => "testsuite/exercises/solutions/java/minijava",
        _ => "src/teaching/exercises/templates/java/simple",
    };
    fs::read_to_string(repository(folder).join(file)).unwrap()
}
