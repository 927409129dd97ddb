//! The `passlab` command.

use passlab::pipeline::Pipeline;

fn main() -> std::process::ExitCode {
    passlab::cli::run(Pipeline::standard())
}
