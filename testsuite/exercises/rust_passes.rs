//! The Rust starters and model solutions, compiled here and run on the golden programs. The outside
//! checks build and grade them as a marker would.

#[path = "../../src/teaching/exercises/templates/rust/dump.rs"]
mod dump;
#[path = "solutions/rust/dump.rs"]
mod dump_solved;
#[path = "../../src/teaching/exercises/templates/rust/extend.rs"]
mod extend;
#[path = "../../src/teaching/exercises/templates/rust/identify.rs"]
mod identify;
#[path = "solutions/rust/identify.rs"]
mod identify_solved;
#[path = "../../src/teaching/exercises/templates/rust/interpret.rs"]
mod interpret;
#[path = "solutions/rust/interpret.rs"]
mod interpret_solved;
#[path = "../../src/teaching/exercises/templates/rust/minijava.rs"]
mod minijava;
#[path = "solutions/rust/minijava.rs"]
mod minijava_solved;
#[path = "../../src/teaching/exercises/templates/rust/typecheck.rs"]
mod typecheck;
#[path = "solutions/rust/typecheck.rs"]
mod typecheck_solved;

use std::fs;

use passlab::languages::MiniJava;
use passlab::pipeline::Outcome;
use passlab::prelude::*;

#[test]
fn a_starter_names_the_first_method_to_write() {
    let standard = Pipeline::standard;
    for (name, pipeline) in [
        ("dump", standard().with(dump::Dump)),
        ("identify", standard().with(identify::Identify)),
        ("typecheck", standard().with(typecheck::Typecheck)),
        ("interpret", standard().with(interpret::Interpret)),
    ] {
        let run = |text| {
            let source = Source::new("a.simple", text);
            pipeline.capture(&[name], &Simple, source, "", Options::default()).unwrap()
        };
        assert_eq!(run("int n;").outcome, Outcome::Done);
        let messages = run("int n; write n; write n;").messages;
        assert_eq!(messages.matches("error").count(), 1, "{messages}");
        assert!(messages.contains(&format!("`{name}` has no rule for WriteStatement yet")));
        assert!(messages.contains("write its method `visit_write`"));
    }
}

#[test]
fn the_four_solutions_together_do_what_the_reference_does() {
    let solved = (Pipeline::standard().with(dump_solved::Dump))
        .with(identify_solved::Identify)
        .with(typecheck_solved::Typecheck)
        .with(interpret_solved::Interpret);
    for program in crate::programs().iter().filter(|it| it.extension().unwrap() == "simple") {
        let run = |pipeline: &Pipeline| {
            let source = Source::decode("a.simple", fs::read(program).unwrap()).unwrap();
            let input = fs::read(program.with_extension("in")).unwrap_or_default();
            let mut options = Options::default();
            (options.classic, options.max_steps) = (true, Some(100_000));
            let passes = ["dump", "symbols", "types", "interpret"];
            let ran = pipeline.capture(&passes, &Simple, source, input, options).unwrap();
            (ran.outcome, ran.output)
        };
        assert_eq!(run(&solved), run(&Pipeline::standard()), "{}", program.display());
    }
}

#[test]
fn the_extend_starter_is_simple_and_no_more() {
    let run = |text| {
        let (source, options) = (Source::new("a.simple", text), Options::default());
        Pipeline::standard()
            .capture(&["interpret"], &extend::WithRepeat, source, "", options)
            .unwrap()
    };
    assert_eq!(run("int n; n = 7 / 2; write n;").output, "3\n");
    assert_eq!(run("int n; n = 7 % 2;").outcome, Outcome::Rejected);
}

#[test]
fn the_minijava_starter_has_no_verdict_and_the_solution_has_the_right_one() {
    let suite = crate::scaffold::suite_of(&["typecheck", "--lang", "minijava"]);
    let mut programs = crate::support::files_below(&suite.path().join("cases"));
    programs.retain(|it| it.extension().unwrap() == "java");
    assert!(programs.len() > 60);
    for program in programs {
        let run = |pipeline: Pipeline| {
            let source = Source::new("a.java", fs::read_to_string(&program).unwrap());
            let ran = pipeline
                .capture(&["typecheck"], &MiniJava, source, "", Options::default())
                .unwrap();
            let lines = ran.messages.split("a.java:").skip(1);
            (ran.outcome, lines.filter_map(|it| it.split(':').next()?.parse::<u32>().ok()).min())
        };
        let standard = Pipeline::standard;
        assert_eq!(run(standard().with(minijava::Typecheck)).0, Outcome::Refused);
        assert_eq!(
            run(standard().with(minijava_solved::Typecheck)),
            run(standard()),
            "{program:?}"
        );
    }
}
