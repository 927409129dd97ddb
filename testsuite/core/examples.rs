//! The worked examples of "Extend a language", as whole programs.

use std::process::Command;

use serde_json::Value;

use crate::support::{Ran, example, repository, run};

/// Runs an example on a program, with some flags. Whatever `--run` does, `--vm` must do too.
fn on(name: &str, flags: &str, program: &str) -> Ran {
    let path = example(name);
    let with = |flags: &str| {
        run(Command::new(&path).args(flags.split(' ')).args(["--lang", "simple", "-"]), program)
    };
    let ran = with(flags);
    if flags.contains("--run") {
        assert_eq!(with(&flags.replace("--run", "--vm")), ran, "--vm");
    }
    ran
}

#[track_caller]
fn output(name: &str, flags: &str, program: &str) -> String {
    let ran = on(name, flags, program);
    assert_eq!((ran.code, &*ran.stderr), (Some(0), ""));
    ran.stdout
}

const NESTED: &str = "int i; int j;
while (i < 2) { repeat { if (true) { repeat { j = j + 1; } until (j % 3 == 0); } } until (true); i = i + 1; }
write j;";

#[test]
fn repeat_fits_in_150_lines() {
    let text = std::fs::read_to_string(repository("docs/examples/repeat.rs")).unwrap();
    assert!(text.lines().count() <= 150);
}

#[test]
fn each_example_still_passes_the_suite_of_simple() {
    let programs = crate::programs::programs_in("testsuite/programs/simple");
    for path in ["repeat", "floats", "for-loop", "procedures"].map(example) {
        for program in programs.iter().filter(|it| it.tree().is_some()) {
            let flags = ["--types", "--run"];
            let with =
                |path| run(Command::new(path).args(flags).arg(&program.path), &program.input);
            assert_eq!(with(path.as_os_str()), with(crate::support::PASSLAB.as_ref()));
        }
    }
}

#[test]
fn a_new_node_comes_back_to_its_rules_at_any_depth() {
    assert_eq!(output("repeat", "--typecheck --run", NESTED), "6\n");
}

#[test]
fn listings_take_a_new_node_with_no_more_code() {
    let program = "int n; repeat { n = n + 1; } until (n % 2 == 0);";
    let listings = ["--types", "--cfg", "--dump --format dot"];
    insta::assert_snapshot!(listings.map(|flags| output("repeat", flags, program)).join("\n"));
    assert!(output("repeat", "--types --format svg", program).contains(">RepeatStatement<"));

    let json: Value =
        serde_json::from_str(&output("repeat", "--types --format json", program)).unwrap();
    insta::assert_snapshot!("a_new_node_in_json", json["nodes"][2]);
}

#[test]
#[cfg(unix)]
fn an_outside_pass_can_answer_with_new_nodes_and_types() {
    let program =
        std::fs::read_to_string(repository("docs/examples/extend/squares.simple")).unwrap();
    let scratch = tempfile::tempdir().unwrap();
    let (reply, source) = (scratch.path().join("reply.json"), scratch.path().join("a.simple"));
    std::fs::write(&reply, output("procedures", "--symbols --types --format json", &program))
        .unwrap();
    std::fs::write(&source, &program).unwrap();
    let mut command = Command::new(example("procedures"));
    for pass in ["identify", "typecheck"] {
        command.args(["--pass", &format!("{pass}=cat {}", reply.display())]);
    }
    let ran = run(command.args(["--symbols", "--types", "--run"]).arg(source), "");
    assert_eq!(
        ran.stdout,
        output("procedures", "--symbols --types --run", &program),
        "{}",
        ran.stderr
    );
}

