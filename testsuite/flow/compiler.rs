//! A compiled program does what the interpreter does: output, messages and exit code.

use passlab::prelude::*;
use tempfile::tempdir;

use crate::engine::{Host, execute};
use crate::generated::{input_of, simple_programs};
use crate::support::{Ran, passlab, run};
use crate::{random, short_messages};

/// The file that `--wasm` writes for a text, if the program parses.
fn compiled(text: &str, out: &str, flags: &[&str]) -> Option<Vec<u8>> {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("a.simple"), text).unwrap();
    run(passlab(folder.path(), ["--wasm", out, "a.simple"]).args(flags), "");
    std::fs::read(folder.path().join(out)).ok()
}

fn module_of(text: &str) -> Vec<u8> {
    compiled(text, "a.wasm", &[]).unwrap()
}

fn interpreted(text: &str, input: &[u8], options: Options) -> Ran {
    let source = Source::new("a.simple", text);
    let ran = Pipeline::standard().capture(&["run"], &Simple, source, input, options).unwrap();
    let errors = ran.messages.split_inclusive('\n').filter(|line| !line.contains(": warning["));
    Ran { code: Some(ran.outcome.exit_code().into()), stdout: ran.output, stderr: errors.collect() }
}

fn given(input: &[u8]) -> Host {
    Host { input: input.to_vec().into(), ..Host::default() }
}

/// `--keep-going` compiles the ill-typed ones too, and they fail as they do under `--run` alone.
#[test]
fn every_program_does_the_same_compiled() {
    let folder = tempdir().unwrap();
    let files = simple_programs(folder.path(), 20).into_iter();
    let read =
        |file: std::path::PathBuf| (std::fs::read_to_string(&file).unwrap(), input_of(&file));
    let random = random::programs(40).into_iter().filter(|it| it.name.ends_with("simple"));
    let mut codes = Vec::new();
    for (text, input) in files.map(read).chain(random.map(|it| (it.text, vec![]))) {
        let mut options = short_messages();
        options.max_steps = Some(1_000_000);
        let expected = interpreted(&text, &input, options);
        for flags in [&["--keep-going"][..], &["--keep-going", "--fold"]] {
            match compiled(&text, "a.wasm", flags) {
                _ if expected.stderr.contains("steps") => {}
                Some(module) => assert_eq!(execute(&module, given(&input)), expected, "{text}"),
                None => assert_eq!(expected.code, Some(1), "{text}"),
            }
        }
        codes.extend(expected.code);
    }
    assert!([0, 3].iter().all(|code| codes.iter().filter(|it| *it == code).count() > 10));
}

#[test]
fn arithmetic_wraps_and_rounds_alike() {
    let text = "int a; int b; int c; boolean p; read a; read b;
        c = a + b; write c; c = a - b; write c; c = a * b; write c; c = a / 2; write c;
        p = a < b; write p; p = a >= b; write p; c = a / b; write c;";
    let (module, values) = (module_of(text), [i32::MIN, -7, -1, 0, 1, 2, i32::MAX]);
    for input in values.iter().flat_map(|a| values.map(|b| format!("{a} {b}"))) {
        let expected = interpreted(text, input.as_bytes(), short_messages());
        assert_eq!(execute(&module, given(input.as_bytes())), expected, "{input}");
    }
}

