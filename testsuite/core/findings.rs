//! Which programs get which message, rule by rule. `messages` has the layout of whole messages.

use passlab::prelude::*;

use crate::programs::capture;

/// Each row is a program, and a text that its messages must contain. With `""` there must be none.
fn check(name: &str, rows: &[(impl AsRef<str>, &str)]) {
    let wrong = rows.iter().filter_map(|(text, expected)| {
        let (text, options) = (text.as_ref(), Options::default());
        let messages = capture(&["typecheck"], name, text, "", options).messages;
        let is_right = messages.contains(expected) && messages.is_empty() == expected.is_empty();
        (!is_right).then(|| format!("{text}\nshould give `{expected}`, and gives\n{messages}"))
    });
    let wrong = Vec::from_iter(wrong);
    assert!(wrong.is_empty(), "{}", wrong.join("\n=====\n"));
}

fn java(classes: &str) -> String {
    format!("class Main {{ public static void main(String[] args) {{ }} }}\n{classes}")
}

fn java_method(body: &str) -> String {
    java(&format!("class A {{ public int m(boolean p, int[] a) {{ int x; {body} return 0; }} }}"))
}

#[test]
fn simple_explains_where_a_type_comes_from() {
    let rows = [
        ("int n; n = true;", "declare it `boolean n;`"),
        ("boolean b; b = 1;", "declare it `int b;`"),
        ("int n; n = (1 < 2) + 3;", "a bool does not count as a number"),
        ("n = true;", "`n` is not declared, so it is an int"),
    ];
    check("a.simple", &rows);
    let twice =
        capture(&["typecheck"], "a.simple", "boolean b; b = b < b;", "", Options::default());
    assert_eq!(twice.messages.matches("`b` is declared a bool here").count(), 1);
}

/// The warning comes exactly where `javac` says "might not have been initialized".
#[test]
fn minijava_follows_javas_rules_of_definite_assignment() {
    let warned = [
        "x = x;",
        "p = p && x < 1;",
        "p = false || x < 1;",
        "while (p) x = 1; x = x;",
        "if (p || false) x = 1; x = x;",
        "if (false || p) x = x;",
        "if (true && p) { } else x = x;",
        "if (!(p && false)) x = x;",
    ];
    let silent = [
        "p = false && x < 1;",
        "p = true || x < 1;",
        "if (p) { while (true) { } } else x = 1; x = x;",
        "if (false) x = x;",
        "if (true) { } else x = x;",
        "if (false) { if (p) x = x; }",
        "if (false) p = p && x < 1;",
        "if (!(p || true)) x = x;",
        "if (p && false) x = x;",
        "if (false && p) x = x;",
        "if (true || p) x = 1; x = x;",
    ];
    check("a.java", &warned.map(|it| (java_method(it), "`x` may be read before any assignment")));
    check("a.java", &silent.map(|it| (java_method(it), "")));
}

#[test]
fn minijava_has_help_for_the_rest_of_java() {
    let rows = [
        ("x = Main;", "make an object with `new Main()`"),
        ("x = Math.abs(1);", "none of Java's library"),
        ("String s;", "MiniJava has no strings"),
        ("Object o;", "MiniJava has no `Object`"),
        ("var v = 1;", "MiniJava has no `var`"),
        ("bool b;", "did you mean `boolean`?"),
        ("Integer i;", "did you mean `int`?"),
        ("x = a + 1;", "`+` cannot take an int[] and an int"),
        ("x = a.size();", "write `.length`"),
        ("x = a.first();", "is not an object"),
        ("x = p.size();", "is not an object"),
    ];
    check("a.java", &rows.map(|(body, expected)| (java_method(body), expected)));
}

#[test]
fn minijava_checks_classes() {
    let ring = |size: usize| {
        String::from_iter(
            (0..size).map(|i| format!("class C{i} extends C{} {{ }}", (i + 1) % size)),
        )
    };
    let (six, twenty) = (ring(6), ring(20));
    let call = "class A { public int m(int one, boolean two, int three) { return";
    let rows = [
        ("class A { Missing field; }", "the class `Missing` is not declared"),
        ("class A { public int hashCode() { return 0; } }", ""),
        ("class A { public boolean hashCode() { return true; } }", "E0107"),
        ("class A { public A clone() { return this; } }", ""),
        ("class A { public int clone() { return 0; } }", "E0107"),
        (&format!("{call} this.m(1, 2, 3); }} }}"), "the parameter `two` is a bool"),
        (&six, "C5 extends C0"),
        (&twenty, "… extends C0"),
    ];
    check("a.java", &rows.map(|(classes, expected)| (java(classes), expected)));
}

#[test]
fn an_unknown_class_is_reported_once_and_then_fits_everywhere() {
    let text = java_method("Missing unknown = this; A known = unknown; x = unknown;");
    let messages = capture(&["typecheck"], "a.java", &text, "", Options::default()).messages;
    assert_eq!(messages.matches("error[").count(), 1, "{messages}");
}

#[test]
fn inference_warns_only_of_what_must_fail() {
    let tl = [
        ("x = 1; println(x[0]);", "indexing cannot take a number and a number"),
        ("println(-true);", "`-` cannot take a bool"),
        ("x = [1][0]; println(true - x);", "`-` cannot take a bool and any value"),
        ("x = [1]; println(x[0][0][0][0][0][0][0][0]['a']);", ""),
        ("x = 1; println(x[0][0][0][0][0][0][0][0][0]);", "indexing cannot take"),
        ("x = println(1);", "this gives no value to use"),
        ("println([println(1)]);", ""),
    ];
    check("a.tl", &tl);
    let calc = [
        ("println(1 + println(2))", "this gives no value to use"),
        ("if (println(1)) 2", "this gives no value to use"),
        ("if (1) println(2) while (0) println(3)", ""),
        ("m = {} m.field", "this dot is not part of a method call"),
    ];
    check("a.calc", &calc);
    let member = capture(&["symbols"], "a.calc", "m = {} m.field", "", Options::default());
    assert!(!(member.output + &member.messages).contains("field"));
    check("a.sfe", &[("fn f: a\nend\nfn g\nend\nf = g\nf()", "")]);
}
