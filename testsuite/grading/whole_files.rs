//! Every subcommand writes its files whole or not at all.
//!
//! A limit on the size of files stands in for a full disk if its signal is ignored, and for a kill
//! in the middle of a write if it is not.

use crate::assert_has;
use crate::class::doubling;
use crate::scratch::Scratch;

/// Each command writes a small file first, and a later one of more than 512 bytes.
const COMMANDS: [&str; 8] = [
    "test blessed --bless --with 'sh {file}'",
    "merge out --out merged --overrides mine.csv",
    "handout suite --out given",
    "gradescope suite --out autograder.zip --binary stand-in",
    "new fresh/work --exercise dump --in python",
    "generate --out fresh/made --count 3",
    "generate --out made --count 3 --stage dump",
    "explore made/s1-001-grouping.simple --out page.html",
];

fn workplace() -> Scratch {
    let scratch = doubling();
    scratch.write_all(&[
        ("blessed/a.sh", "echo new; seq 1000 >&2; exit 2"),
        ("blessed/a.out", "old"),
        ("blessed/a.fail", &String::from_iter((1..1000).map(|it| format!("{it}\n")))),
        ("suite/README.md", &"Read me. ".repeat(1000)),
        ("mine.csv", "student,score,reason\nbroken,1,a typo"),
        ("stand-in", "\x7FELF"),
        ("autograder.zip", "old"),
        ("page.html", "old"),
    ]);
    scratch.grade();
    scratch.ok("merge out --out merged");
    scratch.ok("generate --out made --count 3");
    scratch
}

/// The files that a person would see. What `merge` keeps in `saved` is written a student at a time.
fn visible(scratch: &Scratch) -> Vec<(String, Vec<u8>)> {
    let mut files = scratch.tree("");
    files.retain(|(name, _)| !name.contains(".passlab-") && !name.contains("saved/"));
    files
}

/// `merge` gets room for each result, so that it is stopped only among the reports.
fn cramped(command: &str) -> String {
    let blocks = if command.starts_with("merge") { 14 } else { 1 };
    format!("ulimit -c 0; ulimit -f {blocks}; $PASSLAB {command} 2>&1; echo \"exit $?\"")
}

#[test]
fn a_full_disk_changes_nothing_and_leaves_nothing() {
    let scratch = workplace();
    let (before, names) = (visible(&scratch), scratch.shell("find . | sort"));
    for command in COMMANDS {
        let told = scratch.shell(&format!("trap '' XFSZ; {}", cramped(command)));
        assert_has!(told, "File too large");
        assert!(told.ends_with("exit 2\n") && visible(&scratch) == before, "{command}: {told}");
        assert_eq!(scratch.shell("find . | sort"), names, "{command}");
    }
}

#[test]
fn a_kill_changes_nothing_and_the_same_command_then_works() {
    let scratch = workplace();
    for command in COMMANDS {
        let before = visible(&scratch);
        let told = scratch.shell(&cramped(command));
        assert!(told.ends_with("exit 153\n") && visible(&scratch) == before, "{command}: {told}");
        scratch.ok(command);
    }
}

#[test]
fn a_case_is_saved_with_its_goldens_or_not_at_all() {
    let scratch = Scratch::with(&[("found.out/in-the-way", "")]);
    let hunt = "hunt --with '{passlab} mistake else-ignored' --out found.simple";
    assert_has!(scratch.refused(hunt), "cannot write found.out");
    assert_eq!(scratch.names(""), ["found.out/in-the-way"]);
}

#[test]
fn standard_output_is_written_to_even_if_the_shell_has_sent_it_to_a_file() {
    let scratch = Scratch::with(&[("a.simple", "skip;"), ("log", "before\n")]);
    scratch.shell("$PASSLAB explore a.simple --out /dev/stdout >> log");
    assert!(scratch.read("log").to_lowercase().starts_with("before\n<!doctype html>"));
}
