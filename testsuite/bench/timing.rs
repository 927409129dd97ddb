//! Timing whole commands.

use std::process::{Command, Stdio};
use std::time::Instant;

/// Runs a command once. It gives the seconds that it took, its exit code and its output.
pub fn once(command: &mut Command) -> (f64, Option<i32>, Vec<u8>) {
    let start = Instant::now();
    let ended = command.stdin(Stdio::null()).stderr(Stdio::null()).output().unwrap();
    (start.elapsed().as_secs_f64(), ended.status.code(), ended.stdout)
}

/// The best of some runs of each command. They take turns, so that a busy moment hurts them alike.
pub fn best_of(
    runs: usize,
    commands: &mut [Command],
    check: impl Fn(&Command, Option<i32>, &[u8]),
) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; commands.len()];
    for _ in 0..runs {
        for (command, best) in commands.iter_mut().zip(&mut best) {
            let (seconds, code, output) = once(command);
            check(command, code, &output);
            *best = seconds.min(*best);
        }
    }
    best
}

pub fn command<S: AsRef<std::ffi::OsStr>>(
    program: impl AsRef<std::ffi::OsStr>,
    arguments: impl IntoIterator<Item = S>,
) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}
