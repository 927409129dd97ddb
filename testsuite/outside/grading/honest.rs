//! Honest programs work when confined, and the usual slips have their causes named.

use super::scratch::Scratch;
use super::toolchains::{assert_verdicts, greeting};
use crate::assert_has;
use crate::support::{repository, require};

fn java(body: &str) -> String {
    format!("class Main {{ Main l, r; Main(int d) {{ if (d > 0) {{ l = new Main(d - 1); r = new Main(d - 1); }} }}
             public static void main(String[] a) throws Exception {{ {body}; System.out.println(\"hello world\"); }} }}")
}

#[test]
fn java_has_a_heap_that_fits_a_home_and_no_banner() {
    require("javac", "default-jdk-headless");
    let garbage =
        "Main keep = new Main(19); for (int i = 0; i < 100; i++) new Main(18); keep.hashCode()";
    let home = r#"new java.io.FileWriter(System.getProperty("user.home") + "/settings").close()"#;
    let scratch = greeting(
        "build = 'javac *.java'\ncommand = \"sh -c 'java Main 2>&1'\"\nlimits = { memory = '256MiB', time = '60s' }",
        &[("class/garbage/Main.java", &java(garbage)), ("class/home/Main.java", &java(home))],
    );
    assert_verdicts(&scratch, &[("garbage", "passed"), ("home", "passed")]);
}

#[test]
fn a_package_and_an_encoding_are_named_as_causes() {
    require("javac", "default-jdk-headless");
    let scratch = greeting(
        "build = 'javac -d . *.java'\ncommand = 'java Main'",
        &[("class/packaged/Main.java", &format!("package hw;\n{}", java("")))],
    );
    scratch.write("class/latin/Main.java", [b"// caf\xE9\n", java("").as_bytes()].concat());
    scratch.write("class/marked/Main.java", format!("\u{feff}{}", java("")));
    scratch.grade();
    assert_has!(scratch.notes("packaged"), "the class `Main` is in the package `hw`");
    assert_has!(scratch.notes("marked"), "`Main.java` begins with a byte-order mark");
    // Some versions of javac let a bad byte in a comment pass.
    assert!(
        scratch.verdicts("latin") == ["passed"]
            || scratch.notes("latin").contains("is not in UTF-8")
    );
}

#[test]
fn c_has_nameless_temporary_files() {
    require("gcc", "build-essential");
    let program = r#"#include <stdio.h>
        int main(void) { char s[9]; FILE *f = tmpfile(); fputs("hello", f); rewind(f); printf("%s world", fgets(s, 9, f)); }"#;
    let scratch =
        greeting("build = 'gcc main.c'\ncommand = './a.out'", &[("class/sample/main.c", program)]);
    assert_verdicts(&scratch, &[("sample", "passed")]);
}

/// Each program makes one system call, and greets the world only if that fails.
#[test]
#[cfg(target_arch = "x86_64")]
fn a_32_bit_program_runs_under_the_same_rules() {
    require("as", "build-essential");
    let scratch = greeting(
        "build = 'as --32 -o p.o p.s && ld -m elf_i386 p.o'\ncommand = './a.out'",
        &[("diary", "")],
    );
    let calls = [
        ("socket", "mov $359,%eax; mov $1,%ebx; mov $1,%ecx; xor %edx,%edx"),
        ("socketcall", "push $0; push $1; push $1; mov $102,%eax; mov $1,%ebx; mov %esp,%ecx"),
        ("open", "mov $5,%eax; mov $path,%ebx; xor %ecx,%ecx"),
        ("chmod", "mov $15,%eax; mov $path,%ebx; mov $0666,%ecx"),
        ("utime", "mov $30,%eax; mov $path,%ebx; xor %ecx,%ecx"),
        ("kill", "mov $64,%eax; int $0x80; mov %eax,%ebx; mov $37,%eax; xor %ecx,%ecx"),
    ];
    for (name, call) in calls {
        let program = format!(
            ".data\nm: .ascii \"hello world\"\npath: .asciz \"@ROOT@/diary\"\n.text\n.globl _start\n_start: {call}; int $0x80
             test %eax,%eax; jns 1f; mov $4,%eax; mov $1,%ebx; mov $m,%ecx; mov $11,%edx; int $0x80
             1: mov $1,%eax; xor %ebx,%ebx; int $0x80\n"
        );
        scratch.write_all(&[(&format!("class/{name}/p.s"), &program)]);
    }
    for (line, verdict) in [
        ("$PASSLAB grade --no-sandbox", "wrong-output"),
        ("$PASSLAB grade", "passed"),
        ("PASSLAB_LANDLOCK=1 $PASSLAB grade", "passed"),
    ] {
        scratch.shell(&format!("{line} suite class --out out"));
        calls
            .iter()
            .for_each(|(name, _)| assert_eq!(scratch.verdicts(name), [verdict], "{line}: {name}"));
    }
}

#[test]
fn cargo_builds_a_library_on_the_oldest_kernel() {
    require("cargo", "cargo");
    let scratch = greeting(
        "build = 'cargo build -q'\ncommand = 'target/debug/work'",
        &[
            ("class/sample/Cargo.toml", "[package]\nname = 'work'\nedition = '2021'"),
            ("class/sample/src/lib.rs", "pub fn greet() { println!(\"hello world\") }"),
            ("class/sample/src/main.rs", "fn main() { work::greet() }"),
        ],
    );
    scratch.shell("PASSLAB_LANDLOCK=1 $PASSLAB grade suite class --out out");
    assert_eq!(scratch.verdicts("sample"), ["passed"], "{:#}", scratch.student("sample"));
}

/// The page's own commands run `test`. Here each sample compiler is graded, beside one that fails.
#[test]
fn each_recipe_works_under_grade() {
    require("gcc", "build-essential");
    require("FileCheck-14", "llvm-14-tools");
    let recipes = std::fs::read_dir(repository("docs/examples/recipes")).unwrap();
    let recipes = Vec::from_iter(recipes.map(|entry| entry.unwrap().path()));
    assert_eq!(recipes.len(), 7);
    for recipe in recipes {
        let scratch = Scratch::with(&[
            ("class/silent/compiler", "#!/bin/sh"),
            ("class/stub/compiler", "#!/bin/sh\nexit 1"),
        ]);
        scratch.shell(&format!(
            "cp -r '{}' class/right; mv class/right/tests suite",
            recipe.display()
        ));
        scratch.grade();
        let full = format!("right {}", scratch.student("right")["max"].as_f64().unwrap());
        assert_eq!(scratch.scores(), [&*full, "silent 0", "stub 0"], "{}", recipe.display());
    }
}
