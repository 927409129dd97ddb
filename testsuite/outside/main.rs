//! Checks that need outside programs. Each fails, and names the program, if it is missing.

mod exercises;
mod explorer;
mod flow;
mod grading;
mod hunting;
#[path = "../support/mod.rs"]
mod support;
