//! `passlab test --bless`.

use crate::assert_has;
use crate::scratch::Scratch;

const BLESS: &str = "test --bless --with 'sh {file} {flags}'";

#[test]
fn it_writes_what_changed_and_lists_it() {
    let scratch = Scratch::with(&[
        ("changed.sh", "echo new"),
        ("changed.out", "old\n"),
        ("fixed.sh", "echo fine"),
        ("fixed.fail", "1\nbroken\n"),
        ("fresh.sh", "echo so far; exit 3"),
        ("notes.txt", "no program"),
        ("reworded.sh", "echo unchecked; echo by zero >&2; exit 3"),
        ("reworded.fail", "1\ndivision\nby zero\n"),
        ("same.sh", "echo same"),
        ("same.out", "same  \r\n"),
    ]);
    insta::assert_snapshot!(scratch.ok(BLESS), @r"
    updated changed.out
    created fixed.out
    removed fixed.fail
    created fresh.out
    created fresh.fail
      the command failed with exit code 3, which now counts as right
        so far
    updated reworded.fail
      the command failed with exit code 3, which now counts as right
        by zero
    4 changed, 1 unchanged, 0 not recorded
    ");
    assert_eq!(scratch.read("changed.out"), "new\n");
    assert_eq!(scratch.read("fresh.fail"), "3\n");
    assert_eq!(scratch.read("reworded.fail"), "3\nby zero\n");
    assert_eq!(scratch.read("same.out"), "same  \r\n");
    assert_eq!(scratch.ok(BLESS), "0 changed, 5 unchanged, 0 not recorded\n");
    assert_eq!(scratch.ok(&BLESS.replace("--bless", "")), "5 passed, 0 failed\n");
}

#[test]
fn a_stage_is_added_to_every_program_and_no_other_is_touched() {
    let scratch =
        Scratch::with(&[("a.sh", "echo $1"), ("a.out", "stale"), ("sub/b.sh", "echo $1")]);
    scratch.ok(&format!("{BLESS} --stage types"));
    assert_eq!(scratch.names(""), ["a.out", "a.sh", "a.types.out", "sub/b.sh", "sub/b.types.out"]);
    assert_eq!(scratch.read("a.out") + &scratch.read("a.types.out"), "stale--types\n");
}

#[test]
fn a_new_suite_takes_neither_its_documents_nor_its_compiler_for_programs() {
    let scratch =
        Scratch::with(&[("a.x", "1"), ("a.in", "2"), ("README.md", ""), ("cc.sh", "cat $2 -")]);
    scratch.ok("test --bless --with 'sh cc.sh'");
    assert_eq!(scratch.names(""), ["README.md", "a.in", "a.out", "a.x", "cc.sh"]);
    assert_eq!(scratch.read("a.out"), "12");
}

#[test]
fn a_crash_a_limit_or_a_missing_program_is_never_recorded() {
    let scratch = Scratch::with(&[
        ("suite.toml", "limits = { time = '100ms', output = '1KiB' }"),
        ("crash.sh", "echo half; kill -KILL $$"),
        ("crash.out", "whole\n"),
        ("flood.sh", "yes"),
        ("spin.sh", "while :; do :; done"),
    ]);
    let before = scratch.tree("");
    let ran = scratch.passlab(BLESS);
    assert_eq!(ran.code, Some(1));
    assert_has!(ran.stdout, "crashed crash (not recorded)");
    assert_has!(ran.stdout, "0 changed, 0 unchanged, 3 not recorded");
    assert_eq!(scratch.passlab("test --bless --with \"sh -c 'no-such-cc {file}'\"").code, Some(2));
    assert_eq!(scratch.tree(""), before);
}

#[test]
fn a_groups_new_programs_get_goldens_of_its_stage() {
    let scratch = Scratch::with(&[
        ("suite.toml", "[[group]]\nname = 'g'\ncases = 't/*.sh'\nstage = 'dump'"),
        ("t/a.sh", "echo $1"),
        ("elsewhere.sh", ""),
    ]);
    assert_has!(scratch.ok(BLESS), "created t/a.dump.out\n1 changed");
}

#[test]
fn output_that_differs_between_two_runs_gets_a_warning() {
    let scratch = Scratch::with(&[("a.sh", "echo pid $$"), ("b.sh", "echo same")]);
    let told = scratch.passlab(BLESS).stderr;
    assert!(
        told.starts_with("warning: a differs between two runs (line 1 differs)")
            && told.lines().count() == 1,
        "{told}"
    );
    scratch.write_all(&[("suite.toml", "replace = [['[0-9]+', 'N']]"), ("a.out", "old")]);
    assert_eq!(scratch.passlab(BLESS).stderr, "");
}

#[test]
fn sources_that_are_files_are_written_and_the_others_are_named() {
    let group = |name: &str, keys: &str| {
        format!("[[group]]\nname = '{name}'\ncases = '{name}.sh'\n{keys}\n")
    };
    let suite = [
        group("files", "stdout = '{file}.txt'\nstderr = '{name}.err'\nexit = '{name}.code'"),
        group("last", "exit = 'last-line'"),
        group("comment", "stdout = { after = '# out:' }"),
        group("rejected", "exit = 'nonzero'"),
    ];
    let scratch = Scratch::with(&[
        ("suite.toml", &suite.concat()),
        ("files.sh", "echo 1; echo 2 >&2; exit 3"),
        ("last.sh", "printf 4; exit 5"),
        ("comment.sh", "echo 6 # out: 7"),
        ("rejected.sh", "echo any; exit 8"),
    ]);
    let told = scratch.passlab(BLESS).stdout;
    assert_has!(told, "the output differs from `# out:` in comment.sh; --bless writes only files");
    assert_has!(told, "2 changed, 1 unchanged, 1 not recorded");
    assert_eq!(scratch.shell("cat files.sh.txt files.err files.code last.out"), "1\n2\n3\n4\n5\n");
    assert_has!(scratch.passlab(&BLESS.replace("--bless", "")).stdout, "3 passed, 1 failed");
}
