//! What an outside pass gives back: used if it is sound, and refused by node if it is not.

use std::fs;
use std::path::Path;

use passlab::pipeline::Pipeline;
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};

use crate::support::{Ran, passlab, repository, run};
use crate::{folder_with, passlab_in, programs};

const TABLES: [&str; 4] = ["--symbols", "--types", "--format", "json"];

/// Runs a program with canned replies for some passes.
fn replying(replies: &[(&str, &Value)], flags: &[&str], program: &Path) -> Ran {
    let folder = folder_with(&[]);
    let mut command = passlab(folder.path(), flags);
    for (pass, reply) in replies {
        fs::write(folder.path().join(pass), reply.to_string()).unwrap();
        command.args(["--pass", &format!("{pass}=cat {pass}")]);
    }
    run(command.arg(program), fs::read(program.with_extension("in")).unwrap_or_default())
}

fn document(flags: &[&str], program: &Path) -> Value {
    serde_json::from_str(&replying(&[], flags, program).stdout).unwrap()
}

#[test]
fn the_reference_tables_survive_the_trip_out_and_back_in_every_language() {
    for program in programs() {
        let identified = document(&["--symbols", "--format", "json"], &program);
        let mut typed = document(&TABLES, &program);
        let earlier = identified["diagnostics"].as_array().unwrap().len();
        typed["diagnostics"].as_array_mut().unwrap().drain(..earlier);
        let flags = [&TABLES[..], &["--run", "--max-steps", "20000"]].concat();
        let replies = [("identify", &identified), ("typecheck", &typed)];
        let (outside, inside) =
            (replying(&replies, &flags, &program), replying(&[], &flags, &program));
        assert_eq!(outside, inside, "{}", program.display());
    }
}

#[test]
fn a_stored_document_of_format_1_is_still_a_reply() {
    let samples = repository("testsuite/exercises/stored");
    let passes = ["--pass", "identify=cat format-1.json", "--pass", "typecheck=cat format-1.json"];
    let ran = passlab_in(&samples, &[&passes[..], &["--types", "format-1.simple"]].concat());
    assert_eq!(ran.stdout, passlab_in(&samples, &["--types", "format-1.simple"]).stdout);
}

#[test]
fn a_reply_may_be_saved_as_windows_saves_it() {
    let reply = "\u{feff}{\"format\": 1,\r\n\"types\": [{\"node\": 0, \"type\": \"stm\"}]}\r\n";
    let folder = folder_with(&[("a.simple", "")]);
    for bytes in [reply.into(), Vec::from_iter(reply.encode_utf16().flat_map(u16::to_le_bytes))] {
        fs::write(folder.path().join("reply"), bytes).unwrap();
        let ran = passlab_in(&folder, &["--types", "--pass", "typecheck=cat reply", "a.simple"]);
        assert_eq!(ran.stdout, "CompilationUnit : stm\n", "{}", ran.stderr);
    }
}

#[test]
fn later_passes_use_what_an_outside_pass_gave() {
    let folder = folder_with(&[("a.simple", "write n;")]);
    let label = json!({ "start": 6, "end": 7, "message": "taken to be a bool" });
    let reply = json!({
        "format": 1,
        "symbols": [{ "name": "n", "type": "bool", "node": 1 }],
        "diagnostics": [{
            "severity": "warning", "code": "W1", "message": "`n` is new",
            "labels": [label], "notes": ["a note"], "help": "declare it",
        }],
    });
    let ran = replying(&[("identify", &reply)], &[], &folder.path().join("a.simple"));
    assert_eq!((ran.code, &*ran.stdout), (Some(0), "false\n"));
    assert!(ran.stderr.contains("write n;\n  │       ^ taken to be a bool"), "{}", ran.stderr);
}

