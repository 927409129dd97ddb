//! Runs commands on suites and compares their text. It knows no language, so it grades any
//! coursework.
//!
//! The modules are layers. Each imports only those that are declared before it here, and
//! `testsuite/grading/layers.rs` checks that.

// What every layer may need.

mod error;

pub(crate) mod wording;

mod units;

mod calendar;

pub(crate) mod files;

mod fingerprint;

mod stored;

pub(crate) mod parallel;

mod limits;

mod outcome;

pub(crate) mod cause;

// What is right, and what to run.

pub(crate) mod judge;

pub(crate) mod command;

pub(crate) mod suite;

pub(crate) mod hints;

// Running one command.

mod sandbox;

pub(crate) mod run;

// Running one student's work.

pub(crate) mod submissions;

pub(crate) mod results;

pub(crate) mod execution;

mod diagnosis;

// From results to marks.

mod spreadsheet;

mod gradebook;

pub(crate) mod marking;

pub(crate) mod reports;

// The subcommands.

pub(crate) mod class;

pub(crate) mod testing;

pub(crate) mod handout;

pub(crate) mod gradescope;

pub(crate) mod similarity;

#[cfg(any(test, fuzzing))]
pub(crate) mod fuzzing;

pub(crate) use error::{Error, OrCannot, Result};
