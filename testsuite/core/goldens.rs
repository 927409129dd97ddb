//! The golden programs of every language.

use passlab::languages::Typing;
use passlab::pipeline::Outcome;
use passlab::prelude::*;

use crate::programs::{programs_in, suite, with_steps};
use crate::support::{passlab, repository, run};

#[test]
fn every_case_passes() {
    let ran = run(&mut passlab(&repository(""), ["test", "testsuite/programs"]), "");
    assert_eq!(ran.code, Some(0), "{}{}", ran.stdout, ran.stderr);
    assert!(ran.stdout.ends_with(" passed, 0 failed\n"), "{}", ran.stdout);
}

#[test]
fn typecheck_never_stops_or_changes_a_dynamic_program() {
    for program in suite().iter().filter(|it| matches!(it.language.typing(), Typing::Dynamic(_))) {
        let [plain, checked] = [&["interpret"][..], &["typecheck", "interpret"]]
            .map(|it| program.run(it, Options::default()));
        assert_eq!(
            (checked.outcome, checked.output),
            (plain.outcome, plain.output),
            "{}",
            program.name
        );
    }
}

#[test]
fn counting_steps_changes_nothing() {
    for program in suite() {
        let [fast, watched] =
            [Options::default(), with_steps(u64::MAX)].map(|it| program.run(&["interpret"], it));
        assert_eq!(watched, fast, "{}", program.name);
    }
}

/// They are too slow to finish without optimisation. The benchmark checks their output.
#[test]
fn the_workloads_earn_no_warning() {
    for program in programs_in("testsuite/bench/workloads") {
        let checked = program.run(&["typecheck"], Options::default());
        assert_eq!((checked.outcome, &*checked.messages), (Outcome::Done, ""), "{}", program.name);
    }
}
