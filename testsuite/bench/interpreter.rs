//! `--run` beside CPython, Lua and the JJTree version, and the time to start.

use std::path::Path;
use std::process::Command;

use crate::support::{PASSLAB, files_below, repository, require};
use crate::timing::{best_of, command, once};

/// Debian's own build, which is faster than most that a version manager puts first on the path.
const PYTHON: &str = "/usr/bin/python3";

pub fn run() {
    assert!(
        Path::new(PYTHON).exists(),
        "this benchmark needs {PYTHON}, from Debian's package python3"
    );
    let (lua, jjtree) = (require("lua5.4", "lua5.4"), build_jjtree());
    let is_program = |path: &Path| {
        !matches!(path.extension().and_then(|it| it.to_str()), Some("py" | "lua" | "out"))
    };
    println!("| Workload | Seconds | ÷ CPython | ÷ Lua | ÷ JJTree |\n|---|---|---|---|---|");
    let mut logarithms = Vec::new();
    for program in
        files_below(&repository("testsuite/bench/workloads")).iter().filter(|it| is_program(it))
    {
        let mut commands = vec![
            command(PASSLAB, [Path::new("--run"), program]),
            command(PYTHON, [program.with_extension("py")]),
        ];
        if program.with_extension("lua").exists() {
            commands.push(command(&lua, [program.with_extension("lua")]));
        }
        if program.extension().is_some_and(|it| it == "simple") {
            commands.push(java(jjtree.path(), &["--run"], program));
        }
        let expected = std::fs::read(program.with_extension("out")).unwrap();
        let times = best_of(3, &mut commands, |command, _, output| {
            assert_eq!(output, expected, "{command:?}")
        });
        let ratio = |peer: usize| {
            times.get(peer).map_or(String::new(), |it| format!("{:.2}", times[0] / it))
        };
        let name = program.file_name().unwrap().display();
        println!("| `{name}` | {:.2} | {} | {} | {} |", times[0], ratio(1), ratio(2), ratio(3));
        logarithms.push((times[0] / times[1]).ln());
    }
    let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
    println!("| geometric mean | | {mean:.2} | | |");
}

pub fn start_up() {
    let (jjtree, flags) = (build_jjtree(), ["--dump", "--typecheck", "--run"]);
    let program = jjtree.path().join("factorial.simple");
    let text = std::fs::read_to_string(repository("docs/examples/factorial.simple")).unwrap();
    std::fs::write(&program, text.replace("read n;", "n = 5;")).unwrap();
    let mut passlab = command(PASSLAB, flags);
    passlab.arg(&program);
    let succeeds = |command: &Command, code, _: &[u8]| assert_eq!(code, Some(0), "{command:?}");
    let times = best_of(500, &mut [Command::new("/bin/true"), passlab], succeeds);
    let theirs = best_of(5, &mut [java(jjtree.path(), &flags, &program)], succeeds)[0];
    println!(
        "passlab takes {:.1} times as long as /bin/true, and JJTree {:.0} times",
        times[1] / times[0],
        theirs / times[0]
    );
}

fn build_jjtree() -> tempfile::TempDir {
    require("jjtree", "javacc");
    let folder = tempfile::tempdir().unwrap();
    let (_, code, _) =
        once(&mut command("sh", [&repository("testsuite/jjtree-simple/build"), folder.path()]));
    assert_eq!(code, Some(0), "the JJTree version does not build");
    folder
}

fn java(build: &Path, flags: &[&str], program: &Path) -> Command {
    let mut java = command(require("java", "default-jdk-headless"), [Path::new("-cp"), build]);
    java.arg("Main").args(flags).arg(program);
    java
}
