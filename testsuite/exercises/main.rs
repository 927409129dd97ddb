//! Tests of the JSON form, outside passes and `passlab new`.

#[path = "../support/mod.rs"]
mod support;
