//! The two engines beside Lua, LuaJIT and Java, and the time to start.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{PASSLAB, files_below, repository, require};
use crate::timing::{best_of, command, once};

fn workloads(is_java: bool) -> Vec<PathBuf> {
    let mut files = files_below(&repository("testsuite/bench/workloads"));
    files.retain(|path| match path.extension().and_then(|it| it.to_str()) {
        Some("lua" | "out") => false,
        extension => (extension == Some("java")) == is_java,
    });
    files
}

/// Times both engines and then some peers, and checks every output.
fn times(program: &Path, peers: Vec<Command>) -> Vec<f64> {
    let mut commands =
        Vec::from_iter(["--vm", "--run"].map(|it| command(PASSLAB, [Path::new(it), program])));
    commands.extend(peers);
    let expected = std::fs::read(program.with_extension("out")).unwrap();
    best_of(3, &mut commands, |command, _, output| assert_eq!(output, expected, "{command:?}"))
}

pub fn run() {
    let (lua, luajit) = (require("lua5.4", "lua5.4"), require("luajit", "luajit"));
    println!(
        "| Workload | `--vm`, seconds | ÷ Lua | ÷ `luajit -joff` | `--run` ÷ `--vm` |\n|---|---|---|---|---|"
    );
    let mut columns: [Vec<f64>; 3] = Default::default();
    for program in workloads(false) {
        let twin = program.with_extension("lua");
        let mut peers = Vec::from_iter(twin.exists().then(|| command(&lua, [&twin])));
        // LuaJIT has no integers, so some twins fail there, or print something else.
        let mut jit = command(&luajit, [Path::new("-joff"), &twin]);
        if twin.exists()
            && once(&mut jit).2 == std::fs::read(program.with_extension("out")).unwrap()
        {
            peers.push(jit);
        }
        let times = times(&program, peers);
        let ratios = [
            times.get(2).map(|it| times[0] / it),
            times.get(3).map(|it| times[0] / it),
            Some(times[1] / times[0]),
        ];
        columns.iter_mut().zip(ratios).for_each(|(column, ratio)| column.extend(ratio));
        let cells = ratios.map(|it| it.map_or(String::new(), |it| format!("{it:.2}")));
        println!(
            "| `{}` | {:.2} | {} |",
            program.file_name().unwrap().display(),
            times[0],
            cells.join(" | ")
        );
    }
    let mean = |column: Vec<f64>| {
        (column.iter().map(|it| it.ln()).sum::<f64>() / column.len() as f64).exp()
    };
    println!("| geometric mean | | {} |", columns.map(|it| format!("{:.2}", mean(it))).join(" | "));
}

pub fn minijava() {
    let (javac, java) =
        (require("javac", "default-jdk-headless"), require("java", "default-jdk-headless"));
    let build = tempfile::tempdir().unwrap();
    let compile = |program: &Path| command(&javac, [Path::new("-d"), build.path(), program]);
    let run = |flag: &str, class: &str| {
        command(&java, [flag, "-cp", build.path().to_str().unwrap(), class])
    };
    println!(
        "| Workload | `--vm`, seconds | ÷ `java -Xint` | `--run` ÷ `--vm` |\n|---|---|---|---|"
    );
    for program in workloads(true) {
        assert_eq!(once(&mut compile(&program)).1, Some(0));
        let name = program.file_stem().unwrap().to_str().unwrap();
        let times = times(&program, vec![run("-Xint", name)]);
        println!(
            "| `{name}.java` | {:.2} | {:.2} | {:.1} |",
            times[0],
            times[0] / times[2],
            times[1] / times[0]
        );
    }
    let short = repository("docs/examples/shapes.java");
    let mut commands = [command(PASSLAB, [&short]), compile(&short), run("-Xmixed", "Shapes")];
    let times = best_of(5, &mut commands, succeeds);
    println!(
        "\nOn a short program `javac` and `java` take {:.0} times as long as passlab",
        (times[1] + times[2]) / times[0]
    );
}

fn succeeds(command: &Command, code: Option<i32>, _: &[u8]) {
    assert_eq!(code, Some(0), "{command:?}");
}

pub fn start_up() {
    let (jjtree, flags) = (build_jjtree(), ["--dump", "--typecheck", "--run"]);
    let program = jjtree.path().join("factorial.simple");
    let text = std::fs::read_to_string(repository("docs/examples/factorial.simple")).unwrap();
    std::fs::write(&program, text.replace("read n;", "n = 5;")).unwrap();
    let mut passlab = command(PASSLAB, flags);
    passlab.arg(&program);
    let [interpreted, compiled] =
        ["--run", "--vm"].map(|it| command(PASSLAB, [Path::new(it), &program]));
    let times =
        best_of(500, &mut [Command::new("/bin/true"), passlab, interpreted, compiled], succeeds);
    println!("`--vm` takes {:.2} times as long as `--run`", times[3] / times[2]);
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
