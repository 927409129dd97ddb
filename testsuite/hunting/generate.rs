//! `passlab generate`.

use std::collections::BTreeSet;

use passlab::pipeline::Outcome;

use crate::scratch::{Scratch, generated, listing, passes};

/// Lecturers keep seeds in place of suites, so a change to this snapshot breaks their tests.
#[test]
fn a_seed_gives_the_same_files_everywhere() {
    let scratch = Scratch::new();
    scratch.expect(0, "generate --out suite --seed 2027 --count 60 --run-time-errors");
    scratch.expect(0, "generate --out suite --seed 2027 --count 60 --ill-typed --misnamed");
    let files = scratch.files("suite");
    let bytes = files.iter().flat_map(|(name, text)| name.bytes().chain(text.bytes()));
    let digest =
        bytes.fold(0_u64, |sum, byte| sum.wrapping_mul(1_000_003).wrapping_add(byte.into()));
    let shown = files.iter().filter(|(name, _)| name.starts_with("s2027-003-signs."));
    let shown = String::from_iter(shown.map(|(name, text)| format!("== {name}\n{text}")));
    insta::assert_snapshot!(format!("{} files, digest {digest:x}\n{shown}", files.len()));
}

#[test]
fn another_seed_gives_other_programs_and_a_longer_suite_begins_alike() {
    let (short, long) = (generated("--seed 5 --count 10"), generated("--seed 5 --count 30"));
    assert_eq!(short, long[..10]);
    assert!(generated("--seed 6 --count 30").iter().all(|program| !long.contains(program)));
}

#[test]
fn programs_are_well_typed_print_something_and_have_every_kind_of_node() {
    let mut kinds = BTreeSet::new();
    for (text, input) in generated("--seed 3") {
        let ran = passes(&["typecheck", "interpret"], &text, &input);
        assert_eq!((ran.outcome, &*ran.messages), (Outcome::Done, ""), "{text}");
        assert!(ran.output.lines().count() > 1, "{text}");
        let dump = listing(&["dump"], &text);
        kinds.extend(dump.lines().map(|line| line.split_whitespace().next().unwrap().to_owned()));
    }
    assert_eq!(kinds.len(), 25, "{kinds:?}");
}

#[test]
fn an_ill_typed_program_has_exactly_one_error() {
    let mut codes = BTreeSet::new();
    for (text, _) in generated("--ill-typed --count 200") {
        let messages = passes(&["typecheck"], &text, "").messages;
        let is_headline = |line: &&str| line.starts_with("error") || line.starts_with("warning");
        let headlines = Vec::from_iter(messages.lines().filter(is_headline));
        assert_eq!(headlines.len(), 1, "{text}{messages}");
        codes.insert(headlines[0][6..11].to_owned());
    }
    assert_eq!(Vec::from_iter(codes), ["E0201", "E0202", "E0203", "E0204"]);
}

#[test]
fn the_suite_is_ready_to_test_at_each_stage_asked_for() {
    let scratch = Scratch::new();
    scratch.expect(0, "generate --out suite --count 5 --run-time-errors");
    scratch.expect(0, "generate --out suite --count 5 --ill-typed --stage types --stage dump");
    assert_eq!(scratch.expect(0, "test suite"), "15 passed, 0 failed\n");
    assert_eq!(scratch.read("suite/s1-005-guards-failing.fail"), "3\n");
    assert_eq!(scratch.read("suite/s1-001-grouping-ill-typed.types.fail"), "1\n");
}

#[test]
fn one_round_catches_every_mistake_of_the_interpreter_whatever_the_seed() {
    let scratch = Scratch::new();
    for seed in 1..=5 {
        scratch.expect(
            0,
            &format!("generate --out {seed} --seed {seed} --count 20 --run-time-errors"),
        );
        assert!(!scratch.expect(0, &format!("audit {seed}")).contains("node kinds"));
    }
}

#[test]
fn a_file_that_was_changed_is_not_overwritten() {
    let scratch = Scratch::new();
    scratch.write("suite/s1-002-comparisons.simple", "// mine");
    let ran = scratch.passlab("generate --out suite");
    assert_eq!(ran.code, Some(2));
    assert!(ran.stderr.contains("s1-002-comparisons.simple already exists"), "{}", ran.stderr);
    assert_eq!(Vec::from_iter(scratch.files("suite").into_values()), ["// mine"]);
}

#[test]
fn wrong_usage_names_its_cause() {
    let scratch = Scratch::new();
    scratch.write("file", "");
    for (options, cause) in [
        ("--out suite --count 10001", "limit of 10000"),
        ("--out suite --count 0", "from 1"),
        ("--out suite --stage typechek", "did you mean `typecheck`?"),
        ("--out file", "file"),
    ] {
        let ran = scratch.passlab(&format!("generate {options}"));
        assert!(ran.code == Some(2) && ran.stderr.contains(cause), "{options}: {}", ran.stderr);
    }
}
