//! Runs commands on suites and compares their text. It knows no language, so it grades any
//! coursework.
//!
//! ```text
//! suite -> run (in a sandbox) -> judge -+-> testing: one compiler, at a terminal
//!                                       +-> class: many submissions -> reports
//! ```

pub(crate) mod attempt;
mod error;
pub(crate) mod files;
pub(crate) mod hints;
pub(crate) mod judge;
pub(crate) mod parallel;
pub(crate) mod run;
pub(crate) mod sandbox;
pub(crate) mod suite;
pub(crate) mod testing;

pub(crate) use error::{Error, Result};