#[test]
fn input_is_decoded_and_refused_alike() {
    let long = "9".repeat(101);
    let words = [
        "12",
        "+0",
        "-007",
        "-",
        "+-1",
        "1-",
        "2147483648",
        "-2147483648",
        "TRUE",
        "fAlse",
        "truee",
        "fals",
        "4294967297",
        "é€😀",
        "\u{1}\u{7f}",
        "\u{feff}1",
        &long,
        &long[..100],
        "",
    ];
    let spaces = [" ", "\r\n", "\r", "\t\u{b}", "\u{a0}", "\u{2003}", "\u{85}", "\u{200b}"];
    let mut inputs: Vec<Vec<u8>> = [
        &b"1\xa02 \x80\x81\x9f"[..],
        b"1\xc2\xa02\n3\xa04",
        b"1\xc2\xa02 \xff",
        b"\xef",
        b"\xef\xbb",
        b"\xed\xa0\x80",
        b"\xe0\x80\x80",
        b"\xf4\x90\x80\x80",
        b"\xff\xfe",
        b"\xff\xfe1",
        b"1\0",
        b"\xff\xfe\x00\xd81\x00",
        b"\xfe\xff\xdc\x00\x001",
        b"\xff\xfe\0\xd8",
        b"\xff\xfe\0\xd81",
    ]
    .map(<[u8]>::to_vec)
    .into();
    for (word, space) in words.iter().zip(spaces.iter().cycle()) {
        let text = format!("\u{feff}{space}{word}{space}{word}");
        inputs.extend([text.clone().into_bytes(), text[3..].into()]);
        inputs.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        inputs.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    for ty in ["int", "boolean"] {
        let text = format!("{ty} x; while (true) {{ read x; write x; }}");
        let module = module_of(&text);
        for (index, input) in inputs.iter().enumerate() {
            let expected = interpreted(&text, input, short_messages());
            let ran =
                execute(&module, Host { trickle: (index % 3 == 0).then_some(1), ..given(input) });
            assert_eq!(ran, expected, "{}", input.escape_ascii());
        }
    }
}

#[test]
fn it_prompts_only_at_a_terminal_and_stops_when_it_cannot_write() {
    let module = module_of("int n; read n; while (n > 0) { write n; }");
    let ran = execute(&module, Host { is_terminal: true, ..given(b"0\n") });
    assert_eq!((ran.code, &*ran.stderr), (Some(0), "n (an int)? "));
    // A closed pipe, and a full disk.
    for (output_error, code, message) in [(64, 0, ""), (51, 2, "error: cannot write the output\n")]
    {
        let ran = execute(&module, Host { output_error, ..given(b"1") });
        assert_eq!((ran.code, &*ran.stderr), (Some(code), message));
    }
}

#[test]
fn long_and_deep_programs_compile() {
    let long = format!("int n; while (n < 1) {{ {} }}", "n = n + 1; write n;".repeat(8000));
    let deep =
        format!("int n; {} n = 1; {} write n;", "while (n < 1) {".repeat(4990), "}".repeat(4990));
    let tall = format!("int n; n = {}1{}; write n;", "1 + (".repeat(4000), ")".repeat(4000));
    for text in [long, deep, tall] {
        let expected = interpreted(&text, b"", short_messages());
        assert_eq!(expected.code, Some(0));
        assert_eq!(execute(&module_of(&text), Host::default()), expected);
    }
}

/// Each instruction's comment is the start of a line of the trace, in the same order.
#[test]
fn the_text_can_be_read_beside_the_trace() {
    let text = "int main; int rt;\nmain = 2 * (rt + 3) / (rt - 1); // \u{202e} ;) \"\nwrite main;";
    let wat = String::from_utf8(compiled(text, "a.WAT", &[]).unwrap()).unwrap();
    assert_eq!(passlab::wasm::assemble(&wat).unwrap(), module_of(text));
    assert!(wat.contains("global.set $main"));

    let code = wat.split("(func $main\n").nth(1).unwrap().split("\n  )").next().unwrap();
    let comments = code.lines().filter_map(|line| line.trim().split_once(" ;; "));
    let mut options = Options::default();
    options.trace = true;
    let trace = interpreted(text, b"", options).stderr;
    let steps = trace.lines().map(|line| line.split('[').next().unwrap().trim());
    let steps: Vec<_> = steps.filter(|it| !it.contains("Decl") && !it.contains("Unit")).collect();
    assert_eq!(comments.map(|(_, comment)| comment).collect::<Vec<_>>(), steps);
}

#[test]
fn refusals_write_nothing() {
    let folder = tempdir().unwrap();
    let files = [("a.simple", "skip;"), ("b.simple", "int n; n = true;"), ("c.tl", "x = 1;")];
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    for (out, program, code, message) in [
        ("out.wasm", "b.simple", 1, "E0203"),
        ("out.wasm", "c.tl", 2, "`--wasm` is only for SIMPLE programs, and this one is TL"),
        ("b.simple", "a.simple", 2, "ends in .wasm or .wat, not `b.simple`"),
        ("missing/out.wat", "a.simple", 2, "cannot write missing/out.wat"),
    ] {
        let ran = run(&mut passlab(folder.path(), ["--wasm", out, program]), "");
        assert!(ran.code == Some(code) && ran.stderr.contains(message), "{ran:?}");
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 3);
    assert_eq!(std::fs::read_to_string(folder.path().join("b.simple")).unwrap(), files[1].1);
}
