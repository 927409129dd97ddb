//! Corners of each language's rules, and its listings.

use passlab::pipeline::Outcome;
use passlab::prelude::*;

use crate::programs::capture;

/// Each row is a program and its output, with `|` for a line end. After a `!` comes the text of the
/// run-time error that it ends with, and `!!` alone means a syntax error.
fn check(name: &str, rows: &[(&str, &str)]) {
    for (text, expected) in rows {
        let ran = capture(&["interpret"], name, text, "", Options::default());
        let (output, error) = expected.split_once('!').unwrap_or((expected, ""));
        let outcome = match error {
            "" => Outcome::Done,
            "!" => Outcome::Rejected,
            _ => Outcome::RuntimeError,
        };
        assert_eq!(
            (ran.outcome, ran.output.replace('\n', "|")),
            (outcome, output.to_owned()),
            "{text}\n{}",
            ran.messages
        );
        assert!(ran.messages.contains(error.trim_start_matches('!')), "{text}\n{}", ran.messages);
    }
}

#[test]
fn simple() {
    check(
        "a.simple",
        &[
            ("int n; n = 0 - 2147483647 - 1; n = n / (0 - 1); write n;", "-2147483648|"),
            ("int n; n = 00000000000000000007; write n;", "7|"),
            ("boolean b; b = true or 1; write b; b = true and 1;", "true|!type mismatch"),
            ("boolean b; b = 1 == true;", "!type mismatch"),
            ("int iffy; /***/ /* / * **/ iffy = 1; write iffy; //", "1|"),
            ("int n; /*/ write n;", "!!"),
            ("int\u{a0}n;\u{a0}write n;", "0|"),
        ],
    );
}

#[test]
fn tl() {
    check(
        "a.tl",
        &[
            ("println(-3 ^ 2); println(2 ^ -1); println(2 ^ 3 ^ 2);", "9.0|0.5|512.0|"),
            (
                "println(-6 % 3); println(7 % -2); println(5.5 % 2); println(1 % 0);",
                "-0.0|1.0|1.5|NaN|",
            ),
            (
                "println(2 ^ 63 % 10); println(1 ^ (0 / 0)); println(2 ^ -1074);",
                "8.0|NaN|4.9E-324|",
            ),
            (
                "println(0.001); println(0.00099); println(9999999); println(3.);",
                "0.001|9.9E-4|9999999.0|3.0|",
            ),
            ("println('é😀x'[1]); println([1][-0.5]); println('a\\nb');", "😀|1.0|anb|"),
            ("for i = 2147483646 to 10 ^ 10 do println(i); end", "2147483646|2147483647|"),
            // Whether the loop has made `i` decides where the inner assignment puts it.
            ("for i = 1 to 1 do end if true do i = 5; end println(i);", "5.0|"),
            (
                "for i = 1 to 0 do end if true do i = 5; println(i); end println(i);",
                "5.0|!no such variable: i",
            ),
            ("for n = 1 to 2 do if n == 2 do println(x); end x = 1; end", "!no such variable: x"),
            ("def f(a, a) return a; end println(f(1, 2));", "2.0|"),
            (
                "def g() return 0; end def f() for i = 1 to 2 do def g() return 1; end end return g(); end println(f()); println(g());",
                "1.0|0.0|",
            ),
            ("def f() if true do def g() end end end f(); g();", "!illegal expression"),
            ("nope(println(1));", "!illegal expression"),
            ("a = [[1]]; a[1][println(0)] = 2;", "!index out of range"),
            (
                "a = []; a = a + a; println(a == a); b = []; b = b + b; println(a == b);",
                "true|!stack overflow",
            ),
            (
                "a = [1]; b = [1]; for i = 1 to 200 do a = [a, a]; b = [b, b]; end println(a == b);",
                "true|",
            ),
            ("println(println() in []); println(println() in [1]);", "|false||!can't use VOID"),
            ("println(true ? 1 in [1] : 2 in [true]);", "true|"),
            ("x = 007;", "!!"),
            ("input();", "!!"),
            ("x = null[0];", "!!"),
        ],
    );
}

#[test]
fn expr() {
    check(
        "a.expr",
        &[
            (
                "2147483647 + 1\n(0 - 2147483648) / (0 - 1)",
                "2147483648 (about 2*10^9)|2147483648 (about 2*10^9)|",
            ),
            (
                "f(010000000000) = 1\nf(n) = 2\nf(100000 * 100000)\nf(10000000001)",
                "1 (about 1*10^0)|2 (about 2*10^0)|",
            ),
            ("f(3) = 1\nf(10000000003 - 10000000000)", "1 (about 1*10^0)|"),
            ("f = 2\nf(x) = f * x\nf(f)", "4 (about 4*10^0)|"),
            ("10000000000 % 0", "!division by zero"),
            ("a = b = 1", "!!"),
            ("(1 +\n2)", "!!"),
        ],
    );
}

