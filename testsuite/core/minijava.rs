//! MiniJava's listings, and programs of extreme shapes. The outside checks hold it to Java.

#[path = "../support/minijava.rs"]
mod generator;

use passlab::pipeline::Outcome;
use passlab::prelude::*;
use passlab::runtime::Format;

use crate::programs::{capture, programs_in, with_steps};
use crate::support::{passlab, peak_memory, repository, run};
use crate::vm::on_both;

fn program(main: &str, classes: &str) -> String {
    format!("class Main {{ public static void main(String[] args) {{ {main} }} }}\n{classes}")
}

fn shapes() -> String {
    std::fs::read_to_string(repository("docs/examples/shapes.java")).unwrap()
}

#[test]
fn it_works_when_compiled_outside_the_crate() {
    for program in programs_in("testsuite/programs/minijava") {
        let (passes, source) = (
            ["symbols", "types", "lint", "bytecode", "run", "vm"],
            Source::new(&program.name, &program.text),
        );
        let mut options = Options::default();
        options.max_depth = 100;
        let outside = Pipeline::standard().capture(
            &passes,
            &crate::outside_minijava::MiniJava,
            source,
            "",
            options.clone(),
        );
        assert_eq!(outside.unwrap(), program.run(&passes, options), "{}", program.name);
    }
}

#[test]
fn listings_read_well() {
    let listing = |pass, format| {
        let mut options = Options::default();
        options.format = format;
        capture(&[pass], "shapes.java", &shapes(), "", options).output
    };
    let texts = ["symbols", "types", "classes", "calls", "cfg", "bytecode"]
        .map(|it| listing(it, Format::Text));
    insta::assert_snapshot!(
        texts.join("\n-----\n") + "\n-----\n" + &listing("classes", Format::Dot)
    );
}

#[test]
fn each_refused_program_has_only_its_own_errors() {
    for program in programs_in("testsuite/programs/minijava")
        .iter()
        .filter(|it| it.name.starts_with("refused"))
    {
        let planted = match &*program.name {
            "refused-operand-type.java" => 4,
            "refused-condition-type.java"
            | "refused-compare-unrelated.java"
            | "refused-index-type.java" => 2,
            _ => 1,
        };
        let mut options = Options::default();
        options.keep_going = true;
        let ran = program.run(&["vm"], options);
        assert_eq!(
            (ran.messages.matches("error[").count(), ran.outcome),
            (planted, Outcome::Rejected),
            "{}",
            ran.messages
        );
    }
}

#[test]
fn the_engines_agree_on_random_programs() {
    for [whole, changed] in (0..150).map(generator::programs) {
        assert_ne!(on_both("a.java", &whole).outcome, Outcome::Rejected, "{whole}");
        let folded = capture(&["lint", "fold", "vm"], "a.java", &whole, "", Options::default());
        assert_eq!(folded.output, on_both("a.java", &whole).output, "{whole}");
        if !capture(&["run"], "a.java", &changed, "", with_steps(20_000))
            .messages
            .contains("--max-steps")
        {
            on_both("a.java", &changed);
        }
    }
}

#[test]
fn lints_know_fields_and_overrides() {
    let classes = "class A { int n; public int set() { n = 1; return 0; } public int get() { return n; } public int spare() { return 0; } }
        class B extends A { public int set() { int unread; return 1; } }";
    let text = program(
        "A a = new B(); System.out.println(a.set() + a.get()); while (true) { } a = a;",
        classes,
    );
    let mut options = Options::default();
    options.message_format = passlab::diagnostic::MessageFormat::Short;
    insta::assert_snapshot!(capture(&["lint"], "a.java", &text, "", options).messages);
}

#[test]
fn a_long_chain_of_subclasses_works() {
    let class = |i: usize| {
        format!(
            "class C{i} extends C{} {{ int f{i}; public int own{i}() {{ f{i} = f0 + {i}; return f{i}; }} public int m() {{ return {i}; }} }}\n",
            i - 1
        )
    };
    let classes = String::from_iter((1..=5000).rev().map(class))
        + "class C0 { int f0; public int m() { return 0; } }";
    let text =
        program("C0 c = new C5000(); System.out.println(c.m() + new C5000().own17());", &classes);
    assert_eq!(on_both("a.java", &text).output, "5017\n");
    let listed =
        capture(&["lint", "calls", "classes", "bytecode"], "a.java", &text, "", Options::default());
    assert!(listed.outcome == Outcome::Done && listed.output.len() < 20 << 20);

    let ring = on_both("a.java", &text.replace("class C0 {", "class C0 extends C5000 {"));
    assert_eq!(ring.messages.matches("error[").count(), 1, "{}", ring.messages);
}

const LINK: &str = "class Link { Link next; int[] load; public Link to(Link other, int size) { next = other; load = new int[size]; return this; } }";

#[test]
fn a_long_list_can_be_dropped() {
    let main = "Link list = new Link(); int i = 0;
        while (i < 200000) { list = new Link().to(list, 0); i = i + 1; }
        list = new Link(); System.out.println(i);";
    assert_eq!(on_both("a.java", &program(main, LINK)).output, "200000\n");
}

#[test]
#[cfg(target_os = "linux")]
fn cycles_of_objects_are_reclaimed() {
    let main = "int i = 0; while (i < 20000) { Link a = new Link(); a = a.to(new Link().to(a, 500), 500); i = i + 1; }";
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.mj"), program(main, LINK)).unwrap();
    for engine in ["--run", "--vm"] {
        assert!(
            peak_memory(&mut passlab(folder.path(), [engine, "a.mj"]), 0) < 64 << 20,
            "{engine}"
        );
    }
}

#[test]
#[cfg(unix)]
fn outside_passes_can_stand_in() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.java"), shapes()).unwrap();
    let with = |flags: &[&str]| run(passlab(folder.path(), flags).arg("a.java"), "");
    std::fs::write(
        folder.path().join("reply"),
        with(&["--symbols", "--types", "--format", "json"]).stdout,
    )
    .unwrap();
    let listings = ["--symbols", "--types", "--classes", "--run", "--vm"];
    let replaced = ["--pass", "identify=cat reply", "--pass", "typecheck=cat reply"];
    assert_eq!(with(&[&listings[..], &replaced].concat()), with(&listings));
}

#[test]
fn the_explorer_follows_an_object() {
    let page = run(
        &mut passlab(&repository("docs/examples"), ["explore", "shapes.java", "--out", "-"]),
        "",
    )
    .stdout;
    assert!(page.contains("Square{size: 0}") && page.contains("Square{size: 3}"));
}
