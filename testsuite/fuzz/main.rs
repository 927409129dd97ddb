//! The fuzzer. `PASSLAB_FUZZ` names its target, and `testsuite/fuzz/run` builds and starts it.

#![no_main]

#[path = "../core/laws/any_text.rs"]
mod any_text;
mod reply;

use std::sync::LazyLock;

use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};
use passlab::fuzzing::GRADER_TARGETS;
use passlab::prelude::*;

static TARGET: LazyLock<String> =
    LazyLock::new(|| std::env::var("PASSLAB_FUZZ").expect("PASSLAB_FUZZ names the target"));

fuzz_target!(|bytes: &[u8]| match TARGET.as_str() {
    name if let Some((_, check)) = GRADER_TARGETS.iter().find(|it| it.0 == name) => check(bytes),
    "reply" => reply::check(bytes),
    // The bytes are a file, in any encoding or in none.
    language => {
        if let Ok(source) = Source::decode("fuzzed", bytes.to_vec()) {
            any_text::check(language_named(language).expect("a known target"), &source);
        }
    }
});

// A change of bytes seldom leaves JSON, so every other change to a reply is to one of its entries.
fuzz_mutator!(|data: &mut [u8], size: usize, room: usize, seed: u32| {
    let is_due = *TARGET == "reply" && seed.is_multiple_of(2);
    match is_due.then(|| reply::edited(&data[..size], seed)).flatten() {
        Some(reply) if reply.len() <= room => {
            data[..reply.len()].copy_from_slice(reply.as_bytes());
            reply.len()
        }
        _ => fuzzer_mutate(data, size, room),
    }
});

fn language_named(name: &str) -> Option<&'static dyn Language> {
    passlab::languages::ALL.iter().copied().find(|it| it.name().eq_ignore_ascii_case(name))
}
