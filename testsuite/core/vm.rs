//! The bytecode compiler and the VM. The laws hold them to the interpreter on random programs.

use passlab::passes::{Bytecode, Interpret};
use passlab::pipeline::{Outcome, Transcript};
use passlab::prelude::*;
use passlab::runtime::Format;
use passlab::vm::Instruction;

use crate::programs::{capture, programs_in, suite, with_steps};
use crate::support::{passlab, peak_memory, run};

/// Runs a program on both engines, which must agree.
#[track_caller]
pub fn on_both(name: &str, text: &str) -> Transcript {
    let [compiled, interpreted] =
        ["vm", "run"].map(|it| capture(&[it], name, text, "", Options::default()));
    assert!(compiled == interpreted, "--vm: {compiled:.2000?}\n--run: {interpreted:.2000?}");
    compiled
}

fn many(count: usize, between: &str, each: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(each)).join(between)
}

#[test]
fn the_engines_agree_on_every_program_of_the_suite() {
    let mut thorough = Options::default();
    (thorough.result, thorough.keep_going, thorough.max_depth) = (true, true, 300);
    let diagnostics = programs_in("testsuite/core/diagnostics").into_iter();
    for program in
        suite().into_iter().chain(diagnostics.filter(|it| !it.name.starts_with("too-many")))
    {
        for (before, options) in
            [(&[][..], Options::default()), (&["typecheck", "fold"], thorough.clone())]
        {
            let [compiled, interpreted] =
                ["vm", "run"].map(|it| program.run(&[before, &[it]].concat(), options.clone()));
            assert_eq!(compiled, interpreted, "{}", program.name);
        }
    }
}

#[test]
#[cfg(unix)]
fn the_vm_passes_generated_suites() {
    for flags in [&["--run-time-errors"][..], &["--misnamed"], &["--ill-typed", "--stage", "run"]] {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(
            run(passlab(folder.path(), ["generate", "--out", "."]).args(flags), "").code,
            Some(0)
        );
        let engine = format!("sh -c '\"$0\" --vm \"$2\"' '{}'", crate::support::PASSLAB);
        let ran = run(&mut passlab(folder.path(), ["test", ".", "--with", &engine]), "");
        assert!(ran.stdout.ends_with("40 passed, 0 failed\n"), "{}{}", ran.stdout, ran.stderr);
    }
}

#[test]
fn listings_read_well() {
    let programs = [
        (
            "a.simple",
            "int n; boolean odd;\nread n;\nwhile (n > 1 and n != 7) {\n  if (odd) { n = 3 * n + 1; }\n  else { n = n / 2; }\n}\nwrite n;",
        ),
        (
            "a.tl",
            "def sum(items)\n  def one() return 1; end\n  t1 = 0;\n  for i = 0 to size(items) - 1 do\n    t1 = t1 + items[i] * one();\n  end\n  return t1;\nend\nprintln(sum([1, 2]));",
        ),
        ("a.expr", "fact(0) = 1\nfact(n) = n * fact(n - 1)\nfact(x)\n"),
        ("a.sfe", "fn bump: by\n  count = count + by\nend\ncount = 0\nprintln(bump(2) or nil)\n"),
        (
            "a.calc",
            "function adder(n) {\n  return function(m) { return n + m }\n}\nprintln(adder(1)({k: 2}[\"k\"]))",
        ),
    ];
    insta::assert_snapshot!(
        programs
            .map(|(name, text)| capture(&["bytecode"], name, text, "", Options::default()).output)
            .join("\n-----\n")
    );
}

#[test]
fn the_json_form_has_the_same_instructions() {
    let mut json = Options::default();
    json.format = Format::Json;
    for program in suite().iter().filter(|it| it.tree().is_some()) {
        let [text, json] =
            [Options::default(), json.clone()].map(|it| program.run(&["bytecode"], it).output);
        let Some(document) = json.lines().last().filter(|it| it.contains("\"functions\"")) else {
            assert_eq!(text, "", "{}", program.name);
            continue;
        };
        let document: serde_json::Value = serde_json::from_str(document).unwrap();
        let mut lines = text.lines();
        for instruction in document["functions"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|it| it["instructions"].as_array().unwrap())
        {
            let shown = instruction["text"].as_str().unwrap();
            assert!(
                lines.any(|line| line.get(6..).is_some_and(|it| it.starts_with(shown))),
                "{shown}"
            );
        }
    }
}

#[test]
fn there_is_no_limit_on_variables_constants_arguments_or_operands() {
    const N: usize = 70_000;
    let names = many(N, ", ", |i| format!("v{i}"));
    let (sets, numbers) =
        (many(N, " ", |i| format!("v{i} = {i};")), many(N, ", ", |i| i.to_string()));
    let declarations = many(N, " ", |i| format!("int v{i};"));
    // Each level of a nested operand keeps 35 values waiting.
    let nested =
        format!("{}1{}", format!("[{}", "0, ".repeat(35)).repeat(2000), "][35]".repeat(2000));
    for (name, text, output) in [
        ("a.simple", format!("{declarations} {sets} v0 = v69999 + v200; write v0;"), "70199\n"),
        ("a.tl", format!("def f() {sets} return v69999 - v300; end println(f());"), "69699.0\n"),
        (
            "a.tl",
            format!("def f({names}) return v69999 - v1; end println(f({numbers}));"),
            "69998.0\n",
        ),
        (
            "a.calc",
            format!(
                "function f({names}) {{ return function() {{ return v69999 }} }} println(f({numbers})())"
            ),
            "69999\n",
        ),
        ("a.tl", format!("println(size([{numbers}]));"), "70000\n"),
        ("a.tl", format!("println({nested});"), "1.0\n"),
    ] {
        assert_eq!(on_both(name, &text).output, output);
    }
}

