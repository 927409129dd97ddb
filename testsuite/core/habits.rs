//! Habits from Java, C and Python: each earns one message, which says what to write instead.

use passlab::prelude::*;

use crate::programs::{capture, with_steps};

/// A language, a program, and a piece of the help.
const HABITS: &[(&str, &str, &str)] = &[
    ("simple", "# notes\nint a;\nint b;\na = 1;", "a comment starts with `//`"),
    ("simple", "“notes”\nint a;\nint b;\na = 1;", "type `\"` here"),
    (
        "simple",
        "int i;\nfor (i = 0; i < 3; i = i + 1) {\n  write i;\n}\nwrite i;",
        "only loop is `while`",
    ),
    ("simple", "for (int i = 0; i < 3; i++) { write i; }", "only loop is `while`"),
    ("simple", "int x;\nSystem.out.println(x);\nx = 1;", "`write n;`"),
    ("simple", "int x;\nprintf(\"%d\", x);", "`write n;`"),
    ("simple", "boolean b;\nb = not b;", "`b == false`"),
    ("simple", "boolean b;\nif (not b) { skip; }", "`b == false`"),
    (
        "simple",
        "int n;\nrepeat {\n  n = n + 1;\n} until (n > 2);\nwrite n;",
        "only loop is `while`",
    ),
    ("simple", "int n;\nn = -;", "`(0 - 1)`"),
    ("simple", "int n;\nwhile (n // c\n + 1) { skip; }", "`n != 0`"),
    ("tl", "x = true and false;", "write `&&`"),
    ("tl", "if 1 < 2 or 2 < 1 do\n  println(1);\nend", "write `||`"),
    ("tl", "# don't\nx = 1;\nprintln(x);", "starts with `//`"),
    ("tl", "x = 1;\nif (x < 2) {\n  println(x);\n}\n", "starts with `do`"),
    ("tl", "x = 1;\nx++;", "`x = x + 1;`"),
    ("tl", "println(len([1]));", "`size(x)`"),
    ("tl", "x = True;", "small letters"),
    ("tl", "println(“hello, world”);", "type `\"` here"),
    ("calc", "x = 1;\nprintln(x)", "no `;`"),
    ("calc", "print(1)", "`println(x)`"),
    ("calc", "console.log(1)", "`println(x)`"),
    ("calc", "// a note\nprintln(1)", "no comments"),
    ("calc", "for (i = 0; i < 3; i = i + 1) {\n  println(i)\n}", "only loop is `while`"),
    ("sfe", "fn f(a, b)\n  a + b\nend\nprintln(f(1, 2))", "`fn add: a, b`"),
    ("sfe", "def f(a)\n  a\nend\n", "starts with `fn`"),
    ("sfe", "println(true && false)", "write `and`"),
    ("sfe", "if 1 < 2:\n  println(1)\nend", "leave out the `:`"),
    ("sfe", "while true {\n  println(1)\n}\n", "stops at `end`"),
    ("sfe", "print(1)", "`println(x)`"),
    ("sfe", "x = null", "write `nil`"),
    ("expr", "x = 2 ** 3", "no powers"),
    ("expr", "x = 1;\nx", "no `;`"),
    ("expr", "print(1)", "prints its value"),
    ("expr", "f(a, b) = a + b", "one parameter"),
];

#[test]
fn one_habit_earns_one_message_with_help() {
    let wrong = HABITS.iter().filter_map(|&(extension, text, help)| {
        let passes: &[_] = if extension == "simple" { &["typecheck"] } else { &["run"] };
        let messages =
            capture(passes, &format!("a.{extension}"), text, "", with_steps(100)).messages;
        (messages.matches("┌─").count() != 1 || !messages.contains(help)).then_some(messages + text)
    });
    let wrong = Vec::from_iter(wrong);
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n=====\n"));
}

#[test]
fn a_mistake_on_another_line_is_still_reported() {
    let text = "int n;\nfor (n = 0; n < 3; n = n + 1) { skip; }\nn = ;\nint late;";
    let messages = capture(&["typecheck"], "a.simple", text, "", Options::default()).messages;
    assert_eq!(messages.matches("error[").count(), 3, "{messages}");
}
