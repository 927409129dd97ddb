//! Grading, with real compilers, browsers and schedulers.

mod readers;
mod recipes;
#[path = "../../grading/scratch.rs"]
mod scratch;
mod toolchains;
