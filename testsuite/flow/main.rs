//! Tests of the flow passes, the pictures and the compiler.

#[path = "../../docs/examples/analysis.rs"]
mod analysis;
mod compiler;
mod engine;
mod folding;
mod generated;
mod graphs;
mod lints;
mod pictures;
#[allow(dead_code)]
#[path = "../core/programs.rs"]
mod programs;
mod random;
mod sizes;
mod solver;
mod soundness;
#[path = "../support/mod.rs"]
mod support;

use passlab::diagnostic::MessageFormat;
use passlab::pipeline::{Outcome, Transcript};
use passlab::prelude::*;
use passlab::runtime::Format;

/// Runs passes on a text, with diagnostics of one line each. Its name picks the language.
fn short(passes: &[&str], name: &str, text: &str) -> Transcript {
    programs::capture(passes, name, text, "", short_messages())
}

fn short_messages() -> Options {
    let mut options = Options::default();
    options.message_format = MessageFormat::Short;
    options
}

fn formatted(passes: &[&str], format: Format, name: &str, text: &str) -> Transcript {
    let mut options = short_messages();
    options.format = format;
    programs::capture(passes, name, text, "", options)
}

/// What some passes print, when they must succeed.
fn listing(passes: &[&str], format: Format, name: &str, text: &str) -> String {
    let ran = formatted(passes, format, name, text);
    assert_eq!(ran.outcome, Outcome::Done, "{}", ran.messages);
    ran.output
}
