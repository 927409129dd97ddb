//! The `passlab` command.

fn main() -> std::process::ExitCode {
    passlab::cli::main()
}
