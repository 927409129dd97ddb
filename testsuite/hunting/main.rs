//! Tests of `--pretty`, `generate`, `hunt` and `audit`.

#[path = "../support/mod.rs"]
mod support;
