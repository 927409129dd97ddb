//! Runs commands on suites and compares their text. It knows no language, so it grades any
//! coursework.
//!
//! ```text
//! suite -> run (in a sandbox) -> judge -+-> testing: one compiler, at a terminal
//!                                       +-> class: many submissions -> reports
//! ```

pub(crate) mod attempt;
pub(crate) mod class;
mod error;
pub(crate) mod files;
pub(crate) mod gradescope;
pub(crate) mod handout;
pub(crate) mod hints;
pub(crate) mod judge;
pub(crate) mod parallel;
pub(crate) mod reports;
pub(crate) mod run;
pub(crate) mod sandbox;
mod stored;
mod submissions;
pub(crate) mod suite;
pub(crate) mod testing;

pub(crate) use error::{Error, OrCannot, Result};
#[cfg(fuzzing)]
pub use submissions::laws::check_names;
