//! The JSON that a release printed. Keys may be added to a format, but whatever a sample has must
//! stay, with its value. Never edit a sample: a new format gets new ones.

use std::fs;

use serde_json::Value;

use crate::passlab_in;
use crate::support::{assert_keeps, repository};

#[test]
fn format_1_is_kept() {
    let samples = repository("testsuite/exercises/stored");
    for (sample, command) in [
        ("format-1.json", "--tokens --symbols --types --format json format-1.simple"),
        ("format-1.scopes.json", "--symbols --types --format json format-1.calc"),
        ("format-1.graphs.json", "--cfg --calls --format json format-1.calc"),
        ("format-1.classes.json", "--symbols --types --format json format-1.java"),
        ("format-1.bytecode.json", "--bytecode --format json format-1.java"),
        ("format-1.messages.json", "--message-format json format-1.simple"),
    ] {
        let ran = passlab_in(&samples, &Vec::from_iter(command.split(' ')));
        let now = if ran.stdout.is_empty() { ran.stderr } else { ran.stdout };
        let then = fs::read_to_string(samples.join(sample)).unwrap();
        let [now, then] = [now, then].map(|text| {
            let objects = serde_json::Deserializer::from_str(&text).into_iter::<Value>();
            objects.map(|object| without_wording(object.unwrap())).collect::<Value>()
        });
        assert_ne!(then[0], Value::Null, "{sample}");
        assert_keeps(&now, &then);
    }
}

/// The words of a diagnostic are free to change.
fn without_wording(mut value: Value) -> Value {
    match &mut value {
        Value::Array(items) => items.iter_mut().for_each(|it| *it = without_wording(it.take())),
        Value::Object(object) => {
            for (key, it) in object {
                let is_wording = ["message", "notes", "help"].contains(&key.as_str());
                *it = if is_wording { "some words".into() } else { without_wording(it.take()) };
            }
        }
        _ => {}
    }
    value
}
