//! How long `hunt` takes to find each mistake, to shrink a hang, and to clear a right compiler.

use crate::support::PASSLAB;
use crate::timing::{command, once};

/// The seconds that a hunt takes, and what it prints.
fn hunt(with: &str, stage: &str, exit: i32) -> (f64, String) {
    let (seconds, code, output) =
        once(&mut command(PASSLAB, ["hunt", "--with", with, "--stage", stage]));
    assert_eq!(code, Some(exit), "{with}");
    (seconds, String::from_utf8(output).unwrap())
}

pub fn run() {
    let catalogue = String::from_utf8(once(&mut command(PASSLAB, ["mistake"])).2).unwrap();
    let (mut stage, mut found) = ("run", Vec::new());
    for name in catalogue.lines().filter_map(|line| line.split_whitespace().next()) {
        match name {
            "parser:" | "interpreter:" => stage = "run",
            "dump:" => stage = "dump",
            "identification:" => stage = "symbols.classic",
            "typechecker:" => stage = "typecheck.classic",
            _ => found.push((hunt(&format!("{{passlab}} mistake {name}"), stage, 1).0, name)),
        }
    }
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (median, (slowest, name)) = (found[found.len() / 2].0, found[found.len() - 1]);
    println!("{} mistakes: median {median:.2} s, slowest {slowest:.2} s ({name})", found.len());

    let hanging = r#"sh -c 'grep -q while "$2" && sleep 600; exec "$1" "$2"' sh {passlab} {file}"#;
    println!("a hang: {:.2} s", hunt(hanging, "run", 1).0);
    let (seconds, report) = hunt("{passlab}", "run", 0);
    println!("passlab itself: {seconds:.1} s, {}", report.trim_end());
}
