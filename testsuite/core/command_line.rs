//! The flags and the exit codes, through the real binary.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use tempfile::tempdir;

use crate::support::{Ran, passlab, run};

/// Runs passlab with some flags on a program in a scratch folder.
pub fn on(name: &str, program: impl AsRef<[u8]>, flags: &str, input: impl AsRef<[u8]>) -> Ran {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join(name), program).unwrap();
    run(passlab(folder.path(), flags.split_whitespace()).arg(name), input)
}

fn alone(arguments: &str, input: &str) -> Ran {
    run(&mut passlab(&std::env::temp_dir(), arguments.split_whitespace()), input)
}

const ILL_TYPED: &str = "int n; write n; if (false) { n = true; }";

#[test]
fn exit_codes_and_what_stops_a_run() {
    for (program, flags, code, output) in [
        (ILL_TYPED, "", 1, ""),
        (ILL_TYPED, "--run", 0, "0\n"),
        (ILL_TYPED, "--keep-going", 1, "0\n"),
        ("int n; write n; n = true;", "--keep-going", 3, "0\n"),
        ("write n", "--keep-going --dump --run", 1, ""),
        ("write n;", "", 0, "0\n"),
        ("write n;", "--deny-warnings", 1, ""),
        ("write n;", "--run --run --dump", 0, "CompilationUnit\n WriteStatement n\n0\n"),
        ("write n;", "--classic", 0, "TPL Identification: n not declared.\n0\n"),
        ("; ;", "--tokens", 0, "1:1 symbol ;\n1:3 symbol ;\n"),
        ("; $", "--tokens", 1, "1:1 symbol ;\n"),
        ("while (true) { skip; }", "--max-steps 50", 3, ""),
        ("skip;", "--max-steps many", 2, ""),
        ("skip;", "--no-such-flag", 2, ""),
    ] {
        let ran = on("a.simple", program, flags, "");
        assert_eq!(
            (ran.code, &*ran.stdout),
            (Some(code), output),
            "{flags} on {program}\n{}",
            ran.stderr
        );
    }
}

#[test]
fn a_dynamic_language_warns_only_when_asked() {
    let program = "if false do println(nope - 1); end";
    for (flags, warns) in [
        ("", false),
        ("--run --deny-warnings", false),
        ("--dump --trace", false),
        ("--identify", true),
        ("--types", true),
    ] {
        let ran = on("a.tl", program, flags, "");
        assert_eq!((ran.code, ran.stderr.contains("warning[")), (Some(0), warns), "{flags}");
    }
}

#[test]
fn a_run_time_warning_comes_each_time_and_can_be_denied() {
    let program = "f(0) = 0\nf(n) = ghost + f(n - 1)\nf(150)";
    assert_eq!(
        on("a.expr", program, "", "").stderr.matches("undefined variable ghost").count(),
        150
    );
    assert_eq!(on("a.expr", program, "--deny-warnings", "").code, Some(3));
}

#[test]
fn the_language_comes_from_the_extension_or_the_flag() {
    assert_eq!(on("A.SIMPLE", "int n; write n;", "", "").stdout, "0\n");
    assert_eq!(on("a.simple", "println(1)", "--lang calc", "").stdout, "1\n");
    assert_eq!(alone("--lang Stoffle -", "println(1)").stdout, "1.0\n");
    let ran = alone("-", "skip;");
    assert_eq!((ran.code, ran.stderr.contains("--lang")), (Some(2), true));
}

#[test]
fn colour_is_used_only_when_asked_for_or_at_a_terminal() {
    for (flags, coloured) in [("", false), ("--color always", true), ("--color never", false)] {
        assert_eq!(
            on("a.simple", ILL_TYPED, flags, "").stderr.contains('\x1b'),
            coloured,
            "{flags}"
        );
    }
}

#[test]
fn a_file_is_read_only_when_allowed() {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("note"), "héllo").unwrap();
    std::fs::write(folder.path().join("a.tl"), "print(input('note')); print(input('absent'));")
        .unwrap();
    let ran = run(&mut passlab(folder.path(), ["--allow-read", "a.tl"]), "");
    assert_eq!((ran.code, &*ran.stdout), (Some(3), "héllo"));
    assert!(ran.stderr.contains("cannot read absent"), "{}", ran.stderr);
}

#[test]
fn output_is_flushed_before_waiting_for_input() {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("a.simple"), "int n; write n; read n; write n;").unwrap();
    let mut command = passlab(folder.path(), ["a.simple"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "0");
    child.stdin.as_mut().unwrap().write_all(b"7\r").unwrap();
    assert_eq!(lines.next().unwrap().unwrap(), "7");
    assert!(child.wait().unwrap().success());
}

#[test]
fn output_and_messages_keep_their_order() {
    let folder = tempdir().unwrap();
    let (program, log) = (folder.path().join("a.expr"), folder.path().join("log"));
    std::fs::write(&program, "1\nx\n1 / 0").unwrap();
    let file = std::fs::File::create(&log).unwrap();
    let mut command = passlab(folder.path(), ["--message-format", "short", "a.expr"]);
    command.stdout(file.try_clone().unwrap()).stderr(file).status().unwrap();
    insta::assert_snapshot!(std::fs::read_to_string(log).unwrap(), @r"
    1 (about 1*10^0)
    a.expr:2:1: warning[W0310]: undefined variable x
    0 (about 0*10^0)
    a.expr:3:3: error[E0301]: division by zero
    ");
}

#[test]
fn help_opens_with_examples() {
    let help = alone("--help", "").stdout;
    assert!(help.starts_with("Examples:"));
    insta::assert_snapshot!(help);
}

/// A flag that a release has offered must stay in these snapshots.
#[test]
fn each_subcommand_has_its_help() {
    let help = alone("--help", "").stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.take_while(|line| !line.is_empty()).filter(|it| !it.starts_with("   "));
    let names = names.filter_map(|line| line.split_whitespace().next()).filter(|it| *it != "help");
    let helps = names.map(|name| alone(&format!("{name} --help"), "").stdout);
    insta::assert_snapshot!(Vec::from_iter(helps).join("\n=====\n\n"));
}

#[test]
fn an_unknown_code_is_wrong_usage() {
    assert!(alone("--explain e0203", "").stdout.starts_with("E0203"));
    assert_eq!(alone("--explain E9999", "").code, Some(2));
}
