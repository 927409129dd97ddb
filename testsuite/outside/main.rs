//! Checks that need outside programs. Each fails, and names the program, if it is missing.

mod grading;
#[path = "../support/mod.rs"]
mod support;
