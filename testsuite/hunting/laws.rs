//! Laws of passlab itself, on generated programs.

use std::sync::LazyLock;

use passlab::pipeline::Outcome;
use passlab::prelude::*;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::scratch::{generated, listing, passes};

static SOUND: LazyLock<Vec<(String, String)>> =
    LazyLock::new(|| generated("--seed 11 --count 100 --run-time-errors"));

fn tokens(text: &str) -> Vec<&str> {
    Simple.tokenize(text).tokens().iter().map(|token| &text[token.span.range()]).collect()
}

fn comments(text: &str) -> Vec<&str> {
    Simple.tokenize(text).comments().iter().map(|span| text[span.range()].trim_end()).collect()
}

#[test]
fn a_well_typed_program_never_meets_a_type_mismatch() {
    for (text, input) in SOUND.iter() {
        assert_eq!(listing(&["typecheck"], text), "");
        assert!(!passes(&["interpret"], text, input).messages.contains("type mismatch"), "{text}");
    }
}

#[test]
fn the_typed_listing_is_the_dump_with_a_type_on_each_line() {
    for (text, _) in generated("--seed 12 --ill-typed --misnamed") {
        let typed = passes(&["types"], &text, "").output;
        let untyped = typed.lines().map(|line| line.rsplit_once(" : ").unwrap().0);
        assert!(untyped.eq(listing(&["dump"], &text).lines()), "{text}");
    }
}

#[test]
fn an_undeclared_int_and_an_overridden_declaration_change_no_run() {
    let misnamed = generated("--seed 13 --misnamed");
    for (sound, misnamed) in generated("--seed 13").iter().zip(&misnamed) {
        let [sound, misnamed] =
            [sound, misnamed].map(|(text, input)| passes(&["typecheck", "interpret"], text, input));
        // One statement has been added at the end, and it prints 0 or nothing.
        let added = misnamed.output.strip_prefix(&sound.output);
        assert!(matches!(added, Some("" | "0\n")) && misnamed.outcome == Outcome::Done);
        assert!(misnamed.messages.contains("W0101") && misnamed.messages.contains("W0102"));
    }
}

#[test]
fn a_watched_run_does_what_a_plain_one_does() {
    for (text, input) in SOUND.iter() {
        let mut options = Options::default();
        options.max_steps = Some(100_000);
        let source = Source::new("test.simple", text.as_str());
        let watched =
            Pipeline::standard().capture(&["interpret"], &Simple, source, &**input, options);
        assert_eq!(watched.unwrap(), passes(&["interpret"], text, input));
    }
}

#[test]
fn pretty_leaves_a_tidy_program_alone_and_needs_each_parenthesis() {
    for (text, _) in SOUND.iter().take(40) {
        assert_eq!(&listing(&["pretty"], text), text);
        let (tree, tokens, mut open) = (listing(&["dump"], text), tokens(text), Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            open.extend((*token == "(").then_some(index));
            if *token == ")" {
                let mut without = tokens.clone();
                (without[open.pop().unwrap()], without[index]) = ("", "");
                assert_ne!(passes(&["dump"], &without.join(" "), "").output, tree);
            }
        }
    }
}

const GAPS: &[&str] =
    &["\n", "\n\n\n", "\t", " // a \n", " /* b */ ", "\n// c\n\n", "\n\n/* d\n e */", " /**/ //\n"];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn pretty_keeps_the_tree_and_the_comments_and_then_changes_nothing(
        program: Index,
        gaps in prop::collection::vec((any::<Index>(), prop::sample::select(GAPS)), 0..120),
    ) {
        let text = &program.get(&SOUND).0;
        let mut pieces = Vec::from_iter([""].into_iter().chain(tokens(text)).map(|it| format!("{it} ")));
        for (place, gap) in gaps {
            *place.get_mut(&mut pieces) += gap;
        }
        let untidy = pieces.concat();
        let tidy = listing(&["pretty"], &untidy);
        prop_assert_eq!(listing(&["dump"], &tidy), listing(&["dump"], text));
        prop_assert_eq!(comments(&tidy), comments(&untidy));
        prop_assert_eq!(listing(&["pretty"], &tidy), tidy);
    }
}