#[test]
fn calls_nest_as_deeply_as_the_limit_allows() {
    let down = |n| {
        format!(
            "def down(n) if n == 0 do return 0; end return 1 + down(n - 1); end println(down({n}));"
        )
    };
    assert_eq!(on_both("a.tl", &down(99_999)).output, "99999.0\n");
    assert!(on_both("a.tl", &down(100_000)).messages.contains("limit of 100000"));
}

#[test]
fn a_limit_on_steps_ends_every_endless_run() {
    for (name, text) in [
        ("a.simple", "while (true) { skip; }"),
        ("a.calc", "while (1) { }"),
        ("a.tl", "for i = 0 to 2000000000 do end"),
    ] {
        let ran = capture(&["vm"], name, text, "", with_steps(1000));
        assert!(
            ran.outcome == Outcome::RuntimeError && ran.messages.contains("limit of 1000 steps"),
            "{ran:?}"
        );
    }
}

#[test]
fn the_fast_loop_leaves_odd_operands_to_the_language() {
    for (name, text, output) in [
        ("a.tl", "for i = 2147483646 to 2147483647 do println(i); end", "2147483646\n2147483647\n"),
        (
            "a.tl",
            "a = [1, 2]; i = 1.5; z = -0; println(a[i]); println(z % 2); println(-7 % i);",
            "2.0\n-0.0\n-1.0\n",
        ),
        (
            "a.tl",
            "s = 'a' + 1; t = s; s = s + 'b'; s = s + s; println(s); println(t);",
            "a1.0ba1.0b\na1.0\n",
        ),
        ("a.expr", "f(n) = n * n + 1\nf(65536) / 3\n", "1431655765 (about 1*10^9)\n"),
        (
            "a.simple",
            "int n; int m; n = 0 - 2147483647 - 1; m = n / (0 - 1); write m; m = n / 7; write m;",
            "-2147483648\n-306783378\n",
        ),
        (
            "a.calc",
            "x = 1 function f() { x = 10 return 1 } println(x + f()) println(x + (x = 2))",
            "2\n12\n",
        ),
    ] {
        assert_eq!(on_both(name, text).output, output, "{text}");
    }
}

#[test]
fn endless_squaring_of_two_reaches_the_limit() {
    let ran = capture(&["vm"], "a.expr", "f(n) = f(n * n)\nf(2)\n", "", Options::default());
    assert!(ran.messages.contains("over the limit"), "{ran:?}");
}

#[test]
#[cfg(target_os = "linux")]
fn what_a_loop_drops_takes_no_memory() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("a.tl", "for i = 1 to TURNS do a = [i] * 40; b = [a]; a = a + b; end"),
        (
            "a.calc",
            "function make(n) { var big = [n, n, n] function self() { return [self, big] } return self }\ni = 0 while (i < TURNS) { make(i) i = i + 1 }",
        ),
    ] {
        let [few, lots] = ["20000", "200000"].map(|turns| {
            std::fs::write(folder.path().join(name), text.replace("TURNS", turns)).unwrap();
            peak_memory(&mut passlab(folder.path(), ["--vm", name]), 0)
        });
        assert!(lots < few + (8 << 20), "{name}: {few} and then {lots} bytes");
    }
}

#[test]
fn a_fault_of_an_extension_is_named() {
    let run = |pipeline: Pipeline| {
        pipeline
            .capture(
                &["vm"],
                &Simple,
                Source::new("a", "int n; write n; skip;"),
                "",
                Options::default(),
            )
            .unwrap()
    };
    let refusing =
        run(Pipeline::standard().extending(Bytecode, |compiler, node| match node.kind() {
            Kind::Skip => compiler.visit_node(node),
            _ => compiler.inherit(node),
        }));
    assert_eq!((refusing.outcome, &*refusing.output), (Outcome::Refused, ""));
    assert!(refusing.messages.contains("no rule for SkipStatement"), "{refusing:?}");

    let straying =
        run(Pipeline::standard().extending(Bytecode, |compiler, node| match node.kind() {
            Kind::Skip => {
                Some(compiler.label()).and_then(|it| compiler.emit(Instruction::Jump(it)))
            }
            _ => compiler.inherit(node),
        }));
    assert!(
        straying.outcome == Outcome::Refused && straying.messages.contains("has no place"),
        "{straying:?}"
    );
}

#[test]
fn the_vm_never_asks_the_interpreter() {
    let pipeline = Pipeline::standard().extending(Interpret, |_, _| panic!("the interpreter ran"));
    for program in suite() {
        pipeline
            .capture(
                &["vm"],
                program.language,
                Source::new("a", &program.text),
                &*program.input,
                Options::default(),
            )
            .unwrap();
    }
}
