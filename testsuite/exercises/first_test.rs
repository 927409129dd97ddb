//! What a student sees of a first `passlab test`.

use crate::{folder_with, passlab_in};

/// Runs `passlab test` on the typecheck exercise, with a compiler that always fails.
fn report(options: &[&str]) -> String {
    let suite = crate::scaffold::suite_of(&["typecheck"]);
    let ran = passlab_in(&suite, &[&["test", "--with", "sh -c 'exit 2'"], options].concat());
    assert_eq!(ran.code, Some(1), "{ran:?}");
    ran.stdout
}

#[test]
fn the_easiest_failures_are_shown_in_full_and_then_a_line_a_group() {
    insta::assert_snapshot!(report(&[]));
    let part = report(&["--filter", "r"]);
    assert!(part.contains("\nrecovery: 6 more failed\n"), "{part}");
}

#[test]
fn verbose_shows_every_failure_and_fail_fast_only_the_first() {
    assert_eq!(report(&["--verbose"]).matches("  repeat: ").count(), 34);
    let first = report(&["--fail-fast"]);
    assert_eq!(first.matches("  repeat: ").count(), 1, "{first}");
    assert!(first.ends_with("\n\nstopped at the first failure\n0 passed, 1 failed\n"), "{first}");
}

#[test]
fn a_slow_prepare_shows_its_last_line_and_a_failed_one_its_error() {
    let prepare = "prepare = 'echo Compiling a >&2; sleep 3; seq 99 >&2; echo error: b >&2; false'";
    let suite = folder_with(&[("suite.toml", prepare), ("a.simple", "skip;"), ("a.out", "")]);
    let said = passlab_in(&suite, &["test"]).stderr;
    assert!(said.contains(" s so far: Compiling a\n") && said.contains("error: b"), "{said}");
}
