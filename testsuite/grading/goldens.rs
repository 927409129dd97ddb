//! `passlab test`: finding cases, running the command, and the verdicts.

use std::process::Stdio;

use crate::assert_has;
use crate::scratch::Scratch;

/// Each program is a shell script, and this runs it.
const SH: &str = "--with 'sh {file} {flags}'";

#[test]
fn cases_are_found_by_name_in_sub_folders_too() {
    let scratch = Scratch::with(&[
        ("a.sh", "echo $@"),
        ("a.out", "--run"),
        ("a.dump.typecheck.out", "--dump --typecheck"),
        ("deep/er/v1.2.sh", "cat; echo bad news >&2; exit 3"),
        ("deep/er/v1.2.in", "5"),
        ("deep/er/v1.2.out", "5"),
        ("deep/er/v1.2.fail", "3\nbad\nnews\n"),
        ("deep/er/v1.2.types.fail", "3"),
        ("no-golden.sh", "exit 1"),
        (".git/stray.out", ""),
        ("a.sh~", ""),
        ("a.md", ""),
    ]);
    scratch.write("deep/a.out", b"\x7FELF");
    let names = ["a.dump.typecheck", "a", "deep/er/v1.2", "deep/er/v1.2.types"];
    assert_eq!(scratch.tested(SH), names.map(|name| format!("{name} passed")));
    assert_eq!(scratch.ok(&format!("test {SH}")), "4 passed, 0 failed\n");
    for (part, passed) in [
        ("deep", 2),
        ("a.sh", 2),
        ("a.out", 1),
        ("a.sh deep/er", 4),
        ("--filter v1.2.ty", 1),
        ("--stage run", 2),
        ("--stage types --stage dump.typecheck", 2),
    ] {
        let expected = format!("{passed} passed, 0 failed\n");
        assert_eq!(scratch.ok(&format!("test {part} {SH}")), expected, "{part}");
    }
}

#[test]
fn failures_show_a_diff_standard_error_and_the_command_that_repeats_them() {
    let scratch = Scratch::with(&[
        ("crash.sh", "kill -SEGV $$"),
        ("crash.fail", "1"),
        ("exit.sh", "echo 'no rule for While' >&2; exit 1"),
        ("exit.out", "1\n2\n"),
        ("it's long.sh", "seq 1 500 | sed 's/^250$/x/; /^300$/d'"),
        ("it's long.in", ""),
        ("message.sh", "echo other >&2; exit 1"),
        ("message.fail", "1\ndivision by zero"),
        ("unseen.sh", r"printf '\ta\033[0m\000\377\302\240b\n'"),
        ("unseen.out", "a b\n"),
    ]);
    scratch.write("it's long.out", (1..=500).map(|n| format!("{n}\n")).collect::<String>());
    let ran = scratch.passlab(&format!("test {SH}"));
    assert_eq!(ran.code, Some(1));
    insta::assert_snapshot!(ran.stdout);
    assert_has!(scratch.passlab(&format!("test {SH} --color always")).stdout, "\x1B[31m- ");
}

#[test]
fn blanks_are_filled_in_without_a_shell() {
    let scratch = Scratch::with(&[("-a $(b) {stage}.x", ""), ("-a $(b) {stage}.dump.run.out", "")]);
    let printed = |command: &str| {
        scratch.ok(&format!("test --bless --with \"printf [%s] {command}\""));
        scratch.read("-a $(b) {stage}.dump.run.out")
    };
    assert_eq!(printed(""), "[--dump][--run][-a $(b) {stage}.x]");
    assert_eq!(
        printed("n={name} {stage} '{flags}!' {x}"),
        "[n=-a $(b) {stage}][dump.run][--dump --run!][{x}]"
    );
    let passlab = std::fs::canonicalize(crate::support::PASSLAB).unwrap();
    assert!(printed("{passlab}").starts_with(&format!("[{}][--dump]", passlab.display())));
}

#[test]
fn output_keeps_its_order_whatever_finishes_first() {
    let scratch = Scratch::new();
    for number in 0..8 {
        scratch.write(&format!("{number}.sh"), format!("sleep 0.0{}; echo no", 8 - number));
        scratch.write(&format!("{number}.out"), "yes");
    }
    assert_eq!(
        scratch.passlab(&format!("test {SH} -j 8")),
        scratch.passlab(&format!("test {SH} -j 1"))
    );
}

#[test]
fn a_suite_that_makes_no_sense_is_refused() {
    let refusal =
        |files: &[(&str, &str)], flags| Scratch::with(files).refused(&format!("test {flags}"));
    let case = [("a.sh", ""), ("a.out", "")];
    assert_has!(refusal(&[("a.sh", "")], ""), "found no case in .");
    assert_has!(refusal(&case, "--filter zzz"), "found no case with `zzz`");
    assert_has!(refusal(&case, "nowhere"), "cannot read nowhere");
    assert_has!(
        refusal(&[case[0], case[1], ("b.dump.out", "")], ""),
        "b.dump.out is a golden without"
    );
    assert_has!(
        refusal(&[case[0], case[1], ("a.py", "")], ""),
        "a.out could belong to a.py or a.sh"
    );
    assert_has!(refusal(&[case[0], case[1], ("a.run.out", "")], ""), "goldens of the same case");
    for line in ["", "oops", "256", "-1"] {
        assert_has!(refusal(&[case[0], ("a.fail", line)], ""), "a.fail:1: the first line must be");
    }
    assert_has!(refusal(&case, "--with \"sh '\""), "never closed");
    assert_has!(refusal(&case, "--with ''"), "names no program");
    assert_has!(refusal(&case, "--with 'sh {flie}'"), "did you mean `{file}`?");
    assert_has!(refusal(&case, "--with 'cat {file} | sort'"), "no shell runs the command");
}

#[test]
fn a_command_that_is_not_installed_is_the_graders_error_and_is_told_once() {
    let scratch = Scratch::with(&[("a.x", ""), ("a.fail", "127"), ("b.x", ""), ("b.out", "")]);
    for command in ["no-such-compiler", "./no-such-compiler"] {
        let ran = scratch.passlab(&format!("test --with {command}"));
        assert_eq!(ran.code, Some(2));
        assert_eq!(ran.stdout.matches("grader-error").count(), 1, "{}", ran.stdout);
        assert_has!(ran.stdout, "no-such-compiler");
    }
}

#[test]
fn a_closed_output_pipe_is_no_fault() {
    let scratch = Scratch::with(&[("a.sh", "sleep 0.2"), ("a.out", "x")]);
    let mut command = scratch.command(&format!("test {SH}"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn blessing_goes_on_when_nobody_reads_the_list() {
    let scratch = Scratch::new();
    (0..9).for_each(|number| scratch.write(&format!("{number}.sh"), "sleep 0.02"));
    scratch.shell(&format!("$PASSLAB test --bless -j 1 {SH} | true"));
    assert_eq!(scratch.names("").len(), 18);
}
