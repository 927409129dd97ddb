//! Each stated limit: just under it works, and over it is a refusal that names it.

use passlab::pipeline::{Outcome, Transcript};
use passlab::prelude::*;

use crate::programs::{capture, with_steps};

fn run(name: &str, text: &str) -> Transcript {
    capture(&["typecheck", "interpret"], name, text, "", Options::default())
}

#[track_caller]
fn assert_refused(ran: &Transcript, outcome: Outcome, words: &[&str]) {
    assert_eq!(ran.outcome, outcome, "{}", ran.messages);
    assert!(ran.messages.len() < 4000, "the message has {} bytes", ran.messages.len());
    for word in words.iter().chain(&["limit"]) {
        assert!(ran.messages.contains(word), "no `{word}` in:\n{}", ran.messages);
    }
}

/// Each row nests by repeating its second and fourth parts, which makes so many levels each time.
const NESTINGS: &[(&str, [&str; 5], usize)] = &[
    ("a.simple", ["int n; n = ", "", "1", " + 1", ";"], 1),
    ("a.simple", ["int n; n = ", "1 + (", "1", ")", ";"], 1),
    ("a.simple", ["int n; n = ", "(", "1", ")", ";"], 1),
    ("a.simple", ["", "if (true) {", "skip;", "}", ""], 2),
    ("a.tl", ["x = ", "-", "1", "", ";"], 1),
    ("a.tl", ["x = ", "1 ^ ", "1", "", ";"], 1),
    ("a.tl", ["x = ", "[", "1", "]", ";"], 1),
    ("a.tl", ["", "if false do else ", "do", "", " end"], 1),
    ("a.tl", ["", "def f() ", "", "end ", ""], 2),
    ("a.expr", ["f(n) = n\n", "f(", "1", ")", ""], 1),
    ("a.sfe", ["", "a = ", "1", "", ""], 1),
    ("a.sfe", ["", "if true\n", "1\n", "end\n", ""], 2),
    ("a.calc", ["", "a = ", "1", "", ""], 1),
    ("a.calc", ["", "if (1) ", "1", "", ""], 1),
    ("a.calc", ["", "", "1", ".toString()", ""], 1),
    ("a.calc", ["x = ", "function() { return ", "x", "}", ""], 3),
    ("a.java", [MAIN, "{", "", "}", "} }"], 1),
    ("a.java", [MAIN, "if (true) ", "{}", "", "} }"], 1),
    ("a.java", [PRINT, "!", "true", "", "); } }"], 1),
    ("a.java", [PRINT, "1 + (", "1", ")", "); } }"], 1),
    ("a.java", [PRINT, "new int[", "1", "].length", "); } }"], 2),
];
const MAIN: &str = "class Main { public static void main(String[] args) {";
const PRINT: &str = "class Main { public static void main(String[] args) { System.out.println(";

#[test]
fn the_depth_of_a_tree() {
    for &(name, [before, open, middle, close, after], levels) in NESTINGS {
        let nested =
            |times| format!("{before}{}{middle}{}{after}", open.repeat(times), close.repeat(times));
        let ran = run(name, &nested(9990 / levels));
        assert_eq!(ran.outcome, Outcome::Done, "{open}{close}: {}", ran.messages);
        assert_refused(&run(name, &nested(50_000)), Outcome::Rejected, &["10000"]);
    }
}

#[test]
fn exactly_ten_thousand_levels() {
    let chain = |operators| run("a.simple", &format!("int n; n = 1{};", " + 1".repeat(operators)));
    assert_eq!(chain(9997).outcome, Outcome::Done);
    assert_refused(&chain(9998), Outcome::Rejected, &["10000"]);
}

#[test]
fn the_depth_of_calls() {
    for (name, text) in [
        ("a.tl", "def f(n) if n == 1 do return 1; end return 1 + f(n - 1); end println(f(N));"),
        ("a.expr", "f(1) = 1\nf(n) = 1 + f(n - 1)\nf(N)"),
        ("a.sfe", "fn f: n\nif n == 1\n1\nelse\n1 + f(n - 1)\nend\nend\nprintln(f(N))"),
        ("a.calc", "function f(n) { if (n == 1) return 1 return 1 + f(n - 1) } println(f(N))"),
    ] {
        let ran = run(name, &text.replace('N', "100000"));
        assert!(ran.output.starts_with("100000"), "{name}: {}", ran.messages);
        assert_refused(
            &run(name, &text.replace('N', "100001")),
            Outcome::RuntimeError,
            &["stack overflow", "100000"],
        );
    }
}

#[test]
fn the_stack_itself() {
    let deep_body = format!("f(n) = {}f(n){}\nf(1)", "1 + (".repeat(9000), ")".repeat(9000));
    assert_refused(&run("a.expr", &deep_body), Outcome::RuntimeError, &["stack overflow", "1 GiB"]);
}

#[test]
fn steps() {
    // The program, the declaration, the assignment and its three operands.
    let steps =
        |limit| capture(&["interpret"], "a.simple", "int n; n = 1 + 2;", "", with_steps(limit));
    assert_eq!(steps(6).outcome, Outcome::Done);
    assert_refused(&steps(5), Outcome::RuntimeError, &["5 steps"]);
}

#[test]
fn the_size_of_a_value() {
    for (name, text) in [
        ("a.tl", "s = 'a' * 300000000;"),
        ("a.tl", "a = [1, 2] * 10000000;"),
        ("a.tl", "s = 'a' * 200000000; s = s + s;"),
        ("a.tl", "s = 'a' * 1000000; println([s] * 300);"),
        ("a.sfe", "s = \"a\" * 200000000\ns + s"),
        ("a.calc", "s = \"a\" while (1) s = s + s"),
    ] {
        assert_refused(&run(name, text), Outcome::RuntimeError, &["256 MiB"]);
    }
}

#[test]
fn deeply_nested_values_are_dropped_but_not_printed() {
    for (name, text) in [
        ("a.tl", "a = []; for i = 1 to 300000 do a = [a]; end b = a; println(1); println(b);"),
        ("a.calc", "while (i < 300000) { a = {k: [a]} i = i + 1 } println(1) println(a)"),
    ] {
        let ran = run(name, text);
        assert!(ran.output.starts_with('1'));
        assert_refused(&ran, Outcome::RuntimeError, &["stack overflow", "100000"]);
    }
    let closures = "function wrap(f) { return function() { return f } } while (i < 300000) { g = wrap(g) i = i + 1 } g = 0";
    assert_eq!(run("a.calc", closures).outcome, Outcome::Done);
}

#[test]
fn the_number_of_diagnostics() {
    for line in ["n = ;", "$", "n = true;"] {
        let messages =
            run("a.simple", &format!("int n;\n{}", format!("{line}\nskip;\n").repeat(500)))
                .messages;
        assert_eq!(messages.matches("error[").count(), 100, "{line}");
        assert_eq!(messages.matches("the limit is 100").count(), 1, "{line}");
    }
    let mut classic = Options::default();
    classic.classic = true;
    let ran = capture(
        &["typecheck"],
        "a.simple",
        &format!("int n; {}", "n = true;".repeat(500)),
        "",
        classic,
    );
    assert_eq!(ran.output.lines().count(), 500);
}
