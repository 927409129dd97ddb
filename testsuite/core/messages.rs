//! Snapshots of what users see: each program in `diagnostics/`, above its messages.

use std::collections::BTreeSet;

use passlab::diagnostic::MessageFormat;
use passlab::prelude::*;

use crate::programs::{Program, capture, programs_in, with_steps};

fn messages(program: &Program) -> String {
    let mut options = with_steps(1000);
    options.max_depth = 50;
    program.run(&["typecheck", "interpret"], options).messages
}

#[test]
fn each_diagnostic_reads_well() {
    for program in programs_in("testsuite/core/diagnostics") {
        let messages = messages(&program);
        assert_ne!(messages, "", "{} earns no diagnostic", program.name);
        let mut settings = insta::Settings::clone_current();
        settings.set_snapshot_path(program.path.parent().unwrap());
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        settings.bind(|| {
            insta::assert_snapshot!(
                &*program.name,
                format!("{}\n-----\n\n{messages}", program.text)
            )
        });
    }
}

#[test]
fn each_code_about_a_program_has_a_snapshot() {
    let shown: String = programs_in("testsuite/core/diagnostics").iter().map(messages).collect();
    // Limits are tested with large programs, and the groups from 4 on with their own passes.
    let elsewhere = [Code::SOURCE_LIMIT];
    let expected =
        Code::ALL.iter().filter(|code| code.as_str()[1..] < *"0400" && !elsewhere.contains(code));
    let missing: BTreeSet<_> =
        expected.filter(|code| !shown.contains(&format!("[{code}]"))).collect();
    assert_eq!(missing, BTreeSet::new());
}

/// The first example under each code is a program that earns it.
#[test]
fn each_code_is_explained_with_a_true_example() {
    for code in Code::ALL {
        let explanation = code.explanation().unwrap_or_else(|| panic!("{code} has no explanation"));
        let (language, example) =
            explanation.split("```").nth(1).and_then(|it| it.split_once('\n')).expect("an example");
        let name = format!("example.{language}");
        if crate::programs::language_of(&name).is_some() {
            let passes: &[_] = if code.as_str().starts_with("W06") {
                &["lint"]
            } else {
                &["typecheck", "interpret"]
            };
            let messages = capture(passes, &name, example, "", with_steps(1000)).messages;
            assert!(
                messages.contains(&format!("[{code}]")),
                "the example of {code} gives:\n{messages}"
            );
        }
    }
}

#[test]
fn short_and_json_forms() {
    let render = |format| {
        let mut options = Options::default();
        options.message_format = format;
        capture(&["typecheck"], "a.simple", "boolean b;\nb = é1;", "", options.clone()).messages
            + &capture(&["typecheck"], "a.simple", "boolean b;\nb = 1;", "", options).messages
    };
    insta::assert_snapshot!(render(MessageFormat::Short) + &render(MessageFormat::Json));
}

#[test]
fn only_the_nearby_part_of_a_long_line_is_shown() {
    let filler = "n = n + 1; ".repeat(2000);
    let text = format!("int n; boolean b; {filler} b = n; {filler}");
    insta::assert_snapshot!(
        capture(&["typecheck"], "long.simple", &text, "", Options::default()).messages
    );
}

#[test]
fn a_program_cannot_steer_the_terminal_through_a_message() {
    let ran = capture(
        &["interpret"],
        "a\x1b.sfe",
        "\"\x1b[2J\u{9b}\" - 1 # \x07",
        "",
        Options::default(),
    );
    assert!(ran.messages.contains("Invalid operands"));
    assert!(!ran.messages.contains(|it: char| it.is_control() && it != '\n'), "{:?}", ran.messages);
}