#[test]
fn stoffle() {
    check(
        "a.sfe",
        &[
            (
                "println(1000000000000000)\nprintln(1234567890123456.5)\nprintln(0.00001)",
                "1.0e+15|1234567890123456.5|1.0e-05|",
            ),
            ("println(1 + a = 2 + 3)\nprintln(a)", "6.0|5.0|"),
            ("fn f\n1 + (return 2)\nend\nprintln(10 + f())", "12.0|"),
            // The target is chosen before the right side makes a global of that name.
            ("fn f\ng = (fn g\nend) and 1\ng\nend\nprintln(f())", "<fn g>|"),
            (
                "fn f\ng = 1\nprintln(g)\nif false\nfn g\nend\nend\nend\nf()\ng",
                "1.0|!Undefined variable g",
            ),
            ("fn h\nend\nfn f: g\ng()\nend\nf(h)", "!Undefined function g"),
            ("fn f: a\nfn g\na\nend\ng()\nend\nf(1)", "!Undefined variable a"),
            ("a = 1\nfn f: a, b\nb\nend\nprintln(f(2, a))", "2.0|"),
            (
                "(println)(1, nope)\nprintln()",
                "1.0|!println(): wrong number of arguments (given 0, expected 1)",
            ),
            ("println(1)(2)", "!Only a name can be called"),
            ("return println(1)", "1.0|!Unexpected return"),
            (
                "println(\"\" * 9000000000000000000)\n\"ab\" * 9000000000000000000",
                "|!Invalid repeat count",
            ),
            ("println(\"a\" * -0.5)\n\"a\" * (0 / 0)", "|!Invalid repeat count"),
            ("(a) = 1", "!!"),
            ("if true\n1 end", "!!"),
        ],
    );
}

#[test]
fn calc() {
    check(
        "a.calc",
        &[
            ("a = (b = 1) = 2 println(b) println({(k): 1, j:, k: 3})", "2|{k=3, j=null}|"),
            (
                "println(0 + \"-0x80000000\") println(0 + \"#f\") println(0 + \"0x-1\")",
                "-2147483648|15|!invalid integer",
            ),
            ("x = 1 function f() { println(x) var x = x + 5 println(x) } f() println(x)", "1|5|1|"),
            (
                "x = 1 function f() { g = function() { return x } println(g()) var x = 7 println(g()) } f()",
                "1|7|",
            ),
            (
                "function f() { n = n + 1 return n } println(f()) println(f()) n f() println(n)",
                "1|1|1|",
            ),
            ("function f() {} g = f g = 1 println(g) f = println(2)", "1|!cannot assign"),
            (
                "function f(c) { if (c) { function g() {} } g = 1 println(g) } f(0) f(1)",
                "1|!cannot assign",
            ),
            ("function f() { function println(x) {} println(1) } f() println(2)", "2|"),
            ("n = function n() {}", "!already defined"),
            ("function f() { return println(1) } f() x = f()", "1|1|!no value"),
            ("println((\"abc\".substring)(1)) [0]", "bc|!no value"),
            ("function f() { return } f() x = f()", "!no value"),
            ("x = [,][0] x.size(println(1))", "!no such method"),
            ("1[println(1)]", "!cannot index"),
            ("m = {} m.k = println(1)", "!cannot assign"),
            ("return println(1)", "!return outside a function"),
            ("x = 1 + while (println(1)) 2", "!statement used as a value"),
            ("größe٣ = 2 println(größe٣)", "2|"),
            ("m = {k:}", "!!"),
        ],
    );
}

#[test]
fn final_values() {
    let mut options = Options::default();
    options.result = true;
    for (name, text, expected) in [
        ("a.simple", "int n;", ""),
        ("a.tl", "size('a');", "VOID\n"),
        ("a.tl", "return 1;", "1.0\n"),
        ("a.expr", "12\nx = 3", "12 (about 1*10^1)\n12\n"),
        ("a.expr", "x = 3", ""),
        ("a.sfe", "x = 3", "3.0\n"),
        ("a.sfe", "", "\n"),
        ("a.calc", "x = 3 x + 1", "4\n"),
        ("a.calc", "1 println(2)", "2\n"),
    ] {
        assert_eq!(
            capture(&["interpret"], name, text, "", options.clone()).output,
            expected,
            "{name}: {text}"
        );
    }
}

#[test]
fn listings_and_traces() {
    let mut options = Options::default();
    options.trace = true;
    for (name, text) in [
        ("listing.simple", "int n; // six\nn = 2 * 3;\nif (n > 5 or false) { write n; }"),
        (
            "listing.tl",
            "def twice(s)\n  return s + s;\nend\nfor i = 1 to 1 do\n  x = [twice('a')];\nend",
        ),
        ("listing.expr", "f(0) = 1\nf(n) = n * f(n - 1)\nf(1)"),
        ("listing.sfe", "fn half: n\n  h = n / 2\nend\nprintln(half(3))"),
        (
            "listing.calc",
            "function adder(n) {\n  return function(m) { return n + m }\n}\nprintln(adder(1)(2))",
        ),
    ] {
        let ran =
            capture(&["tokens", "symbols", "types", "interpret"], name, text, "", options.clone());
        insta::assert_snapshot!(
            name,
            format!("{text}\n\n-----\n\n{}\n-----\n\n{}", ran.output, ran.messages),
            ""
        );
    }
}
