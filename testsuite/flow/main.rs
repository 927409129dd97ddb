//! Tests of the flow passes, the pictures and the compiler.

#[path = "../support/mod.rs"]
mod support;
