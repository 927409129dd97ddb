//! Tests of `passlab test` and `passlab grade`. Shell scripts stand in for the compilers.

mod blessing;
mod comparisons;
mod goldens;
mod inline;
mod scratch;
mod suite_file;
#[path = "../support/mod.rs"]
mod support;
mod test_reports;
