//! `passlab audit`.

use crate::scratch::Scratch;

fn survivors(report: &str) -> Vec<&str> {
    let headings = report.lines().filter(|line| line.starts_with("survives: "));
    headings.map(|line| line.rsplit_once('(').unwrap().1.trim_end_matches(')')).collect()
}

#[test]
fn the_report_offers_a_case_for_each_survivor() {
    let scratch = Scratch::new();
    scratch.write("suite/one.simple", "int a; a = 1 - 2 - 3 * (4 + 5) / 6 / 7 * 8; write a;");
    scratch.write("suite/two.simple", "boolean b; b = b or b and b == 1 < 2 or b;");
    scratch.expect(0, "test suite --bless --stage dump");
    insta::assert_snapshot!(scratch.expect(1, "audit suite"));
}

#[test]
fn the_offered_cases_bring_any_stage_to_a_clean_audit() {
    for stage in ["run", "dump", "identify.classic", "symbols", "types", "typecheck.classic.run"] {
        let scratch = Scratch::new();
        scratch.write("suite/idle.simple", "");
        scratch.expect(0, &format!("test suite --bless --stage {stage}"));
        scratch.expect(1, "audit suite --out suite/more");
        scratch.expect(0, "test suite");
        scratch.expect(0, "audit suite");
    }
}

#[test]
fn a_mistake_survives_exactly_if_test_would_pass_it() {
    let scratch = Scratch::new();
    scratch.write("suite/a.simple", "int a; a = 7 - 2; if (a <= 5) { write a; } a = a / 0;");
    scratch.write("suite/a.out", "5\n").write("suite/a.fail", "3\ndivision by zero\n");
    scratch.write("suite/b.simple", "int a; a = true; if (a) { write c; }");
    scratch.write("suite/b.typecheck.fail", "1\nE0204\nnot declared\n");
    let (report, catalogue) = (scratch.expect(1, "audit suite"), scratch.expect(0, "mistake"));
    let names = catalogue.lines().filter_map(|row| row.strip_prefix("  ")?.split(' ').next());
    for name in names.filter(|name| !name.starts_with("dump-")) {
        let tested = scratch.passlab(&format!("test suite --with '{{passlab}} mistake {name}'"));
        let is_listed = report.split([' ', '\n', '(', ')']).any(|word| word == name);
        assert_eq!(tested.code == Some(0), is_listed, "{name}\n{report}");
    }
}

#[test]
fn a_mistake_is_not_caught_by_its_wording() {
    let scratch = Scratch::new();
    scratch.write("suite/a.simple", "int a; a = true; if (a) { skip; }");
    scratch.write("suite/a.typecheck.fail", "1\n`a` is an int, and cannot hold a bool\n");
    let report = scratch.expect(1, "audit suite");
    assert!(survivors(&report).contains(&"if-condition-unchecked"), "{report}");
    assert!(!survivors(&report).contains(&"int-accepts-bool"), "{report}");
}

#[test]
fn groups_give_the_stages_and_the_comparison_and_one_without_points_catches_nothing() {
    let scratch = Scratch::new();
    let groups = "[[group]]\nname = 'tree'\ncases = 'a.simple'\nstage = 'dump'\ncompare = 'words'\n\
        points = 1\nhidden = true\n\
        [[group]]\nname = 'practice'\ncases = 'b.simple'\nstage = 'dump'\npoints = 0\n";
    scratch.write("suite.toml", groups).write("a.simple", "int a;").write("b.simple", "a = 1-2-3;");
    scratch.expect(0, "test --bless");
    let report = scratch.expect(1, "audit suite.toml");
    assert!(survivors(&report).contains(&"minus-groups-right"), "{report}");
    assert!(!report.contains("dump-omits-values"), "{report}");
    assert!(report.contains("cannot show:\n    dump-is-flat"), "{report}");
    assert!(report.contains("b.dump: it is worth no points"), "{report}");
}

#[test]
fn a_node_that_is_never_run_is_not_reached() {
    let scratch = Scratch::new();
    scratch.write("a.simple", "int a; if (false) { a = a * 2; } write a;").write("a.out", "0\n");
    let report = scratch.expect(1, "audit .");
    let kinds = report.split("node kinds that no case reaches:").nth(1).unwrap();
    assert!(kinds.contains("Mul") && !kinds.contains("IfStatement"), "{report}");
}

#[test]
fn a_case_with_a_wrong_golden_catches_nothing_and_is_named() {
    let scratch = Scratch::new();
    scratch.write("a.simple", "int a; a = 1 - 2 - 3; write a;").write("a.out", "2\n");
    let ran = scratch.passlab("audit .");
    assert!(ran.code == Some(2) && ran.stderr.contains("a: passlab itself does not pass it"));
    scratch.write("b.simple", "skip;").write("b.out", "");
    assert!(survivors(&scratch.expect(1, "audit .")).contains(&"minus-groups-right"));
}

#[test]
fn files_as_windows_saves_them_get_the_same_audit() {
    let (program, scratch) = ("int a; // one\nread a;\na = a - 1 - 1;\nwrite a;\n", Scratch::new());
    for (name, text) in [("a.simple", program), ("a.in", "5\n"), ("a.out", "3\n")] {
        let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        let wide = Vec::from_iter(windows.encode_utf16().flat_map(u16::to_le_bytes));
        scratch.write(&format!("plain/{name}"), text).write(&format!("marked/{name}"), windows);
        scratch.write(&format!("wide/{name}"), wide);
    }
    let plain = scratch.expect(1, "audit plain");
    assert!(scratch.expect(1, "audit marked") == plain && scratch.expect(1, "audit wide") == plain);
}

#[test]
fn a_suite_in_another_language_is_refused() {
    let scratch = Scratch::new();
    let ran = scratch.write("a.calc", "1").write("a.out", "").passlab("audit .");
    assert!(ran.code == Some(2) && ran.stderr.contains("audit is for SIMPLE"), "{}", ran.stderr);
}

#[test]
fn a_case_too_large_to_run_for_each_mistake_is_left_out_and_named() {
    let scratch = Scratch::new();
    let padded = |length: usize| format!("skip;{}", " ".repeat(length - 5));
    scratch.write("most.simple", padded(128 << 10)).write("most.out", "");
    scratch.write("more.simple", padded(1 << 20)).write("more.out", "");
    scratch.write("deep.simple", format!("int a; a = {}1;", "1-".repeat(3500)));
    scratch.write("deep.dump.fail", "0");
    scratch.write("binary.simple", "\0").write("binary.fail", "2");
    let report = scratch.expect(1, "audit .");
    for line in [
        "audited 1 case",
        "more: its program is over the limit of 128KiB",
        "deep.dump: it prints more than the limit of 8MiB",
        "binary.simple: it is a binary file",
    ] {
        assert!(report.contains(line), "{line}\n{report}");
    }
}