#[test]
fn the_explorer_takes_new_nodes_and_types() {
    let scratch = tempfile::tempdir().unwrap();
    for (name, program, shown) in [
        ("repeat", "digits", "visit_repeat"),
        ("procedures", "squares", "int[]"),
        ("for-loop", "sum", "WhileStatement"),
    ] {
        let page = scratch.path().join("page.html");
        let mut command = Command::new(example(name));
        command.arg("explore").arg(repository(&format!("docs/examples/extend/{program}.simple")));
        assert_eq!(run(command.arg("--out").arg(&page), "").code, Some(0));
        assert!(std::fs::read_to_string(page).unwrap().contains(shown), "{name}");
    }
}

#[test]
fn an_extension_inherits_hints_and_recovery() {
    let program = "int n;\nrepaet { n = 1; } until (true);\nrepeat { n = 2 } until (true)\nn = ;";
    let mistyped = "int n; repeat { n = true % 2; } until (n);";
    let messages = [program, mistyped].map(|it| on("repeat", "--typecheck", it).stderr);
    insta::assert_snapshot!(messages.concat());
}

#[test]
fn a_new_loop_gets_no_false_lint() {
    assert_eq!(output("repeat", "--lint", "int n; repeat { n = 1; } until (n == 1);"), "");
}

#[test]
fn a_pass_with_no_rule_says_so() {
    for flags in ["--pretty", "--wasm unwritten.wasm"] {
        let ran = on("repeat", flags, NESTED);
        assert!(
            ran.code == Some(2) && ran.stderr.contains("no rule for RepeatStatement"),
            "{ran:?}"
        );
    }
}

#[test]
fn folding_keeps_what_a_new_node_carries() {
    assert_eq!(output("repeat", "--fold --run", NESTED), "6\n");
    let program = "float x; x = 2 * 3; write x;";
    assert_eq!(output("floats", "--fold --run", program), "6.0\n");
}

#[test]
fn an_int_converts_to_a_float_and_not_the_reverse() {
    let program = "float x; boolean b; x = 7; x = x / 2; write x; b = 3 < x; write b;";
    assert_eq!(output("floats", "--typecheck --run", program), "3.5\ntrue\n");
    for flags in ["--typecheck", "--run"] {
        assert!(on("floats", flags, "int n; n = 1.5;").stderr.contains("cannot hold a"), "{flags}");
    }
}

#[test]
fn a_block_has_fresh_variables_each_time_that_it_runs() {
    let program = "int i; int n; n = 9;
        while (i < 2) { int n; write n; n = 5; i = i + 1; } write n;";
    assert_eq!(output("procedures", "--typecheck --run", program), "0\n0\n9\n");
}

#[test]
fn functions_can_recurse_and_see_the_scopes_around_them() {
    let program = "int r;
        boolean even(int n) { if (n == 0) { return true; } return odd(n - 1); }
        boolean odd(int n) { if (n == 0) { return false; } return even(n - 1); }
        int count(int n) { int total; void add() { total = total + n; } add(); add(); return total; }
        if (even(10)) { r = count(21); } write r;";
    assert_eq!(output("procedures", "--typecheck --run", program), "42\n");
}

#[test]
fn a_wrong_result_fails_at_its_return_if_it_was_not_typechecked() {
    let ran = on("procedures", "--run", "boolean b; int f() { return true; } b = f(); write b;");
    assert!(ran.code == Some(3) && ran.stderr.contains("type mismatch"), "{ran:?}");
}

#[test]
fn errors_in_calls_and_arrays_read_well() {
    let mistyped = "int[] a; int n;\nint twice(int x) { return true; }\n\
        n = a[true];\nn = n[0];\nn = twice(a);\nn = twice(1, 2);\nn(1);\na[0] = false;\nreturn;";
    let failing = "int[] a;\nint get(int i) { return a[i]; }\na = new int[2];\nget(2);";
    let no_result = "int n;\nint f() { skip; }\nn = f();";
    let messages =
        [mistyped, failing, no_result].map(|it| on("procedures", "--typecheck --run", it).stderr);
    insta::assert_snapshot!(messages.concat());
}