#[test]
fn a_reply_that_cannot_be_right_is_refused_by_node() {
    let folder = folder_with(&[
        ("a.simple", "int n;\nboolean b;\nn = 1; // é\n"),
        ("a.tl", "x = 1;\ndef f(a) return a; end\nprintln(x);\n"),
    ]);
    let diagnostic = |more: &str, value: Value| json!([{ "severity": "error", "code": "E1", "message": "no", more: value }]);
    let mut shown = String::new();
    for (file, pass, path, value) in [
        ("a.simple", "typecheck", "/format", json!(2)),
        ("a.simple", "typecheck", "/format", json!(null)),
        ("a.simple", "typecheck", "/typos", json!([])),
        ("a.simple", "typecheck", "/types", json!([])),
        ("a.simple", "typecheck", "/types", json!({})),
        ("a.simple", "typecheck", "/types/5/node", json!(6)),
        ("a.simple", "typecheck", "/types/5/node", json!(-1)),
        ("a.simple", "typecheck", "/types/5/node", json!(3)),
        ("a.simple", "typecheck", "/types/5/type", json!(null)),
        ("a.simple", "typecheck", "/types/5/type", json!("list")),
        ("a.simple", "typecheck", "/no_rule", json!(3)),
        ("a.simple", "typecheck", "/fault", json!({ "message": "KeyError", "node": 4 })),
        ("a.simple", "typecheck", "/diagnostics", diagnostic("node", json!(99))),
        ("a.simple", "typecheck", "/diagnostics", diagnostic("severity", json!("fatal"))),
        ("a.simple", "typecheck", "/diagnostics", diagnostic("labels", json!([{}]))),
        ("a.simple", "typecheck", "/diagnostics", diagnostic("notes", json!(vec![""; 101]))),
        (
            "a.simple",
            "identify",
            "/diagnostics",
            diagnostic("labels", json!([{ "start": 0, "end": 29 }])),
        ),
        ("a.simple", "identify", "/bindings", json!([])),
        ("a.simple", "identify", "/bindings/2/symbol", json!(2)),
        ("a.simple", "identify", "/bindings/2/symbol", json!(1)),
        ("a.simple", "identify", "/symbols/0/type", json!("stm")),
        ("a.simple", "identify", "/symbols/0/kind", json!("varaible")),
        ("a.simple", "identify", "/symbols/0/name", json!("m")),
        ("a.simple", "identify", "/symbols/0/id", json!(1)),
        ("a.simple", "identify", "/symbols/0/scope", json!(1)),
        ("a.simple", "identify", "/symbols/0/arity", json!(1)),
        ("a.simple", "identify", "/symbols/0/outer", json!(0)),
        ("a.simple", "identify", "/symbols/1", json!({ "name": "n", "type": "int", "node": 4 })),
        ("a.simple", "identify", "/scopes", json!([{ "node": 0 }, { "node": 3 }])),
        ("a.tl", "identify", "/scopes/0/node", json!(4)),
        ("a.tl", "identify", "/scopes/1/node", json!(0)),
        ("a.tl", "identify", "/symbols/1/scope", json!(1)),
    ] {
        let program = folder.path().join(file);
        let mut reply = document(&TABLES, &program);
        let (parent, key) = path.rsplit_once('/').unwrap();
        match reply.pointer_mut(parent).unwrap() {
            Value::Array(items) => items[key.parse::<usize>().unwrap()] = value,
            object => object[key] = value,
        }
        let flags = ["--types", "--run", "--keep-going", "--message-format", "short"];
        let ran = replying(&[(pass, &reply)], &flags, &program);
        assert_eq!((ran.code, &*ran.stdout), (Some(2), ""), "{path}");
        shown += &ran.stderr.replace(&format!("{}/", folder.path().display()), "");
    }
    insta::assert_snapshot!(shown);
}

/// One field of a sound table is changed, or one entry dropped. Much of that is still accepted.
#[test]
fn no_reply_makes_a_later_pass_panic() {
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[5; 32]);
    let mut below = move |limit: usize| random.next_u32() as usize % limit;
    let words = ["int", "bool", "stm", "any", "function", "parameter", "undeclared", "built-in"];
    let (mut accepted, mut refused) = (0, 0);
    for program in programs() {
        let (sound, flags) = (document(&TABLES, &program), every_flag(&program));
        let flags = Vec::from_iter(flags.iter().map(String::as_str));
        for list in ["scopes", "symbols", "symbols", "bindings", "types"] {
            let mut reply = sound.clone();
            reply["diagnostics"] = json!([]);
            let Some(entries) = reply[list].as_array_mut().filter(|it| !it.is_empty()) else {
                continue;
            };
            let index = below(entries.len());
            let fields = entries[index].as_object_mut().unwrap();
            let chosen = below(fields.len() + 1);
            match fields.values_mut().nth(chosen) {
                Some(field) if field.is_string() => *field = words[below(words.len())].into(),
                Some(Value::Bool(truth)) => *truth = !*truth,
                Some(field) => *field = below(field.as_u64().unwrap_or(0) as usize + 3).into(),
                None => drop(entries.remove(index)),
            }
            let pass = if list == "types" { "typecheck" } else { "identify" };
            let ran = replying(&[(pass, &reply)], &flags, &program);
            assert!(matches!(ran.code, Some(0..=3)), "{}: {}", program.display(), ran.stderr);
            *(if ran.code == Some(2) { &mut refused } else { &mut accepted }) += 1;
        }
    }
    assert!(accepted > 100 && refused > 100, "{accepted} accepted, {refused} refused");
}

/// Every pass that takes the program's language, whatever errors the earlier ones find.
fn every_flag(program: &Path) -> Vec<String> {
    let mut flags = ["--keep-going", "--max-steps=5000"].map(String::from).to_vec();
    let is_simple = program.extension().unwrap() == "simple";
    for pass in Pipeline::standard().passes().filter(|it| is_simple || it.language().is_none()) {
        let value = pass.value_name().map_or("", |_| "=out.wasm");
        flags.push(format!("--{}{value}", pass.flag()));
    }
    flags
}
