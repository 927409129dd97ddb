//! What passlab writes fits its JSON Schema, and what it would refuse does not.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use passlab::ast::Kind;
use serde_json::{Value, json};

use crate::support::{Ran, files_below, passlab, repository, require, run};

fn validate(schema: &Value, documents: &[Value]) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(require("jsonschema", "python3-jsonschema"));
    for (index, document) in documents.iter().enumerate() {
        fs::write(folder.path().join(index.to_string()), document.to_string()).unwrap();
        command.args(["--instance", &index.to_string()]);
    }
    fs::write(folder.path().join("schema"), schema.to_string()).unwrap();
    run(
        command.current_dir(&folder).args(["--error-format", "{error.message:.300}\n", "schema"]),
        "",
    )
}

fn printed(arguments: &[&str]) -> Value {
    serde_json::from_str(&run(&mut passlab(&repository(""), arguments), "").stdout).unwrap()
}

#[test]
fn documents_with_every_kind_of_node_fit_the_schema() {
    let mut files = files_below(&repository("testsuite/programs"));
    let is_program = |extension: &str| !["in", "out", "fail", "txt", "md"].contains(&extension);
    files.retain(|file| file.extension().is_some_and(|it| is_program(it.to_str().unwrap())));
    files.sort_by_key(|file| file.metadata().unwrap().len());
    // The validator is slow, so it gets only the programs that bring something new.
    let (mut seen, mut documents) = (BTreeSet::new(), Vec::new());
    for file in files {
        let flags = ["--tokens", "--symbols", "--types", "--format", "json"];
        let document = printed(&[&flags[..], &[file.to_str().unwrap()]].concat());
        let before = seen.len();
        for (list, key) in
            [("nodes", "kind"), ("tokens", "kind"), ("symbols", "kind"), ("diagnostics", "code")]
        {
            let entries = document[list].as_array().into_iter().flatten();
            seen.extend(entries.map(|entry| entry[key].as_str().unwrap().to_owned()));
        }
        documents.extend((seen.len() > before).then_some(document));
    }
    let missing: Vec<_> = Kind::ALL.iter().filter(|kind| !seen.contains(kind.name())).collect();
    assert!(missing.is_empty(), "no program has {missing:?}");
    documents.push(printed(&["--dump", "--pass", "dump=cat", "docs/examples/factorial.simple"]));

    let mut schema = printed(&["--json-schema"]);
    let ran = validate(&schema, &documents);
    assert_eq!(ran.code, Some(0), "{ran:?}");
    let mut wrong = documents.last().unwrap().clone();
    wrong["nodes"][0]["roles"] = json!({ "body": 1 });
    assert_eq!(validate(&schema, &[wrong]).code, Some(1));

    schema =
        json!({ "$schema": schema["$schema"], "$defs": schema["$defs"], "$ref": "#/$defs/reply" });
    documents.push(json!({ "format": 1, "symbols": [{ "name": "n", "type": "int", "node": 1 }] }));
    let ran = validate(&schema, &documents);
    assert_eq!(ran.code, Some(0), "{ran:?}");
    assert_eq!(
        validate(&schema, &[json!({ "format": 1, "types": [{ "node": 1 }] })]).code,
        Some(1)
    );
}
