//! Tests of the tree, the languages, the passes and the command line.

mod bad_input;
mod command_line;
mod docs;
mod examples;
mod extensions;
mod findings;
mod first_commands;
mod goldens;
mod habits;
mod imports;
mod languages;
mod laws;
mod limits;
mod messages;
mod minijava;
#[path = "../support/pages.rs"]
mod pages;
mod pipeline;
mod programs;
mod soundness;
#[path = "../support/mod.rs"]
mod support;
mod tree;
mod vm;

/// The built-in passes, compiled once more outside the crate. If one used anything that is not
/// public, this would not build.
#[path = "../../passes/mod.rs"]
#[allow(unused_imports, dead_code)]
mod passes;

/// The same for MiniJava.
#[path = "../../passes/minijava/mod.rs"]
#[allow(unused_imports, dead_code)]
mod outside_minijava;
