//! The page of `passlab explore` for endless programs: its size, its cost beside `--trace`, and how
//! long Chromium takes to show a step.

use std::fs;

use crate::support::{PASSLAB, repository, require, run as run_to_end};
use crate::timing::{best_of, command};

const ENDLESS: &[(&str, &str)] = &[
    ("counting.simple", "int n; while (true) { n = n + 1; write n; }"),
    ("recursion.expr", "f(n) = 1 + f(n + 1)\nf(0)\n"),
    ("lists.tl", "a = [0]; b = [a, a]; while true do a[0] = a[0] + 1; println(b); end"),
    (
        "closures.calc",
        "var f = function(n) { return function() { return n } }\nwhile (1) { f(1)() }",
    ),
];

pub fn run() {
    let folder = tempfile::tempdir().unwrap();
    println!("| program | MB | seconds | of `--trace` | median step, ms | slowest step, ms |");
    println!("|---|---|---|---|---|---|");
    for (name, program) in ENDLESS {
        let (file, page) = (folder.path().join(name), folder.path().join("page.html"));
        fs::write(&file, program).unwrap();
        let mut commands = [
            command(PASSLAB, ["explore", "--out", page.to_str().unwrap()]),
            command(PASSLAB, ["--trace", "--max-steps", "100000"]),
        ];
        commands.iter_mut().for_each(|command| _ = command.arg(&file));
        let best = best_of(5, &mut commands, |command, code, _| {
            let explores = command.get_args().any(|it| it == "explore");
            assert_eq!(code, Some(if explores { 0 } else { 3 }), "{command:?}");
        });

        let script = repository("testsuite/outside/explorer/latency.js");
        let mut node = command(require("node", "nodejs"), [script, file]);
        node.env("PASSLAB", PASSLAB).env("CHROMIUM", require("chromium", "chromium"));
        let steps = run_to_end(&mut node, "");
        assert_eq!(steps.code, Some(0), "{}", steps.stderr);
        let (megabytes, ratio) = (page.metadata().unwrap().len() as f64 / 1e6, best[0] / best[1]);
        println!("| {name} | {megabytes:.1} | {:.2} | {ratio:.1} | {} |", best[0], steps.stdout);
    }
}
