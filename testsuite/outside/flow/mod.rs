//! Checks of the compiler in Node's WASI, and of the pictures in the programs that read them.

#[path = "../../flow/generated.rs"]
mod generated;

use std::path::Path;
use std::process::Command;

use generated::{input_of, simple_programs};

use crate::support::{Ran, files_below, passlab, repository, require, run};

fn in_node(module: &Path, input: &[u8]) -> Ran {
    let mut node = Command::new(require("node", "nodejs"));
    run(node.arg("--no-warnings").arg(repository("docs/examples/wasi.mjs")).arg(module), input)
}

#[test]
fn compiled_programs_do_in_node_what_the_interpreter_does() {
    let folder = tempfile::tempdir().unwrap();
    let (mut programs, mut compared) = (simple_programs(folder.path(), 10), 0);
    // A line and an output longer than any buffer, and more code than one function may.
    let echo = folder.path().join("echo.simple");
    std::fs::write(&echo, "int n; while (true) { read n; write n; }").unwrap();
    std::fs::write(echo.with_extension("in"), "-123456789 ".repeat(50_000)).unwrap();
    let long = folder.path().join("long.simple");
    std::fs::write(&long, format!("int n; {} write n;", "n = n * 3 + 1;".repeat(9000))).unwrap();
    programs.extend([echo, long]);

    for (index, program) in programs.iter().enumerate() {
        let (module, input) = (folder.path().join(format!("{index}.wasm")), input_of(program));
        let with = |flags: &[&str]| {
            run(passlab(folder.path(), flags).arg("--message-format=short").arg(program), &input)
        };
        let compiled = with(&["--wasm", module.to_str().unwrap()]);
        let mut expected = with(&["--typecheck", "--run"]);
        if compiled.code != Some(0) {
            assert_eq!(compiled, expected);
            continue;
        }
        expected.stderr.replace_range(..compiled.stderr.len(), "");
        assert_eq!(in_node(&module, &input), expected, "{}", program.display());
        compared += 1;
    }
    assert!(compared > 30, "{compared}");
}

#[test]
fn graphviz_reads_the_dot_and_an_xml_parser_the_svg() {
    let (dot, python) = (require("dot", "graphviz"), require("python3", "python3"));
    let folder = tempfile::tempdir().unwrap();
    let awkward = folder.path().join("awkward.calc");
    std::fs::write(&awkward, "println(\"]]></svg> &lt; \\\\l \\\" \u{1}\u{ffff} 漢\")").unwrap();
    let mut programs = files_below(&repository("testsuite/bench/workloads"));
    programs
        .retain(|it| !["py", "lua", "out"].iter().any(|other| it.extension().unwrap() == *other));
    programs.push(awkward);

    let (mut graphs, mut pictures) = (String::new(), String::new());
    for program in &programs {
        for (format, all) in [("dot", &mut graphs), ("svg", &mut pictures)] {
            let flags = ["--types", "--cfg", "--calls", "--format", format];
            *all += &run(passlab(folder.path(), flags).arg(program), "").stdout;
        }
    }
    let drawn = run(Command::new(dot).arg("-Tsvg"), graphs);
    assert_eq!((drawn.code, &*drawn.stderr), (Some(0), ""));
    assert_eq!(drawn.stdout.matches("<svg").count(), 3 * programs.len());
    assert!(drawn.stdout.contains("&lt;/svg&gt; &amp;lt; \\\\l"));

    let count =
        "import sys, xml.etree.ElementTree as x; print(len(x.parse(sys.stdin.buffer).getroot()))";
    let parsed = run(Command::new(python).args(["-c", count]), format!("<all>{pictures}</all>"));
    assert_eq!(parsed.stdout.trim(), (3 * programs.len()).to_string(), "{}", parsed.stderr);
}
