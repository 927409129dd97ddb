//! Tests SIMPLE compilers, and suites for them, against the reference passes.
//!
//! ```text
//! generate -> programs -> hunt: an outside command differs -> shrink -> the smallest program
//! mistakes -+-> audit: which of them a suite would miss
//!           +-> hints: which of them a submission has made
//! ```

pub(crate) mod audit;
mod candidates;
pub(crate) mod check;
pub(crate) mod generate;
pub(crate) mod hints;
pub(crate) mod hunt;
pub(crate) mod mistakes;
pub(crate) mod program;
mod shrink;
pub(crate) mod stage;
#[cfg(test)]
mod tests;
