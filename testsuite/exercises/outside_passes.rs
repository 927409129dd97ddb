//! `--pass`: talking to a command, and what happens when it misbehaves.

use std::io::Read;
use std::process::Stdio;

use crate::support::{Ran, passlab, run};
use crate::{folder_with, passlab_in};

const PROGRAM: &str = "int n;\nread n;\nwrite n;\n";

/// Runs `script` as the pass `name`.
fn with_script(name: &str, script: &str, flags: &[&str], input: &str) -> Ran {
    let folder = folder_with(&[("a.simple", PROGRAM), ("pass.sh", script)]);
    let pass = format!("{name}=sh pass.sh");
    let arguments = [flags, &["--pass", &pass, "a.simple"]].concat();
    run(&mut passlab(folder.path(), arguments), input)
}

#[test]
fn a_dump_gets_the_request_on_its_input_and_prints_the_listing() {
    let script =
        "cmp - \"$PASSLAB_REQUEST\" && grep -o '\"kind\":\"[A-Za-z]*' \"$PASSLAB_REQUEST\"";
    let ran = with_script("dump", &format!("{script} | cut -c9-"), &["--dump", "--run"], "5");
    assert_eq!(ran.stdout, "CompilationUnit\nVarDeclaration\nReadStatement\nWriteStatement\n5\n");
}

#[test]
fn an_interpreter_keeps_the_standard_input_and_prints_in_turn() {
    let ran = with_script("run", "echo note >&2; cat", &["--symbols", "--run"], "41 42\n");
    assert_eq!(ran.stdout, "n: int = 0 (level 0)\n41 42\n");
    assert_eq!((ran.code, &*ran.stderr), (Some(0), "note\n"));
}

#[test]
fn an_interpreter_reports_a_run_time_error_in_its_reply() {
    let error = r#"{"severity": "error", "code": "E0303", "message": "end of input", "node": 2}"#;
    let script =
        format!(r#"echo 1; echo '{{"format": 1, "diagnostics": [{error}]}}' > "$PASSLAB_REPLY""#);
    let ran = with_script("interpret", &script, &["--message-format", "short"], "");
    assert_eq!((ran.code, &*ran.stdout), (Some(3), "1\n"));
    assert_eq!(ran.stderr, "a.simple:2:1: error[E0303]: end of input\n");
}

#[test]
fn a_command_that_breaks_down_is_named_and_rejects_nothing() {
    let open = r#"printf '{"format": 1, "nodes": '; yes '[' | head -n 1000000"#;
    for (name, script, expected) in [
        ("typecheck", "exit 1", "it exited with code 1"),
        ("interpret", "exit 3", "it exited with code 3"),
        ("identify", "kill -9 $$", "it was ended by signal 9 (SIGKILL)"),
        ("identify", "true", "it gave no reply"),
        ("identify", "echo hello", "its reply is no JSON object, but starts `hello`"),
        ("identify", open, "its reply is not JSON: EOF while parsing a list"),
        ("typecheck", "yes", "it wrote more than the limit of 16 MiB"),
        ("dump", "echo '{' > \"$PASSLAB_REPLY\"", "its reply is not JSON"),
        ("dump", "head -c 20000000 /dev/zero > \"$PASSLAB_REPLY\"", "it wrote more than the limit"),
    ] {
        let ran = with_script(name, script, &["--dump", "--typecheck", "--run"], "1");
        let expected = format!("error[E0401]: the pass `{name}` is faulty: {expected}");
        assert!(ran.code == Some(2) && ran.stderr.starts_with(&expected), "{script}: {ran:?}");
    }
}

#[test]
fn a_command_that_hangs_is_stopped() {
    for (name, script) in [
        ("typecheck", "sleep 60; true"),
        ("identify", "exec >&- 2>&-; sleep 60; true"),
        ("interpret", "while :; do echo again >&2; done"),
    ] {
        let ran = with_script(name, script, &["--pass-timeout", "1"], "");
        let expected = format!("`{name}` is faulty: it was still running at the limit of 1 s");
        assert!(ran.code == Some(2) && ran.stderr.contains(&expected), "{script}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn what_a_stopped_command_has_started_is_stopped_too() {
    let ran =
        with_script("dump", "sleep 60 & echo $!; wait", &["--dump", "--pass-timeout", "2"], "");
    let status = format!("/proc/{}/stat", ran.stdout.trim().parse::<u32>().unwrap());
    let has_ended = |_| {
        std::thread::sleep(std::time::Duration::from_millis(20));
        std::fs::read_to_string(&status).map_or(true, |it| it.contains(") Z "))
    };
    assert!((0..500).any(has_ended));
}

#[test]
fn a_reader_that_has_seen_enough_ends_an_endless_interpreter() {
    let folder = folder_with(&[("a.simple", PROGRAM)]);
    let mut command = passlab(folder.path(), ["--pass", "interpret=yes", "a.simple"]);
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 4]).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn a_mistaken_option_is_explained() {
    let folder = folder_with(&[("a.simple", "skip;")]);
    for (value, code, expected) in [
        ("typecheck", 2, "write the pass and then its command"),
        ("typechek=true", 2, "did you mean `typecheck`?"),
        ("tokens=true", 2, "only for dump, identify, typecheck, interpret"),
        ("dump=", 2, "names no program"),
        ("dump=sh -c 'true", 2, "never closed"),
        ("identify=./absent", 2, "cannot start `./absent`: No such file"),
        ("dump=true", 0, "the command for `dump` is not run, unless you add --dump"),
    ] {
        let ran = passlab_in(&folder, &["--pass", value, "a.simple"]);
        assert!(ran.code == Some(code) && ran.stderr.contains(expected), "{value}: {ran:?}");
    }
}
