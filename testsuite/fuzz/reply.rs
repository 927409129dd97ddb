//! Any bytes as the reply of an outside pass. If it is accepted, the later passes run on it.
//!
//! A reply may repeat its request, so each one brings the program that it is about.

use passlab::fuzzing::replying;
use passlab::prelude::*;
use serde_json::Value;

pub fn check(bytes: &[u8]) {
    let request: Value = serde_json::from_slice(bytes).unwrap_or_default();
    let language = request["language"].as_str().and_then(crate::language_named).unwrap_or(&Simple);
    let source = Source::new("fuzzed", request["source"].as_str().unwrap_or("skip;"));

    let mut passes = vec!["symbols", "types", "lint", "cfg", "calls", "run"];
    passes.extend((language.name() == Simple.name()).then_some("wasm"));
    let mut options = Options::default();
    (options.max_steps, options.keep_going, options.trace) = (Some(300), true, true);
    for pass in ["identify", "typecheck"] {
        let pipeline = Pipeline::standard().with(replying(pass, bytes.to_vec()));
        pipeline.capture(&passes, language, source.clone(), "1", options.clone()).unwrap();
    }
}

/// The reply with one entry of a table removed, repeated or changed.
pub fn edited(reply: &[u8], seed: u32) -> Option<String> {
    let mut state = u64::from(seed) + 1;
    let mut below = |limit: usize| {
        state = state * 48_271 % 2_147_483_647;
        state as usize % limit.max(1)
    };
    let mut reply: Value = serde_json::from_slice(reply).ok()?;
    let table = ["scopes", "symbols", "symbols", "bindings", "types"][below(5)];
    let entries = reply.get_mut(table)?.as_array_mut()?;
    let (place, other) = (below(entries.len()), entries.get(below(entries.len()))?.clone());
    let key = other.as_object()?.keys().nth(below(other.as_object()?.len()))?.clone();
    match below(6) {
        0 => _ = entries.remove(place),
        1 => entries.push(other),
        2 | 3 => _ = entries[place].as_object_mut()?.insert(key.clone(), other[&key].clone()),
        _ => _ = entries[place].as_object_mut()?.insert(key, below(20).into()),
    }
    // Without its id, an entry can move.
    entries.iter_mut().filter_map(Value::as_object_mut).for_each(|entry| _ = entry.remove("id"));
    Some(reply.to_string())
}
