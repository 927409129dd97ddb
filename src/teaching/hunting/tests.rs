//! Laws that tie the generator and the overrides to the real passes.

use std::collections::BTreeSet;

use super::check::Check;
use super::generate::{self, ROUND};
use super::mistakes::{Fault, Mistake, Part};
use super::program::{Flaws, Program};
use super::stage::{Plan, Sample};
use crate::diagnostic::Severity;

const ANY: Flaws = Flaws { misnamed: true, ill_typed: true, failing: true };

fn plan(stage: &str) -> Plan {
    Plan::new(&stage.parse().unwrap()).unwrap()
}

fn programs_of_every_sort() -> impl Iterator<Item = Program> {
    let sound = Flaws { failing: true, ..Flaws::default() };
    let generated = move |it| [generate::for_hunt(7, it, ANY), generate::for_hunt(8, it, sound)];
    (0..ROUND * 3).flat_map(generated).chain(Mistake::ALL.iter().map(|it| it.witness()))
}

#[test]
fn an_override_that_makes_no_mistake_acts_as_the_real_pass() {
    let stages = [
        (Part::Parser, plan("types")),
        (Part::Dump, plan("dump")),
        (Part::Identification, plan("symbols.types")),
        (Part::Identification, plan("identify.classic")),
        (Part::Typechecker, plan("types")),
        (Part::Typechecker, plan("typecheck.classic")),
        (Part::Interpreter, plan("run")),
    ];
    for program in programs_of_every_sort() {
        let sample = Sample::of(&program);
        for (part, plan) in &stages {
            let right = plan.reference(&sample);
            let copy = plan.with_fault(&[*part], Fault::default(), &sample, &right);
            let [right, copy] = [&right, &copy].map(|it| {
                let stderr = plan.outcome(it, &right, &sample).stderr;
                (it.exit, it.stdout.clone(), String::from_utf8(stderr).unwrap())
            });
            assert_eq!(copy, right, "the {} on\n{}", part.name(), program.text());
        }
    }
}

#[test]
fn a_program_has_the_flaws_that_the_real_passes_find() {
    let (typecheck, run) = (plan("typecheck"), plan("run"));
    for program in programs_of_every_sort() {
        let sample = Sample::of(&program);
        let reported = typecheck.reference(&sample).diagnostics;
        let has = |severity| reported.iter().any(|it| it.severity() == severity);
        let found = Flaws {
            misnamed: has(Severity::Warning),
            ill_typed: has(Severity::Error),
            failing: run.reference(&sample).exit == Some(3),
        };
        assert_eq!(program.flaws(), Some(found), "{}", program.text());
    }
}

#[test]
fn a_way_of_writing_a_program_does_not_change_its_tree() {
    let (dump, pretty) = (plan("dump"), plan("pretty"));
    for program in programs_of_every_sort() {
        let tidy = pretty.reference(&Sample::of(&program)).stdout;
        let trees = [&program, &Program::parse(&tidy, &[""])].map(|it| {
            let ran = dump.reference(&Sample::of(it));
            (ran.exit, ran.stdout)
        });
        assert_eq!(trees[0], (Some(0), trees[1].1.clone()), "{}", program.text());
    }
}

#[test]
fn each_mistake_has_its_own_words_and_a_witness_that_shows_it() {
    let names = BTreeSet::from_iter(Mistake::ALL.iter().map(|it| it.name()));
    let descriptions = BTreeSet::from_iter(Mistake::ALL.iter().map(|it| it.description()));
    assert_eq!([names.len(), descriptions.len()], [Mistake::ALL.len(); 2]);
    for &mistake in Mistake::ALL {
        let stages: &[&str] = match mistake.part() {
            Part::Parser => &["dump", "types", "run"],
            Part::Dump => &["dump"],
            Part::Identification => &["symbols.classic"],
            Part::Typechecker => &["typecheck.classic"],
            Part::Interpreter => &["run"],
        };
        for stage in stages {
            let predicted = Check::of_program(&plan(stage), &mistake.witness()).predict(mistake);
            assert!(!predicted.passes && predicted.exit.is_some(), "{mistake:?} at {stage}");
        }
    }
}
