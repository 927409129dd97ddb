//! Tests of `passlab explore`.

#[path = "../support/mod.rs"]
mod support;
