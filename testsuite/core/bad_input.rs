//! Files as people really save them, and files that are no programs at all.

use std::process::Stdio;

use tempfile::tempdir;

use crate::command_line::on;
use crate::support::{passlab, run};

/// One text as various editors would save it.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let mut all = Vec::new();
    for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
        for text in [&text, text.trim_end()] {
            let marked = format!("\u{feff}{text}");
            all.push(text.into());
            all.push(marked.encode_utf16().flat_map(u16::to_le_bytes).collect());
            all.push(marked.encode_utf16().flat_map(u16::to_be_bytes).collect());
            all.push(encoding_rs::WINDOWS_1252.encode(text).0.into_owned());
            all.push(marked.into());
        }
    }
    all
}

#[test]
fn every_encoding_and_line_end_gives_the_same_result() {
    let (program, input) =
        ("// €\nprintln('é' + input());\nprintln(size(input()));\n[1];\n", "ü€\nab\n");
    let (good, expected_error) =
        (program.replace("[1];\n", ""), on("a.tl", program, "", "").stderr);
    for (program, (good, input)) in
        savings(program).iter().zip(savings(&good).iter().zip(savings(input)))
    {
        assert_eq!(on("a.tl", good, "", input).stdout, "éü€\n2\n");
        assert_eq!(on("a.tl", program, "", "").stderr, expected_error);
    }
    for input in savings("-4\u{a0}\n TRUE\n") {
        assert_eq!(
            on("a.simple", "int n; boolean b; read n; read b; write n; write b;", "", input).stdout,
            "-4\ntrue\n"
        );
    }
}

#[test]
fn what_is_not_a_program_gets_its_cause_named() {
    let utf16: Vec<u8> = "int n;".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (name, bytes, cause) in [
        ("a.simple", &b"\x7fELF\x02\x01\n\0\0"[..], "binary file, not text: line 2"),
        ("a.simple", &utf16, "UTF-16 without a byte-order mark"),
        ("a.simple", b"\xEF\xBB\xBFskip;\n\xE9", "line 2 is not valid UTF-8"),
        ("a.simple", b"// \xC3\xA9\xC3\xA9\n\n// \xE9", "mostly UTF-8, but line 3"),
        ("a.txt", b"skip;", "--lang"),
    ] {
        let ran = on(name, bytes, "", "");
        assert_eq!(ran.code, Some(2));
        assert!(ran.stderr.contains(name) && ran.stderr.contains(cause), "{}", ran.stderr);
    }
    let folder = tempdir().unwrap();
    std::fs::create_dir(folder.path().join("folder.simple")).unwrap();
    for name in ["absent.simple", "absent", "folder.simple"] {
        let ran = run(&mut passlab(folder.path(), [name]), "");
        assert_eq!(ran.code, Some(2));
        assert!(ran.stderr.starts_with(&format!("error: cannot read {name}: ")), "{}", ran.stderr);
    }
}

#[test]
fn a_source_over_the_limit_is_refused() {
    let ran = on("a.simple", vec![b' '; (64 << 20) + 1], "", "");
    assert_eq!(ran.code, Some(1));
    assert!(ran.stderr.contains("limit of 64 MiB"), "{}", ran.stderr);
}

#[test]
fn a_closed_output_pipe_is_no_fault() {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("a.simple"), "int n; while (true) { write n; }").unwrap();
    for arguments in [&["a.simple"][..], &["--dump", "a.simple"], &["--list-passes"], &["--help"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ended = passlab(folder.path(), arguments)
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!((ended.status.code(), &*ended.stderr), (Some(0), &b""[..]), "{arguments:?}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_cannot_be_written_is_an_error() {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("a.simple"), "int n; write n;").unwrap();
    let full = std::fs::File::create("/dev/full").unwrap();
    let ended = passlab(folder.path(), ["a.simple"]).stdout(full).output().unwrap();
    assert_eq!(ended.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&ended.stderr).contains("cannot write the output"));
}
