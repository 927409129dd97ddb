//! `--fold` shortens a program, and changes nothing that it does.

use passlab::pipeline::{Outcome, Transcript};
use passlab::runtime::Format;

use crate::generated::{input_of, simple_programs};
use crate::programs::{Program, capture};
use crate::random::with_the_suite;
use crate::{listing, short, short_messages};

fn folded(text: &str) -> String {
    let pretty = listing(&["fold", "pretty"], Format::Text, "a.simple", text);
    pretty.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The steps of the folded program.
fn steps(name: &str, text: &str) -> String {
    let graph = listing(&["fold", "cfg"], Format::Text, name, text);
    graph.lines().filter_map(|line| line.strip_prefix("    ")).collect::<Vec<_>>().join("; ")
}

#[test]
fn constants_fold_and_dead_branches_go() {
    for (before, after) in [
        ("n = 2 * 3 + n;", "n = 6 + n;"),
        ("n = n * (1 - 4);", "n = n * (0 - 3);"),
        ("n = 2147483647 + 1;", "n = 0 - 2147483647 - 1;"),
        ("n = 6 / (2 - 2);", "n = 6 / 0;"),
        ("b = 1 < 2 and b;", "b = b;"),
        ("b = true or 1 / 0 > n;", "b = true;"),
        ("b = 1 / n > 0 or true;", "b = 1 / n > 0 or true;"),
        ("if (1 < 2) { read n; write n; } else { skip; }", "read n; write n;"),
        ("while (1 > 2) { read n; } write n;", "write n;"),
        ("while (b) { if (false) { read n; } }", "while (b) { skip; }"),
    ] {
        let declared = |body| format!("int n; boolean b; {body}");
        assert_eq!(folded(&declared(before)), declared(after));
    }
}

#[test]
fn dead_code_with_a_fault_or_a_declaration_stays() {
    for body in [
        "if (false) { n = true; }",
        "if (true) { skip; } else { fresh = 1; }",
        "while (false) { if (n) { skip; } }",
        "n = true and n;",
        "if (true or 1) { skip; }",
    ] {
        let program = format!("int n; {body}");
        assert_eq!(folded(&program), program);
    }
    let ran = short(&["fold", "run"], "a.simple", "if (false) { x = 1; } write x;");
    assert_eq!(ran.messages, "a.simple:1:14: warning[W0101]: `x` is not declared\n");
}

#[test]
fn each_language_folds_by_its_own_operators() {
    for (name, before, after) in [
        ("a.tl", "println('a' + 1 + (7 / 2));", r#"println("a1.03.5")"#),
        ("a.tl", "println(true ? 2 ^ 3 : f()); println(1 / 0);", "println(8); println(1 / 0)"),
        ("a.expr", "99999999999 * 99999999999", "print 9999999999800000000001"),
        ("a.sfe", "x = nil or \"ab\" * 2\nif nil\nx = 1\nend\nx", r#"x = "abab"; x"#),
        (
            "a.calc",
            r#"println(1 + "0x10" + 010) println(0 && f())"#,
            "println(25); println(0 && f())",
        ),
    ] {
        assert_eq!(steps(name, before), after);
    }
}

#[test]
fn a_huge_value_is_not_built() {
    assert_eq!(steps("a.tl", "x = 'ab' * 100000000;"), r#"x = "ab" * 100000000"#);
    assert_eq!(steps("a.sfe", "\"a\" * 200 * 200 == \"\"").matches('a').count(), 58);
    let product = format!("x = {}", ["99999999999999999999"; 5000].join(" * "));
    let graph = listing(&["fold", "cfg"], Format::Text, "a.expr", &product);
    assert!(graph.contains(" * 99999999999999999999"), "{graph}");
}

/// Folding takes steps away, so a program that is cut short cannot be compared.
fn assert_same(program: &Program, passes: &[&str]) -> bool {
    let mut options = short_messages();
    (options.max_steps, options.max_depth, options.result) = (Some(20_000), 200, true);
    let plain = program.run(passes, options.clone());
    let folded = program.run(&[passes, &["fold"]].concat(), options);
    // An error about the value of `true ? a : b` points at `a` once the rest has gone.
    let told = |ran: &Transcript| match program.text.contains('?') {
        true => ran.messages.lines().map(|it| it.split_once(' ').unwrap().1).collect(),
        false => ran.messages.clone(),
    };
    let ended = !plain.messages.contains("20000 steps");
    if ended {
        let [plain, folded] = [&plain, &folded].map(|it| (it.outcome, &it.output, told(it)));
        assert_eq!(plain, folded, "{}:\n{}", program.name, program.text);
    }
    ended
}

#[test]
fn every_program_does_the_same_folded() {
    let programs = with_the_suite();
    for passes in [&["run"][..], &["typecheck", "run"]] {
        let compared = programs.iter().filter(|program| assert_same(program, passes)).count();
        assert!(compared * 10 > programs.len() * 9);
    }
}

#[test]
fn generated_programs_do_the_same_folded_and_printed_again() {
    let folder = tempfile::tempdir().unwrap();
    for path in simple_programs(folder.path(), 20) {
        let text = std::fs::read_to_string(&path).unwrap();
        let input = String::from_utf8(input_of(&path)).unwrap();
        let (name, language) = ("a.simple".to_owned(), &passlab::languages::Simple);
        let program = Program { path, name, language, text, input };
        assert!(assert_same(&program, &["run"]));

        let printed = short(&["fold", "pretty"], "a.simple", &program.text);
        if printed.outcome == Outcome::Done {
            let [plain, again] = [&program.text, &printed.output].map(|text| {
                capture(&["typecheck", "run"], "a.simple", text, &program.input, short_messages())
            });
            assert_eq!((plain.outcome, plain.output), (again.outcome, again.output));
            assert_eq!(plain.messages.lines().count(), again.messages.lines().count());
        }
    }
}
