//! `passlab hunt` with a `suite.toml`, and against a reference of the lecturer's.

use crate::scratch::Scratch;

/// An exercise whose build makes the compiler from a line of shell, in which `$PASSLAB` is passlab.
fn exercise(compiler: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("source.sh", format!("{compiler} \"$@\"")).write("cases/a.simple", "skip;");
    scratch.expect(0, "test cases --bless --stage dump --stage types");
    let group =
        |it| format!("[[group]]\nname = '{it}'\ncases = 'cases/*.simple'\nstage = '{it}'\n");
    let head = "prepare = 'cp source.sh {prepared}'\nbuild = 'cp {prepared}/source.sh built.sh'\n\
                command = 'sh built.sh {flags} {file}'\nenv = { PASSLAB = '{passlab}' }\n";
    scratch.write("suite.toml", head.to_owned() + &group("dump") + &group("types"));
    scratch
}

#[test]
fn it_builds_and_tries_each_stage_of_the_suite_and_says_which() {
    let report = exercise("\"$PASSLAB\"").expect(0, "hunt --count 3");
    let line = |it| format!("no difference: 3 programs agreed at the stage {it}, with seed 1\n");
    assert_eq!(report, line("dump") + &line("types"));
}

#[test]
fn a_faulty_typechecker_is_not_cleared_with_or_without_a_command() {
    let scratch = exercise("\"$PASSLAB\" mistake else-unchecked");
    for line in ["hunt --count 60", "hunt --count 60 --with '{passlab} mistake else-unchecked'"] {
        let report = scratch.expect(1, line);
        assert!(report.contains("found a difference at the stage types"), "{report}");
    }
}

#[test]
fn it_says_why_there_is_nothing_to_hunt() {
    let (broken, other) = (exercise(""), Scratch::new());
    broken.write("suite.toml", broken.read("suite.toml").replace("built.sh'", "'"));
    other.write("suite.toml", "command = 'true'").write("a.java", "").write("a.out", "");
    for (scratch, expected) in [
        (Scratch::new(), "no suite.toml here"),
        (broken, "until the build succeeds"),
        (other, "no command for SIMPLE programs"),
    ] {
        let ran = scratch.passlab("hunt");
        assert!(ran.code == Some(2) && ran.stderr.contains(expected), "{ran:?}");
    }
}

#[test]
fn a_reference_command_gives_the_right_answers() {
    let (scratch, digits) = (Scratch::new(), "'{passlab} mistake bools-print-as-digits'");
    scratch.expect(0, &format!("hunt --with {digits} --reference {digits} --count 20"));
    let report =
        scratch.expect(1, &format!("hunt --with {{passlab}} --reference {digits} --out a.simple"));
    assert!(!report.contains("hint:") && !report.contains("note:"), "{report}");
    assert_eq!(scratch.read("a.out"), "0\n");

    scratch.write("crash.sh", "kill -SEGV $$");
    let ran = scratch.passlab("hunt --with {passlab} --reference 'sh crash.sh'");
    assert!(ran.code == Some(2) && ran.stderr.contains("the reference gave no answer"), "{ran:?}");
}
