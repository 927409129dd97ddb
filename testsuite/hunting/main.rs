//! Tests of `--pretty`, `generate`, `hunt` and `audit`.

mod audit;
mod generate;
mod hints;
mod hunt;
#[cfg(unix)]
mod in_a_suite;
mod laws;
mod pretty;
mod scratch;
#[path = "../support/mod.rs"]
mod support;
