//! Tools for teaching, built on the framework. The command line is their only user.

#[cfg(feature = "grading")]
pub mod exercises;
pub mod explorer;
#[cfg(feature = "grading")]
pub mod hunting;
