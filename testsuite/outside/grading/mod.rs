//! Grading, with real compilers, browsers and schedulers.

mod honest;
mod readers;
mod recipes;
#[path = "../../grading/scratch.rs"]
mod scratch;
mod toolchains;
