//! Expectations in comments, in the style of Crafting Interpreters.

use crate::assert_has;
use crate::scratch::Scratch;

/// The "interpreter" takes exactly one argument, and runs the program's first line in a shell.
fn verdict(script: &str, comments: &str, flags: &str) -> String {
    let scratch = Scratch::with(&[("lox.sh", "[ $# = 1 ] && eval \"$(head -n 1 \"$1\")\"")]);
    scratch.write("test/a.lox", format!("{script}\n{comments}"));
    let verdicts = scratch.tested(&format!("--inline 'test/**/*.lox' --with 'sh lox.sh' {flags}"));
    verdicts.concat().replace("test/a ", "")
}

#[test]
fn output_is_compared_line_by_line() {
    let comments = "print 1; // expect: 1\n// expect:\n// expect:two";
    assert_eq!(verdict(r"printf '1\r\n\ntwo'", comments, ""), "passed");
    assert_eq!(verdict(r"printf '1 \n\ntwo\n'", comments, ""), "wrong-output");
    assert_eq!(verdict(r"printf '1\n\ntwo\n\n'", comments, ""), "wrong-output");
    assert_eq!(verdict(r"printf '1\n\ntwo\n'; echo hm >&2", comments, ""), "wrong-output");
}

#[test]
fn a_suite_with_no_expectation_at_all_is_refused() {
    let scratch = Scratch::with(&[("a.w", "# prints:\n# 5\nsay 5\n"), ("b.w", "say")]);
    let told = scratch.refused("test --inline '*.w' --with true");
    assert_has!(told, "no program has an inline expectation");
    assert_has!(told, r##"stdout = { below = "# prints:", prefix = "#" }"##);
}

#[test]
fn compile_errors_are_a_set_with_exit_code_65() {
    let comments =
        "x // Error at 'x': Bad.\n// [line 9] Error: End.\n// [java line 4] Error: More.";
    let both = r#"echo '[line 9] Error: End.' >&2; echo "[line 2] Error at 'x': Bad." >&2"#;
    let all = format!("{both}; echo '[line 4] Error: More.' >&2; exit 65");
    assert_eq!(verdict(&format!("{both}; exit 65"), comments, "--dialect c"), "passed");
    assert_eq!(verdict(&format!("{both}; exit 65"), comments, "--dialect java"), "wrong-output");
    assert_eq!(verdict(&format!("{both}; exit 1"), comments, ""), "wrong-exit");
    assert_eq!(verdict(&all, comments, "--dialect java"), "passed");
    assert_eq!(verdict(&all, comments, "--dialect c"), "wrong-output");
}

#[test]
fn a_runtime_error_needs_its_message_and_its_line() {
    let run = |stderr: &str| {
        verdict(&format!("printf '{stderr}' >&2; exit 70"), "f(); // expect runtime error: No.", "")
    };
    assert_eq!(run(r"No.\n[line 2] in f()\n[line 7] in script"), "passed");
    assert_eq!(run(r"No.\n[line 7] in f()\n[line 2] in script"), "wrong-output");
    assert_eq!(run(r"No!\n[line 2]"), "wrong-output");
    assert_eq!(run(r"No.\n"), "wrong-output");
}

#[test]
fn a_suite_file_can_ask_for_them_and_non_tests_are_left_out() {
    let scratch = Scratch::with(&[
        ("suite.toml", "expect = 'inline'\ncommand = 'echo 1'"),
        ("a.lox", "// expect: 1"),
        ("empty.lox", ""),
        ("helper.lox", "// nontest"),
        ("benchmark/fib.lox", "// expect: 2"),
        ("README.md", "Write `// expect: 1`."),
    ]);
    assert_eq!(scratch.tested(""), ["a passed", "empty wrong-output"]);
    scratch.write("both.lox", "// Error: a\n// expect runtime error: b");
    assert_has!(scratch.refused("test"), "both.lox expects both");
}
