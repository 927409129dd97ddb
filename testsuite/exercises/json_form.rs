//! `--format json` and its schema.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Ran, repository};
use crate::{folder_with, passlab_in, programs};

fn json_of(name: &str, program: &str, flags: &[&str]) -> (Value, Ran) {
    let folder = folder_with(&[(name, program)]);
    let ran = passlab_in(&folder, &[flags, &["--format", "json", name]].concat());
    (serde_json::from_str(ran.stdout.lines().next().unwrap()).unwrap(), ran)
}

fn keys(document: &Value) -> String {
    Vec::from_iter(document.as_object().unwrap().keys().cloned()).join(" ")
}

/// The dump, rebuilt from the `roles` of the nodes, less their names and constants.
fn outline(nodes: &[Value]) -> Vec<String> {
    let (mut lines, mut waiting) = (Vec::new(), vec![(0, 0)]);
    while let Some((id, depth)) = waiting.pop() {
        let node: &Value = &nodes[id];
        assert_eq!(node["id"], lines.len());
        lines.push(format!("{}{}", " ".repeat(depth), node["kind"].as_str().unwrap()));
        let roles = node["roles"].as_object().unwrap().values();
        let named = roles.flat_map(|it| it.as_array().cloned().unwrap_or(vec![it.clone()]));
        let mut children: Vec<u64> = named.filter_map(|it| it.as_u64()).collect();
        children.sort();
        assert_eq!(json!(children), node["children"]);
        waiting.extend(children.iter().rev().map(|&child| (child as usize, depth + 1)));
    }
    lines
}

#[test]
fn the_document_says_what_the_listing_does_in_every_language() {
    for program in programs() {
        let file = program.to_str().unwrap();
        let text = passlab_in(".", &["--types", file]);
        let ran = passlab_in(".", &["--types", "--format", "json", file]);
        assert_eq!((ran.code, &ran.stderr), (text.code, &text.stderr), "{file}");
        let document: Value = serde_json::from_str(&ran.stdout).unwrap();
        let outline = document["nodes"].as_array().map_or(Vec::new(), |nodes| outline(nodes));
        assert_eq!(outline.len(), text.stdout.lines().count(), "{file}");
        for (id, (start, line)) in outline.iter().zip(text.stdout.lines()).enumerate() {
            let end = format!(" : {}", document["types"][id]["type"].as_str().unwrap());
            assert!(
                line.starts_with(&format!("{start} ")) && line.ends_with(&end),
                "{file}: {line}"
            );
        }
    }
}

#[test]
fn each_flag_adds_its_own_parts() {
    for (flag, expected) in [
        ("--tokens", "diagnostics file format language tokens"),
        ("--dump", "diagnostics file format language nodes"),
        ("--symbols", "bindings diagnostics file format language nodes scopes symbols"),
        ("--types", "diagnostics file format language nodes types"),
        ("--typecheck", "diagnostics file format language"),
    ] {
        assert_eq!(keys(&json_of("a.simple", "int n;", &[flag]).0), expected);
    }
}

#[test]
fn the_document_comes_before_the_output_of_a_run_and_only_when_asked_for() {
    let program = "int n; n = 7; write n;";
    let (_, ran) = json_of("a.simple", program, &["--run", "--dump"]);
    assert_eq!(ran.stdout.lines().skip(1).collect::<Vec<_>>(), ["7"]);
    assert_eq!(json_of("a.simple", program, &[]).1.stdout, "7\n");
}

#[test]
fn errors_are_in_the_document_and_classic_lines_do_not_spoil_it() {
    for (program, flag, code) in [
        ("int n", "--dump", "E0005"),
        ("?", "--tokens", "E0001"),
        ("n = true;", "--types", "W0101"),
    ] {
        let (document, ran) = json_of("a.simple", program, &[flag, "--classic"]);
        assert_eq!((ran.code, ran.stdout.lines().count()), (Some(1), 1));
        assert_eq!(document["diagnostics"][0]["code"], code);
    }
}

#[test]
fn roles_and_constants_keep_their_values() {
    let (document, _) = json_of("a.tl", "def f(a, b) return \"\\\"é\"; end", &["--dump"]);
    assert_eq!(document["nodes"][1]["roles"], json!({ "parameters": [2, 3], "body": 4 }));
    assert_eq!(document["nodes"][6]["value"], "\"é");
    let (document, _) = json_of("a.tl", &format!("x = {};", "9".repeat(400)), &["--dump"]);
    assert_eq!(document["nodes"][3]["value"], "inf");
}

#[test]
fn the_deepest_tree_opens_in_an_ordinary_reader() {
    let program = format!("int n; n = 1{};", " + 1".repeat(9_997));
    let (document, _) = json_of("deep.simple", &program, &["--types"]);
    assert_eq!(document["types"].as_array().unwrap().len(), 4 + 2 * 9_997 + 1);
}

#[test]
fn the_schema_in_the_docs_is_the_present_one() {
    let stored = fs::read_to_string(repository("docs/passlab.schema.json")).unwrap();
    let printed = passlab_in(".", &["--json-schema"]).stdout;
    assert!(stored == printed, "run `passlab --json-schema > docs/passlab.schema.json`");
}
