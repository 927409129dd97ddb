//! Tests of `--pretty`, `generate`, `hunt` and `audit`.

mod audit;
mod generate;
mod hints;
mod hunt;
mod laws;
mod pretty;
mod scratch;
#[path = "../support/mod.rs"]
mod support;
