//! A framework for teaching compilers.

#[cfg(feature = "cli")]
pub mod cli;
pub mod diagnostic;
#[cfg(feature = "grading")]
mod grading;
pub mod source;
