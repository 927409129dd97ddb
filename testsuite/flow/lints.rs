//! What `--lint` warns of, and what it leaves alone.

use crate::programs::capture;
use crate::short;

/// Each lint as `line:code`.
fn lints(name: &str, text: &str) -> String {
    let messages = short(&["lint"], name, text).messages;
    assert!(!messages.contains("error"), "{messages}");
    let found = messages.lines().filter_map(|line| {
        let code = &line[line.find("[W06")? + 1..][..5];
        Some(format!("{}:{code}", line.split(':').nth(1).unwrap()))
    });
    found.collect::<Vec<_>>().join(" ")
}

#[test]
fn each_lint_as_a_student_sees_it() {
    let text = "int n; int spare; int total;\ntotal = 1;\ntotal = 2;\nwrite n;\n\
                if (1 > 2) { write total; }\nwhile (true) { write total; }\nskip;\n";
    insta::assert_snapshot!(capture(&["lint"], "a.simple", text, "", Default::default()).messages);
}

#[test]
fn faults_are_found_in_every_language() {
    for (name, text, expected) in [
        ("a.simple", "int n;\nread n;", "1:W0601"),
        ("a.simple", "int n; read n;\nif (n > 0 or true) { write n; }", "2:W0605"),
        ("a.simple", "int n; read n;\nwhile (n > 0) { n = n - 1; }\nn = 5;", "3:W0603"),
        ("a.tl", "def f(n) return f(n); end", "1:W0601"),
        ("a.tl", "def f(n) return 1; end\ndef f(a, b) return 2; end\nf(1);", "2:W0601"),
        ("a.tl", "x = 1;\nx = 2;\nprintln(x);", "1:W0603"),
        (
            "a.tl",
            "def f(n)\nif n do return 1; else do return 2; end\nprintln(1); end f(1);",
            "3:W0604",
        ),
        ("a.expr", "x\nx = 1\nx = 2\nx", "1:W0602 2:W0603"),
        ("a.expr", "f(n) = 1\nf(0) = 2\nf(3)", "2:W0604"),
        ("a.sfe", "fn f\nprintln(x)\nx = 1\nreturn x\n2\nend\nf()", "2:W0602 5:W0604"),
        ("a.sfe", "f()\nfn f\nend", "1:W0602"),
        ("a.calc", "function f() {\nvar n = 1\nn = 2 return n }\nf()", "2:W0603"),
        (
            "a.calc",
            "while (1) { break\nprintln(1) }\nwhile (1) { }\nprintln(2)",
            "2:W0604 3:W0605 4:W0604",
        ),
    ] {
        assert_eq!(lints(name, text), expected, "{text}");
    }
}

#[test]
fn nothing_is_said_where_the_code_may_be_right() {
    for (name, text) in [
        // One path assigns it, and a sum may start from 0.
        ("a.simple", "int n; int s; read n; while (n > 0) { s = s + n; n = n - 1; } write s;"),
        ("a.simple", "int n; int _skipped; read _skipped; read n; read n; write n;"),
        // The first store is what makes `x` outlive the branches.
        ("a.tl", "x = 0; if input() == '' do x = 1; else do x = 2; end println(x);"),
        ("a.tl", "def add(list, unused) list = list + 1; end for i = 1 to 3 do add([], 0); end"),
        ("a.tl", "while true do return f(); end def f() return 1; end"),
        // A function reads the global as it is at the call.
        ("a.expr", "f(n) = n * k\nk = 1\nf(1)\nk = 2\nf(1)"),
        ("a.sfe", "fn set\nx = 1\nend\nx = 0\nset()\nprintln(x)"),
        // A parameter overwrites the global of its name.
        ("a.sfe", "fn f: x\nend\nx = 0\nf(1)\nprintln(x)"),
        ("a.sfe", "g = fn f\nend\ng()"),
        (
            "a.calc",
            "function counter() { var n = 0 return function() { n = n + 1 return n } } counter()()",
        ),
        ("a.calc", "function f() { var n g = function() { return n } n = 2 return g } f()()"),
        ("a.calc", "function f() { } println([f])"),
    ] {
        assert_eq!(lints(name, text), "", "{text}");
    }
}
