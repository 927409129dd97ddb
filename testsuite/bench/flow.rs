//! Compiled SIMPLE against Lua, and how the flow passes grow with the program.

use std::path::Path;

use crate::support::{PASSLAB, repository, require};
use crate::timing::{best_of, command, once};

/// Each row is a shape, an extension, the first lines, some lines to repeat, and the last lines.
/// `#` is the number of the repeat, and `@` the one before.
#[rustfmt::skip]
const SHAPES: &[[&str; 5]] = &[
    ["loops in a row", "simple", "int i; int n;",
        "i = 0;\nwhile (i < 3 and n > #) {\nif (n > i) { n = n - 1; }\ni = i + 1; }", "write n;"],
    ["variables, all live in one loop", "simple", "while (v0 < 1) {",
        "if (v@ > w#) {\nv# = v# + 1;\n} else {\nw# = v@; }", "}"],
    ["functions", "tl", "def f0(n) return n; end",
        "def f#(n)\nfor i = 1 to n do n = n + i; end\nreturn f@(n); end\nprintln(f#(1));", ""],
    ["globals that functions share", "sfe", "g0 = 0",
        "fn f#\nif g@ > #\nreturn g#\nend\nend\ng# = 1\nif f#()\nend", ""],
    ["breaks and returns of one loop", "calc", "function f(n) { while (n) {",
        "v# = n\nif (v# > #) break\nif (v@)\nreturn v#", "} } f(1)"],
];

pub fn run() {
    let folder = tempfile::tempdir().unwrap();
    against_lua(folder.path());
    println!(
        "\n| Shape | Flag | Seconds for 200,000 lines | ÷ a tenth as many |\n|---|---|---|---|"
    );
    SHAPES.iter().for_each(|shape| growth(folder.path(), shape));
}

fn against_lua(folder: &Path) {
    let (node, lua) = (require("node", "nodejs"), require("lua5.4", "lua5.4"));
    println!(
        "| Workload | Seconds in Node, with start-up | ÷ Lua | ÷ `--run` |\n|---|---|---|---|"
    );
    for name in ["collatz", "primes"] {
        let file =
            |extension| repository(&format!("testsuite/bench/workloads/simple/{name}.{extension}"));
        let module = folder.join(format!("{name}.wasm"));
        let mut compile = command(PASSLAB, [Path::new("--wasm"), &module, &file("simple")]);
        assert_eq!(once(&mut compile).1, Some(0));

        let mut commands = [
            command(&node, [repository("docs/examples/wasi.mjs"), module]),
            command(&lua, [file("lua")]),
            command(PASSLAB, [file("simple")]),
        ];
        let expected = std::fs::read(file("out")).unwrap();
        let times = best_of(5, &mut commands, |command, code, output| {
            assert_eq!((code, output), (Some(0), &*expected), "{command:?}")
        });
        let (time, by_lua, by_run) = (times[0], times[0] / times[1], times[0] / times[2]);
        println!("| {name} | {time:.3} | {by_lua:.2} | {by_run:.2} |");
    }
}

fn growth(folder: &Path, [shape, extension, first, repeated, last]: &[&str; 5]) {
    let programs = [20_000, 200_000].map(|lines| {
        let numbered = |number: usize| {
            repeated.replace('#', &number.to_string()).replace('@', &(number - 1).to_string())
                + "\n"
        };
        let middle: String = (1..=lines / repeated.lines().count()).map(numbered).collect();
        let path = folder.join(format!("{lines}.{extension}"));
        std::fs::write(&path, format!("{first}\n{middle}{last}\n")).unwrap();
        path
    });
    for flag in ["--lint", "--cfg"] {
        let mut commands = programs.each_ref().map(|it| command(PASSLAB, [Path::new(flag), it]));
        let times =
            best_of(3, &mut commands, |command, code, _| assert_eq!(code, Some(0), "{command:?}"));
        let (time, ratio) = (times[1], times[1] / times[0]);
        println!("| {shape}, in `.{extension}` | `{flag}` | {time:.2} | {ratio:.1} |");
    }
}
