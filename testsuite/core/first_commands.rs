//! What a newcomer types in the first hour. It works, or it names the right command.

use std::fs;

use crate::support::{Ran, passlab, run};

fn typing(line: &str, input: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("x.simple", "int n; read n; write n;"),
        ("bad.simple", "int n; n = true;"),
        ("fails.tl", "println(1); assert(false);"),
        ("in.txt", "7 8"),
        (
            "types.json",
            r#"{"format": 1, "types": [{"node": 0, "type": "stm"}, {"node": 1, "type": "dec"}, {"node": 2, "type": "int"}, {"node": 3, "type": "stm"}]}"#,
        ),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    run(&mut passlab(folder.path(), line.split(' ').map(|it| it.replace('+', " "))), input)
}

#[test]
fn a_word_that_is_no_file_gets_the_right_command() {
    for (line, advice) in [
        ("run x.simple", "`passlab --run x.simple`"),
        ("x.simple dump", "`passlab --dump x.simple`"),
        ("explain E0204", "`passlab --explain E0204`"),
        ("x.simple 5 1.5", "`echo 5 1.5 | passlab x.simple`"),
        ("tset", "`passlab test`"),
        ("x.simple explore", "`passlab explore x.simple`"),
        ("absent", "cannot read absent"),
        ("--wasm a.wasm x.simple bad.simple", "takes one program"),
        ("--input absent x.simple", "cannot read absent"),
    ] {
        let ran = typing(line, "1");
        assert!(
            ran.code == Some(2) && ran.stdout.is_empty() && ran.stderr.contains(advice),
            "{line}: {ran:?}"
        );
    }
}

#[test]
fn several_programs_each_run_and_the_worst_exit_code_counts() {
    for (line, code, output) in [
        ("x.simple x.simple", 0, "1\n2\n"),
        ("bad.simple x.simple", 1, "1\n"),
        ("absent.simple x.simple bad.simple", 2, "1\n"),
        ("fails.tl bad.simple x.simple", 3, "1.0\n1\n"),
        ("--interpret x.simple", 0, "1\n"),
        ("--input in.txt x.simple x.simple", 0, "7\n7\n"),
        ("--input - --vm x.simple", 0, "1\n"),
    ] {
        let ran = typing(line, "1 2");
        assert_eq!((ran.code, &*ran.stdout), (Some(code), output), "{line}: {}", ran.stderr);
    }
}

#[test]
#[cfg(unix)]
fn an_outside_interpreter_reads_the_input_file() {
    assert_eq!(typing("--input in.txt --pass run=cat x.simple", "1").stdout, "7 8");
}

#[test]
#[cfg(unix)]
fn the_explorer_shows_a_pass_beside_the_reference() {
    let ran = typing("explore x.simple --out - --pass typecheck=cat+types.json", "");
    assert!(
        ran.stderr.contains("differs at 1 node")
            && ran.stdout.contains(r#""rows":[[2,"int","stm"],"#),
        "{}",
        ran.stderr
    );
    let ran = typing("explore x.simple --out - --pass identify=false", "");
    assert!(ran.code == Some(0) && ran.stdout.contains("it exited with code 1"), "{}", ran.stderr);
    assert!(
        typing("explore x.simple --out - --pass dump=true", "")
            .stderr
            .contains("only identify and typecheck")
    );
}
