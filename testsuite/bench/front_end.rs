//! Parsing, identification, typechecking and compiling, on programs of two sizes and several
//! shapes.

use std::path::{Path, PathBuf};

use crate::support::{PASSLAB, peak_memory};
use crate::timing::{best_of, command};

/// Each row is what grows, a file name, a first line, a line to repeat and the exit code. `#` is
/// the line's number, and `@` the one before.
const SHAPES: &[(&str, &str, &str, &str, i32)] = &[
    ("statements", "a.simple", "int n; int m;", "n = n * 3 + m;", 0),
    ("variables", "a.simple", "", "int v#;", 0),
    ("errors", "a.simple", "", "v# = true;", 1),
    ("variables", "a.tl", "v0 = 1;", "v# = v@ + 1;", 0),
    ("functions", "a.tl", "def f0(n) return n; end", "def f#(n) return f@(n); end", 0),
    ("functions", "a.calc", "function f0(n) { }", "function f#(n) { return f@(n) }", 0),
    ("warnings", "a.sfe", "", "v# + \"a\" - 1", 0),
];

const SIZES: [usize; 2] = [100_000, 1_000_000];

/// Writes a program of one shape with so many lines.
fn program(folder: &Path, name: &str, first: &str, line: &str, lines: usize) -> PathBuf {
    let numbered = |number: usize| {
        line.replace('#', &number.to_string()).replace('@', &(number - 1).to_string()) + "\n"
    };
    let path = folder.join(format!("{lines}{name}"));
    let text = format!("{first}\n") + &(1..lines).map(numbered).collect::<String>();
    std::fs::write(&path, text).unwrap();
    path
}

pub fn run() {
    let folder = tempfile::tempdir().unwrap();
    println!("| Lines of | Seconds for a million | ÷ a tenth as many | MB |\n|---|---|---|---|");
    for &(what, name, first, line, code) in SHAPES {
        let mut commands = SIZES.map(|lines| {
            let path = program(folder.path(), name, first, line, lines);
            command(PASSLAB, ["--typecheck".as_ref(), path.as_os_str()])
        });
        let times = best_of(3, &mut commands, |command, ended, _| {
            assert_eq!(ended, Some(code), "{command:?}")
        });
        let (growth, megabytes) =
            (times[1] / times[0], peak_memory(&mut commands[1], code) / 1_000_000);
        println!("| {what}, in `{}` | {:.2} | {growth:.1} | {megabytes} |", &name[1..], times[1]);
    }
}

/// Compiling is what `--vm` adds to `--identify`, when the run is stopped at its first step.
pub fn compiling() {
    let folder = tempfile::tempdir().unwrap();
    println!(
        "| Lines of | Seconds for a million | ÷ a tenth as many | ÷ parsing and identification |"
    );
    println!("|---|---|---|---|");
    let is_valid = |what| !["errors", "warnings"].contains(&what);
    for &(what, name, first, line, _) in SHAPES.iter().filter(|it| is_valid(it.0)) {
        let [small, large] = SIZES.map(|lines| {
            let path = program(folder.path(), name, first, line, lines);
            let mut commands = ["--identify", "--vm"]
                .map(|flag| command(PASSLAB, [flag, "--max-steps=1", path.to_str().unwrap()]));
            let times = best_of(3, &mut commands, |command, ended, _| {
                assert!(matches!(ended, Some(0 | 3)), "{command:?}")
            });
            (times[1] - times[0], times[0])
        });
        // A difference of two short times is mostly noise, so growth is that of the whole command.
        let (growth, share) = ((large.0 + large.1) / (small.0 + small.1), large.0 / large.1);
        println!("| {what}, in `{}` | {:.2} | {growth:.1} | {share:.2} |", &name[1..], large.0);
    }
}
