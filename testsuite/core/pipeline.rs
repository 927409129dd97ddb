//! Ordering, replacing and adding passes.

use passlab::languages::Tl;
use passlab::pipeline::{Analysis, Outcome, PlanError, Transcript};
use passlab::prelude::*;

use crate::programs::suite;

struct Eggs;
struct Hens;

impl Analysis for Eggs {
    const NAME: &'static str = "eggs";
}

impl Analysis for Hens {
    const NAME: &'static str = "hens";
}

fn idle(info: PassInfo) -> impl Pass {
    info.run_with(|_| Ok(()))
}

fn capture(pipeline: &Pipeline, passes: &[&str], text: &str) -> Transcript {
    pipeline
        .capture(passes, &Simple, Source::new("a.simple", text), "", Options::default())
        .unwrap()
}

#[test]
fn passes_run_in_the_standard_order_with_what_they_need() {
    let plan = Pipeline::standard().plan(&["interpret", "types", "dump"], &Simple);
    assert_eq!(plan.unwrap(), ["dump", "identify", "typecheck", "types", "interpret"]);
}

#[test]
fn a_need_brings_a_later_pass_forward() {
    let pipeline = Pipeline::new()
        .with(idle(PassInfo::new("cook", "").needs::<Eggs>()))
        .with(idle(PassInfo::new("sweep", "")))
        .with(idle(PassInfo::new("lay", "").gives::<Eggs>()));
    assert_eq!(pipeline.plan(&["sweep", "cook"], &Simple).unwrap(), ["lay", "cook", "sweep"]);
}

#[test]
fn a_plan_that_cannot_work_says_why() {
    let pipeline = Pipeline::new()
        .with(idle(PassInfo::new("lay", "").needs::<Hens>().gives::<Eggs>()))
        .with(idle(PassInfo::new("hatch", "").needs::<Eggs>().gives::<Hens>()))
        .with(idle(PassInfo::new("check", "").needs::<SymbolTable>()))
        .with(idle(PassInfo::new("tidy", "").only_for("SIMPLE")));
    let why = |pass| {
        pipeline.plan(&[pass], &Tl).map_err(|error: PlanError| error.to_string()).unwrap_err()
    };
    assert_eq!(why("hatch"), "the needs of `lay`, `hatch` form a cycle, so nothing can run first");
    assert_eq!(why("check"), "the pass `check` needs the symbol table, but no pass gives it");
    assert_eq!(why("tidy"), "`--tidy` is only for SIMPLE programs, and this one is TL");
    assert_eq!(why("fly"), "there is no pass called `fly`");
}

#[test]
fn a_replacement_that_leaves_a_gap_is_stopped_before_the_next_pass() {
    let nothing = Pipeline::standard().with(idle(PassInfo::new("identify", "")));
    let empty = PassInfo::new("identify", "").run_with(|cx| cx.give(SymbolTable::new(cx.tree()?)));
    for (pipeline, fault) in [
        (nothing, "gave no symbol table"),
        (Pipeline::standard().with(empty), "is bound to no symbol"),
    ] {
        let ran = capture(&pipeline, &["interpret"], "int n; write n;");
        assert_eq!((ran.outcome, &*ran.output), (Outcome::Refused, ""));
        assert!(
            ran.messages.contains("`identify`") && ran.messages.contains(fault),
            "{}",
            ran.messages
        );
    }
}

#[test]
fn after_a_new_tree_the_analyses_run_again_in_silence() {
    let swap = PassInfo::new("swap", "").needs::<SymbolTable>().run_with(|cx| {
        cx.replace_tree(Simple.parse(&Source::new("", "a = 2; b = a; write b;")).unwrap());
        Ok(())
    });
    let ran = capture(&Pipeline::standard().with(swap), &["swap", "interpret"], "a = 1;");
    assert_eq!((&*ran.output, ran.messages.matches("warning[").count()), ("2\n", 1));
}

#[test]
fn the_passes_work_the_same_when_compiled_outside_the_crate() {
    let (outside, chosen) =
        (crate::passes::register(Pipeline::new()), ["symbols", "types", "bytecode", "interpret"]);
    // MiniJava extends the crate's own passes, and not these copies.
    for program in suite().into_iter().filter(|it| it.language.name() != "MiniJava") {
        let source = Source::new(&program.name, &program.text);
        let ran =
            outside.capture(&chosen, program.language, source, &*program.input, Options::default());
        assert_eq!(ran.unwrap(), program.run(&chosen, Options::default()), "{}", program.name);
    }
}
