//! The hints of `test` and `grade`.

use crate::scratch::Scratch;

const MINUS: &str = "your output matches an interpreter in which `-` groups to the right";

/// A suite with a case for each expression, and one that every compiler here passes.
fn suite(expressions: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("suite/easy.simple", "int a; a = 12; write a;");
    for (index, (ty, expression)) in expressions.iter().enumerate() {
        let program = format!("{ty} a; a = {expression}; write a;");
        scratch.write(&format!("suite/case{index}.simple"), program);
    }
    scratch.expect(0, "test suite --bless");
    scratch
}

fn hint(scratch: &Scratch, command: &str) -> Option<String> {
    let report = scratch.expect(1, &format!("test suite --with '{command}'"));
    report.lines().find_map(|line| line.strip_prefix("hint: ")).map(str::to_owned)
}

#[test]
fn outputs_that_are_those_of_one_mistake_get_its_hint() {
    let scratch = suite(&[("int", "10 - 4 - 3"), ("int", "10 - 4")]);
    assert_eq!(hint(&scratch, "{passlab} mistake minus-groups-right").as_deref(), Some(MINUS));
    // What is said of the narrower mistake is true of the wider one too.
    assert_eq!(hint(&scratch, "{passlab} mistake all-group-right").as_deref(), Some(MINUS));
}

#[test]
fn one_wrong_truth_value_is_weak_evidence_and_two_are_not() {
    let command = "{passlab} mistake le-acts-as-lt";
    let others = [("boolean", "1 < 2"), ("boolean", "1 <= 1")];
    assert_eq!(hint(&suite(&others), command), None);
    let scratch = suite(&[others[0], others[1], ("boolean", "2 <= 2")]);
    assert!(hint(&scratch, command).unwrap().ends_with("`<=` acts as `<`"));
}

#[test]
fn two_mistakes_that_fit_alike_get_no_hint() {
    let scratch =
        suite(&[("boolean", "true or true and false"), ("boolean", "true or false and false")]);
    assert_eq!(hint(&scratch, "{passlab} mistake or-above-and"), None);
}

#[test]
fn a_further_failure_or_an_unexpected_pass_rules_a_mistake_out() {
    let scratch = suite(&[("int", "10 - 4 - 3"), ("int", "20 - 4 - 3"), ("int", "30 - 4 - 3")]);
    for (pattern, deed) in [("12", "echo 13"), ("30", "echo 23")] {
        let script = format!(
            "if grep -q {pattern} \"$2\"; then {deed}; else \"$1\" mistake minus-groups-right \"$2\"; fi"
        );
        scratch.write("compiler.sh", script);
        assert_eq!(hint(&scratch, "sh compiler.sh {passlab} {file}"), None, "{deed}");
    }
}

#[test]
fn a_submission_that_prints_nothing_gets_no_hint() {
    let scratch = Scratch::new();
    for number in [1, 2] {
        let program = format!("int a; a = {number}; if (false) {{ skip; }} else {{ write a; }}");
        scratch.write(&format!("suite/{number}.simple"), program);
    }
    scratch.expect(0, "test suite --bless");
    assert_eq!(hint(&scratch, "true"), None);
}

#[test]
fn grade_hints_from_visible_cases_only_and_counts_the_class() {
    let scratch = suite(&[("int", "10 - 4 - 3"), ("int", "(0 - 7) / 2"), ("int", "10 - 4")]);
    scratch.write(
        "suite/suite.toml",
        "command = 'sh run.sh {passlab} {file}'\n\
         [[group]]\nname = 'shown'\ncases = ['case0.simple', 'case2.simple']\npoints = 1\n\
         [[group]]\nname = 'kept back'\ncases = 'case1.simple'\npoints = 1\nhidden = true\n",
    );
    for (student, mistake) in [
        ("sample-1", "minus-groups-right"),
        ("sample-2", "minus-groups-right"),
        ("sample-3", "division-rounds-down"),
    ] {
        scratch
            .write(&format!("class/{student}/run.sh"), format!("\"$1\" mistake {mistake} \"$2\""));
    }
    scratch.expect(0, "grade suite class --out marks --no-sandbox");
    assert!(scratch.read("marks/feedback/sample-1.html").contains("groups to the right"));
    assert!(!scratch.read("marks/feedback/sample-3.html").contains("your output matches"));
    let class = scratch.read("marks/index.html");
    let row = class.lines().find(|line| line.contains("minus-groups-right")).unwrap();
    assert!(row.contains(">2<") && !class.contains("division-rounds-down"), "{row}");
}

/// The hints for a shell script, in which `$1` is passlab, on generated programs.
fn hints_for_script(options: &str, script: &str) -> Vec<String> {
    let scratch = Scratch::new();
    scratch.expect(0, &format!("generate --out suite --count 20 {options}"));
    scratch.write("compiler.sh", script);
    let report = scratch.expect(1, "test suite --with 'sh compiler.sh {passlab} {flags} {file}'");
    report.lines().filter_map(|line| line.strip_prefix("hint: ")).map(str::to_owned).collect()
}

#[test]
fn a_prompt_is_recognised_whatever_its_words() {
    for prompt in ["n? ", "Type a number:\\n", "> "] {
        let script = format!(
            "\"$1\" mistake read-prompts $2 \"$3\" | awk '{{ gsub(/Enter a value: /, \"{prompt}\"); print }}'"
        );
        let hints = hints_for_script("", &script);
        assert!(hints.len() == 1 && hints[0].contains("prints a prompt"), "{prompt}: {hints:?}");
    }
}

#[test]
fn a_wrong_exit_code_is_recognised_only_with_a_message() {
    for (options, code, expected) in [
        ("--run-time-errors", 255, "the exit code is not 3"),
        ("--ill-typed --stage types", 0, "the exit code is not 1"),
    ] {
        let hints = hints_for_script(options, &format!("\"$@\" || exit {code}"));
        assert!(hints.len() == 1 && hints[0].ends_with(expected), "{hints:?}");
        assert_eq!(
            hints_for_script(options, &format!("\"$@\" 2>/dev/null || exit {code}")),
            [""; 0]
        );
    }
}

#[test]
fn two_mistakes_together_are_both_named() {
    let script =
        "\"$1\" mistake division-rounds-down $2 \"$3\" | sed 's/true/True/; s/false/False/'";
    let hints = hints_for_script("", script);
    assert_eq!(hints.len(), 2, "{hints:?}");
    assert!(hints[0].contains("division rounds down") && hints[1].contains("`True` and `False`"));
}
