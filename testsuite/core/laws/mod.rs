//! Seeded property tests: what must hold for any text at all, and for any well-formed program.

mod any_text;
mod other_rules;
mod strategies;

use passlab::pipeline::Outcome;
use passlab::prelude::*;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::programs::{capture, language_of, with_steps};
use crate::soundness;
use strategies::{damaged, dynamic_programs, typing_mistakes};

fn seeded(cases: u32) -> Config {
    let config = Config::default();
    // `PROPTEST_CASES` asks for a longer run.
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { config.cases } else { cases };
    let (rng_seed, max_global_rejects) = (RngSeed::Fixed(2009), cases.max(1024));
    Config { cases, rng_seed, max_global_rejects, failure_persistence: None, ..config }
}

fn survives(name: &str, text: &str) {
    any_text::check(language_of(name).unwrap(), &Source::new(name, text));
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_text_is_survived(
        name in select(&["a.simple", "a.tl", "a.expr", "a.sfe", "a.calc", "a.java"][..]),
        text in r#"([ -~]|[(){}\[\];"'\\/*]|if |end |else |do |\n|\r|é|“|\u{A0}|😀){0,40}"#,
    ) {
        survives(name, &text);
    }

    #[test]
    fn a_damaged_program_is_survived((name, text) in damaged()) {
        survives(&name, &text);
    }

    /// A suggestion is the code after a colon in a help line. With `…` it is only a pattern.
    #[test]
    fn a_suggestion_always_parses((name, text) in prop_oneof![damaged(), typing_mistakes()]) {
        let mut options = Options::default();
        options.message_format = passlab::diagnostic::MessageFormat::Json;
        for line in capture(&["typecheck"], &name, &text, "", options).messages.lines() {
            let message: serde_json::Value = serde_json::from_str(line).unwrap();
            let help = message["help"].as_str().and_then(|it| it.split_once(": `")?.1.strip_suffix('`'));
            if let Some(code) = help.filter(|it| !it.contains('…')) {
                let parses = |text: String| language_of(&name).unwrap().parse(&Source::new("", text)).is_ok();
                let main = |body| format!("class M {{ public static void main(String[] a) {{ {body} }} }}");
                let uses = [code.to_owned(), format!("x = {code};"), main(code.to_owned()), main(format!("x = {code};"))];
                prop_assert!(uses.into_iter().any(parses), "{text}\n{code}");
            }
        }
    }

    #[test]
    fn inferred_types_are_sound((name, text) in dynamic_programs()) {
        prop_assume!(capture(&["identify"], name, &text, "", Options::default()).outcome == Outcome::Done);
        soundness::check(name, &text, "", 2000);
    }

    #[test]
    fn the_two_engines_agree((name, text) in dynamic_programs()) {
        other_rules::compare(language_of(name).unwrap(), &text);
    }

    #[test]
    fn the_two_engines_agree_under_any_rules((name, text) in dynamic_programs(), choices in any::<u32>()) {
        other_rules::compare(&other_rules::Variant::new(language_of(name).unwrap(), choices), &text);
    }

    #[test]
    fn watching_changes_nothing((name, text) in dynamic_programs()) {
        let watched = capture(&["interpret"], name, &text, "", with_steps(2000));
        prop_assume!(!watched.messages.contains("--max-steps"));
        prop_assert_eq!(capture(&["interpret"], name, &text, "", Options::default()), watched);
    }
}
