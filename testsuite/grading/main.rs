//! Tests of `passlab test` and `passlab grade`.

#[path = "../support/mod.rs"]
mod support;
