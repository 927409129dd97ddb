//! `test` and `grade` on cases that do nothing, so that only the grader's own cost is left.

use std::time::Instant;

use crate::support::{PASSLAB, peak_memory};
use crate::timing::{best_of, command};
use scratch::Scratch;

#[path = "../grading/copies.rs"]
mod copies;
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

/// The labels are generated: every tenth student's work is a disguised copy.
pub fn similarity() {
    println!(
        "| Submissions of 3,000 lines | Seconds | ÷ the first | Memory | Average precision | Lowest copy | Highest other |"
    );
    println!("|---|---|---|---|---|---|---|");
    let mut first = None;
    for (students, own_lines, flags) in
        [(300, 3000, ""), (300, 300, ""), (300, 300, "--base skeleton"), (3000, 3000, "")]
    {
        let scratch = Scratch::new();
        let copied = copies::class(&scratch, students, 3000, own_lines);
        let start = Instant::now();
        let peak =
            peak_memory(&mut scratch.command(&format!("similar class --out out -j2 {flags}")), 0);
        let seconds = start.elapsed().as_secs_f64();
        let ranked = copies::pairs(&scratch, "out");
        let (found, others): (Vec<_>, Vec<_>) =
            ranked.iter().partition(|(pair, _)| copied.iter().any(|it| it.0 == *pair));
        println!(
            "| {students}, {}% skeleton {flags} | {seconds:.1} | {:.1} | {} MB | {:.3} | {:.2} | {:.2} |",
            100 - own_lines / 30,
            seconds / *first.get_or_insert(seconds),
            peak / 1_000_000,
            copies::average_precision(&ranked, &copied),
            found.get(copied.len() - 1).map_or(0.0, |it| it.1),
            others[0].1,
        );
    }
}
