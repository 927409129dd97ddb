//! `test` and `grade` on cases that do nothing, so that only the grader's own cost is left.

use std::time::Instant;

use crate::support::{PASSLAB, peak_memory};
use crate::timing::{best_of, command};
use scratch::Scratch;

#[path = "../grading/scratch.rs"]
mod scratch;

/// Each case is `cat` on a file of one line. Every `failing`th golden is wrong.
fn class(students: usize, cases: usize, failing: usize) -> Scratch {
    let scratch = Scratch::with(&[("suite/suite.toml", "command = 'cat {file}'")]);
    for case in 1..=cases {
        let golden = if case % failing == 0 { 0 } else { case };
        scratch.write(&format!("suite/{case}.txt"), format!("{case}\n"));
        scratch.write(&format!("suite/{case}.out"), format!("{golden}\n"));
    }
    (0..students).for_each(|student| scratch.write(&format!("class/{student}/notes"), "none"));
    scratch
}

pub fn overhead() {
    let (one, ten) = (class(1, 1000, usize::MAX), class(10, 100, usize::MAX));
    one.shell("ls suite/*.txt > list");
    let mut xargs = command("xargs", ["-P2", "-n1", "-a", "list", "cat"]);
    xargs.current_dir(&one.root);
    let mut test = command(PASSLAB, ["test", "suite", "-j2"]);
    test.current_dir(&one.root);
    let grade = "grade suite class --out out -j2 --fresh";
    let mut commands = [xargs, test, one.command(grade), ten.command(grade)];
    // Cargo sets this for its own programs, and every `cat` would search it.
    for command in &mut commands {
        command.env_remove("LD_LIBRARY_PATH");
    }
    let seconds = best_of(7, &mut commands, |_, code, _| assert_eq!(code, Some(0)));
    assert_eq!(one.grades(), ["0,0,1000,1000,graded,,1000"]);

    println!("| 1,000 cases, two jobs | Seconds | ÷ `xargs -P2` |\n|---|---|---|");
    let names = [
        "`xargs -P2`",
        "`test`",
        "confined `grade`, 1 submission",
        "confined `grade`, 10 submissions",
    ];
    for (name, taken) in names.iter().zip(&seconds) {
        println!("| {name} | {taken:.2} | {:.2} |", taken / seconds[0]);
    }
}

pub fn class_sizes() {
    println!(
        "\n| Submissions of 100 cases, a fifth failed | Seconds | ÷ the first | The grader's memory |"
    );
    println!("|---|---|---|---|");
    let mut first = None;
    for students in [300, 3000] {
        let scratch = class(students, 100, 5);
        let start = Instant::now();
        let peak = peak_memory(&mut scratch.command("grade suite class --out out -j2"), 0);
        let seconds = start.elapsed().as_secs_f64();
        assert_eq!(
            scratch.grades().iter().filter(|row| row.contains(",80,100,")).count(),
            students
        );
        let ratio = seconds / *first.get_or_insert(seconds);
        println!("| {students} | {seconds:.1} | {ratio:.1} | {} MB |", peak / 1_000_000);
    }
}
