//! Programs that are wrong, endless, huge or hostile, and wrong usage.

use std::fs;

use serde_json::json;

use crate::explore;
use crate::support::{passlab, run};

fn passes_of(recording: &serde_json::Value) -> Vec<&str> {
    recording["tracks"].as_object().unwrap().keys().map(String::as_str).collect()
}

#[test]
fn a_program_with_errors_has_a_page_as_far_as_it_got() {
    let unparsed = explore("a.simple", "int n; n = ;", "", &[]).recording();
    assert_eq!((passes_of(&unparsed), &unparsed["nodes"]), (vec!["identify"], &json!([])));
    assert_eq!(unparsed["problems"][0]["span"], json!([11, 12]));

    let mistyped = "int n; n = true; write n;";
    let explored = explore("a.simple", mistyped, "", &[]);
    assert_eq!(passes_of(&explored.recording()), ["identify", "typecheck"]);
    assert!(explored.ran.stderr.starts_with("error["), "{}", explored.ran.stderr);
    let going_on = explore("a.simple", mistyped, "", &["--keep-going"]).recording();
    assert!(passes_of(&going_on).contains(&"interpret"));
}

#[test]
fn an_endless_program_is_cut_and_its_page_is_small() {
    // Each turn makes new texts, which are as large on the page as texts can be.
    let wide = format!("n = 0; while true do n = n + 1; a = [n + \"{}\"]; end", "<".repeat(99));
    for (name, program, limit) in [
        ("a.simple", "int n; while (true) { n = n + 1; write n; }", "limit of 100000 steps"),
        ("a.expr", "f(n) = f(n + 1)\nf(0)\n", "limit of 100000 steps"),
        ("a.tl", "s = \"<\" * 200; while true do println(s); end", "limit of 100000 steps"),
        ("a.tl", &wide, "limit of 12 MB"),
    ] {
        let explored = explore(name, program, "", &[]);
        let why = explored.recording()["cut"]["why"].to_string();
        assert!(why.contains(limit), "{program}: {why}");
        assert!(explored.page.unwrap().len() < 20_000_000, "{program}");
    }
}

#[test]
fn a_program_that_ends_on_its_last_step_is_not_cut() {
    let cut = |steps| {
        explore("a.simple", "skip; skip;", "", &["--max-steps", steps]).recording()["cut"]
            .is_object()
    };
    assert_eq!((cut("0"), cut("2"), cut("3")), (true, true, false));
}

#[test]
fn nothing_that_a_user_writes_can_end_the_script() {
    let hostile = "</script><!--<script>{{recording}}/* scripts */";
    let name = "</script><b>.tl";
    let program = format!("println(\"{hostile}\"); println(input());");
    let explored = explore(name, &program, hostile, &["--input", "input"]);
    let recording = explored.recording();
    assert_eq!((&recording["name"], &recording["source"]), (&json!(name), &json!(program)));
    assert_eq!(recording["streams"]["output"], format!("{hostile}\n{hostile}\n"));
    let page = explored.page.unwrap();
    let count = |tag: &str| page.matches(tag).count();
    assert_eq!((count("<script"), count("</script"), count("<!--")), (2, 2, 0));
}

#[test]
fn files_from_windows_give_the_same_page() {
    let (program, input) = ("// é😀\nprintln(input());\nprintln(input());\n", "é\n\nx\n");
    let utf16 = |text: &str| -> Vec<u8> {
        let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let clean = explore("a.tl", program, input, &["--input", "input"]).recording();
    assert_eq!(
        explore("a.tl", utf16(program), utf16(input), &["--input", "input"]).recording(),
        clean
    );
    // Offsets are in JavaScript's units.
    assert_eq!(clean["styles"]["comment"], json!([0, 6]));
}

#[test]
fn a_program_without_its_input_says_how_to_give_it() {
    let explored = explore("a.simple", "int n; read n;", "", &[]);
    assert!(explored.ran.stderr.contains("`--input FILE`"), "{}", explored.ran.stderr);
    assert_eq!(explored.recording()["problems"][0]["severity"], "error");
}

#[test]
fn the_deepest_tree_has_a_page() {
    let program = format!("int n; n = {}1;", "1 + ".repeat(9990));
    let recording = explore("a.simple", program, "", &[]).recording();
    assert_eq!((&recording["problems"], &recording["cut"]), (&json!([]), &json!(null)));
}

#[test]
fn what_is_over_a_limit_is_refused() {
    let large = " ".repeat((4 << 20) + 1);
    for (program, input, flags, code, message) in [
        ("skip;".repeat(250_000), "", &[][..], 1, "250001 nodes, over the limit of 250000"),
        (large.clone(), "", &[], 1, "limit of 4 MiB"),
        (String::new(), &large, &["--input", "input"], 2, "limit of 4 MiB"),
        (String::new(), "", &["--max-steps", "1000001"], 2, "limit of 1000000"),
        (String::new(), "", &["--input", "missing"], 2, "cannot read missing"),
    ] {
        let explored = explore("a.simple", program, input, flags);
        assert!(explored.ran.stderr.contains(message), "{}", explored.ran.stderr);
        assert_eq!((explored.ran.code, explored.page), (Some(code), None));
    }
}

#[test]
fn the_page_never_replaces_the_program_or_its_input() {
    let folder = tempfile::tempdir().unwrap();
    for file in ["a.simple", "input"] {
        fs::write(folder.path().join(file), "skip;").unwrap();
    }
    for (out, message) in [
        ("./a.simple", "would overwrite a.simple"),
        ("input", "would overwrite input"),
        ("missing/page.html", "cannot write missing/page.html"),
    ] {
        let ran = run(
            &mut passlab(folder.path(), ["explore", "a.simple", "--input", "input", "--out", out]),
            "",
        );
        assert!(ran.code == Some(2) && ran.stderr.contains(message), "{ran:?}");
    }
    assert_eq!(fs::read_to_string(folder.path().join("a.simple")).unwrap(), "skip;");
}
